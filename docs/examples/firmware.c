#include <hypot.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    volatile float x = 66447676, y = 10747905; /* volatile, or the compiler does the call itself */
    printf("%ld\n", (long)hypotf(x, y));
    exit(0);
}
