/* An orientation filter in the manner of Mahony, Hamel and Pflimlin, with only the proportional term. */
#include <hypot.h>
#include <stdio.h>
#include <stdlib.h>

/* q is the orientation (w, x, y, z). The gyroscope gives rates in radians a second, and the acceleration may have any unit. */
void filter_step(float q[4], const float rates[3], const float acceleration[3]) {
    const float period = 0.01f, gain = 2;
    /* In free fall the zeros stay zeros, and so correct nothing. */
    float up[3] = {acceleration[0], acceleration[1], acceleration[2]};
    hypotf_normalize_3d(up);

    /* The cross product turns the direction that q takes for up toward the measured one. */
    const float w = q[0], x = q[1], y = q[2], z = q[3];
    const float ex = 2 * (x * z - w * y), ey = 2 * (w * x + y * z), ez = w * w - x * x - y * y + z * z;
    const float a = (rates[0] + gain * (up[1] * ez - up[2] * ey)) * (period / 2);
    const float b = (rates[1] + gain * (up[2] * ex - up[0] * ez)) * (period / 2);
    const float c = (rates[2] + gain * (up[0] * ey - up[1] * ex)) * (period / 2);

    q[0] = w - x * a - y * b - z * c;
    q[1] = x + w * a + y * c - z * b;
    q[2] = y + w * b - x * c + z * a;
    q[3] = z + w * c + x * b - y * a;
    hypotf_normalize_4d(q);
}

/* The sensor is rolled by 2 atan(3/4), and now and then reads zeros. So q settles at (0.8, 0.6, 0, 0). */
int main(void) {
    const float zeros[3] = {0}, gravity[3] = {0, 9.6f, 2.8f};
    float q[4] = {1, 0, 0, 0};
    for (int step = 0; step < 1000; step++) filter_step(q, zeros, step % 100 ? gravity : zeros);
    for (int i = 0; i < 4; i++) printf("%d%c", (int)(1000 * q[i] + 0.5f), i < 3 ? ' ' : '\n');
    exit(0);
}
