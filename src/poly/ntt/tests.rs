use super::garner::FIXED_PRIMES;
use super::roots::Roots;
use super::*;
use crate::arith::Ring;
use crate::arith::Simd;
use crate::poly::tests::{MODULI, naive, random, word};
use crate::poly::{Convolver, PolyRing};

#[test]
fn tables_hold_roots_and_exact_quotients() {
    for simd in Simd::available() {
        for p in FIXED_PRIMES.into_iter().chain([12_289, 1_073_707_009]) {
            let roots = Roots::new(simd, p, 512).unwrap();
            let ((values, quotients), p) = (roots.columns(), u64::from(p));
            for t in 0..512 {
                let (root, parent) = (u64::from(values[t]), u64::from(values[t / 2]));
                assert_eq!(root * root % p, if t % 2 == 0 { parent } else { p - parent });
                assert_eq!(u64::from(quotients[t]), (root << 32) / p);
            }
        }
    }
}

#[test]
fn moduli_without_roots_take_the_fixed_primes() {
    let blocks = [998_244_353, 12_289, 193, 97, 1, 65, 12_289 * 40_961, (15 << 27) + 1].map(max_direct_block);
    assert_eq!(blocks, [1 << 22, 1 << 11, 32, 0, 0, 0, 0, 0]);
}

#[test]
fn every_instruction_set_convolves_at_every_depth() {
    for modulus in MODULI {
        let r = word(modulus);
        let longest = if [998_244_353, (1 << 61) - 1].contains(&modulus) { 16 } else { 10 };
        for block in (5..=longest).map(|bits| 1usize << bits) {
            let (a, b) = (random(&r, 2 * block - 3, 1), random(&r, block - 1, 2));
            let cyclic = |k: usize| {
                r.dot(b.iter().enumerate().filter_map(|(j, b)| Some((b, a.get((k + 2 * block - j) % (2 * block))?))))
            };
            let mut results = Simd::available().into_iter().map(|simd| {
                let mut spectra = Spectra::new(&r, simd, block, 1, block).unwrap();
                let mut out = vec![0; 2 * block];
                spectra.store(0, &a);
                spectra.product(0, &b, 0, &mut out).unwrap();
                out
            });
            let first = results.next().unwrap();
            for k in [0, 1, block / 3, block - 1, block, block + 1, 2 * block - 1] {
                assert_eq!(first[k], cyclic(k), "{modulus} {block} {k}");
            }
            assert!(results.all(|other| other == first), "{modulus} {block}");
        }
    }
}

#[test]
fn long_sums_of_the_largest_residues_do_not_overflow() {
    for simd in Simd::available() {
        for modulus in MODULI.into_iter().chain((2..64).map(|bits| 1 << bits)) {
            let r = word(modulus);
            let a = vec![r.int(-1); 128];
            let mut spectra = Spectra::new(&r, simd, 64, 2, 18 * 64).unwrap();
            spectra.store(0, &a[..64]);
            spectra.store(1, &a);
            let mut out = vec![0; 61];
            spectra.sum_shifted(&[[(0, 1); 9], [(0, 0); 9]].concat(), &[(0, 0); 9], 65, &mut out).unwrap();
            assert_eq!(out, naive(&r, &naive(&r, &a, &a[..64], 65, 126), &[r.int(18)], 0, 61));
        }
    }
}

#[test]
fn termwise_products_are_exact() {
    for simd in Simd::available() {
        for modulus in [1, 2, 3, 998_244_353, 1 << 31, u32::MAX - 4, u32::MAX] {
            let r = word(modulus.into());
            let mut a = random(&r, 500, 1);
            a.extend([-1, -2, 0, 1].map(|value| r.int(value)));
            for factor in &a[480..] {
                let expected: Vec<_> = a.iter().map(|a| r.mul(a, factor)).collect();
                let (mut each, mut scaled) = (a.clone(), a.clone());
                mul_each(simd, modulus, &mut each, &vec![*factor; a.len()]);
                scale(simd, modulus, &mut scaled, *factor);
                assert!(each == expected && scaled == expected);
            }
        }
    }
}

#[test]
fn every_instruction_set_halves_an_index() {
    for (modulus, block) in [(193, 32), (12_289, 64), (1_073_707_009, 512), (998_244_353, 1 << 13)] {
        let r = word(modulus);
        let (p, mut q) = (random(&r, block, 1), random(&r, block, 2));
        q[0] = 1;
        let terms = |p: &[u64], q: &[u64], count| crate::series::div(&r, p, q, count).unwrap();
        let expected = terms(&p, &q, 16 * block + 8);
        for (simd, rest) in Simd::available().into_iter().flat_map(|simd| (0..8).map(move |rest| (simd, rest))) {
            let odd = [0, 1, 2].map(|level| rest >> level & 1 == 0);
            let [p, q] = halve(&r, simd, block, [&p, &q], &odd).unwrap();
            let every_eighth = expected.iter().skip(rest + 1).step_by(8);
            assert!(
                terms(&p, &q, 2 * block + 1)[1..].iter().zip(every_eighth).all(|(a, b)| a == b),
                "{modulus} {rest}"
            );
        }
    }
}

#[test]
fn factorials_and_division_by_indices_are_those_of_scalar_code() {
    let lengths = [512, 575, 2047, 2048, 2049, 4100];
    for (simd, n) in Simd::available().into_iter().flat_map(|simd| lengths.map(|n| (simd, n))) {
        for r in [998_244_353, 1_073_741_789, 10_007 * 10_009].map(word) {
            let plain = std::iter::successors(Some((1, 1)), |&(product, k)| Some((r.mul(&product, &k), k + 1)));
            let plain: Vec<u64> = plain.map(|(product, _)| product).take(n).collect();
            assert_eq!(factorials(&r, simd, n, false).unwrap(), plain);
            let inverses = factorials(&r, simd, n, true).unwrap();
            assert!(inverses.iter().zip(&plain).all(|(a, b)| u128::from(*a) < r.modulus() && r.mul(a, b) == 1));
            let (a, first) = (random(&r, n, 5), 1 + n % 100);
            let mut quotients = a.clone();
            assert!(divide_by_indices(&r, simd, &mut quotients, first));
            assert!((0..n).all(|k| quotients[k] == r.div(&a[k], &((first + k) as u64)).unwrap()));
        }
    }
}

#[test]
fn an_index_without_an_inverse_is_left_to_scalar_code() {
    let (r, simd) = (word(1009 * 10_007), Simd::available()[0]);
    let mut a = random(&r, 600, 1);
    assert!(factorials(&r, simd, 1010, true).is_none() && !divide_by_indices(&r, simd, &mut a, 500));
    assert_eq!(a, random(&r, 600, 1));
}
