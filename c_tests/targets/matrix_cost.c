/* Calls each function of matrices between two calls of `mark`, for an emulator to count the instructions. It prints what each
   pair of counts is of: ours, and then the plain loop's. */
#include "../../benches/matrix_calls.h"

#include <stdio.h>

__attribute__((noipa)) static void mark(void) {}

int main(void) {
    enum { NUMBERS = 2400 };
    static double numbers[2][NUMBERS], out[NUMBERS];
    fill(numbers[0], 4, NUMBERS), fill(numbers[1], 8, NUMBERS);
    for (const struct matrix_call *call = matrix_calls; call->name; call++)
        for (const size_t *length = lengths; *length; length++) {
            printf("%s,%zu\n", call->name, *length);
            for (int is_plain = 0; is_plain < 2; is_plain++)
                mark(), call->functions[is_plain](numbers[call->size / 8], *length, out, NUMBERS / *length), mark();
        }
    return 0;
}
