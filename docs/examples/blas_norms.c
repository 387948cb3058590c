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

double dnrm2_(const int *n, const double *x, const int *incx) { return hypot_nd(x, count_of(n), stride_of(incx)); }

/* A complex vector has the norm of all its real and imaginary parts. With a stride those lie at two, so a sum takes them. */
double dznrm2_(const int *n, const double *re_im, const int *incx) {
    if (stride_of(incx) == 1 || *n <= 0) return hypot_nd(re_im, 2 * count_of(n), 1);
    hypot_sum sum = {{0}};
    hypot_sum_add(&sum, re_im, count_of(n), 2 * stride_of(incx));
    hypot_sum_add(&sum, re_im + 1, count_of(n), 2 * stride_of(incx));
    return hypot_sum_root(&sum);
}

/* In LAPACK a NaN beats an infinity, and in C the infinity wins. */
double dlapy2_(const double *x, const double *y) { return isnan(*x) || isnan(*y) ? *x + *y : hypot_2d(*x, *y); }

double dlapy3_(const double *x, const double *y, const double *z) {
    return isnan(*x) || isnan(*y) || isnan(*z) ? *x + *y + *z : hypot_3d(*x, *y, *z);
}
