/* Holds SVE's vector functions to the oracle, at every vector length. */
#include "../calls/batch.h"
#include "../calls/driver.h"

#if defined(__aarch64__)
#include <sys/prctl.h>

enum { MOST_BYTES = 256 };

/* z0, z1, z8 to z23, and then p0 and p4 to p15, packed at the CPU's vector length. */
static unsigned char before[20 * MOST_BYTES], after[sizeof before];

static void call_on_registers(address code) {
    register const void *target __asm__("x19") = after;
    __asm__ volatile(
        ".arch_extension sve\n"
        "ldr z0, [%1]; ldr z1, [%1, 1, mul vl]; ldr p0, [%1, 144, mul vl]\n"
        ".irp n,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23; ldr z\\n, [%1, \\n - 6, mul vl]; .endr\n"
        ".irp n,4,5,6,7,8,9,10,11,12,13,14,15; ldr p\\n, [%1, \\n + 141, mul vl]; .endr\n"
        "blr %2\n"
        "str z0, [%0]\n"
        ".irp n,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23; str z\\n, [%0, \\n - 6, mul vl]; .endr\n"
        ".irp n,4,5,6,7,8,9,10,11,12,13,14,15; str p\\n, [%0, \\n + 141, mul vl]; .endr"
        : "+r"(target)
        : "r"(before), "r"(code)
        : AARCH64_CLOBBERS);
}

/* Returns whether the values, the flags and the registers that must be kept are right. */
static bool try_call(const struct function *function, struct cases *cases, const struct truth *truths, size_t first, size_t bytes) {
    const struct format *f = cases->format;
    struct random *r = &cases->random;
    const size_t size = width(f), count = bytes / size, predicate_bytes = bytes / 8;
    const struct setting setting = setting_at(random_word(r) % setting_count());
    unsigned char *predicate = before + 18 * bytes;
    for (size_t i = 2 * bytes; i < 20 * bytes; i += 8) put(before + i, 8, random_word(r));

    /* All lanes are active, or some, or one, or none. The predicate's bits between the lanes stay random. */
    const size_t kind = random_word(r) % 8, lone = random_word(r) % count;
    const u128 poisons[] = {infinity(f) + 1, infinity(f) - 1, 1};
    bool is_active[MOST_BYTES];
    for (size_t i = 0; i < count; i++) {
        is_active[i] = kind < 2 || (kind < 4 ? random_word(r) % 2 : kind < 7 && i == lone);
        const struct pair pair = cases->pairs[(first + i) % cases->count];
        const u128 poison = poisons[random_word(r) % COUNT(poisons)];
        put(before + i * size, size, is_active[i] ? pair.x : poison), put(before + bytes + i * size, size, is_active[i] ? pair.y : poison);
        predicate[i * size / 8] = (predicate[i * size / 8] & ~(1 << i * size % 8)) | is_active[i] << i * size % 8;
    }

    enter(setting), begin_call(setting);
    call_on_registers(function->code);
    const struct effects effects = end_call();
    enter(setting_at(0));

    bool is_right = true;
    struct allowed_flags all = {setting.raised, 0};
    for (size_t i = 0; i < count; i++) {
        if (!is_active[i]) continue;
        const size_t pick = (first + i) % cases->count;
        const struct answer right = truths[pick].in[setting.mode];
        is_right &= allow_pair(&all, f, cases->pairs[pick], right, setting, get(after + i * size, size));
    }
    const size_t kept_predicates = 18 * bytes + predicate_bytes;
    return is_right && effects_are_allowed(effects, all, false) && memcmp(before + 2 * bytes, after + 2 * bytes, 16 * bytes) == 0 &&
           memcmp(before + kept_predicates, after + kept_predicates, 12 * predicate_bytes) == 0;
}

int main(int argc, char **argv) {
    if (argc != 2) die("usage: sve LIBRARY");
    if (prctl(PR_SVE_GET_VL) < 0) die("this CPU has no SVE");
    for (int wide = 0; wide < 2; wide++) {
        const struct function function = find_by_shape(argv[1], SCALABLE, wide ? &binary64 : &binary32);
        struct cases cases = no_cases(function.format, 8);
        add_special_cases(&cases), add_hard_cases(&cases, 1), add_random_cases(&cases, 1000);
        struct truth *truths = solve(&cases);
        for (int bytes = 16; bytes <= MOST_BYTES; bytes += 16) {
            if ((prctl(PR_SVE_SET_VL, bytes) & PR_SVE_VL_LEN_MASK) != bytes) {
                skip("%s: this CPU has no vectors of %d bytes", function.name, bytes);
                continue;
            }
            size_t faults = 0;
            for (size_t first = 0; first < cases.count; first += bytes / 16) faults += !try_call(&function, &cases, truths, first, bytes);
            verdict(!faults, "%-16s %3d bytes, with inactive lanes, keeping z8 to z23 and p4 to p15: %zu faults", function.name, bytes, faults);
        }
        free_cases(&cases);
        free(truths);
    }
    return finish();
}
#else
int main(void) { die("only AArch64 has SVE"); }
#endif
