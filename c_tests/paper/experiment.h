/* The paper's two experiments, on all cores. */
#ifndef EXPERIMENT_H
#define EXPERIMENT_H

#include "methods.h"

/* Row N below GAPS draws a from U(2^N, 2^(N+1)) and b from U(1, 2). The last draws both from N(0,1). */
enum { GAPS = 30, NORMAL_ROW = GAPS, ROWS };

struct row {
    uint64_t pairs;
    struct errors errors[METHODS];
};

/* Fills in the errors of each row. They depend on the seed, and not on the number of cores. */
void run_experiment(const char *library, uint64_t seed, struct row rows[ROWS]);

static inline double percent_at(const struct row *row, enum method method, int ulps) {
    return 100.0 * row->errors[method].at[ulps] / row->pairs;
}

static inline double percent_wrong(const struct row *row, enum method method) {
    return 100.0 * (row->pairs - row->errors[method].at[0]) / row->pairs;
}

#endif
