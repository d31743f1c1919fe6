//! Exactly uniform draws.
//!
//! What a seed gives is a promise to users, so the generator and each way of drawing from it are fixed.

use malachite_base::num::arithmetic::traits::ModPowerOf2;
use malachite_base::num::logic::traits::SignificantBits;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::Natural;
use crate::error::{Error, ErrorKind, Result};

/// xoshiro256++ (Blackman and Vigna), with its state from SplitMix64.
pub(crate) type Generator = Xoshiro256PlusPlus;

pub(crate) fn seeded(seed: u64) -> Generator {
    Generator::seed_from_u64(seed)
}

pub(crate) fn fresh_seed() -> Result<u64> {
    getrandom::u64().map_err(|cause| {
        Error::new(ErrorKind::Io, format!("the system gave no random seed: {cause}")).with_hint("give one with --seed")
    })
}

/// Uniform below a positive bound, by rejection.
pub(crate) fn natural_below(rng: &mut (impl Rng + ?Sized), bound: &Natural) -> Natural {
    let bits = bound.significant_bits();
    loop {
        let words = (0..bits.div_ceil(64)).map(|_| rng.next_u64()).collect();
        let value = Natural::from_owned_limbs_asc(words).mod_power_of_2(bits);
        if value < *bound {
            return value;
        }
    }
}

/// Uniform below a positive bound, by rejection.
pub(crate) fn wide_below(rng: &mut (impl Rng + ?Sized), bound: u128) -> u128 {
    loop {
        let value = (u128::from(rng.next_u64()) << 64 | u128::from(rng.next_u64())) >> bound.leading_zeros();
        if value < bound {
            return value;
        }
    }
}
