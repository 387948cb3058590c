/* Runs loop.c on hard pairs, each lane at a scale of its own. */
void double_loop(const double *x, const double *y, double *out);
void float_loop(const float *x, const float *y, float *out);

int loop_count = 64;

int main(void) {
    double x[64], y[64], out[64], scale = 1;
    float xf[64], yf[64], outf[64];
    for (int i = 0; i < 64; i++, scale /= 2) {
        x[i] = 8813411088201631.0 * scale, y[i] = 3697711914319569.0 * scale;
        xf[i] = 66447676 * scale, yf[i] = 10747905 * scale;
    }
    double_loop(x, y, out);
    float_loop(xf, yf, outf);
    for (int i = 0; i < 64; i++)
        if (out[i] != x[i] / x[0] * 9557682167290162.0 || outf[i] != xf[i] / xf[0] * 67311304) return 1;
    return 0;
}
