#include "methods.h"

#include "freebsd.h"

const char *const method_names[METHODS] = {
    "Textbook",          "FreeBSD",  "Naive (Unfused)", "Naive (Fused)", "Corrected (Unfused)",
    "Corrected (Fused)", "libhypot", "System libm",
};

struct function find_method(const char *library, enum method method, const struct format *f) {
#define NAMES(suffix) {"hypot" suffix, "hypotf" suffix}
    static const char *const symbols[METHODS][2] = {
        [TEXTBOOK] = NAMES("_textbook"),
        [NAIVE_UNFUSED] = NAMES("_naive_unfused"),
        [NAIVE_FUSED] = NAMES("_naive_fused"),
        [CORRECTED_UNFUSED] = NAMES("_corrected_unfused"),
        [CORRECTED_FUSED] = NAMES("_corrected_fused"),
        [OURS] = NAMES(""),
        [SYSTEM] = NAMES(""),
    };
    if (method == FREEBSD) return (struct function){.name = "freebsd_hypot", .format = &binary64, .shape = PAIR, .code = (address)freebsd_hypot};
    return find_function(method == SYSTEM ? SYSTEM_LIBM : library, symbols[method][f == &binary32]);
}
