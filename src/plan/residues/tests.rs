use malachite_base::num::arithmetic::traits::Pow;

use super::*;
use crate::arith::{Block, Collector, Integer, Rational, Ring, no_inverse};
use crate::error::ErrorKind;

#[derive(Default)]
struct Text(Vec<Vec<u8>>);

impl Sink for Text {
    fn wants_decimal(&self) -> bool {
        true
    }

    fn start(&mut self, _: &Integer) -> Result<()> {
        Ok(())
    }

    fn put(&mut self, block: Block) -> Result<()> {
        let Block::Decimal(terms) = block else { panic!("integers come as text") };
        self.0.extend(terms);
        Ok(())
    }
}

fn job<'a>(control: &'a Control, count: usize, evaluate: Evaluate<'a>) -> Job<'a> {
    Job { control, count, length: 100, evaluate, expected_bits: 1000.0, most_bits: 20_000.0, denominators: None }
}

fn run(terms: &[Rational], sink: &mut dyn Sink) -> Outcome {
    let evaluate = |ring: &Word| terms.iter().map(|term| ring.rational(term)).collect();
    rebuild(&job(&Control::default(), terms.len(), &evaluate), sink).unwrap()
}

fn assert_rebuilt(terms: &[Rational]) {
    let (mut numbers, mut text) = (Collector::default(), Text::default());
    assert_eq!((run(terms, &mut numbers), run(terms, &mut text)), (Outcome::Done, Outcome::Done));
    assert_eq!(numbers.terms, terms);
    assert_eq!(text.0, terms.iter().map(|term| term.to_string().into_bytes()).collect::<Vec<_>>());
}

fn power(base: i64, exponent: u64) -> Rational {
    Rational::from(base).pow(exponent)
}

#[test]
fn terms_of_every_profile() {
    for count in [0, 1, 15, 16, 17, 600] {
        let profiles: [&dyn Fn(u64) -> Rational; 4] =
            [&|_| power(0, 1), &|n| power(-1000, n), &|n| power(-3, 5 * (count - n)), &|n| {
                if n % 37 == 5 { power(7, n * n % 3001) } else { power(-1, n) }
            }];
        profiles.iter().for_each(|profile| assert_rebuilt(&(0..count).map(profile).collect::<Vec<_>>()));
    }
    assert_rebuilt(&(0..70_000).map(|n| power(n - 999, 7)).collect::<Vec<_>>());
}

#[test]
fn a_term_that_looks_small_is_caught_by_the_check() {
    for primes in [2, 5, 40] {
        let product: Rational = gather::supply(100).take(primes).map(Rational::from).product();
        assert_rebuilt(&[power(5, 2), &product + power(3, 1)]);
        assert_rebuilt(&[vec![product; 20], vec![power(2, 3000); 20]].concat());
    }
}

#[test]
fn fractions_send_nothing() {
    for place in 0..12 {
        let mut terms = vec![power(3, 50); 40];
        terms[3 * place] /= power(2, 1);
        let mut sink = Collector::default();
        assert_eq!((run(&terms, &mut sink), sink.terms.len()), (Outcome::NotIntegers, 0));
    }
}

#[test]
fn denominators_divide_and_unlucky_primes_are_skipped() {
    let evaluate = |ring: &Word| match ring.modulus() % 5 {
        1 => Err(no_inverse(5)),
        _ => Ok((0..50).map(|n| ring.pow(&ring.int(-6), &Natural::from(n as u32))).collect()),
    };
    let (control, denominator, mut sink) =
        (Control::default(), |n| Natural::from(4u32).pow(n as u64), Collector::default());
    rebuild(&Job { denominators: Some(&denominator), ..job(&control, 50, &evaluate) }, &mut sink).unwrap();
    assert_eq!(sink.terms, (0..50).map(|n| power(-3, n) / power(2, n)).collect::<Vec<_>>());
    let hopeless = rebuild(&job(&control, 5, &|_| Err(no_inverse(0))), &mut sink);
    assert_eq!(hopeless.unwrap_err().kind(), ErrorKind::NotInvertible);
}

#[test]
fn memory_is_shared_and_limited() {
    let (control, mut sink) = (Control::new(None, 1 << 20), Collector::default());
    let greedy = |ring: &Word| ring.control().reserve(8e5, "a series").map(|()| vec![7]);
    rebuild(&job(&control, 1, &greedy), &mut sink).unwrap();
    assert_eq!(sink.terms, [7]);
    assert_eq!(rebuild(&job(&control, 1 << 20, &greedy), &mut sink).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn primes_are_distinct_and_the_best_come_first() {
    for length in [0, 1, 1000, 1 << 20, 5_000_000] {
        let mut primes: Vec<u32> = gather::supply(length).take(500).collect();
        let order = |prime: &u32| (1usize << (prime - 1).trailing_zeros()).min(2 * length.next_power_of_two());
        assert!(order(&primes[0]) >= 2 * length && primes.iter().rev().map(order).is_sorted());
        primes.sort_unstable();
        primes.dedup();
        assert!(primes.len() == 500 && primes[0] as usize > length);
    }
}
