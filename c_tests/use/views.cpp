// libhypot::hypot of views that have data() and size(), whether or not they are contiguous.
#include <Eigen/Core>
#include <cstdio>
#include <hypot.h>
#include <unsupported/Eigen/CXX11/Tensor>
#if __cplusplus >= 202002L
#include <span>
#endif

static int failures;

#define EXPECT(view, right) expect(libhypot::hypot(view) == right, #view)
static void expect(bool holds, const char *view) {
    if (!holds) std::printf("wrong: %s\n", view), failures++;
}

// The first three have the norm 9. Every other one, from the first, has the norm 21.
static const double numbers[] = {4, 1, 8, 99, 19};

struct bare {
    const double *data() const { return numbers; }
    int size() const { return 3; }
};
struct indexed : bare {
    size_t step;
    explicit indexed(size_t step) : step(step) {}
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
    size_t size_bytes() const { return 24; }
};
struct never_const : bare {
    const double &operator[](size_t i) { return numbers[2 * i]; }
};
struct sealed final : bare {};
class opaque : public bare {
    int stride() const;
    int stride(int dimension) const;
};

int main() {
    EXPECT(bare(), 9);
    EXPECT(indexed(1), 9);
    EXPECT(indexed(2), 21);
    EXPECT(iterated(), 21);
    EXPECT(called(), 21);
    EXPECT(never_const(), 21);
    EXPECT(sealed(), 9);
#ifdef MUST_NOT_COMPILE
    libhypot::hypot(opaque());
#endif
#if __cplusplus >= 202002L
    EXPECT(std::span(numbers, 3), 9);
#endif

    Eigen::Matrix3d m;
    m << 1, 2, 2, 4, 10, 11, 8, 9, 3;
    const Eigen::MatrixXf dynamic = m.cast<float>();
    const Eigen::Matrix<double, 3, 3, Eigen::RowMajor> by_rows = m;
    EXPECT(m.row(0), 3);
    EXPECT(m.col(0), 9);
    EXPECT(m, 20);
    EXPECT(m.topLeftCorner(2, 2), 11);
    EXPECT(m.diagonal().tail(2), hypot_2d(10, 3));
    EXPECT(m.transpose().col(0), 3);
    EXPECT(by_rows.col(0), 9);
    EXPECT(by_rows.topLeftCorner(2, 2), 11);
    EXPECT(dynamic.block(0, 0, 1, 3), 3);
    EXPECT(dynamic.leftCols(3), 20);
    EXPECT(dynamic.block(0, 0, 0, 2), 0);
    EXPECT(Eigen::Vector3d(2, 3, 6), 7);
    EXPECT(Eigen::VectorXf::Ones(16).eval(), 4);
    typedef Eigen::Map<const Eigen::VectorXd, 0, Eigen::InnerStride<>> strided;
    EXPECT(strided(numbers, 3, Eigen::InnerStride<>(2)), 21);
    EXPECT(Eigen::MatrixXd::Ones(30, 30).eval().topLeftCorner(20, 20), 20);
    EXPECT(Eigen::MatrixXf::Ones(30, 30).eval().topLeftCorner(17, 17), 17);
    Eigen::Tensor<double, 2> tensor(3, 3);
    tensor.setConstant(2);
    EXPECT(tensor, 6);
    return failures != 0;
}
