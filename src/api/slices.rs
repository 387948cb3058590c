//! Each function of slices once, for either format: it checks the lengths, and then calls the loop.

use super::{LengthMismatch, ShapeMismatch, TooShort};
use crate::array::lengths::{of_each, of_one, of_rows};
use crate::array::narrow::{Narrow, NarrowLoop};
use crate::array::rows::Columns;
use crate::array::strided::{self, Strided};
use crate::array::{Interleaved, Loop, Separate};
use crate::dispatch::{Dispatch, NarrowArrays};
use crate::steps::FlagOnly;

type Checked = Result<(), LengthMismatch>;

/// The first operands: a slice of their own, or else those that the output holds.
#[cfg_attr(hypot_optimised, inline(always))]
fn first<F>(x: Option<&[F]>, out: &mut [F]) -> (*const F, usize, *mut F) {
    let (count, out) = (out.len(), out.as_mut_ptr());
    x.map_or((out.cast_const(), count, out), |x| {
        (x.as_ptr(), x.len(), out)
    })
}

#[cfg_attr(hypot_optimised, inline(always))]
pub fn pairs<F: Dispatch>(x: Option<&[F]>, y: &[F], out: &mut [F]) -> Checked {
    let (count, (x, x_length, out)) = (out.len(), first(x, out));
    LengthMismatch::check(&[x_length, y.len()], count)?;
    // SAFETY: the slices are equally long, and `out` overlaps only an `x` that it is.
    unsafe { F::Array::run(Separate(x, y.as_ptr()), out, count) };
    Ok(())
}

#[cfg_attr(hypot_optimised, inline(always))]
pub fn triples<F: Dispatch>(x: Option<&[F]>, y: &[F], z: &[F], out: &mut [F]) -> Checked {
    let (count, (x, x_length, out)) = (out.len(), first(x, out));
    LengthMismatch::check(&[x_length, y.len(), z.len()], count)?;
    // SAFETY: as in `pairs`.
    unsafe { of_rows::<F, F::Lengths, 3>(Columns([x, y.as_ptr(), z.as_ptr()]), out, count) };
    Ok(())
}

#[cfg_attr(hypot_optimised, inline(always))]
pub fn narrow_pairs<F: Narrow>(x: Option<&[u16]>, y: &[u16], out: &mut [u16]) -> Checked {
    let (count, (x, x_length, out)) = (out.len(), first(x, out));
    LengthMismatch::check(&[x_length, y.len()], count)?;
    // SAFETY: as in `pairs`.
    unsafe { NarrowArrays::run_narrow::<F>(x, y.as_ptr(), out, count) };
    Ok(())
}

#[cfg_attr(hypot_optimised, inline(always))]
pub fn interleaved<F: Dispatch>(re_im: &[[F; 2]], out: &mut [F]) -> Checked {
    LengthMismatch::check(&[re_im.len()], out.len())?;
    // SAFETY: the slices are equally long, and `out` is exclusive.
    unsafe {
        F::Array::run(
            Interleaved(re_im.as_ptr().cast()),
            out.as_mut_ptr(),
            out.len(),
        )
    };
    Ok(())
}

#[cfg_attr(hypot_optimised, inline(always))]
pub fn vectors<F: Dispatch>(v: &[F], dim: usize, out: &mut [F]) -> Result<(), ShapeMismatch> {
    if dim.checked_mul(out.len()) != Some(v.len()) {
        return Err(ShapeMismatch {
            operands: v.len(),
            dim,
            out: out.len(),
        });
    }
    // SAFETY: there is a vector for each result, and `out` is exclusive.
    unsafe { of_each::<F, F::Lengths, F::Array>(v.as_ptr(), dim, out.as_mut_ptr(), out.len()) };
    Ok(())
}

#[cfg_attr(hypot_optimised, inline(always))]
fn view<F>(
    start: *const F,
    length: usize,
    stride: isize,
    n: usize,
) -> Result<Strided<F>, TooShort> {
    Ok(Strided(
        start.wrapping_add(TooShort::first_index(length, stride, n)?),
        stride,
    ))
}

#[cfg_attr(hypot_optimised, inline(always))]
pub fn vector<F: Dispatch>(x: &[F]) -> F {
    // SAFETY: the slice has that many numbers.
    unsafe { of_one::<F, F::Lengths, FlagOnly>(Strided(x.as_ptr(), 1), x.len()) }
}

#[cfg_attr(hypot_optimised, inline(always))]
pub fn strided_vector<F: Dispatch>(x: &[F], n: usize, stride: isize) -> Result<F, TooShort> {
    let x = view(x.as_ptr(), x.len(), stride, n)?;
    // SAFETY: the slice has every element that is reached.
    Ok(unsafe { of_one::<F, F::Lengths, FlagOnly>(x, n) })
}

#[cfg_attr(hypot_optimised, inline(always))]
pub fn strided_pairs<F: Dispatch>(
    x: (&[F], isize),
    y: (&[F], isize),
    out: (&mut [F], isize),
    n: usize,
) -> Result<(), TooShort> {
    let arrays = [
        view(x.0.as_ptr(), x.0.len(), x.1, n)?,
        view(y.0.as_ptr(), y.0.len(), y.1, n)?,
        view(out.0.as_mut_ptr(), out.0.len(), out.1, n)?,
    ];
    // SAFETY: each slice has every element that is reached, and `out` is exclusive.
    unsafe { strided::run::<F, F::Array>(arrays, n) };
    Ok(())
}
