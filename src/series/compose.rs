//! Composition and reversion (Kinoshita and Li, "Power Series Composition in Near-Linear Time").
//!
//! The coefficient of x^(n-1) in P/Q, with Q = 1 - y g(x), lists that coefficient of every power of g. Multiplying P and Q
//! by Q(-x, y) makes Q even in x, so half of the powers of x can go while the degree in y doubles. After log n such steps
//! no x is left. Composition is the transposed map, and reversion follows from Lagrange's formula.

use super::blocks::{in_pool, report};
use super::factorials::dilate;
use super::termwise::{inflate, mul_each, scale};
use super::{derivative, inverses, mul, pow};
use crate::arith::Rational;
use crate::error::{ErrorKind, Result};
use crate::poly::{PolyRing, mul_range, reserve, trim, window};

/// Horner's rule wins while the outer series has at most this many terms for each halving of n.
const HORNER_TERMS_PER_LEVEL: usize = 4;
/// The vectors of n elements that one step holds at its peak.
const STEP_COPIES: usize = 24;

/// `f(g)` to `n` terms, where g[0] = 0.
pub(crate) fn compose<R: PolyRing>(r: &R, f: &[R::Elem], g: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    let g = trim(r, g, n);
    let Some(order) = g.iter().position(|c| !r.is_zero(c)) else {
        return Ok(trim(r, f, n.min(1)).to_vec());
    };
    let f = trim(r, f, n.div_ceil(order));
    if order + 1 == g.len() {
        let mut result = f.to_vec();
        dilate(r, &mut result, &g[order])?;
        return inflate(r, result, order);
    }
    let n = n.min(f.len().saturating_sub(1).saturating_mul(g.len() - 1).saturating_add(1));
    if is_short(f, n) { horner(r, f, g, order, n) } else { in_pool(n, || transposed_projection(r, f, g, n)) }
}

fn is_short<E>(f: &[E], n: usize) -> bool {
    f.len() <= HORNER_TERMS_PER_LEVEL * (n.ilog2() as usize + 1)
}

/// g starts at x^order, and f has no term that only matters past x^n.
fn horner<R: PolyRing>(r: &R, f: &[R::Elem], g: &[R::Elem], order: usize, n: usize) -> Result<Vec<R::Elem>> {
    let mut result = Vec::new();
    for (k, c) in f.iter().enumerate().rev() {
        result = mul(r, &result, g, n - k * order)?;
        result.resize(result.len().max(1), r.zero());
        result[0] = c.clone();
    }
    Ok(result)
}

/// A polynomial in x and y: a row of `width` coefficients for each power of y.
struct Grid<E> {
    cells: Vec<E>,
    width: usize,
}

impl<E: Clone + Send + Sync> Grid<E> {
    fn rows(&self) -> usize {
        self.cells.len() / self.width
    }

    /// The width after a step.
    fn half(&self) -> usize {
        self.width.div_ceil(2)
    }

    /// Columns `first`, `first + 2` and so on, moved right by `shift`, in rows so far apart that products do not mix.
    fn spread<R: PolyRing<Elem = E>>(&self, r: &R, first: usize, shift: usize, map: impl Fn(&E) -> E) -> Vec<E> {
        let half = self.half();
        let mut spread = vec![r.zero(); 2 * half * self.rows()];
        for (out, row) in spread.chunks_mut(2 * half).zip(self.cells.chunks(self.width)) {
            let columns = row[first..].chunks(2);
            out[shift..half].iter_mut().zip(columns).for_each(|(out, pair)| *out = map(&pair[0]));
        }
        spread
    }

    /// E and -O, where this is E(x^2, y) + x O(x^2, y).
    fn even_and_negated_odd<R: PolyRing<Elem = E>>(&self, r: &R) -> [Vec<E>; 2] {
        [self.spread(r, 0, 0, E::clone), self.spread(r, 1, 0, |c| r.neg(c))]
    }

    /// The grid `low + y product`, of twice the rows of `low`. Both are spread.
    fn gather<R: PolyRing<Elem = E>>(r: &R, low: &[E], product: &[E], half: usize, low_copies: usize) -> Self {
        let mut cells = Vec::with_capacity(low.len());
        cells.resize(half, r.zero());
        product.chunks(2 * half).for_each(|row| cells.extend_from_slice(&row[..half]));
        for (out, row) in cells.chunks_mut(half).zip(low.chunks(2 * half)) {
            for _ in 0..low_copies {
                out.iter_mut().zip(row).for_each(|(out, c)| r.add_assign(out, c));
            }
        }
        Self { cells, width: half }
    }

    /// (Q - 1)/y for Q = 1 - y g(x).
    fn first_denominator<R: PolyRing<Elem = E>>(r: &R, g: &[E], n: usize) -> Self {
        let mut cells: Vec<E> = window(g, 0, n).iter().map(|c| r.neg(c)).collect();
        cells.resize(n, r.zero());
        Self { cells, width: n }
    }
}

/// The coefficients of x^(n-1) in g^0, ..., g^(n-1).
fn power_projection<R: PolyRing>(r: &R, g: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    let mut denominator = Grid::first_denominator(r, g, n);
    let mut numerator = Grid { cells: vec![r.zero(); n], width: n };
    numerator.cells[0] = r.one();
    while numerator.width > 1 {
        report(r, "reverting a series", level(n, numerator.width), n)?;
        let half = numerator.half();
        let [even, negated_odd] = denominator.even_and_negated_odd(r);
        let shifted_odd = denominator.spread(r, 1, 1, Clone::clone);
        // A numerator of odd width is multiplied by x, so that the wanted power is always odd.
        let shift = numerator.width % 2;
        let top_even = numerator.spread(r, shift, shift, Clone::clone);
        let top_odd = numerator.spread(r, 1 - shift, 0, Clone::clone);
        let operands = [&even[..], &negated_odd, &shifted_odd, &top_even, &top_odd];
        let products = r.mul_sums(&operands, &[&[(0, 0), (1, 2)], &[(0, 4), (1, 3)]], 0, 2 * (even.len() - half))?;
        denominator = Grid::gather(r, &even, &products[0], half, 2);
        numerator = Grid::gather(r, &top_odd, &products[1], half, 1);
    }
    numerator.cells.truncate(n);
    Ok(numerator.cells)
}

/// The steps taken from width `n` to `width`, on a scale that ends at `n`.
fn level(n: usize, width: usize) -> usize {
    n - n / (n.ilog2() as usize + 1) * (width.ilog2() as usize + 1)
}

/// Runs the steps of [`power_projection`] backwards and transposed. Numerators are stored reversed in x and y, which
/// turns transposed products into middle products.
fn transposed_projection<R: PolyRing>(r: &R, f: &[R::Elem], g: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    reserve(r, n, STEP_COPIES + n.ilog2() as usize)?;
    let mut denominators = vec![Grid::first_denominator(r, g, n)];
    while let Some(last) = denominators.last().filter(|last| last.width > 2) {
        report(r, "composing series", level(n, last.width) / 2, n)?;
        let ([even, negated_odd], half) = (last.even_and_negated_odd(r), last.half());
        let operands = [&even[..], &negated_odd, &last.spread(r, 1, 1, Clone::clone)];
        let products = r.mul_sums(&operands, &[&[(0, 0), (1, 2)]], 0, 2 * (even.len() - half))?;
        denominators.push(Grid::gather(r, &even, &products[0], half, 2));
    }
    let mut cells = f.to_vec();
    cells.resize(1 << denominators.len(), r.zero());
    cells.reverse();
    while let Some(denominator) = denominators.pop() {
        report(r, "composing series", n - level(n, denominator.width) / 2, n)?;
        let (width, half) = (denominator.width, denominator.half());
        let [even, negated_odd] = denominator.even_and_negated_odd(r);
        let mut spread = vec![r.zero(); 2 * cells.len()];
        spread.chunks_mut(2 * half).zip(cells.chunks_mut(half)).for_each(|(out, row)| out[..half].swap_with_slice(row));
        let (lo, hi) = (even.len() - 2 * half, 2 * (even.len() - half));
        let products = r.mul_sums(&[&even, &negated_odd, &spread], &[&[(0, 2)], &[(1, 2)]], lo, hi)?;
        cells.truncate(width * denominator.rows());
        for (out, start) in cells.chunks_mut(width).zip((0..).step_by(2 * half)) {
            for (pair, k) in out.chunks_mut(2).zip(start..) {
                pair[0] = r.add(&spread[even.len() + k], &products[0][k]);
                if let Some(odd) = pair.get_mut(1) {
                    odd.clone_from(&products[1][k]);
                }
            }
        }
    }
    Ok(cells)
}

/// The g with f(g) = x, to `n` terms, where f[0] = 0 and f[1] is a unit.
pub(crate) fn reversion<R: PolyRing>(r: &R, f: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    if n <= 1 {
        return Ok(Vec::new());
    }
    let f = trim(r, f, n);
    let unit = r.inv(f.get(1).unwrap_or(&r.zero()))?;
    if f.len() <= 2 {
        return Ok(vec![r.zero(), unit]);
    }
    if is_short(f, n) {
        return by_newton(r, f, &unit, n);
    }
    reserve(r, n, STEP_COPIES)?;
    let inverses = match inverses(r, n) {
        Err(error) if error.kind() == ErrorKind::NotInvertible => return by_newton(r, f, &unit, n),
        result => result?,
    };
    // Lagrange: with t = n - 1, the coefficient of x^(t-k) in (x/g)^t is t/k times that of x^t in f^k.
    let mut power = in_pool(n, || power_projection(r, f, n))?;
    mul_each(r, &mut power, &inverses);
    power.reverse();
    let normaliser = r.inv(&power[0])?;
    scale(r, &mut power, &normaliser);
    let mut g = pow(r, &power, &Rational::from_signeds(-1, n as i64 - 1), n - 1)?;
    scale(r, &mut g, &unit);
    g.insert(0, r.zero());
    Ok(g)
}

/// Newton's iteration g <- g - (f(g) - x) g', which takes m terms to 2m - 1 and inverts no index.
fn by_newton<R: PolyRing>(r: &R, f: &[R::Elem], unit: &R::Elem, n: usize) -> Result<Vec<R::Elem>> {
    if n == 2 {
        return Ok(vec![r.zero(), unit.clone()]);
    }
    reserve(r, n, 4)?;
    let known = n / 2 + 1;
    let mut g = by_newton(r, f, unit, known)?;
    let image = compose(r, f, &g, n)?;
    let step = mul_range(r, window(&image, known, n), &derivative(r, &g)?, 0, n - known)?;
    g.extend(step.iter().map(|c| r.neg(c)));
    Ok(g)
}
