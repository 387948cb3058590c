/* The floating-point control bits that <fenv.h> does not reach. */
#ifndef CONTROL_H
#define CONTROL_H

#include <fenv.h>
#include <stdint.h>

#define IEEE_FLAGS (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW | FE_INEXACT)

#if defined(__x86_64__) || defined(__i386__)
#include <xmmintrin.h>

enum { FLUSH_RESULTS = 1 << 15, FLUSH_OPERANDS = 1 << 6 };
/* The first is what -ffast-math sets. */
static const unsigned flush_settings[] = {FLUSH_RESULTS | FLUSH_OPERANDS, FLUSH_RESULTS, FLUSH_OPERANDS};

static inline void set_flush(unsigned setting) { _mm_setcsr((_mm_getcsr() & ~flush_settings[0]) | setting); }

/* feenableexcept would enable them in the x87 FPU too, where a flag that is raised already traps. */
static inline void set_traps(int flags) { _mm_setcsr((_mm_getcsr() | 0x3f << 7) & ~(flags << 7)); }

static inline uint64_t control_bits(void) {
    uint16_t x87;
    __asm__ volatile("fnstcw %0" : "=m"(x87));
    return (uint64_t)x87 << 32 | (_mm_getcsr() & ~0x3fu);
}

/* Leaves exactly these flags raised. feraiseexcept would put some in the x87 FPU, out of the
   library's sight, and is several times slower. */
static inline void set_flags(int flags) {
    uint16_t x87;
    __asm__ volatile("fnstsw %0" : "=m"(x87));
    if (x87 & 0x3f) __asm__ volatile("fnclex");
    _mm_setcsr((_mm_getcsr() & ~0x3fu) | flags);
}

#elif defined(__aarch64__)
enum { FLUSH_HALVES = 1 << 19, FLUSH = 1 << 24, DEFAULT_NAN = 1 << 25, ALTERNATIVE_HALVES = 1 << 26 };
/* The first has every bit that changes a result. The second is what -ffast-math sets. */
static const unsigned flush_settings[] = {FLUSH | FLUSH_HALVES | DEFAULT_NAN | ALTERNATIVE_HALVES, FLUSH};

static inline uint64_t control_bits(void) {
    uint64_t fpcr;
    __asm__ volatile("mrs %0, fpcr" : "=r"(fpcr));
    return fpcr;
}

static inline void set_flush(unsigned setting) {
    __asm__ volatile("msr fpcr, %0" : : "r"((control_bits() & ~flush_settings[0]) | setting) : "memory");
}

/* Most CPUs ignore these bits. */
static inline void set_traps(int flags) {
    __asm__ volatile("msr fpcr, %0" : : "r"((control_bits() & ~(IEEE_FLAGS << 8)) | flags << 8) : "memory");
}

/* Leaves exactly these flags raised. */
static inline void set_flags(int flags) { __asm__ volatile("msr fpsr, %0" : : "r"((uint64_t)flags) : "memory"); }

#elif defined(__arm__)
/* With flush-to-zero comes the default NaN, as in Arm's fast mode, and the alternative format of halves. */
static const unsigned flush_settings[] = {7 << 24};

static inline uint64_t control_bits(void) {
    uint32_t fpscr;
    __asm__ volatile("vmrs %0, fpscr" : "=r"(fpscr) : : "memory");
    return fpscr & 0x07ffff00;
}

static inline void set_fpscr(uint32_t value) { __asm__ volatile("vmsr fpscr, %0" : : "r"(value) : "memory"); }
/* It clears the flags too. */
static inline void set_flush(unsigned setting) { set_fpscr((control_bits() & ~flush_settings[0]) | setting); }
static inline void set_flags(int flags) { set_fpscr(control_bits() | flags); }

#else
/* The others have no flush-to-zero. */
static const unsigned flush_settings[] = {0};
static inline void set_flush(unsigned setting) { (void)setting; }
static inline uint64_t control_bits(void) { return fegetround(); }

static inline void set_flags(int flags) {
    /* Raising overflow or underflow may raise inexact too. */
    if (flags) feraiseexcept(flags);
    feclearexcept(FE_ALL_EXCEPT & ~flags);
}
#endif

#endif
