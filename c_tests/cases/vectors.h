/* Vectors whose length is on or very near a rounding boundary, and special and random ones. */
#ifndef VECTORS_H
#define VECTORS_H

#include "cases.h"

enum { LONGEST_VECTOR = 4200 };

struct vector {
    const char *family;
    size_t count;
    bool keeps_order; /* it is hard only in this order, at a stride of 1 */
    u128 numbers[LONGEST_VECTOR];
};

/* Shows `use` each vector in turn, shuffled and with random signs. No format may be wider than binary64. */
void for_each_vector(const struct format *f, uint64_t seed, int effort, void (*use)(const struct vector *));
void shuffle(struct random *r, struct vector *v);
/* The FMA of Bochs 2.7 gives zero where more than 62 bits cancel, and so loses the rounding error of about one binary64
   square in a thousand. This puts zeros in place of those numbers. */
void avoid_the_fma_of_bochs(const struct format *f, struct vector *v);
/* It also takes the wrong reciprocal root of an odd power of two, so no norm may be near the root of one. */
bool bochs_may_miss_the_root(const struct format *f, u128 norm);

#endif
