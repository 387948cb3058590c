#include "vectors.h"

#include "../base/report.h"
#include "../base/u256.h"

static const struct format *f;
static struct random r;
static struct vector v;
static void (*user)(const struct vector *);

void shuffle(struct random *random, struct vector *vector) {
    for (size_t i = vector->count; i > 1; i--) {
        u128 *other = &vector->numbers[random_word(random) % i], last = vector->numbers[i - 1];
        vector->numbers[i - 1] = *other, *other = last;
    }
}

void avoid_the_fma_of_bochs(const struct format *format, struct vector *vector) {
    for (size_t i = 0; format == &binary64 && i < vector->count; i++) {
        if (!is_finite(format, vector->numbers[i])) continue;
        const u128 significand = decode(format, vector->numbers[i]).significand, square = significand * significand;
        const int length = bit_length(square);
        if (length <= 61) continue;
        const u128 ulp = bit(length - 53), error = square % ulp, least = bit(length - 61);
        if (error && (error < least || ulp - error < least)) vector->numbers[i] = 0;
    }
}

bool bochs_may_miss_the_root(const struct format *format, u128 norm) {
    const u128 significand = decode(format, norm).significand;
    return fabs(ldexp((double)significand, 1 - bit_length(significand)) - M_SQRT2) <= 1e-5;
}

static void push(u128 number) { v.numbers[v.count++] = number ^ (random_word(&r) & 1 ? sign_bit(f) : 0); }

static void emit(const char *family) {
    v.family = family;
    shuffle(&r, &v);
    user(&v);
    v.count = 0;
}

static void emit_in_order(const char *family) {
    v.family = family, v.keeps_order = true;
    user(&v);
    v.count = 0, v.keeps_order = false;
}

/* An exponent for the last bit of a number of the format's precision. The number is near 1, or so far from it that a start
   which suits 1 fails, or anywhere, or where squares near an end of the range, or at such an end itself. */
static int any_scale(void) {
    const int p = f->precision, least = least_exponent(f), most = max_exponent(f) - p, half = max_exponent(f) / 2;
    const int apart = random_between(&r, -p / 2, p / 4), squared = (half - random_between(&r, 0, half / 6)) * (random_word(&r) % 2 ? 1 : -1);
    const int scales[] = {-p, apart - p, random_between(&r, least, most), squared - p, least + random_between(&r, 0, 3 * p), least, most};
    return scales[random_word(&r) % COUNT(scales)];
}

/* Zero, the least subnormal, or a number at any depth below 2^scale. */
static u128 tie_breaker(int scale) {
    const int kind = random_between(&r, 0, 3), depth = random_between(&r, 0, kind == 2 ? 3 * f->precision : 2 * max_exponent(f));
    return kind < 2 ? (u128)kind : encode(f, (struct number){random_of_length(&r, f->precision), scale - f->precision - depth});
}

/* Every pair's third operand may break its tie, or make up the 1 that its sum of squares lacks. */
static void pairs_and_a_third(uint64_t seed, int effort) {
    struct cases cases = no_cases(f, seed);
    if (f->precision < binary32.precision) add_16_bit_cases(&cases, 4000 * effort);
    else add_hard_cases(&cases, effort);
    for (const struct pair *pair = cases.pairs; pair < cases.pairs + cases.count; pair++) {
        if (strcmp(pair->family, "threshold") == 0 && random_word(&r) % 4) continue;
        const struct number x = decode(f, pair->x), y = decode(f, pair->y);
        const int unit = x.exponent < y.exponent ? x.exponent : y.exponent;
        push(pair->x), push(pair->y);
        push(random_word(&r) % 4 ? tie_breaker(unit + f->precision / 2) : encode(f, (struct number){1, unit + random_between(&r, -1, 1)}));
        if (random_word(&r) % 4 == 0) push(tie_breaker(unit));
        emit(pair->family);
    }
    free_cases(&cases);
}

/* Euler's identity gives integer triples of an integer length: a number, or with one bit more a midpoint. */
static void quadruples(int effort) {
    for (int found = 0; found < 300 * effort;) {
        const int half = f->precision / 2 + 1, scale = any_scale();
        const i128 m = random_bits(&r, half), n = random_bits(&r, half), p = random_bits(&r, half), q = random_bits(&r, half);
        const i128 legs[] = {m * m + n * n - p * p - q * q, 2 * (m * q + n * p), 2 * (n * q - m * p)};
        const int length = bit_length(m * m + n * n + p * p + q * q);
        if (length < f->precision || length > f->precision + 1 || bit_length(legs[0] < 0 ? -legs[0] : legs[0]) > f->precision) continue;
        for (size_t i = 0; i < COUNT(legs); i++) push(encode(f, (struct number){legs[i] < 0 ? -legs[i] : legs[i], scale}));
        if (found++ % 3 == 0) push(tie_breaker(scale));
        emit("three legs of an integer length");
    }
}

/* The greatest number of the format's precision whose square is at most `rest`. That square is taken from `rest`. */
static u128 take_a_square(struct u256 *rest) {
    u128 next = u256_root(*rest);
    if (bit_length(next) > f->precision) next &= ~(bit(bit_length(next) - f->precision) - 1);
    *rest = u256_sub(*rest, u256_square(next));
    return next;
}

/* A point of four cannot be scaled if an operand lies below a floor. Three operands here fall short of a boundary by about
   the floor's square or less, and the fourth lies within a few binades of the floor, on either side. In a directed mode
   a bracket decides so near a boundary only if that has a representable square, so it has `length` bits. */
static void around_the_floor_of_a_point(int length) {
    const int p = f->precision, top = 2 * p + 12, floor = top - (p / 2 + p + 3), scale = any_scale() + p - top;
    u128 legs[3];
    struct u256 rest;
    do {
        const u128 boundary = random_of_length(&r, length) << (top + 1 - length), ulp = bit(top - p + 1);
        rest = u256_square(boundary), legs[0] = ((boundary - 1) / ulp - random_between(&r, 0, 7)) * ulp;
        rest = u256_sub(rest, u256_square(legs[0])), legs[1] = take_a_square(&rest), legs[2] = take_a_square(&rest);
    } while (u256_bit_length(rest) > 2 * floor + 1);
    for (int depth = -1; depth <= 4; depth++) {
        for (size_t i = 0; i < COUNT(legs); i++) push(encode(f, (struct number){legs[i], scale}));
        push(encode(f, (struct number){depth % 2 ? bit(p) - 1 : bit(p - 1), scale + floor - depth - p + 1}));
        emit("a fourth operand near the floor");
    }
}

/* Any integer is a sum of a few squares. This one is z^2 or misses it by 1, where z is a number or a midpoint. */
static void on_a_boundary(size_t random_count) {
    const int shortfall = random_word(&r) % 4 ? 0 : random_between(&r, 1, f->precision > 16 ? f->precision - 8 : 3), scale = any_scale();
    const int length = f->precision - shortfall + random_between(&r, 0, 1);
    const u128 z = random_word(&r) % 4 ? random_of_length(&r, length) : bit(length) - random_between(&r, 0, 2);
    u128 rest = z * z + random_between(&r, -1, 1);
    const int room = length - 1 - (bit_length(random_count) + 1) / 2, bits = room > 0 ? room : 0;
    for (size_t i = 0; rest; i++) {
        u128 next = i < random_count ? random_bits(&r, bits - (i % 3 ? 0 : random_between(&r, 0, bits))) : u256_root((struct u256){0, rest});
        if (bit_length(next) > f->precision) next &= ~(u128)1;
        rest -= next * next;
        push(encode(f, (struct number){next, scale}));
    }
    if (random_word(&r) & 1) push(tie_breaker(scale));
    emit("a sum on a boundary, or 1 from it");
}

/* A truncated sum has two words, and each small number loses up to a unit of them. This sum misses the square of a boundary by
   anything from nothing to a few hundred units. If that boundary is a power of two, every quotient is as near one. With no
   `small` numbers it is a point, which comes as near as four squares can. */
static void around_what_a_truncated_sum_loses(size_t small) {
    const int p = f->precision, word = f == &binary64 ? 64 : 32, length = word + 24, scale = any_scale() + p - length;
    const u128 z = random_word(&r) % 2 ? bit(length - 1) : random_of_length(&r, p + 1) << (length - p - 1);
    const struct u256 offset = {0, random_bits(&r, random_between(&r, -8, 58))};
    struct u256 rest = random_word(&r) % 2 ? u256_add(u256_square(z), offset) : u256_sub(u256_square(z), offset);
    const size_t most = small ? LONGEST_VECTOR : 4;
    for (const int depth = random_between(&r, word - p, word + 4); small; small--) {
        const int bits = length - depth - random_between(&r, 0, 3);
        const u128 next = bits > p ? random_of_length(&r, p) << (bits - p) : random_of_length(&r, bits);
        rest = u256_sub(rest, u256_square(next)), push(encode(f, (struct number){next, scale}));
    }
    while (v.count < most && u256_bit_length(rest)) push(encode(f, (struct number){take_a_square(&rest), scale}));
    emit("a sum that misses a boundary by what it loses");
}

/* The last operand takes the length as near a boundary as it can, which is nearer the smaller that operand is. */
static void near_a_boundary(size_t count) {
    const int p = f->precision, scale = any_scale() - bit_length(count) / 2;
    struct u256 sum = {0, 0};
    for (size_t i = 1; i < count; i++) {
        const u128 next = random_of_length(&r, p);
        sum = u256_add(sum, u256_square(next)), push(encode(f, (struct number){next, scale}));
    }
    const u128 root = u256_root(sum), half_ulp = bit(bit_length(root) - p) / 2 + (bit_length(root) == p);
    const u128 z = (root / half_ulp + 1 + random_bits(&r, random_between(&r, 0, p - 4))) * half_ulp;
    const struct u256 rest = u256_sub(u256_square(z), sum);
    const int extra = p + 1 - u256_bit_length(rest) / 2;
    push(encode(f, (struct number){u256_root(u256_shift(rest, 2 * extra)), scale - extra}) + random_bits(&r, random_between(&r, 0, p / 2)));
    emit("a sum near a boundary");
}

/* At one scale, or spread over some binades, or falling from block to block, or mostly zeros. */
static void at_random(size_t count) {
    const int scale = any_scale(), kind = random_between(&r, 0, 3), spread = random_between(&r, 0, 2 * max_exponent(f));
    for (size_t i = 0; i < count; i++) {
        const int depth = kind == 1 ? random_between(&r, 0, spread) : kind == 2 ? (int)(i / 700) * (spread % 90) : 0;
        push(kind == 3 && random_word(&r) % 8 ? 0 : encode(f, (struct number){random_bits(&r, f->precision), scale - depth}));
    }
    v.family = "random", user(&v), v.count = 0;
}

/* ---- The guards and margins of the path for long vectors ---- */

static void fill_up(size_t count, u128 number) {
    while (v.count < count) push(number);
}

/* 1 and a second operand fall just short of a midpoint, by less and less. The rest are zeros or subnormal, and would
   cross it if they counted for more than they are. The scales include the least at which a number may be clamped. */
static void beside_the_floor(void) {
    const int p = f->precision, half = (p - 1) / 2;
    for (int bits = 1; bits < p; bits++) {
        const int scales[] = {0, min_exponent(f) + random_between(&r, half, 56), min_exponent(f) + 40};
        for (size_t i = 0; i < COUNT(scales); i++) {
            push(encode(f, (struct number){1, scales[i]}));
            /* The square of this is about an ulp of 1. */
            const u128 root = u256_root(u256_shift((struct u256){0, 1}, 2 * p - (p - 1) % 2));
            push(encode(f, (struct number){root - (root >> bits), scales[i] - half - p}));
            fill_up(1024, i && bits % 2 ? random_bits(&r, p - 1) : 0);
            emit("just short of a midpoint, among zeros");
        }
    }
}

/* Equal operands whose norm crosses either end of the normal range, in every binade near it. */
static void at_the_ends_of_the_range(void) {
    const size_t counts[] = {4, 5, 64, 1023, 1024, 1025, 4096};
    const u128 significands[] = {bit(f->precision - 1), 3 * bit(f->precision - 2), bit(f->precision) - 1};
    for (size_t i = 0; i < COUNT(counts) * COUNT(significands); i++)
        for (int depth = 0; depth < 8; depth++)
            for (int is_low = 0; is_low < 2; is_low++) {
                const int exponent = (is_low ? min_exponent(f) + 1 : max_exponent(f)) - depth;
                fill_up(counts[i / COUNT(significands)], encode(f, (struct number){significands[i % COUNT(significands)], exponent - f->precision + 1}));
                emit_in_order("equal operands at an end of the range");
            }
}

/* Subnormal numbers beside one that is normal, from the least binade up to where they no longer count. */
static void subnormals_beside_a_normal(size_t count, int height) {
    push(encode(f, (struct number){random_of_length(&r, f->precision), min_exponent(f) - f->precision + 1 + height % max_exponent(f)}));
    while (v.count < count) push(random_of_length(&r, f->precision - 1));
    emit("subnormal numbers beside a normal one");
}

/* In units of the least subnormal, the sum is at most 1 from the square of a number z, or from z^2 + z, which is as near a
   midpoint as it can come. The greatest z is the least normal number. */
static void with_a_subnormal_norm(size_t count) {
    const int length = random_word(&r) % 2 ? f->precision - 1 : random_between(&r, 2, f->precision - 1), room = length - 1 - (bit_length(count) + 1) / 2;
    const u128 z = random_word(&r) % 4 ? random_of_length(&r, length) : bit(length) - random_between(&r, 0, 1);
    struct u256 rest = {0, z * z + random_word(&r) % 2 * z + random_between(&r, -1, 1)};
    for (; count && room > 0; count--) {
        const u128 next = random_bits(&r, room);
        rest.low -= next * next, push(next);
    }
    while (rest.low) push(take_a_square(&rest));
    emit("a subnormal norm near a boundary");
}

/* Adds the operands that take a sum of squares of integers to a boundary just above it, or 1 from that. */
static void finish_on_a_boundary(u128 sum, int scale) {
    const u128 root = u256_root((struct u256){0, sum}), half_ulp = bit(bit_length(root) - f->precision - 1);
    const u128 z = (root / half_ulp + random_between(&r, 1, 4)) * half_ulp;
    for (struct u256 rest = {0, z * z - sum + random_between(&r, -1, 1)}; rest.low;) push(encode(f, (struct number){take_a_square(&rest), scale}));
}

/* The squares of 16-bit numbers are summed in binary64. This sum is the square of a boundary of `length` bits, or 1 from it,
   and from 27 bits on binary64 may lose that 1. Every operand fills the precision, so no small one marks the case as hard. */
static void at_the_last_bit_of_binary64(int length) {
    const int p = f->precision, scale = least_exponent(f) + random_between(&r, 0, random_word(&r) % 2 ? 1 : max_exponent(f) - least_exponent(f) - length);
    const u128 z = random_of_length(&r, p + 1) << (length - p - 1), reserve = 5 * bit(2 * p - 1);
    struct u256 rest = {0, z * z + random_between(&r, -1, 1) - reserve};
    while (u256_bit_length(rest) > 2 * p - 2) push(encode(f, (struct number){take_a_square(&rest), scale}));
    /* Four operands are drawn until the square of a fifth makes up the sum. */
    uint64_t operands[5], left;
    do {
        left = rest.low + reserve;
        for (int i = 0; i < 4; i++) operands[i] = bit(p - 1) + random_word(&r) % bit(p - 2), left -= operands[i] * operands[i];
        operands[4] = sqrt(left);
    } while (bit_length(operands[4]) != p || operands[4] * operands[4] != left);
    for (size_t i = 0; i < COUNT(operands); i++) push(encode(f, (struct number){operands[i], scale}));
    emit("a sum that just fits binary64, or just does not");
}

/* Each lane of the sum starts with a large square, and then every addition rounds the same way. So the error is about the
   worst that a block can have. */
static void with_the_worst_rounding(void) {
    /* The square of `large` is 2^120, and a running sum that holds it has this ulp. In binary64 that depends on the start. */
    const int large = 60, ulp = 120 - 52 + (f == &binary32 ? 0 : random_between(&r, 12, 17)), scale = random_between(&r, -100, 0);
    const size_t lanes = random_word(&r) % 4 ? 8 << random_word(&r) % 3 : 1, count = 1000 * random_between(&r, 1, 2);
    const u128 sixty_fourths[] = {1, 31, 33, 63}, square = sixty_fourths[random_word(&r) % 4] * bit(ulp - 6);
    const u128 small = u256_root((struct u256){0, square}) >> 20 << 20;
    u128 sum = 0;
    while (v.count < count) {
        const u128 next = v.count % 1024 < lanes ? bit(large) : small;
        sum += next * next, push(encode(f, (struct number){next, scale}));
    }
    finish_on_a_boundary(sum, scale);
    emit_in_order("every addition rounds the same way");
}

/* Without FMA a binary64 square is split, and its tail joins the low part of the sum. The first numbers have the longest tails that
   there are, so every later addition rounds that part at its coarsest. */
static void with_the_longest_tails(void) {
    const int scale = random_between(&r, -100, 0);
    const size_t count = (256 << random_word(&r) % 3) - 12, long_ones = random_between(&r, 1, 4);
    const u128 small = random_of_length(&r, random_between(&r, 20, 26));
    u128 sum = 0;
    while (v.count < count) {
        const u128 next = v.count < long_ones ? (bit(52) + bit(27) - 1) << 8 : small;
        sum += next * next, push(encode(f, (struct number){next, scale}));
    }
    finish_on_a_boundary(sum, scale);
    emit_in_order("the longest tails");
}

/* One later operand is 2^excess times the greatest of the rest, and most samples miss it. Its square takes the sum a little short
   of a power of two, or a little beyond, or anywhere. So for some excess the sum is on either side of that start. */
static void beyond_the_sample(int excess) {
    const int p = f->precision, scale = any_scale() + p - 62;
    const size_t counts[] = {12, 140, 600, 1100}, count = counts[random_word(&r) % COUNT(counts)], place = random_between(&r, count * 2 / 3, count - 1);
    const u128 powers[] = {bit(61), u256_root((struct u256){0, bit(121)})}, power = powers[random_word(&r) % 2];
    const u128 offset = random_bits(&r, random_between(&r, 0, 59)), large = random_word(&r) % 2 ? power + offset : power - offset;
    u128 sum = 0;
    while (v.count < count) {
        u128 next = v.count == place ? large : random_bits(&r, 61 - excess - (v.count < 8 ? 0 : 12));
        if (bit_length(next) > p) next &= ~(bit(bit_length(next) - p) - 1);
        sum += next * next, push(encode(f, (struct number){next, scale}));
    }
    finish_on_a_boundary(sum, scale);
    emit_in_order("an operand far above the first ones");
}

/* Small integers, whose sum is a square or misses one by 1, or has a tiny operand besides. */
static void small_integers(size_t count) {
    const int length = random_between(&r, 3, f->precision > 24 ? 26 : f->precision + 1), scale = any_scale() + random_between(&r, 0, f->precision - length + 1);
    const int room = length - 1 - (bit_length(count) + 1) / 2;
    const u128 z = random_of_length(&r, length);
    u128 rest = z * z + (random_word(&r) % 4 ? 0 : random_between(&r, -1, 1));
    for (size_t i = 0; rest; i++) {
        u128 next = i < count ? random_bits(&r, room > 0 ? room : 0) : u256_root((struct u256){0, rest});
        if (bit_length(next) > f->precision) next &= ~(u128)1;
        rest -= next * next, push(encode(f, (struct number){next, scale}));
    }
    if (random_word(&r) % 4 == 0) push(tie_breaker(scale + f->precision));
    emit("small integers");
}

/* ---- Special operands ---- */

static void specials(void) {
    const u128 inf = infinity(f), quiet = quiet_bit(f), one = encode(f, (struct number){1, 0});
    const u128 values[] = {0, 1, min_normal(f) - 1, min_normal(f), one, inf - 1, inf, inf + 1, inf + quiet - 1, inf + quiet, inf + 2 * quiet - 1};
    const size_t kinds = COUNT(values), counts[] = {1, 2, 4, 5, 7, 16, 19, 67};
    for (size_t i = 0; i < kinds * kinds * kinds; i++) {
        push(values[i % kinds]), push(values[i / kinds % kinds]), push(values[i / kinds / kinds]);
        v.family = "special", user(&v);
        for (size_t more = i % 5 ? i % 9 + 1 : 1100; more; more--) push(i % 2 ? one : 0);
        emit("special");
    }
    for (size_t c = 0; c < COUNT(counts); c++)
        for (size_t i = 0; i < 2 * kinds * counts[c]; i++) {
            for (size_t place = 0; place < counts[c]; place++) push(place == i / 2 / kinds ? values[i / 2 % kinds] : i % 2 ? one : 0);
            v.family = "special in each place", user(&v), v.count = 0;
        }
    emit("empty");
}

/* Around each length at which the loops change: a register, a group, a buffer and a block. */
static size_t any_count(int round) {
    return round % 16 == 0 ? (size_t)(256 << round / 16 % 5) + random_between(&r, -9, 17) : (size_t)random_between(&r, 2, round % 2 ? 4 : 140);
}

void for_each_vector(const struct format *format, uint64_t seed, int effort, void (*use)(const struct vector *)) {
    f = format, r = (struct random){seed}, user = use;
    specials();
    pairs_and_a_third(seed, effort);
    quadruples(effort);
    at_the_ends_of_the_range();
    for (int round = 0; round < 800 * effort; round++) on_a_boundary(any_count(round) - 2), at_random(any_count(round)), small_integers(any_count(round) - 2);
    for (int round = 0; round < 300 * effort; round++) subnormals_beside_a_normal(any_count(round), round % 3 ? round % 7 : round / 3 % 60);
    for (int round = 0; round < 400 * effort; round++) with_a_subnormal_norm(round % 16);
    for (int round = 0; round < 1200 * effort; round++) around_what_a_truncated_sum_loses(round % 2 ? 0 : random_between(&r, 1, round % 16 ? 8 : 200));
    if (f->precision < binary32.precision) {
        for (int round = 0; round < 800 * effort; round++) at_the_last_bit_of_binary64(25 + round % 4);
        /* The rest need more bits than a 16-bit format has. */
        return;
    }
    beside_the_floor();
    for (int round = 0; round < 100 * effort; round++) with_the_worst_rounding();
    for (int round = 0; f == &binary64 && round < 100 * effort; round++) with_the_longest_tails();
    for (int round = 0; round < 400 * effort; round++) beyond_the_sample(1 + round % 20);
    for (int round = 0; round < 800 * effort; round++) near_a_boundary(any_count(round));
    for (int round = 0; round < 40 * effort; round++) around_the_floor_of_a_point(round % 4 ? f->precision / 2 : f->precision + 1);
}
