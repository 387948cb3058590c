/* Writes the SVG itself, so that `make paper` needs no more than `make test` does. */
#include "figure.h"

#include "../base/report.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

enum { LEFT = 80, WIDTH = 580, HEIGHT = 260, PANEL_STEP = 330, FIRST_TOP = 70, TICKS = 6 };

/* Okabe and Ito's colours. Curves that coincide differ in their dashes. */
static const char *const strokes[METHODS] = {
    "stroke='#d55e00'", "stroke='#56b4e9' stroke-width='5'", "stroke='#e69f00'", "stroke='#000' stroke-dasharray='5 4'",
    "stroke='#cc79a7'", "stroke='#009e73' stroke-width='5'", "stroke='#00306b' stroke-dasharray='2 3'",
    "stroke='#666' stroke-dasharray='9 5'",
};

static double x_of(int gap) { return LEFT + WIDTH * gap / (GAPS - 1.0); }

/* In ticks. The logarithmic scale has two decades a tick, and shows zero on its lowest. */
static double height_of(double percent, bool logarithmic) {
    return logarithmic ? fmax(0, 5 + log10(percent) / 2) : percent / 10;
}

static void write_panel(FILE *svg, const struct row rows[ROWS], bool logarithmic) {
    static const char *const decades[TICKS + 1] = {"none", "1e-8", "1e-6", "1e-4", "0.01", "1", "100"};
    const double bottom = FIRST_TOP + logarithmic * PANEL_STEP + HEIGHT, tick = (double)HEIGHT / TICKS;
    fprintf(svg, "<text x='%d' y='%g'>Misrounded results (%%)%s</text>\n", LEFT, bottom - HEIGHT - 10,
            logarithmic ? ", logarithmic" : "");
    for (int i = 0; i <= TICKS; i++) {
        fprintf(svg, "<path d='M%d %.1fh%d' stroke='#ddd'/><text x='%d' y='%.1f' text-anchor='end'>", LEFT,
                bottom - i * tick, WIDTH, LEFT - 8, bottom - i * tick + 4);
        if (logarithmic) fprintf(svg, "%s</text>\n", decades[i]);
        else fprintf(svg, "%d</text>\n", 10 * i);
    }
    for (int gap = 0; gap < GAPS; gap += 2)
        fprintf(svg, "<text x='%.1f' y='%g' text-anchor='middle'>%d</text>\n", x_of(gap), bottom + 20, gap);
    for (int m = 0; m < METHODS; m++) {
        fprintf(svg, "<polyline fill='none' stroke-linejoin='round' %s points='", strokes[m]);
        for (int gap = 0; gap < GAPS; gap++)
            fprintf(svg, "%.1f,%.1f ", x_of(gap), bottom - tick * height_of(percent_wrong(&rows[gap], m), logarithmic));
        fputs("'/>\n", svg);
    }
}

void write_figure(const char *path, const struct row rows[ROWS]) {
    FILE *svg = fopen(path, "w");
    if (!svg) die("cannot write %s: %s", path, strerror(errno));
    fprintf(svg,
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 880 720' width='880' height='720'"
            " font-family='sans-serif' font-size='13' stroke-width='1.8'>\n"
            "<rect width='880' height='720' fill='#fff'/>\n"
            "<text x='%d' y='28' font-size='16'>Accuracy by the operands' relative scale, %lu pairs a point</text>\n"
            "<text x='%d' y='706' text-anchor='middle'>N, where a is uniform in [2^N, 2^(N+1)) and b in [1, 2)</text>\n",
            LEFT, rows[0].pairs, LEFT + WIDTH / 2);
    write_panel(svg, rows, false);
    write_panel(svg, rows, true);
    for (int m = 0; m < METHODS; m++)
        fprintf(svg, "<path d='M%d %dh32' %s/><text x='%d' y='%d'>%s</text>\n", LEFT + WIDTH + 24, FIRST_TOP + 24 * m,
                strokes[m], LEFT + WIDTH + 64, FIRST_TOP + 24 * m + 4, method_names[m]);
    fputs("</svg>\n", svg);
    if (fclose(svg) != 0) die("cannot write %s: %s", path, strerror(errno));
}
