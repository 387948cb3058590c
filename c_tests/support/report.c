#include "report.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static int passes, failures, skips;

#define PRINT_LINE(stream, prefix, format) \
    va_list arguments;                     \
    va_start(arguments, format);           \
    fputs(prefix, stream);                 \
    vfprintf(stream, format, arguments);   \
    va_end(arguments);                     \
    fputc('\n', stream);                   \
    fflush(stream)

void die(const char *format, ...) {
    PRINT_LINE(stderr, "", format);
    exit(2);
}

void verdict(bool passed, const char *format, ...) {
    *(passed ? &passes : &failures) += 1;
    PRINT_LINE(stdout, passed ? "ok    " : "FAIL  ", format);
}

void skip(const char *format, ...) {
    skips++;
    PRINT_LINE(stdout, "skip  ", format);
}

int finish(void) {
    printf(skips ? "%d passed, %d failed, %d skipped\n" : "%d passed, %d failed\n", passes, failures, skips);
    return failures != 0 || passes == 0;
}

uint64_t parse_count(const char *what, const char *text, uint64_t least) {
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end || !(value >= (double)least && value <= 1e15) || value != (double)(uint64_t)value)
        die("%s must be a whole number from %" PRIu64 " to 1e15, not \"%s\"", what, least, text);
    return (uint64_t)value;
}
