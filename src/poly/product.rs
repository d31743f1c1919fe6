//! The choice among schoolbook, sparse and dense products.

use super::{Meter, PolyRing, reserve};
use crate::error::Result;

/// A scattered multiply-add costs this many steps of a dot product.
const SCATTER_COST: usize = 3;
/// Smaller products are not searched for zeros.
const SPARSE_MIN_PRODUCTS: usize = 256;

/// The whole product, with `a.len() + b.len() - 1` coefficients, or none if a factor is empty.
pub(crate) fn mul<R: PolyRing>(r: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<Vec<R::Elem>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    mul_range(r, a, b, 0, a.len() + b.len() - 1)
}

/// Coefficients `lo..hi` of `a * b`, exactly `hi - lo` of them.
pub(crate) fn mul_range<R: PolyRing>(
    r: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    lo: usize,
    hi: usize,
) -> Result<Vec<R::Elem>> {
    let count = hi.saturating_sub(lo);
    reserve(r, count, 1)?;
    let (a, b) = (trim(r, a, hi), trim(r, b, hi));
    // Skip low coefficients that are 0, or too low to reach x^lo.
    let start = |a: &[R::Elem], other: usize| {
        let low = lo.saturating_add(1).saturating_sub(other).min(a.len());
        low + a[low..].iter().take_while(|c| r.is_zero(c)).count()
    };
    let (a_start, b_start) = (start(a, b.len()), start(b, a.len()));
    let shift = a_start + b_start;
    let (from, to) = (lo.max(shift), hi.min((a.len() + b.len()).saturating_sub(1)));
    if from >= to || a_start == a.len() || b_start == b.len() {
        return Ok(vec![r.zero(); count]);
    }
    let (a, b) = (window(a, a_start, to - b_start), window(b, b_start, to - a_start));
    let mut product = dispatch(r, a, b, from - shift, to - shift)?;
    if product.len() < count {
        product.reserve_exact(count - product.len());
        product.splice(0..0, std::iter::repeat_n(r.zero(), from - lo));
        product.resize(count, r.zero());
    }
    Ok(product)
}

/// The first `n` coefficients, without zeros at the end.
pub(crate) fn trim<'a, R: PolyRing>(r: &R, a: &'a [R::Elem], n: usize) -> &'a [R::Elem] {
    let len = window(a, 0, n).iter().rposition(|c| !r.is_zero(c)).map_or(0, |last| last + 1);
    &a[..len]
}

/// The part of `lo..hi` that lies inside the slice.
pub(crate) fn window<E>(a: &[E], lo: usize, hi: usize) -> &[E] {
    let hi = hi.min(a.len());
    &a[lo.min(hi)..hi]
}

/// The nonzero terms with their exponents, if there are at most `limit`.
pub(crate) fn sparse_terms<'a, R: PolyRing>(
    r: &R,
    a: &'a [R::Elem],
    limit: usize,
) -> Option<Vec<(usize, &'a R::Elem)>> {
    let terms = a.iter().enumerate().filter(|(_, c)| !r.is_zero(c));
    terms.clone().nth(limit).is_none().then(|| terms.collect())
}

/// The factors are not empty, and `lo..hi` lies inside their product.
fn dispatch<R: PolyRing>(r: &R, a: &[R::Elem], b: &[R::Elem], lo: usize, hi: usize) -> Result<Vec<R::Elem>> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let dense_cost = r.crossover().saturating_mul(long.len().max(hi - lo) + R::DENSE_SETUP);
    let products = products_under(a.len(), b.len(), hi) - products_under(a.len(), b.len(), lo);
    let schoolbook_cost = usize::try_from(products).unwrap_or(usize::MAX);
    if short.len() > r.crossover() && schoolbook_cost > SPARSE_MIN_PRODUCTS {
        let budget = dense_cost.min(schoolbook_cost) / SCATTER_COST;
        let weight = |a: &[R::Elem], limit: usize| a.iter().filter(|c| !r.is_zero(c)).take(limit + 1).count();
        let root = budget.isqrt();
        let (short_weight, long_weight) = (weight(short, root), weight(long, root));
        let (light, heavy) = if short_weight <= long_weight { (short, long) } else { (long, short) };
        let light_weight = short_weight.min(long_weight).max(1);
        if light_weight <= root && weight(heavy, budget / light_weight) <= budget / light_weight {
            return sparse(r, light, heavy, lo, hi);
        }
    }
    if schoolbook_cost <= dense_cost { schoolbook(r, short, long, lo, hi) } else { r.mul_dense(a, b, lo, hi) }
}

/// How many products of coefficients land under x^end, by inclusion and exclusion.
fn products_under(a_len: usize, b_len: usize, end: usize) -> u128 {
    let triangle = |start: usize| {
        let side = end.saturating_sub(start) as u128;
        side * (side + 1) / 2
    };
    triangle(0) + triangle(a_len + b_len) - triangle(a_len) - triangle(b_len)
}

fn schoolbook<R: PolyRing>(r: &R, a: &[R::Elem], b: &[R::Elem], lo: usize, hi: usize) -> Result<Vec<R::Elem>> {
    let mut meter = Meter::new(r, hi - lo)?;
    let mut product = Vec::with_capacity(hi - lo);
    for k in lo..hi {
        let (a, b) = (window(a, (k + 1).saturating_sub(b.len()), k + 1), window(b, 0, k + 1));
        let coefficient = r.dot(a.iter().zip(b.iter().rev()));
        meter.count(&coefficient)?;
        product.push(coefficient);
    }
    Ok(product)
}

/// One multiplication for each pair of nonzero terms.
fn sparse<R: PolyRing>(r: &R, light: &[R::Elem], heavy: &[R::Elem], lo: usize, hi: usize) -> Result<Vec<R::Elem>> {
    let terms = sparse_terms(r, light, light.len()).unwrap_or_default();
    if R::GROWS {
        let widest = terms.iter().map(|(_, c)| r.bytes(c)).max().unwrap_or(0) as f64;
        let row: f64 = heavy.iter().filter(|c| !r.is_zero(c)).map(|c| r.bytes(c) as f64 + widest).sum();
        let largest = heavy.iter().map(|c| r.bytes(c)).max().unwrap_or(0) as f64 + widest;
        r.control().reserve((row * terms.len() as f64).min(largest * (hi - lo) as f64), "a product")?;
    }
    let mut product = vec![r.zero(); hi - lo];
    for (count, (j, factor)) in heavy.iter().enumerate().filter(|(_, c)| !r.is_zero(c)).enumerate() {
        if count % 256 == 0 {
            r.control().check()?;
        }
        for &(i, c) in terms.iter().skip_while(|(i, _)| i + j < lo).take_while(|(i, _)| i + j < hi) {
            r.add_mul(&mut product[i + j - lo], c, factor);
        }
    }
    Ok(product)
}
