/* Runs each function's fast and exact path once. An instruction that the core lacks faults. */
#include <hypot.h>
#include <stdlib.h>

int main(void) {
    static const double x[] = {3, 0x3p-140, 0x3p-1070, 0x3p1000}, y[] = {4, 0x4p-140, 0x4p-1070, 0x4p1000};
    static const double right[] = {5, 0x5p-140, 0x5p-1070, 0x5p1000};
    double out[4];
    hypot_array(x, y, out, 4);
    int faults = 0;
    for (int i = 0; i < 4; i++) {
        faults += out[i] != right[i] || hypot(x[i], y[i]) != right[i] || hypot_corrected_fused(x[i], y[i]) != right[i];
        faults += hypotf(x[i], y[i]) != (float)right[i] || hypotf_corrected_fused(x[i], y[i]) != (float)right[i];
    }
    exit(faults != 0);
}
