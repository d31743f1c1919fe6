//! The rings that a formula can be evaluated in.

use crate::arith::{BigMod, Constant, Constants, Integer, Natural, Rational, Word, no_inverse, primes};
use crate::error::Result;
use crate::poly::PolyRing;

pub(crate) trait Domain: PolyRing {
    /// Whether a zero is truly zero, and not only zero modulo something.
    const EXACT: bool = false;

    /// An irrational constant has no residue. That fails as a missing inverse does, so the planner goes exact.
    fn constant(&self, value: &Constant) -> Result<Self::Elem> {
        self.rational(value.as_rational().ok_or_else(|| no_inverse(value))?)
    }

    /// Whether 1, ..., n all have inverses.
    fn has_units_to(&self, n: u64) -> bool;

    /// The element itself, in an exact ring.
    fn exact<'e>(&self, _value: &'e Self::Elem) -> Option<&'e Constant> {
        None
    }
}

impl Domain for Word {
    fn has_units_to(&self, n: u64) -> bool {
        let Ok(modulus) = u64::try_from(self.modulus()) else { return n < 2 };
        n < modulus && (n > 16 && primes::is_prime(modulus) || (2..=n).all(|k| modulus % k != 0))
    }
}

impl Domain for BigMod {
    fn has_units_to(&self, n: u64) -> bool {
        (2..=n).all(|k| self.modulus() % Natural::from(k) != 0u32)
    }
}

impl Domain for Constants {
    const EXACT: bool = true;

    fn has_units_to(&self, _n: u64) -> bool {
        true
    }

    fn constant(&self, value: &Constant) -> Result<Constant> {
        Ok(value.clone())
    }

    fn exact<'e>(&self, value: &'e Constant) -> Option<&'e Constant> {
        Some(value)
    }
}

/// Replaces each value by its inverse, with one inversion in all where those are costly.
pub(super) fn invert_all<R: Domain>(ring: &R, values: &mut [R::Elem]) -> Result<()> {
    if R::EXACT {
        return values.iter_mut().try_for_each(|value| ring.inv(value).map(|inverse| *value = inverse));
    }
    crate::series::invert_all(ring, values)
}

/// `base^exponent`, with a check on its size in an exact ring.
pub(super) fn power<R: Domain>(ring: &R, base: &R::Elem, exponent: &Integer) -> Result<R::Elem> {
    if let Some(base) = ring.exact(base) {
        let exponent = Rational::from(exponent).into();
        return ring.constant(&Constants::new(ring.control()).power(base, &exponent)?);
    }
    let power = ring.pow(base, exponent.unsigned_abs_ref());
    if *exponent < 0 { ring.inv(&power) } else { Ok(power) }
}
