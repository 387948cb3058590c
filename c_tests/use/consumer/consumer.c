#include <hypot.h>

int main(void) {
    const double x = 8813411088201631.0, y = 3697711914319569.0;
    double from_array[2];
    hypot_array((const double[]){x, y}, (const double[]){y, x}, from_array, 2);
    return !(hypot(x, y) == 9557682167290162.0 && from_array[1] == cr_hypot(x, y));
}
