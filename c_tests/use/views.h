// Checks of libhypot::hypot on a view. Link with --wrap=hypot_nd, which shows what it reads.
#include <cstdio>
#include <hypot.h>

static int failures;
static const double *last_read;

extern "C" double __real_hypot_nd(const double *x, size_t n, ptrdiff_t stride);
extern "C" double __wrap_hypot_nd(const double *x, size_t n, ptrdiff_t stride) {
    last_read = x;
    return __real_hypot_nd(x, n, stride);
}

static void expect(bool holds, const char *fault, const char *view) {
    if (!holds) std::printf("%s: %s\n", fault, view), failures++;
}

template <class View> static void expect_in_place(const View &view, double right, const char *name) {
    last_read = nullptr;
    expect(libhypot::hypot(view) == right, "wrong", name);
    expect(last_read == view.data(), "copied", name);
}

#define EXPECT(view, right) expect(libhypot::hypot(view) == right, "wrong", #view)
#define EXPECT_IN_PLACE(view, right) expect_in_place(view, right, #view)
