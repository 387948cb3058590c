#include "functions.h"

#include "../base/report.h"

#define CALLEE(name, result, ...) ((result(*)(__VA_ARGS__))code)
#define DEFINE(name, format, shape, kind) static void call_##name(address code, const struct arguments *a) { CALL(name, format, shape); }
FUNCTIONS(DEFINE)

#if defined(__x86_64__)
#define long_double extended
#else
#define long_double binary128
#endif
#define ROW(name, format, shape, kind) {#name, &format, shape, kind, .caller = call_##name},
#define REGISTER_ROW(name, format, bytes, needs) {#name, &format, REGISTER, .register_bytes = bytes},

const struct function functions[] = {
    FUNCTIONS(ROW) IN_REGISTERS(REGISTER_ROW)
#if defined(__aarch64__)
    {"_ZGVsMxvv_hypotf", &binary32, .shape = SCALABLE}, {"_ZGVsMxvv_hypot", &binary64, .shape = SCALABLE},
#endif
    {0},
};

_Static_assert(COUNT(functions) <= MOST_FUNCTIONS, "raise MOST_FUNCTIONS");

const struct function *row_of(const char *name) {
    for (const struct function *row = functions; row->name; row++)
        if (strcmp(row->name, name) == 0) return row;
    die("%s is not in c_tests/calls/list.h", name);
}
