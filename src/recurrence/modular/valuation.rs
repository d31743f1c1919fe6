//! The power of a prime in the product of the values of a polynomial, from its roots modulo that prime.

use malachite_base::num::arithmetic::traits::{DivExact, Pow};
use malachite_base::num::factorization::traits::RemovePowerAssign;

use super::task::along;
use crate::arith::{Integer, Natural, Ring, Word};
use crate::control::Control;
use crate::poly::Polynomial;

/// Roots are found by trial among at most this many points for each unit of degree.
const TRIAL_POINTS: u64 = 128;

/// The values of a polynomial at the points under `len` that are not congruent to one of `roots`. All are units.
pub(super) struct Units {
    pub polynomial: Polynomial,
    pub len: u64,
    /// In increasing order, under the prime and under `len`.
    pub roots: Vec<u64>,
}

/// A product other than zero: a power of the prime times units.
pub(super) struct Factored {
    pub valuation: i128,
    pub units: Vec<Units>,
}

/// The product of the values at `0..len`, or `None` if it is 0.
///
/// The values at the points congruent to a root r are those of the polynomial at r + p x, whose content is a multiple
/// of p. Each such descent divides the length by p.
pub(super) fn factor_product(polynomial: &Polynomial, len: u64, prime: u64) -> Option<Factored> {
    let mut product = Factored { valuation: 0, units: Vec::new() };
    let mut pending = if len > 0 { vec![(polynomial.clone(), len)] } else { Vec::new() };
    while let Some((polynomial, len)) = pending.pop() {
        let kept = if len == 1 { 1 } else { usize::MAX };
        let coefficients = || polynomial.coefficients().iter().take(kept);
        let content = coefficients().filter(|c| **c != 0).map(|c| valuation(c.unsigned_abs_ref(), prime)).min()?;
        let power = Integer::from(prime).pow(content);
        let polynomial = Polynomial::new(coefficients().map(|c| c.div_exact(&power)).collect());
        product.valuation += i128::from(content) * i128::from(len);
        let roots = roots(&polynomial, prime, len.min(prime));
        pending
            .extend(roots.iter().map(|&root| (along(&polynomial, root as i64, prime), (len - root).div_ceil(prime))));
        product.units.push(Units { polynomial, len, roots });
    }
    Some(product)
}

/// The exponent of the prime in a positive number.
pub(super) fn valuation(value: &Natural, prime: u64) -> u64 {
    value.clone().remove_power_assign(&Natural::from(prime))
}

/// The roots under `end` of a polynomial that is not 0 modulo the prime, in increasing order (Rabin, "Probabilistic
/// algorithms in finite fields").
fn roots(polynomial: &Polynomial, prime: u64, end: u64) -> Vec<u64> {
    let field = Field(Word::new(prime.into(), &Control::default()));
    let r = &field.0;
    let reduced = trimmed(polynomial.coefficients().iter().map(|c| r.integer(c)).collect());
    if end <= TRIAL_POINTS * (reduced.len() as u64 - 1) {
        return (0..end)
            .filter(|x| reduced.iter().rev().fold(0, |value, c| r.add(&r.mul(&value, x), c)) == 0)
            .collect();
    }
    // A factor is split by whether x + shift is a square. Its factors of higher degree divide neither half.
    let (mut roots, mut pending) = (Vec::new(), vec![(field.monic(reduced), 0)]);
    while let Some((factor, shift)) = pending.pop() {
        match factor[..] {
            [_] => {}
            [constant, _] => roots.push(r.neg(&constant)),
            _ => {
                let power = field.power(shift, prime / 2, &factor);
                let minus = |value: u64| [&[r.sub(&power[0], &value)], &power[1..]].concat();
                for divisor in [minus(1), minus(prime - 1), vec![shift, 1]] {
                    pending.push((field.gcd(factor.clone(), trimmed(divisor)), r.add(&shift, &1)));
                }
            }
        }
    }
    roots.retain(|&root| root < end);
    roots.sort_unstable();
    roots
}

/// Short polynomials modulo a prime.
struct Field(Word);

impl Field {
    fn monic(&self, polynomial: Vec<u64>) -> Vec<u64> {
        let inverse = self.0.inv(&polynomial[polynomial.len() - 1]).expect("the modulus is prime");
        polynomial.iter().map(|c| self.0.mul(c, &inverse)).collect()
    }

    /// Modulo a monic polynomial, with zeros at the end kept.
    fn remainder(&self, mut dividend: Vec<u64>, divisor: &[u64]) -> Vec<u64> {
        while dividend.len() >= divisor.len() {
            let (start, factor) = (dividend.len() - divisor.len(), self.0.neg(&dividend[dividend.len() - 1]));
            dividend[start..].iter_mut().zip(divisor).for_each(|(c, d)| self.0.add_mul(c, d, &factor));
            dividend.pop();
        }
        dividend
    }

    /// The first argument is monic, and so is the result.
    fn gcd(&self, mut common: Vec<u64>, mut next: Vec<u64>) -> Vec<u64> {
        while !next.is_empty() {
            let divisor = self.monic(next);
            (next, common) = (trimmed(self.remainder(common, &divisor)), divisor);
        }
        common
    }

    /// (x + shift)^exponent modulo a monic polynomial.
    fn power(&self, shift: u64, exponent: u64, modulus: &[u64]) -> Vec<u64> {
        let mul = |a: &[u64], b: &[u64]| {
            let mut product = vec![0; a.len() + b.len() - 1];
            for (i, a) in a.iter().enumerate() {
                product[i..].iter_mut().zip(b).for_each(|(c, b)| self.0.add_mul(c, a, b));
            }
            self.remainder(product, modulus)
        };
        (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
            let square = mul(&power, &power);
            if exponent >> bit & 1 == 1 { mul(&square, &[shift, 1]) } else { square }
        })
    }
}

fn trimmed(mut polynomial: Vec<u64>) -> Vec<u64> {
    while polynomial.pop_if(|c| *c == 0).is_some() {}
    polynomial
}
