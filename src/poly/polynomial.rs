//! Small polynomials over the integers, for the coefficients of recurrences and differential equations.

use std::ops::{Add, Mul, Neg, Sub};

use malachite_base::num::arithmetic::traits::{DivExact, DivRem, Gcd, ModPowerOf2, PowerOf2};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;

use crate::arith::{Integer, Natural, Rational, integer_roots};

/// Coefficients from the constant term up, the last not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(Vec<Integer>);

impl Polynomial {
    pub(crate) fn new(mut coefficients: Vec<Integer>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1));
        Self(coefficients)
    }

    pub(crate) fn constant(value: impl Into<Integer>) -> Self {
        Self::new(vec![value.into()])
    }

    /// `slope * x + offset`.
    pub(crate) fn linear(slope: impl Into<Integer>, offset: impl Into<Integer>) -> Self {
        Self::new(vec![offset.into(), slope.into()])
    }

    /// (x + offset) (x + offset - 1) ..., with `count` factors.
    pub(crate) fn falling(offset: i64, count: usize) -> Self {
        (0..count as i64).fold(Self::constant(1), |product, k| &product * &Self::linear(1, offset - k))
    }

    pub(crate) fn coefficients(&self) -> &[Integer] {
        &self.0
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|c| *c < 0)
    }

    /// The size of the largest coefficient.
    pub(crate) fn bits(&self) -> u64 {
        self.0.iter().map(SignificantBits::significant_bits).max().unwrap_or(0)
    }

    pub(crate) fn at(&self, point: &Integer) -> Integer {
        self.0.iter().rev().fold(Integer::ZERO, |value, c| value * point + c)
    }

    pub(crate) fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(k, c)| c * Integer::from(k)).collect())
    }

    /// The polynomial at x + by.
    pub(crate) fn shifted(&self, by: i64) -> Self {
        let (mut coefficients, by) = (self.0.clone(), Integer::from(by));
        for done in 0..self.degree() {
            for k in (done..self.degree()).rev() {
                let carried = &coefficients[k + 1] * &by;
                coefficients[k] += carried;
            }
        }
        Self(coefficients)
    }

    /// The greatest whole number at which a polynomial other than zero vanishes.
    pub(crate) fn last_root(&self) -> Option<Integer> {
        self.roots().into_iter().max()
    }

    pub(crate) fn roots(&self) -> Vec<Integer> {
        integer_roots(&self.0.iter().map(Rational::from).collect::<Vec<_>>())
    }

    /// The quotient, if there is no remainder. The divisor is not zero.
    pub(crate) fn divided(&self, divisor: &Self) -> Option<Self> {
        let (mut rest, degree) = (self.0.clone(), divisor.degree());
        let mut quotient = vec![Integer::ZERO; rest.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            let (factor, remainder) = (&rest[k + degree]).div_rem(&divisor.0[degree]);
            if remainder != 0 {
                return None;
            }
            if factor != 0 {
                rest[k..].iter_mut().zip(&divisor.0).for_each(|(rest, c)| *rest -= c * &factor);
            }
            quotient[k] = factor;
        }
        rest.iter().all(|c| *c == 0).then_some(Self(quotient))
    }

    /// The quotient by a known divisor.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        self.divided(divisor).expect("the divisor divides")
    }

    fn content(&self) -> Integer {
        self.0.iter().fold(Natural::ZERO, |gcd, c| if gcd == 1u32 { gcd } else { gcd.gcd(c.unsigned_abs_ref()) }).into()
    }

    pub(crate) fn primitive(&self) -> Self {
        let content = if self.is_negative() { -self.content() } else { self.content() };
        Self(self.0.iter().map(|c| c.div_exact(&content)).collect())
    }

    /// The greatest common divisor, with a positive leading coefficient.
    ///
    /// It is read off the gcd of the values at a large power of two. If what is read divides both polynomials it is
    /// their gcd, and from some power on it does (Char, Geddes and Gonnet, "GCDHEU: heuristic polynomial GCD
    /// algorithm based on integer GCD computation").
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let content = Self::constant(self.content().unsigned_abs_ref().gcd(other.content().unsigned_abs_ref()));
        match (self, other) {
            (zero, other) | (other, zero) if zero.is_zero() => return &other.primitive() * &content,
            (constant, _) | (_, constant) if constant.degree() == 0 => return content,
            _ => {}
        }
        let (a, b) = (self.primitive(), other.primitive());
        let mut width = a.bits().min(b.bits()) + 16;
        loop {
            let mut value =
                Integer::from(pack(&a.0, width).unsigned_abs_ref().gcd(pack(&b.0, width).unsigned_abs_ref()));
            let mut digits = vec![];
            while value != 0 {
                let half = Integer::power_of_2(width - 1);
                let digit = Integer::from((&value + &half).mod_power_of_2(width)) - half;
                value = (value - &digit) >> width;
                digits.push(digit);
            }
            let candidate = Self(digits).primitive();
            if !candidate.is_zero()
                && (candidate.degree() == 0 || a.divided(&candidate).and(b.divided(&candidate)).is_some())
            {
                return &candidate * &content;
            }
            width *= 2;
        }
    }

    pub(crate) fn lcm(&self, other: &Self) -> Self {
        self * &other.over(&self.gcd(other))
    }

    pub(crate) fn is_one(&self) -> bool {
        self.0 == [Integer::ONE]
    }
}

fn schoolbook(left: &[Integer], right: &[Integer]) -> Polynomial {
    let mut product = vec![Integer::ZERO; left.len() + right.len()];
    let others: Vec<_> = right.iter().enumerate().filter(|(_, b)| **b != 0).collect();
    for (i, a) in left.iter().enumerate().filter(|(_, a)| **a != 0) {
        others.iter().for_each(|&(j, b)| product[i + j] += a * b);
    }
    Polynomial::new(product)
}

/// The value at 2^width.
fn pack(coefficients: &[Integer], width: u64) -> Integer {
    match coefficients.split_at(coefficients.len() / 2) {
        ([], high) => high.first().cloned().unwrap_or_default(),
        (low, high) => pack(low, width) + (pack(high, width) << (width * low.len() as u64)),
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        let (long, short) = if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        let mut sum = long.0.clone();
        sum.iter_mut().zip(&short.0).for_each(|(sum, c)| *sum += c);
        Polynomial::new(sum)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial(self.0.iter().map(Neg::neg).collect())
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self + &-other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        schoolbook(&self.0, &other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all(degree: u32) -> impl Iterator<Item = Polynomial> {
        (0..5i32.pow(degree + 1))
            .map(move |code| Polynomial::new((0..=degree).map(|k| (code / 5i32.pow(k) % 5 - 2).into()).collect()))
    }

    #[test]
    fn a_common_factor_is_found_and_nothing_is_left() {
        let common = Polynomial::new([6, -4, 0, 14].map(Integer::from).to_vec());
        for (a, b) in
            all(2).flat_map(|a| all(1).map(move |b| (a.clone(), b))).filter(|(a, b)| !a.is_zero() && !b.is_zero())
        {
            let gcd = (&a * &common).gcd(&(&b * &common)).divided(&common).unwrap();
            let (a, b) = (a.over(&gcd), b.over(&gcd));
            let shares = |factor: &Polynomial| !factor.is_zero() && a.divided(factor).and(b.divided(factor)).is_some();
            assert_eq!(all(1).filter(shares).count(), 2, "only 1 and -1 divide both");
        }
    }

    #[test]
    fn a_shift_moves_the_values() {
        for a in all(3) {
            assert_eq!(a.shifted(-3).at(&10.into()), a.at(&7.into()));
        }
    }
}
