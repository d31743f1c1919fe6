use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::basic::traits::Zero;

use super::*;
use crate::arith::{Integer, Ring};
use crate::poly::Polynomial;

const WAYS: [Way; 2] = [Way::Unroll, Way::Sqrt];

struct Random(u64);

impl Random {
    fn below(&mut self, end: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % end
    }

    fn within(&mut self, size: i64) -> i64 {
        self.below(2 * size as u64 + 1) as i64 - size
    }

    fn polynomial(&mut self, max_degree: u64) -> Polynomial {
        Polynomial::new((0..=self.below(max_degree + 1)).map(|_| self.within(9).into()).collect())
    }

    fn recurrence(&mut self, divides: bool) -> Recurrence {
        let (order, stride) = (self.below(4) as usize, [1, 1, 1, 2, 3][self.below(5) as usize]);
        let mut coefficients = vec![Polynomial::default(); order * stride + 1];
        coefficients.iter_mut().step_by(stride).for_each(|c| *c = self.polynomial(3));
        let first = self.within(4);
        let initial: Vec<Rational> = (0..order * stride + self.below(3) as usize)
            .map(|_| Rational::from_signeds(self.within(20), [1, 1, 1, 1, 1, 2, 9, 35][self.below(8) as usize]))
            .collect();
        let start = first + initial.len() as i64;
        while coefficients[0].is_zero() || coefficients[0].last_root().is_some_and(|root| root >= start) {
            coefficients[0] = self.polynomial(2);
        }
        if !divides {
            coefficients[0] = Polynomial::constant(1);
        }
        Recurrence { coefficients, first, initial }
    }
}

fn recurrence(coefficients: &[&[i64]], initial: &[i64]) -> Recurrence {
    let coefficients = coefficients.iter().map(|c| Polynomial::new(c.iter().map(|&c| c.into()).collect())).collect();
    Recurrence { coefficients, first: 0, initial: initial.iter().map(|&term| term.into()).collect() }
}

fn factorial() -> Recurrence {
    recurrence(&[&[1], &[0, -1]], &[1])
}

fn catalan() -> Recurrence {
    recurrence(&[&[1, 1], &[2, -4]], &[1])
}

fn motzkin() -> Recurrence {
    recurrence(&[&[2, 1], &[-1, -2], &[3, -3]], &[1, 1])
}

fn apery() -> Recurrence {
    recurrence(&[&[0, 0, 0, 1], &[5, -27, 51, -34], &[-1, 3, -3, 1]], &[1, 5])
}

fn moduli() -> Vec<Natural> {
    let power = |base: u64, exponent| Natural::from(base).pow(exponent);
    let words =
        [2, 3, 4, 7, 12, 49, 97, 210, 257, 1009, 1009 * 1013, 1_000_000_000, 998_244_353, u64::MAX - 58, u64::MAX];
    let large = [power(2, 64), power(2, 70), power(211, 3), power(10, 30), power(2, 89) - Natural::from(1u32)];
    words.into_iter().map(Natural::from).chain(large).collect()
}

fn exact(recurrence: &Recurrence, len: usize) -> Vec<Rational> {
    let mut terms = recurrence.initial.clone();
    for place in terms.len()..len {
        let at =
            |lag: usize| Rational::from(recurrence.coefficients[lag].at(&(recurrence.first + place as i64).into()));
        let sum = (1..=recurrence.order()).fold(Rational::ZERO, |sum, lag| sum - at(lag) * &terms[place - lag]);
        terms.push(sum / at(0));
    }
    terms
}

fn residues(recurrence: &Recurrence, way: Way, from: i64, count: usize, modulus: &Natural) -> Result<Vec<Natural>> {
    assert!(cost(recurrence, way, from, count, modulus).is_some_and(f64::is_finite));
    Ok(match terms(recurrence, way, from, count, modulus, &Control::default())? {
        Block::Words(words) => words.into_iter().map(Natural::from).collect(),
        Block::Rationals(terms) => terms.into_iter().map(Rational::into_numerator).collect(),
        Block::Decimal(_) => unreachable!(),
    })
}

fn far(recurrence: &Recurrence, index: u64, modulus: u64) -> u64 {
    u64::try_from(&residues(recurrence, Way::Sqrt, index as i64, 1, &modulus.into()).unwrap()[0]).unwrap()
}

fn compare(recurrence: &Recurrence, exact: &[Rational], skip: usize, count: usize, modulus: &Natural) {
    let (ring, from) = (BigMod::new(modulus.clone(), &Control::default()), recurrence.first + skip as i64);
    let expected: Result<Vec<_>, _> =
        exact[skip..skip + count].iter().zip(from..).map(|(term, n)| ring.rational(term).map_err(|_| n)).collect();
    for way in WAYS {
        let context = format!("{recurrence:?} by {way:?}, {count} from {from} modulo {modulus}");
        match (residues(recurrence, way, from, count, modulus), &expected) {
            (Err(error), Err(index)) => {
                assert_eq!(error.kind(), ErrorKind::NotInvertible, "{context}");
                assert!(error.message().contains(&format!("index {index} ")), "{error}: {context}");
            }
            (found, expected) => assert_eq!(found.ok().as_ref(), expected.as_ref().ok(), "{context}"),
        }
    }
}

#[test]
fn random_recurrences_agree_with_exact_terms() {
    let mut random = Random(1);
    for round in 0..150 {
        let recurrence = random.recurrence(round % 3 > 0);
        let exact = exact(&recurrence, 170);
        for modulus in moduli() {
            for end in [12, 160] {
                compare(&recurrence, &exact, random.below(end) as usize, random.below(9) as usize, &modulus);
            }
        }
    }
}

#[test]
fn integer_sequences_have_every_residue() {
    let aerated = recurrence(&[&[2, 1], &[], &[4, -4]], &[1, 0]);
    let row = recurrence(&[&[0, 1], &[-701, 1]], &[1]);
    for recurrence in [catalan(), motzkin(), apery(), aerated, row] {
        let exact = exact(&recurrence, 1200);
        for modulus in moduli() {
            for (skip, count) in [(0, 100), (690, 20), (1190, 3)] {
                compare(&recurrence, &exact, skip, count, &modulus);
            }
        }
    }
}

#[test]
fn long_windows_and_sparse_high_orders() {
    let mut sparse = recurrence(&[&[1, 1]], &(0..300).collect::<Vec<_>>());
    sparse.coefficients.resize(301, Polynomial::default());
    sparse.coefficients[300] = Polynomial::linear(1, 1);
    let mut mixed = sparse.clone();
    mixed.coefficients[7] = Polynomial::linear(-2, -2);
    for recurrence in [sparse, mixed, catalan(), motzkin()] {
        let exact = exact(&recurrence, 5000);
        for modulus in [4001u64, 998_244_353, 1 << 61] {
            let is_quick = recurrence.order() == 1 || modulus % 2 == 1;
            compare(&recurrence, &exact, if is_quick { 4990 } else { 400 }, 5, &modulus.into());
            compare(&recurrence, &exact, 100, if is_quick { 4900 } else { 300 }, &modulus.into());
        }
    }
}

#[test]
fn far_jumps_agree_with_unrolling() {
    let mut random = Random(2);
    for round in 0..60 {
        let recurrence = random.recurrence(round % 2 > 0);
        for modulus in moduli().into_iter().chain([20_011u64, 20_011 * 20_011, 65_537].map(Natural::from)) {
            let from = 4 + random.below(100 << (round % 11)) as i64;
            if cost(&recurrence, Way::Unroll, from, 3, &modulus).is_some_and(|cost| cost < 4e6) {
                let [plain, fast] =
                    WAYS.map(|way| residues(&recurrence, way, from, 3, &modulus).map_err(|e| e.to_string()));
                assert_eq!(plain, fast, "{recurrence:?} from {from} modulo {modulus}");
            }
        }
    }
}

/// The Apéry number at p - 1 is 1 modulo p. The jumps are long enough to keep their values transformed.
#[test]
fn long_jumps_to_the_last_index_before_the_prime() {
    for prime in [100_000_007, 998_244_353, 10_000_000_019] {
        assert_eq!(far(&apery(), prime - 1, prime), 1);
    }
}

#[test]
fn wilsons_theorem() {
    for prime in [1009, 65_537, 998_244_353, 1_000_000_007, 10_000_000_019] {
        assert_eq!([2, 1, 0].map(|back| far(&factorial(), prime - back, prime)), [1, prime - 1, 0]);
    }
}

/// The Apéry numbers and the central binomial coefficients are, modulo p, the products of those at the digits of the index.
#[test]
fn lucas_congruences_hold_past_the_prime() {
    let central = recurrence(&[&[0, 1], &[2, -4]], &[1]);
    let cases: [(_, u64, &[u64]); 4] = [
        (&central, 7, &[1, 3, 2, 0, 1, 2, 3, 3, 1, 0, 2, 1, 1, 3, 2, 2, 1, 3, 1, 2]),
        (&central, 1_000_003, &[400_000, 77, 123_456]),
        (&central, 998_244_353, &[123_456_789, 400_000_000]),
        (&apery(), 100_003, &[2, 76_543]),
    ];
    for (recurrence, prime, digits) in cases {
        let index = digits.iter().fold(0, |index, digit| index * prime + digit);
        let product = digits.iter().fold(1, |product, &digit| product * far(recurrence, digit, prime) % prime);
        assert_eq!(far(recurrence, index, prime), product);
    }
}

/// Up to sign, the derangement numbers repeat modulo m with the period m.
#[test]
fn derangements_are_periodic() {
    let derangements = recurrence(&[&[1], &[1, -1], &[1, -1]], &[1, 0]);
    let exact = exact(&derangements, 40);
    for modulus in [1_000_000_000, 1 << 60, 3u64.pow(30), 1009 * 1009, 1_000_003] {
        let expected = Word::new(modulus.into(), &Control::default()).rational(&exact[39]).unwrap();
        assert_eq!(far(&derangements, (1 << 61) / modulus * 2 * modulus + 39, modulus), expected);
    }
}

#[test]
fn valuations_agree_with_a_scan() {
    let mut random = Random(3);
    for round in 0..120 {
        let repeated = random.polynomial(1);
        let polynomial = &(&repeated * &repeated) * &random.polynomial(4);
        let (prime, len) = ([2, 3, 5, 101, 1009, 1511][round % 6], random.below(2500));
        let values = (0..len).map(|n| polynomial.at(&Integer::from(n)));
        let scan: Option<i128> =
            values.map(|v| (v != 0).then(|| i128::from(valuation::valuation(v.unsigned_abs_ref(), prime)))).sum();
        assert_eq!(valuation::factor_product(&polynomial, len, prime).map(|product| product.valuation), scan);
    }
}

#[test]
fn what_is_too_large_is_refused() {
    let kind = |recurrence, from, modulus: Natural, memory| {
        terms(&recurrence, Way::Sqrt, from, 2, &modulus, &Control::new(None, memory)).unwrap_err().kind()
    };
    assert_eq!(cost(&motzkin(), Way::Sqrt, 1 << 40, 1, &10u32.into()), None);
    assert_eq!(kind(motzkin(), 1 << 40, 10u32.into(), 1 << 30), ErrorKind::Limit);
    assert_eq!(kind(motzkin(), 1 << 60, (u64::MAX - 58).into(), 1 << 30), ErrorKind::Limit);
    assert_eq!(kind(factorial(), i64::MAX, 7u32.into(), 1 << 30), ErrorKind::Limit);
    let hard = Natural::from(65_537u32) * Natural::from(u64::MAX - 58);
    assert_eq!(kind(catalan(), 70_000, hard, 1 << 30), ErrorKind::Unsupported);
}
