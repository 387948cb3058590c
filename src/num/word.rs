//! Unsigned integers, as the generic code needs them.

use core::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr, Sub};

pub trait Word:
    Copy
    + Ord
    + From<bool>
    + Add<Output = Self>
    + Sub<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const BITS: u32;
    const ZERO: Self;
    const ONE: Self;
    /// The first bit alone.
    const TOP: Self;

    /// Keeps the low bits.
    fn from_u128(value: u128) -> Self;
    fn to_u128(self) -> u128;
    fn leading_zeros(self) -> u32;
    fn trailing_zeros(self) -> u32;
    /// In two's complement.
    fn is_greater_signed(self, other: Self) -> bool;
    fn wrapping_add(self, other: Self) -> Self;
    fn carrying_add(self, other: Self, carry: bool) -> (Self, bool);
    fn borrowing_sub(self, other: Self, borrow: bool) -> (Self, bool);
    fn wrapping_sub(self, other: Self) -> Self;
    fn wrapping_mul(self, other: Self) -> Self;
    fn full_mul(self, other: Self) -> Wide<Self>;
    fn squared(self) -> Wide<Self>;

    /// All ones if the word is negative in two's complement, otherwise zero.
    #[inline(always)]
    fn sign_mask(self) -> Self {
        Self::ZERO.wrapping_sub(self >> (Self::BITS - 1))
    }

    /// The high word of the product of a two's complement `self` and an unsigned `other`.
    #[inline(always)]
    fn signed_mul_high(self, other: Self) -> Self {
        let unsigned = self.full_mul(other).high;
        unsigned.wrapping_sub(self.sign_mask() & other)
    }

    /// `count < BITS / 2`, so that one register holds the mask even where a word takes two.
    #[inline(always)]
    fn low_bits(self, count: u32) -> Self {
        let mask = if Self::BITS <= 64 {
            u128::from(!(u32::MAX << count))
        } else {
            u128::from(!(u64::MAX << count))
        };
        self & Self::from_u128(mask)
    }

    /// The `count` low bits, moved to the top: what `self >> count` loses. `count < BITS`.
    #[inline(always)]
    fn shifted_out(self, count: u32) -> Self {
        self << 1 << (Self::BITS - 1 - count)
    }
}

/// A number of two words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Wide<W> {
    pub high: W,
    pub low: W,
}

impl<W: Word> Wide<W> {
    pub const ZERO: Self = Self { high: W::ZERO, low: W::ZERO };

    /// `count < W::BITS`
    #[inline(always)]
    pub fn shift_right(self, count: u32) -> Self {
        let high = self.high >> count;
        let low = self.low >> count | self.high.shifted_out(count);
        Self { high, low }
    }

    /// Shifts right by any count, and says whether that has lost a bit.
    #[inline(always)]
    pub fn truncated(self, count: u32) -> (Self, bool) {
        if count < W::BITS {
            (self.shift_right(count), self.low.shifted_out(count) != W::ZERO)
        } else if count < 2 * W::BITS {
            let (low, lost) =
                (self.high >> (count - W::BITS), self.high.shifted_out(count - W::BITS));
            (Self::from_low(low), lost | self.low != W::ZERO)
        } else {
            (Self::ZERO, self != Self::ZERO)
        }
    }

    /// `count < W::BITS`
    #[inline(always)]
    pub fn shift_left(self, count: u32) -> Self {
        let high = self.high << count | self.low >> 1 >> (W::BITS - 1 - count);
        Self { high, low: self.low << count }
    }

    #[inline(always)]
    pub fn from_u128(value: u128) -> Self {
        Self { high: W::from_u128(value >> W::BITS), low: W::from_u128(value) }
    }

    #[inline(always)]
    pub fn from_low(low: W) -> Self {
        Self { high: W::ZERO, low }
    }

    #[inline(always)]
    pub fn overflowing_sub(self, other: Self) -> (Self, bool) {
        let (low, borrow) = self.low.borrowing_sub(other.low, false);
        let (high, borrow) = self.high.borrowing_sub(other.high, borrow);
        (Self { high, low }, borrow)
    }

    /// The high half of the product, and the low one.
    #[inline(always)]
    pub fn full_mul(self, other: Self) -> (Self, Self) {
        let plus = |wide: Self, low: W| -> Self { wide + Self::from_low(low) };
        let bottom = self.low.full_mul(other.low);
        let first = plus(self.high.full_mul(other.low), bottom.high);
        let second = plus(self.low.full_mul(other.high), first.low);
        let top = plus(plus(self.high.full_mul(other.high), first.high), second.high);
        (top, Self { high: second.low, low: bottom.low })
    }
}

impl<W: Word> Add for Wide<W> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (low, carry) = self.low.carrying_add(other.low, false);
        let (high, _) = self.high.carrying_add(other.high, carry);
        Self { high, low }
    }
}

/// Multiplies with the type `D`, twice as wide as `W`.
#[inline(always)]
fn mul_natively<W: Word, D: Word>(a: W, b: W) -> Wide<W> {
    let product = D::from_u128(a.to_u128()).wrapping_mul(D::from_u128(b.to_u128()));
    Wide {
        high: W::from_u128((product >> W::BITS).to_u128()),
        low: W::from_u128(product.to_u128()),
    }
}

/// Schoolbook multiplication from products of the type `H`, half as wide as `W`.
#[inline(always)]
fn mul_by_halves<W: Word, H: Word>(a: W, b: W) -> Wide<W> {
    let product = |a: W, b: W| -> W {
        let Wide { high, low } = H::from_u128(a.to_u128()).full_mul(H::from_u128(b.to_u128()));
        W::from_u128(high.to_u128() << H::BITS | low.to_u128())
    };
    let low_half = |word: W| -> W { word << H::BITS >> H::BITS };
    let (a_high, b_high) = (a >> H::BITS, b >> H::BITS);
    let bottom = product(a, b);
    let first = product(a_high, b) + (bottom >> H::BITS);
    let second = product(a, b_high) + low_half(first);
    Wide {
        high: product(a_high, b_high) + (first >> H::BITS) + (second >> H::BITS),
        low: second << H::BITS | low_half(bottom),
    }
}

/// The same for a square, whose two cross products are one.
#[inline(always)]
fn square_by_halves<W: Word, H: Word>(word: W) -> Wide<W> {
    let (high, low) = (H::from_u128((word >> H::BITS).to_u128()), H::from_u128(word.to_u128()));
    let join =
        |wide: Wide<H>| -> W { W::from_u128(wide.high.to_u128() << H::BITS | wide.low.to_u128()) };
    let cross = join(high.full_mul(low));
    Wide { high: join(high.squared()), low: join(low.squared()) }
        + Wide { high: cross >> (H::BITS - 1), low: cross << (H::BITS + 1) }
}

/// For a Cortex-M0, where the compiler would call a routine that cannot exploit a square.
#[inline(always)]
fn wrapping_mul_by_halves(a: u64, b: u64) -> u64 {
    let cross = |low: u64, high: u64| -> u32 { (low as u32).wrapping_mul((high >> 32) as u32) };
    let Wide { high, low } = (a as u32).full_mul(b as u32);
    let high = high.wrapping_add(cross(a, b)).wrapping_add(cross(b, a));
    u64::from(high) << 32 | u64::from(low)
}

/// Each calls the integer's own method.
macro_rules! inherent {
    ($($name:ident($this:ident $(, $other:ident: $type:ty)*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name($this $(, $other: $type)*) -> $result {
            $this.$name($($other),*)
        }
    )*};
}

macro_rules! word {
    ($word:ty, $full_mul:expr, $squared:expr) => {
        impl Word for $word {
            const BITS: u32 = <$word>::BITS;
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const TOP: Self = 1 << (Self::BITS - 1);

            inherent! {
                leading_zeros(self) -> u32;
                trailing_zeros(self) -> u32;
                wrapping_add(self, other: Self) -> Self;
                carrying_add(self, other: Self, carry: bool) -> (Self, bool);
                borrowing_sub(self, other: Self, borrow: bool) -> (Self, bool);
                wrapping_sub(self, other: Self) -> Self;
            }
            #[inline(always)]
            fn from_u128(value: u128) -> Self {
                value as Self
            }
            #[inline(always)]
            fn to_u128(self) -> u128 {
                self.into()
            }
            #[inline(always)]
            fn is_greater_signed(self, other: Self) -> bool {
                self.cast_signed() > other.cast_signed()
            }
            #[inline(always)]
            fn wrapping_mul(self, other: Self) -> Self {
                if cfg!(narrow_multiplier) && Self::BITS == 64 {
                    return wrapping_mul_by_halves(self as u64, other as u64) as Self;
                }
                self.wrapping_mul(other)
            }
            #[inline(always)]
            fn full_mul(self, other: Self) -> Wide<Self> {
                $full_mul(self, other)
            }
            #[inline(always)]
            fn squared(self) -> Wide<Self> {
                $squared(self)
            }
        }
    };
}

word!(u16, mul_natively::<u16, u32>, |word: u16| word.full_mul(word));
#[cfg(not(narrow_multiplier))]
word!(u32, mul_natively::<u32, u64>, |word: u32| word.full_mul(word));
#[cfg(narrow_multiplier)]
word!(u32, mul_by_halves::<u32, u16>, square_by_halves::<u32, u16>);
#[cfg(target_pointer_width = "64")]
word!(u64, mul_natively::<u64, u128>, |word: u64| word.full_mul(word));
#[cfg(not(target_pointer_width = "64"))]
word!(u64, mul_by_halves::<u64, u32>, square_by_halves::<u64, u32>);
word!(u128, mul_by_halves::<u128, u64>, square_by_halves::<u128, u64>);
