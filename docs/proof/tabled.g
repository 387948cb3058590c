# The slopes from a CPU's table, for corrected.g in binary32. Intel and AMD promise an error of at most
# 1.5 * 2^-12. An ulp is between EPS/2 and EPS of a number, or 2 EPS after a carry into the exponent.
sum = 1 + SUM_ERROR * EPS * sum_error;
table = (1 + 3b-13 * d1) / (2 * sqrt(sum));
step = TABLE_MARGIN * EPS * (0.5 + 1.5 * position);
low_slope = table * (1 - step);
high_slope = table * (1 + step);
