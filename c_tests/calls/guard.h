/* Memory between two pages that fault, and numbers in it at any alignment. */
#ifndef GUARD_H
#define GUARD_H

#include "../base/format.h"

struct stretch {
    unsigned char *start, *end;
};

/* Of at least that many bytes. */
struct stretch between_guards(size_t bytes);

/* These hosts are little-endian. A fixed size lets the compiler inline the copy. */
static inline void copy_number(void *target, const void *source, size_t size) {
    if (size == 2) __builtin_memcpy(target, source, 2);
    else if (size == 4) __builtin_memcpy(target, source, 4);
    else __builtin_memcpy(target, source, 8);
}

static inline void put(void *target, size_t size, u128 number) { copy_number(target, &number, size); }

static inline u128 get(const void *source, size_t size) {
    u128 number = 0;
    copy_number(&number, source, size);
    return number;
}

#endif
