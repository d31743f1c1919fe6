//! Two more ways to hold the last terms of a sequence: as decimal integers, and as separate fractions.

use std::collections::VecDeque;

use malachite_base::num::basic::traits::Zero;
use malachite_base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

use super::rule::Rule;
use super::stream::Stepper;
use super::window::Window;
use crate::arith::decimal::Decimal;
use crate::arith::{Block, Rational};
use crate::control::Control;
use crate::error::Result;

/// For a rule that fits words, while the terms are integers.
pub(super) struct Decimals {
    /// The newest first, and at least one.
    terms: VecDeque<Decimal>,
    factors: Vec<i64>,
}

impl Decimals {
    /// The window is integral.
    pub(super) fn new(window: Window) -> Self {
        let terms = window.numerators.into_par_iter().map(|term| Decimal::new(&term)).collect();
        Self { terms, factors: Vec::new() }
    }

    pub(super) fn into_window(self) -> Window {
        Window::of_integers(self.terms.into_iter().map(|term| term.to_integer()).collect())
    }
}

impl Stepper for Decimals {
    type Term = Decimal;

    fn step(&mut self, rule: &Rule, index: i64) -> bool {
        let divisor = rule.words_at(index, &mut self.factors);
        let multiples = self.factors.iter().zip(&rule.lags).map(|(&factor, lag)| (factor, &self.terms[lag - 1]));
        let Some(term) = Decimal::combination(multiples).divided(divisor as u64) else { return false };
        self.terms.pop_back();
        self.terms.push_front(term);
        true
    }

    fn newest(&self) -> Decimal {
        self.terms[0].clone()
    }

    fn newest_bytes(&self) -> usize {
        self.terms[0].bytes()
    }

    fn bytes(&self) -> usize {
        self.terms.iter().map(Decimal::bytes).sum()
    }

    fn block(terms: Vec<Decimal>, _: bool, _: &Control) -> Result<Block> {
        Ok(Block::Decimal(terms.par_iter().map(Decimal::text).collect()))
    }
}

/// For any rule. The newest term is first, and there is at least one.
pub(super) struct Fractions(VecDeque<Rational>);

impl Fractions {
    /// From terms in the order of their indices.
    pub(super) fn new(terms: impl Iterator<Item = Rational>) -> Self {
        let mut terms: VecDeque<_> = terms.collect();
        terms.make_contiguous().reverse();
        Self(terms)
    }
}

impl Stepper for Fractions {
    type Term = Rational;

    fn step(&mut self, rule: &Rule, index: i64) -> bool {
        let (divisor, factors) = rule.at(index);
        let multiples = factors.zip(&rule.lags).map(|(factor, lag)| &self.0[lag - 1] * Rational::from(factor));
        let sum = multiples.reduce(|sum, multiple| sum + multiple).unwrap_or(Rational::ZERO);
        self.0.pop_back();
        self.0.push_front(sum / Rational::from(divisor));
        true
    }

    fn newest(&self) -> Rational {
        self.0[0].clone()
    }

    fn newest_bytes(&self) -> usize {
        bytes(&self.0[0])
    }

    fn bytes(&self) -> usize {
        self.0.iter().map(bytes).sum()
    }

    fn block(terms: Vec<Rational>, _: bool, _: &Control) -> Result<Block> {
        Ok(Block::Rationals(terms))
    }
}

fn bytes(term: &Rational) -> usize {
    size_of::<Rational>() + (term.significant_bits() / 8) as usize
}
