#include "fraction.h"

#include <stdlib.h>

static long common_divisor(long a, long b) { return b == 0 ? a : common_divisor(b, a % b); }

struct fraction fraction_of(long numerator, long denominator) {
  long divisor = common_divisor(labs(numerator), labs(denominator));
  if (denominator < 0) divisor = -divisor;
  return (struct fraction){numerator / divisor, denominator / divisor};
}

struct fraction fraction_add(struct fraction a, struct fraction b) {
  return fraction_of(a.numerator * b.denominator + b.numerator * a.denominator,
                     a.denominator * b.denominator);
}

struct fraction fraction_multiply(struct fraction a, struct fraction b) {
  return fraction_of(a.numerator * b.numerator, a.denominator * b.denominator);
}
