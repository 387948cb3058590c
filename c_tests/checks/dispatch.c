/* The choice of code on x86-64. Every path gives the same bits, so only its instructions show which ran. */
#include "../base/report.h"
#include "../calls/library.h"
#include "../calls/step.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__x86_64__)
#include "../calls/batch.h"

static const char usage[] = "usage: dispatch none|avx2|baseline LIBRARY, with the limit that it was built with";

enum level { NO_FMA, SCALAR_FMA, YMM_FMA, ZMM_FMA };
static const char *const level_names[] = {"no FMA", "scalar FMA", "256-bit FMA", "512-bit FMA"};

/* A multiply-add has an opcode from 0x98 to 0xbf in the second map. The scalar ones are odd. */
static enum level level_of(const unsigned char *code) {
    const bool vex = code[0] == 0xc4 && (code[1] & 0x1f) == 2, evex = code[0] == 0x62 && (code[1] & 7) == 2;
    const unsigned opcode = vex ? code[3] : evex ? code[4] : 0;
    if (opcode < 0x98 || opcode > 0xbf || !(opcode & 8)) return NO_FMA;
    return opcode & 1 ? SCALAR_FMA : evex ? ZMM_FMA : YMM_FMA;
}

enum { PAIRS = 40 };

/* The function under test: a scalar one if `is_scalar`. */
static struct function subject;
static bool is_scalar;

/* Calls it on 2 and 3 in every place. The result is inexact, and far from a midpoint. */
static bool gives_the_right_result(void) {
    const struct format *f = subject.format;
    const u128 two = encode(f, (struct number){2, 0}), three = encode(f, (struct number){3, 0});
    const u128 right = f == &binary64 ? from_double(0x1.cd82b446159f3p+1) : from_float(0x1.cd82b4p+1f);
    if (is_scalar) return call(&subject, two, three) == right;
    unsigned char x[2 * 8 * PAIRS], y[8 * PAIRS], out[8 * PAIRS];
    const size_t size = width(f), count = lanes(&subject) ? lanes(&subject) : PAIRS;
    for (size_t i = 0; i < count; i++) {
        const bool interleaved = subject.shape == INTERLEAVED;
        memcpy(x + (interleaved ? 2 * i : i) * size, &two, size);
        memcpy(interleaved ? x + (2 * i + 1) * size : y + i * size, &three, size);
    }
    call_batch(&subject, x, y, out, count);
    for (size_t i = 0; i < count; i++)
        if (memcmp(out + i * size, &right, size) != 0) return false;
    return true;
}

static volatile bool all_right = true;
static void try_call(void) {
    if (!gives_the_right_result()) all_right = false;
}

static volatile enum level widest;
static volatile bool has_zmm_root;
static void watch(const unsigned char *instruction) {
    if (instruction[0] == 0x62 && (instruction[1] & 7) == 1 && instruction[4] == 0x51) has_zmm_root = true;
    if (level_of(instruction) > widest) widest = level_of(instruction);
}

/* The first call may take a lesser path while it finds the CPU. */
static int level_of_a_second_call(void) {
    try_call();
    step_through(try_call, (const void *)subject.code, watch);
    return all_right ? (int)widest : -1;
}

static int second_call_takes_a_zmm_root(void) { return level_of_a_second_call() < 0 ? -1 : has_zmm_root; }

/* The library has found the CPU within this many instructions. */
enum { INTERRUPTIONS = 120 };
static volatile int interruptions;
static volatile bool is_interrupted;

/* A copy of the process takes a call in a signal handler here, and then finishes the first one.
   The alarm ends a deadlock. */
static void interrupt(const unsigned char *instruction) {
    (void)instruction;
    if (is_interrupted || interruptions == INTERRUPTIONS) return;
    interruptions++;
    int status;
    pid_t child = fork();
    if (child == 0) alarm(60), is_interrupted = true, try_call(), stop_stepping();
    else if (child < 0 || waitpid(child, &status, 0) != child || status != 0) all_right = false;
}

static int interrupt_a_first_call_everywhere(void) {
    step_through(try_call, (const void *)subject.code, interrupt);
    try_call();
    if (is_interrupted) _exit(!all_right);
    return all_right ? interruptions : 0;
}

static void try_subject(enum level expected) {
    const int level = in_a_fresh_process(level_of_a_second_call);
    verdict(level == (int)expected, "%-22s should run %s: %s", subject.name, level_names[expected],
            level < 0 ? "a wrong result" : level_names[level]);
    const int places = in_a_fresh_process(interrupt_a_first_call_everywhere);
    verdict(places >= 10, "%-22s a signal handler calls it at each of a first call's first %d instructions",
            subject.name, places);
}

int main(int argc, char **argv) {
    if (argc != 3) die("%s", usage);
    const char *limit = argv[1], *library = argv[2];
    enum level level = !__builtin_cpu_supports("fma")       ? NO_FMA
                       : !__builtin_cpu_supports("avx2")    ? SCALAR_FMA
                       : !__builtin_cpu_supports("avx512f") ? YMM_FMA
                                                            : ZMM_FMA;
    if (strcmp(limit, "baseline") == 0) level = NO_FMA;
    else if (strcmp(limit, "avx2") == 0) level = level > YMM_FMA ? YMM_FMA : level;
    else if (strcmp(limit, "none") != 0) die("%s", usage);
    const enum level scalar = level > SCALAR_FMA ? SCALAR_FMA : level, narrow = level > YMM_FMA ? YMM_FMA : level;

    is_scalar = true;
    const char *const names[] = {"hypot", "hypot_2d", "cabs", "hypot_corrected_fused"};
    for (size_t i = 0; i < COUNT(names); i++) {
        subject = find_function(library, names[i]);
        try_subject(scalar);
    }
    is_scalar = false;
    for (int wide = 0; wide < 2; wide++) {
        struct function batches[MOST_BATCHES];
        for (size_t i = 0, count = find_batches(library, wide ? &binary64 : &binary32, batches); i < count; i++) {
            subject = batches[i];
            enum level expected = subject.register_bytes == 64 ? ZMM_FMA : lanes(&subject) ? narrow : level;
            /* Scalar binary32 needs no FMA. */
            try_subject(expected == SCALAR_FMA && !wide ? NO_FMA : expected);
            if (subject.register_bytes != 64) continue;
            const bool is_quick = level == ZMM_FMA && __builtin_cpu_is("amd");
            verdict(in_a_fresh_process(second_call_takes_a_zmm_root) == is_quick, "%-22s should %s the square-root instruction",
                    subject.name, is_quick ? "take" : "spare");
        }
    }
    return finish();
}
#else
int main(void) { die("only x86-64 chooses its code at run time"); }
#endif
