/* A second opinion: MPFR's value and flags against both the oracle and the library. */
#include "../base/report.h"
#include "../calls/control.h"
#include "../calls/library.h"
#include "../cases/vectors.h"
#include "../oracle/oracle.h"

#include <stdio.h>

#include <mpfr.h>

static const mpfr_rnd_t mpfr_modes[MODES] = {MPFR_RNDN, MPFR_RNDU, MPFR_RNDD, MPFR_RNDZ};

static void set(mpfr_t target, const struct format *f, u128 value) {
    if (!is_finite(f, value)) return mpfr_set_inf(target, 1);
    struct number n = decode(f, value);
    mpfr_set_ui_2exp(target, n.significand >> 64, 64, MPFR_RNDN);
    mpfr_add_ui(target, target, (uint64_t)n.significand, MPFR_RNDN);
    mpfr_mul_2si(target, target, n.exponent, MPFR_RNDN);
}

/* Without a y, x is a sum of squares. */
static int root_of(mpfr_t result, mpfr_t x, mpfr_ptr y, mpfr_rnd_t mode) {
    return y ? mpfr_hypot(result, x, y, mode) : mpfr_sqrt(result, x, mode);
}

/* Rounds as the format does, and returns the flags. MPFR's exponents are one above IEEE's. */
static int reference(mpfr_t result, const struct format *f, mpfr_t x, mpfr_ptr y, mpfr_rnd_t mode) {
    mpfr_exp_t least = mpfr_get_emin(), greatest = mpfr_get_emax();
    int direction = root_of(result, x, y, tiny_before_rounding ? MPFR_RNDZ : mode);
    bool tiny = !mpfr_zero_p(result) && mpfr_get_exp(result) <= min_exponent(f);
    if (tiny_before_rounding) direction = root_of(result, x, y, mode);
    mpfr_clear_flags();
    mpfr_set_emin(least_exponent(f) + 1), mpfr_set_emax(max_exponent(f) + 1);
    direction = mpfr_subnormalize(result, mpfr_check_range(result, direction, mode), mode);
    mpfr_set_emin(least), mpfr_set_emax(greatest);
    return !direction ? 0 : FE_INEXACT | (mpfr_overflow_p() ? FE_OVERFLOW : 0) | (tiny ? FE_UNDERFLOW : 0);
}

static void check_function(const struct function *function, const struct cases *cases) {
    const struct format *f = cases->format;
    mpfr_t x, y, right, ours;
    mpfr_inits2(f->precision, x, y, right, ours, (mpfr_ptr)0);
    size_t checked = 0, oracle_errors = 0, library_errors = 0;
    for (size_t i = 0; i < cases->count; i++) {
        struct pair pair = cases->pairs[i];
        if (!is_finite(f, pair.x) || !is_finite(f, pair.y)) continue;
        checked++;
        struct truth truth = oracle(f, pair.x, pair.y);
        set(x, f, pair.x), set(y, f, pair.y);
        for (int mode = 0; mode < MODES; mode++) {
            int flags = reference(right, f, x, y, mpfr_modes[mode]);
            set(ours, f, truth.in[mode].value);
            oracle_errors += !mpfr_equal_p(ours, right) || truth.in[mode].flags != flags;

            fesetround(fenv_modes[mode]);
            set_flags(0);
            u128 value = call(function, pair.x, pair.y);
            int raised = fetestexcept(IEEE_FLAGS);
            fesetround(FE_TONEAREST);
            set(ours, f, value);
            library_errors += value > infinity(f) || !mpfr_equal_p(ours, right) ||
                              (raised != flags && raised != (flags | FE_INEXACT));
        }
    }
    verdict(checked && !oracle_errors && !library_errors,
            "%-18s %zu pairs in 4 modes: MPFR differs from the oracle on %zu, from the library on %zu",
            function->name, checked, oracle_errors, library_errors);
    mpfr_clears(x, y, right, ours, (mpfr_ptr)0);
}

static const struct format *vector_format;
static struct function of_many;
static size_t vectors, vector_errors;

/* Both the oracle and the library must agree with the root of the exact sum. */
static void check_vector(const struct vector *v) {
    const struct format *f = vector_format;
    static union { float in_float[LONGEST_VECTOR]; double in_double[LONGEST_VECTOR]; } numbers;
    for (size_t i = 0; i < v->count; i++) {
        if (!is_finite(f, v->numbers[i])) return;
        if (f == &binary32) numbers.in_float[i] = to_float(v->numbers[i]);
        else numbers.in_double[i] = to_double(v->numbers[i]);
    }
    mpfr_t sum, x, right, ours;
    mpfr_init2(sum, 2 * (max_exponent(f) - least_exponent(f)) + 64), mpfr_set_zero(sum, 1);
    mpfr_inits2(f->precision, x, right, ours, (mpfr_ptr)0);
    for (size_t i = 0; i < v->count; i++) set(x, f, v->numbers[i]), vector_errors += mpfr_fma(sum, x, x, sum, MPFR_RNDN) != 0;
    const struct truth truth = oracle_of_many(f, v->numbers, v->count, 1);
    for (int mode = 0; mode < MODES; mode++) {
        const int flags = reference(right, f, sum, NULL, mpfr_modes[mode]);
        fesetround(fenv_modes[mode]), set_flags(0);
        u128 value = 0;
        invoke(&of_many, (struct arguments){&numbers, .norms = &value, .dim = v->count, .stride = 1});
        const int raised = fetestexcept(IEEE_FLAGS);
        fesetround(FE_TONEAREST);
        set(ours, f, value);
        vector_errors += !mpfr_equal_p(ours, right) || value != truth.in[mode].value || truth.in[mode].flags != flags ||
                         (raised != flags && raised != (flags | FE_INEXACT));
    }
    vectors++;
    mpfr_clears(sum, x, right, ours, (mpfr_ptr)0);
}

int main(int argc, char **argv) {
    if (argc != 3) die("usage: mpfr EFFORT LIBRARY");
    const uint64_t effort = parse_count("EFFORT", argv[1], 1);
    for (const struct function *subject = functions; subject->name; subject++) {
        if (!(subject->shape & (PAIR | COMPLEX))) continue;
        struct function function = find_function(argv[2], subject->name);
        struct cases cases = no_cases(subject->format, 3);
        if (subject->format == &binary16) add_16_bit_cases(&cases, 1000 * effort);
        else add_hard_cases(&cases, subject->kind == ALIAS ? 2 : effort);
        add_special_cases(&cases);
        add_random_cases(&cases, 1000 * effort);
        check_function(&function, &cases);
        free_cases(&cases);
    }
    for (int wide = 0; wide < 2; wide++) {
        const char *name = wide ? "hypot_nd" : "hypotf_nd";
        vector_format = wide ? &binary64 : &binary32, of_many = find_function(argv[2], name), vectors = vector_errors = 0;
        for_each_vector(vector_format, 3, 1 + effort / 8, check_vector);
        verdict(vectors && !vector_errors, "%-18s %zu vectors in 4 modes: MPFR differs on %zu", name, vectors, vector_errors);
    }
    return finish();
}
