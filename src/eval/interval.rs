//! Bounds on a scalar while indices run over infinite ranges.
//!
//! An index that runs from K on is K + t for a real t >= 0, one t for each slot. A bound is a polynomial in
//! those t. Since no monomial is negative, a polynomial whose other coefficients are not negative is least at its
//! constant term, and the coefficientwise minimum of two is below both. For K large enough this decides the
//! sign of any polynomial in one index.

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::{Floor, FloorRoot, Pow, Reciprocal};
use malachite_base::num::basic::traits::Zero;

use super::functions;
use super::graph::{Id, Inputs, Loop, Op, Values};
use super::scope::Scope;
use crate::arith::{Rational, Ring};
use crate::formula::ast::Function;

/// A bound with more terms is dropped.
const MAX_MONOMIALS: usize = 256;
/// Exponents and the arguments of fast-growing functions are lowered to this: the bound is past all reach anyway.
const CLAMP: u64 = 100;
/// From this argument on, primes are bounded without a sieve.
const SIEVED: i64 = 1 << 22;

/// Coefficients by monomial, which is a sorted list of slots.
#[derive(Clone, Debug, Default)]
pub(super) struct Bound(BTreeMap<Vec<u8>, Rational>);

impl Bound {
    pub(super) fn constant(value: impl Into<Rational>) -> Self {
        Self([(vec![], value.into())].into())
    }

    fn head(&self) -> Rational {
        self.0.get(&vec![]).cloned().unwrap_or_default()
    }

    /// The least value, if it is plain to see.
    pub(super) fn least(&self) -> Option<Rational> {
        self.0.iter().all(|(monomial, c)| monomial.is_empty() || *c >= 0u32).then(|| self.head())
    }

    pub(super) fn neg(&self) -> Self {
        Self(self.0.iter().map(|(monomial, c)| (monomial.clone(), -c)).collect())
    }

    fn merge(&self, other: &Self, join: impl Fn(&Rational, &Rational) -> Rational) -> Self {
        let zero = Rational::ZERO;
        let both =
            |monomial: &Vec<u8>| join(self.0.get(monomial).unwrap_or(&zero), other.0.get(monomial).unwrap_or(&zero));
        Self(self.0.keys().chain(other.0.keys()).map(|monomial| (monomial.clone(), both(monomial))).collect())
    }

    pub(super) fn add(&self, other: &Self) -> Self {
        self.merge(other, |a, b| a + b)
    }

    pub(super) fn min(&self, other: &Self) -> Self {
        self.merge(other, |a, b| a.min(b).clone())
    }

    fn mul(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        for ((left, a), (right, b)) in self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b))) {
            let mut monomial = [&left[..], right].concat();
            monomial.sort_unstable();
            *product.0.entry(monomial).or_default() += a * b;
        }
        Some(product).filter(|product| product.0.len() <= MAX_MONOMIALS)
    }

    /// A lower bound for all values of one slot's t.
    pub(super) fn without(mut self, slot: usize) -> Option<Self> {
        let has_slot = |monomial: &Vec<u8>| monomial.contains(&(slot as u8));
        let rising = self.0.iter().all(|(monomial, c)| !has_slot(monomial) || *c >= 0u32);
        self.0.retain(|monomial, _| !has_slot(monomial));
        rising.then_some(self)
    }
}

/// `None` is no bound.
#[derive(Clone, Debug, Default)]
pub(super) struct Interval {
    pub low: Option<Bound>,
    pub high: Option<Bound>,
}

pub(super) fn both(a: &Option<Bound>, b: &Option<Bound>, join: impl Fn(&Bound, &Bound) -> Bound) -> Option<Bound> {
    Some(join(a.as_ref()?, b.as_ref()?))
}

impl Interval {
    pub(super) fn point(value: impl Into<Rational>) -> Self {
        let bound = Some(Bound::constant(value));
        Self { low: bound.clone(), high: bound }
    }

    pub(super) fn at_least(low: Option<Bound>) -> Self {
        Self { low, high: None }
    }

    fn between(low: impl Into<Rational>, high: impl Into<Rational>) -> Self {
        Self { low: Some(Bound::constant(low)), high: Some(Bound::constant(high)) }
    }

    /// This interval plus the slot's t.
    pub(super) fn running(&self, slot: usize) -> Self {
        let t = Some(Bound([(vec![slot as u8], 1.into())].into()));
        self.add(&Self { low: t.clone(), high: t })
    }

    pub(super) fn least(&self) -> Option<Rational> {
        self.low.as_ref()?.least()
    }

    pub(super) fn is_at_least(&self, value: i64) -> bool {
        self.least().is_some_and(|least| least >= value)
    }

    pub(super) fn is_positive(&self) -> bool {
        self.least().is_some_and(|least| least > 0)
    }

    pub(super) fn neg(&self) -> Self {
        Self { low: self.high.as_ref().map(Bound::neg), high: self.low.as_ref().map(Bound::neg) }
    }

    pub(super) fn add(&self, other: &Self) -> Self {
        Self { low: both(&self.low, &other.low, Bound::add), high: both(&self.high, &other.high, Bound::add) }
    }

    pub(super) fn min(&self, other: &Self) -> Self {
        Self { low: both(&self.low, &other.low, Bound::min), high: self.high.clone().or_else(|| other.high.clone()) }
    }

    /// A lower bound for the product with a factor that is not negative.
    fn low_product(&self, factor: &Self) -> Option<Bound> {
        let low = self.low.as_ref()?;
        let near = low.mul(factor.low.as_ref()?);
        if self.is_at_least(0) { near } else { Some(low.mul(factor.high.as_ref()?)?.min(&near?)) }
    }

    pub(super) fn mul(&self, other: &Self) -> Self {
        let by_sign = |a: &Self, factor: &Self| Self {
            low: a.low_product(factor),
            high: a.neg().low_product(factor).map(|b| b.neg()),
        };
        match (self, other) {
            (a, b) | (b, a) if b.is_at_least(0) => by_sign(a, b),
            (a, b) | (b, a) if b.neg().is_at_least(0) => by_sign(a, &b.neg()).neg(),
            _ => {
                // The product lies between the four products of the ends.
                let corners =
                    [&self.low, &self.high].map(|a| [&other.low, &other.high].map(|b| a.as_ref()?.mul(b.as_ref()?)));
                let corners: Option<Vec<Bound>> = corners.into_iter().flatten().collect();
                let least = |flip: fn(&Bound) -> Bound| corners.as_ref()?.iter().map(flip).reduce(|a, b| a.min(&b));
                Self { low: least(Bound::clone), high: least(Bound::neg).map(|bound| bound.neg()) }
            }
        }
    }

    /// Holds for all values of one slot's t.
    pub(super) fn without(&self, slot: usize) -> Self {
        let low = |side: &Self| side.low.clone()?.without(slot);
        Self { low: low(self), high: low(&self.neg()).map(|bound| bound.neg()) }
    }

    /// The whole part of the least value, if that is not negative, lowered to `most`.
    fn whole_least(&self, most: u64) -> Option<u64> {
        self.least().filter(|least| *least >= 0u32).map(|least| u64::try_from(&least.floor()).unwrap_or(most).min(most))
    }
}

/// The indices that vary, and over what. Every other index has the value that it is bound to.
pub(super) struct Ranges<'a> {
    pub scope: &'a Scope<'a>,
    pub varying: Inputs,
    pub intervals: Vec<(usize, Interval)>,
    /// Steps left, shared by all nested ranges, so that no formula makes the analysis exponential.
    pub fuel: &'a std::cell::Cell<usize>,
}

impl Ranges<'_> {
    pub(super) fn with(&self, slot: usize, interval: Interval) -> Self {
        let intervals = self.intervals.iter().cloned().chain([(slot, interval)]).collect();
        Self { varying: self.varying | 1 << slot, intervals, ..*self }
    }

    pub(super) fn is_fixed(&self, id: Id) -> bool {
        self.scope.graph[id].inputs & self.varying == 0
    }

    pub(super) fn has_fuel(&self) -> bool {
        self.fuel.replace(self.fuel.get().saturating_sub(1)) > 0
    }

    /// Bounds on a loop's index, and on its number of terms.
    pub(super) fn extent(&self, each: &Loop) -> (Interval, Interval) {
        let (from, to) = match each.values {
            Values::From(from) => (self.interval(from), Interval::default()),
            Values::Between(from, to) => (self.interval(from), self.interval(to)),
            Values::Divisors(number) => {
                let index = Interval { low: Some(Bound::constant(1)), high: self.interval(number).high };
                return (index.clone(), index);
            }
        };
        // Ends that are not whole are rounded inwards.
        let count = to.add(&from.neg()).add(&Interval::between(-1, 1));
        let count = if count.is_at_least(0) { count } else { Interval::at_least(Some(Bound::default())) };
        (Interval { low: from.low, high: to.high }, count)
    }

    pub(super) fn is_nonzero(&self, id: Id) -> bool {
        match &self.scope.graph[id].op {
            _ if self.is_fixed(id) => self.scope.scalar(id).is_ok_and(|value| !value.is_zero()),
            Op::Inv(_) | Op::Exp(_) | Op::Call(Function::Factorial | Function::DoubleFactorial, _) => true,
            Op::Mul(factors) => factors.iter().all(|&factor| self.is_nonzero(factor)),
            Op::Pow(base, _) => self.is_nonzero(*base),
            _ => self.interval(id).is_positive() || self.interval(id).neg().is_positive(),
        }
    }

    pub(super) fn interval(&self, id: Id) -> Interval {
        if !self.has_fuel() {
            return Interval::default();
        }
        if self.is_fixed(id) {
            let enclose = |value| {
                self.scope
                    .whole_part(&value)
                    .ok()
                    .map(|floor| Interval::between(floor.clone(), floor + Rational::from(1)))
            };
            return self
                .scope
                .scalar(id)
                .ok()
                .and_then(|value| value.into_rational().map_or_else(enclose, |v| Some(Interval::point(v))))
                .unwrap_or_default();
        }
        let fold = |ids: &[Id], join: fn(&Interval, &Interval) -> Interval| {
            ids.iter().map(|&id| self.interval(id)).reduce(|a, b| join(&a, &b)).unwrap_or_default()
        };
        match &self.scope.graph[id].op {
            Op::Index(slot) => {
                self.intervals.iter().rev().find(|(own, _)| own == slot).map(|(_, i)| i.clone()).unwrap_or_default()
            }
            Op::Add(terms) => fold(terms, Interval::add),
            Op::Mul(factors) => fold(factors, Interval::mul),
            Op::Inv(a) => self
                .interval(*a)
                .least()
                .filter(|a| *a > 0)
                .map(|a| Interval::between(0, a.reciprocal()))
                .unwrap_or_default(),
            Op::Pow(base, exponent) => self.power(*base, *exponent).unwrap_or_default(),
            Op::Call(Function::Min, arguments) => fold(arguments, Interval::min),
            Op::Call(Function::Max, arguments) => fold(arguments, |a, b| a.neg().min(&b.neg()).neg()),
            Op::Call(function, arguments) => self.call(*function, arguments).unwrap_or_default(),
            Op::Sum(each) => {
                let (index, count) = self.extent(each);
                count.mul(&self.with(each.slot, index).interval(each.body))
            }
            _ => Interval::default(),
        }
    }

    fn power(&self, base: Id, exponent: Id) -> Option<Interval> {
        let (b, e) = (self.interval(base), self.interval(exponent));
        if let Some(k @ 0..=16) = self.scope.graph.small_integer(exponent) {
            return Some((0..k).fold(Interval::point(1), |power, _| power.mul(&b)));
        }
        if b.is_at_least(-1)
            && b.neg().is_at_least(-1)
            && (e.is_at_least(0) || self.scope.graph.small_integer(base) == Some(-1))
        {
            return Some(Interval::between(-1, 1));
        }
        let least = b.whole_least(1 << 62)?;
        let Some(whole) = e.whole_least(CLAMP).filter(|_| least >= 1) else {
            return Some(Interval::at_least(Some(Bound::default())));
        };
        if whole == 0 {
            let root = e
                .least()
                .filter(|e| *e > 0)
                .and_then(|e| u64::try_from(&(e.reciprocal() + Rational::from(1)).floor()).ok());
            return Some(Interval::at_least(Some(Bound::constant(root.map_or(1, |root| least.floor_root(root))))));
        }
        // b^(e + r) >= b^e (1 + r/2) for b >= 2 and r >= 0.
        let head = Bound::constant(Rational::from(least).pow(whole));
        let excess = e.low?.add(&Bound::constant(whole).neg());
        let growth =
            Bound::constant(1).add(&excess.mul(&Bound::constant(Rational::from_signeds(i64::from(least >= 2), 2)))?);
        Some(Interval::at_least(head.mul(&growth)))
    }

    fn call(&self, function: Function, arguments: &[Id]) -> Option<Interval> {
        let a = self.interval(arguments[0]);
        let from = |least: u64| Interval::at_least(Some(Bound::constant(least)));
        // The value at the least argument bounds a function that never falls.
        let rising = |clamp| {
            let least = a.whole_least(clamp).filter(|&least| least >= 1)?;
            let value = functions::apply(function, &[least.into()], self.scope.ring.control()).ok()?;
            Some(Interval::at_least(Some(Bound::constant(value))))
        };
        Some(match function {
            Function::Floor => a.add(&Interval::between(-1, 0)),
            Function::Ceiling => a.add(&Interval::between(0, 1)),
            Function::Round => a.add(&Interval::between(-1, 1)),
            Function::Abs if a.is_at_least(0) => a,
            Function::Abs if a.neg().is_at_least(0) => a.neg(),
            Function::Abs | Function::Omega | Function::BigOmega => from(0),
            Function::Sign | Function::Moebius => Interval::between(-1, 1),
            Function::Mod => {
                Interval { high: Some(self.interval(arguments[1])).filter(Interval::is_positive)?.high, ..from(0) }
            }
            Function::Gcd if a.is_at_least(1) => Interval { high: a.high, ..from(1) },
            Function::DivisorCount => from(1),
            Function::Sigma if arguments.len() == 1 => Interval::at_least(a.low),
            Function::Sigma => from(1),
            Function::Lcm if arguments.iter().all(|&other| self.interval(other).is_at_least(1)) => {
                Interval::at_least(a.low)
            }
            // phi(n) >= sqrt(n/2).
            Function::Totient => from((a.whole_least(u64::MAX)? / 2).floor_root(2)),
            Function::Prime if a.is_at_least(SIEVED) => Interval::at_least(a.low),
            // There are at least sqrt(n) primes up to n, from n = 5 on.
            Function::PrimePi if a.is_at_least(SIEVED) => from(a.whole_least(u64::MAX)?.floor_root(2)),
            Function::Prime | Function::PrimePi => rising(u64::MAX).or_else(|| Some(from(0)))?,
            Function::Factorial
            | Function::DoubleFactorial
            | Function::Gamma
            | Function::Fibonacci
            | Function::Lucas
            | Function::Catalan
            | Function::Bell
            | Function::Partitions => rising(4 * CLAMP)?,
            Function::Binomial => match self.scope.graph.small_integer(arguments[1]) {
                Some(k @ 0..=16) => (0..k).fold(Interval::point(1), |product, j| {
                    product.mul(&a.add(&Interval::point(-j))).mul(&Interval::point(Rational::from_signeds(1, j + 1)))
                }),
                _ => {
                    let k = self.interval(arguments[1]);
                    let inside = k.is_at_least(1) && a.add(&k.neg()).is_at_least(1);
                    Interval::at_least(a.low.filter(|_| inside))
                }
            },
            _ => return None,
        })
    }
}
