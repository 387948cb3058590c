/* A case and its answers, as the host writes them for an image to read. All are little-endian. */
#ifndef RECORD_H
#define RECORD_H

#include <stdint.h>

/* Rounding modes and flags are numbered as in Arm's FPSCR. */
enum { ARM_MODES = 4, VARIANTS = 5 };
enum { ARM_INVALID = 1, ARM_OVERFLOW = 4, ARM_UNDERFLOW = 8, ARM_INEXACT = 16 };

union encoding {
    uint64_t words[2];
    float in_float;
    double in_double;
};

struct record {
    union encoding x, y, right[ARM_MODES];
    /* The host library's results, to nearest. */
    union encoding variants[VARIANTS];
    uint8_t flags[ARM_MODES];
    uint8_t is_finite, has_subnormal, is_normal_draw, padding;
};

#endif
