//! The bodies of the public functions of slices, generic over the format. Each checks the lengths.

use super::{LengthMismatch, MatrixTooLarge, ShapeMismatch, TooShort};
use crate::dispatch::Dispatch;
use crate::exact::SquareSum;
use crate::kernel::pair::float16::Float16;
use crate::map::{self, StridedMut};
use crate::norm;
use crate::overflow::FlagOnly;
use crate::reduce::{self, Summand};
use crate::view::{Matrix, Results, Strided, Vector};

type Checked = Result<(), LengthMismatch>;

/// Returns the first operands' address and count, and the output's address. Without `x`, the output
/// holds those operands.
#[cfg_attr(optimised, inline(always))]
fn first<F>(x: Option<&[F]>, out: &mut [F]) -> (*const F, usize, *mut F) {
    let (count, out) = (out.len(), out.as_mut_ptr());
    x.map_or((out.cast_const(), count, out), |x| (x.as_ptr(), x.len(), out))
}

#[cfg_attr(optimised, inline(always))]
pub fn pairs<F: Dispatch>(x: Option<&[F]>, y: &[F], out: &mut [F]) -> Checked {
    let (count, (x, x_length, out)) = (out.len(), first(x, out));
    LengthMismatch::check(&[x_length, y.len()], count)?;
    // SAFETY: the slices are equally long, and `out` overlaps `x` only if the two are the same.
    unsafe { map::pairs(x, y.as_ptr(), out, count) };
    Ok(())
}

#[cfg_attr(optimised, inline(always))]
pub fn triples<F: Summand + Dispatch>(x: Option<&[F]>, y: &[F], z: &[F], out: &mut [F]) -> Checked {
    let (count, (x, x_length, out)) = (out.len(), first(x, out));
    LengthMismatch::check(&[x_length, y.len(), z.len()], count)?;
    // SAFETY: the slices are equally long, and `out` overlaps `x` only if the two are the same.
    unsafe { norm::triples([x, y.as_ptr(), z.as_ptr()], out, count) };
    Ok(())
}

#[cfg_attr(optimised, inline(always))]
pub fn float16_pairs<F: Float16>(x: Option<&[u16]>, y: &[u16], out: &mut [u16]) -> Checked {
    let (count, (x, x_length, out)) = (out.len(), first(x, out));
    LengthMismatch::check(&[x_length, y.len()], count)?;
    // SAFETY: the slices are equally long, and `out` overlaps `x` only if the two are the same.
    unsafe { map::float16_pairs::<F>(x, y.as_ptr(), out, count) };
    Ok(())
}

#[cfg_attr(optimised, inline(always))]
pub fn packed_pairs<F: Dispatch>(re_im: &[[F; 2]], out: &mut [F]) -> Checked {
    LengthMismatch::check(&[re_im.len()], out.len())?;
    // SAFETY: the slices are equally long, and `out` is exclusive.
    unsafe { map::packed_pairs(re_im.as_ptr().cast(), out.as_mut_ptr(), out.len()) };
    Ok(())
}

#[cfg_attr(optimised, inline(always))]
pub fn row_norms<F: Summand>(v: &[F], dim: usize, out: &mut [F]) -> Result<(), ShapeMismatch> {
    let n = out.len();
    ShapeMismatch::check(v.len(), dim, n)?;
    // SAFETY: there is a vector for each result, and `out` is exclusive.
    unsafe { norm::matrix(Matrix::packed(v.as_ptr(), dim, n), Results::new(out.as_mut_ptr(), n)) };
    Ok(())
}

#[cfg_attr(optimised, inline(always))]
pub fn strided_norms<F: Summand>(
    v: &[F],
    dim: usize,
    stride: isize,
    vector_stride: isize,
    out: &mut [F],
) -> Result<(), MatrixTooLarge> {
    let matrix = MatrixTooLarge { length: v.len(), dim, stride, n: out.len(), vector_stride };
    let first = v.as_ptr().wrapping_add(matrix.first_index()?);
    // SAFETY: the slice has every element that is reached, and `out` is exclusive.
    unsafe {
        norm::matrix(
            Matrix::new(first, dim, stride, vector_stride, out.len()),
            Results::new(out.as_mut_ptr(), out.len()),
        )
    };
    Ok(())
}

#[cfg_attr(optimised, inline(always))]
fn view<F: Copy>(
    start: *const F,
    length: usize,
    stride: isize,
    n: usize,
) -> Result<Strided<F>, TooShort> {
    Ok(Strided::new(start.wrapping_add(TooShort::first_index(length, stride, n)?), stride))
}

#[cfg_attr(optimised, inline(always))]
pub fn strided_norm<F: Summand>(x: &[F], n: usize, stride: isize) -> Result<F, TooShort> {
    let x = view(x.as_ptr(), x.len(), stride, n)?;
    // SAFETY: the slice has every element that is reached.
    Ok(norm::vector::<F, FlagOnly>(unsafe { Vector::new(x, n) }))
}

#[cfg_attr(optimised, inline(always))]
pub fn strided_pairs<F: Dispatch>(
    x: (&[F], isize),
    y: (&[F], isize),
    out: (&mut [F], isize),
    n: usize,
) -> Result<(), TooShort> {
    let arrays = [view(x.0.as_ptr(), x.0.len(), x.1, n)?, view(y.0.as_ptr(), y.0.len(), y.1, n)?];
    let first = TooShort::first_index(out.0.len(), out.1, n)?;
    let out = StridedMut::new(out.0.as_mut_ptr().wrapping_add(first), out.1);
    // SAFETY: each slice has every element that is reached, and `out` is exclusive.
    unsafe { map::strided_pairs(arrays, out, n) };
    Ok(())
}

#[cfg_attr(optimised, inline(always))]
pub fn add_squares<F: Summand>(
    sum: &mut SquareSum,
    x: &[F],
    n: usize,
    stride: isize,
) -> Result<(), TooShort> {
    let x = view(x.as_ptr(), x.len(), stride, n)?;
    // SAFETY: the slice has every element that is reached.
    reduce::add_squares(sum, unsafe { Vector::new(x, n) });
    Ok(())
}
