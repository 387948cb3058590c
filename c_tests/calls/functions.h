/* The list of functions as a table. Each check takes the rows of the shapes that it can call. */
#ifndef FUNCTIONS_H
#define FUNCTIONS_H

#include "../base/format.h"
#include "list.h"

typedef void (*address)(void);

struct function {
    const char *name;
    const struct format *format;
    enum shape shape;
    enum kind kind;
    /* Null for the vector ABI. */
    void (*caller)(address code, const struct arguments *);
    size_t register_bytes;
    /* Null in the table. `find_function` fills it in. */
    address code;
};

/* A null name ends the table. */
extern const struct function functions[];
enum { MOST_FUNCTIONS = 112 };

/* Dies if there is none. */
const struct function *row_of(const char *name);

static inline void invoke(const struct function *function, struct arguments a) { function->caller(function->code, &a); }

#endif
