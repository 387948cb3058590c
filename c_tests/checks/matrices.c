/* Holds the norms of many vectors to the oracle, in every layout. Each constructed vector is filled up with zeros to one
   of a few dimensions, and waits in a pool. A full pool gives the rows of some matrices. */
#include "../calls/driver.h"

/* Around each dimension at which the loops change: a register, a copied tile and a block. */
static const size_t dimensions[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 13, 16, 19, 32, 37, 67, 128, 141, 520, 1023, 1024, 1025, 2051, LONGEST_VECTOR};
enum { ZEROS, ORDINARY, FILLERS, POOL = 14, MOST_VECTORS = 270, MOST_NUMBERS = 1 << 16 };

static struct pool {
    uint64_t numbers[POOL][LONGEST_VECTOR];
    struct norms truths[POOL];
    const char *families[POOL];
    size_t count;
} pools[COUNT(dimensions)];

static const struct format *f;
static size_t size;
/* The 16-bit formats have only the first. */
static struct function packed, strided;
static struct random r;

enum layout { PACKED, IN_PLACE, ROWS, COLUMNS, SCATTERED, SAME_VECTOR, LAYOUTS };
static const char *const layout_names[] = {"packed", "in place", "rows", "columns", "scattered", "one vector repeated"};

struct strides {
    ptrdiff_t within, between;
};

/* Rows and columns may be padded, and either direction may be reversed. */
static struct strides strides_of(enum layout layout, ptrdiff_t dimension, ptrdiff_t count) {
    const ptrdiff_t padding = random_word(&r) % 3, first_sign = random_word(&r) % 4 ? 1 : -1, second_sign = random_word(&r) % 4 ? 1 : -1;
    switch (layout) {
    case ROWS: return (struct strides){first_sign, second_sign * (dimension + padding)};
    case COLUMNS: return (struct strides){first_sign * (count + padding), second_sign};
    case SCATTERED: return padding ? (struct strides){2 * first_sign, second_sign * 2 * dimension} : (struct strides){first_sign * 2 * count, 2 * second_sign};
    case SAME_VECTOR: return (struct strides){first_sign * (1 + padding / 2), 0};
    default: return (struct strides){1, dimension};
    }
}

/* `picks` names the pool's vector for each row. The matrix lies against a guard page or a byte off, with signalling NaNs in its gaps. */
static void try_matrix(size_t which, const size_t *picks, size_t count) {
    const struct pool *pool = &pools[which];
    const size_t dimension = dimensions[which];
    const enum layout layout = size == 2 ? random_word(&r) % 2 : random_word(&r) % 2 ? random_word(&r) % LAYOUTS : ROWS + random_word(&r) % 2;
    const struct strides s = strides_of(layout, dimension, count);
    const size_t along = dimension ? (dimension - 1) * labs(s.within) : 0, across = (count - 1) * labs(s.between), span = dimension ? along + across + 1 : 0;
    unsigned char *low = place(&r, 0, span * size, true);
    unsigned char *first = low + ((s.within < 0 ? along : 0) + (s.between < 0 ? across : 0)) * size;
    unsigned char *out = layout == IN_PLACE && dimension ? first : place(&r, 1, count * size, false);
    struct setting setting = setting_at(random_word(&r) % setting_count());
    size_t rows[MOST_VECTORS];
    struct allowed_flags allowed = {0, 0};
    bool has_subnormal = false;
    for (size_t i = 0; span != count * dimension && i < span; i++) put(low + i * size, size, infinity(f) + 1);
    for (size_t i = 0; i < count; i++) {
        rows[i] = picks[layout == SAME_VECTOR ? count - 1 : i];
        allow_norm(&allowed, &pool->truths[rows[i]], setting), has_subnormal |= pool->truths[rows[i]].has_subnormal;
        for (size_t k = 0; k < dimension; k++)
            put(first + ((ptrdiff_t)i * s.between + (ptrdiff_t)k * s.within) * (ptrdiff_t)size, size, pool->numbers[rows[i]][k]);
    }
    setting = with_traps(setting, &r, allowed.required | allowed.optional, has_subnormal);
    const struct arguments a = {first, .norms = out, .dim = dimension, .n = count, .stride = s.within, .vector_stride = s.between};
    expect(effects_are_allowed(guarded_call(layout <= IN_PLACE ? &packed : &strided, setting, a), allowed, false), setting,
           "wrong flags or errno for %zu vectors of %zu, %s", count, dimension, layout_names[layout]);
    for (size_t i = 0; i < count; i++)
        expect(norm_is_allowed(&pool->truths[rows[i]], setting, get(out + i * size, size)), setting,
               "wrong value for %s, among %zu vectors of %zu, %s", pool->families[rows[i]], count, dimension, layout_names[layout]);
}

/* Mostly a few registers of vectors, and now and then around one or two tiles. */
static size_t any_count(size_t dimension) {
    const size_t count = random_word(&r) % 24 ? random_between(&r, 1, dimension < 32 ? 36 : 20) : 128 * random_between(&r, 1, 2) + random_between(&r, -9, 9);
    return count * dimension > MOST_NUMBERS ? MOST_NUMBERS / dimension : count;
}

/* First the vectors meet each other. Then each lies in a random lane: among zeros the flags are its own, and among
   ordinary vectors it meets the fastest path. Among copies of itself it is in the sample from which a start is guessed. */
static void try_pool(size_t which) {
    struct pool *pool = &pools[which];
    size_t picks[MOST_VECTORS];
    for (size_t alone = FILLERS - 1; alone < pool->count; alone++) {
        const size_t count = any_count(dimensions[which]), filler = random_word(&r) % 3 ? random_word(&r) % FILLERS : alone;
        for (size_t i = 0; i < count; i++) picks[i] = alone < FILLERS ? random_word(&r) % pool->count : filler;
        picks[random_word(&r) % count] = alone;
        try_matrix(which, picks, count);
    }
    pool->count = FILLERS;
}

static void add_to_pool(size_t which, const struct vector *v) {
    struct pool *pool = &pools[which];
    static struct vector copy;
    if (run.under_bochs) copy = *v, avoid_the_fma_of_bochs(f, &copy), v = &copy;
    const struct norms truth = solve_vector(f, v->numbers, v->count);
    if (run.under_bochs && bochs_may_miss_the_root(f, truth.whole.in[NEAREST].value)) return;
    const size_t zeros_before = v->keeps_order ? 0 : random_word(&r) % (dimensions[which] - v->count + 1);
    memset(pool->numbers[pool->count], 0, dimensions[which] * sizeof(uint64_t));
    for (size_t k = 0; k < v->count; k++) pool->numbers[pool->count][zeros_before + k] = v->numbers[k];
    pool->truths[pool->count] = truth, pool->families[pool->count++] = v->family;
}

/* A tile of binary64 takes its start from its first vectors. Here those are copies of a hard vector, larger by one binade after
   another. So the hard one meets every start that suits it, and some that are too high for its sum to be precise. */
static void try_below_its_neighbours(size_t which, const struct vector *v) {
    enum { NEIGHBOURS = 8, DEEPEST = 14 };
    static struct vector larger = {.family = "a larger neighbour"};
    struct pool *pool = &pools[which];
    const size_t hard = pool->count - 1;
    size_t picks[NEIGHBOURS + 8];
    for (size_t i = 0; i < COUNT(picks); i++) picks[i] = hard + (i < NEIGHBOURS);
    larger.count = v->count;
    for (int depth = 1; depth <= DEEPEST; depth++, pool->count = hard + 1) {
        for (size_t k = 0; k < v->count; k++) {
            const struct number n = decode(f, v->numbers[k]);
            larger.numbers[k] = encode(f, (struct number){n.significand, n.exponent + depth});
        }
        add_to_pool(which, &larger), try_matrix(which, picks, COUNT(picks));
    }
}

/* An emulator is slow, so it takes a share of the vectors, and a smaller share of the long ones. */
static void try_vector(const struct vector *v) {
    size_t which = random_word(&r) % 2 ? 0 : random_word(&r) % (random_word(&r) % 64 ? 16 : COUNT(dimensions));
    while (dimensions[which] < v->count) which++;
    if (run.is_quick && random_word(&r) % (dimensions[which] > 200 ? 40 : 8)) return;
    add_to_pool(which, v), tally.vectors++;
    if (!run.under_bochs && f == &binary64 && v->count > 200 && pools[which].count < POOL && strstr(v->family, "a boundary")) try_below_its_neighbours(which, v);
    if (pools[which].count == POOL) try_pool(which);
}

/* Each vector is the greater leg of a right triangle, and the other cut into 4^8 pieces. Were it summed as one block, the
   errors of a directed mode would move its exact norm. */
static void try_long_vectors(void) {
    enum { DIMENSION = (1 << 16) + 1, VECTORS = 16 };
    const u128 least = 60000001 >> (f == &binary64 ? 0 : 14);
    unsigned char *numbers = malloc(DIMENSION * VECTORS * size), out[VECTORS * sizeof(double)];
    if (!numbers) die("out of memory");
    for (enum layout layout = ROWS; layout <= COLUMNS; layout++) {
        const struct strides s = layout == ROWS ? (struct strides){1, DIMENSION} : (struct strides){VECTORS, 1};
        for (size_t i = 0; i < VECTORS * DIMENSION; i++) {
            const size_t vector = i / DIMENSION, k = i % DIMENSION;
            const u128 m = least + 2 * vector;
            put(numbers + (vector * s.between + k * s.within) * size, size, encode(f, k ? (struct number){2 * m, -8} : (struct number){m * m - 1, 0}));
        }
        for (int mode = 0; mode < MODES; mode++) {
            guarded_call(&strided, setting_at(mode),
                         (struct arguments){numbers, .norms = out, .dim = DIMENSION, .n = VECTORS, .stride = s.within, .vector_stride = s.between});
            for (size_t i = 0; i < VECTORS; i++) {
                const u128 m = least + 2 * i, right = encode(f, (struct number){m * m + 1, 0});
                expect(get(out + i * size, size) == right, setting_at(mode), "wrong value for a leg in many pieces, %s", layout_names[layout]);
            }
        }
    }
    free(numbers);
}

static void try_format(const struct format *format) {
    static struct vector filler = {.family = "a filler"};
    f = format, size = width(f), packed = find_by_shape(run.library, PACKED_ROWS, f);
    invoke(&packed, (struct arguments){.dim = 9});
    if (size > 2) strided = find_by_shape(run.library, MATRIX, f), invoke(&strided, (struct arguments){.dim = 9, .stride = -1, .vector_stride = -1});
    for (size_t which = 0; which < COUNT(dimensions); which++) {
        filler.count = dimensions[which];
        for (pools[which].count = 0; pools[which].count < FILLERS; add_to_pool(which, &filler))
            for (size_t k = 0; k < filler.count; k++)
                filler.numbers[k] = pools[which].count == ZEROS ? 0 : encode(f, (struct number){random_of_length(&r, f->precision), -f->precision});
    }
    for_each_vector(f, 12, run.effort, try_vector);
    for (size_t which = 0; which < COUNT(dimensions); which++) try_pool(which);
    if (size > 2 && !run.under_bochs) try_long_vectors();
    conclude("%s: matrices of %lu vectors", f->name, tally.vectors);
}

int main(int argc, char **argv) {
    read_command_line(argc, argv, true);
    try_format(&binary64), try_format(&binary32), try_format(&binary16), try_format(&bfloat16);
    return finish();
}
