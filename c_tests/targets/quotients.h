/* The part of replay.c that holds unit vectors, rotations and the norms of long vectors to the host's records. Each vector
   goes through every function that can take it, in every setting. */
#ifndef TARGETS_QUOTIENTS_H
#define TARGETS_QUOTIENTS_H

#include "faults.h"
#include "reader.h"

/* A microcontroller has no room for the longer vectors, and no code that only they would reach. */
enum { LONGEST_UNIT = IS_MICROCONTROLLER ? 20 : LONGEST_RECORDED, UNIT_ROOM = 2 * LONGEST_UNIT, MOST_ROWS = IS_MICROCONTROLLER ? 3 : 75 };

/* The first two return the norm. FIXED is a rotation of two numbers, or the form for three or four. */
enum form { ANY_LENGTH, FIXED, ROWS_WITH_NORMS, ROWS, FORMS };

struct unit_format {
    const char *name;
    enum format format;
    size_t size;
    uint64_t one;
};

/* The vector at hand, as its records arrive. */
static struct {
    const struct unit_format *format;
    size_t count;
    int flags[RECORDED_MODES];
    bool has_subnormal;
    struct { uint64_t number, right[RECORDED_MODES]; } elements[LONGEST_UNIT];
} unit;
static unsigned long unit_vectors;

/* In a matrix, the other rows are the same vector, or else zeros, which add no flag. */
static void check_form(enum form form, const struct record *norm, int setting, unsigned turn) {
    static _Alignas(8) unsigned char rooms[2][(UNIT_ROOM + 1) * 8], norms[(MOST_ROWS + 1) * 8];
    const size_t size = unit.format->size, dimension = unit.count;
    size_t rows = form <= FIXED ? 1 : 1 + turn / 4 % (turn % 7 ? 9 : MOST_ROWS) % MOST_ROWS;
    if (rows * dimension > UNIT_ROOM) rows = 2;
    const size_t place = turn / 3 % rows, total = rows * dimension, norm_bytes = form == ROWS ? 0 : rows * size;
    const bool among_zeros = turn / 2 % 2, is_zero = norm->right[0].low == 0;
    unsigned char *in = rooms[0], *out = rooms[turn % 2 && !(form == FIXED && dimension > 2)];
    memset(out, CANARY, total * size + 1), memset(norms, CANARY, rows * size + 1);
    for (size_t i = 0; i < total; i++)
        store(in + i * size, size, (struct encoding){among_zeros && i / dimension != place ? 0 : unit.elements[i % dimension].number, 0});

    const enum shape shape = form == ANY_LENGTH ? UNIT : form > FIXED ? UNIT_ROWS : dimension == 2 ? ROTATION : dimension == 3 ? UNIT_OF_3 : UNIT_OF_4;
    const struct subject *s = find(unit.format->format, shape, USUAL);
    const struct arguments a = {in, .norms = form == ROWS ? NULL : norms, .units = out, .dim = dimension, .n = rows};
    const int mode = mode_of(setting);
    guarded_call(s, &a, norm, setting, unit.flags[mode] | (form == ROWS ? 0 : right_flags(norm, mode)), !is_zero);

    bool units_are_right = true, norms_are_right = true;
    for (size_t row = 0; row < rows; row++) {
        const bool is_filler = among_zeros && row != place;
        norms_are_right &= form == ROWS || load(norms + row * size, size).low == (is_filler ? 0 : norm->right[mode].low);
        for (size_t k = 0; k < dimension; k++) {
            uint64_t right = is_filler ? 0 : unit.elements[k].right[mode];
            if (form == FIXED && dimension == 2 && is_zero) right = k ? 0 : unit.format->one;
            units_are_right &= load(out + (row * dimension + k) * size, size).low == right;
        }
    }
    expect(units_are_right, s->name, "a quotient", norm, setting);
    expect(norms_are_right, s->name, "the norm", norm, setting);
    expect(out[total * size] == CANARY && norms[norm_bytes] == CANARY, s->name, "bounds", norm, setting);
}

/* The norms alone: of one vector at a stride, of rows, or of columns. The other vectors are the same, or else zeros. */
static void check_norms(const struct record *norm, int setting, unsigned turn) {
    static _Alignas(8) unsigned char in[2 * UNIT_ROOM * 8], norms[MOST_ROWS * 8];
    const size_t size = unit.format->size, dimension = unit.count;
    const enum shape shapes[] = {PACKED_ROWS, MATRIX, MATRIX, VECTOR}, shape = shapes[size == 2 ? 0 : turn % 4];
    size_t count = 1 + turn / 4 % (turn % 7 ? 9 : MOST_ROWS) % MOST_ROWS;
    if (count * dimension > 2 * UNIT_ROOM) count = 4;
    const size_t place = shape == VECTOR ? 0 : turn / 3 % count, stride = shape == PACKED_ROWS ? 1 : count, vector_stride = shape == PACKED_ROWS ? dimension : 1;
    const bool among_zeros = turn / 16 % 2;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < dimension; k++)
            store(in + (i * vector_stride + k * stride) * size, size, (struct encoding){among_zeros && i != place ? 0 : unit.elements[k].number, 0});
    if (shape == VECTOR) count = 1;

    const struct subject *s = find(unit.format->format, shape, USUAL);
    const struct arguments a = {in, .norms = norms, .dim = dimension, .n = count, .stride = stride, .vector_stride = vector_stride};
    guarded_call(s, &a, norm, setting, right_flags(norm, mode_of(setting)), true);
    for (size_t i = 0; i < count; i++)
        expect(load(norms + i * size, size).low == (among_zeros && i != place ? 0 : norm->right[mode_of(setting)].low), s->name, "the norm", norm, setting);
}

/* QEMU 7.2 flushes the operands of x86's conversion from binary16, which no CPU does. The native runs cover that case. */
static bool flushes_binary16_wrongly(void) {
#if defined(__i386__) || defined(__x86_64__)
    static unsigned leaf, vendor[3];
    if (!leaf) __asm__("cpuid" : "=a"(leaf), "=b"(vendor[0]), "=c"(vendor[1]), "=d"(vendor[2]) : "a"(0x40000000), "c"(0));
    leaf = 1;
    return memcmp(vendor, "TCGTCGTCGTCG", sizeof vendor) == 0;
#else
    return false;
#endif
}

static void check_unit_record(const struct record *r) {
    if (r->more) {
        for (int mode = 0; unit.count < LONGEST_UNIT && mode < RECORDED_MODES; mode++) {
            unit.elements[unit.count].number = r->x.low, unit.elements[unit.count].right[mode] = r->right[mode].low;
            unit.flags[mode] |= right_flags(r, mode);
        }
        unit.count++, unit.has_subnormal |= r->has_subnormal;
        return;
    }
    /* A vector meets each mode that the format has, and the other settings take turns. */
    for (int mode = 0; unit.count <= LONGEST_UNIT && mode < (has_fpu ? RECORDED_MODES : 1); mode++)
        for (enum form form = unit.format->size == 2 ? ROWS_WITH_NORMS : ANY_LENGTH; form < FORMS; form++) {
            static uint32_t seed;
            const unsigned turn = (seed = seed * 1664525 + 1013904223) >> 12;
            int setting = turn / 1024 % SETTINGS;
            if (has_fpu) setting = mode + RECORDED_MODES * (turn % 5 ? setting / RECORDED_MODES : AFTER_THE_OTHERS);
            if (setting / RECORDED_MODES == FLUSHING && unit.format->one == 0x3c00 && flushes_binary16_wrongly()) setting %= RECORDED_MODES;
            if (form != FIXED || (unit.count >= 2 && unit.count <= 4)) check_form(form, r, setting, turn);
            if (form != FIXED && unit.count > 4 && !(setting / RECORDED_MODES == FLUSHING && unit.has_subnormal)) check_norms(r, setting, turn);
        }
    unit_vectors += unit.count <= LONGEST_UNIT;
    unit.count = 0, unit.has_subnormal = false, memset(unit.flags, 0, sizeof unit.flags);
}

static void check_unit_vectors(void) {
    static const struct unit_format formats[] = {
        {"units-binary32", binary32, 4, 0x3f800000}, {"units-binary64", binary64, 8, 0x3ff0000000000000},
        {"units-binary16", binary16, 2, 0x3c00}, {"units-bfloat16", bfloat16, 2, 0x3f80}};
    for (unit.format = formats; unit.format < formats + sizeof formats / sizeof *formats; unit.format++) {
        has_fpu = FPU_BITS >= (unit.format->size == 8 ? 64 : 32);
        for_each_record(unit.format->name, check_unit_record);
    }
}

#endif
