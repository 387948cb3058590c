/* The header beside the system's, in C and C++, in either order. */
#if defined(__cplusplus)
#define SYSTEM_HEADER <cmath>
#elif !defined(SYSTEM_HEADER)
#define SYSTEM_HEADER <math.h>
#endif

#ifdef SYSTEM_FIRST
#include SYSTEM_HEADER
#endif
#include <hypot.h>
#ifdef SYSTEM_LAST
#include SYSTEM_HEADER
#endif

#if HYPOT_VERSION_MAJOR * 1000 + HYPOT_VERSION_MINOR < 1001 || HYPOT_VERSION_PATCH < 0
#error "the version macros are missing"
#endif

int main(void) {
    return !(hypot_2d(3, 4) == 5 && hypotf_2d(5, 12) == 13 &&
             hypot(3, 4) == cr_hypot(3, 4) && hypotf(5, 12) == cr_hypotf(5, 12) && hypotl(8, 15) == 17);
}
