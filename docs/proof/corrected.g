# Follows estimated.g, tabled.g or divided.g. The true result is 1, the root is 1 + c, and so the true
# residual is c * (2 + c).
error = RESIDUAL_ERROR * EPS * EPS * residual_error;

# If |c| >= EPS/8, one computed correction is at most c and the other at least c.
# The sign of c is absorbed by `sign` and by that of the error.
size = EPS / 8 * large;
residual_over_c = 2 + size * sign + error / size;

# If |c| <= EPS/8, the larger correction stays below EPS/4 of the root: half the least gap.
small_c = EPS / 8 * small;
reach = (small_c * (2 + small_c) + error) * high_slope / (EPS / 4 * (1 + small_c));

{ large in [1,17] /\ |sign| <= 1 /\ |small| <= 1
  /\ position in [0,1] /\ |sum_error| <= 1 /\ |residual_error| <= 1
  /\ |d1| <= 1 /\ |d2| <= 1 /\ |d3| <= 1 /\ |d4| <= 1 /\ |d5| <= 1 /\ |d8| <= 1 /\ |d9| <= 1
  -> residual_over_c * low_slope in [0,1] /\ residual_over_c * high_slope >= 1 /\ |reach| <= 0.99 }

residual_over_c * low_slope, residual_over_c * high_slope $ position;
