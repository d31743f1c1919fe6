//! Operations that treat each coefficient alone.

use malachite_base::num::arithmetic::traits::Gcd;
use rayon::prelude::*;

use crate::error::Result;
use crate::poly::{PolyRing, reserve, window, zeros};

/// Passes over at least this many coefficients are shared among threads.
const PARALLEL_MIN_LEN: usize = 1 << 15;
/// The coefficients that a thread takes at a time.
pub(super) const CHUNK: usize = 1 << 12;

pub(crate) fn derivative<R: PolyRing>(r: &R, a: &[R::Elem]) -> Result<Vec<R::Elem>> {
    times_index(r, window(a, 1, a.len()), 1)
}

/// Calls `work` on each chunk, with the index at which it starts.
pub(super) fn for_chunks<E: Send>(a: &mut [E], work: impl Fn(usize, &mut [E]) + Sync) {
    if a.len() < PARALLEL_MIN_LEN {
        a.chunks_mut(CHUNK).enumerate().for_each(|(index, chunk)| work(index * CHUNK, chunk));
    } else {
        a.par_chunks_mut(CHUNK).enumerate().for_each(|(index, chunk)| work(index * CHUNK, chunk));
    }
}

/// The products (first + k) a[k].
pub(super) fn times_index<R: PolyRing>(r: &R, a: &[R::Elem], first: usize) -> Result<Vec<R::Elem>> {
    reserve(r, a.len(), 2)?;
    let mut result = zeros(r, a.len());
    write_times_index(r, a, first, &mut result);
    Ok(result)
}

/// Writes the products (first + k) a[k].
pub(super) fn write_times_index<R: PolyRing>(r: &R, a: &[R::Elem], first: usize, out: &mut [R::Elem]) {
    for_chunks(out, |start, chunk| {
        r.fill_with_indices(chunk, first + start);
        r.mul_each(chunk, &a[start..]);
    });
}

/// Multiplies each coefficient by its own factor.
pub(crate) fn mul_each<R: PolyRing>(r: &R, a: &mut [R::Elem], factors: &[R::Elem]) {
    for_chunks(a, |start, chunk| r.mul_each(chunk, &factors[start..]));
}

pub(crate) fn scale<R: PolyRing>(r: &R, a: &mut [R::Elem], factor: &R::Elem) {
    for_chunks(a, |_, chunk| r.scale(chunk, factor));
}

/// Subtracts as much of `b` as `a` has room for.
pub(super) fn subtract<R: PolyRing>(r: &R, a: &mut [R::Elem], b: &[R::Elem]) {
    let len = a.len().min(b.len());
    for_chunks(&mut a[..len], |start, chunk| chunk.iter_mut().zip(&b[start..]).for_each(|(a, b)| *a = r.sub(a, b)));
}

/// The largest s such that `a` is a series in x^s, or 0 for a constant.
pub(super) fn stride<R: PolyRing>(r: &R, a: &[R::Elem]) -> usize {
    let mut stride = 0;
    for (k, _) in a.iter().enumerate().filter(|(_, c)| !r.is_zero(c)) {
        stride = stride.gcd(k);
        if stride == 1 {
            break;
        }
    }
    stride
}

/// `n` terms of a function of the series `a`. If `a` is a series in x^s, `function` works on one s times shorter.
pub(super) fn deflated<R: PolyRing>(
    r: &R,
    a: &[R::Elem],
    n: usize,
    function: impl FnOnce(&[R::Elem], usize) -> Result<Vec<R::Elem>>,
) -> Result<Vec<R::Elem>> {
    match stride(r, a) {
        0 => function(a, n.min(1)),
        1 => function(a, n),
        step => {
            let short: Vec<_> = a.iter().step_by(step).cloned().collect();
            inflate(r, function(&short, n.div_ceil(step))?, step)
        }
    }
}

/// Substitutes x^step for x.
pub(super) fn inflate<R: PolyRing>(r: &R, a: Vec<R::Elem>, step: usize) -> Result<Vec<R::Elem>> {
    if step == 1 || a.is_empty() {
        return Ok(a);
    }
    let len = (a.len() - 1) * step + 1;
    reserve(r, len, 1)?;
    let mut result = vec![r.zero(); len];
    result.iter_mut().step_by(step).zip(a).for_each(|(slot, c)| *slot = c);
    Ok(result)
}
