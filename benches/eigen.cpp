// Eigen's stableNorm of each row or column, with the signatures of plain.c.
#include <eigen3/Eigen/Core>

template <int Order, typename T> static void stable_norms(const T *v, size_t dim, T *out, size_t n) {
    const Eigen::Map<const Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic, Order>> matrix(v, n, dim);
    for (size_t i = 0; i < n; i++) out[i] = matrix.row(i).stableNorm();
}

extern "C" void hypot_rows(const double *v, size_t dim, double *out, size_t n) { stable_norms<Eigen::RowMajor>(v, dim, out, n); }
extern "C" void hypotf_rows(const float *v, size_t dim, float *out, size_t n) { stable_norms<Eigen::RowMajor>(v, dim, out, n); }
extern "C" void hypot_columns(const double *v, size_t dim, double *out, size_t n) { stable_norms<Eigen::ColMajor>(v, dim, out, n); }
extern "C" void hypotf_columns(const float *v, size_t dim, float *out, size_t n) { stable_norms<Eigen::ColMajor>(v, dim, out, n); }
