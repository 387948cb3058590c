/* Calls into a library that is opened by name, so that there is no doubt whose function runs. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include "../base/format.h"

#define SYSTEM_LIBM "libm.so.6"

typedef void (*address)(void);

struct function {
    const char *name;
    const struct format *format;
    address code;
    bool of_complex; /* takes x + iy */
};

/* The library's correctly rounded scalar functions. A null name ends the list. */
extern const struct subject {
    const char *name;
    const struct format *format;
    enum { PLAIN, STRICT /* no inexact for an exact result */, ALIAS } kind;
} subjects[];
enum { MOST_SUBJECTS = 32 };

/* Dies unless that very library defines the symbol. */
address find_symbol(const char *library, const char *name);
struct function find_function(const char *library, const char *name, const struct format *f);
/* Moves the encodings without arithmetic, so signalling NaNs arrive and no flag is raised. */
u128 call(const struct function *function, u128 x, u128 y);

#if defined(__x86_64__)
/* Passes 80-bit encodings as they are, invalid ones too. */
u128 call_x87(const struct function *function, u128 x, u128 y);
#endif

#endif
