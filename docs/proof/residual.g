# Naive::new and Naive::residual, scaled so that x^2 + y^2 = 1. X and Y are the exact squares.
Y = 1 - X;
y_squared = Y * (1 + e1);
sum = (X + y_squared) * (1 + e2);
root = sqrt(sum) * (1 + e3);
root_squared = sum * (1 + e3) * (1 + e3);
x_part = (sum - y_squared) * (1 + e4);
y_part = sum - x_part;
sum_excess = ((x_part - X) * (1 + e5) + (y_part - Y) * (1 + e6)) * (1 + e7);
unrounded = sum_excess - (sum - root_squared) * (1 + e8);
residual = unrounded * (1 + e9);
error = residual - (root_squared - 1);

{ X in [0,1] /\ |d1| <= 1 /\ |d2| <= 1 /\ |d3| <= 1 /\ |d4| <= 1 /\ |d5| <= 1 /\ |d6| <= 1
  /\ |d7| <= 1 /\ |d8| <= 1 /\ |d9| <= 1
  -> |error / (RESIDUAL_ERROR * EPS * EPS)| <= 1
  /\ |(sum - 1) / (SUM_ERROR * EPS)| <= 1
  /\ |(root - 1) / (EPS / 8)| <= 17 }

sum - 1 -> Y * e1 * (1 + e2) + e2;
root - 1 -> (sqrt(sum) - 1) * (1 + e3) + e3;
sum - y_squared -> X + e2 * (1 + Y * e1);
x_part - X -> e2 * (1 + Y * e1) + (sum - y_squared) * e4;
y_part - Y -> Y * e1 - (sum - y_squared) * e4;
sum - root_squared -> -sum * e3 * (2 + e3);
unrounded - (root_squared - 1) ->
  ((x_part - X) * e5 + (y_part - Y) * e6) * (1 + e7) + (sum - 1) * e7 - (sum - root_squared) * e8;
error -> (unrounded - (root_squared - 1)) * (1 + e9) + ((sum - 1) - (sum - root_squared)) * e9;
