/* Runs the fast and the exact path of each function of float and double once. An instruction that the core lacks faults. */
#include "../targets/subjects.h"

/* The installed header refuses a core that would fault. */
#include <hypot.h>

static const double x[] = {3, 0x3p-140, 0x3p-1070, 0x3p1000}, y[] = {4, 0x4p-140, 0x4p-1070, 0x4p1000};
static const double right[] = {5, 0x5p-140, 0x5p-1070, 0x5p1000};

/* The vector is x, y, 0, 0. Its last two sizes are beyond binary32, which must then give a norm of zero or infinity. */
#define IS_RIGHT(type, s, i) ({                                                                              \
    type v[4] = {x[i], y[i], 0, 0}, norm = -1;                                                               \
    s->call(&(struct arguments){v, v + 1, v + 2, &norm, v, .dim = 4, .n = 1, .stride = 1});                  \
    const int has_quotients = s->shape & (UNIT | UNIT_OF_3 | UNIT_OF_4 | UNIT_ROWS | ROTATION) && (sizeof norm == 8 || i < 2); \
    norm == (type)right[i] && (!has_quotients || (v[0] == (type)0.6 && v[1] == (type)0.8));                  \
})

int main(void) {
    double out[4], ones[4] = {3, 4, 3, 4};
    float floats[4] = {3, 4, 3, 4};
    find(binary64, SEPARATE, USUAL)->call(&(struct arguments){(void *)x, (void *)y, .norms = out, .n = 4});
    find(binary64, UNIT_ROWS, USUAL)->call(&(struct arguments){ones, .units = ones, .dim = 1, .n = 4});
    find(binary32, UNIT_ROWS, USUAL)->call(&(struct arguments){floats, .units = floats, .dim = 1, .n = 4});
    int faults = 0;
    for (int i = 0; i < 4; i++) {
        faults += out[i] != right[i] || ones[i] != 1 || floats[i] != 1;
        for (const struct subject *s = subjects; s->name; s++)
            if (!(s->shape & (SUM_ADD | SUM_MERGE | SUM_ROOT)))
                faults += (s->format == binary64 && !IS_RIGHT(double, s, i)) || (s->format == binary32 && !IS_RIGHT(float, s, i));
    }
    exit(faults != 0);
}
