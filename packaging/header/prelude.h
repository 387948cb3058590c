#include <stddef.h>

#define HYPOT_VERSION_MAJOR @MAJOR@
#define HYPOT_VERSION_MINOR @MINOR@
#define HYPOT_VERSION_PATCH @PATCH@
#define HYPOT_VERSION_STRING "@VERSION@"

/* 0 if the library was installed with LIBM_NAMES=no, and so leaves hypot to libm. */
#define HYPOT_HAS_LIBM_NAMES 1

/* Installed for firmware, this says what the archive needs of the core. The
 * linker would let a lesser core through, to fault on the device. */
#define HYPOT_SUITS_THE_CORE 1
#if (defined(__arm__) || defined(__riscv)) && !(HYPOT_SUITS_THE_CORE)
#error "this libhypot was built for another core or floating-point unit: see TARGET and CPU in its docs/targets.md"
#endif

/* Where there is a <math.h>, it declares the C library's names: a second
 * declaration could differ from it in C++. */
#if !__STDC_HOSTED__
#define HYPOT_DECLARES_LIBM_NAMES
#elif defined(__has_include)
#if !__has_include(<math.h>)
#define HYPOT_DECLARES_LIBM_NAMES
#if __has_include(<stdint-gcc.h>)
/* gcc's <stdint.h> would look for that of a C library. */
#define HYPOT_STDINT <stdint-gcc.h>
#endif
#endif
#endif
#ifdef HYPOT_STDINT
#include HYPOT_STDINT
#undef HYPOT_STDINT
#else
#include <stdint.h>
#endif
#ifndef HYPOT_DECLARES_LIBM_NAMES
#include <math.h>
#elif defined(__cplusplus)
extern "C" long double hypotl(long double x, long double y);
#else
long double hypotl(long double x, long double y);
#endif

/* An exact sum of squares, for a vector that arrives in pieces or lies on many
 * machines. All words zero is the empty sum. The words mean the same on every
 * CPU and in every later release. Adding up to 2^31 sums word by word, as
 * MPI_SUM does, merges them. */
#define HYPOT_SUM_WORDS 188
typedef struct {
    uint64_t words[HYPOT_SUM_WORDS];
} hypot_sum;

#ifdef __cplusplus
extern "C" {
#endif
/* cr_hypot for long double, where the library knows how the target passes one. */
#if (defined(__linux__) && !defined(__ANDROID__) && (defined(__x86_64__) || defined(__i386__) || defined(__aarch64__))) || \
    defined(__MINGW64__) || defined(__arm__) || defined(__riscv) || defined(__s390x__) || defined(__wasm32__)
#define HYPOT_HAS_LONG_DOUBLE 1
long double cr_hypotl(long double x, long double y);
#endif
/* hypot for _Float16, rounded once. Narrowing the result of hypotf would round twice. */
#if HYPOT_HAS_LIBM_NAMES && defined(__FLT16_MANT_DIG__) && \
    (defined(__arm__) || (defined(__linux__) && (defined(__x86_64__) || defined(__i386__) || defined(__aarch64__)))) && \
    (!defined(__cplusplus) || defined(__clang__) || defined(__SSE2__) || __GNUC__ >= 13)
#define HYPOT_HAS_FLOAT16 1
__extension__ _Float16 hypotf16(_Float16 x, _Float16 y);
#endif
#ifdef __cplusplus
}
#endif

/* MinGW's <math.h> has an inline hypotf that rounds twice, unless __CRT__NO_INLINE is defined. */
#if HYPOT_HAS_LIBM_NAMES && defined(__MINGW32__) && !defined(__CRT__NO_INLINE) && !defined(__cplusplus)
#define hypotf hypotf_2d
#endif

/* In firmware, a libm that comes first on the link line would take these calls,
 * and then collide with the archive. */
#if HYPOT_HAS_LIBM_NAMES && (defined(__arm__) || defined(__riscv)) && !defined(__linux__) && defined(__PRAGMA_REDEFINE_EXTNAME)
#pragma redefine_extname hypot hypot_2d
#pragma redefine_extname hypotf hypotf_2d
#endif

/* Define HYPOT_VECTORIZE, and gcc can vectorise loops over hypot and hypotf
 * without -ffast-math. The bits stay. gcc then takes a call to have no effect:
 * do not rely on errno after one, or on its place beside a call to <fenv.h>. */
#ifdef HYPOT_VECTORIZE
#if !HYPOT_HAS_LIBM_NAMES
#error "HYPOT_VECTORIZE would call glibc's vector functions, as libhypot was built with LIBM_NAMES=no: use hypot_array"
#elif defined(__GNUC__) && !defined(__clang__) && defined(__linux__) && (defined(__x86_64__) || defined(__aarch64__))
#ifdef __THROW
#define HYPOT_AS_IN_MATH_H __THROW
#else
#define HYPOT_AS_IN_MATH_H
#endif
#ifdef __cplusplus
extern "C" {
#endif
/* The parentheses keep the macro of <tgmath.h> away. */
__attribute__((__simd__("notinbranch"), __const__)) double (hypot)(double x, double y) HYPOT_AS_IN_MATH_H;
__attribute__((__simd__("notinbranch"), __const__)) float hypotf(float x, float y) HYPOT_AS_IN_MATH_H;
#ifdef __cplusplus
/* std::hypot of two floats calls this. */
__attribute__((__simd__("notinbranch"), __const__)) float __builtin_hypotf(float x, float y) HYPOT_AS_IN_MATH_H;
}
#endif
#undef HYPOT_AS_IN_MATH_H
#endif
#endif
