use malachite_base::num::arithmetic::traits::Pow;

use super::{exact, window};
use crate::arith::{BigMod, Collector, Integer, Natural, Rational, Rationals, Ring};
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::poly::PolyRing;
use crate::poly::tests::{random, word};

fn plain<R: Ring>(r: &R, p: &[R::Elem], q: &[R::Elem], count: usize) -> Vec<R::Elem> {
    let (unit, mut terms) = (r.inv(&q[0]).unwrap(), Vec::new());
    for k in 0..count {
        let earlier = q[1..].iter().zip(terms.iter().rev());
        let rest = earlier.fold(p.get(k).cloned().unwrap_or(r.zero()), |rest, (c, t)| r.sub(&rest, &r.mul(c, t)));
        terms.push(r.mul(&rest, &unit));
    }
    terms
}

fn check_windows<R: PolyRing>(r: &R, lengths: &[usize]) {
    for (&p_len, &q_len) in lengths.iter().flat_map(|p| lengths[1..].iter().map(move |q| (p, q))) {
        let (p, mut q) = (random(r, p_len, 1), random(r, q_len, 2));
        q[0] = r.int(-7);
        let expected = plain(r, &p, &q, 1400);
        for from in (0..10usize).chain([63, 64, 149, 300, 1023]) {
            for count in [0, 1, 2, 3, 40, 333] {
                let terms = window(r, &p, &q, &from.into(), count).unwrap();
                assert!(terms == expected[from..from + count], "{p_len} {q_len} {from} {count}");
            }
        }
    }
}

#[test]
fn windows_match_the_definition() {
    for modulus in [1, 2, 12, 998_244_353, 1 << 64] {
        check_windows(&word(modulus), &[0, 1, 2, 3, 4, 38, 161]);
    }
    check_windows(&BigMod::new(Natural::from(10u32).pow(30), &Control::default()), &[5, 2, 20]);
}

#[test]
fn a_constant_term_must_be_a_unit() {
    assert_eq!(window(&word(12), &[1], &[2, 1], &5u32.into(), 1).unwrap_err().kind(), ErrorKind::NotInvertible);
}

#[test]
fn huge_indices_follow_the_pisano_period() {
    let (r, from) = (word(10), Natural::from(60u32).pow(200) + Natural::from(7u32));
    assert_eq!(window(&r, &[0, 1], &[1, 9, 9], &from, 1).unwrap(), [3]);
    assert_eq!(window(&r, &[0, 1], &[1, 9, 9], &from, 5).unwrap(), [3, 1, 4, 5, 9]);
}

fn exact_terms(p: &[i64], q: &[i64], from: &Natural, count: usize) -> Result<Vec<Rational>> {
    let [p, q] = [p, q].map(|a| a.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>());
    let mut sink = Collector::default();
    exact(&p, &q, from, count, &Control::default(), &mut sink).map(|()| sink.terms)
}

#[test]
fn exact_terms_match_the_definition() {
    let long: Vec<i64> = (0..120).map(|k| (k * k * k + 2) % 7 - 3).collect();
    let numerators: [&[i64]; 5] = [&[], &[1], &[0, 1], &[2, -4], &long];
    let denominators: [&[i64]; 8] =
        [&[1], &[-3], &[1, -1, -1], &[-1, 2], &[6, 0, -4], &[2, 1, 0, 5], &[1, -3, 2], &long];
    for (p, q) in numerators.into_iter().flat_map(|p| denominators.map(|q| (p, q))) {
        let [rational_p, rational_q] = [p, q].map(|a| a.iter().map(|&c| Rational::from(c)).collect::<Vec<_>>());
        let expected = plain(&Rationals::default(), &rational_p, &rational_q, 400);
        for from in [0usize, 1, 2, 7, 100, 255] {
            for count in [0, 1, 2, 3, 130] {
                let terms = exact_terms(p, q, &from.into(), count).unwrap();
                assert!(terms == expected[from..from + count], "{p:?} {q:?} {from} {count}");
            }
        }
    }
}

#[test]
fn slow_growth_reaches_any_index() {
    let index = Natural::from(10u32).pow(100);
    let squares: Vec<_> = (0..5u32).map(|k| Rational::from((&index + Natural::from(k)).pow(2))).collect();
    assert_eq!(exact_terms(&[0, 1, 1], &[1, -3, 3, -1], &index, 5).unwrap(), squares);
    assert_eq!(exact_terms(&[1, -2], &[3, -9, 6], &index, 1).unwrap(), [Rational::from_signeds(1, 3)]);
    assert_eq!(exact_terms(&[0, 1], &[1, 0, -4], &index, 1).unwrap(), [0]);
}

#[test]
fn fast_growth_is_refused() {
    let mut sparse = vec![0; 2001];
    (sparse[0], sparse[1], sparse[2000]) = (1, -1, -1);
    for q in [&[1, -1, -1][..], &[2, -1], &sparse] {
        for count in [1, 5000] {
            let error = exact_terms(&[1], q, &Natural::from(10u32).pow(18), count).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert!(error.hint().unwrap().contains("--mod"));
        }
    }
}
