//! The value of a node in a ring, to a given precision.
//!
//! Precision flows down. A node that is wanted below x^upto works out from proved bounds on valuations how far
//! it needs each child, so cancellation and division by powers of x never cost a term.

use std::cell::RefCell;

use super::domain::{Domain, invert_all};
use super::expansion::{self, Accumulator, Expansion, count, gcd, reserve};
use super::graph::{Id, Op};
use super::scope::{Memo, Obstacle, Scope};
use super::sequence::Table;
use crate::arith::{Constant, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::series;

pub(super) type Value<R> = Expansion<<R as Ring>::Elem>;

/// The state of an evaluation that lives in its ring.
pub(super) struct Store<E> {
    /// With the exponent below which each is right.
    values: Memo<(i64, Expansion<E>)>,
    pub elements: Memo<E>,
    /// The last value of a power or product whose exponent or upper end moves with an index.
    pub previous: Memo<Previous<E>>,
    pub factorials: RefCell<Vec<E>>,
    /// The unknown series, as polynomials. Without them, the scope's prefix and symbols stand in.
    pub unknowns: RefCell<Vec<Expansion<E>>>,
    /// How many terms of the unknowns may be used, once they are solved.
    pub solved: std::cell::Cell<Option<i64>>,
    pub corrections: RefCell<Vec<Expansion<E>>>,
    pub terms: RefCell<Table<E>>,
}

#[derive(Clone)]
pub(super) struct Previous<E> {
    /// The exponent or the upper end.
    pub position: i64,
    /// How far past its floor the value is right.
    pub precision: i64,
    pub floor: i64,
    pub value: Expansion<E>,
}

impl<E> Default for Store<E> {
    fn default() -> Self {
        Self {
            values: Memo::default(),
            elements: Memo::default(),
            previous: Memo::default(),
            factorials: RefCell::default(),
            unknowns: RefCell::default(),
            solved: None.into(),
            corrections: RefCell::default(),
            terms: RefCell::default(),
        }
    }
}

pub(super) struct Evaluator<'a, R: Ring> {
    pub ring: &'a R,
    pub scope: &'a Scope<'a>,
    pub store: &'a Store<R::Elem>,
}

impl<R: Domain> Evaluator<'_, R> {
    /// The node's series, right below x^upto. It may have terms past that, which mean nothing.
    pub(super) fn expand(&self, id: Id, upto: i64) -> Result<Value<R>> {
        let (scope, node) = (self.scope, &self.scope.graph[id]);
        if scope.floor(id)? >= upto {
            return Ok(Expansion::zero());
        }
        if node.scalar {
            return Ok(Expansion::monomial(self.ring, self.element(id)?, 0));
        }
        if let Some((_, value)) = self.store.values.get(id, scope.stamp(id)).filter(|(known, _)| *known >= upto) {
            return Ok(value);
        }
        let value = self.compute(id, upto).map_err(|error| match error.kind() {
            ErrorKind::NotInvertible if R::EXACT => Error::no_answer("division by zero").at(node.span.clone()),
            _ => error.at(node.span.clone()),
        })?;
        if R::EXACT {
            scope.work.set(scope.work.get() + value.coefficients.iter().map(|c| self.ring.bytes(c)).sum::<usize>());
        }
        if node.shared {
            self.store.values.set(id, scope.stamp(id), (upto, value.clone()));
        }
        Ok(value)
    }

    fn compute(&self, id: Id, upto: i64) -> Result<Value<R>> {
        let (ring, scope, grain) = (self.ring, self.scope, self.scope.grain);
        ring.control().check()?;
        match &scope.graph[id].op {
            Op::Unknown(unknown) => self.unknown(*unknown, upto),
            Op::Correction(unknown) => Ok(self.store.corrections.borrow()[*unknown].clone()),
            Op::Add(terms) => {
                let mut sum = Accumulator::new(scope.floor(id)?, upto);
                terms.iter().try_for_each(|&term| sum.add(ring, self.expand(term, upto)?))?;
                Ok(sum.finish(ring))
            }
            Op::Mul(_) | Op::Inv(_) => self.multiply(Expansion::one(ring), 0, id, upto - scope.floor(id)?),
            Op::Pow(base, exponent) => self.power(id, *base, *exponent, upto),
            Op::Exp(a) => {
                let factor = scope.ring.exp(&self.known_constant_term(*a)?)?;
                let value = self.of_rest(*a, upto, |f, length| series::exp(ring, f, length))?;
                Ok(value.scaled(ring, &ring.constant(&factor)?, upto))
            }
            Op::Log(a) => self.log(*a, upto),
            Op::Sin(a) => self.circular(*a, upto, false),
            Op::Cos(a) => self.circular(*a, upto, true),
            Op::Derivative(a) => {
                let (value, unit) = (self.expand(*a, upto + grain)?, ring.inv(&ring.int(grain))?);
                let coefficients =
                    value.terms(upto + grain).map(|(exponent, c)| ring.mul(c, &ring.int(exponent))).collect();
                Ok(Expansion::new(ring, value.start - grain, value.step, coefficients).scaled(ring, &unit, upto))
            }
            Op::Integral(a) => self.integral(*a, upto),
            Op::Compose(outer, inner) => self.compose(*outer, *inner, upto),
            Op::Reversion(a) => {
                let value = self.whole_exponents(self.expand(*a, upto)?, *a, upto)?;
                ring.inv(value.get(grain).unwrap_or(&ring.zero()))?;
                let length = reserve(ring, count(0, grain, upto))?;
                Ok(Expansion::new(
                    ring,
                    0,
                    grain,
                    series::reversion(ring, &value.dense(ring, 0, grain, upto)?, length)?,
                ))
            }
            Op::Hypergeometric(upper, lower, _) => {
                let length = count(0, grain, upto).min(scope.hypergeometric_length(upper)?.unwrap_or(usize::MAX));
                Ok(Expansion::new(ring, 0, grain, self.hypergeometric(upper, lower, length)?))
            }
            Op::Sum(each) => self.sum(each, scope.floor(id)?, upto),
            Op::Product(each) => self.product(id, each, upto - scope.floor(id)?),
            Op::Fraction { slot, from, partial, numerator } => {
                self.fraction(*slot, *from, (*partial, *numerator), upto)
            }
            Op::X => Ok(Expansion::monomial(ring, ring.one(), grain)),
            Op::Number(_) | Op::Index(_) | Op::Term(..) | Op::Head(_) | Op::Call(..) => {
                unreachable!("scalars are elements")
            }
        }
    }

    fn unknown(&self, unknown: usize, upto: i64) -> Result<Value<R>> {
        let (scope, length) = (self.scope, count(0, self.scope.grain, upto));
        if self.store.solved.get().is_some_and(|solved| length as i64 > solved) {
            return Err(
                scope.blocked(Obstacle::Length(length as i64), Error::limit("the unknown is needed too far out"))
            );
        }
        if let Some(value) = self.store.unknowns.borrow().get(unknown) {
            return Ok(value.clone());
        }
        let prefix = &scope.prefix.borrow()[unknown];
        if length > prefix.len() + super::solve::MAX_OPEN {
            let error = Error::limit("the equation ties each coefficient to too many later ones");
            return Err(if scope.generic { error } else { scope.blocked(Obstacle::Prefix, error) });
        }
        let coefficient = |k| match prefix.get(k) {
            Some(Some(value)) => self.ring.constant(value),
            _ => self.ring.constant(&Constant::symbol(scope.symbol(unknown, k))),
        };
        Ok(Expansion::new(self.ring, 0, scope.grain, (0..length).map(coefficient).collect::<Result<_>>()?))
    }

    /// Multiplies `product`, which starts at or past `floor`, by a node. Both, and the result, are right for
    /// `precision` exponents past their floors. A divisor is divided by, never expanded as an inverse.
    pub(super) fn multiply(&self, product: Value<R>, floor: i64, id: Id, precision: i64) -> Result<Value<R>> {
        let (ring, scope) = (self.ring, self.scope);
        let own = scope.floor(id)?;
        match &scope.graph[id].op {
            Op::Mul(factors) if !scope.graph[id].scalar => {
                let divisor =
                    |factor: &&Id| matches!(scope.graph[**factor].op, Op::Inv(_)) && !scope.graph[**factor].scalar;
                let (mut product, mut floor) = (product, floor);
                for &factor in factors.iter().filter(|f| !divisor(f)).chain(factors.iter().filter(divisor)) {
                    let start = scope.floor(factor)?;
                    product = match divisor(&&factor) {
                        true => self.multiply(product, floor, factor, precision)?,
                        false => expansion::mul(
                            ring,
                            product,
                            self.expand(factor, start + precision)?,
                            floor + start + precision,
                        )?,
                    };
                    floor += start;
                }
                Ok(product)
            }
            Op::Inv(divisor) if !scope.graph[id].scalar => {
                expansion::div(ring, product, (&self.expand(*divisor, precision - own)?, -own), floor + own + precision)
            }
            _ => expansion::mul(ring, product, self.expand(id, own + precision)?, floor + own + precision),
        }
    }

    fn known_constant_term(&self, id: Id) -> Result<Constant> {
        let constant = self.scope.constant_term(id)?;
        self.scope.require_known(&constant).map(|()| constant)
    }

    /// Applies a function on dense series to a node less its constant term.
    fn of_rest(
        &self,
        id: Id,
        upto: i64,
        apply: impl FnOnce(&[R::Elem], usize) -> Result<Vec<R::Elem>>,
    ) -> Result<Value<R>> {
        let rest = self.expand(id, upto)?;
        let step = match rest.start {
            _ if rest.below(upto).len() <= usize::from(rest.start == 0) => upto,
            start => gcd(start, rest.step_below(upto)),
        };
        let mut dense = rest.into_dense(self.ring, step, upto)?;
        dense.first_mut().into_iter().for_each(|constant| *constant = self.ring.zero());
        Ok(Expansion::new(self.ring, 0, step, apply(&dense, reserve(self.ring, count(0, step, upto))?)?))
    }

    fn log(&self, id: Id, upto: i64) -> Result<Value<R>> {
        let (ring, exact) = (self.ring, &self.scope.ring);
        let constant = self.scope.coefficient(id, 0)?;
        self.scope.require_known(&exact.sub(&constant, &exact.one()))?;
        let head = Expansion::monomial(ring, ring.constant(&exact.log(&constant)?)?, 0);
        let unit = self.expand(id, upto)?.scaled(ring, &ring.inv(&ring.constant(&constant)?)?, upto);
        let length = reserve(ring, count(0, unit.step_below(upto), upto))?;
        expansion::add(
            ring,
            [Expansion::new(ring, 0, unit.step, series::log(ring, unit.below(upto), length)?), head],
            upto,
        )
    }

    fn circular(&self, id: Id, upto: i64, cosine: bool) -> Result<Value<R>> {
        let ring = self.ring;
        let (sin, cos) = self.scope.ring.sin_cos(&self.known_constant_term(id)?)?;
        let (sin, cos) = (ring.constant(&sin)?, ring.constant(&cos)?);
        let (with_sin, with_cos) = if cosine { (ring.neg(&sin), cos) } else { (cos, sin) };
        self.of_rest(id, upto, |f, length| {
            let (sines, mut cosines) = series::sin_cos(ring, f, length)?;
            cosines.resize(cosines.len().max(sines.len()), ring.zero());
            cosines.iter_mut().for_each(|c| *c = ring.mul(c, &with_cos));
            cosines.iter_mut().zip(&sines).for_each(|(c, s)| ring.add_mul(c, s, &with_sin));
            Ok(cosines)
        })
    }

    fn integral(&self, id: Id, upto: i64) -> Result<Value<R>> {
        let (ring, grain) = (self.ring, self.scope.grain);
        let value = self.expand(id, upto - grain)?.shifted(grain);
        self.require_units((upto - 1).max(-self.scope.floor(id)? - grain))?;
        let mut factors: Vec<_> =
            value.terms(upto).map(|(exponent, _)| ring.int(if exponent == 0 { 1 } else { exponent })).collect();
        invert_all(ring, &mut factors)?;
        factors.iter_mut().zip(value.below(upto)).for_each(|(factor, c)| *factor = ring.mul(factor, c));
        Ok(Expansion::new(ring, value.start, value.step, factors).scaled(ring, &ring.int(grain), upto))
    }

    /// The same series with a start and step that are whole exponents, or an error if a root of x is left in it.
    pub(super) fn whole_exponents(&self, value: Value<R>, id: Id, upto: i64) -> Result<Value<R>> {
        let (ring, scope, grain) = (self.ring, self.scope, self.scope.grain);
        if value.below(upto).is_empty() {
            return Ok(Expansion::zero());
        }
        if value.start % grain == 0 && value.step % grain == 0 {
            return Ok(value);
        }
        if let Some((exponent, _)) = value.terms(upto).find(|(exponent, c)| exponent % grain != 0 && !ring.is_zero(c)) {
            let (variable, root) = (&scope.source.variable, grain / gcd(exponent, grain));
            let power = scope.power_text(&exponent.into());
            return Err(Error::no_answer(format!("the series has the fractional exponent {power}"))
                .with_hint(format!("substitute {variable}^{root} for {variable}, or divide by {power}"))
                .at(scope.graph[id].span.clone()));
        }
        let coefficients =
            value.terms(upto).filter(|(exponent, _)| exponent % grain == 0).map(|(_, c)| c.clone()).collect();
        Ok(Expansion::new(ring, value.start, value.step / gcd(value.step, grain) * grain, coefficients))
    }

    /// The first `length` coefficients, each from the one before.
    pub(super) fn hypergeometric(&self, upper: &[Id], lower: &[Id], length: usize) -> Result<Vec<R::Elem>> {
        let ring = self.ring;
        if self.scope.hypergeometric_length(lower)?.is_some_and(|pole| pole < length) {
            return Err(Error::no_answer("a lower parameter of this hypergeometric series is 0 or a negative integer"));
        }
        let elements = |ids: &[Id]| ids.iter().map(|&id| self.element(id)).collect::<Result<Vec<_>>>();
        let (upper, lower) = (elements(upper)?, elements(lower)?);
        let rising = |parameters: &[R::Elem], k: usize, first| {
            parameters.iter().fold(first, |product, p| ring.mul(&product, &ring.add(p, &ring.int(k as i64 - 1))))
        };
        let divisor = |k| if k == 0 { ring.one() } else { rising(&lower, k, ring.int(k as i64)) };
        let mut coefficients: Vec<_> = (0..reserve(ring, length)?).map(divisor).collect();
        invert_all(ring, &mut coefficients)?;
        let mut bytes = 0;
        for k in 1..length {
            let ratio = rising(&upper, k, coefficients[k].clone());
            coefficients[k] = ring.mul(&ratio, &coefficients[k - 1]);
            if R::EXACT {
                bytes += ring.bytes(&coefficients[k]);
                ring.control().check()?;
                ring.control().reserve(bytes as f64, "this hypergeometric series")?;
            }
        }
        Ok(coefficients)
    }
}
