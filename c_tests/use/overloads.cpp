// The C++ overloads of hypot.h.
#include <array>
#include <cmath>
#include <hypot.h>
#include <type_traits>
#include <vector>

template <class Type, class Result> static bool is(Type right, Result result) {
    static_assert(std::is_same<Type, Result>::value, "the wrong overload");
    return result == right;
}

// The last operand breaks a tie in float. A root in double would lose it, and then round to even.
static bool four_operands_are_right() {
    using libhypot::hypot;
    return is(16793874.0f, hypot(16776945.0f, 0.0f, 753848.0f, 1e-45f)) && is(2e200, hypot(1e200, -1e200, 1e200, 1e200)) &&
           is(9.0, hypot(2, 4, 5, 6)) && is(9.0, hypot(2.0f, 4.0f, 5.0f, 6)) && is(9.0, hypot(2.0, 4.0f, 5L, 6.0f));
}

int main() {
    if (!four_operands_are_right()) return 1;
    using libhypot::hypot;
    const std::vector<double> huge(4, 1e200), none;
    const std::array<float, 3> tie = {{16776945, 753848, 1e-45f}};
    const double plain[] = {1e-300, 0, 0};
    return !(is(67311304.0f, libhypot::hypot(66447676.0f, 10747905.0f)) && is(5.0, libhypot::hypot(3.0, 4.0)) &&
             is(5.0, libhypot::hypot(3, 4.0f)) && is(5.0, libhypot::hypot(3, 4)) && is(5.0L, libhypot::hypot(3, 4.0L)) &&
             is(7.0f, hypot(2.0f, 3.0f, 6.0f)) && is(std::sqrt(3.0), hypot(1, 1.0f, 1.0)) && is(2e200, hypot(huge)) &&
             is(0.0, hypot(none)) && is(16793874.0f, hypot(tie)) && is(1e-300, hypot(plain)) && is(5.0, hypot({1.0, 2.0, 2.0, 4.0})));
}
