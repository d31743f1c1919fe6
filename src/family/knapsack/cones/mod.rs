//! Xin and Zhang's CT-Knapsack. For each gcd f with a Möbius weight, the sum over all f-th roots of unity is f times the
//! generating function of a cone, which Barvinok's decomposition makes a short sum.

mod barvinok;
mod evaluate;
mod lll;
mod symbolic;
mod todd;

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::poset::weights;
use super::quasi::{Part, merged};
use super::{Period, residue_factor};
use crate::arith::{Integer, Natural, Rational, log2, random};
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use barvinok::{Cone, Either};

/// The decomposition is shared among threads once it has this many open cones.
const SHARED_CONES: usize = 128;

/// One period's share of the work.
struct Job<'a> {
    period: &'a Period,
    /// For each power m of t in which it has a weight: m, and the factor of its coefficient in s.
    powers: Vec<(usize, Rational)>,
    /// For each of those, the order in s of that coefficient, once the pole is divided out.
    orders: Vec<usize>,
    logarithm: &'a [Rational],
    control: &'a Control,
}

/// The number of unimodular cones for a period, as fitted to random coins.
fn cone_count(period: &Period) -> f64 {
    let (bits, dimension) = (log2(&period.value), period.others.len() as f64);
    let polynomial = (1.0 + bits / 4.5).powf(dimension - 1.0);
    (dimension.powf(0.5 * bits)).min(polynomial).max(1.0)
}

/// Estimated nanoseconds for one value, or for the formula.
pub(crate) fn cost(periods: &[Period], lowest: usize, formula: bool) -> f64 {
    let one = |period: &Period| {
        let (dimension, coins) = (period.others.len() as f64, (period.others.len() + period.multiples.len()) as f64);
        let (orders, bits) = (coins - lowest as f64, log2(&period.value));
        let primes = 1.0 + (orders + dimension) * (bits + coins.log2()) / 25.0;
        let each = 10.0 * dimension.powi(3) * (1.0 + bits / 30.0)
            + primes * orders * (dimension + orders) * if formula { 150.0 } else { 15.0 };
        cone_count(period) * each + primes * coins * (orders * 10.0 + 300.0)
    };
    periods.iter().map(one).sum()
}

/// Runs `work` for each period that has a weight, and adds what it gives for each power of t to `coefficients`.
fn by_period<T: Send>(
    periods: &[Period],
    (lowest, degree): (usize, usize),
    control: &Control,
    work: impl Fn(&Job, &[Integer]) -> Result<Vec<T>> + Sync,
) -> Result<Vec<Vec<T>>> {
    let weights: Vec<Vec<i64>> =
        (lowest..=degree).map(|m| control.check().map(|()| weights(periods, m))).collect::<Result<_>>()?;
    let logarithm = &todd::logarithm(degree + 1 - lowest, control)?;
    let mut coefficients: Vec<Vec<T>> = weights.iter().map(|_| vec![]).collect();
    for (position, period) in periods.iter().enumerate() {
        let weighted = weights.iter().zip(lowest..).filter(|(weights, _)| weights[position] != 0);
        let powers: Vec<_> = weighted
            .map(|(weights, m)| {
                (m, residue_factor(m) * Rational::from(weights[position]) * Rational::from(&period.value))
            })
            .collect();
        if powers.is_empty() {
            continue;
        }
        let job = Job { period, orders: powers.iter().map(|(m, _)| degree - m).collect(), powers, logarithm, control };
        // A slack that is 0 on a flat edge, or a prime that divides an amount, shows as a missing inverse.
        let mut rng = random::seeded(0);
        let results = (1..).find_map(|attempt: u64| {
            let bound = Natural::from(1u32) << (14 + 10 * attempt);
            let slacks: Vec<Integer> =
                period.others.iter().map(|_| random::natural_below(&mut rng, &bound).into()).collect();
            Some(work(&job, &slacks)).filter(|outcome| {
                attempt > 8 || !outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotInvertible)
            })
        });
        job.powers
            .iter()
            .zip(results.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten())
            .for_each(|((m, _), result)| coefficients[m - lowest].push(result));
    }
    Ok(coefficients)
}

/// The values at each t of the coefficients of t^lowest, ..., t^degree. No formula is built.
pub(crate) fn values(
    periods: &[Period],
    lowest: usize,
    degree: usize,
    points: &[Natural],
    control: &Control,
) -> Result<Vec<Vec<Rational>>> {
    let shares = by_period(periods, (lowest, degree), control, |job, slacks| job.evaluate(slacks, points))?;
    Ok((0..points.len())
        .map(|point| shares.iter().map(|all| all.iter().map(|share| &share[point]).sum()).collect())
        .collect())
}

/// The same coefficients as step polynomials.
pub(crate) fn coefficients(
    periods: &[Period],
    lowest: usize,
    degree: usize,
    control: &Control,
) -> Result<Vec<Vec<Part>>> {
    let bytes = AtomicU64::new(0);
    let shares = by_period(periods, (lowest, degree), control, |job, slacks| job.symbolic(slacks, &bytes))?;
    Ok(shares.into_iter().map(|all| merged(all.into_iter().flatten().collect())).collect())
}

impl Job<'_> {
    fn coins(&self) -> usize {
        self.period.multiples.len() + self.period.others.len()
    }

    fn order_count(&self) -> usize {
        self.orders.iter().max().map_or(0, |order| order + 1)
    }

    /// Folds the unimodular cones in groups, which are the same for any number of threads.
    fn fold<A: Send>(
        &self,
        slacks: &[Integer],
        start: impl Fn() -> A + Sync,
        visit: impl Fn(&mut A, Cone<Integer>) -> Result<()> + Sync,
    ) -> Result<Vec<A>> {
        let period = &self.period.value;
        let mut open = vec![Either::orthant(period, &self.period.others, slacks)];
        while open.len() < SHARED_CONES && !open.iter().all(Either::is_unimodular) {
            self.control.check()?;
            open = open
                .into_iter()
                .flat_map(|cone| if cone.is_unimodular() { vec![cone] } else { cone.split(period) })
                .collect();
        }
        let (total, done, stage) = (open.len() as u64, AtomicU64::new(0), format!("cones of the period {period}"));
        let group = |first: Vec<Either>| {
            let (mut state, count, mut pending) = (start(), first.len() as u64, first);
            while let Some(cone) = pending.pop() {
                self.control.check()?;
                if cone.is_unimodular() { visit(&mut state, cone.wide())? } else { pending.extend(cone.split(period)) }
            }
            self.control.progress(&stage, done.fetch_add(count, Ordering::Relaxed) + count, total).map(|()| state)
        };
        open.into_par_iter().chunks(4).map(group).collect()
    }
}
