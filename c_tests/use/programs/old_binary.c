/* Bound as a program built against an old glibc would be, with and without -ffast-math. */
double old_hypot(double, double), old_finite(double, double);
float old_hypotf(float, float);
__asm__(".symver old_hypot, hypot@GLIBC_2.2.5");
__asm__(".symver old_hypotf, hypotf@GLIBC_2.2.5");
__asm__(".symver old_finite, __hypot_finite@GLIBC_2.15");

int main(void) {
    const double x = 8813411088201631.0, y = 3697711914319569.0, right = 9557682167290162.0;
    return !(old_hypot(x, y) == right && old_finite(x, y) == right && old_hypotf(66447676, 10747905) == 67311304);
}
