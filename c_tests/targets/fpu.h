/* What the contract asks of this target: which formats have modes and flags, and whether there is an errno. */
#ifndef FPU_H
#define FPU_H

#include "record.h"

#if defined(__linux__) || defined(_WIN32)
#define FPU_BITS 64
#define HAS_ERRNO 1
#elif defined(__ARM_FP)
#define FPU_BITS (__ARM_FP & 8 ? 64 : 32)
#elif defined(__riscv_flen)
#define FPU_BITS __riscv_flen
#else
#define FPU_BITS 0
#endif

#ifndef HAS_ERRNO
#define HAS_ERRNO 0
#endif

#if HAS_ERRNO || defined(__wasm__)
enum { IS_MICROCONTROLLER = 0 };
#else
enum { IS_MICROCONTROLLER = 1 };
#endif

#if defined(__i386__) || defined(__x86_64__) || defined(__riscv)
enum { UNDERFLOWS = UNDERFLOWS_AFTER_ROUNDING };
#else
enum { UNDERFLOWS = UNDERFLOWS_BEFORE_ROUNDING };
#endif
/* One that no record has. */
enum { DIVIDES_BY_ZERO = 32 };

/* Each mode is tried as it is, with inexact raised already, and with flush-to-zero on if the CPU has it. A vector may be summed
   in a saved environment, so it also meets the other flags raised already. */
enum extra { PLAIN, AFTER_INEXACT, FLUSHING, AFTER_THE_OTHERS };

#if FPU_BITS
#include "../calls/control.h"

#define SETTINGS (RECORDED_MODES * (flush_settings[0] ? 3 : 2))

static inline void enter(int mode, enum extra extra) {
    static const int modes[RECORDED_MODES] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    fesetround(modes[mode]);
    set_flush(extra == FLUSHING ? flush_settings[0] : 0);
    set_flags(extra == AFTER_INEXACT ? FE_INEXACT : extra == AFTER_THE_OTHERS ? IEEE_FLAGS & ~FE_INEXACT : 0);
}

static inline int raised_flags(void) {
    const int flags = fetestexcept(IEEE_FLAGS);
    return (flags & FE_INVALID ? IS_INVALID : 0) | (flags & FE_OVERFLOW ? OVERFLOWS : 0) | (flags & FE_INEXACT ? IS_INEXACT : 0) |
           (flags & FE_UNDERFLOW ? UNDERFLOWS : 0) | (flags & FE_DIVBYZERO ? DIVIDES_BY_ZERO : 0);
}
#else
#define SETTINGS 1
static inline void enter(int mode, enum extra extra) { (void)mode, (void)extra; }
static inline int raised_flags(void) { return 0; }
static inline uint64_t control_bits(void) { return 0; }
#endif

static inline int right_flags(const struct record *r, int mode) {
    return r->flags[mode] & (IS_INVALID | OVERFLOWS | IS_INEXACT | UNDERFLOWS);
}

#endif
