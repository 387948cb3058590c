/* Calls the function that it is given on pairs from N(0,1), for an emulator to count the instructions.
   Any other name calls one that only returns. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double idle(double x, double y) { return (void)y, x; }
static float idlef(float x, float y) { return (void)y, x; }

int main(int argc, char **argv) {
    if (argc != 3) return puts("usage: calls hypot|hypotf|idle COUNT"), 2;
    double (*volatile in_double)(double, double) = strcmp(argv[1], "hypot") == 0 ? hypot : idle;
    float (*volatile in_float)(float, float) = strcmp(argv[1], "hypotf") == 0 ? hypotf : idlef;
    for (int count = atoi(argv[2]); count > 0; count--) {
        const double radius = sqrt(-2 * log(1 - drand48())), angle = 2 * M_PI * drand48();
        const double x = radius * cos(angle), y = radius * sin(angle);
        in_double(x, y), in_float(x, y);
    }
    return 0;
}
