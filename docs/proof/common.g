# Precedes each script, after the constants of src/fast. See ../error-bound.md.

# Bounds that one script proves and another assumes.
RESIDUAL_ERROR = 16;  # in EPS^2
SUM_ERROR = 2.01;     # in EPS
SEED_MIN = 0.6123;
SEED_MAX = 0.6496;

# A rounding in any mode multiplies by some 1 + e with |e| <= EPS.
e1 = EPS * d1; e2 = EPS * d2; e3 = EPS * d3; e4 = EPS * d4; e5 = EPS * d5;
e6 = EPS * d6; e7 = EPS * d7; e8 = EPS * d8; e9 = EPS * d9;
