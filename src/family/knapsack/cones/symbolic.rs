//! The sum over the cones as step polynomials.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use malachite_base::num::arithmetic::traits::Factorial;
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;

use super::Job;
use super::todd::Todd;
use crate::arith::{Integer, Natural, Rational, Rationals, Ring};
use crate::error::Result;
use crate::family::knapsack::quasi::{Form, Part, Steps, Table};

/// Up to this period, all cones are merged into one polynomial in {t/f}, which has fewer than f terms.
const MERGED_PERIOD: u32 = 64;

impl Job<'_> {
    /// For each of the job's powers of t, its share of the coefficient. `bytes` counts what all jobs keep.
    pub(super) fn symbolic(&self, slacks: &[Integer], bytes: &AtomicU64) -> Result<Vec<Vec<Part>>> {
        let period = &self.period.value;
        if let Ok(length @ ..=MERGED_PERIOD) = u32::try_from(period) {
            let points: Vec<Natural> = (0..length).map(Natural::from).collect();
            return Ok(self.evaluate(slacks, &points)?.into_iter().map(interpolated).collect());
        }
        let todd = Todd::new(
            Rationals::new(self.control),
            self.logarithm,
            &self.period.multiples,
            self.coins(),
            self.order_count(),
        )?;
        let poles = Integer::from(self.period.multiples.iter().sum::<Natural>());
        let factorials: Vec<Rational> = (0..=self.coins() as u64).map(|k| Natural::factorial(k).into()).collect();
        let groups = self.fold(
            slacks,
            || vec![vec![]; self.powers.len()],
            |shares: &mut Vec<Vec<Part>>, cone| {
                let exact = |values: &[Integer]| values.iter().map(Rational::from).collect::<Vec<_>>();
                let is_flat: Vec<bool> = cone.amounts.iter().map(|amount| *amount == 0).collect();
                let kernel = todd.kernel(&exact(&cone.amounts), &exact(&cone.slacks), &is_flat);
                let scale = todd.ring.div(&Rational::from(if cone.negative { -1 } else { 1 }), &kernel.denominator)?;
                let mut forms = vec![form(&cone.classes, &cone.amounts, &poles)];
                forms.extend((kernel.width > 1).then(|| form(&cone.classes, &cone.slacks, &Integer::ZERO)));
                for ((parts, &order), (_, factor)) in shares.iter_mut().zip(&self.orders).zip(&self.powers) {
                    let (scale, exponents) =
                        (&scale * factor, (0..=order).rev().flat_map(|i| (0..kernel.width).map(move |j| (i, j))));
                    let term = |(i, j): (usize, usize)| {
                        Some((
                            [i as u64, j as u64],
                            kernel.get(order, i, j).filter(|c| **c != 0u32)? * &scale
                                / (&factorials[i] * &factorials[j]),
                        ))
                    };
                    let terms: Vec<_> = exponents.filter_map(term).collect();
                    let size = terms.iter().map(|(_, c)| 120 + c.significant_bits() / 8).sum::<u64>()
                        + 200
                        + 80 * (forms.len() * is_flat.len()) as u64;
                    let total = bytes.fetch_add(size, Ordering::Relaxed);
                    self.control.reserve(total as f64, "this formula").map_err(|error| {
                        error.with_hint("ask for fewer coefficients with --top, or try --method waves")
                    })?;
                    parts.extend(
                        (!terms.is_empty())
                            .then(|| Part::Steps(Steps { period: period.clone(), forms: forms.clone(), terms })),
                    );
                }
                Ok(())
            },
        )?;
        let mut shares = vec![vec![]; self.powers.len()];
        groups
            .into_iter()
            .for_each(|group| shares.iter_mut().zip(group).for_each(|(share, parts)| share.extend(parts)));
        Ok(shares)
    }
}

/// The sum of weight * ({class * t/f} - 1/2), less half of `extra`, with equal classes merged.
fn form(classes: &[Integer], weights: &[Integer], extra: &Integer) -> Form {
    let mut steps = BTreeMap::<Natural, Integer>::new();
    classes
        .iter()
        .zip(weights)
        .for_each(|(class, weight)| *steps.entry(class.unsigned_abs_ref().clone()).or_default() += weight);
    steps.retain(|class, weight| *class != 0u32 && *weight != 0);
    Form {
        offset: Rational::from_integers(weights.iter().sum::<Integer>() + extra, (-2).into()),
        steps: steps.into_iter().collect(),
    }
}

/// The polynomial in {t/f} with these values at t = 0, ..., f - 1, by Newton's differences. Its constant is a part of
/// its own, to be merged with other periods' constants.
fn interpolated(mut values: Vec<Rational>) -> Vec<Part> {
    let period = values.len() as i64;
    for level in 1..values.len() {
        for k in (level..values.len()).rev() {
            values[k] = (&values[k] - &values[k - 1]) * Rational::from_signeds(period, level as i64);
        }
    }
    for level in (0..values.len() - 1).rev() {
        for k in level..values.len() - 1 {
            let lowered = &values[k + 1] * Rational::from_signeds(level as i64, period);
            values[k] -= lowered;
        }
    }
    let terms: Vec<_> = values
        .iter()
        .enumerate()
        .skip(1)
        .rev()
        .filter(|(_, c)| **c != 0u32)
        .map(|(k, c)| ([k as u64, 0], c.clone()))
        .collect();
    let forms = vec![Form { offset: Rational::ZERO, steps: vec![(Natural::ONE, Integer::ONE)] }];
    let steps = (!terms.is_empty()).then(|| Part::Steps(Steps { period: Natural::from(period as u64), forms, terms }));
    [Part::Table(Table::of(&values[..1]))].into_iter().chain(steps).collect()
}
