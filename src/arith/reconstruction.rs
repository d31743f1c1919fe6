//! Fractions from their residues (Wang, "A p-adic algorithm for univariate partial fractions").

use malachite_base::num::arithmetic::traits::{DivRem, FloorSqrt, Gcd};
use malachite_base::num::basic::traits::{One, Zero};

use super::{Integer, Natural, Rational};

/// The fraction with this residue whose numerator and denominator are at most sqrt(modulus / 2), if there is one.
pub(crate) fn reconstruct(residue: &Natural, modulus: &Natural) -> Option<Rational> {
    let bound = (modulus >> 1u32).floor_sqrt();
    // Euclid, keeping rest = factor * residue modulo the modulus.
    let (mut last_rest, mut rest) = (modulus.clone(), residue.clone());
    let (mut last_factor, mut factor) = (Integer::ZERO, Integer::ONE);
    while rest > bound {
        let (quotient, next_rest) = last_rest.div_rem(&rest);
        let next_factor = last_factor - Integer::from(quotient) * &factor;
        (last_rest, rest, last_factor, factor) = (rest, next_rest, factor, next_factor);
    }
    let denominator = factor.unsigned_abs_ref();
    (*denominator <= bound && denominator.gcd(&rest) == 1u32).then(|| Rational::from_integers(rest.into(), factor))
}

/// The integer of least size with this residue.
pub(crate) fn balanced(residue: &Natural, modulus: &Natural) -> Integer {
    if residue << 1u32 > *modulus { -(modulus - residue) } else { residue.into() }
}

/// Integers of at most sqrt(modulus / 2) that are proportional to the residues, if there are any.
pub(crate) fn reconstruct_direction(residues: &[Natural], modulus: &Natural) -> Option<Vec<Integer>> {
    let (bound, mut denominator) = ((modulus >> 1u32).floor_sqrt(), Natural::ONE);
    for residue in residues {
        denominator *= reconstruct(&(residue * &denominator % modulus), modulus)?.into_denominator();
        if denominator > bound {
            return None;
        }
    }
    let scaled = residues.iter().map(|residue| balanced(&(residue * &denominator % modulus), modulus));
    scaled.map(|entry| (*entry.unsigned_abs_ref() <= bound).then_some(entry)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_residue_agrees_with_a_search() {
        for residue in 0..211i64 {
            let mut pairs = (1..=10i64).flat_map(|below| (-10..=10i64).map(move |above| (above, below)));
            let plain = pairs.find(|(above, below)| (residue * below - above) % 211 == 0);
            let found = reconstruct(&(residue as u64).into(), &211u32.into());
            assert_eq!(found, plain.map(|(above, below)| Rational::from_signeds(above, below)));
        }
        let direction = reconstruct_direction(&[106u32, 70, 1].map(Natural::from), &211u32.into());
        assert_eq!(direction.unwrap(), [3, -2, 6]);
    }
}
