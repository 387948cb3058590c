#include "report.h"

#include <inttypes.h>
#include <regex.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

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

void stop_if_asked(void) {
    if (getenv("STOP_AT_FAILURE")) exit(1);
}

void verdict(bool passed, const char *format, ...) {
    *(passed ? &passes : &failures) += 1;
    PRINT_LINE(stdout, passed ? "ok    " : "FAIL  ", format);
    if (!passed) stop_if_asked();
}

static bool skip_is_allowed(const char *message) {
    const char *pattern = getenv("EXPECTED_SKIPS");
    if (!pattern) return true;
    regex_t expected;
    if (regcomp(&expected, pattern, REG_EXTENDED | REG_NOSUB) != 0) die("EXPECTED_SKIPS is no regular expression");
    bool matches = regexec(&expected, message, 0, NULL, 0) == 0;
    regfree(&expected);
    return matches;
}

void skip(const char *format, ...) {
    char message[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!skip_is_allowed(message)) return verdict(false, "an unexpected skip: %s", message);
    skips++;
    printf("skip  %s\n", message);
    fflush(stdout);
}

int in_a_fresh_process(int (*task)(void)) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) exit(task());
    int status;
    if (child < 0 || waitpid(child, &status, 0) != child) die("cannot start a process");
    return WIFEXITED(status) ? (int8_t)WEXITSTATUS(status) : -1;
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
