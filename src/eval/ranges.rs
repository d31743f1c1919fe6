//! The interval of each scalar node while indices run over their ranges.

use malachite_base::num::arithmetic::traits::{Floor, FloorRoot, Pow, Reciprocal};
use malachite_base::num::basic::traits::One;

use super::functions;
use super::graph::{Id, Inputs, Loop, Op, Values};
use super::interval::{Bound, Interval, exponential};
use super::rules::affine_in;
use super::scope::Scope;
use crate::arith::{Rational, Ring};
use crate::formula::ast::Function;

/// Exponents and the arguments of fast-growing functions are lowered to this: the bound is past all reach anyway.
const CLAMP: u64 = 100;
/// From this argument on, primes are bounded without a sieve.
const SIEVED: i64 = 1 << 22;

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

    /// Whether a scalar is zero throughout: a binomial past its row, or the floor of a small quotient.
    pub(super) fn is_zero(&self, id: Id) -> bool {
        match &self.scope.graph[id].op {
            _ if !self.has_fuel() => false,
            Op::Mul(factors) => factors.iter().any(|&factor| self.is_zero(factor)),
            Op::Pow(base, exponent) => self.is_zero(*base) && self.interval(*exponent).is_positive(),
            Op::Call(Function::Binomial | Function::Stirling1 | Function::Stirling2, arguments) => {
                let row =
                    Some(arguments[0]).filter(|&row| self.is_fixed(row)).and_then(|row| self.scope.whole(row).ok());
                row.is_some_and(|row| row >= 0 && self.interval(arguments[1]).least().is_some_and(|k| k > row))
            }
            Op::Call(Function::Floor, arguments) => {
                let value = self.interval(arguments[0]);
                value.is_at_least(0) && value.neg().add(&Interval::point(1)).is_positive()
            }
            _ => false,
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
            Op::Add(terms) => {
                let plain = fold(terms, Interval::add);
                Interval { low: plain.low.or_else(|| self.dominated(terms)), ..plain }
            }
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

    /// The node as factor * ratio^k for the index k in the slot.
    fn geometric(&self, id: Id, slot: usize) -> Option<(Rational, Rational)> {
        let graph = self.scope.graph;
        match &graph[id].op {
            _ if self.is_fixed(id) => Some((self.scope.rational(id).ok()?, Rational::ONE)),
            Op::Mul(factors) => factors.iter().try_fold((Rational::ONE, Rational::ONE), |(factor, ratio), &part| {
                self.geometric(part, slot).map(|own| (factor * own.0, ratio * own.1))
            }),
            Op::Pow(base, exponent) => {
                let base = Rational::from(graph.small_integer(*base).filter(|&base| base > 0)?);
                let (slope, offset) = affine_in(graph, *exponent, slot)?;
                (slope.abs().max(offset.abs()) <= CLAMP as i64).then(|| ((&base).pow(offset), base.pow(slope)))
            }
            _ => None,
        }
    }

    /// A lower bound for a sum whose fastest exponential outweighs those that it subtracts, as in 3^k - 2^k.
    fn dominated(&self, terms: &[Id]) -> Option<Bound> {
        let (slot, index) = self.intervals.last()?;
        let (mut powers, mut rest) = (vec![], Bound::default());
        for &term in terms {
            match self.geometric(term, *slot).filter(|(_, ratio)| *ratio > 1u32) {
                Some(power) => powers.push(power),
                None => rest = rest.add(&self.interval(term).low?),
            }
        }
        let (fastest, least) = (powers.iter().map(|(_, ratio)| ratio).max()?, index.whole_least(CLAMP)?);
        // A slower power's share of the fastest only shrinks.
        let counted = powers.iter().filter(|(factor, ratio)| ratio == fastest || *factor < 0u32);
        let share: Rational = counted.map(|(factor, ratio)| factor * (ratio / fastest).pow(least)).sum();
        let power = exponential(u64::try_from(&fastest.floor()).ok()?, least, index.low.as_ref()?)?;
        Some(power.mul(&Bound::constant(Some(share).filter(|share| *share >= 0u32)?))?.add(&rest))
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
        Some(Interval::at_least(exponential(least, whole, &e.low?)))
    }

    fn call(&self, function: Function, arguments: &[Id]) -> Option<Interval> {
        let a = self.interval(arguments[0]);
        let from = |least: u64| Interval::at_least(Some(Bound::constant(least)));
        // The value at the least argument bounds a function that never falls.
        let rising = |clamp| {
            let least = a.whole_least(clamp).filter(|&least| least >= 1)?;
            let value = functions::apply(function, &[least.into()], self.scope.ring.control()).ok()?;
            // From 2 on, each of them but the count of primes gains at least 1 a step.
            let gain = a.low.as_ref().filter(|_| least >= 2 && function != Function::PrimePi);
            let gain = gain.map(|low| low.add(&Bound::constant(least).neg())).unwrap_or_default();
            Some(Interval::at_least(Some(Bound::constant(value).add(&gain))))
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
            Function::Prime if a.is_at_least(SIEVED) => Interval::at_least(a.add(&a).low),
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
