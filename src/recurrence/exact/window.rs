//! The last terms of a sequence as integers over one denominator, which is 1 for as long as it can be.

use std::collections::VecDeque;

use malachite_base::num::arithmetic::traits::{AddMulAssign, DivExact, DivExactAssign, DivRem, Gcd, Lcm, Square};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

use super::rule::Rule;
use super::stream::Stepper;
use crate::arith::decimal::natural_text;
use crate::arith::{Block, Integer, Natural, Rational, signed_numerator};
use crate::control::Control;
use crate::error::Result;

/// A new factor of the denominator multiplies every numerator. Past this order, each term keeps its own.
const COMMON_DENOMINATOR_MAX_ORDER: usize = 32;

pub(super) struct Window {
    /// The newest first, and at least one.
    pub numerators: VecDeque<Integer>,
    denominator: Natural,
    /// A number with the same prime factors as the denominator, and often far smaller.
    support: Natural,
}

/// A term that may not be in lowest terms.
pub(super) struct Unreduced {
    numerator: Integer,
    denominator: Natural,
    support: Natural,
}

impl Window {
    /// From terms in the order of their indices, unless they are too many for a common denominator.
    pub(super) fn new(terms: &[Rational]) -> Option<Self> {
        let suits = terms.len() <= COMMON_DENOMINATOR_MAX_ORDER || terms.iter().all(|t| *t.denominator_ref() == 1u32);
        suits.then(|| Self::over_common_denominator(terms))
    }

    pub(super) fn over_common_denominator(terms: &[Rational]) -> Self {
        let denominator = terms.iter().fold(Natural::ONE, |lcm, term| lcm.lcm(term.denominator_ref()));
        let scale = |term: &Rational| Integer::from((&denominator).div_exact(term.denominator_ref()));
        let numerators = terms.iter().rev().map(|term| signed_numerator(term) * scale(term)).collect();
        Self { support: denominator.clone(), denominator: denominator.clone(), ..Self::of_integers(numerators) }
    }

    pub(super) fn of_integers(mut numerators: VecDeque<Integer>) -> Self {
        numerators.resize(numerators.len().max(1), Integer::ZERO);
        Self { numerators, denominator: Natural::ONE, support: Natural::ONE }
    }

    pub(super) fn is_integral(&self) -> bool {
        self.denominator == 1u32
    }

    /// The size of the largest numerator.
    pub(super) fn bits(&self) -> u64 {
        self.numerators.iter().map(SignificantBits::significant_bits).max().unwrap_or(0)
    }

    pub(super) fn denominator_bits(&self) -> u64 {
        self.denominator.significant_bits()
    }

    /// Divides every term by a number too large to compare with the support.
    pub(super) fn divide_unfactored(&mut self, divisor: &Natural) {
        self.denominator *= divisor;
        self.support.clone_from(&self.denominator);
    }

    /// Divides every term.
    fn divide(&mut self, divisor: &Natural) {
        self.denominator *= divisor;
        self.support *= divisor.div_exact((&self.support % divisor).gcd(divisor));
    }

    /// As [`Stepper::step`]. The denominator may grow only if it `takes_fractions`.
    pub(super) fn step_over_common_denominator(&mut self, rule: &Rule, index: i64, takes_fractions: bool) -> bool {
        let (divisor, factors) = rule.at(index);
        let mut sum = Integer::ZERO;
        for (factor, lag) in factors.zip(&rule.lags) {
            let term = &self.numerators[lag - 1];
            match i8::try_from(&factor) {
                Ok(1) => sum += term,
                Ok(-1) => sum -= term,
                _ => sum.add_mul_assign(term, factor),
            }
        }
        if divisor != 1u32 {
            let (quotient, rest) = sum.div_rem(Integer::from(&divisor));
            sum = quotient;
            if rest != 0 {
                if !takes_fractions {
                    return false;
                }
                let common = rest.unsigned_abs_ref().gcd(&divisor);
                let missing = divisor.div_exact(&common);
                self.divide(&missing);
                let missing = Integer::from(missing);
                sum = sum * &missing + rest.div_exact(Integer::from(common));
                self.numerators.iter_mut().rev().skip(1).for_each(|numerator| *numerator *= &missing);
            }
        }
        self.numerators.pop_back();
        self.numerators.push_front(sum);
        true
    }

    /// In the order of their indices.
    pub(super) fn into_terms(self) -> impl Iterator<Item = Rational> {
        let denominator = Integer::from(self.denominator);
        self.numerators.into_iter().rev().map(move |numerator| Rational::from_integers(numerator, denominator.clone()))
    }
}

impl Stepper for Window {
    type Term = Unreduced;

    fn step(&mut self, rule: &Rule, index: i64) -> bool {
        // With one lag, a term is an earlier one times a small fraction, which needs no large gcd at all.
        let takes_fractions = rule.order <= COMMON_DENOMINATOR_MAX_ORDER && rule.lags.len() > 1;
        (takes_fractions || self.is_integral()) && self.step_over_common_denominator(rule, index, takes_fractions)
    }

    fn newest(&self) -> Unreduced {
        let numerator = self.numerators[0].clone();
        Unreduced { numerator, denominator: self.denominator.clone(), support: self.support.clone() }
    }

    fn newest_bytes(&self) -> usize {
        size_of::<Unreduced>() + ((self.numerators[0].significant_bits() + self.denominator_bits()) / 8) as usize
    }

    fn bytes(&self) -> usize {
        self.numerators.iter().map(|n| size_of::<Integer>() + (n.significant_bits() / 8) as usize).sum()
    }

    fn block(terms: Vec<Unreduced>, wants_decimal: bool, control: &Control) -> Result<Block> {
        if terms.iter().all(|term| term.denominator == 1u32) {
            return Ok(Block::Rationals(terms.into_iter().map(|term| term.numerator.into()).collect()));
        }
        let terms = terms.into_par_iter().map(|term| control.check().map(|()| term));
        // A `Rational` cannot be made without a full gcd, but its text can.
        Ok(match wants_decimal {
            true => Block::Decimal(terms.map(|term| Ok(term?.text())).collect::<Result<_>>()?),
            false => Block::Rationals(terms.map(|term| Ok(term?.rational())).collect::<Result<_>>()?),
        })
    }
}

impl Unreduced {
    fn rational(self) -> Rational {
        Rational::from_integers(self.numerator, self.denominator.into())
    }

    fn text(self) -> Vec<u8> {
        let Self { mut numerator, mut denominator, mut support } = self;
        if numerator == 0 {
            return vec![b'0'];
        }
        // Every prime that is still common divides the support. Squaring it removes high powers in few rounds.
        while support != 1u32 {
            let shared = (numerator.unsigned_abs_ref() % &support).gcd(support);
            let common = (&denominator % &shared).gcd(shared);
            denominator.div_exact_assign(&common);
            numerator.div_exact_assign(Integer::from(&common));
            support = common.square();
        }
        let (above, below) = rayon::join(|| natural_text(numerator.unsigned_abs_ref()), || natural_text(&denominator));
        let sign: &[u8] = if numerator < 0 { b"-" } else { b"" };
        if denominator == 1u32 { [sign, &above].concat() } else { [sign, &above, b"/", &below].concat() }
    }
}
