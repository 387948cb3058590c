/* The one list of the library's functions, and how each shape of them is called. It suits every target.
   `make test-c` fails if an exported function is missing. */
#ifndef LIST_H
#define LIST_H

#include <float.h>
#include <stddef.h>
#include <stdint.h>

/* How a function is called, and the program that checks it. Shapes can be ORed into a set. */
enum shape {
    PAIR = 1 << 0,         /* check */
    COMPLEX = 1 << 1,      /* check */
    VARIANT = 1 << 2,      /* variants: one of the paper's algorithms */
    SEPARATE = 1 << 3,     /* arrays, or layouts for 16 bits */
    INTERLEAVED = 1 << 4,  /* arrays */
    REGISTER = 1 << 5,     /* arrays: the vector ABI */
    SCALABLE = 1 << 6,     /* sve: the vector ABI of SVE */
    STRIDED = 1 << 7,      /* layouts */
    TRIPLE = 1 << 8,       /* norms */
    QUADRUPLE = 1 << 9,    /* norms */
    VECTOR = 1 << 10,      /* norms */
    TRIPLES = 1 << 11,     /* norms */
    PACKED_ROWS = 1 << 12, /* norms and matrices */
    MATRIX = 1 << 13,      /* matrices */
    SUM_ADD = 1 << 14,     /* sums */
    SUM_MERGE = 1 << 15,   /* sums */
    SUM_ROOT = 1 << 16,    /* sums */
    UNIT = 1 << 17,        /* units */
    UNIT_OF_3 = 1 << 18,   /* units */
    UNIT_OF_4 = 1 << 19,   /* units */
    UNIT_ROWS = 1 << 20,   /* units */
    ROTATION = 1 << 21,    /* units */
};

enum kind { USUAL, STRICT /* no inexact for an exact result */, ALIAS /* another name for a USUAL one */ };

/* ---- The list. Each function is an X(name, format, shape, kind). ---- */

#define FUNCTIONS(X)                                                       \
    OF_FLOAT_OR_DOUBLE(X, binary32, f, f32)                                \
    OF_FLOAT_OR_DOUBLE(X, binary64, , f64) ALIASES(X, binary64, f32x)      \
    OF_ANY_FORMAT(X, binary32, f) OF_ANY_FORMAT(X, binary64, )             \
    OF_ANY_FORMAT(X, binary16, f16) OF_ANY_FORMAT(X, bfloat16, bf16)       \
    X(cabsf, binary32, COMPLEX, USUAL) X(cabs, binary64, COMPLEX, ALIAS)   \
    X(hypot_sum_merge, binary64, SUM_MERGE, USUAL)                         \
    OF_FLOAT16(X) OF_LONG_DOUBLE(X) OF_BINARY128(X) OF_MICROSOFT(X)

#define OF_ANY_FORMAT(X, format, f)                    \
    X(hypot##f##_array, format, SEPARATE, USUAL)       \
    X(hypot##f##_nd_array, format, PACKED_ROWS, USUAL) \
    X(hypot##f##_sum_add, format, SUM_ADD, USUAL)      \
    X(hypot##f##_normalize_array, format, UNIT_ROWS, USUAL)

/* The variants are in the order of a record's. */
#define OF_FLOAT_OR_DOUBLE(X, format, f, with_bits)         \
    X(hypot##f, format, PAIR, USUAL)                        \
    X(cr_hypot##f, format, PAIR, STRICT)                    \
    X(hypot##f##_2d, format, PAIR, ALIAS)                   \
    X(__hypot##f##_finite, format, PAIR, ALIAS)             \
    ALIASES(X, format, with_bits)                           \
    X(hypot##f##_textbook, format, VARIANT, USUAL)          \
    X(hypot##f##_naive_unfused, format, VARIANT, USUAL)     \
    X(hypot##f##_naive_fused, format, VARIANT, USUAL)       \
    X(hypot##f##_corrected_unfused, format, VARIANT, USUAL) \
    X(hypot##f##_corrected_fused, format, VARIANT, USUAL)   \
    X(cabs##f##_array, format, INTERLEAVED, USUAL)          \
    X(hypot##f##_strided, format, STRIDED, USUAL)           \
    X(hypot##f##_3d, format, TRIPLE, USUAL)                 \
    X(hypot##f##_4d, format, QUADRUPLE, USUAL)              \
    X(hypot##f##_nd, format, VECTOR, USUAL)                 \
    X(hypot##f##_3d_array, format, TRIPLES, USUAL)          \
    X(hypot##f##_nd_array_strided, format, MATRIX, USUAL)   \
    X(hypot##f##_sum_root, format, SUM_ROOT, USUAL)         \
    X(hypot##f##_normalize, format, UNIT, USUAL)            \
    X(hypot##f##_normalize_3d, format, UNIT_OF_3, USUAL)    \
    X(hypot##f##_normalize_4d, format, UNIT_OF_4, USUAL)    \
    X(hypot##f##_givens, format, ROTATION, USUAL)

#define ALIASES(X, format, suffix) X(hypot##suffix, format, PAIR, ALIAS) X(cabs##suffix, format, COMPLEX, ALIAS)
#define WIDE_NAMES(X, format, suffix) X(hypot##suffix, format, PAIR, USUAL) X(cabs##suffix, format, COMPLEX, ALIAS)
#define LONG_NAMES(X) WIDE_NAMES(X, long_double, l) X(cr_hypotl, long_double, PAIR, STRICT)
#define GLIBC_LONG_NAMES(X) LONG_NAMES(X) X(__hypotl_finite, long_double, PAIR, ALIAS)
#define QUAD_NAMES(X) WIDE_NAMES(X, binary128, f128) X(__hypotf128_finite, binary128, PAIR, ALIAS)

#if defined(_WIN32)
#define OF_LONG_DOUBLE(X) LONG_NAMES(X)
#define OF_BINARY128(X)
#elif LDBL_MANT_DIG == 53
#define OF_LONG_DOUBLE(X) GLIBC_LONG_NAMES(X)
#define OF_BINARY128(X)
#elif LDBL_MANT_DIG == 64
#define OF_LONG_DOUBLE(X) GLIBC_LONG_NAMES(X) ALIASES(X, long_double, f64x)
#define OF_BINARY128(X) QUAD_NAMES(X)
#elif LDBL_MANT_DIG == 106
#define OF_LONG_DOUBLE(X)
#define OF_BINARY128(X) \
    QUAD_NAMES(X) ALIASES(X, binary128, f64x) X(__hypotieee128, binary128, PAIR, ALIAS) X(__cabsieee128, binary128, COMPLEX, ALIAS)
#else
#define OF_LONG_DOUBLE(X) GLIBC_LONG_NAMES(X) ALIASES(X, long_double, f64x) WIDE_NAMES(X, long_double, f128)
#define OF_BINARY128(X)
#endif

#ifdef _WIN32
#define OF_MICROSOFT(X) X(_hypotf, binary32, PAIR, ALIAS) X(_hypot, binary64, PAIR, ALIAS)
#else
#define OF_MICROSOFT(X)
#endif

#if defined(__FLT16_MANT_DIG__) && (defined(__arm__) || (defined(__linux__) && (defined(__SSE2__) || defined(__aarch64__))))
#define OF_FLOAT16(X) X(hypotf16, binary16, PAIR, USUAL)
#define TYPE_binary16 _Float16
#else
#define OF_FLOAT16(X)
#define TYPE_binary16 uint16_t
#endif
#define TYPE_bfloat16 uint16_t
#define TYPE_binary32 float
#define TYPE_binary64 double
#define TYPE_long_double long double
#define TYPE_binary128 _Float128

/* The vector ABI takes registers, so it has a list of its own: X(name, format, bytes, the instructions of its caller). */
#define IN_REGISTERS_OF(X, isa, doubles, floats, needs) \
    X(_ZGV##isa##N##doubles##vv_hypot, binary64, 8 * doubles, needs) X(_ZGV##isa##N##floats##vv_hypotf, binary32, 4 * floats, needs)
#if defined(__x86_64__)
#define IN_REGISTERS(X)                                                       \
    IN_REGISTERS_OF(X, b, 2, 4, "sse2") IN_REGISTERS_OF(X, c, 4, 8, "avx") \
    IN_REGISTERS_OF(X, d, 4, 8, "avx2") IN_REGISTERS_OF(X, e, 8, 16, "avx512f")
#define CPU_HAS(needs) __builtin_cpu_supports(needs)
#elif defined(__aarch64__)
#define IN_REGISTERS(X) IN_REGISTERS_OF(X, n, 2, 4, "simd") X(_ZGVnN2vv_hypotf, binary32, 8, "simd")
#define CPU_HAS(needs) 1
#else
#define IN_REGISTERS(X)
#endif

/* ---- The calls ---- */

/* A shape takes what it needs of these. Numbers that are passed by value come from `x`, and a returned norm goes to `norms`. */
struct arguments {
    void *x, *y, *z, *norms, *units, *sum;
    /* There are `n` vectors of `dim` numbers. */
    size_t dim, n;
    ptrdiff_t stride, y_stride, vector_stride, norm_stride;
};

/* A statement that calls a function on the arguments `a`. Its user defines CALLEE(name, result, parameters...), which gives
   that function. The numbers move without arithmetic, so signalling NaNs arrive and no flag is raised. */
#define CALL(name, format, shape)                               \
    typedef TYPE_##format __attribute__((may_alias, unused)) T; \
    CALL_##shape(name, TYPE_##format)

#define OPERAND(index) ((const T *)a->x)[index]
#define NORM *(T *)a->norms
#define CALL_PAIR(f, F) NORM = CALLEE(f, F, F, F)(OPERAND(0), OPERAND(1))
#define CALL_VARIANT CALL_PAIR
#define CALL_COMPLEX(f, F) NORM = CALLEE(f, F, _Complex F)((union { F parts[2]; _Complex F whole; }){{OPERAND(0), OPERAND(1)}}.whole)
#define CALL_SEPARATE(f, F) CALLEE(f, void, void *, void *, void *, size_t)(a->x, a->y, a->norms, a->n)
#define CALL_INTERLEAVED(f, F) CALLEE(f, void, void *, void *, size_t)(a->x, a->norms, a->n)
#define CALL_STRIDED(f, F) \
    CALLEE(f, void, void *, ptrdiff_t, void *, ptrdiff_t, void *, ptrdiff_t, size_t)(a->x, a->stride, a->y, a->y_stride, a->norms, a->norm_stride, a->n)
#define CALL_TRIPLE(f, F) NORM = CALLEE(f, F, F, F, F)(OPERAND(0), OPERAND(1), OPERAND(2))
#define CALL_QUADRUPLE(f, F) NORM = CALLEE(f, F, F, F, F, F)(OPERAND(0), OPERAND(1), OPERAND(2), OPERAND(3))
#define CALL_VECTOR(f, F) NORM = CALLEE(f, F, void *, size_t, ptrdiff_t)(a->x, a->dim, a->stride)
#define CALL_TRIPLES(f, F) CALLEE(f, void, void *, void *, void *, void *, size_t)(a->x, a->y, a->z, a->norms, a->n)
#define CALL_PACKED_ROWS(f, F) CALLEE(f, void, void *, size_t, void *, size_t)(a->x, a->dim, a->norms, a->n)
#define CALL_MATRIX(f, F) \
    CALLEE(f, void, void *, size_t, ptrdiff_t, ptrdiff_t, void *, size_t)(a->x, a->dim, a->stride, a->vector_stride, a->norms, a->n)
#define CALL_SUM_ADD(f, F) CALLEE(f, void, void *, void *, size_t, ptrdiff_t)(a->sum, a->x, a->dim, a->stride)
#define CALL_SUM_MERGE(f, F) CALLEE(f, void, void *, void *)(a->sum, a->x)
#define CALL_SUM_ROOT(f, F) NORM = CALLEE(f, F, void *)(a->sum)
#define CALL_UNIT(f, F) NORM = CALLEE(f, F, void *, void *, size_t)(a->x, a->units, a->dim)
/* These two work in place. */
#define CALL_UNIT_OF_3(f, F) NORM = CALLEE(f, F, void *)(a->x)
#define CALL_UNIT_OF_4 CALL_UNIT_OF_3
#define CALL_UNIT_ROWS(f, F) CALLEE(f, void, void *, size_t, void *, void *, size_t)(a->x, a->dim, a->units, a->norms, a->n)
#define CALL_ROTATION(f, F) NORM = CALLEE(f, F, F, F, void *, void *)(OPERAND(0), OPERAND(1), a->units, (T *)a->units + 1)

#endif
