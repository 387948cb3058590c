#include <hypot.h>

int main(void) {
    const double x = 8813411088201631.0, y = 3697711914319569.0;
    double from_array;
    hypot_array(&x, &y, &from_array, 1);
    return !(hypot(x, y) == 9557682167290162.0 && from_array == cr_hypot(x, y));
}
