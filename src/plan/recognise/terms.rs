//! Scalars as functions of one index: hypergeometric terms, and linear forms in the terms of a sequence.

use std::cell::Cell;
use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::{Ceiling, Pow};
use malachite_base::num::logic::traits::SignificantBits;

use crate::arith::Rational;
use crate::control::Control;
use crate::eval::Program;
use crate::eval::graph::{Id, Op, UNKNOWNS, Values};
use crate::formula::ast::Function;
use crate::poly::{Polynomial, Ratio};
use crate::recurrence::past_roots;

/// The largest degree of a polynomial in the index, and the largest slope inside a factorial.
const MAX_DEGREE: usize = 200;
/// The most hypergeometric terms in one sum.
const MAX_CLASSES: usize = 32;
/// The most bits of a constant power that is folded into a coefficient.
const MAX_POWER_BITS: u64 = 1 << 16;
/// Nodes visited before the analysis gives up.
const FUEL: usize = 1 << 22;

/// factor(n) t(n), where t(n) = ratio(n) t(n - 1).
#[derive(Clone, Debug)]
pub(super) struct Hypergeometric {
    pub factor: Ratio,
    pub ratio: Ratio,
    /// Whether t(n) is exactly ratio^n. Otherwise it is known only up to a constant.
    pub geometric: bool,
}

/// The sum of `terms[k](n) a(n + k)` and of the free terms.
#[derive(Clone, Debug, Default)]
pub(super) struct Form {
    pub terms: BTreeMap<i64, Ratio>,
    pub free: Vec<Hypergeometric>,
}

impl Hypergeometric {
    fn times(&self, other: &Self) -> Option<Self> {
        let product = Self {
            factor: &self.factor * &other.factor,
            ratio: &self.ratio * &other.ratio,
            geometric: self.geometric && other.geometric,
        };
        Some(product).filter(|product| product.factor.degree().max(product.ratio.degree()) <= MAX_DEGREE)
    }

    /// Its value at n over that at n - 1.
    pub(super) fn step(&self) -> Option<Ratio> {
        Some(&(&self.factor * &self.ratio) * &self.factor.shifted(-1).inverse()?)
    }
}

impl Form {
    fn rational(factor: Ratio) -> Self {
        let term = (!factor.is_zero()).then(|| Hypergeometric { factor, ratio: Ratio::constant(1), geometric: true });
        Self { terms: BTreeMap::new(), free: term.into_iter().collect() }
    }

    fn with_ratio(ratio: Ratio) -> Self {
        Self {
            terms: BTreeMap::new(),
            free: vec![Hypergeometric { factor: Ratio::constant(1), ratio, geometric: false }],
        }
    }

    pub(super) fn single(&self) -> Option<&Hypergeometric> {
        if let [only] = &self.free[..] { Some(only).filter(|_| self.terms.is_empty()) } else { None }
    }

    fn as_ratio(&self) -> Option<Ratio> {
        if self.terms.is_empty() && self.free.is_empty() {
            return Some(Ratio::default());
        }
        self.single().filter(|term| term.geometric && term.ratio == Ratio::constant(1)).map(|term| term.factor.clone())
    }

    /// The whole slope and the offset, if it is linear in the index.
    pub(super) fn as_line(&self) -> Option<(i64, Rational)> {
        let ratio = self.as_ratio()?;
        let slope = ratio.derivative().as_constant()?;
        let offset = (&ratio - &(&Ratio::variable() * &Ratio::constant(slope.clone()))).as_constant()?;
        Some((i64::try_from(&slope).ok()?, offset))
    }

    fn add(mut self, other: Self) -> Option<Self> {
        for (shift, c) in other.terms {
            let sum = self.terms.entry(shift).or_default();
            *sum = &*sum + &c;
        }
        for term in other.free {
            match self.free.iter_mut().find(|own| own.geometric && term.geometric && own.ratio == term.ratio) {
                Some(own) => own.factor = &own.factor + &term.factor,
                None => self.free.push(term),
            }
        }
        self.free.retain(|term| !term.factor.is_zero());
        Some(self).filter(|sum| {
            sum.free.len() <= MAX_CLASSES && sum.free.iter().all(|term| term.factor.degree() <= MAX_DEGREE)
        })
    }

    fn mul(&self, other: &Self) -> Option<Self> {
        let (linear, factor) = if other.terms.is_empty() { (self, other) } else { (other, self) };
        let scale = if linear.terms.is_empty() { Ratio::default() } else { factor.as_ratio()? };
        let terms = linear.terms.iter().map(|(&shift, c)| (shift, c * &scale)).collect();
        let mut products = linear.free.iter().flat_map(|a| factor.free.iter().map(move |b| a.times(b)));
        products
            .try_fold(Self { terms, free: vec![] }, |sum, term| sum.add(Self { free: vec![term?], ..Self::default() }))
    }
}

/// Reads scalars as forms in the index of one slot.
pub(super) struct Reader<'a> {
    pub program: &'a Program,
    pub control: &'a Control,
    pub slot: usize,
    /// The other indices, with their values.
    pub indices: &'a [(usize, i64)],
    /// All that has been read is true from this index on.
    pub from: Cell<i64>,
    pub visited: Cell<usize>,
}

impl Reader<'_> {
    /// From now on, only indices where the function has no zero or pole, nor has had one at the index before.
    pub(super) fn avoid(&self, function: &Ratio) -> Option<()> {
        for part in [function.numerator(), function.denominator()] {
            self.from.set(past_roots(&Some(part).filter(|part| !part.is_zero())?.shifted(-1), self.from.get()).ok()?);
        }
        Some(())
    }

    pub(super) fn read(&self, id: Id) -> Option<Form> {
        let node = &self.program.source.graph[id];
        if self.visited.replace(self.visited.get() + 1) > FUEL {
            return None;
        }
        if node.inputs & (1 << self.slot | UNKNOWNS) == 0 {
            let value = self.program.scalar(id, self.indices, self.control).ok()?;
            return Some(Form::rational(Ratio::constant(value.into_rational().ok()?)));
        }
        match &node.op {
            Op::Index(_) => Some(Form::rational(Ratio::variable())),
            Op::Term(_, index) => match self.read(*index)?.as_line()? {
                (1, shift) => {
                    Some(Form { terms: [(i64::try_from(&shift).ok()?, Ratio::constant(1))].into(), free: vec![] })
                }
                _ => None,
            },
            Op::Add(terms) => terms.iter().try_fold(Form::default(), |sum, &term| sum.add(self.read(term)?)),
            Op::Mul(factors) => factors[1..]
                .iter()
                .try_fold(self.read(factors[0])?, |product, &factor| product.mul(&self.read(factor)?)),
            Op::Inv(a) => self.inverse(&self.read(*a)?),
            Op::Pow(base, exponent) => self.power(&self.read(*base)?, self.read(*exponent)?.as_line()?),
            Op::Call(function, arguments) => self.call(
                *function,
                &arguments.iter().map(|&argument| self.read(argument)?.as_line()).collect::<Option<Vec<_>>>()?,
            ),
            Op::Product(each) if self.program.source.graph[each.body].inputs & 1 << self.slot == 0 => {
                let Values::Between(from, to) = each.values else { return None };
                let ((0, first), (1, last)) = (self.read(from)?.as_line()?, self.read(to)?.as_line()?) else {
                    return None;
                };
                let (first, last) = (i32::try_from(&first).ok()?, i32::try_from(&last).ok()?);
                let inner =
                    Reader { slot: each.slot, from: i64::from(first).into(), visited: self.visited.clone(), ..*self };
                let factor = inner.read(each.body)?.as_ratio()?;
                self.from.set(self.from.get().max(inner.from.get() - i64::from(last)));
                Some(Form::with_ratio(factor.shifted(last.into())))
            }
            _ => None,
        }
    }

    fn inverse(&self, form: &Form) -> Option<Form> {
        let term = form.single()?;
        self.avoid(&term.factor).and(self.avoid(&term.ratio))?;
        let inverse = Hypergeometric { factor: term.factor.inverse()?, ratio: term.ratio.inverse()?, ..*term };
        Some(Form { free: vec![inverse], ..Form::default() })
    }

    fn power(&self, base: &Form, (slope, offset): (i64, Rational)) -> Option<Form> {
        let offset = i64::try_from(&offset).ok()?;
        if slope == 0 {
            let count = Some(offset.unsigned_abs()).filter(|&count| count <= MAX_DEGREE as u64)?;
            let power = (0..count).try_fold(Form::rational(Ratio::constant(1)), |power, _| power.mul(base))?;
            return if offset < 0 { self.inverse(&power) } else { Some(power) };
        }
        let base = base.as_ratio()?.as_constant().filter(|base| *base != 0u32)?;
        let fits = |exponent: &i64| exponent.unsigned_abs().saturating_mul(base.significant_bits()) <= MAX_POWER_BITS;
        let [factor, ratio] = [offset, slope]
            .map(|exponent| Some(exponent).filter(fits).map(|exponent| Ratio::constant((&base).pow(exponent))));
        Some(Form { free: vec![Hypergeometric { factor: factor?, ratio: ratio?, geometric: true }], ..Form::default() })
    }

    /// (slope n + offset)!, up to a constant factor.
    fn factorial(&self, slope: i64, offset: &Rational) -> Option<Form> {
        let is_whole = *offset.denominator_ref() == 1u32;
        if !(0..=MAX_DEGREE as i64).contains(&slope) || slope == 0 && is_whole && *offset < 0 {
            return None;
        } else if slope > 0 && is_whole {
            let first = i64::try_from(&(-offset / Rational::from(slope)).ceiling()).ok()?;
            self.from.set(self.from.get().max(first.checked_add(1)?));
        }
        let factor = |k: i64| &Ratio::from(Polynomial::linear(slope, -k)) + &Ratio::constant(offset.clone());
        Some(Form::with_ratio((0..slope).fold(Ratio::constant(1), |ratio, k| &ratio * &factor(k))))
    }

    fn call(&self, function: Function, arguments: &[(i64, Rational)]) -> Option<Form> {
        let (slope, offset) = &arguments[0];
        let shifted = |by: i64| offset + Rational::from(by);
        let quotient =
            |above: Form, below: &[Form]| below.iter().try_fold(above, |form, other| form.mul(&self.inverse(other)?));
        match (function, arguments.get(1)) {
            (Function::Factorial, _) => self.factorial(*slope, offset),
            (Function::Gamma, _) => self.factorial(*slope, &shifted(-1)),
            (Function::DoubleFactorial, _) if slope % 2 == 0 => {
                self.factorial(*slope, offset)?;
                let doubling = self.power(&Form::rational(Ratio::constant(2)), (slope / 2, 0.into()))?;
                self.factorial(slope / 2, &(offset / Rational::from(2)))?.mul(&doubling)
            }
            (Function::Catalan, _) => {
                let central = self.factorial(slope.checked_mul(2)?, &(offset + offset))?;
                quotient(central, &[self.factorial(*slope, offset)?, self.factorial(*slope, &shifted(1))?])
            }
            (Function::Binomial, Some((0, count))) => {
                let count = usize::try_from(count).ok().filter(|&count| count <= MAX_DEGREE)? as i64;
                let line = &Ratio::from(Polynomial::linear(*slope, 0)) + &Ratio::constant(offset.clone());
                let factor =
                    |k: i64| &(&line - &Ratio::constant(k)) * &Ratio::constant(Rational::from_signeds(1, k + 1));
                Some(Form::rational((0..count).fold(Ratio::constant(1), |product, k| &product * &factor(k))))
            }
            // binomial(c, k) is (-1)^k (k - c - 1)! / k!, up to a constant, as long as k - c - 1 is no negative integer.
            (Function::Binomial, Some((lower, start)))
                if *slope == 0 && (*offset < 0 || *offset.denominator_ref() != 1u32) =>
            {
                let sign = self.power(&Form::rational(Ratio::constant(-1)), (*lower, 0.into()))?;
                quotient(self.factorial(*lower, &(start - shifted(1)))?.mul(&sign)?, &[self.factorial(*lower, start)?])
            }
            (Function::Binomial, Some((lower, start))) => {
                let rest = self.factorial(slope.checked_sub(*lower)?, &(offset - start))?;
                quotient(self.factorial(*slope, offset)?, &[self.factorial(*lower, start)?, rest])
            }
            (Function::Pochhammer, Some((length, start))) => {
                self.factorial(*length, start)?;
                quotient(
                    self.factorial(slope.checked_add(*length)?, &(start + shifted(-1)))?,
                    &[self.factorial(*slope, &shifted(-1))?],
                )
            }
            _ => None,
        }
    }
}
