/* Calls each function that the arguments name through a pointer, as branch protection polices. */
#include <dlfcn.h>
#include <hypot.h>
#include <string.h>

int main(int argc, char **argv) {
    void *library = dlopen(argv[1], RTLD_NOW);
    for (int i = 2; i < argc; i++) {
        /* Whatever the function takes, these do: an array has no elements. */
        void (*function)(void *, void *, size_t, size_t, size_t, size_t, size_t) = library ? (__typeof__(function))dlsym(library, argv[i]) : NULL;
        if (!function) return 1;
        static hypot_sum sum;
        static double point[4];
        const int takes_point = strstr(argv[i], "normalize") || strstr(argv[i], "givens");
        void *first = strstr(argv[i], "_sum_") ? (void *)&sum : takes_point ? point : NULL;
        function(first, first, 0, 0, 0, 0, 0);
    }
    return argc < 3;
}
