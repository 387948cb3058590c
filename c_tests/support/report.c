#include "report.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static int passes, failures;

void die(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(2);
}

void verdict(bool passed, const char *format, ...) {
    *(passed ? &passes : &failures) += 1;
    fputs(passed ? "ok    " : "FAIL  ", stdout);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

int finish(void) {
    printf("%d passed, %d failed\n", passes, failures);
    return failures != 0 || passes == 0;
}

uint64_t parse_count(const char *what, const char *text, uint64_t least) {
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end || !(value >= (double)least && value <= 1e15) || value != (double)(uint64_t)value)
        die("%s must be a whole number from %" PRIu64 " to 1e15, not \"%s\"", what, least, text);
    return (uint64_t)value;
}
