//! The gcds of sets of coins, and the Möbius weights that count each root of unity once.

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::{DivisibleBy, Gcd};
use malachite_base::num::basic::traits::Zero;

use crate::arith::Natural;
use crate::control::Control;
use crate::error::{Error, Result};

const MAX_PERIODS: usize = 20_000;

/// A gcd of some coins.
#[derive(Clone, Debug)]
pub(crate) struct Period {
    pub value: Natural,
    /// The coins that it divides. Their number is the order of the pole at its primitive roots of unity.
    pub multiples: Vec<Natural>,
    pub others: Vec<Natural>,
}

/// The gcds of the sets that leave out fewer than `top` coins, falling. For a fixed `top` they are polynomially many.
pub(crate) fn periods(coins: &[Natural], top: usize, control: &Control) -> Result<Vec<Period>> {
    // With the fewest coins left out so far. The empty set has the gcd 0.
    let mut gcds = BTreeMap::from([(Natural::ZERO, 0)]);
    for coin in coins {
        control.check()?;
        let mut next = BTreeMap::new();
        for (gcd, left_out) in
            gcds.into_iter().flat_map(|(gcd, left_out)| [((&gcd).gcd(coin), left_out), (gcd, left_out + 1)])
        {
            if left_out < top {
                next.entry(gcd).and_modify(|least| *least = left_out.min(*least)).or_insert(left_out);
            }
        }
        gcds = next;
        if gcds.len() > MAX_PERIODS {
            return Err(Error::limit(format!("these coins have over {MAX_PERIODS} different gcds"))
                .with_hint("ask for fewer coefficients with --top"));
        }
    }
    control.reserve(32.0 * (gcds.len() * coins.len()) as f64, "the gcds of these coins")?;
    let period = |value: Natural| {
        let (multiples, others) = coins.iter().cloned().partition(|coin| coin.divisible_by(&value));
        Period { value, multiples, others }
    };
    Ok(gcds.into_keys().rev().filter(|gcd| *gcd != 0u32).map(period).collect())
}

/// For each period, its weight in the coefficient of t^m: 1 less the weights of its multiples.
pub(super) fn weights(periods: &[Period], m: usize) -> Vec<i64> {
    let mut weights: Vec<i64> = vec![];
    for period in periods {
        let above = periods
            .iter()
            .zip(&weights)
            .filter(|(other, weight)| **weight != 0 && (&other.value).divisible_by(&period.value));
        weights.push(if period.multiples.len() > m { 1 - above.map(|(_, weight)| weight).sum::<i64>() } else { 0 });
    }
    weights
}
