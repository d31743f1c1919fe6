//! Rational functions over the rationals, in lowest terms.

use std::ops::{Add, Mul, Neg, Sub};

use super::Polynomial;
use crate::arith::{Rational, signed_numerator};

/// The denominator's leading coefficient is positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Ratio {
    /// The denominator is not zero.
    pub(crate) fn new(numerator: &Polynomial, denominator: &Polynomial) -> Self {
        let gcd = numerator.gcd(denominator);
        let gcd = if denominator.is_negative() { -&gcd } else { gcd };
        Self { numerator: numerator.over(&gcd), denominator: denominator.over(&gcd) }
    }

    pub(crate) fn constant(value: impl Into<Rational>) -> Self {
        let value = value.into();
        Self {
            numerator: Polynomial::constant(signed_numerator(&value)),
            denominator: Polynomial::constant(value.into_denominator()),
        }
    }

    pub(crate) fn variable() -> Self {
        Polynomial::linear(1, 0).into()
    }

    pub(crate) fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    pub(crate) fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(crate) fn degree(&self) -> usize {
        self.numerator.degree().max(self.denominator.degree())
    }

    pub(crate) fn as_constant(&self) -> Option<Rational> {
        (self.degree() == 0)
            .then(|| Rational::from_integers(self.numerator.at(&0.into()), self.denominator.at(&0.into())))
    }

    /// Roughly the word operations in a sum or product with another of its size.
    pub(crate) fn cost(&self) -> f64 {
        let (length, words) =
            (self.degree() as f64 + 1.0, self.numerator.bits().max(self.denominator.bits()) as f64 / 64.0 + 1.0);
        300.0 + length * length * (20.0 + words * words)
    }

    pub(crate) fn inverse(&self) -> Option<Self> {
        let signed = |part: &Polynomial| if self.numerator.is_negative() { -part } else { part.clone() };
        (!self.is_zero()).then(|| Self { numerator: signed(&self.denominator), denominator: signed(&self.numerator) })
    }

    pub(crate) fn derivative(&self) -> Self {
        let (a, b) = (&self.numerator, &self.denominator);
        Self::new(&(&(&a.derivative() * b) - &(a * &b.derivative())), &(b * b))
    }

    /// The function at x + by.
    pub(crate) fn shifted(&self, by: i64) -> Self {
        Self { numerator: self.numerator.shifted(by), denominator: self.denominator.shifted(by) }
    }

    /// The functions times their least common denominator, which comes second.
    pub(crate) fn cleared(all: &[Self]) -> (Vec<Polynomial>, Polynomial) {
        let common = all.iter().fold(Polynomial::constant(1), |common, ratio| common.lcm(&ratio.denominator));
        (all.iter().map(|ratio| &ratio.numerator * &common.over(&ratio.denominator)).collect(), common)
    }
}

impl Default for Ratio {
    fn default() -> Self {
        Polynomial::default().into()
    }
}

impl From<Polynomial> for Ratio {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::constant(1) }
    }
}

impl Add for &Ratio {
    type Output = Ratio;

    fn add(self, other: Self) -> Ratio {
        let gcd = self.denominator.gcd(&other.denominator);
        let (own, others) = (self.denominator.over(&gcd), other.denominator.over(&gcd));
        let numerator = &(&self.numerator * &others) + &(&other.numerator * &own);
        if numerator.is_zero() {
            return Ratio::default();
        }
        let common = numerator.gcd(&gcd);
        Ratio { numerator: numerator.over(&common), denominator: &own * &other.denominator.over(&common) }
    }
}

impl Neg for &Ratio {
    type Output = Ratio;

    fn neg(self) -> Ratio {
        Ratio { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Sub for &Ratio {
    type Output = Ratio;

    fn sub(self, other: Self) -> Ratio {
        self + &-other
    }
}

impl Mul for &Ratio {
    type Output = Ratio;

    fn mul(self, other: Self) -> Ratio {
        let (a, b) = (Ratio::new(&self.numerator, &other.denominator), Ratio::new(&other.numerator, &self.denominator));
        Ratio { numerator: &a.numerator * &b.numerator, denominator: &a.denominator * &b.denominator }
    }
}
