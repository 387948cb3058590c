/* Exits with 0 if calls that know only <math.h> reach this library. */
#include "witness.h"

int main(void) { return !hypot_is_ours(); }
