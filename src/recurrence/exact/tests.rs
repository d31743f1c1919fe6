use malachite_base::num::arithmetic::traits::Pow;

use super::products::{dot, shared};
use super::{Way, cost, send};
use crate::arith::{Block, Integer, Rational, Sink};
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::poly::Polynomial;
use crate::recurrence::Recurrence;

struct Texts {
    wants_decimal: bool,
    terms: Vec<String>,
}

impl Sink for Texts {
    fn wants_decimal(&self) -> bool {
        self.wants_decimal
    }

    fn start(&mut self, _: &Integer) -> Result<()> {
        panic!("the caller starts the sink")
    }

    fn put(&mut self, block: Block) -> Result<()> {
        match block {
            Block::Rationals(terms) => self.terms.extend(terms.iter().map(Rational::to_string)),
            Block::Decimal(terms) if self.wants_decimal => {
                self.terms.extend(terms.into_iter().flat_map(String::from_utf8))
            }
            block => panic!("unexpected {block:?}"),
        }
        Ok(())
    }
}

fn recurrence(coefficients: &[&[i64]], first: i64, initial: &[&str]) -> Recurrence {
    let polynomial = |c: &&[i64]| Polynomial::new(c.iter().map(|&c| c.into()).collect());
    let initial = initial.iter().map(|term| term.parse().unwrap()).collect();
    Recurrence { coefficients: coefficients.iter().map(polynomial).collect(), first, initial }
}

fn motzkin() -> Recurrence {
    recurrence(&[&[2, 1], &[-1, -2], &[3, -3]], 0, &["1", "1"])
}

fn check(recurrence: &Recurrence, total: usize) {
    let mut terms = recurrence.initial.clone();
    let lags: Vec<usize> = (1..=recurrence.order()).filter(|&lag| !recurrence.coefficients[lag].is_zero()).collect();
    for k in terms.len()..total {
        let value = |lag: usize| Rational::from(recurrence.coefficients[lag].at(&(recurrence.first + k as i64).into()));
        terms.push(-lags.iter().map(|&lag| value(lag) * &terms[k - lag]).sum::<Rational>() / value(0));
    }
    let expected: Vec<String> = terms.iter().map(Rational::to_string).collect();
    for (skip, count) in [(0, total), (0, 1), (1, 0), (1, 5), (total / 3, total / 4), (total - 1, 1)] {
        for (way, wants_decimal) in [Way::Unroll, Way::Split].into_iter().flat_map(|way| [(way, false), (way, true)]) {
            let (mut sink, from) = (Texts { wants_decimal, terms: Vec::new() }, recurrence.first + skip as i64);
            send(recurrence, way, from, count, &Control::default(), &mut sink).unwrap();
            assert!(sink.terms == expected[skip..skip + count], "{way:?} {from} {count} {recurrence:?}");
            assert!(cost(recurrence, way, from, count).is_finite());
        }
    }
}

#[test]
fn known_sequences_match_the_definition() {
    check(&motzkin(), 4000);
    check(&recurrence(&[&[1], &[-1], &[-1]], -5, &["5", "-3", "2"]), 5000);
    check(&recurrence(&[&[1], &[0, 1]], 0, &["1"]), 1200);
    // Harmonic numbers, reciprocal factorials, and integers that turn into fractions late.
    check(&recurrence(&[&[0, 1], &[1, -2], &[-1, 1]], 0, &["0", "1"]), 900);
    check(&recurrence(&[&[0, 1], &[], &[-1]], 0, &["1", "0"]), 600);
    check(&recurrence(&[&[-2], &[1], &[3]], 0, &["1099511627776", "0"]), 600);
    // Order 0, and terms that end.
    check(&recurrence(&[&[1, 1]], 0, &[]), 300);
    check(&recurrence(&[&[3]], 2, &["1/2", "7"]), 300);
    check(&recurrence(&[&[0, 1], &[-41, 1]], 0, &["1"]), 300);
}

#[test]
fn random_recurrences_match_the_definition() {
    let mut state = 7u64;
    let mut next = |bound: i64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 1) as i64 / 1024 % (2 * bound + 1) - bound
    };
    for round in 0..36 {
        let (order, degree, bound) = (1 + round % 4, round % 3, [3, 1 << 20, 1 << 48][round / 3 % 3]);
        let mut coefficients: Vec<Vec<i64>> =
            (0..=order).map(|_| (0..=degree).map(|_| next(bound)).collect()).collect();
        coefficients[0] = [vec![1], vec![-1], vec![1, 2], vec![-3, 0, -1], vec![6]][round % 5].clone();
        coefficients[order][0] |= 1;
        let initial: Vec<String> = (0..order).map(|_| format!("{}/{}", next(9), 1 + round % 7 / 5)).collect();
        let coefficients: Vec<&[i64]> = coefficients.iter().map(|c| &**c).collect();
        check(&recurrence(&coefficients, next(40), &initial.iter().map(|t| &**t).collect::<Vec<_>>()), 150);
    }
}

#[test]
fn sparse_high_orders_match_the_definition() {
    for (order, divisor, term) in [(40, 1, "1"), (40, 2, "1"), (40, 1, "1/3"), (300, 3, "9"), (5000, 1, "1")] {
        let mut coefficients: Vec<&[i64]> = vec![&[]; order + 1];
        let divisor = [divisor];
        (coefficients[0], coefficients[7], coefficients[order]) = (&divisor, &[-1], &[-1]);
        check(&recurrence(&coefficients, 0, &vec![term; order]), 3 * order + 200);
    }
}

#[test]
fn terms_too_large_are_refused_before_any_is_sent() {
    for (way, from, count) in [(Way::Split, 1 << 40, 1), (Way::Unroll, 0, 1 << 40), (Way::Split, i64::MAX, 2)] {
        let mut sink = Texts { wants_decimal: true, terms: Vec::new() };
        let error = send(&motzkin(), way, from, count, &Control::default(), &mut sink).unwrap_err();
        assert_eq!((error.kind(), sink.terms.len()), (ErrorKind::Limit, 0));
    }
}

#[test]
fn splitting_is_cheaper_only_for_far_terms_of_low_orders() {
    let prefers_split = |r: &Recurrence, from| cost(r, Way::Split, from, 1) < cost(r, Way::Unroll, from, 1);
    assert!(prefers_split(&motzkin(), 1_000_000));
    let mut coefficients: Vec<&[i64]> = vec![&[]; 101];
    (coefficients[0], coefficients[1], coefficients[100]) = (&[1], &[-1], &[-1]);
    assert!(!prefers_split(&recurrence(&coefficients, 0, &["1"; 100]), 10_000));
}

#[test]
fn shared_transforms_match_plain_products() {
    for bits in [1u64, 63, 64, 700, 12_000, 47_104, 300_000] {
        // All ones make every coefficient as large as it can be.
        let ones = (Integer::from(1) << bits) - Integer::from(1);
        let values = [ones.clone(), -ones, Integer::from(-3).pow(bits / 2), Integer::from(1) << bits, 0.into()];
        let operands: Vec<&Integer> = values.iter().collect();
        let sums: [&[(usize, usize)]; 5] =
            [&[(0, 0), (1, 1)], &[(0, 1), (1, 0)], &[(0, 0), (0, 1)], &[(2, 3), (2, 1)], &[(4, 2)]];
        let expected = sums.map(|pairs| dot(pairs.iter().map(|&(a, b)| (&values[a], &values[b]))));
        assert!(shared(&operands, &sums, &Control::default()).unwrap() == expected, "{bits}");
    }
}

#[test]
fn long_leaps_match_unrolling() {
    let third_order = recurrence(&[&[1], &[5, 0, -900], &[0, 7], &[-1, 3, 0, 11]], 0, &["1", "-2", "3"]);
    for (recurrence, from) in [(motzkin(), 40_000), (third_order, 9000)] {
        let [unrolled, split] = [Way::Unroll, Way::Split].map(|way| {
            let mut sink = Texts { wants_decimal: false, terms: Vec::new() };
            send(&recurrence, way, from, 2, &Control::default(), &mut sink).unwrap();
            sink.terms
        });
        assert!(unrolled == split);
    }
}
