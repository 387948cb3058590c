/* What docs/examples/blas_norms.c must do that BLAS's own tests do not try. */
#include <math.h>
#include <stdlib.h>

double dnrm2_(const int *n, const double *x, const int *incx), dznrm2_(const int *n, const double *re_im, const int *incx);
double dlapy2_(const double *x, const double *y), dlapy3_(const double *x, const double *y, const double *z);

#define AT(number) &(const __typeof__(number)){number}

/* An infinity and a NaN lie at each two places. Only those that the increment reaches count. */
static int a_nan_beats_an_infinity(void) {
    enum { N = 3, PLACES = 4 * N };
    int holds = 1;
    for (int parts = 1; parts <= 2; parts++)
        for (int inc = -2; inc <= 2; inc++)
            for (int infinite = 0; infinite < PLACES; infinite++)
                for (int missing = 0; missing < PLACES; missing++) {
                    double x[PLACES] = {0}, right = 0;
                    x[infinite] = -INFINITY, x[missing] = NAN;
                    for (int i = 0; i < N * parts; i++) right += fabs(x[i / parts * parts * abs(inc) + i % parts]);
                    const double norm = (parts == 1 ? dnrm2_ : dznrm2_)(AT((int)N), x, &inc);
                    holds &= isnan(right) ? isnan(norm) != 0 : norm == right;
                }
    return holds;
}

int main(void) {
    if (!a_nan_beats_an_infinity()) return 1;
    const double x[] = {3, 4, 99, 99, 0, 12}, ones[] = {1, 1, 99, 99, 1, 3};
    return !(dnrm2_(AT(2), x + 1, AT(-4)) == sqrt(160) && dnrm2_(AT(4), x, AT(0)) == 6 && dnrm2_(AT(-1), x, AT(1)) == 0 &&
             dznrm2_(AT(2), x, AT(-2)) == 13 && dznrm2_(AT(2), ones, AT(2)) == sqrt(12) && dznrm2_(AT(1), x, AT(1)) == 5 &&
             dlapy2_(AT(27.0), AT(17.0)) == sqrt(1018) && isnan(dlapy2_(AT((double)INFINITY), AT((double)NAN))) &&
             dlapy3_(AT(1.0), AT(1.0), AT(1.0)) == sqrt(3) && isnan(dlapy3_(AT(1.0), AT((double)INFINITY), AT((double)NAN))));
}
