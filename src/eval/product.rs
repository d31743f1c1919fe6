//! Products over an index: factor by factor, through the logarithmic derivative, or as an eta quotient.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::domain::Domain;
use super::evaluate::{Evaluator, Previous, Value};
use super::expansion::{self, Accumulator, Expansion, FAR, count, gcd, reserve};
use super::graph::{Id, Loop, Op, Values};
use super::scalar::Indices;
use super::scope::Scope;
use super::valuation::{REACH, plus};
use crate::arith::{Constant, Rational, Ring};
use crate::error::{ErrorKind, Result};
use crate::series;

/// Up to this many factors are multiplied one by one: each costs a pass, and an exponential costs about as many.
const FEW_FACTORS: usize = 32;
/// An eta quotient with up to this many distinct factors is built from pentagonal series.
const FEW_ETAS: usize = 8;

/// A product of (1 - x^(step m))^exponents[m], which no ring changes.
#[derive(Debug)]
pub(super) struct EulerTable {
    step: i64,
    exponents: Vec<i64>,
    /// The same product as powers of the infinite products over 1 - x^(step d k), by d, if those are few.
    etas: Option<Vec<(usize, i64)>>,
}

/// Tables by node, precision and grain, so that a job over many primes makes each once.
pub(super) type EulerTables = Mutex<HashMap<(Id, i64, i64), Option<Arc<EulerTable>>>>;

/// One factor of a loop's body: base^(sign * the product of the exponents).
struct Factor {
    base: Id,
    sign: i64,
    exponents: Vec<Id>,
}

impl Scope<'_> {
    /// The values of the index up to where every factor is 1 for `precision` exponents.
    fn product_values(&self, each: &Loop, precision: i64) -> Result<Indices> {
        self.values_until(each, "product", |tail| tail.is_one_until(self.grain).is_some_and(|end| end >= precision))
    }

    pub(super) fn product_floor(&self, each: &Loop) -> Result<i64> {
        self.require_growth(each, "product", |tail| tail.is_one_until(self.grain))?;
        let mut floor = 0;
        self.for_each(each.slot, self.product_values(each, 1)?.iter(), |_| {
            plus(floor, self.floor(each.body)?).map(|sum| floor = sum)
        })?;
        Ok(floor)
    }

    /// Splits products, quotients and powers. Only for a body whose parts all start with 1, where that is valid.
    fn factors(&self, id: Id, sign: i64, exponents: &[Id], into: &mut Vec<Factor>) {
        match &self.graph[id].op {
            Op::Mul(all) if into.len() < FEW_FACTORS => {
                all.iter().for_each(|&part| self.factors(part, sign, exponents, into))
            }
            Op::Inv(base) => self.factors(*base, -sign, exponents, into),
            Op::Pow(base, exponent) => self.factors(*base, sign, &[exponents, &[*exponent]].concat(), into),
            _ => into.push(Factor { base: id, sign, exponents: exponents.to_vec() }),
        }
    }

    /// The sign and the exponent, if the node is +-x^m.
    fn signed_power(&self, id: Id) -> Result<Option<(i64, i64)>> {
        let unit = |value: Constant| {
            value.as_rational().and_then(|value| i64::try_from(value).ok()).filter(|v| v.unsigned_abs() == 1)
        };
        Ok(match &self.graph[id].op {
            _ if self.graph[id].scalar => unit(self.scalar(id)?).map(|sign| (sign, 0)),
            Op::X => Some((1, self.grain)),
            Op::Pow(base, exponent) => match self.signed_power(*base)? {
                Some((1, _)) => Some((1, self.floor(id)?)),
                Some(_) => {
                    self.whole(*exponent).ok().zip(Some(self.floor(id)?)).map(|(k, degree)| (1 - 2 * (k & 1), degree))
                }
                None => None,
            },
            Op::Mul(factors) if factors.len() == 2 => match self.signed_power(factors[0])? {
                Some((sign, 0)) => self.signed_power(factors[1])?.map(|(other, degree)| (sign * other, degree)),
                _ => None,
            },
            _ => None,
        })
    }

    /// The factor as (1 + sign x^degree)^exponent, if it is one with a positive degree and a small whole exponent.
    fn binomial(&self, factor: &Factor) -> Result<Option<(i64, i64, i64)>> {
        let Op::Add(terms) = &self.graph[factor.base].op else { return Ok(None) };
        if terms.len() != 2 || self.graph.small_integer(terms[0]) != Some(1) {
            return Ok(None);
        }
        let Some((sign, degree @ 1..)) = self.signed_power(terms[1])? else { return Ok(None) };
        let times = |product: i64, &id: &Id| product.checked_mul(self.whole(id).ok()?);
        Ok(factor.exponents.iter().try_fold(factor.sign, times).map(|exponent| (sign, degree, exponent)))
    }

    fn euler_table(&self, each: &Loop, values: &Indices, precision: i64) -> Result<Option<EulerTable>> {
        let mut factors = vec![];
        self.factors(each.body, 1, &[], &mut factors);
        let mut powers: Vec<(i64, i64)> = vec![];
        let mut plain = true;
        self.ring.control().reserve(64.0 * (values.len() * factors.len()) as f64, "this product")?;
        let go_on = std::cell::Cell::new(true);
        self.for_each(each.slot, values.iter().take_while(|_| go_on.get()), |_| {
            for factor in &factors {
                match self.binomial(factor)? {
                    Some((_, degree, _)) if degree >= precision => {}
                    Some((-1, degree, exponent)) => powers.push((degree, exponent)),
                    Some((_, degree, exponent)) if exponent != i64::MIN => {
                        powers.extend([(2 * degree, exponent), (degree, -exponent)])
                    }
                    _ => plain = false,
                }
            }
            go_on.set(plain);
            Ok(())
        })?;
        if !plain {
            return Ok(None);
        }
        powers.retain(|&(degree, _)| degree < precision);
        let step = powers.iter().fold(0, |step, &(degree, _)| if step == 1 { 1 } else { gcd(step, degree) });
        let length = count(0, step, precision);
        self.ring.control().reserve(16.0 * length as f64, "this product")?;
        let mut exponents = vec![0i64; length];
        for (degree, exponent) in powers {
            let entry = &mut exponents[(degree / step) as usize];
            let Some(sum) = entry.checked_add(exponent) else { return Ok(None) };
            *entry = sum;
        }
        Ok(Some(EulerTable { step, etas: eta_exponents(exponents.clone()), exponents }))
    }

    fn shared_euler_table(
        &self,
        id: Id,
        each: &Loop,
        values: &Indices,
        precision: i64,
    ) -> Result<Option<Arc<EulerTable>>> {
        let tables = || self.source.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (id, precision, self.grain);
        if let Some(table) = tables().get(&key) {
            return Ok(table.clone());
        }
        let table = self.euler_table(each, values, precision)?.map(Arc::new);
        if self.graph[id].inputs == 0 {
            tables().insert(key, table.clone());
        }
        Ok(table)
    }
}

/// Möbius inversion, given up as soon as the result is not sparse.
fn eta_exponents(mut exponents: Vec<i64>) -> Option<Vec<(usize, i64)>> {
    let mut etas = vec![];
    for d in 1..exponents.len() {
        let exponent = exponents[d];
        if exponent != 0 {
            if etas.len() == FEW_ETAS {
                return None;
            }
            etas.push((d, exponent));
            exponents[d..]
                .iter_mut()
                .step_by(d)
                .try_for_each(|other| other.checked_sub(exponent).map(|rest| *other = rest))?;
        }
    }
    Some(etas)
}

impl<R: Domain> Evaluator<'_, R> {
    /// The product, right for `precision` exponents past its floor.
    pub(super) fn product(&self, id: Id, each: &Loop, precision: i64) -> Result<Value<R>> {
        let scope = self.scope;
        let values = scope.product_values(each, precision)?;
        // While only the upper end moves, the last product is the start of the next.
        let stamp = match each.values {
            Values::Between(from, to) if scope.graph[to].inputs != 0 => {
                Some(scope.stamp_of(scope.graph[from].inputs | scope.graph[each.body].inputs & !(1 << each.slot)))
            }
            _ => None,
        };
        if let (Some(stamp), Indices::Range(range)) = (stamp, &values) {
            let last = self.store.previous.get(id, stamp).filter(|last| last.precision >= precision);
            let value = match last.filter(|last| last.position <= self.upper_end(each).unwrap_or(i64::MIN)) {
                Some(last) => {
                    let rest = Indices::Range(last.position.min(range.end)..range.end);
                    self.one_by_one(each, &rest, (last.value, last.floor), precision)?
                }
                None => self.fresh_product(id, each, &values, precision)?,
            };
            let (position, floor) = (self.upper_end(each)?.max(range.start), scope.floor(id)?);
            self.store.previous.set(id, stamp, Previous { position, precision, floor, value: value.clone() });
            return Ok(value);
        }
        self.fresh_product(id, each, &values, precision)
    }

    /// The first index past a finite range.
    fn upper_end(&self, each: &Loop) -> Result<i64> {
        let Values::Between(from, to) = each.values else { return Ok(i64::MAX) };
        Ok(self.scope.ends(from, Some(to))?.1.map_or(i64::MAX, |last| last + 1))
    }

    fn fresh_product(&self, id: Id, each: &Loop, values: &Indices, precision: i64) -> Result<Value<R>> {
        if values.len() > FEW_FACTORS {
            let fast = match self.scope.shared_euler_table(id, each, values, precision)? {
                Some(table) => self.of_table(&table, precision),
                None => self.by_logarithms(each, values, precision),
            };
            match fast {
                Err(error) if error.kind() == ErrorKind::NotInvertible => {}
                other => return other,
            }
        }
        self.one_by_one(each, values, (Expansion::one(self.ring), 0), precision)
    }

    fn one_by_one(
        &self,
        each: &Loop,
        values: &Indices,
        (mut product, mut floor): (Value<R>, i64),
        precision: i64,
    ) -> Result<Value<R>> {
        self.visit(each, values, "multiplying", || {
            product = self.multiply(std::mem::replace(&mut product, Expansion::zero()), floor, each.body, precision)?;
            floor = plus(floor, self.scope.floor(each.body)?)?.min(REACH);
            Ok(())
        })?;
        Ok(product)
    }

    fn of_table(&self, table: &EulerTable, precision: i64) -> Result<Value<R>> {
        let (ring, length) = (self.ring, reserve(self.ring, table.exponents.len())?);
        if let Some(etas) = &table.etas {
            return etas.iter().try_fold(Expansion::one(ring), |product, &(d, exponent)| {
                let eta = Expansion::new(ring, 0, table.step * d as i64, pentagonal(ring, length.div_ceil(d)));
                match exponent {
                    -1 => expansion::div(ring, product, (&eta, 0), precision),
                    _ => expansion::mul(ring, product, self.whole_power(eta, &exponent.into(), precision)?, precision),
                }
            });
        }
        self.require_units(length as i64 - 1)?;
        let mut derivative = vec![ring.zero(); length];
        for (m, &exponent) in table.exponents.iter().enumerate().filter(|(_, exponent)| **exponent != 0) {
            let term = ring.mul(&ring.int(exponent), &ring.int(-(m as i64)));
            derivative[m..].iter_mut().step_by(m).for_each(|sum| ring.add_assign(sum, &term));
        }
        Ok(Expansion::new(ring, 0, table.step, series::exp_of_derivative(ring, &derivative, length)?))
    }

    /// Adds up x f'/f over the factors, each at the cost of its own length, and takes one exponential.
    fn by_logarithms(&self, each: &Loop, values: &Indices, precision: i64) -> Result<Value<R>> {
        let (ring, scope) = (self.ring, self.scope);
        self.require_units(precision - 1)?;
        let mut factors = vec![];
        scope.factors(each.body, 1, &[], &mut factors);
        let mut derivative = Accumulator::new(1, precision);
        let (mut others, mut floor) = (Expansion::one(ring), 0);
        self.visit(each, values, "multiplying", || {
            if !factors.iter().all(|factor| scope.starts_with_one(factor.base)) {
                others =
                    self.multiply(std::mem::replace(&mut others, Expansion::zero()), floor, each.body, precision)?;
                floor = plus(floor, scope.floor(each.body)?)?.min(REACH);
                return Ok(());
            }
            for factor in &factors {
                let f = self.expand(factor.base, precision)?;
                if f.below(precision).len() > 1 {
                    let times = |product, &id: &Id| self.element(id).map(|exponent| ring.mul(&product, &exponent));
                    let exponent = factor.exponents.iter().try_fold(ring.int(factor.sign), times)?;
                    let slope =
                        f.terms(precision).map(|(k, c)| ring.mul(c, &ring.mul(&exponent, &ring.int(k)))).collect();
                    derivative
                        .add(ring, expansion::div(ring, Expansion::new(ring, 0, f.step, slope), (&f, 0), precision)?)?;
                }
            }
            Ok(())
        })?;
        let derivative = derivative.finish(ring);
        if derivative.start == FAR {
            return Ok(others);
        }
        let step = gcd(derivative.start, derivative.step);
        let derivative = derivative.scaled(ring, &ring.rational(&Rational::from_signeds(1, step))?, precision);
        let length = reserve(ring, count(0, step, precision))?;
        let product = series::exp_of_derivative(ring, &derivative.into_dense(ring, step, precision)?, length)?;
        expansion::mul(ring, others, Expansion::new(ring, 0, step, product), floor + precision)
    }
}

impl Scope<'_> {
    fn starts_with_one(&self, id: Id) -> bool {
        let first = self.exact().expand(id, 1);
        first.is_ok_and(|first| first.start == 0 && first.coefficients[0] == self.ring.one())
    }
}

/// The product over 1 - x^k, by Euler's pentagonal number theorem.
fn pentagonal<R: Ring>(ring: &R, length: usize) -> Vec<R::Elem> {
    let mut coefficients = vec![ring.zero(); length];
    for k in (0..).take_while(|k| k * (3 * k + 1) / 2 - k < length) {
        for exponent in [k * (3 * k + 1) / 2 - k, k * (3 * k + 1) / 2].into_iter().filter(|&exponent| exponent < length)
        {
            coefficients[exponent] = ring.int(if k % 2 == 0 { 1 } else { -1 });
        }
    }
    coefficients
}
