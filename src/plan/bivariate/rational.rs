//! Recognises a rational function in two variables, and weighs its three methods.

use malachite_base::num::logic::traits::SignificantBits;

use super::no_expansion;
use crate::arith::{BigMod, Integer, Natural, Rational, Rationals, Word, log2, signed_numerator};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::family::bivariate::recurrences::{Rule, derive};
use crate::family::bivariate::{Bivariate, Cell, halving, table, walk};
use crate::formula::ast::{Expr, Goal, Kind, Tree};
use crate::plan::Method;
use crate::plan::choice::MAX_DERIVING;
use crate::poly::PolyRing;

/// The most products of terms in one product of polynomials, and the largest box of exponents.
const MAX_SIZE: usize = 1 << 22;
const MAX_BITS: u64 = 1 << 20;
/// Common factors are looked for in a box of exponents up to this, or wherever the origin needs it.
const CANCELLED_SIZE: usize = 400;
/// A prime for telling where an exact leading coefficient may vanish.
const TEST_PRIME: u128 = (1 << 61) - 1;
/// Nanoseconds above which a method that is not forced is refused: about three hours.
const MAX_COST: f64 = 1e13;

type Fraction = [Bivariate; 2];

fn size(polynomial: &Bivariate) -> usize {
    (polynomial.degrees().0 + 1).saturating_mul(polynomial.degrees().1 + 1)
}

/// `left` is how many products of terms the whole formula may still take.
fn product(a: &Bivariate, b: &Bivariate, left: &std::cell::Cell<usize>) -> Option<Bivariate> {
    left.set(left.get().checked_sub(a.len().saturating_mul(b.len()))?);
    let product = (a.len().saturating_mul(b.len()) <= MAX_SIZE).then(|| a.mul(b))?;
    Some(product)
        .filter(|product| size(product) <= MAX_SIZE && product.terms().all(|(_, c)| c.significant_bits() <= MAX_BITS))
}

/// `definitions` has each definition without an argument, if it is rational.
fn read(expr: &Expr, definitions: &[Option<Fraction>], left: &std::cell::Cell<usize>) -> Option<Fraction> {
    let product = |a: &Bivariate, b: &Bivariate| product(a, b, left);
    let (one, part) = (|| Bivariate::term((0, 0), 1), |expr| read(expr, definitions, left));
    let times = |[p, q]: &Fraction, [r, s]: &Fraction| Some([product(p, r)?, product(q, s)?]);
    let inverse = |[p, q]: Fraction| (p.len() > 0).then_some([q, p]);
    match &expr.kind {
        Kind::Number(value) => {
            Some([Bivariate::term((0, 0), signed_numerator(value)), Bivariate::term((0, 0), value.denominator_ref())])
        }
        Kind::Variable(which) => Some([Bivariate::term(if *which == 0 { (1, 0) } else { (0, 1) }, 1), one()]),
        Kind::Defined { definition, argument }
            if argument.as_ref().is_none_or(|argument| argument.kind == Kind::Variable(0)) =>
        {
            definitions.get(*definition)?.clone()
        }
        Kind::Negate(a) => part(a).map(|[p, q]| [p.weighted(|_| (-1).into()), q]),
        Kind::Reciprocal(a) => inverse(part(a)?),
        Kind::Multiply(factors) => factors.iter().try_fold([one(), one()], |all, factor| times(&all, &part(factor)?)),
        Kind::Add(terms) => terms.iter().try_fold([Bivariate::default(), one()], |[p, q], term| match part(term)? {
            [r, s] if s == q => Some([p.add(&r), q]),
            [r, s] => Some([product(&p, &s)?.add(&product(&r, &q)?), product(&q, &s)?]),
        }),
        Kind::Power(base, exponent) => {
            let [above, below] = part(exponent).filter(|parts| parts.iter().all(|part| size(part) == 1))?;
            let exponent = i32::try_from(&Rational::from_integers(above.constant(), below.constant())).ok()?;
            let (base, count) =
                (if exponent < 0 { inverse(part(base)?)? } else { part(base)? }, exponent.unsigned_abs());
            (0..count.significant_bits()).rev().try_fold([one(), one()], |power, bit| {
                times(&power, &power)
                    .and_then(|square| if count >> bit & 1 == 1 { times(&square, &base) } else { Some(square) })
            })
        }
        _ => None,
    }
}

/// P and Q, with Q(0, 0) not zero.
pub(super) fn recognise(tree: &Tree, control: &Control) -> Result<Option<Fraction>> {
    let (mut definitions, left) = (vec![], &(2 * MAX_SIZE).into());
    tree.definitions.iter().for_each(|definition| definitions.push(read(&definition.body, &definitions, left)));
    let Goal::Series(spellings) = &tree.goal else { return Ok(None) };
    let Some(all) = spellings.iter().map(|expr| read(expr, &definitions, left)).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let [p, q] = &all[0];
    if all[1..].iter().any(|[r, s]| p.mul(s) != q.mul(r)) {
        return Err(Error::no_answer("the two sides are not equal").with_hint("keep one side"));
    }
    let is_small = size(p).max(size(q)) <= CANCELLED_SIZE;
    if !is_small && q.constant() == 0 {
        return Ok(None);
    }
    let [p, q] = if is_small { Bivariate::cancelled(p, q) } else { [p.clone(), q.clone()] };
    control.explain(&format!("a rational function, with a denominator of degrees {:?}", q.degrees()));
    if q.constant() == 0 { Err(no_expansion("its denominator is 0 there")) } else { Ok(Some([p, q])) }
}

struct Job<'a> {
    p: Bivariate,
    q: Bivariate,
    /// Q(0, 0), before it was made 1.
    scale: Integer,
    cells: &'a [Cell],
    method: Method,
    /// The size of an element of the ring.
    words: f64,
}

/// Exact values, or residues.
pub(super) fn coefficients(
    [p, q]: &Fraction,
    cells: &[Cell],
    modulus: Option<&Natural>,
    method: Method,
    control: &Control,
) -> Result<Vec<Rational>> {
    let (scale, [p, q]) = (q.constant(), Bivariate::normalised(p, q));
    let furthest = cells.iter().map(|&(n, k)| n as f64 + k as f64).fold(0.0, f64::max);
    let growth = q
        .terms()
        .skip(1)
        .map(|((a, b), c)| (log2(c.unsigned_abs_ref()) + (q.len() as f64 - 1.0).log2()) / (a + b) as f64)
        .fold(0.0, f64::max);
    let words = modulus.map_or(1.0 + furthest * growth / 64.0, |modulus| modulus.limb_count() as f64);
    control.reserve(cells.len() as f64 * (128.0 + 8.0 * words), "these coefficients")?;
    let (job, test) = (Job { p, q, scale, cells, method, words }, Word::new(TEST_PRIME, control));
    match modulus.map(|modulus| (modulus, u128::try_from(modulus))) {
        Some((_, Ok(word))) if word <= 1 << 64 => {
            let ring = Word::new(word, control);
            Ok(job.run(&ring, &ring, 1.0)?.into_iter().map(Rational::from).collect())
        }
        Some((modulus, _)) => {
            Ok(job.run(&BigMod::new(modulus.clone(), control), &test, 30.0)?.into_iter().map(Rational::from).collect())
        }
        None => job.run(&Rationals::new(control), &test, 20.0),
    }
}

impl Job<'_> {
    /// `overhead` is the cost of a product of small elements, where words have 1.
    fn run<R: PolyRing>(&self, ring: &R, test: &Word, overhead: f64) -> Result<Vec<R::Elem>> {
        let (control, (p, q), inverse) = (ring.control(), (&self.p, &self.q), ring.inv(&ring.integer(&self.scale))?);
        let (i, j) = self.cells.iter().fold((0, 0), |(i, j), &(n, k)| (n.max(i), k.max(j)));
        let (count, unit, bytes) = (
            self.cells.len() as f64,
            overhead + self.words / 2.0,
            ring.bytes(&ring.zero()) as f64 + 8.0 * (self.words - 1.0),
        );
        let flipped = [p.transposed(), q.transposed()];
        let (by_y, by_x) = (halving::cost(p, q, (i, j)), halving::cost(&flipped[0], &flipped[1], (j, i)));
        let (halvings, held) = if by_x.0 < by_y.0 { by_x } else { by_y };
        let (long, short, reach) =
            (i.max(j) as f64 + 1.0, i.min(j) as f64 + 1.0, q.degrees().0.max(q.degrees().1) as f64);
        // Each with its nanoseconds and bytes.
        let mut plans = vec![
            (Method::Table, long * short * q.len() as f64 * unit, short * (reach + 1.0) * bytes),
            (Method::Halving, count * halvings * unit * if R::GROWS { 30.0 } else { 2.0 }, held * bytes),
        ];
        plans.retain(|(method, ..)| [Method::Auto, *method].contains(&self.method));
        let best = plans.iter().map(|plan| plan.1).fold(f64::INFINITY, f64::min);
        let (mut rules, mut failure) =
            (None, Error::unsupported("in two variables the methods are walk, halving, table and series"));
        if [Method::Auto, Method::Walk].contains(&self.method) && best > count * long * 30.0 * unit {
            match derive(q, (best / 4.0).min(MAX_DERIVING), control) {
                Ok([n, k]) => {
                    let steps = n.0.len().max(k.0.len()) as f64;
                    let cell = steps * (n.0[0].1.len() as f64 + 2.0 * unit) + 15.0;
                    plans.push((Method::Walk, count * long * steps * cell, 32.0 * steps * bytes));
                    rules = Some([n, k, Rule::of_denominator(q)]);
                }
                Err(error) => failure = error,
            }
        }
        plans.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (method, cost, bytes) in plans {
            let one = |&(n, k): &Cell| match &rules {
                Some(rules) if method == Method::Walk => walk::coefficient(ring, test, p, rules, (n, k)),
                _ if by_x.0 < by_y.0 => halving::coefficient(ring, &flipped[0], &flipped[1], (k, n)),
                _ => halving::coefficient(ring, p, q, (n, k)),
            };
            let outcome = control.reserve(bytes, "this method").and_then(|()| {
                if cost > MAX_COST && self.method == Method::Auto {
                    return Err(Error::limit("these indices are too large: the best method would take hours")
                        .with_hint("work modulo a large prime with --mod"));
                }
                control.explain(&format!(
                    "method: {}",
                    Method::NAMES.iter().find(|(_, own)| *own == method).map_or("", |(name, _)| name)
                ));
                if method == Method::Table {
                    table::coefficients(ring, p, q, self.cells)
                } else {
                    self.cells.iter().map(one).collect()
                }
            });
            match outcome {
                Ok(values) if self.scale == 1 => return Ok(values),
                Ok(values) => {
                    return Ok(values
                        .iter()
                        .zip(self.cells)
                        .map(|(value, (n, k))| ring.mul(value, &ring.pow(&inverse, &(n + k + 1).into())))
                        .collect());
                }
                Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                Err(error) => failure = error,
            }
            control.explain(&format!("given up: {}", failure.message()));
        }
        // Exactly, a forced walk has no singular cells but the true ones.
        let is_dense = self.method == Method::Walk && failure.kind() == ErrorKind::Unsupported && !R::GROWS;
        Err(if is_dense { crate::arith::no_inverse("a leading coefficient") } else { failure })
    }
}
