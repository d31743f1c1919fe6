//! Bounds on a scalar while indices run over infinite ranges.
//!
//! An index that runs from K on is K + t for a real t >= 0, one t for each slot. A bound is a polynomial in
//! those t. Since no monomial is negative, a polynomial whose other coefficients are not negative is least at its
//! constant term, and the coefficientwise minimum of two is below both. For K large enough this decides the
//! sign of any polynomial in one index.

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::{Floor, Pow, Reciprocal};
use malachite_base::num::basic::traits::Zero;

use crate::arith::Rational;

/// A bound with more terms is dropped.
const MAX_MONOMIALS: usize = 256;
/// The degree of the polynomial that stands in for an exponential.
const EXPONENTIAL_DEGREE: i64 = 3;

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

    pub(super) fn mul(&self, other: &Self) -> Option<Self> {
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
        let dip = if rising { Self::default() } else { self.dip(slot as u8)? };
        self.0.retain(|monomial, _| !has_slot(monomial));
        Some(self.add(&dip))
    }

    /// A lower bound for the monomials with one slot's t: a t^2 + b t >= -b^2 / 4a, if the higher ones only add.
    fn dip(&self, slot: u8) -> Option<Self> {
        let square = self.0.get(&vec![slot; 2]).filter(|a| **a > 0u32)?;
        let mut slope = Self::default();
        for (monomial, c) in &self.0 {
            let others: Vec<u8> = monomial.iter().copied().filter(|&other| other != slot).collect();
            match monomial.len() - others.len() {
                1 => drop(slope.0.insert(others, c.clone())),
                2.. if *c < 0u32 => return None,
                _ => {}
            }
        }
        slope.mul(&slope)?.mul(&Self::constant(-(square << 2u32).reciprocal()))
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

    pub(super) fn between(low: impl Into<Rational>, high: impl Into<Rational>) -> Self {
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
    pub(super) fn whole_least(&self, most: u64) -> Option<u64> {
        self.least().filter(|least| *least >= 0u32).map(|least| u64::try_from(&least.floor()).unwrap_or(most).min(most))
    }
}

/// A lower bound for base^exponent, where the exponent is at least `least` and the base at least 1.
pub(super) fn exponential(base: u64, least: u64, exponent: &Bound) -> Option<Bound> {
    // b^r >= exp(r/2) >= (1 + r/2d)^d for b >= 2 and r >= 0, which outgrows any polynomial of lower degree.
    let degree = if exponent.0.len() <= 2 { EXPONENTIAL_DEGREE } else { 1 };
    let rate = Bound::constant(Rational::from_signeds(i64::from(base >= 2), 2 * degree));
    let factor = Bound::constant(1).add(&exponent.add(&Bound::constant(least).neg()).mul(&rate)?);
    (0..degree).try_fold(Bound::constant(Rational::from(base).pow(least)), |power, _| power.mul(&factor))
}
