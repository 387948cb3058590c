//! The result of a comparison, as a type of its own.

use super::{Encodings, Lanes};

/// A register in which each lane is all ones (set) or all zeros (clear).
///
/// Some instructions read only the sign bit of a mask's lane and others read every bit, so a
/// register of numbers must never stand in for a mask. The type costs nothing at run time.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Mask<V>(V);

impl<V> Mask<V> {
    /// Each lane of `lanes` must be all ones or all zeros.
    #[cfg_attr(optimised, inline(always))]
    pub fn from_lanes(lanes: V) -> Self {
        Self(lanes)
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn lanes(self) -> V {
        self.0
    }
}

impl<V: Lanes> Mask<V> {
    /// The mask with every lane set.
    #[cfg_attr(optimised, inline(always))]
    pub fn all() -> Self {
        Self(V::from_bits(!<super::Bits<V> as crate::num::Word>::ZERO))
    }

    /// The mask with no lane set.
    #[cfg_attr(optimised, inline(always))]
    pub fn none() -> Self {
        Self(V::constant(0.0))
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn and(self, other: Self) -> Self {
        Self(self.0.and(other.0))
    }

    /// The lanes that are set here and clear in `other`.
    #[cfg_attr(optimised, inline(always))]
    pub fn and_not(self, other: Self) -> Self {
        Self(self.0.and_not(other.0))
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn or(self, other: Self) -> Self {
        Self(self.0.or(other.0))
    }

    /// Returns `value` in the lanes that are set, and zero in the others.
    #[cfg_attr(optimised, inline(always))]
    pub fn keep(self, value: V) -> V {
        value.and(self.0)
    }

    /// Returns zero in the lanes that are set, and `value` in the others.
    #[cfg_attr(optimised, inline(always))]
    pub fn clear(self, value: V) -> V {
        value.and_not(self.0)
    }
}

impl<V: Encodings> Mask<V> {
    /// Whether any lane is set.
    #[cfg_attr(optimised, inline(always))]
    pub fn any(self) -> bool {
        V::any(self)
    }

    /// Whether every lane is set.
    #[cfg_attr(optimised, inline(always))]
    pub fn is_full(self) -> bool {
        V::is_full(self)
    }

    /// Returns `chosen` in the lanes that are set, and `otherwise` in the others.
    #[cfg_attr(optimised, inline(always))]
    pub fn select(self, chosen: V, otherwise: V) -> V {
        V::select(self, chosen, otherwise)
    }
}
