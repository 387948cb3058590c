/* Exits with 0 if the operands of each modulus arrive. A wrong calling convention loses them. */
#include <complex.h>
#include <math.h>

int main(void) {
    volatile double x = 5, y = 12, hard_x = 8813411088201631.0, hard_y = 3697711914319569.0;
    volatile double hard = hypot(hard_x, hard_y);
    return !(cabsf(CMPLXF(x, y)) == 13 && cabs(CMPLX(x, y)) == 13 && cabsl(CMPLXL(x, y)) == 13 && hypotf(x, y) == 13 &&
             hypotl(x, y) == 13 && hard == 9557682167290162.0);
}
