# Split, scaled so that x^2 + y^2 = 1. X, Y and H are the exact squares of x, y and the root.
Y = 1 - X;
y_squared = Y * (1 + e1);
sum = (X * (1 + e2) + y_squared) * (1 + e3);
root = sqrt(sum) * (1 + e4);
H = sum * (1 + e4) * (1 + e4);
x_part = (sum - y_squared) * (1 + e5);
y_part = sum - x_part;

# minus_square(near, v) is near - v^2 plus an error from four roundings. With a tail of t * v,
# head^2 falls short of v^2 by v^2 * t * (2 - t). The three calls share one bound, `piece`.
shortfall = square * (TAIL * t) * (2 - TAIL * t);
computed = ((difference + shortfall) * (1 + e6) - shortfall * (1 + e7) * (1 + e8)) * (1 + e9);
PIECE = 6.1 * TAIL * EPS;
DIFFERENCE = 6.1 * EPS;
piece = computed - difference;

# The residual, from any three such errors.
sum_excess = ((x_part - X) + (y_part - Y) + PIECE * (p1 + p2)) * (1 + e6);
excess = (sum_excess - ((sum - H) + PIECE * p3)) * (1 + e7);
error = excess - (H - 1);

# Each end's correction, less the true one. `drift` gathers the roundings of the sum with the
# margin, of the slope and of their product.
c = root - 1;
drift = (1 + e8) * (1 + e9) * (1 + EPS * d10) - 1;
offset = error + sum * MARGIN * side;
overshoot = (c * (2 + c) + offset) * (1 + drift) / (2 * (1 + c)) - c;

{ X in [0,1] /\ |d1| <= 1 /\ |d2| <= 1 /\ |d3| <= 1 /\ |d4| <= 1 /\ |d5| <= 1 /\ |d6| <= 1
  /\ |d7| <= 1 /\ |d8| <= 1 /\ |d9| <= 1 /\ |d10| <= 1 /\ |p1| <= 1 /\ |p2| <= 1 /\ |p3| <= 1
  /\ t in [0,1] /\ square in [0,1.001] /\ |difference / DIFFERENCE| <= 1
  -> |(x_part - X) / DIFFERENCE| <= 1 /\ |(y_part - Y) / DIFFERENCE| <= 1
  /\ |(sum - H) / DIFFERENCE| <= 1 /\ H in [0,1.001] /\ |piece / PIECE| <= 1
  /\ (side in [1,1] -> overshoot >= 0) /\ (side in [-1,-1] -> overshoot <= 0) }

piece -> difference * (e6 + e9 + e6 * e9) + shortfall * (e6 - e7 - e8 - e7 * e8) * (1 + e9);
sum - 1 -> (X * e2 + Y * e1) * (1 + e3) + e3;
c -> (sqrt(sum) - 1) * (1 + e4) + e4;
sum - y_squared -> X + X * e2 + (1 + X * e2 + Y * e1) * e3;
x_part - X -> X * e2 + (1 + X * e2 + Y * e1) * e3 + (sum - y_squared) * e5;
y_part - Y -> Y * e1 - (sum - y_squared) * e5;
sum - H -> -sum * e4 * (2 + e4);
error -> PIECE * ((p1 + p2) * (1 + e6) - p3) * (1 + e7) + (sum - 1) * e6 * (1 + e7)
  + ((sum - 1) - (sum - H)) * e7;
overshoot -> (offset * (1 + drift) + c * (2 + c) * drift - c * c) / (2 * (1 + c)) { 1 + c <> 0 };
