/* Exits with 0 if asking libm for hypot gives another function than a plain call reaches. */
#include <dlfcn.h>
#include <math.h>

int main(void) {
    void *from_libm = dlsym(dlopen("libm.so.6", RTLD_NOW), "hypot");
    return !(from_libm && from_libm != dlsym(RTLD_DEFAULT, "hypot") && hypot(3, 4) == 5);
}
