/* A library that calls hypot while it is being loaded; with -DPROGRAM, the program that asks it. */
#include "witness.h"

extern int constructor_was_right;

#ifdef PROGRAM
int main(void) { return !constructor_was_right; }
#else
int constructor_was_right;

__attribute__((constructor(101))) static void construct(void) { constructor_was_right = hypot_is_ours(); }
#endif
