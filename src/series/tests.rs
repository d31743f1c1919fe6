use super::factorials::inverse_factorials;
use super::*;
use crate::arith::{BigMod, Natural, Rational, Rationals, Ring, Word};
use crate::control::{Control, Monitor};
use crate::error::ErrorKind;
use crate::poly::tests::{MODULI, naive, random, word};

fn padded<R: Ring>(r: &R, result: Result<Vec<R::Elem>>, n: usize) -> Vec<R::Elem> {
    let mut terms = result.unwrap();
    assert!(terms.len() <= n);
    terms.resize(n, r.zero());
    terms
}

/// Series that start with `head`: dense, of middling length, short, sparse, in x^3, and with nothing more.
fn shapes<R: PolyRing>(r: &R, head: &[i64], n: usize) -> Vec<Vec<R::Elem>> {
    let shape = |(len, keep): (usize, fn(usize) -> bool)| {
        let mut a = random(r, len.max(head.len()), len as u64);
        a.iter_mut().enumerate().filter(|(k, _)| !keep(*k)).for_each(|(_, c)| *c = r.zero());
        a.iter_mut().zip(head).for_each(|(c, &value)| *c = r.int(value));
        a
    };
    let all: fn(usize) -> bool = |_| true;
    [(n + 2, all), (n / 5, all), (4, all), (2, all), (n, |k| k.is_power_of_two()), (n, |k| k % 3 == 0), (0, all)]
        .map(shape)
        .into()
}

fn theta<R: Ring>(r: &R, a: &[R::Elem]) -> Vec<R::Elem> {
    a.iter().zip(0..).map(|(c, k)| r.mul(c, &r.int(k))).collect()
}

/// What must work in every ring.
fn check_without_division<R: PolyRing>(r: &R, n: usize) {
    let fit = |a: &[R::Elem]| naive(r, a, &[r.one()], 0, n);
    let numerator = random(r, n, 9);
    for b in shapes(r, &[-1], n) {
        assert_eq!(naive(r, &b, &padded(r, inv(r, &b, n), n), 0, n), fit(&[r.one()]), "inv {n}");
        assert_eq!(naive(r, &b, &padded(r, div(r, &numerator, &b, n), n), 0, n), numerator, "div {n}");
    }
    for a in shapes(r, &[1], n) {
        let power = |a: &[R::Elem], k: i64| (0..k).fold(fit(&[r.one()]), |p, _| padded(r, mul(r, &p, a, n), n));
        for (top, bottom) in [(0, 1), (2, 1), (23, 1), (-1, 1), (-3, 1), (1, 2), (-1, 2), (2, 3), (-1, 5)] {
            let result = pow(r, &a, &Rational::from_signeds(top, bottom), n);
            if n > 1 && r.inv(&r.int(bottom)).is_err() {
                assert_eq!(result.unwrap_err().kind(), ErrorKind::NotInvertible);
                continue;
            }
            let left = mul(r, &power(&padded(r, result, n), bottom), &power(&a, -top), n);
            assert_eq!(padded(r, left, n), power(&a, top), "pow {top}/{bottom} {n}");
        }
    }
}

fn check_with_division<R: PolyRing>(r: &R, n: usize) {
    for a in shapes(r, &[0], n) {
        let (h, f) = (theta(r, &a), padded(r, exp(r, &a, n), n));
        assert_eq!(naive(r, &h, &f, 0, n), theta(r, &f), "exp {n}");
        assert_eq!(padded(r, exp_of_derivative(r, &h, n), n), f);
        assert_eq!(padded(r, log(r, &f, n), n), naive(r, &a, &[r.one()], 0, n), "log {n}");
        let (sin, cos) = sin_cos(r, &a, n).unwrap();
        let (sin, cos) = (padded(r, Ok(sin), n), padded(r, Ok(cos), n));
        assert_eq!(naive(r, &h, &cos, 0, n), theta(r, &sin), "sin {n}");
        assert_eq!(naive(r, &h, &sin, 0, n), naive(r, &[r.int(-1)], &theta(r, &cos), 0, n), "cos {n}");
        assert!(n == 0 || (f[0] == r.one() && cos[0] == r.one() && r.is_zero(&sin[0])));
        let mut integral = derivative(r, &a).unwrap();
        mul_each(r, &mut integral, &inverses(r, a.len() + 1).unwrap()[1..]);
        assert_eq!(integral, a.get(1..).unwrap_or_default());
    }
}

fn check_composition<R: PolyRing>(r: &R, n: usize) {
    let horner = |f: &[R::Elem], g: &[R::Elem]| {
        f.iter().rev().fold(vec![r.zero(); n], |sum, c| {
            let mut sum = padded(r, mul(r, &sum, g, n), n);
            sum.iter_mut().take(1).for_each(|first| first.clone_from(c));
            sum
        })
    };
    for g in shapes(r, &[0], n) {
        for f in &shapes(r, &[3], n)[..3] {
            assert_eq!(padded(r, compose(r, f, &g, n), n), horner(f, &g), "compose {n}");
        }
    }
    for f in shapes(r, &[0, if r.inv(&r.int(3)).is_ok() { 3 } else { -1 }], n) {
        let g = padded(r, reversion(r, &f, n), n);
        assert_eq!(horner(&f, &g), naive(r, &[r.zero(), r.one()], &[r.one()], 0, n), "reversion {n}");
    }
}

#[test]
fn quotients_and_powers_modulo_every_kind_of_word() {
    for modulus in MODULI {
        [0, 1, 2, 3, 9, 70, 257, 700].into_iter().for_each(|n| check_without_division(&word(modulus), n));
    }
    check_without_division(&word(998_244_353), 2500);
}

#[test]
fn exponentials_modulo_primes() {
    for modulus in [998_244_353, 12_289, 1_000_000_007, (1 << 64) - 59] {
        [0, 1, 2, 3, 9, 70, 257, 1100].into_iter().for_each(|n| check_with_division(&word(modulus), n));
    }
}

#[test]
fn composition_and_reversion() {
    (0..70).chain([128, 129, 300]).for_each(|n| check_composition(&word(998_244_353), n));
    for modulus in MODULI {
        [5, 33, 90].into_iter().for_each(|n| check_composition(&word(modulus), n));
    }
}

#[test]
fn big_coefficients() {
    let big = BigMod::new(Natural::from(u128::MAX >> 1), &Control::default());
    for n in [0, 1, 2, 7, 24] {
        check_without_division(&Rationals::default(), n);
        check_with_division(&Rationals::default(), n);
        check_composition(&Rationals::default(), n);
    }
    check_without_division(&big, 150);
    check_with_division(&big, 150);
    check_composition(&big, 40);
}

#[test]
fn long_series_satisfy_identities() {
    for (modulus, n) in [(998_244_353, 300_001), ((1 << 61) - 1, 70_000)] {
        let r = word(modulus);
        let mut a = random(&r, n, 1);
        a[0] = 1;
        assert!(exp(&r, &log(&r, &a, n).unwrap(), n).unwrap() == a);
        let root = pow(&r, &a, &Rational::from_signeds(1, 2), n).unwrap();
        assert!(mul(&r, &root, &root, n).unwrap() == a);
    }
}

#[test]
fn tables_match_their_definitions() {
    let r = word(1_000_000_007);
    for n in [0, 1, 2, 128, 129, 130, 4097, 70_000] {
        let (up, down) = (factorials(&r, n).unwrap(), inverse_factorials(&r, n).unwrap());
        let inverses = inverses(&r, n).unwrap();
        assert_eq!([up.len(), down.len(), inverses.len()], [n; 3]);
        for k in 0..n {
            assert_eq!(up[k], if k == 0 { 1 } else { r.mul(&up[k - 1], &(k as u64)) });
            assert_eq!(r.mul(&up[k], &down[k]), 1);
            assert_eq!(r.mul(&inverses[k], &(k as u64)), u64::from(k > 0));
        }
    }
}

#[test]
fn only_needed_inverses_are_demanded() {
    let r = word(7);
    assert_eq!(exp(&r, &[0, 1], 7).unwrap(), [1, 1, 4, 6, 5, 1, 6]);
    assert_eq!(exp(&r, &[0, 0, 1], 14).unwrap()[12], 6);
    for result in [exp(&r, &[0, 1], 8), log(&r, &[1, 1], 8), exp_of_derivative(&r, &[], 8)] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::NotInvertible);
    }
    assert_eq!(inv(&word(6), &[2, 1], 3).unwrap_err().kind(), ErrorKind::NotInvertible);
}

#[test]
fn huge_exponents() {
    // (1 + x)^(7^30) is 1 + x^(7^30) modulo 7.
    let exponent = Rational::from(7u128.pow(30) + 2);
    assert_eq!(padded(&word(7), pow(&word(7), &[1, 1], &exponent, 50), 50)[..5], [1, 2, 1, 0, 0]);
    let one = Rational::from(1);
    assert_eq!(pow(&Rationals::default(), &[one.clone(), one.clone()], &exponent, 2).unwrap(), [one, exponent]);
}

#[test]
fn limits_and_cancellation() {
    struct Cancelled;
    impl Monitor for Cancelled {
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    let r = Word::new(998_244_353, &Control::new(Some(std::sync::Arc::new(Cancelled)), 1 << 30));
    let mut a = random(&r, 10_000, 1);
    a[0] = 1;
    assert_eq!(inv(&r, &a, 10_000).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(inv(&r, &a, usize::MAX).unwrap_err().kind(), ErrorKind::Limit);
    let exact = Rationals::new(&Control::new(None, 1 << 24));
    assert_eq!(exp(&exact, &[0, 1].map(Rational::from), 100_000).unwrap_err().kind(), ErrorKind::Limit);
}
