/* Inputs on which other implementations go wrong. Passes only if the calls reach this library.
   Valid C99 and C++11, and uses nothing but the C library. */
#include <errno.h>
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int failures;

#define EXPECT(condition) expect(condition, #condition)
static void expect(int holds, const char *condition) {
    if (!holds) printf("not true: %s\n", condition), failures++;
}

/* C++11 has no hexadecimal literals, and the compiler cannot fold these. */
static double number(const char *text) { return strtod(text, NULL); }

int main(void) {
    /* Rounded twice through double. */
    EXPECT(hypotf(number("66447676"), number("10747905")) == 67311304);
    /* Beside a midpoint. */
    EXPECT(hypot(number("8813411088201631"), number("3697711914319569")) == 9557682167290162.0);
    /* Above a midpoint by a bit that a carry shifts out. */
    EXPECT(hypot(number("17252392985401258"), number("7390680234608449")) == number("0x1.0ab86f5fcdcf3p+54"));
    /* One ulp over in NumPy's abs of a complex array. */
    EXPECT(hypot(number("2"), number("3")) == number("0x1.cd82b446159f3p+1"));
    /* Error terms underflow. */
    EXPECT(hypot(number("0x1.e7b227fa199d1p-511"), number("0x1.52e71cfcb06eep-511")) ==
           number("0x1.28f19af0955f6p-510"));

    long double small = strtold("0x3.ffffffffffffep-16352", NULL);
    EXPECT((LDBL_MANT_DIG == 113) == (hypotl(strtold("0x3.6526795f4176ep-16384", NULL), small) != small));

    float large = number("0x1p117");
    errno = 0;
    feclearexcept(FE_ALL_EXCEPT);
    EXPECT(hypotf(FLT_MAX, large) == INFINITY && errno == ERANGE && fetestexcept(FE_OVERFLOW));

    double x = number("0x0.603e52daf0bfdp-1022"), y = number("0x0.a622d0a9a433bp-1022");
    double subnormal = number("0x0.bffffb1b06483p-1022");
    errno = 0;
    feclearexcept(FE_ALL_EXCEPT);
    EXPECT(hypot(x, y) == subnormal && errno == 0 && fetestexcept(FE_UNDERFLOW));

    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    x = number("0x1.ffffffffffffep+24");
    for (int i = 0; i < 4; i++) {
        fesetround(modes[i]);
        feraiseexcept(FE_INEXACT);
        EXPECT(hypot(x, 1) > x && fetestexcept(FE_INEXACT));
    }
    return failures != 0;
}
