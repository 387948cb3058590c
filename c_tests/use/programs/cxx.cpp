// Exits with 0 only if the standard library's calls are correctly rounded.
#include <cmath>
#include <complex>

int main() {
    volatile double x = 8813411088201631.0, y = 3697711914319569.0;
    volatile float a = 66447676, b = 10747905;
    volatile long double tiny = 0x3.6526795f4176ep-16384L, small = 0x3.ffffffffffffep-16352L;
    return !(std::hypot(x, y) == 9557682167290162.0 && std::abs(std::complex<double>(x, y)) == 9557682167290162.0 &&
             std::hypot(a, b) == 67311304 && std::abs(std::complex<float>(a, b)) == 67311304 &&
             std::hypot(tiny, small) == small && std::abs(std::complex<long double>(tiny, small)) == small);
}
