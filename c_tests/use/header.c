/* The header beside the system's, in C and C++, in either order. */
#ifdef __cplusplus
#define SYSTEM_HEADER <cmath>
#else
#define SYSTEM_HEADER <math.h>
#endif

#ifdef SYSTEM_FIRST
#include SYSTEM_HEADER
#endif
#include <hypot.h>
#ifdef SYSTEM_LAST
#include SYSTEM_HEADER
#endif

int main(void) {
    return !(hypot(3, 4) == cr_hypot(3, 4) && hypotf(5, 12) == cr_hypotf(5, 12) && hypotl(8, 15) == 17);
}
