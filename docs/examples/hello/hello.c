#include <stdio.h>

int main(void) {
  const union {
    int word;
    char first_byte;
  } one = {1};
  printf("Hello from a %d-bit %s-endian machine\n", (int)(8 * sizeof(void*)),
         one.first_byte ? "little" : "big");
  return 0;
}
