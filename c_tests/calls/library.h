/* Calls into a library that is opened by name, so that there is no doubt whose function runs. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include "functions.h"

#define SYSTEM_LIBM "libm.so.6"

/* The table's row of that name, with its code. Dies unless that very library defines it. */
struct function find_function(const char *library, const char *name);
/* The one function that has this shape and format. */
struct function find_by_shape(const char *library, enum shape shape, const struct format *f);
/* Moves the encodings without arithmetic, so signalling NaNs arrive and no flag is raised. */
u128 call(const struct function *function, u128 x, u128 y);

#if defined(__x86_64__)
/* Passes 80-bit encodings as they are, invalid ones too. */
u128 call_x87(const struct function *function, u128 x, u128 y);
#endif

#endif
