/* For C++: libhypot::hypot of two or three operands, or of a range of float or
 * double. Mixed operands count as double, as in <cmath>. */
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

inline float norm(const float *x, size_t n, ptrdiff_t stride) noexcept { return hypotf_nd(x, n, stride); }
inline double norm(const double *x, size_t n, ptrdiff_t stride) noexcept { return hypot_nd(x, n, stride); }

/* A cursor goes through a range's elements with * and ++, as an iterator does. */
template <class Range> struct by_index {
    Range &range;
    size_t i;
    auto operator*() const -> decltype(range[i]) { return range[i]; }
    void operator++() { ++i; }
};
template <class Range> struct by_call {
    Range &range;
    size_t i;
    auto operator*() const -> decltype(range(i)) { return range(i); }
    void operator++() { ++i; }
};
template <class Number> struct by_strides {
    const Number *data;
    ptrdiff_t inner_size, inner_stride, outer_stride, i;
    const Number &operator*() const { return data[i / inner_size * outer_stride + i % inner_size * inner_stride]; }
    void operator++() { ++i; }
};

inline void add(hypot_sum &sum, const float *x, size_t n) noexcept { hypotf_sum_add(&sum, x, n, 1); }
inline void add(hypot_sum &sum, const double *x, size_t n) noexcept { hypot_sum_add(&sum, x, n, 1); }
inline float root(const hypot_sum &sum, float) noexcept { return hypotf_sum_root(&sum); }
inline double root(const hypot_sum &sum, double) noexcept { return hypot_sum_root(&sum); }

/* Elements that lie at no one stride are copied to the stack, a piece at a time. */
template <class Number, class Cursor> inline Number norm_of_copy(Cursor cursor, size_t n) {
    const size_t room = 128;
    Number piece[room];
    hypot_sum sum = {{0}};
    for (size_t left = n, size; left; left -= size) {
        size = left < room ? left : room;
        for (size_t i = 0; i < size; ++i, ++cursor) piece[i] = *cursor;
        if (size == n) return norm(piece, n, 1);
        add(sum, piece, size);
    }
    return root(sum, Number());
}

template <class Number> inline bool is_at(const Number *place, const Number &element) { return &element == place; }

/* The elements count as contiguous only if their addresses show it. For a
 * std::vector the optimiser removes the loop. */
template <class Number, class Cursor> inline Number norm_of_elements(const Number *data, size_t n, Cursor first) {
    size_t i = 0;
    for (Cursor cursor = first; i < n && is_at<Number>(data + i, *cursor); ++cursor) ++i;
    return i == n ? norm(data, n, 1) : norm_of_copy<Number>(first, n);
}

/* Of the overloads below that a range suits, the one of the highest rank takes it. */
template <int N> struct rank : rank<N - 1> {};
template <> struct rank<0> {};

/* Eigen's matrices, vectors and views give their strides. */
template <class Number, class Range>
inline auto norm_of_range(const Number *data, size_t n, Range &range, rank<8>)
    -> decltype(range.innerSize(), range.innerStride(), range.outerStride(), Number()) {
    const by_strides<Number> first = {data, range.innerSize(), range.innerStride(), range.outerStride(), 0};
    if (n <= static_cast<size_t>(first.inner_size) || first.outer_stride == first.inner_size * first.inner_stride)
        return norm(data, n, first.inner_stride);
    return first.inner_size == 1 ? norm(data, n, first.outer_stride) : norm_of_copy<Number>(first, n);
}

/* A std::span is contiguous, and so is a range whose iterator is a pointer. */
template <class Number, class Range>
inline auto norm_of_range(const Number *data, size_t n, Range &range, rank<7>)
    -> decltype(range.size_bytes(), +Range::extent, Number()) {
    return norm(data, n, 1);
}
template <class Number, class Range>
inline auto norm_of_range(const Number *, size_t n, Range &range, rank<6>) -> decltype(norm(range.begin(), n, 1)) {
    return norm(range.begin(), n, 1);
}

/* Eigen's Tensor is contiguous, and its operator[] compiles for one dimension only. */
template <class Number, class Range>
inline auto norm_of_range(const Number *data, size_t n, Range &, rank<5>) -> decltype(+Range::NumIndices, Number()) {
    return norm(data, n, 1);
}

template <class Number, class Range>
inline auto norm_of_range(const Number *data, size_t n, Range &range, rank<4>)
    -> decltype(is_at<Number>(data, *range.begin()), Number()) {
    return norm_of_elements(data, n, range.begin());
}
template <class Number, class Range>
inline auto norm_of_range(const Number *data, size_t n, Range &range, rank<3>) -> decltype(is_at<Number>(data, range[n]), Number()) {
    return norm_of_elements(data, n, by_index<Range>{range, 0});
}
template <class Number, class Range>
inline auto norm_of_range(const Number *data, size_t n, Range &range, rank<2>) -> decltype(is_at<Number>(data, range(n)), Number()) {
    return norm_of_elements(data, n, by_call<Range>{range, 0});
}

/* A range's member of one of these names, even a private or overloaded one, makes that name ambiguous in `beside`. */
struct stride_names { int stride, strides, step, pitch; };
template <class Range, bool = __is_final(Range)> struct beside : Range, stride_names {};
template <class Range> struct beside<Range, true> : stride_names {};
template <class Both>
auto stride_test(rank<1>) -> decltype(&Both::stride, &Both::strides, &Both::step, &Both::pitch, char());
template <class Both> long stride_test(rank<0>);

/* With data() and size() alone, a range can only be contiguous. */
template <class Number, class Range> inline Number norm_of_range(const Number *data, size_t n, Range &, rank<0>) {
    static_assert(sizeof(stride_test<beside<Range>>(rank<1>())) == 1,
                  "libhypot::hypot cannot find the elements of this strided view: call hypot_nd with its stride");
    return norm(data, n, 1);
}

/* A view may lack the const forms of its members. Then the others are used, only to read. */
template <class Range> auto readable(const Range &range, rank<3>) -> decltype(void(range.begin()), range) { return range; }
template <class Range> auto readable(const Range &range, rank<2>) -> decltype(void(range[size_t()]), range) { return range; }
template <class Range> auto readable(const Range &range, rank<1>) -> decltype(void(range(size_t())), range) { return range; }
template <class Range> Range &readable(const Range &range, rank<0>) { return const_cast<Range &>(range); }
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

/* A range with data() and size(): a vector, an array, a span, or a view. */
template <class Range>
inline auto hypot(const Range &range) -> decltype(detail::norm(range.data(), range.size(), 1)) {
    return detail::norm_of_range(range.data(), static_cast<size_t>(range.size()),
                                 detail::readable(range, detail::rank<3>()), detail::rank<8>());
}

/* A C array, or a list in braces. */
template <class Number, size_t N>
inline auto hypot(const Number (&numbers)[N]) noexcept -> decltype(detail::norm(numbers, N, 1)) {
    return detail::norm(numbers, N, 1);
}

} // namespace libhypot
}
#endif
