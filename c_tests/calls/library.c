#include "library.h"

#include "../base/report.h"

#include <dlfcn.h>
#include <link.h>

static address find_symbol(const char *library, const char *name) {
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

struct function find_function(const char *library, const char *name) {
    struct function function = *row_of(name);
    function.code = find_symbol(library, name);
    return function;
}

struct function find_by_shape(const char *library, enum shape shape, const struct format *f) {
    const struct function *found = NULL;
    for (const struct function *row = functions; row->name; row++) {
        if (row->shape != shape || row->format != f) continue;
        if (found) die("%s and %s have the same shape, and a check takes only one", found->name, row->name);
        found = row;
    }
    if (!found) die("no function of %s has the shape %#x", f->name, shape);
    return find_function(library, found->name);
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
        type result = function->shape == COMPLEX                                            \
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
