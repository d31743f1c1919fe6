//! What is proved about the start of a series for all values of an index from some point on.
//!
//! This is what ends an infinite sum or product. Looking at terms could not: any number of them may be
//! negligible before one that is not.

use std::cell::Cell;

use malachite_base::num::arithmetic::traits::Ceiling;

use super::expansion::FAR;
use super::graph::{CORRECTION, Id, Loop, Op, Values};
use super::interval::{Bound, Interval, both};
use super::ranges::Ranges;
use super::scope::Scope;
use super::valuation::{GLANCE, REACH};
use crate::arith::{Constant, Rational, Ring};
use crate::error::Result;
use crate::formula::ast::Function;

/// Steps that one analysis may take for each node of the formula.
const FUEL_PER_NODE: usize = 256;

/// Exponents here are true ones, not counted in the grain.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    /// An upper bound also says that the series is not zero.
    valuation: Interval,
    /// The series is this constant plus one whose valuation is at least the bound, which is positive.
    split: Option<(Constant, Bound)>,
}

fn in_grain(bound: &Bound, grain: i64) -> Option<i64> {
    let least = (bound.least()? * Rational::from(grain)).ceiling();
    i64::try_from(&least).ok().or((least > 0).then_some(FAR)).map(|least| least.min(FAR))
}

impl Shape {
    /// No series starts below this exponent.
    pub(super) fn starts_by(&self, grain: i64) -> Option<i64> {
        in_grain(self.valuation.low.as_ref()?, grain)
    }

    /// Every series is 1 below this exponent.
    pub(super) fn is_one_until(&self, grain: i64) -> Option<i64> {
        in_grain(&self.rest_after_one()?, grain)
    }

    /// Whether every series starts with a constant that is not zero.
    pub(super) fn is_unit(&self) -> bool {
        self.valuation.is_at_least(0) && self.valuation.neg().is_at_least(0)
    }

    fn rest_after_one(&self) -> Option<Bound> {
        self.split.clone().filter(|(constant, _)| *constant == 1.into()).map(|(_, rest)| rest)
    }

    /// Lets each of the two facts improve the other.
    fn new(valuation: Interval, split: Option<(Constant, Bound)>) -> Self {
        match (split.filter(|(_, rest)| rest.least().is_some_and(|least| least > 0)), &valuation.low) {
            (_, Some(low)) if valuation.is_positive() => Self { split: Some((0.into(), low.clone())), valuation },
            (Some((constant, rest)), _) if constant.is_zero() => {
                Self { valuation: Interval { low: Some(rest.clone()), ..valuation }, split: Some((constant, rest)) }
            }
            (Some(split), _) => Self { valuation: Interval::point(0), split: Some(split) },
            (None, _) => Self { valuation, split: None },
        }
    }

    fn from_low(low: Option<Bound>) -> Self {
        Self::new(Interval::at_least(low), None)
    }

    fn one_plus(rest: Option<Bound>, otherwise: Interval) -> Self {
        Self::new(otherwise, rest.map(|rest| (1.into(), rest)))
    }

    fn join_splits(&self, other: &Self, join: impl Fn(&Constant, &Constant) -> Constant) -> Option<(Constant, Bound)> {
        let ((a, a_rest), (b, b_rest)) = (self.split.as_ref()?, other.split.as_ref()?);
        Some((join(a, b), a_rest.min(b_rest)))
    }

    fn add(&self, other: &Self, scope: &Scope) -> Self {
        let (a, b) = (&self.valuation, &other.valuation);
        let leads = |first: &Interval, second: &Interval| second.add(&first.neg()).is_positive();
        let valuation = match (a, b) {
            (first, second) | (second, first) if leads(first, second) => first.clone(),
            _ => Interval::at_least(both(&a.low, &b.low, Bound::min)),
        };
        Self::new(valuation, self.join_splits(other, |a, b| scope.ring.add(a, b)))
    }
}

impl Scope<'_> {
    /// The shape of `body` for all values of the slot's index from `from` on.
    pub(super) fn tail(&self, slot: usize, from: i64, body: Id) -> Result<Shape> {
        let fuel = Cell::new(FUEL_PER_NODE * self.graph.len());
        let none = Ranges { scope: self, varying: 0, intervals: vec![], fuel: &fuel };
        none.with(slot, Interval::point(from).running(slot)).shape(body)
    }

    /// Whether the scalar `body` is proved zero for all values of the slot's index from `from` on.
    pub(super) fn is_zero_from(&self, slot: usize, from: i64, body: Id) -> bool {
        let fuel = Cell::new(FUEL_PER_NODE * self.graph.len());
        let none = Ranges { scope: self, varying: 0, intervals: vec![], fuel: &fuel };
        none.with(slot, Interval::point(from).running(slot)).is_zero(body)
    }

    /// The shape of one series, from its first terms.
    fn fixed_shape(&self, id: Id) -> Result<Shape> {
        let exponent = |units: i64| Bound::constant(Rational::from_signeds(units, self.grain));
        let floor = self.floor(id)?;
        if self.graph[id].inputs & CORRECTION != 0 || floor > REACH {
            return Ok(Shape::from_low(Some(exponent(floor))));
        }
        if self.graph[id].scalar {
            let Ok(value) = self.scalar(id) else { return Ok(Shape::from_low(Some(exponent(0)))) };
            return Ok(Shape::new(Interval::at_least(Some(exponent(0))), Some((value, exponent(FAR)))));
        }
        // Open coefficients of the unknowns can make even a short look fail, or costly.
        let far = floor + if self.generic { 1 } else { GLANCE * self.grain };
        let Ok(value) = self.exact().expand(id, far) else { return Ok(Shape::from_low(Some(exponent(floor)))) };
        let mut terms = value.terms(far).filter(|(_, c)| !c.is_zero());
        Ok(match terms.next() {
            None => Shape::from_low(Some(exponent(far))),
            Some((start, c)) if c.has_symbols() && !self.generic => Shape::from_low(Some(exponent(start))),
            Some((0, c)) => {
                Shape::new(Interval::point(0), Some((c.clone(), exponent(terms.next().map_or(far, |next| next.0)))))
            }
            Some((start, _)) => Shape::new(Interval { low: Some(exponent(start)), high: Some(exponent(start)) }, None),
        })
    }
}

impl Ranges<'_> {
    fn shape(&self, id: Id) -> Result<Shape> {
        let (scope, node) = (self.scope, &self.scope.graph[id]);
        let zero = || Some(Bound::default());
        if !self.has_fuel() {
            return Ok(Shape::default());
        }
        if self.is_fixed(id) {
            return scope.shapes.get_or(id, scope.stamp(id), || scope.fixed_shape(id));
        }
        // The constant term of an inverse function, at a series that is zero at 0.
        if let Op::Call(Function::Asin | Function::Atan | Function::Asinh | Function::Atanh, arguments) = &node.op
            && let Op::Head(series) = scope.graph[arguments[0]].op
            && self.shape(series)?.valuation.is_positive()
        {
            return Ok(Shape::from_low(Some(Bound::constant(FAR))));
        }
        if node.scalar {
            return Ok(Shape::new(Interval { low: zero(), high: zero().filter(|_| self.is_nonzero(id)) }, None));
        }
        let fold = |ids: &[Id], join: &dyn Fn(&Shape, &Shape) -> Shape| {
            ids[1..].iter().try_fold(self.shape(ids[0])?, |all, &id| Ok(join(&all, &self.shape(id)?)))
        };
        Ok(match &node.op {
            Op::Add(terms) => return fold(terms, &|a, b| a.add(b, scope)),
            Op::Mul(factors) => {
                let split = |a: &Shape, b: &Shape| a.join_splits(b, |a, b| scope.ring.mul(a, b));
                return fold(factors, &|a, b| Shape::new(a.valuation.add(&b.valuation), split(a, b)));
            }
            Op::Inv(a) => {
                let a = self.shape(*a)?;
                Shape::new(
                    a.valuation.neg(),
                    a.split.and_then(|(constant, rest)| Some((scope.ring.inv(&constant).ok()?, rest))),
                )
            }
            Op::Pow(base, exponent) => {
                let (base, range) = (self.shape(*base)?, self.interval(*exponent));
                if range.is_at_least(0) && range.neg().is_at_least(0) {
                    return Ok(Shape::one_plus(Some(Bound::constant(FAR)), Interval::point(0)));
                }
                let valuation = if base.is_unit() { Interval::point(0) } else { base.valuation.mul(&range) };
                let fixed =
                    |(constant, rest)| Some((scope.ring.power(&constant, &scope.scalar(*exponent).ok()?).ok()?, rest));
                match base.rest_after_one() {
                    None if self.is_fixed(*exponent) && base.is_unit() => {
                        Shape::new(valuation, base.split.and_then(fixed))
                    }
                    rest => Shape::one_plus(rest, valuation),
                }
            }
            Op::Exp(a) => Shape::one_plus(self.shape(*a)?.valuation.low, Interval::point(0)),
            Op::Cos(a) => Shape::one_plus(self.shape(*a)?.valuation.low, Interval::at_least(zero())),
            Op::Log(a) => Shape::from_low(self.shape(*a)?.rest_after_one().or_else(zero)),
            Op::Sin(a) => {
                Some(self.shape(*a)?).filter(|a| a.valuation.is_positive()).unwrap_or_else(|| Shape::from_low(zero()))
            }
            Op::Derivative(a) => {
                let a = self.shape(*a)?;
                let low = a.split.map(|(_, rest)| rest).or(a.valuation.low);
                Shape::from_low(low.map(|low| low.add(&Bound::constant(-1))))
            }
            Op::Integral(a) => Shape::new(self.shape(*a)?.valuation.add(&Interval::point(1)), None),
            Op::Reversion(_) => Shape::new(Interval::point(1), None),
            Op::Hypergeometric(..) => Shape::one_plus(Some(Bound::constant(1)), Interval::point(0)),
            Op::Compose(outer, inner) => {
                let (outer, inner) = (self.shape(*outer)?, self.shape(*inner)?.valuation);
                if !inner.is_positive() {
                    return Ok(Shape::default());
                }
                let rest = |(constant, rest)| Some((constant, Interval::at_least(Some(rest)).mul(&inner).low?));
                Shape::new(outer.valuation.mul(&inner), outer.split.and_then(rest))
            }
            Op::Sum(each) => self.sum(each)?,
            Op::Product(each) => {
                let (count, (rest, valuation)) =
                    (self.extent(each).1, self.over(each, 0, |body| (body.rest_after_one(), body.valuation))?);
                let valuation = if (Shape { valuation: valuation.clone(), split: None }).is_unit() {
                    valuation
                } else {
                    count.mul(&valuation)
                };
                Shape::one_plus(rest, valuation)
            }
            _ => Shape::default(),
        })
    }

    /// Facts about a loop's body that hold for each of its terms but the first `skipped`: a lower bound, and an
    /// interval. The index is tried as running from its start, then as lying between its ends.
    fn over(
        &self,
        each: &Loop,
        skipped: i64,
        facts: impl Fn(Shape) -> (Option<Bound>, Interval),
    ) -> Result<(Option<Bound>, Interval)> {
        let mut index = self.extent(each).0;
        index.low = index.low.map(|low| low.add(&Bound::constant(skipped)));
        let from_start = Interval { low: index.low.clone(), high: index.low.clone() }.running(each.slot);
        let (bound, interval) = facts(self.with(each.slot, from_start).shape(each.body)?);
        let (bound, interval) = (bound.and_then(|bound| bound.without(each.slot)), interval.without(each.slot));
        if index.high.is_none() || (interval.low.is_some() && interval.high.is_some()) {
            return Ok((bound, interval));
        }
        let (other_bound, other) = facts(self.with(each.slot, index).shape(each.body)?);
        Ok((bound.or(other_bound), Interval { low: interval.low.or(other.low), high: interval.high.or(other.high) }))
    }

    /// The first term of a sum that has one is taken apart, since it is often the constant 1.
    fn sum(&self, each: &Loop) -> Result<Shape> {
        let from_term = |skipped| {
            Ok::<_, crate::Error>(Shape::from_low(self.over(each, skipped, |body| (None, body.valuation))?.1.low))
        };
        let from = match each.values {
            Values::From(from) => from,
            Values::Between(from, to) if self.interval(to).add(&self.interval(from).neg()).is_at_least(0) => from,
            _ => return from_term(0),
        };
        let Some(first) = self.scope.graph.small_integer(from) else { return from_term(0) };
        let own = Ranges { varying: self.varying & !(1 << each.slot), intervals: self.intervals.clone(), ..*self };
        let head = self.scope.at(each.slot, first, || own.shape(each.body))?;
        Ok(head.add(&from_term(1)?, self.scope))
    }
}
