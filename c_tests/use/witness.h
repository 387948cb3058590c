/* A call whose result tells this library from glibc and musl, which both round it wrongly. */
#include <math.h>

static inline int hypot_is_ours(void) {
    volatile float x = 66447676, y = 10747905;
    volatile double a = 8813411088201631.0, b = 3697711914319569.0;
    return hypotf(x, y) == 67311304 && hypot(a, b) == 9557682167290162.0;
}
