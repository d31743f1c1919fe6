//! Runs the methods that need no series: halving, recurrences and Lagrange inversion.

use malachite_base::num::arithmetic::traits::{CoprimeWith, Lcm};
use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::SignificantBits;

use super::recognise::{Fraction, Inversion, Polynomials};
use super::reduce::Reduction;
use super::{Method, Request, Task, choice};
use crate::arith::{BigMod, Block, Collector, Constants, Integer, Natural, Rational, Ring, Sink, Word};
use crate::error::{Error, ErrorKind, Result};
use crate::eval::Domain;
use crate::recurrence::{Recurrence, exact, halving, modular};
use crate::series;

/// A rational generating function, from either source.
pub(super) enum Quotient<'a> {
    Formula(&'a Fraction<'a>),
    /// With constant coefficients.
    Recurrence(&'a Recurrence),
}

impl Quotient<'_> {
    fn first(&self) -> i64 {
        match self {
            Self::Formula(fraction) => fraction.first,
            Self::Recurrence(recurrence) => recurrence.first,
        }
    }

    fn lengths(&self) -> (usize, usize) {
        match self {
            Self::Formula(fraction) => fraction.lengths(),
            Self::Recurrence(recurrence) => (recurrence.initial.len(), recurrence.coefficients.len()),
        }
    }

    fn polynomials<R: Domain>(&self, ring: &R) -> Result<Polynomials<R>> {
        let recurrence = match self {
            Self::Formula(fraction) => return fraction.polynomials(ring),
            Self::Recurrence(recurrence) => recurrence,
        };
        let q: Vec<_> = recurrence.coefficients.iter().map(|c| ring.integer(&c.at(&0.into()))).collect();
        let initial = recurrence.initial.iter().map(|term| ring.rational(term)).collect::<Result<Vec<_>>>()?;
        Ok((series::mul(ring, &initial, &q, initial.len())?, q))
    }

    /// Estimated nanoseconds.
    pub(super) fn cost(&self, task: &Task) -> f64 {
        let ((p, q), count) = (self.lengths(), task.request.count as f64);
        let (bits, product) = (task.from.significant_bits() as f64, |length: f64| length * (length + 2.0).log2());
        let steps = 2.0 * product(p as f64) + bits * (product(q as f64) * 2.0 + 300.0) + product(count) * 2.0;
        let index = bits.min(60.0).exp2();
        match task.request.modulus {
            Some(_) => steps * task.ring_cost(),
            // The last products are of numbers as long as the result; then each term is printed in full.
            None => {
                20.0 * steps
                    + 0.3 * product(index * (q as f64).min(index).sqrt())
                    + count * index * (q as f64).min(64.0) / 32.0
            }
        }
    }

    pub(super) fn send(&self, task: &Task, sink: &mut dyn Sink) -> Result<()> {
        let from = Natural::try_from(&task.from - Integer::from(self.first()));
        let from = from.map_err(|_| Error::unsupported("halving starts no earlier than the first term"))?;
        let count = usize::try_from(task.request.count).unwrap_or(usize::MAX);
        task.control.reserve(count as f64 * 48.0, "this many terms")?;
        task.control.explain(&format!(
            "method: halving the index of a rational function, with a denominator of degree up to {}",
            self.lengths().1 - 1
        ));
        fn window<R: Domain>(quotient: &Quotient, ring: &R, from: &Natural, count: usize) -> Result<Vec<R::Elem>> {
            let (p, q) = quotient.polynomials(ring)?;
            halving::window(ring, &p, &q, from, count)
        }
        let block = match task.request.modulus.as_ref().map(|modulus| (modulus, u128::try_from(modulus))) {
            Some((_, Ok(word))) if word <= 1 << 64 => {
                window(self, &Word::new(word, task.control), &from, count).map(Block::Words)
            }
            Some((modulus, _)) => window(self, &BigMod::new(modulus.clone(), task.control), &from, count)
                .map(|terms| Block::Rationals(terms.into_iter().map(Rational::from).collect())),
            None => {
                let (p, q) = self.polynomials(&Constants::new(task.control))?;
                let all = p.iter().chain(&q).map(|c| c.as_rational()).collect::<Option<Vec<_>>>();
                let all = all.ok_or_else(|| Error::unsupported("the rational function has irrational coefficients"))?;
                let common = Rational::from(all.iter().fold(Natural::ONE, |common, c| common.lcm(c.denominator_ref())));
                let whole: Vec<Integer> =
                    all.into_iter().map(|c| crate::arith::signed_numerator(&(c * &common))).collect();
                return halving::exact(&whole[..p.len()], &whole[p.len()..], &from, count, task.control, sink);
            }
        };
        sink.put(block.map_err(inapplicable)?)
    }
}

/// A missing inverse inside a method is the method's failure, and not yet the request's.
pub(super) fn inapplicable(error: Error) -> Error {
    match error.kind() {
        ErrorKind::NotInvertible => {
            Error::unsupported(format!("this method needs an inverse that the modulus lacks: {}", error.message()))
        }
        _ => error,
    }
}

/// Residues show that a denominator has no inverse, but not what it is. For an early term the exact value does.
fn with_denominator(task: &Task, error: Error) -> Error {
    let lacks_inverse = |error: &Error| error.kind() == ErrorKind::NotInvertible;
    if !lacks_inverse(&error) {
        return error;
    }
    super::direct::reduce_early_terms(task).err().filter(lacks_inverse).unwrap_or(error)
}

/// A way to run a recurrence.
#[derive(Clone, Copy)]
pub(super) enum Way {
    Modular(modular::Way),
    /// Followed by a reduction, if there is a modulus.
    Exact(exact::Way),
}

impl Way {
    pub(super) const ALL: [(Method, Self); 4] = [
        (Method::Unroll, Self::Modular(modular::Way::Unroll)),
        (Method::Sqrt, Self::Modular(modular::Way::Sqrt)),
        (Method::Unroll, Self::Exact(exact::Way::Unroll)),
        (Method::Splitting, Self::Exact(exact::Way::Split)),
    ];

    /// Estimated nanoseconds, if it applies.
    pub(super) fn cost(self, task: &Task, recurrence: &Recurrence) -> Option<f64> {
        let window = task.window().ok().filter(|window| window.from >= recurrence.first)?;
        match self {
            Self::Modular(way) => modular::cost(
                recurrence,
                way,
                window.from,
                window.count,
                task.request.modulus.as_ref().filter(|m| **m > 1u32)?,
            ),
            Self::Exact(way) => Some(exact::cost(recurrence, way, window.from, window.count)),
        }
    }

    pub(super) fn send(self, task: &Task, recurrence: &Recurrence, sink: &mut dyn Sink) -> Result<()> {
        let (window, control) = (task.window()?, task.control);
        let name = match self {
            Self::Modular(modular::Way::Unroll) => "unrolling",
            Self::Modular(modular::Way::Sqrt) => "a matrix product in about sqrt(N) steps for",
            Self::Exact(exact::Way::Unroll) => "exact unrolling of",
            Self::Exact(exact::Way::Split) => "binary splitting of",
        };
        control.explain(&format!(
            "method: {name} a proved recurrence of order {} and degree {}",
            recurrence.order(),
            recurrence.degree()
        ));
        match (self, &task.request.modulus) {
            (Self::Modular(way), Some(modulus)) => {
                let terms = modular::terms(recurrence, way, window.from, window.count, modulus, control);
                sink.put(terms.map_err(|error| with_denominator(task, error))?)
            }
            (Self::Exact(way), Some(modulus)) => exact::send(
                recurrence,
                way,
                window.from,
                window.count,
                control,
                &mut Reduction::new(modulus, &task.from, sink),
            ),
            (Self::Exact(way), None) => exact::send(recurrence, way, window.from, window.count, control, sink),
            (Self::Modular(_), None) => Err(Error::unsupported("this method needs a modulus")),
        }
    }
}

/// Runs `work` on the task that gives the term at a positive index, up to the factor that it is also given.
///
/// That is the power of phi(0), taken out where the modulus allows since exactly it could be huge. For an e.g.f. the
/// inner (n - 1)! and the n of the formula make n!.
fn with_inner<T>(
    task: &Task,
    inversion: &Inversion,
    index: &Integer,
    work: impl FnOnce(&Task, Rational) -> Result<T>,
) -> Result<T> {
    let constant = &inversion.constant;
    let is_unit = |modulus: &&Natural| {
        **modulus > 1u32 && (constant.numerator_ref() * constant.denominator_ref()).coprime_with(*modulus)
    };
    let (scale, factor) = match task.request.modulus.as_ref().filter(is_unit) {
        Some(modulus) => {
            let ring = BigMod::new(modulus.clone(), task.control);
            (constant.clone(), ring.pow(&ring.rational(constant)?, index.unsigned_abs_ref()).into())
        }
        None => (Rational::ONE, Rational::ONE),
    };
    let program = inversion.series(index, &scale, &if task.egf { Integer::ONE } else { index.clone() });
    let request = Request { count: 1, method: Method::Auto, ..task.request.clone() };
    work(
        &Task { program: &program, request: &request, from: index - Integer::ONE, inverted: true, ..task.clone() },
        factor,
    )
}

pub(super) fn inversion_cost(task: &Task, inversion: &Inversion) -> Option<f64> {
    let one = with_inner(task, inversion, &task.from, |inner, _| choice::least_cost(inner)).ok()?;
    Some(one * task.request.count as f64)
}

pub(super) fn invert(task: &Task, inversion: &Inversion, sink: &mut dyn Sink) -> Result<()> {
    task.control.explain("method: Lagrange inversion, which leaves one coefficient of a power");
    let mut terms = vec![];
    for position in 0..task.request.count {
        let (index, mut inner) = (&task.from + Integer::from(position), Collector::default());
        if index == 0 {
            terms.extend(super::direct::rationals(task, super::Window { from: 0, count: 1 })?);
            continue;
        }
        let factor =
            with_inner(task, inversion, &index, |task, factor| choice::send(task, &mut inner).map(|()| factor));
        let factor = factor.map_err(|error| match error.kind() {
            ErrorKind::NotInvertible => Error::new(
                ErrorKind::NotInvertible,
                format!("the term at index {index} has a denominator with no inverse modulo the modulus"),
            )
            .with_hint("use --egf for n! times the coefficient, or another modulus"),
            _ => error,
        })?;
        terms.extend(inner.terms.iter().map(|term| term * &factor));
    }
    task.put(terms, sink)
}
