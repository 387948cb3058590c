/* Operand pairs: constructed hard ones, random ones, and those of a file. */
#ifndef CASES_H
#define CASES_H

#include "../base/format.h"
#include "../base/random.h"

struct pair {
    u128 x, y;
    const char *family;
};

struct cases {
    const struct format *format;
    struct random random;
    struct pair *pairs;
    size_t count, capacity;
};

struct cases no_cases(const struct format *f, uint64_t seed);
void free_cases(struct cases *cases);

/* Adds the two magnitudes in a random order, with random signs. */
void add_pair(struct cases *cases, const char *family, u128 x, u128 y);
/* Every pair of zeros, extremes, infinities and NaNs. */
void add_special_cases(struct cases *cases);
/* One pair for each kind of outcome, from exact to overflow. */
void add_one_of_each_kind(struct cases *cases);
/* Easy pairs: ordinary, with a zero, with noise, huge, missing, huge and missing, and subnormal. */
void add_one_for_each_loop(struct cases *cases);
/* `effort` is the number of draws for each family and exponent gap. */
void add_hard_cases(struct cases *cases, int effort);
/* In turn: N(0,1), small integers, N(0,1) at any scale, and random encodings. */
void add_random_cases(struct cases *cases, size_t count);
/* For a format so short that chance finds its hard cases: encodings that are near each other, or any. */
void add_16_bit_cases(struct cases *cases, size_t count);
/* One "x,y" a line; "#" starts a comment. Binary32 and binary64 only. */
void add_cases_from_file(struct cases *cases, const char *path);
/* Bochs 2.7 takes the wrong reciprocal root of an odd power of two, and its multiply-add can lose the last bit of a
   product of 64 bits. */
bool may_meet_bochs_fault(const struct format *f, struct pair pair);
/* Puts 3 and 4 for each such pair. */
void avoid_bochs_faults(struct cases *cases);

#endif
