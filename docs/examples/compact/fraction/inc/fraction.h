#ifndef FRACTION_H
#define FRACTION_H

/* Always in its lowest terms, with a positive denominator. */
struct fraction {
  long numerator;
  long denominator;
};

struct fraction fraction_of(long numerator, long denominator);
struct fraction fraction_add(struct fraction a, struct fraction b);
struct fraction fraction_multiply(struct fraction a, struct fraction b);

#endif
