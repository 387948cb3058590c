//! Why slices do not fit together.

use core::fmt;

macro_rules! error {
    ($type:ty: $($pattern:pat => $message:literal),*) => {
        impl fmt::Display for $type {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self { $($pattern => write!(formatter, $message)),* }
            }
        }

        impl core::error::Error for $type {}
    };
}

/// The slices given to an array function differ in length. Nothing was written.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct LengthMismatch {
    /// The length of the first slice of operands that differs from the output.
    pub operands: usize,
    /// The length of the output.
    pub out: usize,
}

impl LengthMismatch {
    #[inline(always)]
    pub(super) fn check(operands: &[usize], out: usize) -> Result<(), Self> {
        match operands.iter().find(|&&length| length != out) {
            Some(&operands) => Err(Self { operands, out }),
            None => Ok(()),
        }
    }
}

error!(LengthMismatch: Self { operands, out } => "slices must be equally long, but an input has {operands} elements and the output {out}");

/// A slice of packed vectors does not have one vector for each result. Nothing was written.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct ShapeMismatch {
    /// The length of the slice of vectors.
    pub operands: usize,
    /// The numbers in a vector.
    pub dim: usize,
    /// The length of the output.
    pub out: usize,
}

impl ShapeMismatch {
    #[inline(always)]
    pub(super) fn check(operands: usize, dim: usize, out: usize) -> Result<(), Self> {
        if dim.checked_mul(out) == Some(operands) {
            Ok(())
        } else {
            Err(Self { operands, dim, out })
        }
    }
}

error!(ShapeMismatch: Self { operands, dim, out } => "the output asks for {out} vectors of {dim} numbers, but the input has {operands} numbers");

/// A slice ends before the last element that its stride reaches. Nothing was written.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct TooShort {
    /// The length of the first such slice.
    pub length: usize,
    /// Its stride.
    pub stride: isize,
    /// The elements asked for.
    pub n: usize,
}

impl TooShort {
    /// The index of element 0. With a negative stride that is the last of those reached.
    #[inline(always)]
    pub(super) fn first_index(length: usize, stride: isize, n: usize) -> Result<usize, Self> {
        match n.saturating_sub(1).checked_mul(stride.unsigned_abs()) {
            Some(span) if n == 0 || span < length => Ok(if stride < 0 { span } else { 0 }),
            _ => Err(Self { length, stride, n }),
        }
    }
}

error!(TooShort: Self { length, stride, n } => "a slice of {length} elements is too short for {n} at a stride of {stride}");

/// A slice ends before the last element of the matrix that its strides describe. Nothing was
/// written.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct MatrixTooLarge {
    /// The length of the slice.
    pub length: usize,
    /// The numbers in a vector.
    pub dim: usize,
    /// The distance between them.
    pub stride: isize,
    /// The vectors asked for, which is the length of the output.
    pub n: usize,
    /// The distance between those.
    pub vector_stride: isize,
}

impl MatrixTooLarge {
    /// The index of the first vector's first number, if the matrix does fit. A negative stride
    /// starts from its far end.
    #[inline(always)]
    pub(super) fn first_index(self) -> Result<usize, Self> {
        if self.dim == 0 || self.n == 0 {
            return Ok(0);
        }
        let along = TooShort::first_index(self.length, self.stride, self.dim).map_err(|_| self)?;
        let rest = self.length - (self.dim - 1) * self.stride.unsigned_abs();
        Ok(along + TooShort::first_index(rest, self.vector_stride, self.n).map_err(|_| self)?)
    }
}

error!(MatrixTooLarge: Self { length, dim, stride, n, vector_stride } => "a slice of {length} elements is too short for {n} vectors {vector_stride} apart, each of {dim} numbers {stride} apart");

/// The slices given for unit vectors do not fit together. Nothing was written.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum ShapeError {
    /// The input is not a whole number of rows.
    Rows {
        /// The length of the input.
        length: usize,
        /// The numbers in a row.
        dim: usize,
    },
    /// The output differs in length from the input.
    Output {
        /// The length of the input.
        expected: usize,
        /// The length of the output.
        found: usize,
    },
    /// There is not one norm for each row.
    Norms {
        /// The count of rows.
        expected: usize,
        /// The length of the slice of norms.
        found: usize,
    },
}

error!(ShapeError:
    Self::Rows { length, dim } => "a length of {length} is not whole rows of {dim}",
    Self::Output { expected, found } => "the input's length is {expected}, but the output's is {found}",
    Self::Norms { expected, found } => "there are {expected} rows, but room for {found} norms"
);
