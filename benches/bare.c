/* The bare formula, which overflows and misrounds. It is a shared library because a call into one
   costs more than a call within the program. */
#include <math.h>

double hypot(double x, double y) { return sqrt(fma(x, x, y * y)); }
float hypotf(float x, float y) { return sqrtf(fmaf(x, x, y * y)); }
