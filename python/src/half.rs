//! float16. The library has only contiguous functions for it, and no running sum, so this builds the rest from those and
//! from binary32's sum.

use crate::c_api::{Sum, WORDS, binary16};
use crate::flags;
use crate::format::{Format, Strided};

/// The encoding of a binary16 number.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Half(pub u16);

/// The numbers that go through a buffer at once.
const BUFFER: usize = 1024;

const INFINITY: u16 = 0x7c00;
const LEAST_NORMAL: f32 = 1.0 / (1 << 14) as f32;
const LEAST_SUBNORMAL: f32 = 1.0 / (1 << 24) as f32;
/// The least number that overflows once it is rounded.
const OVERFLOWING: f32 = 65536.0;
/// Binary32's fraction has this many more bits.
const EXTRA_BITS: u32 = 13;
/// The difference of the two biases, in the place of binary32's exponent field.
const REBIAS: u32 = (127 - 15) << 23;

impl Half {
    /// The magnitude, exactly. A conversion by the CPU would make a signalling NaN quiet, and the sum must see it.
    fn widened(self) -> f32 {
        let magnitude = self.0 & 0x7fff;
        let shifted = u32::from(magnitude) << EXTRA_BITS;
        match magnitude {
            ..0x400 => f32::from(magnitude) * LEAST_SUBNORMAL,
            0x400..INFINITY => f32::from_bits(shifted + REBIAS),
            INFINITY.. => f32::from_bits(shifted | f32::INFINITY.to_bits()),
        }
    }

    /// Rounds a finite magnitude, and raises overflow or underflow.
    fn narrowed(magnitude: f32) -> Self {
        // Beside `large`, binary32's ulp is that of binary16. So adding it rounds to binary16.
        let binade = f32::from_bits(magnitude.to_bits() & f32::INFINITY.to_bits());
        let large = binade.max(LEAST_NORMAL) * (1 << EXTRA_BITS) as f32;
        let rounded = (magnitude + large) - large;
        if rounded >= OVERFLOWING {
            flags::raise(flags::OVERFLOW);
            Self(INFINITY)
        } else if rounded >= LEAST_NORMAL {
            Self(((rounded.to_bits() - REBIAS) >> EXTRA_BITS) as u16)
        } else {
            if rounded != magnitude {
                flags::raise(flags::UNDERFLOW);
            }
            Self((rounded / LEAST_SUBNORMAL) as u16)
        }
    }
}

impl Format for Half {
    const HAS_STRIDED_NORMS: bool = false;

    fn hypot(x: Self, y: Self) -> Self {
        Self(hypot::hypotf16(x.0, y.0))
    }

    unsafe fn pairs(x: Strided<Self>, y: Strided<Self>, out: Strided<Self>, count: usize) {
        // SAFETY: each index is below `count`, and each piece is read before its results are written.
        unsafe {
            if [x.stride, y.stride, out.stride] == [1; 3] {
                return binary16::array(x.first.cast(), y.first.cast(), out.first.cast(), count);
            }
            let (mut xs, mut ys) = ([0; BUFFER], [0; BUFFER]);
            for start in (0..count).step_by(BUFFER) {
                let size = BUFFER.min(count - start);
                for index in 0..size {
                    xs[index] = x.at(start + index).read_unaligned().0;
                    ys[index] = y.at(start + index).read_unaligned().0;
                }
                let results = xs.as_mut_ptr();
                binary16::array(results, ys.as_ptr(), results, size);
                for (index, &result) in xs[..size].iter().enumerate() {
                    out.at(start + index).write_unaligned(Self(result));
                }
            }
        }
    }

    unsafe fn norms(vector: Strided<Self>, length: usize, _: isize, out: &mut [Self]) {
        // SAFETY: the vectors exist and are packed, and `out` is exclusive.
        unsafe {
            binary16::packed_norms(
                vector.first.cast(),
                length,
                out.as_mut_ptr().cast(),
                out.len(),
            )
        }
    }

    unsafe fn add_squares(sum: &mut Sum, numbers: *const Self, count: usize) {
        let mut widened = [0.0; BUFFER];
        for start in (0..count).step_by(BUFFER) {
            let piece = &mut widened[..BUFFER.min(count - start)];
            // SAFETY: the piece ends by `count`.
            unsafe {
                for (index, number) in piece.iter_mut().enumerate() {
                    *number = numbers.add(start + index).read_unaligned().widened();
                }
                f32::add_squares(sum, piece.as_ptr(), piece.len());
            }
        }
    }

    /// Rounding the binary32 root again would be wrong where that is a midpoint of binary16. So an inexact root is first
    /// *rounded to odd*: it becomes that neighbour of the true root whose last bit is set, which no midpoint has.
    fn root(sum: &Sum) -> Self {
        let root = f32::root(sum);
        let bits = root.to_bits();
        if bits >= f32::INFINITY.to_bits() {
            return Self((bits >> EXTRA_BITS) as u16 & 0x7fff);
        }
        let mut square = [0; WORDS];
        // SAFETY: `root` is one number.
        unsafe { f32::add_squares(&mut square, &root, 1) };
        // As docs/sums.md fixes, the words of a finite sum are its digits, the least first.
        let side = sum.iter().rev().cmp(square.iter().rev()) as i32;
        let odd = if bits & 1 == 0 {
            bits.wrapping_add_signed(side)
        } else {
            bits
        };
        Self::narrowed(f32::from_bits(odd))
    }
}
