/* Holds the built library to the oracle: value, flags, errno and control bits, in all four modes. */
#include "../calls/control.h"
#include "../calls/driver.h"

#include <getopt.h>
#include <gnu/libc-version.h>
#include <stdio.h>

static const char usage[] =
    "usage: check [OPTION]... LIBRARY\n"
    "  --effort N       draws for each family of hard cases and each gap (default 20)\n"
    "  --random N       random pairs for each format (default 1e5)\n"
    "                   (the formats wider than binary64 get a tenth of each)\n"
    "  --seed N         (default 1)\n"
    "  --binary32 FILE  check only the pairs of FILE, one \"x,y\" a line; also --binary64";

static const struct format *const formats[] = {
    &binary16, &binary32, &binary64, &binary128,
#if defined(__x86_64__)
    &extended,
#endif
};

/* The table's rows of the shapes PAIR and COMPLEX. A null name ends them. */
static struct function subjects[MOST_FUNCTIONS];

struct score {
    uint64_t pairs, wrong_values, wrong_effects;
    int reports_left;
};

static void check_call(const struct function *function, struct pair pair, struct answer right,
                       struct setting setting, struct score *score) {
    const struct format *f = function->format;
    begin_call(setting);
    u128 value = call(function, pair.x, pair.y);
    const struct effects effects = end_call();

    bool value_ok = value_is_allowed(f, pair, right, setting, value);
    bool overflowed = (setting.flush ? effects.flags : right.flags) & FE_OVERFLOW;
    bool effects_ok = effects_are_allowed(effects, allowed_flags(f, pair, right, setting, function->kind == STRICT), overflowed);
    score->wrong_values += !value_ok;
    score->wrong_effects += !effects_ok;
    if ((value_ok && effects_ok) || score->reports_left-- <= 0) return;
    printf("      %s(%s, %s) [%s; %s, flags %#x, flush %#x]\n"
           "        gave %s, flags %#x, errno %d; right is %s, flags %#x\n",
           function->name, show(f, pair.x).chars, show(f, pair.y).chars, pair.family,
           mode_names[setting.mode], setting.raised, setting.flush, show(f, value).chars, effects.flags, effects.error,
           show(f, right.value).chars, right.flags);
    stop_if_asked();
}

static void check_setting(const struct function *function, const struct cases *cases,
                          const struct truth *truths, struct setting setting, struct score *score) {
    enter(setting);
    for (size_t i = 0; i < cases->count; i++)
        check_call(function, cases->pairs[i], truths[i].in[setting.mode], setting, score);
    enter(setting_at(0));
}

/* `thorough` adds calls with flags already raised and with flush-to-zero on. */
static void check_function(const struct function *function, const struct cases *cases,
                           const struct truth *truths, bool thorough, struct score *score) {
    score->pairs += cases->count;
    for (size_t i = 0; i < (thorough ? setting_count() : MODES); i++)
        check_setting(function, cases, truths, setting_at(i), score);
}

/* Another name for a function gets the hard cases, but only in the plain settings. */
static void check_cases(const struct cases *cases, bool thorough, struct score *scores) {
    struct truth *truths = solve(cases);
    for (size_t s = 0; subjects[s].name; s++) {
        if (subjects[s].format != cases->format || (subjects[s].kind == ALIAS && !thorough)) continue;
        check_function(&subjects[s], cases, truths, thorough && subjects[s].kind != ALIAS,
                       &scores[s]);
    }
    free(truths);
}

static struct first_call {
    struct function function;
    struct pair pair;
    struct setting setting;
} first;

static int first_call_is_right(void) {
    struct score score = {.reports_left = 1};
    struct truth truth = oracle(first.function.format, first.pair.x, first.pair.y);
    enter(first.setting);
    check_call(&first.function, first.pair, truth.in[first.setting.mode], first.setting, &score);
    return !score.wrong_values && !score.wrong_effects;
}

/* A process's first call finds the CPU, and so takes a path of its own. This must precede every other call. */
static void check_first_calls(void) {
    int calls = 0, faults = 0;
    for (size_t s = 0; subjects[s].name; s++) {
        struct cases cases = no_cases(subjects[s].format, 1);
        add_one_of_each_kind(&cases);
        for (size_t i = 0; i < cases.count; i++, calls++) {
            first = (struct first_call){subjects[s], cases.pairs[i], setting_at((s + i) % MODES)};
            faults += in_a_fresh_process(first_call_is_right) != 1;
        }
        free_cases(&cases);
    }
    verdict(!faults, "%d calls that are each a process's first: %d faults", calls, faults);
}

/* Counts the results of `function` that are misrounded to nearest. */
static uint64_t misrounded(const struct function *function, const struct cases *cases) {
    struct score score = {0};
    struct truth *truths = solve(cases);
    check_setting(function, cases, truths, setting_at(0), &score);
    free(truths);
    return score.wrong_values;
}

static double bare_formula(double x, double y) { return sqrt(x * x + y * y); }

/* A harness that passes everything proves nothing. */
static void check_the_harness(const struct cases *hard) {
    struct function system = find_function(SYSTEM_LIBM, "hypot");
    struct function bare = {.name = "the bare formula", .format = &binary64, .shape = PAIR, .code = (address)bare_formula};
    uint64_t system_errors = misrounded(&system, hard), bare_errors = misrounded(&bare, hard);
    verdict(bare_errors > 0, "the harness catches the bare formula: %lu misrounded", bare_errors);
    /* A glibc later than any we have measured may have no fault to find. */
    if (system_errors == 0 && strverscmp(gnu_get_libc_version(), "2.36") > 0)
        skip("the harness finds no fault in this system's hypot");
    else
        verdict(system_errors > 0, "the harness catches the system's hypot: %lu misrounded", system_errors);
}

#if defined(__x86_64__)
/* Encodings that only x87 has, and its own rounding control. */
static void check_x87(const struct function *function) {
    const u128 one = (u128)0x3fff << 64 | bit(63), inf = (u128)0x7fff << 64 | bit(63), nan = inf | bit(62);
    /* Unnormals, a pseudo-infinity and pseudo-NaNs. */
    const u128 invalid[] = {one - 1, one - bit(63), bit(64) + 1, inf - bit(63), inf - 1, inf - bit(63) + 1};
    const u128 others[] = {0, 1, one, inf, nan, one - 1};
    bool right = true;
    for (size_t i = 0; i < 2 * COUNT(invalid); i++)
        for (size_t j = 0; j < 2 * COUNT(others); j++) {
            u128 x = invalid[i / 2] | i % 2 * bit(79), y = others[j / 2];
            set_flags(0);
            u128 result = j % 2 ? call_x87(function, x, y) : call_x87(function, y, x);
            right &= (result & nan) == nan && fetestexcept(IEEE_FLAGS) == FE_INVALID;
        }
    /* A pseudo-denormal counts as the normal number with its significand. */
    const u128 unit = bit(61), normal = bit(64);
    right &= call_x87(function, 4 * unit, 3 * unit) == normal + 5 * unit;
    right &= call_x87(function, 0, 4 * unit + 1) == normal + 4 * unit + 1;

    unsigned sse = _mm_getcsr();
    fesetround(FE_UPWARD);
    _mm_setcsr(sse);
    right &= call_x87(function, one, 1) == one + 1;
    fesetround(FE_TONEAREST);
    verdict(right, "%-18s invalid encodings, pseudo-denormals and the x87 rounding control", function->name);
}
#endif

int main(int argc, char **argv) {
    static const struct option options[] = {
        {"effort", required_argument, NULL, 'e'},   {"random", required_argument, NULL, 'r'},
        {"seed", required_argument, NULL, 's'},     {"binary32", required_argument, NULL, 'f'},
        {"binary64", required_argument, NULL, 'd'}, {0},
    };
    uint64_t effort = 20, random_pairs = 100000, seed = 1;
    const struct format *file_format = NULL;
    const char *file = NULL;
    for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (option == 'e') effort = parse_count("--effort", optarg, 1);
        else if (option == 'r') random_pairs = parse_count("--random", optarg, 0);
        else if (option == 's') seed = parse_count("--seed", optarg, 0);
        else if (option == 'f' || option == 'd') file = optarg, file_format = option == 'f' ? &binary32 : &binary64;
        else die("%s", usage);
    }
    if (optind != argc - 1) die("%s", usage);
    const char *library = argv[optind];
    for (size_t row = 0, s = 0; functions[row].name; row++)
        if (functions[row].shape & (PAIR | COMPLEX)) subjects[s++] = find_function(library, functions[row].name);
    if (!file) check_first_calls();

    struct score scores[MOST_FUNCTIONS];
    for (size_t s = 0; subjects[s].name; s++) scores[s] = (struct score){.reports_left = 5};
    for (size_t i = 0; i < COUNT(formats); i++) {
        if (file && formats[i] != file_format) continue;
        struct cases cases = no_cases(formats[i], seed);
        const uint64_t share = formats[i]->precision > binary64.precision ? 10 : 1, wanted = random_pairs / share;
        if (file) {
            add_cases_from_file(&cases, file);
        } else if (formats[i] == &binary16) {
            add_16_bit_cases(&cases, 1000 * effort);
            add_special_cases(&cases);
        } else {
            add_hard_cases(&cases, effort < 2 * share ? 2 : effort / share);
            if (formats[i] == &binary64) check_the_harness(&cases);
            add_special_cases(&cases);
        }
        check_cases(&cases, true, scores);
        const uint64_t batch = 1 << 14;
        for (uint64_t done = 0; !file && done < wanted; done += batch) {
            cases.count = 0;
            add_random_cases(&cases, wanted - done < batch ? wanted - done : batch);
            check_cases(&cases, done == 0, scores);
        }
        free_cases(&cases);
    }
    for (size_t s = 0; subjects[s].name; s++)
        if (scores[s].pairs)
            verdict(!scores[s].wrong_values && !scores[s].wrong_effects,
                    "%-18s %10lu pairs in 4 modes: %lu wrong values, %lu wrong flags or errno", subjects[s].name,
                    scores[s].pairs, scores[s].wrong_values, scores[s].wrong_effects);
#if defined(__x86_64__)
    for (size_t s = 0; !file && subjects[s].name; s++)
        if (subjects[s].format == &extended) check_x87(&subjects[s]);
#endif
    return finish();
}
