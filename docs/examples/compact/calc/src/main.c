#include <stdio.h>
#include <stdlib.h>

#include "parser.h"

static char* input;

int yylex(void) {
  while (*input == ' ') ++input;
  if (*input < '0' || *input > '9') return *input == '\0' ? YYEOF : *input++;
  yylval = fraction_of(strtol(input, &input, 10), 1);
  return NUMBER;
}

void yyerror(struct fraction* result, const char* message) {
  (void)result;
  fprintf(stderr, "calc: %s\n", message);
}

int main(int argc, char** argv) {
  struct fraction result;
  input = argc > 1 ? argv[1] : "";
  if (yyparse(&result) != 0) return 1;
  printf("%ld/%ld\n", result.numerator, result.denominator);
  return 0;
}
