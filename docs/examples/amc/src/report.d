module type c_module;

include("stdio.h");

function("void report(int number, const char *text)")
{
  printf("M%03d: %s\n", number, text);
}
