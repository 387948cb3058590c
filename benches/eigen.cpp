// Eigen's stableNorm of each row or column, and stableNormalized of each row, with the signatures of plain.c.
#include <eigen3/Eigen/Core>

template <int Order, typename T> static void stable_norms(const T *v, size_t dim, T *out, size_t n) {
    const Eigen::Map<const Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic, Order>> matrix(v, n, dim);
    for (size_t i = 0; i < n; i++) out[i] = matrix.row(i).stableNorm();
}

template <int Size, typename T> static void unit_rows_of(const T *v, size_t dim, T *out, size_t n) {
    typedef Eigen::Matrix<T, Size, 1> Vector;
    for (size_t i = 0; i < n; i++) {
        const Eigen::Map<const Vector> row(v + i * dim, dim);
        Eigen::Map<Vector> unit(out + i * dim, dim);
        // At a dynamic size, stableNormalized would allocate. Its twin does the same arithmetic in place.
        if (Size == Eigen::Dynamic) (unit = row).stableNormalize();
        else unit = row.stableNormalized();
    }
}

// A user of Eigen gives a short vector a fixed size.
template <typename T> static void unit_rows(const T *v, size_t dim, T *out, size_t n) {
    switch (dim) {
    case 2: return unit_rows_of<2>(v, dim, out, n);
    case 3: return unit_rows_of<3>(v, dim, out, n);
    case 4: return unit_rows_of<4>(v, dim, out, n);
    default: return unit_rows_of<Eigen::Dynamic>(v, dim, out, n);
    }
}

extern "C" void hypot_unit_rows(const double *v, size_t dim, double *out, double *, size_t n) { unit_rows(v, dim, out, n); }
extern "C" void hypotf_unit_rows(const float *v, size_t dim, float *out, float *, size_t n) { unit_rows(v, dim, out, n); }
extern "C" void hypot_rows(const double *v, size_t dim, double *out, size_t n) { stable_norms<Eigen::RowMajor>(v, dim, out, n); }
extern "C" void hypotf_rows(const float *v, size_t dim, float *out, size_t n) { stable_norms<Eigen::RowMajor>(v, dim, out, n); }
extern "C" void hypot_columns(const double *v, size_t dim, double *out, size_t n) { stable_norms<Eigen::ColMajor>(v, dim, out, n); }
extern "C" void hypotf_columns(const float *v, size_t dim, float *out, size_t n) { stable_norms<Eigen::ColMajor>(v, dim, out, n); }
