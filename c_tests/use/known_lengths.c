/* Inputs of more than two operands, and of 16 bits, on which other implementations go wrong. */
#include <errno.h>
#include <hypot.h>
#include <stdio.h>

static int failures;
#define EXPECT(condition) (void)((condition) || (printf("not true: %s\n", #condition), failures++))

int main(void) {
    EXPECT(hypot_3d(1, 1, 1) == 0x1.bb67ae8584caap+0);
    EXPECT(hypot_3d(1e308, 1e308, 1e308) == 0x1.ed4df0150215ap+1023);
    EXPECT(hypotf_3d(1e20f, 1e20f, 1e20f) == 0x1.2c7682p+67f);
    EXPECT(hypotf_3d(16776945, 753848, 0x1p-149f) == 16793874 && hypotf_3d(16776945, 753848, 0) == 16793872);
    EXPECT(hypot_3d(INFINITY, 1, 1) == INFINITY);
    EXPECT(hypot_nd((const double[]){1e200}, 4, 0) == 2e200);
    EXPECT(hypot_nd((const double[]){1e-300, 0, 0}, 3, 1) == 1e-300);
    static double many[1024] = {1, 0x1.ffffep-27};
    EXPECT(hypot_nd(many, 1024, 1) == 1);
    for (int i = 0; i < 1024; i++) many[i] = 0x1.8p1019;
    EXPECT(hypot_nd(many, 1024, 1) == INFINITY && errno == ERANGE);
    EXPECT(hypotf16(0x1.cccp+1, 0x1.ebcp+0) == (_Float16)0x1.054p+2);
    EXPECT(cr_hypotl(8, 15) == 17);

    /* The squares of these overflow their formats, and the second norm is misrounded by way of binary32. */
    uint16_t norms[2];
    hypotf16_nd_array((const uint16_t[]){0x5a40, 0x5a40, 0x5a40, 0x3a60, 0x34c1, 0x3001}, 3, norms, 2);
    EXPECT(norms[0] == 0x5d6a && norms[1] == 0x3ae1);
    hypotbf16_nd_array((const uint16_t[]){0x7180, 0x7180, 0x7180, 0x7180}, 4, norms, 1);
    EXPECT(norms[0] == 0x7200);
    /* A stride of zero repeats each of five numbers nine times. */
    hypot_nd_array_strided((const double[]){1, 2, 0x1p1000, 0x1p-1074, -5}, 9, 0, 1, many, 5);
    EXPECT(many[0] == 3 && many[1] == 6 && many[2] == 0x3p1000 && many[3] == 0x3p-1074 && many[4] == 15);

    /* The hypot of the two parts' norms is one ulp more. */
    hypot_sum front = {{0}}, back = {{0}}, long_sum = {{0}};
    hypot_sum_add(&front, (const double[]){1, 1}, 2, 1), hypot_sum_add(&back, (const double[]){1, 3}, 2, 1);
    hypot_sum_merge(&front, &back);
    EXPECT(hypot_sum_root(&front) == 0x1.bb67ae8584caap+1);
    /* A sum in binary32 would stop growing. */
    hypotf_sum_add(&long_sum, (const float[]){1e-3f}, 100000000, 0);
    EXPECT(hypotf_sum_root(&long_sum) == 10);
    return failures != 0;
}
