// libhypot::hypot of views that have data() and size(), whether or not they are contiguous.
#include "views.h"

#include <vector>
#if __cplusplus >= 202002L
#include <span>
#endif

// The first three have the norm 9. Every other one, from the first, has the norm 21.
static const double numbers[] = {4, 1, 8, 99, 19};

struct bare {
    const double *data() const { return numbers; }
    int size() const { return 3; }
};
struct sealed final : bare {};
class opaque : public bare {
    int stride() const;
    int stride(int dimension) const;
};

// ---- Each accessor ----

struct by_value : bare {
    size_t step;
    explicit by_value(size_t step) : step(step) {}
    double operator[](size_t i) const { return numbers[i * step]; }
};
struct iterated : bare {
    struct iterator {
        const double *place;
        const double &operator*() const { return *place; }
        void operator++() { place += place == numbers + 4 ? 0 : 2; }
    };
    iterator begin() const { return {numbers}; }
};
struct called : bare {
    const double &operator()(size_t i) const { return numbers[2 * i]; }
};
struct never_const : bare {
    const double &operator[](size_t i) { return numbers[2 * i]; }
};
struct called_from_one : bare {
    const double &operator[](size_t i) const { return numbers[i]; }
    const double &operator()(size_t i) const { return numbers[i - 1]; }
};
struct indexed_by_row : bare {
    const double *operator[](size_t row) const { return numbers + row; }
};
struct strides_alone : bare {
    int innerSize() const { return 1; }
    int innerStride() const { return 1; }
    int outerStride() const { return 2; }
};

// ---- Members that suggest another layout than the accessor's ----

struct like_a_span : called {
    static const size_t extent = 3;
    size_t size_bytes() const { return 24; }
};
struct like_a_tensor : called {
    static const int NumIndices = 1;
};
struct untrue_strides : strides_alone {
    const double &operator[](size_t i) const { return numbers[i]; }
};
struct null_data : called {
    const double *data() const { return nullptr; }
};

// ---- Addresses that suggest a stride ----

// It has the elements base[places[i]].
template <class Number> struct gathered {
    const Number *base;
    std::vector<size_t> places;
    const Number *data() const { return places.empty() ? nullptr : base + places[0]; }
    size_t size() const { return places.size(); }
    const Number &operator[](size_t i) const { return base[places[i]]; }
};
static gathered<double> picked(std::vector<size_t> places) { return {numbers, places}; }

struct through_one_place : bare {
    mutable double latest;
    const double *data() const { return &latest; }
    const double &operator[](size_t i) const { return latest = numbers[2 * i]; }
};

// One element in turn is out of place, at lengths around those of one and two copied pieces.
template <class Number> static void try_each_place() {
    std::vector<Number> squares;
    for (int i = 0; i < 600; i++) squares.push_back(static_cast<Number>(i * i + 1));
    for (size_t n : {0, 1, 2, 3, 127, 128, 129, 256, 257})
        for (size_t stride = 1; stride <= 2; stride++)
            for (size_t odd = 0; odd <= n; odd++) {
                gathered<Number> view = {squares.data(), {}};
                std::vector<Number> copy;
                for (size_t i = 0; i < n; i++) {
                    view.places.push_back(i == odd ? 599 : i * stride);
                    copy.push_back(view[i]);
                }
                EXPECT(view, libhypot::detail::norm(copy.data(), n, 1));
            }
}

int main() {
    EXPECT_IN_PLACE(std::vector<double>(400, 2), 40);
    EXPECT_IN_PLACE(bare(), 9);
    EXPECT_IN_PLACE(sealed(), 9);
#ifdef MUST_NOT_COMPILE
    libhypot::hypot(opaque());
#endif
#if __cplusplus >= 202002L
    EXPECT_IN_PLACE(std::span(numbers, 3), 9);
#endif

    EXPECT(by_value(1), 9);
    EXPECT(by_value(2), 21);
    EXPECT_IN_PLACE(iterated(), 21);
    EXPECT_IN_PLACE(called(), 21);
    EXPECT_IN_PLACE(never_const(), 21);
    EXPECT_IN_PLACE(called_from_one(), 9);
    EXPECT_IN_PLACE(indexed_by_row(), 9);
    EXPECT_IN_PLACE(strides_alone(), 21);

    EXPECT(like_a_span(), 21);
    EXPECT(like_a_tensor(), 21);
    EXPECT(untrue_strides(), 9);
    EXPECT(null_data(), 21);

    EXPECT_IN_PLACE(picked({4, 2, 0}), 21);
    EXPECT(picked({0, 0, 0, 0}), 8);
    EXPECT(through_one_place(), 21);
    try_each_place<double>();
    try_each_place<float>();
    return failures != 0;
}
