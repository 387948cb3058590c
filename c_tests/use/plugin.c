/* A plugin. With -DHOST, a program that has libm loaded before it, as Python has. */
#include <hypot.h>

#ifdef HOST
#include <dlfcn.h>

int main(int argc, char **argv) {
    void *plugin = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
    int (*is_right)(void) = plugin ? (int (*)(void))dlsym(plugin, "plugin_is_right") : NULL;
    return !(cbrt(argc * 4) == 2 && is_right && is_right());
}
#else
#include <complex.h>

int plugin_is_right(void) {
    volatile double x = 8813411088201631.0, y = 3697711914319569.0;
    volatile float a = 66447676, b = 10747905;
    const double right = 9557682167290162.0;
#ifdef OWN_NAMES
    return hypot_2d(x, y) == right && hypotf_2d(a, b) == 67311304;
#else
    double (*volatile by_pointer)(double, double) = hypot;
    return hypot(x, y) == right && by_pointer(x, y) == right && cabs(CMPLX(x, y)) == right && hypotf(a, b) == 67311304;
#endif
}
#endif
