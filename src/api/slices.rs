//! What several public functions of slices share, generic over the format. Each checks the lengths.

use super::{LengthMismatch, ShapeMismatch, TooShort};
use crate::dispatch::Dispatch;
use crate::kernel::pair::float16::Float16;
use crate::map;
use crate::norm;
use crate::reduce::Summand;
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
pub fn row_norms<F: Summand>(v: &[F], dim: usize, out: &mut [F]) -> Result<(), ShapeMismatch> {
    let n = out.len();
    ShapeMismatch::check(v.len(), dim, n)?;
    // SAFETY: there is a vector for each result, and `out` is exclusive.
    unsafe { norm::matrix(Matrix::packed(v.as_ptr(), dim, n), Results::new(out.as_mut_ptr(), n)) };
    Ok(())
}

/// The `n` elements that lie a stride apart, if the slice has them.
#[cfg_attr(optimised, inline(always))]
pub fn view<F: Copy>(x: &[F], stride: isize, n: usize) -> Result<Vector<F>, TooShort> {
    let first = x.as_ptr().wrapping_add(TooShort::first_index(x.len(), stride, n)?);
    // SAFETY: it has.
    Ok(unsafe { Vector::new(Strided::new(first, stride), n) })
}
