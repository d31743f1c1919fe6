//! Estimates, from the first exact terms, of how large later ones are and what their denominators divide.
//!
//! No result rests on these. A wrong size costs time, and wrong denominators make the residues fit no integers.

use malachite_base::num::arithmetic::traits::{Factorial, Lcm, Pow};
use malachite_base::num::basic::traits::One;

use crate::arith::{Natural, Rational, Ring, Word, log2, primes};
use crate::error::Result;
use crate::series;

/// A division by x^k moves k more factors into a factorial.
const FACTORIAL_SHIFT: u64 = 16;
const MAX_FACTORIALS: u64 = 3;

/// The term at position n has a denominator that divides constant * base^n * ((n + shift)!)^factorials.
pub(super) struct Denominators {
    constant: Natural,
    base: Natural,
    factorials: u64,
}

pub(super) struct Growth {
    /// The largest size in bits, numerator and denominator together, in the first half of the probe and in all.
    sizes: [f64; 2],
    length: f64,
    pub denominators: Option<Denominators>,
}

impl Growth {
    pub(super) fn new(probe: &[Rational]) -> Self {
        let size = |term: &Rational| log2(term.numerator_ref()) + log2(term.denominator_ref());
        let sizes = [probe.len() / 2, probe.len()].map(|length| probe[..length].iter().map(size).fold(1.0, f64::max));
        let denominators = (0..=MAX_FACTORIALS).find_map(|factorials| Denominators::fit(probe, factorials));
        Self { sizes, length: probe.len().max(1) as f64, denominators }
    }

    /// The size of the term at a position.
    pub(super) fn bits(&self, position: i64) -> f64 {
        let ([half, whole], scale) = (self.sizes, (position as f64 / self.length).max(1.0));
        match (whole / half).log2() {
            // Polynomial growth.
            power if power < 0.4 || whole < 8.0 => whole + (whole - half) * scale.log2(),
            power if power < 1.0 => whole * scale.powf(power),
            // a n + b n log n.
            power if power < 1.7 => scale * (whole + (whole - 2.0 * half) * scale.log2()),
            power => whole * scale.powf(power.min(3.0)),
        }
    }
}

impl Denominators {
    /// Fits if the second half of the probe brings no new prime.
    fn fit(probe: &[Rational], factorials: u64) -> Option<Self> {
        let bare = Self { constant: Natural::ONE, base: Natural::ONE, factorials };
        let rests: Vec<Natural> =
            probe.iter().zip(0..).map(|(term, n)| (term * Rational::from(bare.at(n))).into_denominator()).collect();
        let [half, whole] =
            [probe.len() / 2, probe.len()].map(|length| rests[..length].iter().fold(Natural::ONE, Lcm::lcm));
        let mut base = Natural::ONE;
        for (prime, exponent) in primes::split(&(&whole / &half)) {
            if &half % &prime != 0u32 {
                return None;
            }
            base *= prime.pow((exponent as f64 / (probe.len() / 2).max(1) as f64 + 0.25).ceil() as u64);
        }
        Some(Self { constant: whole, base, factorials })
    }

    pub(super) fn is_one(&self) -> bool {
        self.constant == 1u32 && self.factorials == 0
    }

    pub(super) fn at(&self, position: i64) -> Natural {
        let n = position.max(0) as u64;
        let factorial = if self.factorials == 0 { Natural::ONE } else { Natural::factorial(n + FACTORIAL_SHIFT) };
        &self.constant * (&self.base).pow(n) * factorial.pow(self.factorials)
    }

    pub(super) fn bits(&self, position: i64) -> f64 {
        let n = position as f64 + FACTORIAL_SHIFT as f64;
        log2(&self.constant) + n * (log2(&self.base) + self.factorials as f64 * (n.log2() - 1.4))
    }

    /// Multiplies the terms from a position on by their denominators.
    pub(super) fn clear(&self, ring: &Word, position: i64, terms: &mut [u64]) -> Result<()> {
        if self.is_one() {
            return Ok(());
        }
        let (base, first) = (ring.integer(&(&self.base).into()), position.max(0) as usize);
        let mut factor = ring.mul(&ring.integer(&(&self.constant).into()), &ring.pow(&base, &first.into()));
        let terms = terms.iter_mut().skip((-position).max(0) as usize);
        let factorials = series::factorials(ring, first + terms.len() + FACTORIAL_SHIFT as usize)?;
        for (term, factorial) in terms.zip(&factorials[first + FACTORIAL_SHIFT as usize..]) {
            *term = (0..self.factorials).fold(ring.mul(term, &factor), |term, _| ring.mul(&term, factorial));
            factor = ring.mul(&factor, &base);
        }
        Ok(())
    }
}
