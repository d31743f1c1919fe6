//! Quotients and reciprocals.

use super::blocks::{BlockProduct, Known, in_pool, lagged, recurrence_limit, report, split_blocks};
use super::termwise::{deflated, scale, subtract};
use crate::error::Result;
use crate::poly::{Meter, PolyRing, reserve, sparse_terms, trim, window, zeros};

/// `1 / b` to `n` terms, where b[0] is a unit.
pub(crate) fn inv<R: PolyRing>(r: &R, b: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    deflated(r, trim(r, b, n), n, |b, n| div(r, &[r.one()], b, n))
}

/// `a / b` to `n` terms, where b[0] is a unit.
pub(crate) fn div<R: PolyRing>(r: &R, a: &[R::Elem], b: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    if n == 0 {
        return Ok(Vec::new());
    }
    let (a, b) = (trim(r, a, n), trim(r, b, n));
    let constant = b.first().cloned().unwrap_or_else(|| r.zero());
    let unit = if constant == r.one() { constant } else { r.inv(&constant)? };
    if a.is_empty() || b.len() <= 1 {
        return super::mul(r, a, &[unit], n);
    }
    match sparse_terms(r, b, recurrence_limit(r, n)) {
        Some(terms) => by_recurrence(r, a, &terms[1..], &unit, n),
        None => in_pool(n, || by_blocks(r, a, b, n)),
    }
}

/// `terms` are those of the divisor after the constant, whose inverse is `unit`.
fn by_recurrence<R: PolyRing>(
    r: &R,
    a: &[R::Elem],
    terms: &[(usize, &R::Elem)],
    unit: &R::Elem,
    n: usize,
) -> Result<Vec<R::Elem>> {
    let mut meter = Meter::new(r, n)?;
    let mut quotient = Vec::with_capacity(n);
    let (zero, monic) = (r.zero(), *unit == r.one());
    for k in 0..n {
        let rest = r.sub(a.get(k).unwrap_or(&zero), &r.dot(lagged(terms, &quotient)));
        quotient.push(if monic { rest } else { r.mul(&rest, unit) });
        meter.count(&quotient[k])?;
    }
    Ok(quotient)
}

/// Each block is what remains of that block of `a`, times the first block of 1/b: five transforms.
fn by_blocks<R: PolyRing>(r: &R, a: &[R::Elem], b: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    const NEGATED_INVERSE: usize = 0;
    reserve(r, n, 3)?;
    let block = r.block_len(n, b.len());
    // First, so that its transforms are freed before the long ones are allocated.
    let mut inverse = inv(r, b, block)?;
    let mut product = BlockProduct::new(r, Known { coefficients: b, times_index: false }, block, n)?;
    let mut quotient = zeros(r, n);
    let is_reciprocal = a == [r.one()];
    if is_reciprocal {
        quotient[..inverse.len()].clone_from_slice(&inverse);
    }
    scale(r, &mut inverse, &r.int(-1));
    product.convolver.store(NEGATED_INVERSE, &inverse);
    if !is_reciprocal {
        subtract(r, &mut quotient[..block], a);
        product.convolver.mul_low(NEGATED_INVERSE, &mut quotient[..block])?;
    }
    let mut meter = Meter::new(r, n)?;
    for start in (block..n).step_by(block) {
        report(r, "dividing series", start, n)?;
        let (latest, next) = split_blocks(&mut quotient, start, block);
        meter.count_all(latest)?;
        product.advance(latest, next)?;
        subtract(r, next, window(a, start, n));
        product.convolver.mul_low(NEGATED_INVERSE, next)?;
    }
    Ok(quotient)
}
