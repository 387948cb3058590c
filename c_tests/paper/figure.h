/* The paper's figure: table 2 as curves. */
#ifndef FIGURE_H
#define FIGURE_H

#include "experiment.h"

void write_figure(const char *path, const struct row rows[ROWS]);

#endif
