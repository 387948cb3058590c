// libhypot::hypot of Eigen's matrices, views and tensors. VERSION is the Eigen that is meant.
#include "views.h"

#include <Eigen/Core>
#include <array>
#include <unsupported/Eigen/CXX11/Tensor>
#include <vector>

using namespace Eigen;

#if VERSION == 3
static_assert(EIGEN_WORLD_VERSION == 3 && EIGEN_MAJOR_VERSION == 4, "this is not Eigen 3.4");
#else
static_assert(EIGEN_MAJOR_VERSION == VERSION, "this is another Eigen");
using placeholders::all;
using placeholders::last;
#endif

static void try_matrices() {
    Matrix3d m;
    m << 1, 2, 2, 4, 10, 11, 8, 9, 3;
    const MatrixXf dynamic = m.cast<float>();
    const Matrix<double, 3, 3, RowMajor> by_rows = m;
    const double numbers[] = {4, 1, 8, 99, 19};
    typedef Map<const VectorXd, 0, InnerStride<>> strided;
    EXPECT_IN_PLACE(m, 20);
    EXPECT_IN_PLACE(by_rows, 20);
    EXPECT_IN_PLACE(m.row(0), 3);
    EXPECT_IN_PLACE(m.col(0), 9);
    EXPECT_IN_PLACE(by_rows.col(0), 9);
    EXPECT_IN_PLACE(m.diagonal().tail(2), hypot_2d(10, 3));
    EXPECT_IN_PLACE(m.transpose().col(0), 3);
    EXPECT_IN_PLACE(Ref<const MatrixXd>(m), 20);
    EXPECT_IN_PLACE(Vector3d(2, 3, 6), 7);
    EXPECT_IN_PLACE(strided(numbers, 3, InnerStride<>(2)), 21);
    EXPECT(m.diagonal(1), hypot_2d(2, 11));
    EXPECT(m.transpose(), 20);
    EXPECT(m.array(), 20);
    EXPECT(m.reshaped(), 20);
    EXPECT(m.reshaped(1, 9), 20);
    EXPECT(m.array().matrix().transpose().array(), 20);
    EXPECT(m.topLeftCorner(2, 2), 11);
    EXPECT(m.topLeftCorner(2, 2).transpose(), 11);
    EXPECT(m.diagonal().transpose(), hypot_3d(1, 10, 3));
    EXPECT(by_rows.topLeftCorner(2, 2), 11);
    EXPECT(dynamic.block(0, 0, 1, 3), 3);
    EXPECT(dynamic.leftCols(3), 20);
    EXPECT(dynamic.block(0, 0, 0, 2), 0);
    EXPECT(MatrixXd(), 0);
    MatrixXcd complex = MatrixXcd::Constant(2, 2, {3, 4});
    EXPECT(complex.real(), 6);
    EXPECT(complex.imag(), 8);
    EXPECT(VectorXf::Ones(16).eval(), 4);
    EXPECT(MatrixXd::Ones(30, 30).eval().topLeftCorner(20, 20), 20);
    EXPECT(MatrixXf::Ones(30, 30).eval().topLeftCorner(17, 17), 17);
}

// Returns whether the view compiles. If it does, it must have the norm of its elements.
template <class View>
static auto is_taken(const View &view, const char *name, int) -> decltype(libhypot::hypot(view), true) {
    std::vector<double> copy;
    for (Index row = 0; row < view.rows(); row++)
        for (Index column = 0; column < view.cols(); column++) copy.push_back(view(row, column));
    expect(libhypot::hypot(view) == hypot_nd(copy.data(), copy.size(), 1), "wrong", name);
    return true;
}
template <class View> static bool is_taken(const View &, const char *, long) { return false; }

// Eigen 5 gives data() to a view of increasing sequences, and Eigen 3.4 only to a block.
#define BLOCK(view) expect(is_taken(view, #view, 0), "refused", #view)
#define SEQUENCES(view) expect(is_taken(view, #view, 0) || VERSION == 3, "refused", #view)
#define RIGHT_OR_REFUSED(view) is_taken(view, #view, 0)

template <class Matrix> static void try_indexed_views(Matrix &m) {
    const std::vector<int> list = {0, 1, 5, 3};
    const std::array<int, 3> fixed_list = {{4, 4, 0}};
    BLOCK(m(seq(1, 3), seq(2, 5)));
    BLOCK(m(2, all));
    SEQUENCES(m(1, seq(0, 6, 2)));
    SEQUENCES(m(1, seqN(1, fix<3>, fix<2>)));
    SEQUENCES(m(1, seq(last, 0, -2)));
    SEQUENCES(m(seq(0, 5, 2), 1));
    SEQUENCES(m(seq(0, last, fix<2>), last));
    SEQUENCES(m(seq(0, 5, 2), all));
    SEQUENCES(m(all, seq(1, 6, 3)));
    SEQUENCES(m(seq(5, 0, -2), seq(0, 6, 3)));
    SEQUENCES(m(seqN(1, 3, 0), seqN(2, 1, 4)));
    SEQUENCES(m(seqN(1, 0, 2), seqN(2, 2, 2)));
    SEQUENCES(m(seqN(1, fix<1>), seq(0, 6, 2)));
    SEQUENCES(m.row(2)(seq(0, 6, 3)));
    SEQUENCES(m.col(2)(seq(1, 5, 2)));
    SEQUENCES(m.transpose()(seq(0, 6, 2), 1));
    SEQUENCES(m.block(1, 1, 4, 5)(2, seq(0, 4, 2)));
    RIGHT_OR_REFUSED(m(seq(last, 0, fix<-1>), 2));
    RIGHT_OR_REFUSED(m(list, all));
    RIGHT_OR_REFUSED(m(2, list));
    RIGHT_OR_REFUSED(m(fixed_list, seq(0, 6, 2)));
    RIGHT_OR_REFUSED(m(ArrayXi::LinSpaced(3, 0, 4), 3));
}

static void try_indexed_views() {
    MatrixXd m(6, 7);
    for (Index i = 0; i < m.size(); i++) m(i) = static_cast<double>(i * i + 1);
    const Matrix<double, 6, 7, RowMajor> by_rows = m;
    try_indexed_views(m);
    try_indexed_views(by_rows);
#if VERSION > 3
    MatrixXd hundreds = MatrixXd::Constant(3, 3, 100);
    hundreds.row(0) << 3, 0, 4;
    EXPECT_IN_PLACE(hundreds(0, seq(0, 2, 2)), 5);
    EXPECT(hundreds(0, seq(0, 2, 2)).transpose(), 5);
    EXPECT(hundreds(0, seq(0, 2, 2)).array(), 5);
#endif
}

static void try_tensors() {
    typedef Tensor<double, 2> Square;
    Square ones(4, 4);
    ones.setConstant(1);
    TensorFixedSize<float, Sizes<2, 2, 4>> fixed;
    fixed.setConstant(2);
    Tensor<double, 0> scalar;
    scalar.setConstant(-3);
    const array<Index, 2> start = {{1, 1}}, two = {{2, 2}};
    EXPECT_IN_PLACE(ones, 4);
    EXPECT_IN_PLACE((TensorMap<Tensor<double, 3>>(ones.data(), 1, 3, 3)), 3);
    EXPECT_IN_PLACE(TensorMap<const Square>(ones.data(), 2, 2), 2);
    EXPECT(fixed, 8);
    EXPECT(scalar, 3);
    EXPECT(TensorRef<Square>(ones), 4);
    EXPECT(TensorRef<Square>(ones.slice(start, two)), 2);
    EXPECT(TensorRef<Square>(ones.stride(two)), 2);
    EXPECT((TensorRef<Tensor<double, 1>>(ones.chip(1, 0))), 2);
    EXPECT(TensorRef<const Square>(ones + ones), 8);
}

int main() {
    try_matrices();
    try_indexed_views();
    try_tensors();
    return failures != 0;
}
