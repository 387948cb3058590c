/* Uses libm beside hypot. The test reads from the linker where each function came from. */
#include "witness.h"

#include <complex.h>

int main(void) {
    volatile double x = 27;
    /* glibc's clog pulls in glibc's own hypot under an internal name. */
    double sum = cbrt(x) + fmod(x, 5) + ceil(x / 2) + sqrt(x - 2) + fma(x, x, x) + creal(clog(x - 26));
    return !(fabs(sum - 780) < 1e-9 && hypot_is_ours());
}
