#include "library.h"

#include "../base/report.h"

#include <dlfcn.h>
#include <link.h>

#if defined(__x86_64__)
#define LONG_DOUBLE &extended
#else
#define LONG_DOUBLE &binary128
#endif

const struct subject subjects[MOST_SUBJECTS] = {
    {"hypotf", &binary32, PLAIN},        {"cr_hypotf", &binary32, STRICT},
    {"cabsf", &binary32, PLAIN},         {"hypotf32", &binary32, ALIAS},
    {"cabsf32", &binary32, ALIAS},       {"__hypotf_finite", &binary32, ALIAS},
    {"hypot", &binary64, PLAIN},         {"cr_hypot", &binary64, STRICT},
    {"cabs", &binary64, ALIAS},          {"hypotf64", &binary64, ALIAS},
    {"hypotf32x", &binary64, ALIAS},     {"cabsf64", &binary64, ALIAS},
    {"cabsf32x", &binary64, ALIAS},      {"__hypot_finite", &binary64, ALIAS},
    {"hypot_2d", &binary64, ALIAS},      {"hypotf_2d", &binary32, ALIAS},
    {"hypotl", LONG_DOUBLE, PLAIN},      {"cabsl", LONG_DOUBLE, ALIAS},
    {"hypotf64x", LONG_DOUBLE, ALIAS},   {"cabsf64x", LONG_DOUBLE, ALIAS},
    {"__hypotl_finite", LONG_DOUBLE, ALIAS}, {"cr_hypotl", LONG_DOUBLE, STRICT},
    {"hypotf16", &binary16, PLAIN},
    {"hypotf128", &binary128, PLAIN},    {"cabsf128", &binary128, ALIAS},
#if defined(__x86_64__)
    {"__hypotf128_finite", &binary128, ALIAS},
#endif
};

address find_symbol(const char *library, const char *name) {
    void *handle = dlopen(library, RTLD_NOW | RTLD_LOCAL);
    if (!handle) die("%s", dlerror());
    void *symbol = dlsym(handle, name);
    struct link_map *opened, *owner;
    Dl_info info;
    if (!symbol || dlinfo(handle, RTLD_DI_LINKMAP, &opened) != 0 ||
        !dladdr1(symbol, &info, (void **)&owner, RTLD_DL_LINKMAP) || owner != opened)
        die("%s does not define %s", library, name);
    return (address)symbol;
}

struct function find_function(const char *library, const char *name, const struct format *f) {
    return (struct function){name, f, find_symbol(library, name), strncmp(name, "cabs", 4) == 0};
}

/* Both architectures are little-endian. The compiler, not the test, decides how each type is passed. */
#define CALL_WITH(type, bytes)                                                              \
    do {                                                                                    \
        union {                                                                             \
            type parts[2];                                                                  \
            _Complex type whole;                                                            \
        } z;                                                                                \
        __builtin_memcpy(&z.parts[0], &x, sizeof(type));                                    \
        __builtin_memcpy(&z.parts[1], &y, sizeof(type));                                    \
        type result = function->of_complex                                                  \
                          ? ((type(*)(_Complex type))function->code)(z.whole)               \
                          : ((type(*)(type, type))function->code)(z.parts[0], z.parts[1]);  \
        u128 encoding = 0;                                                                  \
        __builtin_memcpy(&encoding, &result, bytes);                                        \
        return encoding;                                                                    \
    } while (0)

#if defined(__x86_64__)
u128 call_x87(const struct function *function, u128 x, u128 y) { CALL_WITH(long double, 10); }

/* A result with the wrong leading bit comes back with a bit that no right answer has. */
static u128 from_x87(u128 stored) {
    u128 x = stored >> 64 << 63 | stored % bit(63);
    return to_x87(x) == stored ? x : x | bit(127);
}
#endif

u128 call(const struct function *function, u128 x, u128 y) {
    if (function->format == &binary16) CALL_WITH(_Float16, 2);
    if (function->format == &binary32) CALL_WITH(float, 4);
    if (function->format == &binary64) CALL_WITH(double, 8);
#if defined(__x86_64__)
    if (function->format == &extended) return from_x87(call_x87(function, to_x87(x), to_x87(y)));
#endif
    CALL_WITH(_Float128, 16);
}
