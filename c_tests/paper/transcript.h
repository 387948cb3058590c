/* The paper's algorithms a second time, on libm's fma and sqrt, to hold the library to their bits.
   Included once for each format, with REAL, LIMIT and TRANSCRIPT defined. */

static REAL TRANSCRIPT(enum method method, REAL x, REAL y) {
    const REAL a = fmax(fabs(x), fabs(y)), b = fmin(fabs(x), fabs(y));
    if (method == TEXTBOOK) return a == 0 ? 0 : a * sqrt(1 + (b / a) * (b / a));

    const REAL negligible = a * LIMIT(sqrt_half_epsilon);
    if (b < negligible || (b == negligible && method != NAIVE_UNFUSED)) return a;
    const REAL unit = a > LIMIT(sqrt_half_max) ? 1 / LIMIT(scale) : b < LIMIT(sqrt_min) ? LIMIT(scale) : 1;
    const REAL p = a / unit, q = b / unit;
    const bool fused = method == NAIVE_FUSED || method == CORRECTED_FUSED;
    const REAL h = sqrt(fused ? fma(p, p, q * q) : p * p + q * q);
    if (method == NAIVE_UNFUSED || method == NAIVE_FUSED) return h * unit;

    const REAL d = h <= 2 * q ? h - q : h - p;
    const REAL excess = fused        ? fma(-q, q, h * h - p * p) + fma(h, h, -(h * h)) - fma(p, p, -(p * p))
                        : h <= 2 * q ? p * (2 * d - p) + (d - 2 * (p - q)) * d
                                     : 2 * d * (p - 2 * q) + (4 * d - q) * q + d * d;
    return (h - excess / (2 * h)) * unit;
}

#undef REAL
#undef LIMIT
#undef TRANSCRIPT
