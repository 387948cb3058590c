#include "witness.h"

int other_crate_catches_a_panic(void);

int main(void) { return !(other_crate_catches_a_panic() && hypot_is_ours()); }
