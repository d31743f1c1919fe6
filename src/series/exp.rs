//! Exponentials and logarithms.

use super::blocks::{BlockProduct, Known, in_pool, lagged, recurrence_limit, report, split_blocks};
use super::factorials::{Inverses, divide_by_indices, exp_of_linear};
use super::termwise::{deflated, times_index};
use super::{div, inv};
use crate::error::Result;
use crate::poly::{Meter, PolyRing, reserve, sparse_terms, trim, zeros};

/// `log(a)` to `n` terms, where a[0] = 1.
pub(crate) fn log<R: PolyRing>(r: &R, a: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    deflated(r, trim(r, a, n), n, |a, n| {
        if n <= 1 {
            return Ok(Vec::new());
        }
        let mut result = div(r, &times_index(r, a, 0)?, a, n)?;
        result.resize(n, r.zero());
        divide_by_indices(r, &mut result[1..], 1)?;
        Ok(result)
    })
}

/// `exp(a)` to `n` terms, where a[0] = 0.
///
/// Modulo M it is sound to skip terms that are 0: M^k/k! is 0 modulo M for every k >= 1.
pub(crate) fn exp<R: PolyRing>(r: &R, a: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    deflated(r, trim(r, a, n), n, |a, n| solve(r, a, true, n))
}

/// The f with f[0] = 1 and x f' = h f, to `n` terms, where h[0] = 0. It needs 1/k for every k < n.
pub(crate) fn exp_of_derivative<R: PolyRing>(r: &R, h: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    solve(r, h, false, n)
}

/// Exactly `n` terms, for the h that is `a` or, with `times_index`, x a'.
fn solve<R: PolyRing>(r: &R, a: &[R::Elem], times_index: bool, n: usize) -> Result<Vec<R::Elem>> {
    let a = trim(r, a, n);
    match a {
        _ if n <= 1 => return Ok(vec![r.one(); n]),
        [_, c] => return exp_of_linear(r, c, n),
        _ => {}
    }
    let Some(terms) = sparse_terms(r, a, recurrence_limit(r, n)) else {
        return in_pool(n, || by_blocks(r, a, times_index, n));
    };
    let weight = |&(k, c): &(usize, &R::Elem)| if times_index { r.mul(c, &r.int(k as i64)) } else { c.clone() };
    let weights: Vec<_> = terms.iter().map(weight).collect();
    let terms: Vec<_> = terms.iter().map(|term| term.0).zip(&weights).collect();
    let (mut meter, mut inverses) = (Meter::new(r, n)?, Inverses::new(r, n));
    let mut f = Vec::with_capacity(n);
    f.push(r.one());
    for k in 1..n {
        f.push(r.mul(&r.dot(lagged(&terms, &f)), inverses.next()?));
        meter.count(&f[k])?;
    }
    Ok(f)
}

/// With s what the earlier blocks give to h f, the next block g solves x g' = h g + s. So g is f times the integral of
/// s/(x f), where one block of f is enough: seven transforms (Harvey, "Faster exponentials of power series").
fn by_blocks<R: PolyRing>(r: &R, a: &[R::Elem], times_index: bool, n: usize) -> Result<Vec<R::Elem>> {
    const INVERSE: usize = 0;

    reserve(r, n, 3)?;
    let block = r.block_len(n, a.len());
    let mut product = BlockProduct::new(r, Known { coefficients: a, times_index }, block, n)?;
    let mut f = zeros(r, n);
    f[..block].swap_with_slice(&mut solve(r, a, times_index, block)?);
    product.convolver.store(INVERSE, &inv(r, &f, block)?);
    let mut meter = Meter::new(r, n)?;
    for start in (block..n).step_by(block) {
        report(r, "exponentiating a series", start, n)?;
        let (latest, next) = split_blocks(&mut f, start, block);
        meter.count_all(latest)?;
        product.advance(latest, next)?;
        product.convolver.mul_low(INVERSE, next)?;
        divide_by_indices(r, next, start)?;
        product.convolver.mul_low(product.slot(0), next)?;
    }
    Ok(f)
}
