/* One way to call the array functions and those of the vector ABI. */
#ifndef BATCH_H
#define BATCH_H

#include "library.h"

/* A register's value is its size in bytes. */
enum shape { SEPARATE, INTERLEAVED, REGISTER_64 = 8, REGISTER_128 = 16, REGISTER_256 = 32, REGISTER_512 = 64 };

struct batch {
    struct function function;
    enum shape shape;
};

enum { MOST_BATCHES = 6 };

/* Returns how many this CPU can call, and says which it cannot. */
size_t find_batches(const char *library, const struct format *f, struct batch batches[MOST_BATCHES]);

static inline size_t width(const struct format *f) { return (f->precision + f->exponent_bits) / 8; }

/* Zero for an array function. */
static inline size_t lanes(const struct batch *batch) {
    return batch->shape < REGISTER_64 ? 0 : batch->shape / width(batch->function.format);
}

/* INTERLEAVED ignores y, and a register ignores count. */
void call_batch(const struct batch *batch, const void *x, const void *y, void *out, size_t count);

#endif
