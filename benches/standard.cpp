// libstdc++'s hypot of three operands, which is inline, as a function to time.
#include <cmath>

extern "C" double hypot_3d(double x, double y, double z) { return std::hypot(x, y, z); }
extern "C" float hypotf_3d(float x, float y, float z) { return std::hypot(x, y, z); }
