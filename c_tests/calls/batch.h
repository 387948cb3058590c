/* One way to call the array functions and those of the vector ABI. */
#ifndef BATCH_H
#define BATCH_H

#include "library.h"

enum { MOST_BATCHES = 6 };

/* Finds the functions of the shapes SEPARATE, INTERLEAVED and REGISTER. Returns how many this CPU can call, and says which
   it cannot. */
size_t find_batches(const char *library, const struct format *f, struct function batches[MOST_BATCHES]);

/* Zero for an array function. */
static inline size_t lanes(const struct function *batch) { return batch->register_bytes / width(batch->format); }

/* For assembly that makes a call: every register that it or the callee may change. */
#define AARCH64_CLOBBERS                                                                                              \
    "x0", "x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16",      \
        "x17", "x18", "x30", "v0", "v1", "v2", "v3", "v4", "v5", "v6", "v7", "v8", "v9", "v10", "v11", "v12", "v13",  \
        "v14", "v15", "v16", "v17", "v18", "v19", "v20", "v21", "v22", "v23", "v24", "v25", "v26", "v27", "v28",      \
        "v29", "v30", "v31", "cc", "memory"

/* INTERLEAVED ignores y, and a register ignores count. */
void call_batch(const struct function *batch, void *x, void *y, void *out, size_t count);

#endif
