/* For C++: libhypot::hypot of two or three operands, or of a range of float or
 * double that lies side by side. Mixed operands count as double, as in <cmath>. */
#if defined(__cplusplus) && !defined(HYPOT_OVERLOADS_H)
#define HYPOT_OVERLOADS_H
extern "C++" {
namespace libhypot {

inline float hypot(float x, float y) noexcept { return hypotf_2d(x, y); }
inline float hypot(float x, float y, float z) noexcept { return hypotf_3d(x, y, z); }
inline double hypot(double x, double y) noexcept { return hypot_2d(x, y); }
inline double hypot(double x, double y, double z) noexcept { return hypot_3d(x, y, z); }
#ifdef HYPOT_HAS_LONG_DOUBLE
inline long double hypot(long double x, long double y) noexcept { return cr_hypotl(x, y); }
#endif

namespace detail {
template <class Sum> struct common {};
template <> struct common<double> { typedef double type; };
#ifdef HYPOT_HAS_LONG_DOUBLE
template <> struct common<long double> { typedef long double type; };
#endif
/* Three operands in long double would be rounded twice, so they do not compile. */
template <class Sum> struct only_double {};
template <> struct only_double<double> { typedef double type; };

inline float length(const float *x, size_t n) noexcept { return hypotf_nd(x, n, 1); }
inline double length(const double *x, size_t n) noexcept { return hypot_nd(x, n, 1); }
} // namespace detail

template <class X, class Y, class Common = typename detail::common<decltype(X() * 1.0 * Y())>::type>
inline Common hypot(X x, Y y) noexcept {
    return hypot(static_cast<Common>(x), static_cast<Common>(y));
}

template <class X, class Y, class Z>
inline auto hypot(X x, Y y, Z z) noexcept -> decltype(x * 1.0 * y * z) {
    typedef typename detail::only_double<decltype(x * 1.0 * y * z)>::type Common;
    return hypot(static_cast<Common>(x), static_cast<Common>(y), static_cast<Common>(z));
}

/* Anything with data() and size(): a vector, an array or a span. */
template <class Range>
inline auto hypot(const Range &range) -> decltype(detail::length(range.data(), range.size())) {
    return detail::length(range.data(), static_cast<size_t>(range.size()));
}

/* A C array, or a list in braces. */
template <class Number, size_t N>
inline auto hypot(const Number (&numbers)[N]) noexcept -> decltype(detail::length(numbers, N)) {
    return detail::length(numbers, N);
}

} // namespace libhypot
}
#endif
