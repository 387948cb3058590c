# The seed of Estimated. Multiplying the sum by 4 halves the seed exactly, so [1, 4] covers all.
# An encoding, counted in binades, is piecewise linear in the value. The shift drops half an ulp.
sum_binades = (sum - 1 + sum / 2 - |sum / 2 - 1|) / 2;
seed_binades = (2 * SEED_AT_ONE - 1) - sum_binades / 2 + e1 / 2;
seed = 0.5 + 3 * seed_binades / 8 + |seed_binades| / 8;
scaled = seed * sqrt(sum);

{ sum in [1,4] /\ d1 in [0,1]
  -> seed_binades in [-1,1] /\ scaled - SEED_MIN >= 0 /\ scaled - SEED_MAX <= 0 }

seed_binades, scaled - SEED_MIN, scaled - SEED_MAX $ sum;
