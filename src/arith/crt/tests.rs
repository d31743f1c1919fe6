use std::array;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::logic::traits::SignificantBits;

use super::*;
use crate::arith::primes::is_prime;
use crate::arith::{Integer, Ring, Simd, Word};
use crate::control::Control;

fn residues(terms: &[Integer], modulus: u64) -> [u64; TILE] {
    let ring = Word::new(modulus.into(), &Control::default());
    array::from_fn(|lane| ring.integer(&terms[lane]))
}

fn rows(terms: &[Integer], primes: &[u32]) -> Vec<Row> {
    primes.iter().map(|&prime| vec![residues(terms, prime.into()).map(|residue| residue as u32)]).collect()
}

/// The smallest prime allowed, and then the largest ones.
fn primes(count: usize) -> Vec<u32> {
    let prime = |n: &u32| is_prime((*n).into());
    (LEAST_PRIME..).find(prime).into_iter().chain((0..PRIME_BOUND).rev().filter(prime)).take(count).collect()
}

#[test]
fn every_way_of_writing_out_gives_the_terms() {
    for count in [2, 3, 5, 16, 17, 40, 127, 128, 129, 256, 300, 4096, 4097] {
        let primes = primes(count);
        let basis = Basis::new(&primes);
        let largest = Integer::from(basis.product() >> (MARGIN_BITS + 1));
        let round = Integer::from(10).pow(largest.significant_bits() / 4);
        let binary = Integer::from(1) << (largest.significant_bits() - 1);
        let mixed = Integer::from(7).pow(largest.significant_bits() / 3);
        let sizes = [0.into(), 1.into(), &round - Integer::from(1), round, binary, mixed, &largest >> 9, largest];
        let terms: Vec<Integer> = sizes.into_iter().flat_map(|size| [-&size, size]).collect();
        let (rows, text) = (rows(&terms, &primes), terms.iter().map(|term| term.to_string().into_bytes()));
        let text: Vec<_> = text.collect();
        let other = Word::new(u64::MAX.into(), &Control::default());
        assert_eq!(basis.projection(&other).apply(&basis.coordinates(&rows, 0).unwrap()), residues(&terms, u64::MAX));
        let ways = Simd::available().into_iter().map(|simd| (simd, u64::MAX)).chain([(Simd::Portable, 0)]);
        for (simd, memory) in ways.take(if count > 1000 { 1 } else { 4 }) {
            assert_eq!(
                Expander::new(&basis, Radix::Binary, simd, 1000, memory).integers(&basis, &rows, 0, TILE),
                terms
            );
            assert_eq!(
                Expander::new(&basis, Radix::Decimal, simd, 1000, memory).decimals(&basis, &rows, 0, 13),
                text[..13]
            );
        }
    }
}

#[test]
fn the_running_test_of_fit_implies_that_of_the_basis() {
    let primes = primes(20);
    let basis = Basis::new(&primes);
    for (gap, sign) in (20..40).flat_map(|gap| [(gap, 1), (gap, -1)]) {
        let rows = rows(&vec![Integer::from(basis.product() >> gap) * Integer::from(sign); TILE], &primes);
        let pairs: Vec<_> = primes.iter().zip(&rows).map(|(&prime, row)| (prime, row[0][0])).collect();
        assert_eq!(Running::new(&pairs).fits(), gap >= MARGIN_BITS + 2);
        assert_eq!(basis.fits(&rows, 0, 3), basis.coordinates(&rows, 0).is_ok());
        assert!(gap == MARGIN_BITS || basis.fits(&rows, 0, 3) == (gap > MARGIN_BITS));
    }
}
