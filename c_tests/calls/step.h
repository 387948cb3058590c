/* Runs a call one instruction at a time, by x86's trap flag. */
#ifndef STEP_H
#define STEP_H

/* Calls `before` ahead of each instruction that `run` executes in the library that holds `inside`.
   `before` is in a signal handler. */
void step_through(void (*run)(void), const void *inside, void (*before)(const unsigned char *instruction));
/* For `before` to call: the rest of `run` goes at full speed. */
void stop_stepping(void);

#endif
