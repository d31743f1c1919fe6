use super::kronecker::mul_integers;
use super::*;
use crate::arith::{BigMod, Integer, Natural, Rational, Rationals, Ring, Word};
use crate::control::Control;
use crate::error::ErrorKind;

/// Transform primes with many and few roots, moduli for each number of fixed primes, even and composite ones.
pub(crate) const MODULI: [u128; 14] = [
    998_244_353,
    12_289,
    1_073_707_009,
    1,
    2,
    7,
    1_000_003,
    1_000_000_007,
    (1 << 30) + 3,
    1 << 32,
    (1 << 50) - 27,
    (1 << 61) - 1,
    (1 << 64) - 59,
    1 << 64,
];

pub(crate) fn word(modulus: u128) -> Word {
    Word::new(modulus, &Control::default())
}

/// Seeded coefficients: small fractions where elements grow, else spread over the ring.
pub(crate) fn random<R: PolyRing>(r: &R, len: usize, seed: u64) -> Vec<R::Elem> {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    let mut next = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state as i64
    };
    let mut element = || match R::GROWS {
        true => r.rational(&Rational::from_signeds(next() % 9, 1 + (next() & 1))).unwrap(),
        false => r.int(next()),
    };
    (0..len).map(|_| element()).collect()
}

pub(crate) fn naive<R: Ring>(r: &R, a: &[R::Elem], b: &[R::Elem], lo: usize, hi: usize) -> Vec<R::Elem> {
    let mut product = vec![r.zero(); hi];
    for (i, x) in a.iter().enumerate().take(hi) {
        product[i..].iter_mut().zip(b).for_each(|(sum, y)| r.add_mul(sum, x, y));
    }
    product.split_off(lo)
}

fn check_products<R: PolyRing>(r: &R, lengths: &[usize]) {
    for &a_len in lengths {
        for &b_len in lengths {
            let (a, b) = (random(r, a_len, 1), random(r, b_len, 2));
            let end = a_len + b_len + 2;
            let expected = naive(r, &a, &b, 0, end);
            let (short, long) = (a_len.min(b_len), a_len.max(b_len));
            for (lo, hi) in [(0, end), (0, long), (short, long), (end / 3, end / 2), (end - 1, end), (0, 0)] {
                assert_eq!(mul_range(r, &a, &b, lo, hi).unwrap(), expected[lo..hi], "{a_len} {b_len} {lo} {hi}");
                assert_eq!(r.mul_dense(&a, &b, lo, hi).unwrap(), expected[lo..hi], "{a_len} {b_len} {lo} {hi}");
            }
        }
        let a = random(r, a_len, 3);
        assert_eq!(mul(r, &a, &a).unwrap(), naive(r, &a, &a, 0, (2 * a_len).saturating_sub(1)));
    }
}

#[test]
fn products_match_the_definition() {
    for modulus in MODULI {
        check_products(&word(modulus), &[0, 1, 2, 17, 64, 65, 300, 1100]);
    }
    check_products(&Rationals::default(), &[0, 1, 2, 17, 70]);
    check_products(&BigMod::new(Natural::from(u128::MAX), &Control::default()), &[0, 1, 2, 17, 70]);
}

#[test]
fn sparse_and_shifted_factors() {
    let r = word(1_000_000_007);
    let thin = |step: usize, start: usize| {
        let mut a = random(&r, 900, step as u64);
        a.iter_mut().enumerate().filter(|(k, _)| k % step != 0 || *k < start).for_each(|(_, c)| *c = 0);
        a
    };
    let factors = [thin(1, 0), thin(1, 500), thin(7, 3), thin(40, 0), thin(299, 1), thin(1, 900)];
    for a in &factors {
        for b in &factors {
            for (lo, hi) in [(0, 1900), (400, 700), (1000, 1001)] {
                assert_eq!(mul_range(&r, a, b, lo, hi).unwrap(), naive(&r, a, b, lo, hi));
            }
        }
    }
}

#[test]
fn integer_products_borrow_across_digits() {
    let values = [-(1i64 << 31), -1, 0, 1, (1 << 31) - 1];
    let polynomial = |code: usize| [code % 5, code / 5 % 5, code / 25].map(|digit| values[digit]);
    for (a, b) in (0..125 * 125).map(|code| (polynomial(code % 125), polynomial(code / 125))) {
        let product = mul_integers(&Control::default(), &a.map(Integer::from), &b.map(Integer::from), 1, 7).unwrap();
        let expected = naive(&Rationals::default(), &a.map(Rational::from), &b.map(Rational::from), 1, 7);
        assert_eq!(product.into_iter().map(Rational::from).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn products_past_the_memory_limit_are_refused() {
    let r = Word::new(998_244_353, &Control::new(None, 50_000));
    let a = random(&r, 5000, 1);
    assert_eq!(mul_range(&r, &a, &a, 4000, 6000).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(mul_range(&r, &a, &a, 0, usize::MAX).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn long_products_on_any_number_of_threads() {
    // Whole, in blocks, sliding, and past the longest transform of the modulus.
    let cases = [
        (998_244_353, 130_000, 130_000),
        (1 << 64, 70_000, 66_000),
        (1_000_000_007, 300, 90_000),
        (12_289, 9000, 9000),
    ];
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        for (modulus, a_len, b_len) in cases {
            let r = word(modulus);
            let (a, b) = (random(&r, a_len, 1), random(&r, b_len, 2));
            let product = pool.install(|| mul(&r, &a, &b)).unwrap();
            for point in [1, -1, 12_345].map(|point| r.int(point)) {
                let value = |a: &[u64]| a.iter().rev().fold(0, |sum, c| r.add(&r.mul(&sum, &point), c));
                assert_eq!(value(&product), r.mul(&value(&a), &value(&b)), "{modulus}");
            }
        }
    }
}

#[test]
fn combinations_are_sums_of_multiples() {
    for modulus in [1, 2, 998_244_353, (1 << 32) - 1, (1 << 61) - 1, 1 << 64] {
        let r = word(modulus);
        for (len, count) in [0, 1, 7, 300].into_iter().flat_map(|len| (0..4).map(move |count| (len, count))) {
            let factors = [r.int(-1), r.int(123_456_789), r.int(-7)];
            let vectors = [random(&r, len, 1), random(&r, len, 2), vec![r.int(-1); len]];
            let terms = factors.iter().zip(vectors.iter().map(Vec::as_slice)).take(count);
            let at = |k: usize| terms.clone().fold(0, |sum, (factor, vector)| r.add(&sum, &r.mul(factor, &vector[k])));
            assert_eq!(r.combination(terms.clone(), len), (0..len).map(at).collect::<Vec<_>>());
        }
    }
}
