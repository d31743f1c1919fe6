use malachite_base::num::arithmetic::traits::Pow;

use super::quasi::Part;
use super::*;
use crate::arith::{Collector, Integer, Rationals, random};
use crate::control::Control;

fn coins(values: &[u64]) -> Vec<Natural> {
    values.iter().map(|&value| value.into()).collect()
}

fn value(parts: &[Part], t: u64) -> Rational {
    parts.iter().map(|part| part.at(&t.into())).sum()
}

fn random_coins(seed: u64, count: u64, most: u64) -> Vec<Natural> {
    let mut rng = random::seeded(seed);
    reduced(
        &(0..count).map(|_| random::natural_below(&mut rng, &most.into()) + Natural::from(1u32)).collect::<Vec<_>>(),
    )
    .1
}

/// Examples 2.4 and 2.5.
#[test]
fn the_poset_and_its_weights_are_the_papers() {
    let periods = periods(&coins(&[2, 3, 3, 6]), 4, &Control::default()).unwrap();
    let found: Vec<_> = periods.iter().map(|period| (period.value.clone(), period.multiples.clone())).collect();
    let expected = [(6u32, &[6][..]), (3, &[3, 3, 6]), (2, &[2, 6]), (1, &[2, 3, 3, 6])];
    assert_eq!(found, expected.map(|(value, multiples)| (value.into(), coins(multiples))));
    assert_eq!(
        [0, 1, 2, 3].map(|m| poset::weights(&periods, m)),
        [[1, 0, 0, 0], [0, 1, 1, -1], [0, 1, 0, 0], [0, 0, 0, 1]]
    );
}

/// Examples 1.2 and 4.3, with u = {t/2} and v = {2t/3}.
#[test]
fn the_formula_is_the_papers() {
    let (control, q) = (Control::default(), |a, b| Rational::from_signeds(a, b));
    let periods = periods(&coins(&[2, 3, 3, 6]), 4, &control).unwrap();
    for (t, method) in (0..6).flat_map(|t| [waves::coefficients, cones::coefficients].map(|method| (t, method))) {
        let (u, v) = (q(t % 2, 2), q(2 * t % 3, 3));
        let [u2, v2] = [&u, &v].map(|step| step * step);
        let constant =
            &u2 * (&u * q(2, 3) + &v - q(3, 2)) + &v2 * (q(3, 2) - &v * q(1, 3)) - &u * q(1, 6) - &v * q(13, 6)
                + q(1, 1);
        let expected = [constant, q(13, 36) + (v2 - u2) * q(1, 6) - &v * q(1, 2), q(1, 24) - v * q(1, 36), q(1, 648)];
        assert_eq!(
            method(&periods, 0, 3, &control).unwrap().iter().map(|parts| value(parts, t as u64)).collect::<Vec<_>>(),
            expected
        );
    }
}

/// The first coins are those of Example 3.3, whose cone is that of the period 10.
#[test]
fn both_methods_agree_with_a_table() {
    let control = Control::default();
    let random = (0..40).map(|seed| random_coins(seed, 1 + seed % 6, if seed % 6 < 4 { 300 } else { 16 }));
    for coins in [coins(&[10, 11, 5, 17]), coins(&[70, 140, 71, 69, 1])].into_iter().chain(random) {
        let (degree, points) = (coins.len() - 1, [0u64, 1, 59, 998, 999]);
        let (ways, all) =
            (table(&Rationals::default(), &coins, 1000).unwrap(), periods(&coins, coins.len(), &control).unwrap());
        let values = cones::values(&all, 0, degree, &points.map(Natural::from), &control).unwrap();
        for (t, values) in points.into_iter().zip(&values) {
            assert_eq!(
                values.iter().zip(0u64..).map(|(c, m)| c * Rational::from(t).pow(m)).sum::<Rational>(),
                ways[t as usize],
                "{coins:?} at {t}"
            );
        }
        for (lowest, method) in [0, degree / 2]
            .into_iter()
            .flat_map(|lowest| [waves::coefficients, cones::coefficients].map(|method| (lowest, method)))
        {
            let formula =
                method(&periods(&coins, degree + 1 - lowest, &control).unwrap(), lowest, degree, &control).unwrap();
            for (t, values) in points.into_iter().zip(&values) {
                assert_eq!(
                    formula.iter().map(|parts| value(parts, t)).collect::<Vec<_>>(),
                    values[lowest..],
                    "{coins:?} at {t}"
                );
            }
        }
    }
}

/// Paying one coin more is paying with it or without it.
#[test]
fn cones_hold_past_machine_words() {
    let (control, big) = (Control::default(), |k: u64, extra: u32| Natural::from(7u32).pow(k) + Natural::from(extra));
    let count = |coins: &[Natural], t: &Natural| {
        let values =
            cones::values(&periods(coins, 3, &control).unwrap(), 0, coins.len() - 1, std::slice::from_ref(t), &control)
                .unwrap();
        values[0].iter().zip(0u64..).map(|(c, m)| c * Rational::from(t.pow(m))).sum::<Rational>()
    };
    let (coins, t) = ([big(30, 0), big(29, 1), Natural::from(3u32).pow(50)], big(80, 5));
    assert_eq!(count(&coins, &(&t + &coins[2])) - count(&coins, &t), count(&coins[..2], &(&t + &coins[2])));
}

#[test]
fn gaps_and_solutions_agree_with_a_table() {
    let (control, range) = (Control::default(), || 1..14u64);
    let triples = range()
        .flat_map(|a| range().flat_map(move |b| range().map(move |c| reduced(&coins(&[a, 2 * b, 3 * c - 1])).1)));
    for coins in triples.chain((0..200).map(|seed| random_coins(seed, 1 + seed % 6, 40))) {
        let ways = table(&crate::arith::Word::new(1 << 64, &control), &coins, 1600).unwrap();
        let gaps: Vec<usize> = (0..ways.len()).filter(|&t| ways[t] == 0).collect();
        assert_eq!(
            semigroup::frobenius(&coins, &control).unwrap(),
            gaps.last().map_or(Integer::from(-1), |&last| last.into()),
            "{coins:?}"
        );
        assert_eq!(semigroup::gap_count(&coins, &control).unwrap(), gaps.len(), "{coins:?}");
        let mut listed = Collector::default();
        semigroup::gaps(&coins, &control, &mut listed).unwrap();
        assert_eq!(listed.terms, gaps);
        for t in (0..90usize).step_by(coins.len()) {
            let paid = semigroup::solve(&coins, &t.into(), &control)
                .unwrap()
                .map(|counts| counts.iter().zip(&coins).map(|(count, coin)| count * coin).sum());
            assert_eq!(paid, (ways[t] > 0).then(|| Natural::from(t)), "{coins:?} at {t}");
        }
    }
}
