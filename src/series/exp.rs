//! Exponentials and logarithms.

use super::blocks::{BlockProduct, lagged, recurrence_limit, report, split_blocks};
use super::factorials::exp_of_linear;
use super::termwise::{deflated, mul_each, times_index};
use super::{div, inv, inverses};
use crate::error::Result;
use crate::poly::{Meter, PolyRing, reserve, sparse_terms, trim};

/// `log(a)` to `n` terms, where a[0] = 1.
pub(crate) fn log<R: PolyRing>(r: &R, a: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    deflated(r, trim(r, a, n), n, |a, n| {
        if n <= 1 {
            return Ok(Vec::new());
        }
        let inverses = inverses(r, n)?;
        let mut result = div(r, &times_index(r, a, 0)?, a, n)?;
        mul_each(r, &mut result, &inverses);
        Ok(result)
    })
}

/// `exp(a)` to `n` terms, where a[0] = 0.
///
/// Modulo M it is sound to skip terms that are 0, as M divides M^k/k! for every k >= 1, locally at each prime of M.
pub(crate) fn exp<R: PolyRing>(r: &R, a: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    deflated(r, trim(r, a, n), n, |a, n| exp_of_derivative(r, &times_index(r, a, 0)?, n))
}

/// The f with f[0] = 1 and x f' = h f, to `n` terms, where h[0] = 0. It needs 1/k for every k < n.
pub(crate) fn exp_of_derivative<R: PolyRing>(r: &R, h: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    match trim(r, h, n) {
        _ if n <= 1 => Ok(vec![r.one(); n]),
        [_, c] => exp_of_linear(r, c, n),
        h => solve(r, h, &inverses(r, n)?),
    }
}

/// As many terms as there are inverses.
fn solve<R: PolyRing>(r: &R, h: &[R::Elem], inverses: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let n = inverses.len();
    let h = trim(r, h, n);
    let Some(terms) = sparse_terms(r, h, recurrence_limit(r, n)) else {
        return by_blocks(r, h, inverses);
    };
    let mut meter = Meter::new(r, n)?;
    let mut f = Vec::with_capacity(n);
    f.push(r.one());
    for k in 1..n {
        f.push(r.mul(&r.dot(lagged(&terms, &f)), &inverses[k]));
        meter.count(&f[k])?;
    }
    Ok(f)
}

/// With s what the earlier blocks give to h f, the next block g solves x g' = h g + s. So g is f times the integral of
/// s/(x f), where one block of f is enough: seven transforms (Harvey, "Faster exponentials of power series").
fn by_blocks<R: PolyRing>(r: &R, h: &[R::Elem], inverses: &[R::Elem]) -> Result<Vec<R::Elem>> {
    const INVERSE: usize = 0;
    let n = inverses.len();
    reserve(r, n, 4)?;
    let block = r.block_len(n, h.len());
    let mut product = BlockProduct::new(r, h, block, n)?;
    let mut f = vec![r.zero(); n];
    f[..block].swap_with_slice(&mut solve(r, h, &inverses[..block])?);
    product.convolver.store(INVERSE, &inv(r, &f, block)?);
    let mut meter = Meter::new(r, n)?;
    for start in (block..n).step_by(block) {
        report(r, "exponentiating a series", start, n)?;
        let (latest, next) = split_blocks(&mut f, start, block);
        meter.count_all(latest)?;
        product.advance(latest, next)?;
        product.convolver.mul_low(INVERSE, next)?;
        mul_each(r, next, &inverses[start..]);
        product.convolver.mul_low(product.slot(0), next)?;
    }
    Ok(f)
}
