/* Holds the array functions and the vector ABI to the oracle, and to the bounds of their arrays. */
#include "../calls/batch.h"
#include "../calls/driver.h"

enum { LONGEST = 70, LONG_RUN = 2048, ALIGNMENTS = 64, ARENA_BYTES = 2048, CANARY = 0xa5 };

/* The pairs to draw from. The special ones come first, from two zeros; then the hard, the random,
   and one for each kind of loop. */
struct pool {
    struct cases cases;
    struct truth *truths;
    size_t special_end, hard_end, random_end;
};

struct trial {
    const struct function *batch;
    struct pool *pool;
    struct setting setting;
    /* Indices into the pool. */
    size_t picks[LONG_RUN], count;
    unsigned char *x, *y, *out;
};

static void write_operands(const struct trial *t, unsigned char *x, unsigned char *y) {
    const size_t size = width(t->pool->cases.format);
    const bool interleaved = t->batch->shape == INTERLEAVED;
    for (size_t i = 0; i < t->count; i++) {
        const struct pair *pair = &t->pool->cases.pairs[t->picks[i]];
        copy_number(x + (interleaved ? 2 * i : i) * size, &pair->x, size);
        copy_number(interleaved ? x + (2 * i + 1) * size : y + i * size, &pair->y, size);
    }
}

static void try_call(struct trial *t) {
    const struct format *f = t->pool->cases.format;
    write_operands(t, t->x, t->y);
    begin_call(t->setting);
    call_batch(t->batch, t->x, t->y, t->out, t->count);
    const struct effects effects = end_call();

    struct allowed_flags all = {t->setting.raised, 0};
    for (size_t i = 0; i < t->count; i++) {
        struct pair pair = t->pool->cases.pairs[t->picks[i]];
        struct answer right = t->pool->truths[t->picks[i]].in[t->setting.mode];
        expect(allow_pair(&all, f, pair, right, t->setting, get(t->out + i * width(f), width(f))), t->setting,
               "%s: wrong value for %s, %s at %zu of %zu", t->batch->name, show(f, pair.x).chars, show(f, pair.y).chars, i, t->count);
    }
    if (effects_are_allowed(effects, all, false)) return;
    /* The pairs that differ from the one before show what raised a flag. */
    static struct vector v = {.family = "its pairs, without repeats"};
    v.count = 0;
    for (const size_t *pick = t->picks; pick < t->picks + t->count; pick++)
        if (pick == t->picks || *pick != pick[-1]) v.numbers[v.count++] = t->pool->cases.pairs[*pick].x, v.numbers[v.count++] = t->pool->cases.pairs[*pick].y;
    fault(t->setting, "%s: wrong flags, errno or control bits at length %zu; %s", t->batch->name, t->count, show_vector(f, &v));
}

static size_t draw(struct pool *pool, size_t end) { return random_word(&pool->cases.random) % end; }

/* One register; or for an array, two of the widest and a remainder. */
static size_t usual_count(const struct trial *t) {
    return lanes(t->batch) ? lanes(t->batch) : 128 / width(t->pool->cases.format) + 1;
}

static void try_among(struct trial *t, size_t pick, size_t lane, size_t filler) {
    for (size_t i = 0; i < t->count; i++) t->picks[i] = i == lane ? pick : filler;
    try_call(t);
}

static void try_values(struct trial *t) {
    struct pool *pool = t->pool;
    const size_t total = pool->cases.count;
    t->x = room(0), t->y = room(1), t->out = room(2);
    for (size_t s = 0; s < setting_count(); s++) {
        enter(t->setting = setting_at(s));
        t->count = usual_count(t);
        /* Beside their own kind, and beside any other. */
        for (size_t first = 0; first < total; first += t->count) {
            for (size_t i = 0; i < t->count; i++) t->picks[i] = (first + i) % total;
            try_call(t);
            if (first % 8) continue;
            for (size_t i = 0; i < t->count; i++) t->picks[i] = draw(pool, i % 4 ? total : pool->special_end);
            try_call(t);
        }
        if (s >= MODES) continue;
        /* In every lane. Among zeros the flags are those of the one pair. */
        for (size_t pick = 0; pick < pool->hard_end; pick += pick >= pool->special_end ? 101 : run.is_quick ? 11 : 1)
            for (size_t lane = 0; lane < t->count; lane++) try_among(t, pick, lane, 0), try_among(t, pick, lane, pool->hard_end);
        /* Every pair among zeros, in one register. */
        if (!lanes(t->batch)) t->count = 4;
        for (size_t pick = 0; pick < pool->hard_end; pick++) try_among(t, pick, pick % t->count, 0);
    }
    enter(setting_at(0));
}

/* Checks too that nothing but the results is written. `target` is the array that `out` lies in. */
static void try_layout(struct trial *t, const size_t offsets[3], int target) {
    static unsigned char expected[3][ARENA_BYTES];
    const size_t bytes = t->count * width(t->pool->cases.format);
    for (int i = 0; i < 3; i++) memset(room(i), CANARY, ARENA_BYTES), memset(expected[i], CANARY, ARENA_BYTES);
    t->x = room(0) + offsets[0], t->y = room(1) + offsets[1], t->out = room(target) + offsets[target];
    try_call(t);
    write_operands(t, expected[0] + offsets[0], expected[1] + offsets[1]);
    memcpy(expected[target] + offsets[target], t->out, bytes);
    for (int i = 0; i < 3; i++)
        expect(memcmp(room(i), expected[i], ARENA_BYTES) == 0, t->setting, "%s: a write outside its %zu results", t->batch->name, t->count);
}

static void try_layouts(struct trial *t) {
    const bool interleaved = t->batch->shape == INTERLEAVED;
    t->setting = setting_at(0);
    call_batch(t->batch, NULL, NULL, NULL, 0);
    for (t->count = 0; t->count <= LONGEST; t->count++) {
        for (size_t shift = 0; shift < ALIGNMENTS; shift += run.is_quick ? 13 : 1) {
            for (size_t i = 0; i < t->count; i++) t->picks[i] = draw(t->pool, t->pool->cases.count);
            /* Each array meets every alignment, down to single bytes. Offset 0 follows a guard page. */
            const size_t offsets[3] = {shift, shift * 5 % ALIGNMENTS, shift * 27 % ALIGNMENTS};
            for (int target = 0; target < 3; target++)
                if (target != 1 || !interleaved) try_layout(t, offsets, target);
        }
        const size_t bytes = t->count * width(t->pool->cases.format);
        t->x = room(0) + ROOM_BYTES - (interleaved ? 2 * bytes : bytes);
        t->y = room(1) + ROOM_BYTES - bytes, t->out = room(2) + ROOM_BYTES - bytes;
        try_call(t);
    }
}

/* An array function has a loop for each kind of data, which takes several registers at a time. Each hard pair
   meets each loop here, in the midst of pairs that keep it running. */
static void try_every_loop(struct trial *t) {
    struct pool *pool = t->pool;
    t->x = room(0), t->y = room(1), t->out = room(2);
    t->count = 256 / width(pool->cases.format) + 1;
    for (size_t pick = 0; pick < pool->hard_end; pick++) {
        enter(t->setting = setting_at(draw(pool, 4) ? draw(pool, MODES) : draw(pool, setting_count())));
        for (size_t filler = pool->random_end; filler < pool->cases.count; filler++)
            try_among(t, pick, draw(pool, t->count), filler);
    }
    enter(setting_at(0));
}

/* These make it go from each loop to every other, after runs of every length. */
static void try_long_runs(struct trial *t) {
    struct pool *pool = t->pool;
    const size_t kinds = pool->cases.count - pool->random_end;
    t->x = room(0), t->y = room(1);
    for (size_t round = 0; round < (run.is_quick ? 200 : 2000); round++) {
        enter(t->setting = setting_at(round % MODES));
        t->count = random_between(&pool->cases.random, LONGEST, LONG_RUN >> draw(pool, 4));
        t->out = room(round % 3 == 1 && t->batch->shape == INTERLEAVED ? 0 : round % 3);
        const size_t run_length = 32 << draw(pool, 6);
        for (size_t i = 0, kind = 0; i < t->count; i++) {
            if (i == 0 || draw(pool, run_length) == 0) kind = draw(pool, kinds + 4);
            /* The random pairs come in four kinds, in turn. Those of the first suit every loop. */
            const size_t four = pool->hard_end + 4 * draw(pool, (pool->random_end - pool->hard_end) / 4);
            const size_t usual = kind >= kinds ? four + kind - kinds : draw(pool, 2) ? four : pool->random_end + kind;
            t->picks[i] = draw(pool, 4 * run_length) ? usual : draw(pool, pool->hard_end);
        }
        try_call(t);
    }
    enter(setting_at(0));
}

#if defined(__aarch64__)
/* The vector convention keeps q8 to q23, whichever path the operands take. */
static bool keeps_registers(address code, const void *x, const void *y) {
    uint64_t before[32], after[32];
    for (size_t i = 0; i < COUNT(before); i++) before[i] = 0x0101010101010101 * (i + 1);
    register const void *target __asm__("x19") = after;
    __asm__ volatile(
        "ldr q0, [%1]; ldr q1, [%2]; mov x9, %3\n"
        ".irp n,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23; ldr q\\n, [x9], 16; .endr\n"
        "blr %4\n"
        ".irp n,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23; str q\\n, [%0], 16; .endr"
        : "+r"(target)
        : "r"(x), "r"(y), "r"(before), "r"(code)
        : AARCH64_CLOBBERS);
    return memcmp(before, after, sizeof before) == 0;
}

static void try_convention(struct trial *t) {
    size_t losses = 0;
    for (int round = 0; round < 2000; round++) {
        for (size_t i = 0; i < t->count; i++) t->picks[i] = draw(t->pool, t->pool->cases.count);
        write_operands(t, t->x, t->y);
        losses += !keeps_registers(t->batch->code, t->x, t->y);
    }
    verdict(!losses, "%-16s keeps q8 to q23: %zu losses", t->batch->name, losses);
}
#endif

static struct trial first;
static int first_call_faults(void) { return try_among(&first, first.picks[0], 1, first.picks[0]), tally.faults != 0; }

/* A process's first call finds the CPU, and so takes a path of its own. This must precede every other call. */
static void try_first_calls(const struct function *batch) {
    struct pool pool = {.cases = no_cases(batch->format, 1)};
    add_one_of_each_kind(&pool.cases);
    pool.truths = solve(&pool.cases);
    first = (struct trial){.batch = batch, .pool = &pool, .x = room(0), .y = room(1), .out = room(2)};
    first.count = usual_count(&first);
    int faults = 0;
    for (first.picks[0] = 0; first.picks[0] < pool.cases.count; first.picks[0]++) faults += in_a_fresh_process(first_call_faults) != 0;
    verdict(!faults, "%-16s as a process's first call: %d faults", batch->name, faults);
    free_cases(&pool.cases);
    free(pool.truths);
}

static struct pool fill_pool(const struct format *f) {
    struct pool pool = {.cases = no_cases(f, 4)};
    add_special_cases(&pool.cases);
    pool.special_end = pool.cases.count;
    add_hard_cases(&pool.cases, run.effort);
    if (run.is_quick) {
        size_t kept = pool.special_end;
        for (size_t i = kept; i < pool.cases.count; i += 7) pool.cases.pairs[kept++] = pool.cases.pairs[i];
        pool.cases.count = kept;
    }
    pool.hard_end = pool.cases.count;
    add_random_cases(&pool.cases, 1000 * run.effort);
    pool.random_end = pool.cases.count;
    add_one_for_each_loop(&pool.cases);
    if (run.under_bochs) avoid_bochs_faults(&pool.cases);
    pool.truths = solve(&pool.cases);
    return pool;
}

int main(int argc, char **argv) {
    read_command_line(argc, argv, true);
    struct function of_format[2][MOST_BATCHES];
    size_t counts[2];
    for (int wide = 0; wide < 2; wide++) {
        counts[wide] = find_batches(run.library, wide ? &binary64 : &binary32, of_format[wide]);
        for (size_t i = 0; i < counts[wide] && !run.under_bochs; i++) try_first_calls(&of_format[wide][i]);
    }
    for (int wide = 1; wide >= 0; wide--) {
        struct pool pool = fill_pool(wide ? &binary64 : &binary32);
        const struct function *batches = of_format[wide];
        for (size_t i = 0; i < counts[wide]; i++) {
            /* Under Bochs it takes the AVX-512 code alone. */
            if (run.under_bochs && lanes(&batches[i]) && batches[i].register_bytes != 64) continue;
            struct trial trial = {.batch = &batches[i], .pool = &pool};
            try_values(&trial);
            if (!lanes(&batches[i])) try_every_loop(&trial), try_long_runs(&trial);
            conclude("%-16s %7zu pairs in 4 modes", batches[i].name, pool.cases.count);
#if defined(__aarch64__)
            if (lanes(&batches[i])) try_convention(&trial);
#endif
            if (lanes(&batches[i])) continue;
            try_layouts(&trial);
            conclude("%-16s lengths 0 to %d, misaligned, in place and at guard pages", batches[i].name, LONGEST);
        }
        free_cases(&pool.cases);
        free(pool.truths);
    }
    return finish();
}
