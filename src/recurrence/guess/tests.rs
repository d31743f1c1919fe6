use super::field::Problem;
use super::massey::ShiftRegister;
use super::{constant, fit};
use crate::arith::{Integer, Rational, Word};
use crate::control::Control;
use crate::poly::Polynomial;

fn polynomials(all: &[&[i64]]) -> Vec<Polynomial> {
    all.iter().map(|c| Polynomial::new(c.iter().map(|&c| c.into()).collect())).collect()
}

/// Forty terms from index 3 on.
fn run(coefficients: &[Polynomial], initial: &[i64]) -> Vec<Rational> {
    let mut terms: Vec<Rational> = initial.iter().map(|&term| term.into()).collect();
    for n in initial.len() + 3..43 {
        let at = |c: &Polynomial| Rational::from(c.at(&n.into()));
        let sum: Rational = coefficients[1..].iter().zip(terms.iter().rev()).map(|(c, term)| at(c) * term).sum();
        terms.push(-sum / at(&coefficients[0]));
    }
    terms
}

#[test]
fn a_fit_has_the_least_degree_and_coefficients_of_any_size() {
    let control = Control::default();
    let mut coefficients = polynomials(&[&[5, 0, 3], &[1, -7], &[2, 1, 1]]);
    coefficients[1] = &coefficients[1] * &Polynomial::constant((Integer::from(1) << 300u32) + Integer::from(1));
    let mut terms = run(&coefficients, &[1, 4]);
    assert_eq!(fit(&terms, 3, 2, 6, &control).unwrap(), Some(coefficients));
    assert_eq!(fit(&terms, 3, 2, 1, &control).unwrap(), None);
    assert_eq!(fit(&terms[..12], 3, 2, 2, &control).unwrap(), None);
    terms[0] += Rational::from(1);
    assert_eq!(fit(&terms, 3, 2, 2, &control).unwrap(), None);
}

#[test]
fn irregular_terms_lengthen_a_constant_recurrence() {
    let coefficients = polynomials(&[&[3], &[-1], &[5], &[]]);
    assert_eq!(constant(&run(&coefficients, &[9, 1, 4]), &Control::default()).unwrap(), Some(coefficients));
}

#[test]
fn the_shortest_register_agrees_with_a_search() {
    let ring = Word::new(2, &Control::default());
    for bits in 0..1u64 << 10 {
        let fits = |taps: u64, length| (0..10 - length).all(|n| (bits >> n & taps).count_ones().is_multiple_of(2));
        let plain = (0..=5).find(|&length| (1 << length..2 << length).any(|taps| fits(taps, length)));
        let terms: Vec<Rational> = (0..10).map(|n| (bits >> n & 1).into()).collect();
        let found = ShiftRegister { terms: &terms, spare: 0 }.solve(&ring).unwrap();
        assert_eq!(found.as_ref().map(|register| register.len() - 1), plain);
        assert!(found.is_none_or(|taps| fits(taps.iter().fold(0, |all, tap| 2 * all + tap), taps.len() - 1)));
    }
}
