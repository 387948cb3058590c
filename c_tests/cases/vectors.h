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

#endif
