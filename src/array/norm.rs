//! The jobs of `hypot_nd`: the norm of one vector of four numbers or more.
//!
//! ```text
//! for each block of up to BLOCK numbers:
//!     binary32:  one pass sums the squares in binary64, where they are exact
//!     binary64:  a first pass finds the greatest exponent; a second scales by it and sums the squares in two parts
//! ShortNorm, for one block:  bracket the root of its sum in floating point
//! LongNorm, for any count:   add the blocks' sums in integers, and round both ends of the total's error bound
//! ```
//!
//! A block stays in the cache between its two passes. A short job hands what it cannot decide to the next method. `LongNorm`
//! returns `None` if the norm is too near a rounding boundary or an operand is not finite, or the numbers do not fill a
//! register, and `dispatch` then takes the exact sum. The arithmetic is in `kernel::passes` and `kernel::squares`.

use super::blocks::{Blocks, InBinary64, scan};
use super::{BUFFER, FmaIsa, Isa, Job, Strided};
use crate::exact::Total;
use crate::hw::{Environment, Rooting, Simd, Summing};
use crate::kernel::cascade::Cascade;
use crate::kernel::passes::{Greatest, PlainSum, ScaledSum, binade, shift_from};
use crate::kernel::squares::{self, BLOCK, BlockSum, GOOD_BITS};
use crate::kernel::widened;
use crate::num::{Bfloat16, Binary16, Format};
use crate::steps::{OnOverflow, Operand, Step, deliver, exact_norm};
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// Adding up the lanes of a wider register pays only from this count on.
const AVX512_FROM: usize = 64;

/// The method that follows a short job. The job calls it last, so neither the job nor its caller needs a stack frame.
pub trait AnyNorm<F> {
    /// # Safety
    /// There must be `count` numbers.
    unsafe fn norm(numbers: Strided<F>, count: usize) -> F;
}

/// The norm of contiguous numbers. It goes on to `Next`, unless they are one block and the result is decided and far from
/// both ends of the range.
pub struct ShortNorm<Next>(PhantomData<Next>);

impl<F: ShortSummand, Next: AnyNorm<F>> Job<F> for ShortNorm<Next> {
    type Source = *const F;
    type Target = ();
    type Output = F;

    const AVX512_FROM: usize = AVX512_FROM;

    #[inline(always)]
    unsafe fn scalar<S: Step<F>>(numbers: *const F, (): (), count: usize) -> F {
        // SAFETY: a job's source has `count` numbers.
        unsafe { Next::norm(Strided::new(numbers, 1), count) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd_with_fma<I: Isa<F> + FmaIsa>(numbers: *const F, (): (), count: usize) -> F {
        // SAFETY: a job's source has `count` numbers, and the CPU has `I`.
        unsafe {
            match one_block::<F, I::Sum, I::Root>(numbers, count) {
                Some(norm) => norm,
                None => Next::norm(Strided::new(numbers, 1), count),
            }
        }
    }
}

/// The same for up to [`BUFFER`] numbers at any stride. It copies them to whole registers, filled up with zeros, since a
/// load that spans several recent stores must wait for them all.
pub struct ShortStridedNorm<Next>(PhantomData<Next>);

impl<F: ShortSummand, Next: AnyNorm<F>> Job<F> for ShortStridedNorm<Next> {
    type Source = Strided<F>;
    type Target = ();
    type Output = F;

    const AVX512_FROM: usize = AVX512_FROM;

    #[inline(always)]
    unsafe fn scalar<S: Step<F>>(numbers: Strided<F>, (): (), count: usize) -> F {
        // SAFETY: a job's source has `count` numbers.
        unsafe { Next::norm(numbers, count) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd_with_fma<I: Isa<F> + FmaIsa>(numbers: Strided<F>, (): (), count: usize) -> F {
        let lanes = I::Register::LANES;
        let mut buffer = MaybeUninit::<[F; BUFFER]>::uninit();
        let (copy, whole) = (buffer.as_mut_ptr().cast::<F>(), count / lanes);
        // SAFETY: a job's source has `count` numbers, and the CPU has `I`. The test shows that the registers fit the buffer.
        unsafe {
            if count <= BUFFER / lanes * lanes {
                for index in 0..whole {
                    numbers
                        .first_lanes::<I::Register>(index * lanes, lanes)
                        .store(copy.add(index * lanes));
                }
                if whole * lanes < count {
                    numbers
                        .first_lanes::<I::Register>(whole * lanes, count % lanes)
                        .store(copy.add(whole * lanes));
                }
                if let Some(norm) =
                    one_block::<F, I::Sum, I::Root>(copy, count.next_multiple_of(lanes))
                {
                    return norm;
                }
            }
            Next::norm(numbers, count)
        }
    }
}

/// Does [`ShortNorm`]'s work, with the sum in the register `V` and its root in `R`.
///
/// # Safety
/// There must be `count` numbers, and the CPU must have both registers.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn one_block<F: ShortSummand, V: Summing, R: Rooting>(
    numbers: *const F,
    count: usize,
) -> Option<F> {
    if !(V::LANES..=BLOCK).contains(&count) {
        return None;
    }
    // SAFETY: there are `count` numbers, and the test has put that within a block's bounds.
    F::block_root::<R>(unsafe { F::sum_block::<V, false>(numbers, count) }?)
}

/// The norm of any count of numbers at any stride. `O` reports an overflow. Without SIMD it is the exact path.
pub struct LongNorm<F, O>(PhantomData<(F, O)>);

impl<F: Summand, O: OnOverflow> Job<F::Host> for LongNorm<F, O> {
    type Source = Strided<F>;
    type Target = ();
    type Output = Option<F>;

    const AVX512_FROM: usize = AVX512_FROM;

    #[inline(always)]
    unsafe fn scalar<S: Step<F::Host>>(numbers: Strided<F>, (): (), count: usize) -> Option<F> {
        // SAFETY: a job's source has `count` numbers.
        Some(unsafe { one_by_one::<F, S, O>(numbers, count) })
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd_with_fma<I: Isa<F::Host> + FmaIsa>(
        numbers: Strided<F>,
        (): (),
        count: usize,
    ) -> Option<F> {
        // SAFETY: a job's source has `count` numbers, and the CPU has `I`.
        unsafe { many_blocks::<F, I::Sum, O>(numbers, count) }
    }
}

/// The exact path, which takes a number at a time.
///
/// # Safety
/// There must be `count` numbers.
#[inline(always)]
pub unsafe fn one_by_one<F: Summand, S: Step<F::Host>, O: OnOverflow>(
    numbers: Strided<F>,
    count: usize,
) -> F {
    let number = move |index: usize| -> F::Word {
        // SAFETY: the index is below `count`.
        unsafe { numbers.at(index).read_unaligned() }.encoding()
    };
    F::from_encoding(exact_norm::<F, S::Environment, O>((0..count).map(number)))
}

/// # Safety
/// There must be `count` numbers, and the CPU must have the register `V`.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn many_blocks<F: Summand, V: Summing, O: OnOverflow>(
    numbers: Strided<F>,
    count: usize,
) -> Option<F> {
    if count < V::LANES {
        return None;
    }
    let (mut blocks, mut buffer, mut total) = (
        Blocks::new(numbers, count),
        MaybeUninit::uninit(),
        Total::ZERO,
    );
    // SAFETY: there are `count` numbers, at least `LANES`, and each block has from `LANES` to `BLOCK`.
    unsafe {
        while let Some((block, size)) = blocks.next::<V>(&mut buffer) {
            add_block(&mut total, F::sum_block::<V, true>(block, size)?);
        }
    }
    total_root::<F, V::Environment, O>(&total)
}

#[inline(never)]
pub fn add_block(total: &mut Total, block: BlockSum) {
    total.add(block.high, 2 * block.exponent);
    total.add(block.low, 2 * block.exponent);
}

/// Rounds the root of the blocks' total, if the blocks' error cannot change it, and raises its flags.
#[inline(never)]
pub fn total_root<F: Summand, E: Environment, O: OnOverflow>(total: &Total) -> Option<F> {
    let result = total.root::<F>(F::GOOD_BITS, E::rounding(), E::TININESS)?;
    Some(F::from_encoding(deliver::<_, E, O>(result)))
}

/// A format whose squares are summed in binary64 lanes.
pub trait Summand: InBinary64 {
    /// Whether its squares can leave binary64's range, so that it must be scaled first.
    const IS_SCALED: bool = Self::PRECISION > f32::PRECISION;
    /// The relative error of a block's sum is below 2 to the minus this.
    const GOOD_BITS: u32;

    /// Sums the squares. Returns `None` if a number is not finite. Unless `LIFTS_TINY`, it may also do so if all are
    /// near the subnormal range, which keeps the code for those out of the short path.
    ///
    /// # Safety
    /// There must be `count` numbers, from `V::LANES` to [`BLOCK`], and the CPU must have the register `V`.
    unsafe fn sum_block<V: Summing, const LIFTS_TINY: bool>(
        numbers: *const Self,
        count: usize,
    ) -> Option<BlockSum>;
}

/// `f32` or `f64`, which have all the jobs of one vector.
pub trait ShortSummand: Summand<Host = Self> + Operand + Cascade {
    /// The root of a sum that was not lifted, if it is decided and far from both ends of the range.
    fn block_root<R: Rooting>(block: BlockSum) -> Option<Self>;
}

/// The square of a narrower format is exact in binary64.
macro_rules! impl_narrow {
    ($($format:ty),*) => {$(
        impl Summand for $format {
            const GOOD_BITS: u32 = GOOD_BITS.narrow;

            #[cfg_attr(hypot_optimised, inline(always))]
            unsafe fn sum_block<V: Summing, const LIFTS_TINY: bool>(numbers: *const Self, count: usize) -> Option<BlockSum> {
                // SAFETY: there are `count` numbers, from `LANES` to `BLOCK`.
                let [sum] = unsafe { scan::<Self, V, PlainSum, 1>(numbers, count, V::constant(0.0)) };
                let high = sum.lane(0);
                (high.to_bits() < f64::infinity()).then_some(BlockSum { high, ..BlockSum::ZERO })
            }
        }
    )*};
}

impl_narrow!(f32, Binary16, Bfloat16);

impl ShortSummand for f32 {
    #[inline(always)]
    fn block_root<R: Rooting>(block: BlockSum) -> Option<f32> {
        widened::decided_root(R::splat(block.high), Self::GOOD_BITS)
    }
}

impl Summand for f64 {
    const GOOD_BITS: u32 = GOOD_BITS.binary64;

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn sum_block<V: Summing, const LIFTS_TINY: bool>(
        numbers: *const f64,
        count: usize,
    ) -> Option<BlockSum> {
        // SAFETY: every pass reads the same `count` numbers, from `LANES` to `BLOCK`.
        unsafe {
            let binade = greatest_binade::<V, false>(numbers, count);
            if (squares::least_unlifted()..f64::infinity()).contains(&binade.lane(0).to_bits()) {
                return Some(scaled_sum::<V, false>(numbers, count, binade.barrier()));
            }
            core::hint::cold_path();
            if !LIFTS_TINY || binade.lane(0).to_bits() == f64::infinity() {
                return None;
            }
            let binade = greatest_binade::<V, true>(numbers, count);
            if binade.lane(0).to_bits() == 0 {
                return Some(BlockSum::ZERO);
            }
            Some(scaled_sum::<V, true>(numbers, count, binade))
        }
    }
}

impl ShortSummand for f64 {
    #[inline(always)]
    fn block_root<R: Rooting>(block: BlockSum) -> Option<f64> {
        block.decided_root::<R>()
    }
}

/// The first pass of binary64. Returns the power of two at or below the greatest magnitude, in every lane.
///
/// # Safety
/// As for [`Summand::sum_block`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn greatest_binade<V: Summing, const LIFTED: bool>(numbers: *const f64, count: usize) -> V {
    // SAFETY: there are `count` numbers, from `LANES` to `BLOCK`.
    binade(unsafe { scan::<f64, V, Greatest<LIFTED>, 1>(numbers, count, V::constant(0.0)) })
}

/// The second pass of binary64.
///
/// # Safety
/// As for [`Summand::sum_block`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn scaled_sum<V: Summing, const LIFTED: bool>(
    numbers: *const f64,
    count: usize,
    binade: V,
) -> BlockSum {
    // SAFETY: there are `count` numbers, from `LANES` to `BLOCK`.
    let [high, low] =
        unsafe { scan::<f64, V, ScaledSum<LIFTED>, 2>(numbers, count, shift_from(binade)) };
    let biased = (binade.lane(0).to_bits() >> f64::FRACTION_BITS) as i32;
    BlockSum {
        high: high.lane(0),
        low: low.lane(0),
        exponent: biased - if LIFTED { 2 * f64::BIAS } else { f64::BIAS },
    }
}
