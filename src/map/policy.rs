//! Which tier `walk` tries next. Every tier gives the same bits, so this decides the speed alone.
//!
//! Data comes in stretches of one kind, so the loop stays in a tier for a *run* of several groups,
//! which keeps its branches predictable. After each run it tries `Window` again, the cheapest tier.
//! If that refuses, it goes straight back to the tier of the last run. But the data may have become
//! easier without suiting `Window`. So after 1, 2, 4, 8… runs in a row in the same tier, it climbs
//! through all the tiers instead, from the bottom.

use crate::kernel::pair::tiers::Tier;

/// Why a run ended.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Stop {
    /// The tier refused the run's first group.
    RefusedAtOnce,
    /// The tier took some groups, and then refused one.
    RefusedLater,
    /// The tier took as many groups as a run may have.
    Finished,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Policy {
    /// The tier to try now.
    pub tier: Tier,
    /// The tier of the last run that took a group, not counting `Window`.
    previous: Tier,
    /// How many such runs in a row that tier has had.
    repeats: usize,
}

impl Policy {
    pub const START: Self = Self { tier: Tier::Window, previous: Tier::WindowOrZero, repeats: 0 };

    /// The policy after a run in `self.tier` has ended.
    #[inline(always)]
    pub fn after(self, stop: Stop) -> Self {
        let tier = match (self.tier, stop) {
            (Tier::Window, _) if self.repeats.is_power_of_two() => Tier::Window.next(),
            (Tier::Window, _) => self.previous,
            (tier, Stop::RefusedAtOnce) => tier.next(),
            (tier, Stop::RefusedLater | Stop::Finished) => {
                return Self {
                    tier: Tier::Window,
                    previous: tier,
                    repeats: if tier == self.previous { self.repeats + 1 } else { 1 },
                };
            }
        };
        Self { tier, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Tier::*;

    /// The tiers that are tried, up to the first that accepts data which needs `needed`.
    fn tries(policy: &mut Policy, needed: Tier) -> Vec<Tier> {
        let mut tried = vec![policy.tier];
        while (policy.tier as u8) < needed as u8 {
            *policy = policy.after(Stop::RefusedAtOnce);
            tried.push(policy.tier);
        }
        *policy = policy.after(Stop::Finished);
        tried
    }

    #[test]
    fn new_data_climbs_through_every_tier() {
        let all = [Window, WindowOrZero, WindowOrNan, NegligibleSmaller, Scaled, ScaledOrNan, Any];
        assert_eq!(tries(&mut { Policy::START }, Any), all);
    }

    #[test]
    fn steady_data_climbs_ever_more_seldom() {
        let mut policy = Policy::START;
        let climbs: Vec<usize> =
            (0..40).filter(|_| tries(&mut policy, Scaled) != [Window, Scaled]).collect();
        assert_eq!(climbs, [0, 1, 2, 4, 8, 16, 32]);
    }

    #[test]
    fn easier_data_is_found_at_the_next_climb() {
        let mut policy = Policy::START;
        (0..3).for_each(|_| drop(tries(&mut policy, Any)));
        assert_eq!(tries(&mut policy, WindowOrZero), [Window, Any]);
        assert_eq!(tries(&mut policy, WindowOrZero), [Window, WindowOrZero]);
        assert_eq!(policy.repeats, 1);
    }

    #[test]
    fn harder_data_climbs_on_from_the_previous_tier() {
        let mut policy = Policy::START;
        (0..3).for_each(|_| drop(tries(&mut policy, Scaled)));
        assert_eq!(tries(&mut policy, Any), [Window, Scaled, ScaledOrNan, Any]);
    }

    #[test]
    fn a_run_that_took_a_group_is_followed_by_the_window() {
        let policy = Policy::START.after(Stop::RefusedLater);
        assert_eq!(policy.tier, WindowOrZero);
        assert_eq!(policy.after(Stop::RefusedLater).tier, Window);
    }
}
