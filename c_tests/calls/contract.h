/* What a call may return and leave behind, given the oracle's answer. */
#ifndef CONTRACT_H
#define CONTRACT_H

#include "../cases/cases.h"
#include "../base/random.h"
#include "../oracle/oracle.h"

/* The state in which a call is made. */
struct setting {
    enum mode mode;
    int raised;
    unsigned flush;
    int traps;
};

/* The first MODES are the plain ones. The rest have flags raised already, or flush-to-zero on. */
size_t setting_count(void);
struct setting setting_at(size_t index);
/* The same, and at random with a trap for every exception that the call must not signal. A false one then ends the program.
   An exact subnormal result may trap as underflow, so that trap needs operands of which none is subnormal. */
struct setting with_traps(struct setting setting, struct random *r, int right_flags, bool has_subnormal);
/* Sets the rounding mode and flushing. Setting 0 is the default. */
void enter(struct setting setting);

struct allowed_flags {
    int required, optional;
};

struct allowed_flags allowed_flags(const struct format *f, struct pair pair, struct answer right, struct setting setting,
                                   bool strict);

static inline bool flags_are_allowed(int flags, struct allowed_flags allowed) {
    return (flags & allowed.required) == allowed.required && !(flags & ~(allowed.required | allowed.optional));
}

bool value_is_allowed(const struct format *f, struct pair pair, struct answer right, struct setting setting, u128 value);
/* The same for one pair of an array, whose flags it adds to those of the call. */
bool allow_pair(struct allowed_flags *all, const struct format *f, struct pair pair, struct answer right, struct setting setting, u128 value);

/* A vector's norm, and the one that flush-to-zero allows too, in which its subnormal numbers count as zeros. */
struct norms {
    struct truth whole, flushed;
    bool has_subnormal;
};

struct norms solve_vector(const struct format *f, const u128 *numbers, size_t count);
bool norm_is_allowed(const struct norms *norms, struct setting setting, u128 value);
/* Adds the flags of one more norm to those of a call. Inexact may always be raised. */
void allow_norm(struct allowed_flags *all, const struct norms *norms, struct setting setting);

/* The oracle's answer for each pair, to be freed. */
struct truth *solve(const struct cases *cases);

#endif
