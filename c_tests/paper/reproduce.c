/* Reproduces the paper's tables and figure, and fails if they differ by more than sampling error. */
#include "../base/report.h"
#include "figure.h"
#include "published.h"

#include <math.h>
#include <stdio.h>

static void print_table_1(const struct row *row) {
    printf("Table 1: percent misrounded of %lu pairs from N(0,1). The paper's figures are in brackets.\n\n", row->pairs);
    printf("| %-19s | %-15s | %-15s |\n|---|---|---|\n", "Method", "One ulp", "Two ulps");
    for (int m = 0; m < METHODS; m++) {
        printf("| %-19s |", method_names[m]);
        for (int ulps = 1; ulps <= 2; ulps++) {
            char paper[16] = "";
            if (m < IN_THE_PAPER) snprintf(paper, sizeof paper, "(%g)", published_normal[m][ulps - 1]);
            printf(" %-7.5g %-7s |", percent_at(row, m, ulps), paper);
        }
        putchar('\n');
    }
}

static int column_width(enum method method) {
    int name = strlen(method_names[method]), cell = method == CORRECTED_UNFUSED ? 21 : method < IN_THE_PAPER ? 13 : 0;
    return name > cell ? name : cell;
}

static void print_table_2(const struct row *rows) {
    printf("\nTable 2: percent misrounded of %lu pairs a row, a from U(2^N, 2^(N+1)) and b from U(1, 2).\n\n|  N |", rows->pairs);
    for (int m = 0; m < METHODS; m++) printf(" %-*s |", column_width(m), method_names[m]);
    printf("\n|---|");
    for (int m = 0; m < METHODS; m++) printf("---|");
    for (int gap = 0; gap < GAPS; gap++) {
        printf("\n| %2d |", gap);
        for (int m = 0; m < METHODS; m++) {
            char cell[32];
            int length = snprintf(cell, sizeof cell, "%.4g", percent_wrong(&rows[gap], m));
            if (m < IN_THE_PAPER) snprintf(cell + length, sizeof cell - length, " (%.4g)", published_by_gap[gap][m]);
            printf(" %-*s |", column_width(m), cell);
        }
    }
    printf("\n\n");
}

/* Five standard errors of the difference, five counts for the rarest events, and the paper's rounding. */
static bool agrees(double ours, uint64_t pairs, double published, double rounding) {
    double chance = fmax(published / 100, 1 / PUBLISHED_PAIRS);
    double error = sqrt(chance * (1 - chance) * (1.0 / pairs + 1 / PUBLISHED_PAIRS));
    return fabs(ours - published) <= 100 * 5 * (error + 1.0 / pairs) + (published ? rounding : 0);
}

static void judge(const struct row *rows) {
    const struct row *normal = &rows[NORMAL_ROW];
    for (int m = 0; m < IN_THE_PAPER; m++) {
        int strays = 0;
        for (int ulps = 1; ulps <= 2; ulps++)
            strays += !agrees(percent_at(normal, m, ulps), normal->pairs, published_normal[m][ulps - 1], 0.005);
        for (int gap = 0; gap < GAPS; gap++)
            strays += !agrees(percent_wrong(&rows[gap], m), rows[gap].pairs, published_by_gap[gap][m], 0);
        verdict(!strays, "%-19s %d of %d figures differ from the paper's beyond sampling error", method_names[m], strays, GAPS + 2);
    }
    uint64_t wrong = 0;
    for (int row = 0; row < ROWS; row++) wrong += rows[row].pairs - rows[row].errors[OURS].at[0];
    verdict(!wrong, "%-19s %lu misrounded", method_names[OURS], wrong);
}

int main(int argc, char **argv) {
    if (argc != 5 && argc != 6) die("usage: reproduce LIBRARY SAMPLES ROW_SAMPLES SEED [FIGURE.svg]\nWithout a figure, prints only the verdicts.");
    struct row rows[ROWS] = {[NORMAL_ROW].pairs = parse_count("SAMPLES", argv[2], 1)};
    for (int gap = 0; gap < GAPS; gap++) rows[gap].pairs = parse_count("ROW_SAMPLES", argv[3], 1);
    run_experiment(argv[1], parse_count("SEED", argv[4], 0), rows);
    if (argc == 6) {
        print_table_1(&rows[NORMAL_ROW]);
        print_table_2(rows);
        write_figure(argv[5], rows);
        printf("The figure is %s\n\n", argv[5]);
    }
    judge(rows);
    return finish();
}
