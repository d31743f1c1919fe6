//! Rational roots of polynomials, by lifting the roots modulo a small prime (Loos, "Computing rational zeros of
//! integral polynomials by p-adic expansion"). No coefficient is factored.

use malachite_base::num::arithmetic::traits::{Lcm, Mod, ModInverse, Square, UnsignedAbs};
use malachite_base::num::basic::traits::{One, Zero};

use super::primes::is_prime;
use super::{Integer, Natural, Rational, Ring, Word, signed_numerator};
use crate::control::Control;

/// After this many primes with a repeated root, the polynomial is freed of its own repeated roots.
const TRIES_BEFORE_GCD: usize = 3;

/// The distinct rational roots in increasing order. Coefficients run from the constant term up. The zero
/// polynomial has none.
pub(crate) fn rational_roots(polynomial: &[Rational]) -> Vec<Rational> {
    let Some(lowest) = polynomial.iter().position(|c| *c != 0u32) else { return Vec::new() };
    let polynomial = trimmed(polynomial[lowest..].to_vec());
    let mut roots = if polynomial.len() > 1 { nonzero_roots(&polynomial) } else { Vec::new() };
    roots.extend((lowest > 0).then_some(Rational::ZERO));
    roots.sort();
    roots
}

/// The distinct integer roots in increasing order.
pub(crate) fn integer_roots(polynomial: &[Rational]) -> Vec<Integer> {
    rational_roots(polynomial).into_iter().filter_map(|root| Integer::try_from(root).ok()).collect()
}

fn nonzero_roots(polynomial: &[Rational]) -> Vec<Rational> {
    let mut integral = clear_denominators(polynomial);
    let (mut prime, mut tries) = (polynomial.len() as u64 + 30, 0);
    // Only finitely many primes divide the leading coefficient or the discriminant of a squarefree polynomial.
    loop {
        prime += (prime / 8).min(256);
        while !is_prime(prime) {
            prime += 1;
        }
        if let Some(roots) = simple_roots(&integral, prime) {
            let is_root = |x: &Rational| polynomial.iter().rev().fold(Rational::ZERO, |sum, c| sum * x + c) == 0u32;
            return roots.into_iter().filter_map(|root| lift(&integral, root, prime)).filter(is_root).collect();
        }
        tries += 1;
        if tries == TRIES_BEFORE_GCD {
            integral = clear_denominators(&squarefree(polynomial));
        }
    }
}

/// The roots modulo a prime, unless one is repeated or the degree drops.
fn simple_roots(polynomial: &[Integer], prime: u64) -> Option<Vec<u64>> {
    let ring = Word::new(prime.into(), &Control::default());
    let residues: Vec<u64> = polynomial.iter().rev().map(|c| ring.integer(c)).collect();
    let mut roots = (residues[0] != 0).then(Vec::new)?;
    for x in 0..prime {
        let step = |(value, slope), c| (ring.reduce(value * x + c), ring.reduce(slope * x + value));
        match residues.iter().copied().fold((0, 0), step) {
            (0, 0) => return None,
            (0, _) => roots.push(x),
            _ => {}
        }
    }
    Some(roots)
}

/// The only rational that can be a root and have this residue. Its numerator divides the constant term and its
/// denominator the leading one, so times the leading term it is an integer no larger than their product.
fn lift(polynomial: &[Integer], root: u64, prime: u64) -> Option<Rational> {
    let leading = polynomial.last()?;
    let bound = (leading * &polynomial[0]).unsigned_abs();
    let (mut root, mut modulus) = (Integer::from(root), Integer::from(prime));
    while modulus <= &bound << 1u32 {
        modulus = modulus.square();
        let (value, slope) = polynomial.iter().rev().fold((Integer::ZERO, Integer::ZERO), |(value, slope), c| {
            ((&value * &root + c).mod_op(&modulus), (slope * &root + value).mod_op(&modulus))
        });
        let inverse = slope.unsigned_abs().mod_inverse(modulus.unsigned_abs_ref())?;
        root = (root - value * Integer::from(inverse)).mod_op(&modulus);
    }
    let mut scaled = (root * leading).mod_op(&modulus);
    if scaled > bound {
        scaled -= modulus;
    }
    (*scaled.unsigned_abs_ref() <= bound).then(|| Rational::from_integers(scaled, leading.clone()))
}

fn clear_denominators(polynomial: &[Rational]) -> Vec<Integer> {
    let common = Rational::from(polynomial.iter().fold(Natural::ONE, |common, c| common.lcm(c.denominator_ref())));
    polynomial.iter().map(|c| signed_numerator(&(c * &common))).collect()
}

fn squarefree(polynomial: &[Rational]) -> Vec<Rational> {
    let mut common = polynomial.to_vec();
    let mut next: Vec<Rational> = polynomial.iter().enumerate().skip(1).map(|(i, c)| c * Rational::from(i)).collect();
    while let Some(leading) = next.last().cloned() {
        next.iter_mut().for_each(|c| *c /= &leading);
        let rest = divide_by_monic(common, &next).1;
        (common, next) = (next, rest);
    }
    divide_by_monic(polynomial.to_vec(), &common).0
}

/// The quotient and the remainder.
fn divide_by_monic(mut dividend: Vec<Rational>, divisor: &[Rational]) -> (Vec<Rational>, Vec<Rational>) {
    let degree = divisor.len() - 1;
    for top in (degree..dividend.len()).rev() {
        let (lower, upper) = dividend.split_at_mut(top);
        lower[top - degree..].iter_mut().zip(divisor).for_each(|(c, d)| *c -= d * &upper[0]);
    }
    let quotient = dividend.split_off(degree);
    (quotient, trimmed(dividend))
}

fn trimmed(mut polynomial: Vec<Rational>) -> Vec<Rational> {
    while polynomial.pop_if(|c| *c == 0u32).is_some() {}
    polynomial
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planted_roots_are_found() {
        let roots =
            ["-1000000000000000000000000000057/3", "-7", "-1/2", "0", "2/37", "1", "38", "98765432109876543211"];
        let roots: Vec<Rational> = roots.iter().map(|root| root.parse().unwrap()).collect();
        for choice in 0..1u32 << roots.len() {
            let chosen: Vec<_> = (0..roots.len()).filter(|i| choice >> i & 1 == 1).map(|i| roots[i].clone()).collect();
            let mut polynomial: Vec<Rational> = [-6, 0, 3].map(Rational::from).into();
            for root in chosen.iter().chain(chosen.iter().take(choice as usize % 3)) {
                polynomial.insert(0, Rational::ZERO);
                for i in 1..polynomial.len() {
                    let product = &polynomial[i] * root;
                    polynomial[i - 1] -= product;
                }
            }
            assert_eq!(rational_roots(&polynomial), chosen);
        }
        assert_eq!(integer_roots(&[3, -7, 2, 0].map(Rational::from)), [3]);
        assert!(rational_roots(&[Rational::ZERO]).is_empty() && rational_roots(&[Rational::ONE]).is_empty());
    }
}
