# The slopes of Divided, for corrected.g. The root is sqrt(sum) * (1 + e1).
sum = 1 + SUM_ERROR * EPS * sum_error;
slope = 0.5 * (1 + e1) * (1 + e2) * (1 + e3) / sqrt(sum);
low_slope = slope * (1 - DIVIDED_MARGIN * EPS) * (1 + e4);
high_slope = slope * (1 + DIVIDED_MARGIN * EPS) * (1 + e5);
