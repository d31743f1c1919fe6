//! Equations of ordinary generating functions, and the way to them from a recurrence.

use malachite_base::num::arithmetic::traits::{DivExact, Factorial, Lcm, Mod, UnsignedAbs};
use malachite_base::num::basic::traits::{One, Zero};

use super::Recurrence;
use crate::arith::{Integer, Natural, Rational, balanced, signed_numerator};
use crate::poly::Polynomial;

/// A sequence that starts past this index, or before 0, is described as a power of x times a series.
const MAX_PADDING: i64 = 64;

/// What is done j times to the series in the part j of an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Derivative,
    Power,
}

/// The sum over j of `coefficients[j]` times the jth derivative or power of a series A is `right`. The generating
/// function is x^`shift` A.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub operation: Operation,
    pub coefficients: Vec<Polynomial>,
    pub right: Polynomial,
    /// The terms of A that pick it among the solutions, with their exponents.
    pub conditions: Vec<(usize, Rational)>,
    pub shift: i64,
}

impl Equation {
    /// Without a common factor, and with the lowest term of the last coefficient positive.
    pub(super) fn reduced(mut self) -> Self {
        self.coefficients.truncate(self.coefficients.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
        let gcd =
            self.coefficients.iter().fold(self.right.clone(), |gcd, c| if gcd.is_one() { gcd } else { gcd.gcd(c) });
        let lowest_is_negative = |c: &Polynomial| c.coefficients().iter().find(|c| **c != 0).is_some_and(|c| *c < 0);
        let flips = self.coefficients.last().is_some_and(lowest_is_negative) != lowest_is_negative(&gcd);
        let gcd = if flips { -&gcd } else { gcd };
        self.coefficients.iter_mut().chain([&mut self.right]).for_each(|c| *c = c.over(&gcd));
        self
    }
}

/// Polynomials over the rationals, all multiplied by their least common denominator.
pub(super) fn cleared(polynomials: &[Vec<Rational>]) -> Vec<Polynomial> {
    let common = Rational::from(polynomials.iter().flatten().fold(Natural::ONE, |lcm, c| lcm.lcm(c.denominator_ref())));
    polynomials.iter().map(|p| Polynomial::new(p.iter().map(|c| signed_numerator(&(c * &common))).collect())).collect()
}

impl Recurrence {
    /// The linear differential equation of the generating function. With constant coefficients its order is 0.
    ///
    /// The part c(n) a(n - j) becomes x^j c(T + j) A, where T = x d/dx. By Newton's forward differences, p(T) is the sum
    /// of (D^i p)(0) / i! times x^i (d/dx)^i. The right side is what the recurrence leaves at the initial terms.
    /// If the terms stand for residues modulo `prime` and the coefficients are constant, it is reduced.
    pub(crate) fn differential(&self, prime: Option<&Natural>) -> Equation {
        let shift = if (0..=MAX_PADDING).contains(&self.first) { 0 } else { self.first };
        let (padding, degree) = ((self.first - shift) as usize, self.degree());
        let mut parts = vec![vec![Rational::ZERO; self.order() + degree + 1]; degree + 1];
        let mut right = vec![Rational::ZERO; padding + self.initial.len()];
        for (lag, c) in self.coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let at = |exponent: usize| c.at(&(shift + (exponent + lag) as i64).into());
            let mut differences: Vec<Integer> = (0..=degree).map(at).collect();
            for (i, part) in parts.iter_mut().enumerate() {
                part[lag + i] = (&differences[0]).div_exact(Integer::from(Natural::factorial(i as u64))).into();
                differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
            }
            for ((sum, term), exponent) in right.iter_mut().skip(padding + lag).zip(&self.initial).zip(padding..) {
                *sum += Rational::from(at(exponent)) * term;
            }
        }
        if let Some(prime) = prime.filter(|_| degree == 0) {
            for c in right.iter_mut().filter(|c| *c.denominator_ref() == 1u32) {
                *c = balanced(&signed_numerator(c).mod_op(Integer::from(prime)).unsigned_abs(), prime).into();
            }
        }
        let condition = |root: Integer| {
            let exponent = usize::try_from(&(root - Integer::from(shift))).ok()?;
            let term = exponent.checked_sub(padding).map_or(Some(Rational::ZERO), |at| self.initial.get(at).cloned());
            Some((exponent, term?))
        };
        let conditions = self.coefficients[0].roots().into_iter().filter_map(condition).collect();
        parts.push(right);
        let mut coefficients = cleared(&parts);
        let right = coefficients.pop().unwrap_or_default();
        Equation { operation: Operation::Derivative, coefficients, right, conditions, shift }.reduced()
    }
}
