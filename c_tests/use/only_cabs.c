/* Exits with 0 if cabs, the only function that it calls, is this library's. */
#include <complex.h>
#include <stdlib.h>

int main(void) {
    volatile double complex z = 8813411088201631.0 + 3697711914319569.0 * I;
    exit(cabs(z) != 9557682167290162.0);
}
