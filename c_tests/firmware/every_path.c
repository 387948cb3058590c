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
        double v[4] = {x[i], y[i], 0, 0}, c, s;
        float w[4] = {x[i], y[i], 0, 0}, cf, sf;
        faults += hypot_4d(0, x[i], 0, y[i]) != right[i] || hypotf_4d(0, x[i], 0, y[i]) != (float)right[i];
        faults += hypot_givens(x[i], y[i], &c, &s) != right[i] || c != 0.6 || s != 0.8;
        faults += hypot_normalize_4d(v) != right[i] || v[0] != 0.6 || hypot_normalize_3d(v) != 1 || hypot_normalize(v, v, 4) != 1;
        hypot_normalize_array(v, 1, v, NULL, 4);
        faults += v[1] != 1;
        /* The other two sizes are beyond binary32. */
        if (i >= 2) continue;
        faults += hypotf_givens(x[i], y[i], &cf, &sf) != right[i] || cf != 0.6f || sf != 0.8f;
        faults += hypotf_normalize_4d(w) != right[i] || w[0] != 0.6f || hypotf_normalize_3d(w) != 1 || hypotf_normalize(w, w, 4) != 1;
        hypotf_normalize_array(w, 1, w, NULL, 4);
        faults += w[1] != 1;
    }
    exit(faults != 0);
}
