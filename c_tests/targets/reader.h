/* Reads the host's records a few at a time: the Cortex-M0 has 16 KB of memory. */
#ifndef READER_H
#define READER_H

#include "record.h"

#include <fcntl.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifndef O_BINARY
#define O_BINARY 0
#endif

enum { IS_BIG_ENDIAN = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ };

static void for_each_record(const char *name, void (*use)(const struct record *)) {
    static struct record batch[16];
    int file = open(name, O_RDONLY | O_BINARY), batches = 0;
    for (ssize_t bytes; file >= 0 && (bytes = read(file, batch, sizeof batch)) > 0; batches++)
        for (struct record *r = batch; r < batch + bytes / sizeof *batch; r++) {
            uint64_t *word = (uint64_t *)r;
            for (size_t i = 0; IS_BIG_ENDIAN && i < offsetof(struct record, flags) / 8; i++) word[i] = __builtin_bswap64(word[i]);
            use(r);
        }
    if (batches == 0) printf("cannot read %s\n", name), exit(2);
    close(file);
}

/* These two move a number of `size` bytes without arithmetic, so that a signalling NaN stays one. */
static inline void store(void *number, size_t size, struct encoding e) {
    const uint64_t words[2] = {IS_BIG_ENDIAN ? e.high : e.low, IS_BIG_ENDIAN ? e.low : e.high};
    __builtin_memcpy(number, (const char *)words + (IS_BIG_ENDIAN ? 16 - size : 0), size);
}

static inline struct encoding load(const void *number, size_t size) {
    uint64_t words[2] = {0, 0};
    __builtin_memcpy((char *)words + (IS_BIG_ENDIAN ? 16 - size : 0), number, size);
    return (struct encoding){words[IS_BIG_ENDIAN], words[!IS_BIG_ENDIAN]};
}

#endif
