//! A recurrence in the form that one step needs.

use malachite_base::num::arithmetic::traits::UnsignedAbs;

use crate::arith::decimal::MAX_WEIGHT;
use crate::arith::{Integer, Natural};
use crate::poly::Polynomial;
use crate::recurrence::Recurrence;

/// `divisor(n) a(n)` is the sum over k of `factors[k](n) a(n - lags[k])`. No factor is the zero polynomial.
pub(super) struct Rule {
    pub order: usize,
    pub divisor: Polynomial,
    pub lags: Vec<usize>,
    pub factors: Vec<Polynomial>,
    /// The coefficients of the divisor and then of the factors, if the sizes of all their values at any one index
    /// add up to at most [`MAX_WEIGHT`].
    words: Option<Vec<Vec<i64>>>,
}

impl Rule {
    /// For the indices before `end`.
    pub(super) fn new(recurrence: &Recurrence, end: i64) -> Self {
        let earlier = recurrence.coefficients.iter().enumerate().skip(1).filter(|(_, c)| !c.is_zero());
        let (lags, factors): (Vec<_>, Vec<_>) = earlier.map(|(lag, c)| (lag, -c)).unzip();
        let divisor = recurrence.coefficients[0].clone();
        let furthest = Natural::from(recurrence.start().unsigned_abs().max(end.unsigned_abs()).max(1));
        let bound = |c: &Polynomial| {
            c.coefficients().iter().rev().fold(Natural::default(), |bound, c| bound * &furthest + c.unsigned_abs_ref())
        };
        let all = || std::iter::once(&divisor).chain(&factors);
        let to_words = |c: &Polynomial| c.coefficients().iter().map(|c| i64::try_from(c).ok()).collect();
        let fits = all().map(bound).sum::<Natural>() <= MAX_WEIGHT;
        let words = fits.then(|| all().map(to_words).collect()).flatten();
        Self { order: recurrence.order(), divisor, lags, factors, words }
    }

    pub(super) fn fits_words(&self) -> bool {
        self.words.is_some()
    }

    /// Writes the factors at an index and returns the divisor, made positive. Only if the rule fits words.
    #[inline]
    pub(super) fn words_at(&self, index: i64, factors: &mut Vec<i64>) -> i64 {
        let mut values = self.words.iter().flatten().map(|c| c.iter().rev().fold(0, |value, c| value * index + c));
        let divisor = values.next().expect("the rule fits words");
        factors.clear();
        factors.extend(values.map(|value| value * divisor.signum()));
        divisor.abs()
    }

    /// The divisor at an index, made positive, and the factors.
    pub(super) fn at(&self, index: i64) -> (Natural, impl Iterator<Item = Integer>) {
        let value = move |position: usize, c: &Polynomial| match &self.words {
            Some(words) => words[position].iter().rev().fold(0, |value, c| value * index + c).into(),
            None => c.at(&index.into()),
        };
        let divisor: Integer = value(0, &self.divisor);
        let is_negative = divisor < 0;
        let factors = self.factors.iter().zip(1..).map(move |(c, position)| value(position, c));
        (divisor.unsigned_abs(), factors.map(move |factor| if is_negative { -factor } else { factor }))
    }
}
