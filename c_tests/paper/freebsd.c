/* The method of e_hypot.c in Sun's fdlibm, as FreeBSD ships it, with its bits when rounding to
   nearest. It splits the operands into short heads and tails, so that the leading product of the
   sum of squares is exact. Compile without contraction. */
#include "freebsd.h"

#include "../base/format.h"

#include <math.h>

/* fdlibm decides everything by the upper 32 bits: the exponent and 20 bits of the fraction. */
static int32_t upper(double x) { return from_double(x) >> 32; }
static int32_t binades(int count) { return count * (1 << 20); }
static int32_t upper_of_power(int exponent) { return binades(1023 + exponent); }

static double root_of_squares(double a, double b, uint64_t head_mask) {
    double a_head = to_double(from_double(a) & head_mask), a_tail = a - a_head, difference = a - b;
    if (difference > b) return sqrt(a_head * a_head + (b * b + a_tail * (a + a_head)));
    /* a^2 + b^2 = 2ab + (a - b)^2 */
    double b_head = to_double(from_double(b) & head_mask), b_tail = b - b_head;
    double cross = 2 * a_head * b_tail + 2 * a_tail * b;
    return sqrt(2 * a_head * b_head + (difference * difference + cross));
}

double freebsd_hypot(double x, double y) {
    const uint64_t heads = ~(uint64_t)UINT32_MAX;
    x = fabs(x), y = fabs(y);
    bool swap = upper(y) > upper(x);
    double a = swap ? y : x, b = swap ? x : y;
    if (upper(a) - upper(b) > binades(60)) return a + b;
    if (upper(a) > upper_of_power(500)) {
        if (!isfinite(a)) return isinf(a) || isinf(b) ? INFINITY : a + b;
        return root_of_squares(a * 0x1p-600, b * 0x1p-600, heads) * 0x1p600;
    }
    if (upper(b) >= upper_of_power(-500)) return root_of_squares(a, b, heads);
    if (upper(b) >= upper_of_power(-1022)) return root_of_squares(a * 0x1p600, b * 0x1p600, heads) * 0x1p-600;
    /* For a subnormal b, fdlibm takes the heads from the unscaled operands, so they count as zero. */
    return b == 0 ? a : root_of_squares(a * 0x1p1022, b * 0x1p1022, 0) * 0x1p-1022;
}
