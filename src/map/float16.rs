//! The job of `hypotf16_array` and `hypotbf16_array`. The loop moves registers of 16-bit encodings,
//! which `kernel::pair::float16` widens and narrows.

use super::walk::{self, Elementwise};
use super::{Separate, Source};
use crate::dispatch::{FmaIsa, Isa, TailJob};
use crate::hw::{Environment, Float16Lanes, Group};
use crate::kernel::pair::float16::Float16;
use crate::kernel::pair::tiers::{Attempt, Tier};
use crate::num::{Binary16, Format};
use crate::overflow::FlagOnly;
use crate::steps::{Step, hypot16};
use core::marker::PhantomData;

/// The job, for the format `F`. Its arguments must be as [`walk::scalar`] needs them.
pub struct Float16Pairs<F>(PhantomData<F>);

impl<F: Float16> TailJob<f32> for Float16Pairs<F> {
    type Source = Separate<(*const u16, *const u16)>;
    type Target = *mut u16;
    type Output = ();

    /// Fewer pairs fit one AVX2 register.
    const AVX512_FROM: usize = 17;

    #[inline(always)]
    unsafe fn scalar<Steps: Step<f32>>(source: Self::Source, out: *mut u16, count: usize) {
        // SAFETY: a job's arrays have `count` elements, and overlap only from the same start.
        unsafe { walk::scalar(source, out, count, scalar_hypot::<F, Steps::Environment>) }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn simd<I: Isa<f32> + FmaIsa>(source: Self::Source, out: *mut u16, count: usize) {
        if F::PRECISION == Binary16::PRECISION
            && !<I::Fallback as Step<f32>>::Environment::converts_binary16()
        {
            // SAFETY: the arguments are unchanged, and a CPU that has `I` has its fallback's
            // instructions.
            return unsafe { Self::scalar::<I::Fallback>(source, out, count) };
        }
        // The scalar function is so slow that two pairs already pay for padding them to half a
        // register. The padding repeats the last pair, so it raises no flag of its own.
        let mut padded = [[0; 16]; 2];
        let half = Hypot16::<F, I::Binary32>::LANES / 2;
        let is_padded = (2..half).contains(&count);
        let [x, y] = padded.each_mut().map(|column| column.as_mut_ptr());
        // SAFETY: a job's arrays have `count` elements and overlap only from the same start, and
        // the CPU has `I`. `padded` has room for half a register.
        unsafe {
            const { assert!(Hypot16::<F, I::Binary32>::LANES <= 2 * 16) };
            let (mut arrays, mut size) = ((source, out), count);
            if is_padded {
                (arrays, size) = ((Separate((x.cast_const(), y.cast_const())), x), half);
                for index in 0..size {
                    [*x.add(index), *y.add(index)] = source.get(index.min(count - 1));
                }
            }
            walk::simd::<Hypot16<F, I::Binary32>, 2>(arrays.0, arrays.1, size, |_, _| false);
            if is_padded {
                out.cast::<u8>().copy_from_nonoverlapping(x.cast(), 2 * count);
            }
        }
    }
}

#[inline(always)]
fn scalar_hypot<F: Float16, E: Environment>([x, y]: [u16; 2]) -> u16 {
    hypot16::<F, E, FlagOnly>(x, y)
}

/// `hypot` of the format `F` in the register `V`.
struct Hypot16<F, V>(PhantomData<(F, V)>);

impl<F: Float16, V: Float16Lanes> Elementwise<2> for Hypot16<F, V> {
    type Number = u16;
    type Register = V;
    /// One register becomes two of binary32, which is enough to hide their latency.
    type Group = Group<V, 1>;
    /// The first stage does all the work.
    type Started = Option<V>;

    #[cfg_attr(optimised, inline(always))]
    fn start(tier: Tier, [Group([x]), Group([y])]: [Group<V, 1>; 2]) -> Option<Option<V>> {
        Some(F::attempt(tier, x, y)?.decided())
    }

    #[cfg_attr(optimised, inline(always))]
    fn decide(results: Option<V>) -> Option<Group<V, 1>> {
        Some(Group([results?]))
    }

    #[cfg_attr(optimised, inline(always))]
    fn attempt(tier: Tier, [x, y]: [V; 2]) -> Option<Attempt<V, impl Copy>> {
        F::attempt(tier, x, y)
    }

    #[inline(always)]
    fn fallback(operands: [u16; 2]) -> u16 {
        scalar_hypot::<F, V::Environment>(operands)
    }
}
