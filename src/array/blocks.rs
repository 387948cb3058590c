//! One long vector, a block at a time. A block stays in the cache between the passes over it.

use super::strided::{BUFFER, Strided};
use crate::exact::Total;
use crate::hw::{Environment, Fma, OneLane, Summing, Widening};
use crate::kernel::squares::{self, BLOCK, FEWEST_LANES, GOOD_BITS, Running};
use crate::kernel::{tiny, widened};
use crate::num::{Float, Format};
use crate::steps::{OnOverflow, Operand, deliver};
use core::mem::MaybeUninit;

/// The registers that share a block, so that each hides the others' latency.
const SHARES: usize = 4;

/// The sum of a block's squares is about (high + low)·4^exponent.
#[derive(Clone, Copy)]
pub struct Block {
    high: f64,
    low: f64,
    exponent: i32,
}

/// A format whose squares can be summed in binary64 lanes.
pub trait Summand: Operand {
    const GOOD_BITS: u32;

    /// # Safety
    /// There must be a register's worth of numbers.
    unsafe fn load<V: Summing>(source: *const Self) -> V;

    /// `None` if an operand is not finite, or perhaps if all are tiny and that is not admitted.
    ///
    /// # Safety
    /// There must be `count` numbers: at least a register's worth, and at most [`BLOCK`].
    unsafe fn block<V: Summing, const ADMITS_TINY: bool>(
        numbers: *const Self,
        count: usize,
    ) -> Option<Block>;

    /// The root of a lone block that is not tiny, if it is decided and far from both ends of the range.
    fn root<S: OneLane<Float = f64> + Fma, W: Widening<Float = f64, Narrow = f32>>(
        block: Block,
    ) -> Option<Self>;
}

/// What one register gathers in a pass over a block. A zero in a lane must do no harm.
trait Pass<V>: Copy {
    fn take(self, numbers: V) -> Self;
}

/// # Safety
/// As for [`Summand::block`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn scan<F: Summand, V: Summing, P: Pass<V>>(
    numbers: *const F,
    count: usize,
    start: P,
) -> [P; SHARES] {
    const { assert!(SHARES * V::LANES >= FEWEST_LANES && V::LANES <= 8) };
    static LAST_LANES: [u64; 16] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];
    let (mut shares, mut index) = ([start; SHARES], 0);
    // SAFETY: each load ends by `count`, and the mask's within its table.
    unsafe {
        while count - index >= SHARES * V::LANES {
            for share in &mut shares {
                *share = share.take(F::load(numbers.add(index)));
                index += V::LANES;
            }
        }
        while count - index >= V::LANES {
            shares[0] = shares[0].take(F::load(numbers.add(index)));
            index += V::LANES;
        }
        if index < count {
            let unread = V::load(LAST_LANES.as_ptr().add(8 - V::LANES + count - index).cast());
            shares[1] = shares[1].take(F::load::<V>(numbers.add(count - V::LANES)).and(unread));
        }
    }
    shares
}

/// Combines four registers, and then their lanes, so that each lane has the result.
macro_rules! across {
    ($operation:ident, $registers:expr) => {{
        let [a, b, c, d] = $registers;
        let (mut all, mut distance) = (a.$operation(b).$operation(c.$operation(d)), V::LANES / 2);
        while distance > 0 {
            (all, distance) = (all.$operation(all.swap_lanes(distance)), distance / 2);
        }
        all
    }};
}

#[derive(Clone, Copy)]
struct Plain<V>(V);

impl<V: Fma> Pass<V> for Plain<V> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(self, numbers: V) -> Self {
        Self(self.0.fma(numbers, numbers))
    }
}

impl Summand for f32 {
    const GOOD_BITS: u32 = GOOD_BITS[1];

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load<V: Summing>(source: *const f32) -> V {
        // SAFETY: the caller vouches for the pointer.
        unsafe { V::load_binary32(source) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn block<V: Summing, const ADMITS_TINY: bool>(
        numbers: *const f32,
        count: usize,
    ) -> Option<Block> {
        // SAFETY: the caller vouches for the same.
        let [a, b, c, d] = unsafe { scan(numbers, count, Plain(V::constant(0.0))) };
        let high = across!(add, [a.0, b.0, c.0, d.0]).lane(0);
        (high.to_bits() < f64::infinity()).then_some(Block {
            high,
            low: 0.0,
            exponent: 0,
        })
    }

    #[inline(always)]
    fn root<S: OneLane<Float = f64> + Fma, W: Widening<Float = f64, Narrow = f32>>(
        block: Block,
    ) -> Option<f32> {
        widened::decide(W::splat(block.high), Self::GOOD_BITS)
    }
}

/// The magnitudes, times 2¹⁰²³ if `LIFTED`.
#[cfg_attr(hypot_optimised, inline(always))]
fn magnitudes<V: Fma, const LIFTED: bool>(numbers: V) -> V {
    if LIFTED {
        tiny::lift(numbers.abs()).abs()
    } else {
        numbers.abs()
    }
}

#[derive(Clone, Copy)]
struct Greatest<V, const LIFTED: bool>(V);

impl<V: Summing, const LIFTED: bool> Pass<V> for Greatest<V, LIFTED> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(self, numbers: V) -> Self {
        Self(self.0.larger_exponent(magnitudes::<V, LIFTED>(numbers)))
    }
}

/// The second part is the shift.
#[derive(Clone, Copy)]
struct Squares<V, const LIFTED: bool>(Running<V>, V);

impl<V: Summing, const LIFTED: bool> Pass<V> for Squares<V, LIFTED> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(self, numbers: V) -> Self {
        Self(
            self.0
                .plus_square(squares::scaled(magnitudes::<V, LIFTED>(numbers), self.1)),
            self.1,
        )
    }
}

/// The power of two at or below the greatest magnitude, in every lane.
///
/// # Safety
/// As for [`Summand::block`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn binade<V: Summing, const LIFTED: bool>(numbers: *const f64, count: usize) -> V {
    // SAFETY: the caller vouches for the same.
    let [a, b, c, d] = unsafe { scan(numbers, count, Greatest::<V, LIFTED>(V::constant(0.0))) };
    across!(larger_exponent, [a.0, b.0, c.0, d.0]).and(V::from_bits(f64::infinity()))
}

/// # Safety
/// As for [`Summand::block`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn sum<V: Summing, const LIFTED: bool>(
    numbers: *const f64,
    count: usize,
    binade: V,
) -> Block {
    let start = Squares::<V, LIFTED>(Running::new(), binade.sub_bits(V::constant(1.0)));
    // SAFETY: the caller vouches for the same.
    let [a, b, c, d] = unsafe { scan(numbers, count, start) };
    let field = (binade.lane(0).to_bits() >> f64::FRACTION_BITS) as i32;
    Block {
        high: across!(
            add,
            [
                a.0.high_part(),
                b.0.high_part(),
                c.0.high_part(),
                d.0.high_part()
            ]
        )
        .lane(0),
        low: across!(add, [a.0.low, b.0.low, c.0.low, d.0.low]).lane(0),
        exponent: field - if LIFTED { 2 * f64::BIAS } else { f64::BIAS },
    }
}

impl Summand for f64 {
    const GOOD_BITS: u32 = GOOD_BITS[0];

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load<V: Summing>(source: *const f64) -> V {
        // SAFETY: the caller vouches for the pointer.
        unsafe { V::load(source) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn block<V: Summing, const ADMITS_TINY: bool>(
        numbers: *const f64,
        count: usize,
    ) -> Option<Block> {
        // SAFETY: the caller vouches for the same.
        unsafe {
            let plain = binade::<V, false>(numbers, count);
            if (squares::least_unlifted()..f64::infinity()).contains(&plain.lane(0).to_bits()) {
                return Some(sum::<V, false>(numbers, count, plain.barrier()));
            }
            core::hint::cold_path();
            if !ADMITS_TINY || plain.lane(0).to_bits() == f64::infinity() {
                return None;
            }
            let lifted = binade::<V, true>(numbers, count);
            if lifted.lane(0).to_bits() == 0 {
                return Some(Block {
                    high: 0.0,
                    low: 0.0,
                    exponent: 0,
                });
            }
            Some(sum::<V, true>(numbers, count, lifted))
        }
    }

    #[inline(always)]
    fn root<S: OneLane<Float = f64> + Fma, W: Widening<Float = f64, Narrow = f32>>(
        block: Block,
    ) -> Option<f64> {
        // The scaled root is from 1 to 2⁶.
        if block.exponent >= f64::BIAS - 6 {
            return None;
        }
        let (one_end, other_end) = squares::ends(S::load(block.high), S::load(block.low));
        let shift = S::from_bits((block.exponent as u64) << f64::FRACTION_BITS);
        one_end
            .all_equal(other_end)
            .then(|| one_end.add_bits(shift).value())
    }
}

/// The result of a lone block, if it is plain to see. `V` sums the squares, and `S` or `W` takes the root.
///
/// # Safety
/// As for [`Summand::block`].
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn of_one<
    F: Summand,
    V: Summing,
    S: OneLane<Float = f64> + Fma,
    W: Widening<Float = f64, Narrow = f32>,
>(
    numbers: *const F,
    count: usize,
) -> Option<F> {
    // SAFETY: the caller vouches for the same.
    F::root::<S, W>(unsafe { F::block::<V, false>(numbers, count) }?)
}

/// The result, unless it is too near a rounding boundary or an operand is not finite.
///
/// # Safety
/// There must be `count` numbers, and at least a register's worth.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn length<F: Summand, V: Summing, O: OnOverflow>(
    numbers: Strided<F>,
    count: usize,
) -> Option<F> {
    let mut buffer = MaybeUninit::<[F; BUFFER]>::uninit();
    let most = if numbers.1 == 1 { BLOCK } else { BUFFER };
    let (mut total, mut first) = (Total::ZERO, 0);
    loop {
        // No block may be left with less than a register.
        let rest = count - first;
        let size = if rest <= most {
            rest
        } else {
            most.min(rest - V::LANES)
        };
        // SAFETY: the block ends by `count`, and fits the buffer if it needs it.
        let block = unsafe {
            F::block::<V, true>(
                numbers.gathered(first, size, buffer.as_mut_ptr().cast()),
                size,
            )
        }?;
        add(&mut total, block);
        first += size;
        if first == count {
            return root::<F, V::Environment, O>(&total);
        }
    }
}

#[inline(never)]
fn add(total: &mut Total, block: Block) {
    total.add(block.high, 2 * block.exponent);
    total.add(block.low, 2 * block.exponent);
}

#[inline(never)]
fn root<F: Summand, E: Environment, O: OnOverflow>(total: &Total) -> Option<F> {
    let result = total.root::<F>(F::GOOD_BITS, E::rounding(), E::TININESS)?;
    Some(Float::from_bits(deliver::<_, E, O>(result)))
}
