/* For C++: libhypot::hypot of two to four operands, or of a range of float or
 * double. Mixed operands count as double, as in <cmath>. */
#if defined(__cplusplus) && !defined(HYPOT_OVERLOADS_H)
#define HYPOT_OVERLOADS_H
extern "C++" {
namespace libhypot {

inline float hypot(float x, float y) noexcept { return hypotf_2d(x, y); }
inline float hypot(float x, float y, float z) noexcept { return hypotf_3d(x, y, z); }
inline float hypot(float x, float y, float z, float w) noexcept { return hypotf_4d(x, y, z, w); }
inline double hypot(double x, double y) noexcept { return hypot_2d(x, y); }
inline double hypot(double x, double y, double z) noexcept { return hypot_3d(x, y, z); }
inline double hypot(double x, double y, double z, double w) noexcept { return hypot_4d(x, y, z, w); }
#ifdef HYPOT_HAS_LONG_DOUBLE
inline long double hypot(long double x, long double y) noexcept { return cr_hypotl(x, y); }
#endif

namespace detail {
template <class Sum> struct common {};
template <> struct common<double> { typedef double type; };
#ifdef HYPOT_HAS_LONG_DOUBLE
template <> struct common<long double> { typedef long double type; };
#endif
/* More operands in long double would be rounded twice, so they do not compile. */
template <class Sum> struct only_double {};
template <> struct only_double<double> { typedef double type; };

inline float norm(const float *x, size_t n, ptrdiff_t stride) noexcept { return hypotf_nd(x, n, stride); }
inline double norm(const double *x, size_t n, ptrdiff_t stride) noexcept { return hypot_nd(x, n, stride); }

inline void add(hypot_sum &sum, const float *x, size_t n) noexcept { hypotf_sum_add(&sum, x, n, 1); }
inline void add(hypot_sum &sum, const double *x, size_t n) noexcept { hypot_sum_add(&sum, x, n, 1); }
inline float root(const hypot_sum &sum, float) noexcept { return hypotf_sum_root(&sum); }
inline double root(const hypot_sum &sum, double) noexcept { return hypot_sum_root(&sum); }

/* Of the overloads that a range suits, the one of the highest rank takes it. */
template <int N> struct rank : rank<N - 1> {};
template <> struct rank<0> {};

/* Each by_accessor calls visit(i, element) for a range's n elements, until that returns false. */

/* Eigen's begin(), [i] and (i) are declared for every matrix, but compile only for some. */
template <class Range, class Visit>
inline auto by_accessor(Range &range, size_t, Visit &visit, rank<5>)
    -> decltype(void(+Range::IsRowMajor), visit(0, range.coeff(range.rows(), range.cols()))) {
    const bool by_rows = Range::IsRowMajor;
    const ptrdiff_t lines = by_rows ? range.rows() : range.cols();
    const ptrdiff_t length = by_rows ? range.cols() : range.rows();
    for (ptrdiff_t line = 0; line < lines; ++line)
        for (ptrdiff_t i = 0; i < length; ++i)
            if (!visit(static_cast<size_t>(i + line * length),
                       range.coeff(by_rows ? line : i, by_rows ? i : line)))
                return false;
    return true;
}
template <class Range, class Visit>
inline auto by_accessor(Range &range, size_t n, Visit &visit, rank<4>)
    -> decltype(visit(0, *range.begin())) {
    auto place = range.begin();
    for (size_t i = 0; i < n; ++i, ++place)
        if (!visit(i, *place)) return false;
    return true;
}
template <class Range, class Visit>
inline auto by_accessor(Range &range, size_t n, Visit &visit, rank<1>)
    -> decltype(visit(0, range(n))) {
    for (size_t i = 0; i < n; ++i)
        if (!visit(i, range(i))) return false;
    return true;
}
/* [i] comes before (i), which may count from 1. But a tensor's [i] compiles only at rank 1. */
template <class Range, class Visit>
inline auto by_accessor(Range &range, size_t n, Visit &visit, rank<3>)
    -> decltype(void(+Range::NumIndices), visit(0, range(n))) {
    return by_accessor(range, n, visit, rank<1>());
}
template <class Range, class Visit>
inline auto by_accessor(Range &range, size_t n, Visit &visit, rank<2>)
    -> decltype(visit(0, range[n])) {
    for (size_t i = 0; i < n; ++i)
        if (!visit(i, range[i])) return false;
    return true;
}
/* Strides come last, since they can be untrue, as those of Eigen 5's indexed views are. */
template <class Range, class Visit>
inline auto by_accessor(Range &range, size_t n, Visit &visit, rank<0>)
    -> decltype(range.innerSize(), range.innerStride(), range.outerStride(), bool()) {
    const ptrdiff_t length = range.innerSize();
    const ptrdiff_t inner = range.innerStride(), outer = range.outerStride();
    for (ptrdiff_t i = 0; i < static_cast<ptrdiff_t>(n); ++i)
        if (!visit(static_cast<size_t>(i), range.data()[i / length * outer + i % length * inner]))
            return false;
    return true;
}

/* A range's member of one of these names, even a private or overloaded one, makes that name
 * ambiguous in `beside`. */
struct stride_names { int stride, strides, step, pitch; };
template <class Range, bool = __is_final(Range)> struct beside : Range, stride_names {};
template <class Range> struct beside<Range, true> : stride_names {};
template <class Both>
auto stride_test(rank<1>) -> decltype(&Both::stride, &Both::strides, &Both::step, &Both::pitch, char());
template <class Both> long stride_test(rank<0>);

template <class Range, class Visit>
inline auto each_element(const Range &range, size_t n, Visit &visit, rank<2>)
    -> decltype(by_accessor(range, n, visit, rank<5>())) {
    return by_accessor(range, n, visit, rank<5>());
}
/* A view may lack the const form of its accessor. Then the other is used, only to read. */
template <class Range, class Visit>
inline auto each_element(const Range &range, size_t n, Visit &visit, rank<1>)
    -> decltype(by_accessor(const_cast<Range &>(range), n, visit, rank<5>())) {
    return by_accessor(const_cast<Range &>(range), n, visit, rank<5>());
}
/* With data() and size() alone, a range says that it is contiguous. */
template <class Range, class Visit>
inline bool each_element(const Range &range, size_t n, Visit &visit, rank<0>) {
    static_assert(sizeof(stride_test<beside<Range>>(rank<1>())) == 1,
                  "libhypot::hypot cannot find the elements of this strided view: call hypot_nd with its stride");
    for (size_t i = 0; i < n; ++i)
        if (!visit(i, range.data()[i])) return false;
    return true;
}

/* This visitor goes on while element i lies at data[i]. An element that an accessor computes is a
 * temporary, and so stops it. */
template <class Number> struct contiguous {
    const Number *data;
    bool operator()(size_t i, const Number &element) const { return &element == data + i; }
};

/* This one takes the step from the first two elements, and goes on while the rest keep to it. The
 * addresses are integers, since a wrong step would take a pointer out of its array. */
template <class Number> struct strided {
    uintptr_t first, step;
    bool operator()(size_t i, const Number &element) {
        const uintptr_t offset = reinterpret_cast<uintptr_t>(&element) - first;
        if (i == 1) step = offset;
        return offset == i * step;
    }
};

/* The stride at which all the elements lie from data(), or 0 if there is none. A stride of 0 is of
 * no use, since an accessor may put each element into the same place. */
template <class Number, class Range> inline ptrdiff_t stride_of(const Range &range, size_t n) {
    const Number *const data = range.data();
    if (!data) return 0;
    /* The optimiser removes this pass for a type that is always contiguous, such as std::vector. */
    contiguous<Number> adjacent = {data};
    if (each_element(range, n, adjacent, rank<2>())) return 1;
    strided<Number> spaced = {reinterpret_cast<uintptr_t>(data), 0};
    if (!each_element(range, n, spaced, rank<2>()) || spaced.step % sizeof(Number)) return 0;
    return static_cast<ptrdiff_t>(spaced.step) / static_cast<ptrdiff_t>(sizeof(Number));
}

/* This visitor copies the elements to the stack, and adds each full piece to a sum. */
template <class Number> class copier {
    enum { room = 128 };
    Number piece[room];
    size_t size;
    bool has_sum;
    hypot_sum sum;

    void add_piece() {
        if (!has_sum) sum = hypot_sum();
        add(sum, piece, size);
        size = 0, has_sum = true;
    }

public:
    copier() : size(0), has_sum(false) {}
    bool operator()(size_t, const Number &element) {
        if (size == room) add_piece();
        piece[size++] = element;
        return true;
    }
    Number result() {
        if (!has_sum) return norm(piece, size, 1);
        add_piece();
        return root(sum, Number());
    }
};

template <class Number, class Range> inline Number norm_of_range(const Range &range) {
    const size_t n = static_cast<size_t>(range.size());
    if (const ptrdiff_t stride = stride_of<Number>(range, n)) return norm(range.data(), n, stride);
    copier<Number> copy;
    each_element(range, n, copy, rank<2>());
    return copy.result();
}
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

template <class X, class Y, class Z, class W>
inline auto hypot(X x, Y y, Z z, W w) noexcept -> decltype(x * 1.0 * y * z * w) {
    typedef typename detail::only_double<decltype(x * 1.0 * y * z * w)>::type Common;
    return hypot(static_cast<Common>(x), static_cast<Common>(y), static_cast<Common>(z),
                 static_cast<Common>(w));
}

/* A range with data() and size(): a vector, an array, a span, or a view. */
template <class Range>
inline auto hypot(const Range &range) -> decltype(detail::norm(range.data(), range.size(), 1)) {
    return detail::norm_of_range<decltype(detail::norm(range.data(), 0, 1))>(range);
}

/* A C array, or a list in braces. */
template <class Number, size_t N>
inline auto hypot(const Number (&numbers)[N]) noexcept -> decltype(detail::norm(numbers, N, 1)) {
    return detail::norm(numbers, N, 1);
}

} // namespace libhypot
}
#endif
