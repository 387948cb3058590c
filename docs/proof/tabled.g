# The slopes from a CPU's table, for corrected.g. TABLE_ERROR is what Intel and AMD promise. An ulp is
# between EPS/2 and EPS of a number, or 2 EPS after a carry into the exponent.
sum = 1 + SUM_ERROR * EPS * sum_error;
table = (1 + TABLE_ERROR * d1) / (2 * sqrt(sum));
step = TABLE_MARGIN * 1b-15 * (0.5 + 1.5 * position);
low_slope = table * (1 - step);
high_slope = table * (1 + step);
