use std::collections::HashMap;

use super::order::{Completions, advance};
use super::random::Sampler;
use super::*;
use crate::arith::{Collector, Natural, Rational, Rationals, random};
use crate::control::Control;

/// Counts by levels, forwards.
fn by_levels(arity: u64, length: usize) -> Vec<Rational> {
    let mut ways = vec![vec![Natural::default(); length + 1]; length + 1];
    ways[1][1] = 1u32.into();
    for (sum, width) in (1..length).flat_map(|sum| (1..=sum).map(move |width| (sum, width))) {
        for next in 1..=(width as u64).saturating_mul(arity).min((length - sum) as u64) as usize {
            let own = ways[sum][width].clone();
            ways[sum + next][next] += own;
        }
    }
    ways[0][0] = 1u32.into();
    ways[..length].iter().map(|row| row.iter().sum::<Natural>().into()).collect()
}

fn listed(arity: u64, size: u64) -> Vec<Vec<u64>> {
    std::iter::successors(Some(vec![1; size as usize]), |code| {
        Some(code.clone()).and_then(|mut next| advance(arity, &mut next).then_some(next))
    })
    .collect()
}

#[test]
fn additions_agree_with_a_count_by_levels() {
    for arity in [2, 3, 4, 5, 7, 11, 60, u64::MAX] {
        let expected = by_levels(arity, 140);
        for length in [0, 1, 2, 4, 5, 11, 12, 27, 140] {
            let mut exact = Collector::default();
            additive::exact(arity, 0, length, &Control::default(), &mut exact).unwrap();
            assert_eq!(exact.terms, expected[..length], "arity {arity}");
            assert_eq!(additive::in_ring(&Rationals::default(), arity, length).unwrap(), expected[..length]);
        }
    }
}

#[test]
fn ranks_follow_the_list() {
    for (arity, size) in [2, 3, 9].into_iter().flat_map(|arity| (1..=12).map(move |size| (arity, size))) {
        let (all, table) = (listed(arity, size), Completions::new(arity, size, &Control::default()).unwrap());
        assert!(all.is_sorted_by(|a, b| a < b));
        assert_eq!(by_levels(arity, 13)[size as usize], all.len());
        assert_eq!(*table.total(), all.len());
        for (rank, code) in all.iter().enumerate() {
            assert_eq!((table.rank(code), &table.unrank(rank.into())), (rank.into(), code));
        }
    }
}

#[test]
fn draws_are_uniform() {
    for (arity, size) in [(2, 9), (3, 7), (200, 6)] {
        let (all, sampler, mut rng) = (listed(arity, size), Sampler::new(arity, size), random::seeded(1));
        let mut counts: HashMap<Vec<u64>, f64> = all.into_iter().map(|code| (code, 0.0)).collect();
        let cells = counts.len() as f64;
        (0..400 * counts.len()).for_each(|_| *counts.get_mut(&sampler.draw(&mut rng)).unwrap() += 1.0);
        let chi_square: f64 = counts.values().map(|count| (count - 400.0).powi(2) / 400.0).sum();
        assert!(chi_square < cells + 4.0 * (2.0 * cells).sqrt(), "arity {arity}: {chi_square}");
    }
}

#[test]
fn the_growth_predicts_the_terms() {
    for arity in [2, 3, 6, 40] {
        let scale = Rational::from(10u128.pow(38));
        let [rho, r, rho_2, r_2] =
            growth::constants(arity, 38, &Control::default()).unwrap().map(|c| Rational::from(c) / &scale);
        let power = |base: &Rational| (0..90).fold(Rational::from(1), |power, _| power * base);
        let (rest, second) = (&by_levels(arity, 91)[90] - r * power(&rho), r_2 * power(&rho_2));
        let tolerance = Rational::from_signeds(1, if arity == 2 { 1000 } else { 4 });
        let error = &rest / &second - Rational::from(1);
        assert!(arity == 40 && rest < 1 || -&tolerance < error && error < tolerance, "arity {arity}");
    }
}
