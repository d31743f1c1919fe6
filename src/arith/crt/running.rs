//! One integer, rebuilt as primes arrive.

use malachite_base::num::arithmetic::traits::{ModInverse, ModMul, ModSub};
use malachite_base::num::logic::traits::SignificantBits;

use super::MARGIN_BITS;
use crate::arith::Natural;

/// A residue modulo a product of distinct primes.
pub(crate) struct Running {
    value: Natural,
    modulus: Natural,
}

impl Running {
    /// From pairs of a prime and a residue.
    pub(crate) fn new(residues: &[(u32, u32)]) -> Self {
        match *residues {
            [] => Self { value: 0u32.into(), modulus: 1u32.into() },
            [(prime, residue)] => Self { value: residue.into(), modulus: prime.into() },
            _ => {
                let (first, second) = residues.split_at(residues.len() / 2);
                let mut running = Self::new(first);
                running.extend(second);
                running
            }
        }
    }

    /// Takes in one or more new primes.
    pub(crate) fn extend(&mut self, residues: &[(u32, u32)]) {
        let Self { value, modulus } = Self::new(residues);
        let inverse = (&self.modulus % &modulus).mod_inverse(&modulus).expect("the primes are distinct");
        self.value += value.mod_sub(&self.value % &modulus, &modulus).mod_mul(inverse, &modulus) * &self.modulus;
        self.modulus *= modulus;
    }

    pub(crate) fn modulus_bits(&self) -> u64 {
        self.modulus.significant_bits()
    }

    /// If this holds, the integer also fits a [`Basis`](super::Basis) of the same primes, rounding included.
    pub(crate) fn fits(&self) -> bool {
        let size = self.value.significant_bits().min((&self.modulus - &self.value).significant_bits());
        size + u64::from(MARGIN_BITS) + 2 <= self.modulus_bits()
    }
}
