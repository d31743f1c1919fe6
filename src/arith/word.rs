//! Residues modulo any number from 1 to 2^64.

use super::{Integer, Ring, no_inverse};
use crate::control::Control;
use crate::error::Result;

/// Residues are `u64` in `0..modulus`.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    /// The modulus, with 0 for 2^64.
    modulus: u64,
    /// Leading zeros of the modulus.
    shift: u32,
    /// floor((2^128 - 1) / (modulus << shift)) - 2^64.
    reciprocal: u64,
    /// floor((2^64 - 1) / modulus) for a modulus under 2^32, else 0.
    short_reciprocal: u64,
    control: Control,
}

impl Word {
    /// The modulus lies in `1..=2^64`.
    pub(crate) fn new(modulus: u128, control: &Control) -> Self {
        debug_assert!((1..=1 << 64).contains(&modulus));
        let modulus = modulus as u64;
        let shift = modulus.leading_zeros() % 64;
        let reciprocal = u128::MAX.checked_div(u128::from(modulus << shift)).unwrap_or(0) as u64;
        let short_reciprocal = if shift >= 32 { u64::MAX / modulus } else { 0 };
        Self { modulus, shift, reciprocal, short_reciprocal, control: control.clone() }
    }

    pub(crate) fn modulus(&self) -> u128 {
        u128::from(self.modulus.wrapping_sub(1)) + 1
    }

    #[inline]
    pub(crate) fn reduce(&self, value: u64) -> u64 {
        if self.short_reciprocal == 0 {
            return self.reduce_product(value.into());
        }
        // Barrett: the estimated quotient is at most one too small.
        let quotient = ((u128::from(value) * u128::from(self.short_reciprocal)) >> 64) as u64;
        let rest = value - quotient * self.modulus;
        rest.min(rest.wrapping_sub(self.modulus))
    }

    #[inline]
    pub(crate) fn reduce_wide(&self, value: u128) -> u64 {
        let high = self.reduce((value >> 64) as u64);
        self.reduce_product(u128::from(high) << 64 | u128::from(value as u64))
    }

    /// Reduces a value under modulus * 2^64 (Möller and Granlund, "Improved division by invariant integers").
    #[inline]
    pub(crate) fn reduce_product(&self, value: u128) -> u64 {
        if self.modulus == 0 {
            return value as u64;
        }
        let (divisor, value) = (self.modulus << self.shift, value << (self.shift % 64));
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = if rest > estimate as u64 { rest.wrapping_add(divisor) } else { rest };
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }
}

impl Ring for Word {
    type Elem = u64;

    fn control(&self) -> &Control {
        &self.control
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.sub(a, &self.modulus.wrapping_sub(*b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(*b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.modulus), difference)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if self.short_reciprocal != 0 {
            self.reduce(a * b)
        } else {
            self.reduce_product(u128::from(*a) * u128::from(*b))
        }
    }

    fn inv(&self, a: &u64) -> Result<u64> {
        // Euclid, keeping rest = factor * a modulo the modulus.
        let (mut rest, mut next_rest) = (self.modulus(), u128::from(*a));
        let (mut factor, mut next_factor) = (0i128, 1i128);
        while next_rest != 0 {
            let quotient = rest / next_rest;
            (rest, next_rest) = (next_rest, rest - quotient * next_rest);
            (factor, next_factor) = (next_factor, factor - quotient as i128 * next_factor);
        }
        if rest == 1 { Ok(factor.rem_euclid(self.modulus() as i128) as u64) } else { Err(no_inverse(a)) }
    }

    #[inline(always)]
    fn int(&self, value: i64) -> u64 {
        if value >= 0 && (value as u64) < self.modulus {
            return value as u64;
        }
        let size = self.reduce(value.unsigned_abs());
        if value < 0 { self.neg(&size) } else { size }
    }

    fn integer(&self, value: &Integer) -> u64 {
        let limbs = value.unsigned_abs_ref().limbs().rev();
        let size = limbs.fold(0, |rest, limb| self.reduce_product(u128::from(rest) << 64 | u128::from(limb)));
        if *value < 0 { self.neg(&size) } else { size }
    }
}
