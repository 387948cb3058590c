/* Reads the names that the library exports, one a line, and fails unless they are those of the table of functions. */
#include "../base/report.h"
#include "../calls/functions.h"

#include <stdio.h>

int main(void) {
    size_t exported = 0, rows = 0;
    for (char name[64]; scanf("%63s", name) == 1; exported++) row_of(name);
    while (functions[rows].name) rows++;
    verdict(exported == rows, "the %zu exported functions have the %zu rows of the table", exported, rows);
    return finish();
}
