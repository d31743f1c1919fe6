//! Powers and compositions of expansions.

use malachite_base::num::logic::traits::{BitAccess, SignificantBits};

use super::domain::{self, Domain};
use super::evaluate::{Evaluator, Previous, Value};
use super::expansion::{self, Expansion, count, gcd, reserve};
use super::graph::{Id, Op};
use crate::arith::{Constant, Integer, Rational, Ring};
use crate::error::Result;
use crate::series;

/// A power is updated from the one before if the exponent grew by at most this, and the base is dense.
const UPDATE_STEPS: i64 = 2;
/// A shorter base has its powers from a linear recurrence.
const DENSE_BASE: usize = 8;

/// A power up to this one is small, whatever its base.
const UNCHECKED_EXPONENT: u32 = 16;

impl<R: Domain> Evaluator<'_, R> {
    pub(super) fn power(&self, id: Id, base: Id, exponent: Id, upto: i64) -> Result<Value<R>> {
        let (ring, scope) = (self.ring, self.scope);
        let floor = scope.floor(id)?;
        if scope.graph[base].op == Op::X {
            return Ok(Expansion::monomial(ring, ring.one(), floor));
        }
        let (exponent, precision) = (scope.scalar(exponent)?, upto - floor);
        let Some(whole) = exponent.as_rational().and_then(|exponent| Integer::try_from(exponent).ok()) else {
            return Ok(self.root(base, &exponent, precision)?.shifted(floor));
        };
        if whole == 0 {
            return Ok(Expansion::one(ring));
        }
        // The bound on the base that gave the power's floor.
        let base_floor = i64::try_from(&whole).map_or(0, |whole| floor / whole);
        let value = self.expand(base, base_floor + precision)?;
        if whole < 0 {
            ring.inv(value.get(base_floor).unwrap_or(&ring.zero()))?;
        }
        let position = i64::try_from(&whole).unwrap_or(i64::MAX / 2);
        if scope.graph[id].inputs == scope.graph[base].inputs || value.below(base_floor + precision).len() < DENSE_BASE
        {
            return self.whole_power(value, &whole, upto);
        }
        let usable = |last: &Previous<R::Elem>| {
            let steps = position.saturating_sub(last.position);
            last.precision >= precision
                && (1..=UPDATE_STEPS).contains(&steps)
                && last.floor + steps * base_floor == floor
        };
        let power = match self.store.previous.get(id, scope.stamp(base)).filter(usable) {
            Some(last) => (1..=position - last.position).try_fold(last.value, |power, steps| {
                expansion::mul(ring, power, value.clone(), last.floor + steps * base_floor + precision)
            })?,
            None => self.whole_power(value, &whole, upto)?,
        };
        if position.unsigned_abs() < i64::MAX as u64 / 4 {
            self.store.previous.set(
                id,
                scope.stamp(base),
                Previous { position, precision, floor, value: power.clone() },
            );
        }
        Ok(power)
    }

    /// A power that is not whole, divided by its leading power of x. The exact leading coefficient picks the root.
    fn root(&self, base: Id, exponent: &Constant, precision: i64) -> Result<Value<R>> {
        let (ring, scope) = (self.ring, self.scope);
        let start = scope.valuation(base)?;
        let leading = scope.coefficient(base, start)?;
        scope.require_known(&scope.ring.sub(&leading, &scope.ring.one()))?;
        let factor = ring.constant(&scope.ring.power(&leading, exponent)?)?;
        // Even (1 + 2x)^(1/2), whose base is 1 modulo 2, needs the exponent in the ring.
        let in_ring = ring.constant(exponent)?;
        let inverse = ring.inv(&ring.constant(&leading)?)?;
        let unit = self.expand(base, start + precision)?.shifted(-start).scaled(ring, &inverse, precision);
        let length = reserve(ring, count(0, unit.step_below(precision), precision))?;
        let power = match exponent.as_rational() {
            Some(exponent) => series::pow(ring, unit.below(precision), exponent, length)?,
            None => {
                let log: Vec<_> =
                    series::log(ring, unit.below(precision), length)?.iter().map(|c| ring.mul(c, &in_ring)).collect();
                series::exp(ring, &log, length)?
            }
        };
        Ok(Expansion::new(ring, 0, unit.step, power).scaled(ring, &factor, precision))
    }

    /// For a negative exponent the base must start where its exact series does.
    pub(super) fn whole_power(&self, base: Value<R>, exponent: &Integer, upto: i64) -> Result<Value<R>> {
        let ring = self.ring;
        if *exponent == 0 {
            return Ok(Expansion::one(ring));
        }
        let start = if base.coefficients.is_empty() { upto } else { self.scope.times(base.start, &exponent.into())? };
        if start >= upto {
            return Ok(Expansion::zero());
        }
        let (base, precision) = (base.clone().shifted(-base.start), upto - start);
        let (step, size) = (base.step_below(precision), exponent.unsigned_abs_ref());
        let inverse =
            if *exponent < 0 { Some(ring.inv(&base.coefficients[0])?) } else { ring.inv(&base.coefficients[0]).ok() };
        if inverse.is_none() && R::EXACT && *exponent > UNCHECKED_EXPONENT {
            // Squaring has no limit of its own on what a symbol in the first coefficient multiplies out to.
            domain::power(ring, &base.coefficients[0], exponent)?;
        }
        let power = match inverse.filter(|_| *exponent < 0 || *exponent > 3 || step == 0) {
            Some(inverse) => {
                let factor = domain::power(ring, &base.coefficients[0], exponent)?;
                let unit = base.scaled(ring, &inverse, precision);
                let degree =
                    usize::try_from(exponent).map_or(usize::MAX, |k| k.saturating_mul(unit.below(precision).len() - 1));
                let length = reserve(ring, count(0, step, precision).min(degree.saturating_add(1)))?;
                let power = if step == 0 {
                    vec![ring.one()]
                } else {
                    series::pow(ring, unit.below(precision), &Rational::from(exponent), length)?
                };
                Expansion::new(ring, 0, step, power).scaled(ring, &factor, precision)
            }
            None => (0..size.significant_bits() - 1).rev().try_fold(base.clone(), |power, bit| {
                let square = expansion::mul(ring, power.clone(), power, precision)?;
                if size.get_bit(bit) { expansion::mul(ring, square, base.clone(), precision) } else { Ok(square) }
            })?,
        };
        Ok(power.shifted(start))
    }

    /// With outer = x^a f(x^s), this is inner^a f(inner^s).
    pub(super) fn compose(&self, outer: Id, inner: Id, upto: i64) -> Result<Value<R>> {
        let (ring, scope, grain) = (self.ring, self.scope, self.scope.grain);
        let least = scope.floor(outer)?.div_euclid(grain);
        let inner_floor = if least < 0 { scope.valuation(inner)? } else { scope.inner_floor(inner)? };
        let outer_upto = ((upto - 1).div_euclid(inner_floor) + 1) * grain;
        let f = self.whole_exponents(self.expand(outer, outer_upto)?, outer, outer_upto)?;
        // The lowest power of the inner series that is not the constant 1 needs it furthest.
        let lowest = if least == 0 { 1 } else { least };
        let g = self.expand(inner, upto.saturating_sub((lowest - 1).saturating_mul(inner_floor)))?;
        if least < 0 {
            ring.inv(g.get(inner_floor).unwrap_or(&ring.zero()))?;
        }
        if f.below(outer_upto).is_empty() {
            return Ok(Expansion::zero());
        }
        let first = self.whole_power(g.clone(), &(f.start / grain).into(), upto)?;
        if first.start >= upto {
            return Ok(Expansion::zero());
        }
        let (coefficients, precision) = (f.below(outer_upto), upto - first.start);
        let g = if coefficients.len() > 1 {
            self.whole_power(g, &(f.step / grain).into(), precision)?
        } else {
            Expansion::zero()
        };
        let rest = match g.below(precision) {
            [] => Expansion::monomial(ring, coefficients[0].clone(), 0),
            [factor] => {
                let mut coefficients = coefficients[..count(0, g.start, precision).min(coefficients.len())].to_vec();
                if *factor != ring.one() {
                    let mut power = ring.one();
                    for c in &mut coefficients[1..] {
                        power = ring.mul(&power, factor);
                        *c = ring.mul(c, &power);
                    }
                }
                Expansion::new(ring, 0, g.start, coefficients)
            }
            _ => {
                let step = gcd(g.start, g.step);
                let length = reserve(ring, count(0, step, precision))?;
                Expansion::new(
                    ring,
                    0,
                    step,
                    series::compose(ring, coefficients, &g.dense(ring, 0, step, precision)?, length)?,
                )
            }
        };
        expansion::mul(ring, first, rest, upto)
    }
}
