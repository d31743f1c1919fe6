//! A linear recurrence with polynomial coefficients, without and with its initial terms.

use crate::arith::{Integer, Rational, Ring, Word};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::poly::{Polynomial, Ratio};

/// The furthest index from which a recurrence may take over, since the terms before it are computed exactly.
pub(crate) const MAX_START: i64 = 1 << 20;

/// The sum over j of `coefficients[j](n) a(n - j)` is 0 for every n from `from` on, and `coefficients[0](n)` is
/// not 0 there. The last coefficient is not the zero polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Relation {
    pub coefficients: Vec<Polynomial>,
    pub from: i64,
}

/// A sequence: `initial` from the index `first` on, and after that as in [`Relation`], with no pause. There are at
/// least as many initial terms as the order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Recurrence {
    pub coefficients: Vec<Polynomial>,
    pub first: i64,
    pub initial: Vec<Rational>,
}

/// The first index that is at least `from`, and past every root.
pub(crate) fn past_roots(polynomial: &Polynomial, from: i64) -> Result<i64> {
    let past = polynomial.last_root().map_or(from.into(), |root| (root + Integer::from(1)).max(from.into()));
    i64::try_from(&past).ok().filter(|&past| past <= from.max(MAX_START)).ok_or_else(|| {
        Error::limit(format!(
            "the recurrence holds only from index {past} on, and at most {MAX_START} terms may come before it"
        ))
    })
}

impl Relation {
    /// Tidies a relation that holds from `from` on and has a coefficient other than zero.
    pub(crate) fn new(mut coefficients: Vec<Polynomial>, mut from: i64) -> Result<Self> {
        coefficients.truncate(coefficients.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
        let zeros = coefficients.iter().take_while(|c| c.is_zero()).count();
        coefficients = coefficients[zeros..].iter().map(|c| c.shifted(zeros as i64)).collect();
        from = past_roots(&coefficients[0], from.saturating_sub(zeros as i64))?;
        let gcd = coefficients.iter().fold(Polynomial::default(), |gcd, c| if gcd.is_one() { gcd } else { gcd.gcd(c) });
        let gcd = if coefficients[0].is_negative() { -&gcd } else { gcd };
        Ok(Self { coefficients: coefficients.iter().map(|c| c.over(&gcd)).collect(), from })
    }

    /// The same from coefficients with denominators, none of which vanishes from `from` on.
    pub(crate) fn from_ratios(coefficients: &[Ratio], from: i64) -> Result<Self> {
        Self::new(Ratio::cleared(coefficients).0, from)
    }

    pub(crate) fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The relation of n! a(n), for a sequence that is 0 before index 0.
    pub(crate) fn times_factorial(&self) -> Result<Self> {
        let scaled =
            |(j, c): (usize, &Polynomial)| if c.is_zero() { c.clone() } else { c * &Polynomial::falling(0, j) };
        Self::new(self.coefficients.iter().enumerate().map(scaled).collect(), self.from.max(0))
    }

    /// Whether every solution of `factor` is, from some index on, a solution of this. If so, the index: it is past
    /// the start of both, and of every shift of `factor` that the division used.
    pub(crate) fn follows_from(&self, factor: &Self) -> Option<i64> {
        let steps = self.order().checked_sub(factor.order()).filter(|&steps| !self.leaves_remainder(factor, steps))?;
        // Each step cancels the furthest term with a shift of the factor, whose leading coefficient is not zero.
        let mut rest: Vec<Ratio> = self.coefficients.iter().cloned().map(Ratio::from).collect();
        for shift in 0..=steps {
            let shifted: Vec<Ratio> = factor.coefficients.iter().map(|c| c.shifted(-(shift as i64)).into()).collect();
            let multiple = &rest[shift] * &shifted[0].inverse()?;
            rest[shift..].iter_mut().zip(&shifted).for_each(|(rest, c)| *rest = &*rest - &(c * &multiple));
        }
        rest.iter().all(Ratio::is_zero).then(|| self.from.max(factor.from + steps as i64))
    }

    /// Whether the same division fails at one index modulo a prime. Exactly, a failing one swells at each step.
    fn leaves_remainder(&self, factor: &Self, steps: usize) -> bool {
        const PRIME: u128 = (1 << 61) - 1;
        const INDEX: usize = 1_234_567_891;
        let r = Word::new(PRIME, &Control::default());
        let values = |relation: &Self, index: usize| -> Vec<u64> {
            relation.coefficients.iter().map(|c| r.integer(&c.at(&index.into()))).collect()
        };
        let mut rest = values(self, INDEX);
        for shift in 0..=steps {
            let shifted = values(factor, INDEX - shift);
            let Ok(inverse) = r.inv(&shifted[0]) else { return false };
            let multiple = r.mul(&rest[shift], &inverse);
            rest[shift..].iter_mut().zip(&shifted).for_each(|(rest, c)| *rest = r.sub(rest, &r.mul(c, &multiple)));
        }
        rest.iter().any(|&value| value != 0)
    }
}

impl Recurrence {
    pub(crate) fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub(crate) fn degree(&self) -> usize {
        self.coefficients.iter().map(Polynomial::degree).max().unwrap_or(0)
    }

    /// The first index that the relation gives.
    pub(crate) fn start(&self) -> i64 {
        self.first + self.initial.len() as i64
    }
}
