/* The table of every function that the library exports. Each check takes the rows of the shapes that it can call, and
   `make test-c` fails if an exported function has no row. */
#ifndef FUNCTIONS_H
#define FUNCTIONS_H

#include "../base/format.h"

/* How a function is called, and the program that checks it. Shapes can be ORed into a set. */
enum shape {
    PAIR = 1 << 0,        /* f(x, y): check */
    COMPLEX = 1 << 1,     /* f(x + iy): check */
    VARIANT = 1 << 2,     /* as PAIR, but one of the paper's algorithms: variants */
    SEPARATE = 1 << 3,    /* f(x, y, out, n): arrays, or layouts for 16 bits */
    INTERLEAVED = 1 << 4, /* f(re_im, out, n): arrays */
    REGISTER = 1 << 5,    /* the vector ABI: arrays */
    SCALABLE = 1 << 6,    /* the vector ABI of SVE: sve */
    STRIDED = 1 << 7,     /* as SEPARATE, with a stride after each array: layouts */
    TRIPLE = 1 << 8,      /* f(x, y, z): norms */
    VECTOR = 1 << 9,      /* f(x, n, stride): norms */
    TRIPLES = 1 << 10,    /* f(x, y, z, out, n): norms */
    PACKED_ROWS = 1 << 11, /* f(v, dim, out, n): norms and matrices */
    SUM_ADD = 1 << 12,    /* f(sum, x, n, stride): sums */
    SUM_MERGE = 1 << 13,  /* f(sum, other): sums */
    SUM_ROOT = 1 << 14,   /* f(sum): sums */
    MATRIX = 1 << 15,     /* f(v, dim, stride, vector_stride, out, n): matrices */
    QUADRUPLE = 1 << 16,  /* f(x, y, z, w): norms */
    UNIT = 1 << 17,       /* f(x, out, n): units */
    UNIT_OF_3 = 1 << 18,  /* f(v): units */
    UNIT_OF_4 = 1 << 19,  /* f(v): units */
    UNIT_ROWS = 1 << 20,  /* f(v, dim, out, norms, n): units */
    ROTATION = 1 << 21,   /* f(x, y, c, s): units */
};

typedef void (*address)(void);

struct function {
    const char *name;
    const struct format *format;
    enum shape shape;
    enum { PLAIN, STRICT /* no inexact for an exact result */, ALIAS /* another name for a PLAIN one */ } kind;
    size_t register_bytes;
    /* Null in the table. `find_function` fills it in. */
    address code;
};

/* A null name ends the table. */
extern const struct function functions[];
enum { MOST_FUNCTIONS = 112 };

/* Dies if there is none. */
const struct function *row_of(const char *name);

#endif
