#include "library.h"

#include "report.h"

#include <dlfcn.h>
#include <link.h>

const struct subject subjects[MOST_SUBJECTS] = {
    {"hypotf", &binary32, false},
    {"cr_hypotf", &binary32, true},
    {"hypot", &binary64, false},
    {"cr_hypot", &binary64, true},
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
    return (struct function){name, f, find_symbol(library, name)};
}

u128 call(const struct function *function, u128 x, u128 y) {
    if (function->format == &binary32)
        return from_float(((float (*)(float, float))function->code)(to_float(x), to_float(y)));
    return from_double(((double (*)(double, double))function->code)(to_double(x), to_double(y)));
}
