/* Reads the host's records by semihosting, a few at a time: the Cortex-M0 has 16 KB of memory. */
#ifndef READER_H
#define READER_H

#include "record.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { BATCH = 16 };

static void for_each_batch(const char *name, void (*use)(const struct record *, int count)) {
    static struct record batch[BATCH];
    int file = open(name, O_RDONLY), batches = 0;
    for (ssize_t bytes; file >= 0 && (bytes = read(file, batch, sizeof batch)) > 0; batches++)
        use(batch, bytes / sizeof *batch);
    if (batches == 0) printf("cannot read %s\n", name), exit(2);
    close(file);
}

#endif
