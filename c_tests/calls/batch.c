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

static bool runs_here(const struct function *row) {
#define ANSWER(symbol, format, bytes, needs) if (strcmp(row->name, #symbol) == 0) return CPU_HAS(needs);
    IN_REGISTERS(ANSWER)
    return true;
}

size_t find_batches(const char *library, const struct format *f, struct function batches[MOST_BATCHES]) {
    size_t count = 0;
    for (const struct function *row = functions; row->name; row++) {
        if (row->format != f || !(row->shape & (SEPARATE | INTERLEAVED | REGISTER))) continue;
        if (count == MOST_BATCHES) die("raise MOST_BATCHES");
        if (runs_here(row)) batches[count++] = find_function(library, row->name);
        else skip("%s: this CPU lacks the instructions to call it", row->name);
    }
    return count;
}

void call_batch(const struct function *batch, void *x, void *y, void *out, size_t count) {
    address code = batch->code;
    if (batch->shape != REGISTER) invoke(batch, (struct arguments){x, y, .norms = out, .n = count});
    if (batch->register_bytes == 16) call_128(code, x, y, out);
#if defined(__x86_64__)
    if (batch->register_bytes == 32) call_256(code, x, y, out);
    if (batch->register_bytes == 64) call_512(code, x, y, out);
#else
    if (batch->register_bytes == 8) call_64(code, x, y, out);
#endif
}
