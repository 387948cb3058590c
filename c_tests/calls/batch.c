#include "batch.h"

#include "../base/report.h"

#define CALL_ON_REGISTERS(bytes, convention)                                  \
    typedef double vector __attribute__((vector_size(bytes)));                \
    typedef convention vector function(vector, vector);                       \
    vector a, b;                                                              \
    memcpy(&a, x, bytes), memcpy(&b, y, bytes);                               \
    a = ((function *)code)(a, b);                                             \
    memcpy(out, &a, bytes)

#if defined(__x86_64__)
static void call_128(address code, const void *x, const void *y, void *out) { CALL_ON_REGISTERS(16, ); }
__attribute__((target("avx"))) static void call_256(address code, const void *x, const void *y, void *out) {
    CALL_ON_REGISTERS(32, );
}
__attribute__((target("avx512f"))) static void call_512(address code, const void *x, const void *y, void *out) {
    CALL_ON_REGISTERS(64, );
}
#else
static void call_128(address code, const void *x, const void *y, void *out) {
    CALL_ON_REGISTERS(16, __attribute__((aarch64_vector_pcs)));
}
/* The caller owes nothing for the high halves. Signalling NaNs there must raise no flag. */
static void call_64(address code, const void *x, const void *y, void *out) {
    uint32_t a[4] = {0, 0, 0x7f800001, 0x7f7fffff}, b[4] = {0, 0, 1, 0x7f7fffff};
    memcpy(a, x, 8), memcpy(b, y, 8);
    call_128(code, a, b, a);
    memcpy(out, a, 8);
}
#endif

size_t find_batches(const char *library, const struct format *f, struct batch batches[MOST_BATCHES]) {
    const struct {
        const char *binary64, *binary32;
        enum shape shape;
        bool runs_here;
    } all[] = {
        {"hypot_array", "hypotf_array", SEPARATE, true},
        {"cabs_array", "cabsf_array", INTERLEAVED, true},
#if defined(__x86_64__)
        {"_ZGVbN2vv_hypot", "_ZGVbN4vv_hypotf", REGISTER_128, true},
        {"_ZGVcN4vv_hypot", "_ZGVcN8vv_hypotf", REGISTER_256, __builtin_cpu_supports("avx")},
        {"_ZGVdN4vv_hypot", "_ZGVdN8vv_hypotf", REGISTER_256, __builtin_cpu_supports("avx2")},
        {"_ZGVeN8vv_hypot", "_ZGVeN16vv_hypotf", REGISTER_512, __builtin_cpu_supports("avx512f")},
#else
        {"_ZGVnN2vv_hypot", "_ZGVnN4vv_hypotf", REGISTER_128, true},
        {NULL, "_ZGVnN2vv_hypotf", REGISTER_64, true},
#endif
    };
    size_t count = 0;
    for (size_t i = 0; i < COUNT(all); i++) {
        const char *name = f == &binary32 ? all[i].binary32 : all[i].binary64;
        if (!name) continue;
        if (all[i].runs_here) batches[count++] = (struct batch){find_function(library, name, f), all[i].shape};
        else skip("%s: this CPU lacks the instructions to call it", name);
    }
    return count;
}

void call_batch(const struct batch *batch, const void *x, const void *y, void *out, size_t count) {
    address code = batch->function.code;
    if (batch->shape == SEPARATE) ((void (*)(const void *, const void *, void *, size_t))code)(x, y, out, count);
    if (batch->shape == INTERLEAVED) ((void (*)(const void *, void *, size_t))code)(x, out, count);
    if (batch->shape == REGISTER_128) call_128(code, x, y, out);
#if defined(__x86_64__)
    if (batch->shape == REGISTER_256) call_256(code, x, y, out);
    if (batch->shape == REGISTER_512) call_512(code, x, y, out);
#else
    if (batch->shape == REGISTER_64) call_64(code, x, y, out);
#endif
}
