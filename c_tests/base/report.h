/* Verdicts and command lines, for every test program. */
#ifndef REPORT_H
#define REPORT_H

#include <stdbool.h>
#include <stdint.h>

/* Prints the message and exits with status 2. */
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* For a test that has printed a fault: ends the program if the environment has STOP_AT_FAILURE. */
void stop_if_asked(void);
/* Prints one line and counts it. A failure may stop the program, as above. */
void verdict(bool passed, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Prints and counts a test that this machine cannot run. If the environment has EXPECTED_SKIPS,
   it is a failure unless that extended regular expression matches the message. */
void skip(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Prints the totals and returns the exit status. Running no test is a failure. */
int finish(void);
/* What `task` returns, from -1 to 127, in a copy of this process. A crash gives -1. */
int in_a_fresh_process(int (*task)(void));
/* A whole number such as 1000 or 1e9, from `least` up to 1e15. */
uint64_t parse_count(const char *what, const char *text, uint64_t least);

#endif
