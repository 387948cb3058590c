#include "step.h"

#if defined(__x86_64__)
#include "../base/report.h"

#include <dlfcn.h>
#include <signal.h>
#include <stddef.h>
#include <ucontext.h>

enum { TRAP_FLAG = 1 << 8 };

static void (*observer)(const unsigned char *);
static void *library;
static volatile bool stepping;

static void *library_of(const void *code) {
    Dl_info info;
    return dladdr(code, &info) ? info.dli_fbase : NULL;
}

/* QEMU 7.2 enters a handler with its stack misaligned. */
__attribute__((force_align_arg_pointer)) static void on_step(int signal, siginfo_t *info, void *context) {
    (void)signal, (void)info;
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    const unsigned char *next = (const unsigned char *)registers[REG_RIP];
    if (stepping && library_of(next) == library) observer(next);
    registers[REG_EFL] = (registers[REG_EFL] & ~TRAP_FLAG) | (stepping ? TRAP_FLAG : 0);
}

void stop_stepping(void) { stepping = false; }

void step_through(void (*run)(void), const void *inside, void (*before)(const unsigned char *instruction)) {
    observer = before, library = library_of(inside);
    if (sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = on_step, .sa_flags = SA_SIGINFO}, NULL) != 0)
        die("cannot handle SIGTRAP");
    stepping = true;
    __asm__ volatile("int3" : : : "memory");
    run();
    stop_stepping();
}
#endif
