/* lib-arm64.c uses a built-in that only tcc has. GCC's code finds the same routines in libgcc. */
#ifdef __TINYC__
#include "lib-arm64.c"
#endif
