/* BLAS's and LAPACK's norms over libhypot, for callers in Fortran or C. Link this ahead of your BLAS, or preload it:
 *
 *     cc -O2 -shared -fPIC blas_norms.c -lhypot -o libblas_norms.so
 *     LD_PRELOAD=./libblas_norms.so ./program
 *
 * It is for the usual interface, whose integers have 32 bits.
 */
#include <hypot.h>

/* For a negative increment BLAS starts at the far end, and so reads the same numbers as for a positive one. */
static ptrdiff_t stride_of(const int *incx) { return *incx < 0 ? -(ptrdiff_t)*incx : *incx; }
static size_t count_of(const int *n) { return *n < 0 ? 0 : (size_t)*n; }

/* In LAPACK a NaN beats an infinity, and in C the infinity wins. So an infinite norm may hide a
   NaN among its numbers. */
static double nan_or(double norm, const double *x, size_t n, ptrdiff_t stride) {
    for (size_t i = 0; isinf(norm) && i < n; i++)
        if (isnan(x[i * stride])) return x[i * stride];
    return norm;
}

double dnrm2_(const int *n, const double *x, const int *incx) {
    const size_t count = count_of(n);
    const ptrdiff_t stride = stride_of(incx);
    return nan_or(hypot_nd(x, count, stride), x, count, stride);
}

/* A complex vector has the norm of all its real and imaginary parts. With a stride those lie at two, so a sum takes them. */
double dznrm2_(const int *n, const double *re_im, const int *incx) {
    const size_t count = count_of(n);
    const ptrdiff_t stride = 2 * stride_of(incx);
    if (stride == 2 || count == 0) return nan_or(hypot_nd(re_im, 2 * count, 1), re_im, 2 * count, 1);
    hypot_sum sum = {{0}};
    hypot_sum_add(&sum, re_im, count, stride);
    hypot_sum_add(&sum, re_im + 1, count, stride);
    return nan_or(nan_or(hypot_sum_root(&sum), re_im, count, stride), re_im + 1, count, stride);
}

double dlapy2_(const double *x, const double *y) { return isnan(*x) || isnan(*y) ? *x + *y : hypot_2d(*x, *y); }

double dlapy3_(const double *x, const double *y, const double *z) {
    return isnan(*x) || isnan(*y) || isnan(*z) ? *x + *y + *z : hypot_3d(*x, *y, *z);
}
