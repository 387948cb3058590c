/* A case and its answers, as the host writes them for another target to read. The words are little-endian. */
#ifndef RECORD_H
#define RECORD_H

#include <stdint.h>

/* The modes are to nearest, upward, downward and toward zero. */
enum { RECORDED_MODES = 4, VARIANTS = 5 };
/* Underflow depends on when the CPU looks for a tiny result. */
enum { IS_INVALID = 1, OVERFLOWS = 2, IS_INEXACT = 4, UNDERFLOWS_BEFORE_ROUNDING = 8, UNDERFLOWS_AFTER_ROUNDING = 16 };

struct encoding {
    uint64_t low, high;
};

struct record {
    struct encoding x, y, right[RECORDED_MODES];
    /* The host library's results, to nearest; or else `more` operands. */
    struct encoding variants[VARIANTS];
    uint8_t flags[RECORDED_MODES];
    uint8_t is_finite, has_subnormal, is_normal_draw, more;
};

/* A unit vector has a record for each number, with that number as `x`, its quotient as the answer, and a `more` of one.
   The record of its norm follows, with a `more` of zero. It has at most this many numbers. */
enum { LONGEST_RECORDED = 2200 };

/* The checksum is over the results of binary32 and then of binary64, to nearest. It starts from zero. */
static inline uint64_t fold(uint64_t checksum, struct encoding result) {
    checksum = (checksum ^ result.low) * 0x9e3779b97f4a7c15 + 1;
    return checksum ^ checksum >> 29;
}

#endif
