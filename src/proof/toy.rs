//! A float of `P` bits of precision and `E` of exponent, with IEEE 754's modes and flags. It is a
//! register of one lane. An `f64` holds each of its numbers, and each product of two.

use crate::exact::{Rounding, Status, Tininess};
use crate::hw::{
    Encodings, Environment, Lanes, Mask, MulAdd, Narrowing, OneLane, Promoting, Widening,
};
use crate::num::{Float, Format};
use std::cell::Cell;

pub const MODES: [Rounding; 4] =
    [Rounding::Nearest, Rounding::Upward, Rounding::Downward, Rounding::TowardZero];
pub const INEXACT: u8 = 1;
pub const UNDERFLOW: u8 = 2;
pub const OVERFLOW: u8 = 4;
pub const INVALID: u8 = 8;

thread_local! {
    pub static MODE: Cell<Rounding> = const { Cell::new(Rounding::Nearest) };
    pub static FLAGS: Cell<u8> = const { Cell::new(0) };
}

fn raise(flags: u8) {
    FLAGS.set(FLAGS.get() | flags);
}

pub struct ToyUnit;

impl Environment for ToyUnit {
    const TININESS: Tininess = Tininess::BeforeRounding;

    fn rounding() -> Rounding {
        MODE.get()
    }

    fn raise(status: Status) {
        raise([0, INEXACT, UNDERFLOW | INEXACT, OVERFLOW | INEXACT, INVALID][status as usize]);
    }

    fn inexact_is_harmless() -> bool {
        false
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Toy<const P: u32, const E: u32>(pub u32);

impl<const P: u32, const E: u32> Format for Toy<P, E> {
    type Word = u32;
    const PRECISION: u32 = P;
    const EXPONENT_BITS: u32 = E;
}

fn power(exponent: i32) -> f64 {
    f64::from_bits(f64::power_of_two(exponent))
}

impl<const P: u32, const E: u32> Toy<P, E> {
    const ALL_ONES: u32 = (1 << (P + E)) - 1;

    pub fn number(self) -> f64 {
        let magnitude = Self::magnitude(self.0);
        let field = (magnitude >> (P - 1)).max(1);
        let size = match magnitude.cmp(&Self::infinity_bits()) {
            std::cmp::Ordering::Less => {
                f64::from(magnitude - ((field - 1) << (P - 1)))
                    * power(field as i32 - Self::BIAS + 1 - P as i32)
            }
            std::cmp::Ordering::Equal => f64::INFINITY,
            std::cmp::Ordering::Greater => f64::NAN,
        };
        if self.0 == magnitude { size } else { -size }
    }

    /// Rounds a number that is `near`, or just beside it on the side of `beyond`'s sign.
    fn round(near: f64, beyond: f64) -> Self {
        let sign = if near.is_sign_negative() { Self::sign_bit() } else { 0 };
        if !near.is_finite() {
            // No kernel may compute on these, so they all count as invalid.
            raise(INVALID);
            return Self(Self::infinity_bits() | (Self::min_normal_bits() / 2));
        }
        let nudge = if beyond == 0.0 || !is_short(near) {
            0
        } else if (beyond < 0.0) == (near < 0.0) {
            1
        } else {
            -1
        };
        let size = f64::from_bits(near.abs().to_bits().wrapping_add_signed(nudge));
        let exponent = ((size.to_bits() >> 52) as i32 - 1023).max(1 - Self::BIAS);
        let ulps = size * power(P as i32 - 1 - exponent);
        let away = MODE.get() == if sign == 0 { Rounding::Upward } else { Rounding::Downward };
        let nearest = MODE.get() == Rounding::Nearest;
        let rounded = if nearest {
            ulps.round_ties_even()
        } else if away {
            ulps.ceil()
        } else {
            ulps.floor()
        };
        if rounded != ulps {
            raise(if size < power(1 - Self::BIAS) { UNDERFLOW | INEXACT } else { INEXACT });
        }
        let bits = (((exponent + Self::BIAS - 1) as u32) << (P - 1)) + rounded as u32;
        if bits >= Self::infinity_bits() {
            raise(OVERFLOW | INEXACT);
            return Self(sign | (Self::infinity_bits() - u32::from(!nearest && !away)));
        }
        Self(sign | bits)
    }

    fn sum(a: f64, b: f64) -> Self {
        let (near, error) = two_sum(a, b);
        let is_minus_zero = near == 0.0
            && MODE.get() == Rounding::Downward
            && (a.is_sign_negative() || b.is_sign_negative());
        Self::round(if is_minus_zero { -0.0 } else { near }, error)
    }

    /// The right result and flags. Shares no code with the library.
    pub fn true_hypot(self, other: Self) -> Self {
        let magnitudes = [self.0, other.0].map(Self::magnitude);
        let (larger, quiet) = (magnitudes[0].max(magnitudes[1]), Self::min_normal_bits() / 2);
        if magnitudes.iter().any(|&bits| bits > Self::infinity_bits() && bits & quiet == 0) {
            raise(INVALID);
            return Self(larger | quiet);
        } else if magnitudes.contains(&Self::infinity_bits()) {
            return Self(Self::infinity_bits());
        } else if larger > Self::infinity_bits() {
            return Self(larger);
        }
        let (sum, error) = two_sum(self.number().powi(2), other.number().powi(2));
        let root = sum.sqrt();
        Self::round(root, (sum - root * root) + error)
    }

    /// The same for a pair, or for up to four finite numbers. Taken from the greatest down, their
    /// squares cancel a boundary's exactly.
    pub fn true_norm(numbers: &[Self]) -> Self {
        if let &[x, y] = numbers {
            return x.true_hypot(y);
        }
        let mut squares = [0.0; 4];
        for (square, number) in squares.iter_mut().zip(numbers) {
            *square = number.number().powi(2);
        }
        squares.sort_by(|a, b| b.total_cmp(a));
        let root = squares.iter().sum::<f64>().sqrt();
        Self::round(root, squares.iter().fold(-root * root, |rest, square| rest + square))
    }

    fn mask(holds: bool) -> Mask<Self> {
        Mask::from_lanes(Self(if holds { Self::ALL_ONES } else { 0 }))
    }

    fn signed(self) -> i32 {
        (self.0 << (32 - P - E)) as i32
    }

    /// Every encoding without a sign.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Self::sign_bit()).map(Self)
    }
}

/// Only such a number can be a toy's boundary. Its square is exact.
fn is_short(number: f64) -> bool {
    number.to_bits().trailing_zeros() >= 27
}

fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

impl<const P: u32, const E: u32> Float for Toy<P, E> {
    fn from_bits(bits: u32) -> Self {
        Self(bits & Self::ALL_ONES)
    }

    fn to_bits(self) -> u32 {
        self.0
    }

    fn constant(value: f64) -> Self {
        let (mode, flags) = (MODE.replace(Rounding::Nearest), FLAGS.get());
        let rounded = Self::round(value, 0.0);
        MODE.set(mode);
        FLAGS.set(flags);
        rounded
    }
}

macro_rules! operations {
    ($($name:ident($this:ident $(, $other:ident)*) $(-> $type:ty)? => $result:expr;)*) => {$(
        fn $name($this $(, $other: Self)*) -> operations!(@type $($type)?) {
            $result
        }
    )*};
    (@type) => { Self };
    (@type $type:ty) => { $type };
}

impl<const P: u32, const E: u32> Lanes for Toy<P, E> {
    type Float = Self;
    type Environment = ToyUnit;

    // A quotient or a root in `f64` is a toy's boundary only if it is exact.
    operations! {
        barrier(self) => self;
        add(self, other) => Self::sum(self.number(), other.number());
        sub(self, other) => Self::sum(self.number(), -other.number());
        mul(self, other) => Self::round(self.number() * other.number(), 0.0);
        div(self, other) => Self::round(self.number() / other.number(), 0.0);
        sqrt(self) => Self::round(self.number().sqrt(), 0.0);
        max(self, other) => Self::round(if self.number() > other.number() { self } else { other }.number(), 0.0);
        min(self, other) => Self::round(if self.number() < other.number() { self } else { other }.number(), 0.0);
        cmp_eq(self, other) -> Mask<Self> => Self::mask(self.all_equal(other));
        all_equal(self, other) -> bool => self.number() == other.number();
        and(self, other) => Self(self.0 & other.0);
        and_not(self, other) => Self(self.0 & !other.0);
        or(self, other) => Self(self.0 | other.0);
        add_bits(self, other) => Self((self.0 + other.0) & Self::ALL_ONES);
        sub_bits(self, other) => Self(self.0.wrapping_sub(other.0) & Self::ALL_ONES);
        halve_bits(self) => Self(self.0 >> 1);
    }

    fn splat(value: Self) -> Self {
        value
    }
}

impl<const P: u32, const E: u32> MulAdd for Toy<P, E> {
    operations! {
        madd(self, a, b) => Self::sum(self.number(), a.number() * b.number());
        msub(self, a, b) => Self::sum(self.number(), -a.number() * b.number());
    }
}

impl<const P: u32, const E: u32> OneLane for Toy<P, E> {
    operations!(value(self) => self;);
}

impl<const P: u32, const E: u32> Encodings for Toy<P, E> {
    operations! {
        xor(self, other) => Self(self.0 ^ other.0);
        cmp_gt(self, other) -> Mask<Self> => Self::mask(self.signed() > other.signed());
        test_bits(self, other) -> bool => self.0 & other.0 != 0;
    }
}

/// As binary64 is to binary32, `Toy<17, _>` is to this: twice the precision and five bits more.
pub type Narrow = Toy<6, 5>;

impl<const P: u32, const E: u32> Widening for Toy<P, E> {
    fn widen(narrow: Narrow) -> Self {
        Self::round(narrow.number(), 0.0)
    }

    fn is_below(self, other: Self) -> bool {
        self.number() < other.number()
    }
}

impl<const P: u32, const E: u32> Narrowing for Toy<P, E> {
    type Narrow = Narrow;

    fn narrow(self) -> Narrow {
        Narrow::round(self.number(), 0.0)
    }
}

/// A bracket needs only exact squares. With so few bits more, some roots land falsely on a
/// midpoint, and need its margin.
impl Promoting for Narrow {
    type Wide = Toy<13, 8>;

    fn promote(self) -> Self::Wide {
        Widening::widen(self)
    }

    fn demote(wide: Self::Wide) -> Self {
        wide.narrow()
    }
}
