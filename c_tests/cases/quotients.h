/* Vectors with a number whose quotient by their norm is on or very near a rounding boundary, or is subnormal. */
#ifndef QUOTIENTS_H
#define QUOTIENTS_H

#include "vectors.h"

/* As for_each_vector. */
void for_each_hard_quotient(const struct format *f, uint64_t seed, int effort, void (*use)(const struct vector *));

#endif
