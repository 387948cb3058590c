# The slopes of Estimated, for corrected.g. v is seed * sqrt(sum); d8 and d9 convert constants.
v = SEED_MIN + (SEED_MAX - SEED_MIN) * position;
sum = 1 + SUM_ERROR * EPS * sum_error;
newton = v * (NEWTON * (1 + e8) - v * v * (1 + e1));
low_slope = newton * (1 + e2) * (1 + e3) / sqrt(sum);
high_slope = low_slope * SPREAD * (1 + e9) * (1 + e4);
