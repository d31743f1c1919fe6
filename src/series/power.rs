//! Powers with any rational exponent.

use malachite_base::num::logic::traits::{BitAccess, CountOnes, SignificantBits};

use super::blocks::{in_pool, lagged, recurrence_limit, report, split_blocks};
use super::factorials::Inverses;
use super::termwise::{deflated, scale, subtract, times_index};
use super::{div, exp_of_derivative, inv, mul};
use crate::arith::{Natural, Rational};
use crate::error::{ErrorKind, Result};
use crate::poly::{Meter, Pair, PolyRing, mul_range, reserve, sparse_terms, trim, window, zeros};

/// Binary powering beats a logarithm and an exponential up to this many products.
const BINARY_MAX_PRODUCTS: u64 = 5;

/// `a^exponent` to `n` terms, where a[0] = 1. It needs only the inverse of the exponent's denominator.
pub(crate) fn pow<R: PolyRing>(r: &R, a: &[R::Elem], exponent: &Rational, n: usize) -> Result<Vec<R::Elem>> {
    if n <= 1 || *exponent == 0u32 {
        return Ok(vec![r.one(); n.min(1)]);
    }
    let value = r.rational(exponent)?;
    deflated(r, trim(r, a, n), n, |a, n| {
        if a.len() <= 1 || *exponent == 1u32 {
            return Ok(a.to_vec());
        }
        // A polynomial to a natural power ends.
        let degree = usize::try_from(exponent).ok().and_then(|power| power.checked_mul(a.len() - 1));
        let n = degree.map_or(n, |degree| n.min(degree.saturating_add(1)));
        let size = exponent.numerator_ref();
        let products = size.significant_bits() + size.count_ones() - 2;
        let terms = sparse_terms(r, a, recurrence_limit(r, n));
        let is_cheap = match u8::try_from(exponent.denominator_ref()) {
            Ok(1) => products <= if terms.is_some() { 1 } else { BINARY_MAX_PRODUCTS },
            Ok(2) => terms.is_none() && products <= 2,
            _ => false,
        };
        if is_cheap {
            return by_root(r, a, exponent, n);
        }
        let result = match terms {
            Some(terms) => by_recurrence(r, &terms[1..], &value, n),
            None => by_logarithm(r, a, &value, n),
        };
        match result {
            Err(error) if error.kind() == ErrorKind::NotInvertible => by_root(r, a, exponent, n),
            result => result,
        }
    })
}

/// From a x f' = e x a' f: k f[k] is the sum of ((e + 1) j - k) a[j] f[k - j] over j >= 1.
fn by_recurrence<R: PolyRing>(
    r: &R,
    terms: &[(usize, &R::Elem)],
    exponent: &R::Elem,
    n: usize,
) -> Result<Vec<R::Elem>> {
    let mut inverses = Inverses::new(r, n);
    let successor = r.add(exponent, &r.one());
    let mut weights: Vec<_> = terms.iter().map(|&(j, c)| r.mul(&r.mul(&successor, &r.int(j as i64)), c)).collect();
    let mut meter = Meter::new(r, n)?;
    let mut f = Vec::with_capacity(n);
    f.push(r.one());
    for k in 1..n {
        weights.iter_mut().zip(terms).for_each(|(weight, (_, c))| *weight = r.sub(weight, c));
        let sum = r.dot(weights.iter().zip(lagged(terms, &f).map(|(_, earlier)| earlier)));
        f.push(r.mul(&sum, inverses.next()?));
        meter.count(&f[k])?;
    }
    Ok(f)
}

fn by_logarithm<R: PolyRing>(r: &R, a: &[R::Elem], exponent: &R::Elem, n: usize) -> Result<Vec<R::Elem>> {
    let mut numerator = times_index(r, a, 0)?;
    scale(r, &mut numerator, exponent);
    exp_of_derivative(r, &div(r, &numerator, a, n)?, n)
}

/// A root, then an integer power. No index is inverted.
fn by_root<R: PolyRing>(r: &R, a: &[R::Elem], exponent: &Rational, n: usize) -> Result<Vec<R::Elem>> {
    let (size, degree) = exponent.numerator_and_denominator_ref();
    let (power, is_inverted) = match u8::try_from(degree) {
        Ok(1) => (binary_power(r, a, size, n)?, false),
        Ok(2) => (binary_power(r, &in_pool(n, || sqrt(r, a, n))?, size, n)?, false),
        _ => (binary_power(r, &inverse_root(r, a, degree, n)?, size, n)?, true),
    };
    if is_inverted == (*exponent < 0u32) { Ok(power) } else { inv(r, &power, n) }
}

/// The exponent is positive.
fn binary_power<R: PolyRing>(r: &R, a: &[R::Elem], exponent: &Natural, n: usize) -> Result<Vec<R::Elem>> {
    let mut power = trim(r, a, n).to_vec();
    for bit in (0..exponent.significant_bits() - 1).rev() {
        r.control().check()?;
        power = mul(r, &power, &power, n)?;
        if exponent.get_bit(bit) {
            power = mul(r, &power, a, n)?;
        }
    }
    Ok(power)
}

/// a^(-1/degree) by Newton's iteration y <- y - y (a y^degree - 1)/degree.
fn inverse_root<R: PolyRing>(r: &R, a: &[R::Elem], degree: &Natural, n: usize) -> Result<Vec<R::Elem>> {
    if n == 1 {
        return Ok(vec![r.one()]);
    }
    reserve(r, n, 5)?;
    let half = n.div_ceil(2);
    let mut root = inverse_root(r, a, degree, half)?;
    let mut error = mul_range(r, a, &binary_power(r, &root, degree, n)?, half, n)?;
    scale(r, &mut error, &r.neg(&r.inv(&r.integer(&degree.into()))?));
    root.extend(mul_range(r, &root, &error, 0, n - half)?);
    Ok(root)
}

/// Exactly `n >= 1` terms. Each block is what remains of that block of `a`, over twice the first block of the root: four
/// transforms.
fn sqrt<R: PolyRing>(r: &R, a: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    const NEGATED_INVERSE: usize = 0;
    reserve(r, n, 3)?;
    let minus_half = r.inv(&r.int(-2))?;
    let mut root = zeros(r, n);
    if n <= recurrence_limit(r, n) {
        root[0] = r.one();
        for k in 1..n {
            let square = r.dot(root[1..k].iter().zip(root[1..k].iter().rev()));
            root[k] = r.mul(&r.sub(&square, a.get(k).unwrap_or(&r.zero())), &minus_half);
        }
        return Ok(root);
    }
    let block = r.block_len(n, n);
    let stored = n.div_ceil(block) - 1;
    // The products of two of the first `count` blocks whose indices add up to `total`. Block k is in slot k + 1.
    let pairs = |count: usize, total: usize| -> Vec<Pair> {
        (total + 1 - count..count).map(|index| (index + 1, total - index + 1)).collect()
    };
    let mut convolver = r.convolver(block, stored + 1, stored)?;
    root[..block].swap_with_slice(&mut sqrt(r, a, block)?);
    let mut inverse = inv(r, &root, block)?;
    scale(r, &mut inverse, &minus_half);
    convolver.store(NEGATED_INVERSE, &inverse);
    let mut meter = Meter::new(r, n)?;
    for count in 1..=stored {
        let start = count * block;
        report(r, "taking a square root", start, n)?;
        let (latest, next) = split_blocks(&mut root, start, block);
        meter.count_all(latest)?;
        convolver.store(count, latest);
        convolver.sum_shifted(&pairs(count, count - 1), &pairs(count, count), block, next)?;
        subtract(r, next, window(a, start, n));
        convolver.mul_low(NEGATED_INVERSE, next)?;
    }
    Ok(root)
}
