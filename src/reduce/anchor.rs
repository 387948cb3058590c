//! The sums of a block, be it of one vector or of a tile. This is the one place that picks anchors.
//!
//! ```text
//! a narrower format:  one pass sums the squares in binary64, where they are exact
//! binary64:           one pass sums the numbers as they are, from the last block's anchor or a sample's
//!     for the registers that refute that guess, or for all if no one anchor suits them:
//!         a pass finds each vector's greatest number, and another scales by it and sums
//!         but one vector that needs no scaling takes the first pass again, from a sure anchor
//! ```

use super::scan::across_lanes;
use super::sweep::{PerRegister, RegisterSet};
use crate::hw::{Environment, Mask, Summing};
use crate::kernel::bits::{between, is_zero, outside};
use crate::kernel::sum::passes::{Greatest, Pass, PlainSum, TwoPartSum};
use crate::kernel::sum::squares::{self, BLOCK, BoundedSum, CLAMPABLE, binade, is_not_finite};
use crate::num::{Format, is_binary64};

/// A block that passes can read. Its closures must be inlined if they compute, or they would lack
/// the register's target features.
pub trait Reader<V: Summing>: Copy {
    /// One vector has one register, whose lanes are alike. A tile has a vector in each lane.
    const IS_ONE_VECTOR: bool;

    fn registers(self) -> usize;

    /// The greatest of a few numbers of the first register.
    fn sample(self) -> V;

    /// Runs the pass of each of these registers, and delivers its finished state. Callers rely
    /// for soundness on its naming no other register.
    fn read<P: Pass<V, N>, const N: usize>(
        self,
        registers: impl Iterator<Item = usize> + Clone,
        pass_for: impl Fn(usize) -> P,
        deliver: impl FnMut(usize, [V; N]),
    );
}

/// What the blocks so far have shown of their anchors.
pub struct Anchors {
    /// The count of numbers in a whole vector.
    dimension: usize,
    /// The anchor that the last block confirmed.
    guess: Option<f64>,
    /// The number that last refuted a guess, or zero. A sample may miss such numbers again. After a
    /// block of one vector that needed scaling there is none, and no sample is taken.
    refuter: Option<f64>,
    /// For one vector, the totals of the high parts and of the anchors that were not scaled.
    totals: [f64; 2],
}

impl Anchors {
    #[inline(always)]
    pub fn new(dimension: usize) -> Self {
        Self { dimension, guess: None, refuter: Some(0.0), totals: [0.0; 2] }
    }

    /// Delivers the sums of each register of the next block, and the last delivery counts. Returns
    /// whether all are finite. One is not if a number is not, or if the CPU would take a subnormal
    /// number that matters for zero. Binary64 needs a saved environment.
    #[cfg_attr(optimised, inline(always))]
    pub fn sum<E: Format, V: Summing, R: Reader<V>>(
        &mut self,
        block: R,
        mut deliver: impl FnMut(usize, BoundedSum<V>),
    ) -> bool {
        // One addition for each register is the cheapest test. No sum is large enough to overflow it.
        let (all, zero) = (0..block.registers(), V::constant(0.0));
        let mut total = zero;
        if const { !is_binary64::<E>() } {
            block.read(
                all,
                |_| PlainSum,
                #[cfg_attr(optimised, inline(always))]
                |register, [high]: [V; 1]| {
                    total = total.add(high);
                    deliver(register, BoundedSum::unscaled(high, zero));
                },
            );
            return !is_not_finite(total).any();
        }
        let mut guess = self.guess.take().map(V::splat);
        if guess.is_none()
            && let Some(refuter) = self.refuter
        {
            guess = self.anchor_for::<V, R>(block.sample().larger_exponent(V::splat(refuter)));
        }
        let (mut scalings, mut unsummed) = (PerRegister::new(), RegisterSet::EMPTY);
        let (mut last, mut is_sure) = (zero, false);
        // This is a loop so that the pass is compiled once. It turns at most twice.
        loop {
            let mut refuted = RegisterSet::first(all.end);
            if let Some(anchor) = guess {
                let mut totals = [zero; 2];
                refuted = RegisterSet::EMPTY;
                block.read(
                    all.clone(),
                    |_| TwoPartSum::unscaled(anchor),
                    #[cfg_attr(optimised, inline(always))]
                    |register, [high, low]: [V; 2]| {
                        totals = [high.abs(), anchor];
                        if R::IS_ONE_VECTOR {
                            totals = [
                                totals[0].add(V::splat(self.totals[0])),
                                anchor.add(V::splat(self.totals[1])),
                            ];
                        }
                        let is_good = squares::stayed_in_binade(high.abs(), anchor)
                            .and(squares::is_precise(totals[0], totals[1]));
                        refuted.add_if(!is_good.is_full(), register);
                        deliver(register, BoundedSum::unscaled(high.abs(), low));
                    },
                );
                if is_sure || refuted.is_empty() {
                    self.totals = [totals[0].lane(0), totals[1].lane(0)];
                    self.guess = (!is_sure).then_some(anchor.lane(0));
                    return true;
                }
            }
            block.read(
                refuted,
                |_| Greatest,
                #[cfg_attr(optimised, inline(always))]
                |register, [greatest]: [V; 1]| {
                    let mut scaling =
                        [squares::scale_for(binade(greatest)), squares::scaled_anchor()];
                    last = greatest;
                    // A tile of sparse data has zeros in too many registers for a branch.
                    let is_rare = outside(greatest, CLAMPABLE.start, CLAMPABLE.end);
                    if is_rare
                        .and_not(if R::IS_ONE_VECTOR { Mask::none() } else { is_zero(greatest) })
                        .any()
                    {
                        core::hint::cold_path();
                        if !between(greatest, 1, f64::infinity_bits()).any() {
                            total = total.add(greatest);
                            return deliver(
                                register,
                                BoundedSum::scaled([greatest, zero], scaling[0]),
                            );
                        }
                        scaling = for_tiny_lanes(greatest, scaling);
                    }
                    scalings.set(register, scaling);
                    unsummed.add_if(true, register);
                },
            );
            guess = self.anchor_for::<V, R>(last);
            self.refuter = guess.and(Some(last.lane(0))).or((!R::IS_ONE_VECTOR).then_some(0.0));
            // One vector's own anchor is sure, and the pass that does not scale is the quicker.
            is_sure = R::IS_ONE_VECTOR && guess.is_some();
            if !is_sure {
                break;
            }
        }
        // A product that underflows costs the CPU time, so one vector is clamped where it can be. In
        // a tile, vectors of unlike sizes come here far more often, and would pay for the clamp.
        let floor = R::IS_ONE_VECTOR
            .then_some(squares::is_tiny(last).clear(squares::floor_for(binade(last))));
        // SAFETY: each register that is unsummed has its scaling.
        let scaling = |register| unsafe { scalings.get::<V>(register) };
        let pass_for = |register| {
            let [scale, anchor] = scaling(register);
            TwoPartSum::<V, true> { anchor, scale, floor }
        };
        block.read(
            unsummed,
            pass_for,
            #[cfg_attr(optimised, inline(always))]
            |register, [high, low]: [V; 2]| {
                total = total.add(high);
                deliver(register, BoundedSum::scaled([high.abs(), low], scaling(register)[0]));
            },
        );
        !is_not_finite(total).any()
    }

    /// An anchor for vectors like those whose greatest numbers are in these lanes. There is none if
    /// those need scaling, or differ so much in size that the pass would be wasted.
    #[cfg_attr(optimised, inline(always))]
    fn anchor_for<V: Summing, R: Reader<V>>(&self, greatest: V) -> Option<V> {
        /// A vector this many binades below the greatest would likely find the anchor too high.
        const FAR: i32 = 5;
        let own = binade(greatest);
        let [top] = if R::IS_ONE_VECTOR { [own] } else { across_lanes::<V, Greatest, 1>([own]) };
        let is_near = R::IS_ONE_VECTOR || own.cmp_gt(top.mul(V::power_of_two(-FAR))).is_full();
        (is_near && squares::needs_no_scaling(top).any())
            .then_some(squares::anchor_for(top, self.dimension))
    }
}

/// Mends the scale and the anchor of those vectors whose greatest number is tiny.
#[cfg_attr(optimised, inline(always))]
fn for_tiny_lanes<V: Summing>(greatest: V, [scale, anchor]: [V; 2]) -> [V; 2] {
    let is_tiny = squares::is_tiny(greatest).and_not(is_zero(greatest));
    if is_tiny.any() && V::Environment::flushes() {
        // A scale that is a NaN leaves its lane with no sum.
        return [scale.or(is_tiny.lanes()), anchor];
    }
    // No scale takes a subnormal number as far as 2.
    [scale, is_tiny.select(squares::anchor_for(binade(greatest.mul(scale)), BLOCK), anchor)]
}
