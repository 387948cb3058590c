/* Measures what rounding once buys, and prints the tables of docs/unit-vectors.md, which has the command. */
#include "../c_tests/base/random.h"

#include <hypot.h>
#include <stdio.h>

enum { QUATERNIONS = 1000000, PRODUCTS = 400, ROTATIONS = 5000, METHODS = 4 };

double dnrm2_(const int *n, const double *x, const int *stride);
void drscl_(const int *n, const double *divisor, double *x, const int *stride);
void dlartg_(const double *x, const double *y, double *c, double *s, double *r);

static void divide(double q[4], double norm) {
    for (int i = 0; i < 4; i++) q[i] /= norm;
}

static void unit_by_us(double q[4]) { hypot_normalize_4d(q); }
static void unit_by_our_norm(double q[4]) { divide(q, hypot_nd(q, 4, 1)); }
static void unit_by_formula(double q[4]) { divide(q, sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3])); }
static void unit_by_lapack(double q[4]) {
    const int n = 4, stride = 1;
    const double norm = dnrm2_(&n, q, &stride);
    drscl_(&n, &norm, q, &stride);
}

struct rotation {
    double c, s, r;
};

static struct rotation over(double x, double y, double r) { return (struct rotation){x / r, y / r, r}; }

static struct rotation rotation_by_us(double x, double y) {
    struct rotation g;
    g.r = hypot_givens(x, y, &g.c, &g.s);
    return g;
}
static struct rotation rotation_by_our_norm(double x, double y) { return over(x, y, hypot_2d(x, y)); }
static struct rotation rotation_by_formula(double x, double y) { return over(x, y, sqrt(x * x + y * y)); }
static struct rotation rotation_by_lapack(double x, double y) {
    struct rotation g;
    dlartg_(&x, &y, &g.c, &g.s, &g.r);
    return g;
}

static const struct method {
    const char *name;
    void (*normalize)(double[4]);
    struct rotation (*rotation)(double, double);
} methods[METHODS] = {
    {"libhypot", unit_by_us, rotation_by_us},
    {"dividing by our norm", unit_by_our_norm, rotation_by_our_norm},
    {"dividing by `sqrt` of a plain sum", unit_by_formula, rotation_by_formula},
    {"LAPACK", unit_by_lapack, rotation_by_lapack},
};

static void print_quaternions(const struct method *method) {
    struct random random = {1};
    long misrounded = 0, changed = 0, of_norm_one = 0;
    for (int trial = 0; trial < QUATERNIONS; trial++) {
        double q[4], once[4], twice[4];
        random_normals(&random, q, q + 1), random_normals(&random, q + 2, q + 3);
        method->normalize(memcpy(once, q, sizeof q));
        method->normalize(memcpy(twice, once, sizeof q));
        /* Binary128 has 60 bits to spare, so this reference owes nothing to the library. */
        _Float128 sum = 0;
        for (int i = 0; i < 4; i++) sum += (_Float128)q[i] * q[i];
        const _Float128 norm = __builtin_sqrtf128(sum);
        for (int i = 0; i < 4; i++) misrounded += once[i] != (double)(q[i] / norm);
        changed += memcmp(once, twice, sizeof q) != 0;
        of_norm_one += hypot_nd(once, 4, 1) == 1;
    }
    printf("| %s | %.1f%% | %.1f%% | %.1f%% |\n", method->name, 25.0 * misrounded / QUATERNIONS, 100.0 * changed / QUATERNIONS,
           100.0 * of_norm_one / QUATERNIONS);
}

/* The product takes (1, 0) to a vector whose length should be 1. In binary128, only the errors of c and s move that length. */
static void print_drift(const struct method *method) {
    struct random random = {1};
    double squares[2] = {0, 0};
    for (int trial = 0; trial < PRODUCTS; trial++) {
        _Float128 squared_length = 1;
        double u = 1, v = 0;
        for (int step = 0; step < ROTATIONS; step++) {
            double x, y;
            random_normals(&random, &x, &y);
            const struct rotation g = method->rotation(x, y);
            squared_length *= (_Float128)g.c * g.c + (_Float128)g.s * g.s;
            const double next = g.c * u + g.s * v;
            v = g.c * v - g.s * u, u = next;
        }
        const _Float128 squared_lengths[2] = {squared_length, (_Float128)u * u + (_Float128)v * v};
        for (int i = 0; i < 2; i++) squares[i] += pow((__builtin_sqrtf128(squared_lengths[i]) - 1) * 0x1p53, 2);
    }
    printf("| %s | %.0f | %.0f |\n", method->name, sqrt(squares[0] / PRODUCTS), sqrt(squares[1] / PRODUCTS));
}

static void print_signs(double x, double y) {
    const struct rotation ours = rotation_by_us(x, y), theirs = rotation_by_lapack(x, y);
    printf("| %g, %g | %g, %g, %g | %g, %g, %g |\n", x, y, ours.c, ours.s, ours.r, theirs.c, theirs.s, theirs.r);
}

int main(void) {
    puts("| Method | Elements misrounded | Changed by a second normalisation | Norm rounds to 1 |\n|---|--:|--:|--:|");
    for (int i = 0; i < METHODS; i++) print_quaternions(&methods[i]);
    puts("\n| Method | Applied in binary128 | Applied in binary64 |\n|---|--:|--:|");
    for (int i = 0; i < METHODS; i++) print_drift(&methods[i]);
    puts("\n| x, y | c, s, r of `hypot_givens` | c, s, r of `dlartg` |\n|---|---|---|");
    static const double pairs[][2] = {{3, -4}, {-3, 4}, {-4, 3}, {-3, 0}, {0, -4}, {0, 0}};
    for (size_t i = 0; i < COUNT(pairs); i++) print_signs(pairs[i][0], pairs[i][1]);
    return 0;
}
