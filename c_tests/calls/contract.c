#include "contract.h"

#include "../base/report.h"
#include "../cases/vectors.h"
#include "control.h"

#include <stdlib.h>

static const int raised_settings[] = {0, FE_INEXACT, IEEE_FLAGS};

size_t setting_count(void) { return MODES * (COUNT(raised_settings) + COUNT(flush_settings)); }

struct setting setting_at(size_t index) {
    size_t kind = index / MODES;
    if (kind < COUNT(raised_settings)) return (struct setting){index % MODES, raised_settings[kind], 0, 0};
    return (struct setting){index % MODES, 0, flush_settings[kind - COUNT(raised_settings)], 0};
}

struct setting with_traps(struct setting setting, struct random *r, int right_flags, bool has_subnormal) {
    if (random_word(r) % 2) setting.traps = IEEE_FLAGS & ~(right_flags | FE_INEXACT | (has_subnormal ? FE_UNDERFLOW : 0));
    return setting;
}

void enter(struct setting setting) {
    fesetround(fenv_modes[setting.mode]);
    set_flush(setting.flush);
    set_traps(setting.traps);
}

/* With flush-to-zero on, a subnormal operand may count as zero. */
static bool may_flush(const struct format *f, struct pair pair, struct setting setting) {
    return setting.flush && (is_subnormal(f, pair.x) || is_subnormal(f, pair.y));
}

/* The flags that may then come or go. */
static int loose_flags(struct answer right) { return FE_INEXACT | FE_UNDERFLOW | (right.flags & FE_OVERFLOW); }

struct allowed_flags allowed_flags(const struct format *f, struct pair pair, struct answer right, struct setting setting,
                                   bool strict) {
    int loose = may_flush(f, pair, setting) ? loose_flags(right) : 0;
    int optional = !strict && is_finite(f, pair.x) && is_finite(f, pair.y) ? FE_INEXACT : 0;
    return (struct allowed_flags){(right.flags & ~loose) | setting.raised, optional | loose};
}

bool value_is_allowed(const struct format *f, struct pair pair, struct answer right, struct setting setting, u128 value) {
    if (value == right.value) return true;
    if (!may_flush(f, pair, setting)) return false;
    u128 x = is_subnormal(f, pair.x) ? 0 : pair.x, y = is_subnormal(f, pair.y) ? 0 : pair.y;
    return value == oracle(f, x, y).in[setting.mode].value || value == oracle(f, x, pair.y).in[setting.mode].value ||
           value == oracle(f, pair.x, y).in[setting.mode].value;
}

bool allow_pair(struct allowed_flags *all, const struct format *f, struct pair pair, struct answer right, struct setting setting, u128 value) {
    const struct allowed_flags own = allowed_flags(f, pair, right, setting, false);
    all->required |= own.required, all->optional |= own.optional;
    return value_is_allowed(f, pair, right, setting, value);
}

struct norms solve_vector(const struct format *f, const u128 *numbers, size_t count) {
    static u128 flushed[LONGEST_VECTOR];
    struct norms norms = {.whole = oracle_of_many(f, numbers, count, 1)};
    for (size_t i = 0; i < count; i++) {
        flushed[i] = is_subnormal(f, numbers[i]) ? 0 : numbers[i];
        norms.has_subnormal |= flushed[i] != numbers[i];
    }
    norms.flushed = norms.has_subnormal ? oracle_of_many(f, flushed, count, 1) : norms.whole;
    return norms;
}

bool norm_is_allowed(const struct norms *norms, struct setting setting, u128 value) {
    return value == norms->whole.in[setting.mode].value || (setting.flush && value == norms->flushed.in[setting.mode].value);
}

void allow_norm(struct allowed_flags *all, const struct norms *norms, struct setting setting) {
    const struct answer right = norms->whole.in[setting.mode];
    const int loose = setting.flush && norms->has_subnormal ? loose_flags(right) : 0;
    all->required |= (right.flags & ~loose) | setting.raised, all->optional |= FE_INEXACT | loose;
}

struct truth *solve(const struct cases *cases) {
    struct truth *truths = malloc(cases->count * sizeof *truths);
    if (!truths) die("out of memory; ask for fewer cases");
    for (size_t i = 0; i < cases->count; i++) truths[i] = oracle(cases->format, cases->pairs[i].x, cases->pairs[i].y);
    return truths;
}
