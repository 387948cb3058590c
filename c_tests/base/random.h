/* Seeded random numbers that are the same on every platform (SplitMix64). */
#ifndef RANDOM_H
#define RANDOM_H

#include "format.h"

#include <math.h>

struct random {
    uint64_t state;
};

static inline uint64_t random_word(struct random *r) {
    uint64_t z = r->state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

/* Both ends included. */
static inline int random_between(struct random *r, int low, int high) {
    return low + (int)(random_word(r) % (uint64_t)(high - low + 1));
}

/* Below 2^count. */
static inline u128 random_bits(struct random *r, int count) {
    u128 high = random_word(r);
    u128 all = high << 64 | random_word(r);
    return count <= 0 ? 0 : all >> (128 - count);
}

/* Exactly `length` bits long. */
static inline u128 random_of_length(struct random *r, int length) {
    return bit(length - 1) | random_bits(r, length - 1);
}

/* In [1, 2), with every significand equally likely. */
static inline double random_significand(struct random *r) {
    return to_double(from_double(1) | random_word(r) >> 12);
}

/* Two independent N(0,1) numbers, by Marsaglia's polar method. */
static inline void random_normals(struct random *r, double *x, double *y) {
    double u, v, s;
    do {
        u = (double)(int64_t)random_word(r) * 0x1p-63;
        v = (double)(int64_t)random_word(r) * 0x1p-63;
        s = u * u + v * v;
    } while (s >= 1 || s == 0);
    double factor = sqrt(-2 * log(s) / s);
    *x = u * factor, *y = v * factor;
}

#endif
