//! The quasi-polynomial as a sum of periodic tables, one for each gcd f of coins.
//!
//! The wave of f takes the roots of unity w at which exactly the multiples of f have a pole. A function of w is held
//! as a polynomial modulo z^f - 1, whose coefficient of z^t is, times f, the sum of w^(-t) times the function. For
//! another coin a, removing the mean of each cycle of t -> t + a removes the roots with w^a = 1. On the rest, division
//! by 1 - z^a is a running sum along each cycle. Doing this for every such coin is the Möbius inversion over the gcds.

use malachite_base::num::arithmetic::traits::{DivExact, Factorial, Gcd};
use malachite_base::num::basic::traits::{One, Zero};
use rayon::prelude::*;

use super::quasi::{Part, Table, merged};
use super::{Period, residue_factor};
use crate::arith::{Integer, Natural, Rational, Rationals, log2};
use crate::control::Control;
use crate::error::Result;
use crate::series;

/// Nanoseconds and bytes, estimated. `lowest` is the lowest power of t that is wanted.
pub(crate) fn cost(periods: &[Period], lowest: usize) -> (f64, f64) {
    periods.iter().fold((0.0, 0.0), |(time, bytes), period| {
        let (length, orders) = (log2(&period.value).exp2(), (period.multiples.len() - lowest) as f64);
        let coins = (period.others.len() + period.multiples.len()) as f64;
        let largest = period.multiples.iter().chain(&period.others).map(log2).fold(1.0, f64::max);
        let words =
            1.0 + (coins * log2(&period.value) / 2.0 + orders * (largest + coins.log2() + orders.log2())) / 64.0;
        let steps = length * orders * (period.others.len() + 1) as f64 * (orders / 2.0 + 4.0);
        (
            time + (steps + 8.0 * orders * orders) * (10.0 + 4.0 * words),
            bytes + 2.0 * length * orders * (48.0 + 8.0 * words),
        )
    })
}

/// For each power of t from `lowest` up to the degree, the parts of its coefficient.
pub(crate) fn coefficients(
    periods: &[Period],
    lowest: usize,
    degree: usize,
    control: &Control,
) -> Result<Vec<Vec<Part>>> {
    control
        .reserve(cost(periods, lowest).1, "the tables of the waves")
        .map_err(|error| error.with_hint("try --method cones, or --top"))?;
    let done = std::sync::atomic::AtomicU64::new(0);
    let one = |period| {
        let tables = wave(period, lowest, control)?;
        control
            .progress("waves", done.fetch_add(1, std::sync::atomic::Ordering::Relaxed) + 1, periods.len() as u64)
            .map(|()| tables)
    };
    let mut coefficients = vec![vec![]; degree + 1 - lowest];
    for tables in periods.par_iter().with_max_len(1).map(one).collect::<Result<Vec<_>>>()? {
        coefficients.iter_mut().zip(tables).for_each(|(parts, table)| parts.push(Part::Table(table)));
    }
    Ok(coefficients.into_par_iter().map(merged).collect())
}

/// A series in s of polynomials modulo z^f - 1: `rows[k] / (k! denominator)` is its coefficient of s^k.
struct Wave {
    rows: Vec<Vec<Integer>>,
    denominator: Natural,
}

impl Wave {
    /// Subtracts from a row the mean of each class modulo `cycles`, with no larger a denominator than that needs.
    fn centre(&mut self, row: usize, cycles: usize) {
        let length = Natural::from(self.rows[row].len() / cycles);
        let mut sums = vec![Integer::ZERO; cycles];
        self.rows[row]
            .chunks(cycles)
            .for_each(|chunk| sums.iter_mut().zip(chunk).for_each(|(sum, entry)| *sum += entry));
        if sums.iter().all(|sum| *sum == 0) {
            return;
        }
        let common = sums.iter().fold(length.clone(), |gcd, sum| gcd.gcd(sum.unsigned_abs_ref()));
        let (scale, common) = (Integer::from(length / &common), Integer::from(common));
        if scale != 1 {
            self.rows.iter_mut().flatten().for_each(|entry| *entry *= &scale);
            self.denominator *= scale.unsigned_abs_ref();
        }
        let means: Vec<Integer> = sums.into_iter().map(|sum| sum.div_exact(&common)).collect();
        self.rows[row]
            .chunks_mut(cycles)
            .for_each(|chunk| chunk.iter_mut().zip(&means).for_each(|(entry, mean)| *entry -= mean));
    }

    /// Divides by 1 - z^a e^(a s). Row k of the quotient Y obeys (1 - z^a) Y_k = X_k + z^a Sum_(j>0) C(k, j) a^j Y_(k-j).
    fn divide(&mut self, coin: &Natural, control: &Control) -> Result<()> {
        let length = self.rows[0].len();
        let shift = usize::try_from(&(coin % Natural::from(length))).expect("it is below a length");
        let (cycles, next) =
            (shift.gcd(length), |t: usize| if t + shift < length { t + shift } else { t + shift - length });
        for k in 0..self.rows.len() {
            control.check()?;
            let (earlier, later) = self.rows.split_at_mut(k);
            let mut factor = Integer::ONE;
            for (j, row) in (1..).zip(earlier.iter().rev()) {
                factor = (factor * Integer::from(coin) * Integer::from(k + 1 - j)).div_exact(Integer::from(j));
                row.iter().enumerate().for_each(|(t, entry)| later[0][next(t)] += entry * &factor);
            }
            self.centre(k, cycles);
            let row = &mut self.rows[k];
            for start in 0..cycles {
                let mut t = start;
                while next(t) != start {
                    let [previous, entry] = row.get_disjoint_mut([t, next(t)]).expect("the shift is not 0");
                    *entry += &*previous;
                    t = next(t);
                }
            }
            self.centre(k, cycles);
        }
        Ok(())
    }
}

/// The tables for the powers of t from `lowest` to below the order of the pole.
fn wave(period: &Period, lowest: usize, control: &Control) -> Result<Vec<Table>> {
    let (length, pole) = (usize::try_from(&period.value).expect("its memory was reserved"), period.multiples.len());
    let mut wave = Wave { rows: vec![vec![Integer::ZERO; length]; pole - lowest], denominator: Natural::ONE };
    wave.rows[0][0] = Integer::ONE;
    period.others.iter().try_for_each(|coin| wave.divide(coin, control))?;
    let poles = pole_series(&period.multiples, pole - lowest, control)?;
    let table = |m: usize| {
        control.check()?;
        let (order, scale) =
            (pole - 1 - m, residue_factor(m) * Rational::from_naturals(length.into(), wave.denominator.clone()));
        let factors = Table::of(
            &(0..=order)
                .map(|k| &poles[order - k] * &scale / Rational::from(Natural::factorial(k as u64)))
                .collect::<Vec<_>>(),
        );
        let entry = |t: usize| factors.numerators.iter().zip(&wave.rows).map(|(factor, row)| factor * &row[t]).sum();
        Ok(Table::new((0..length).map(entry).collect(), factors.denominator))
    };
    (lowest..pole).into_par_iter().map(table).collect()
}

/// The product of s / (1 - e^(a s)), as the exponential of its logarithm.
fn pole_series(coins: &[Natural], length: usize, control: &Control) -> Result<Vec<Rational>> {
    let ring = Rationals::new(control);
    let exponential: Vec<Rational> =
        (1..=length as u64).map(|k| Rational::from_naturals(Natural::ONE, Natural::factorial(k))).collect();
    let mut log = series::log(&ring, &exponential, length)?;
    let mut powers = vec![Natural::ONE; coins.len()];
    for c in &mut log {
        *c *= -Rational::from(powers.iter().sum::<Natural>());
        powers.iter_mut().zip(coins).for_each(|(power, coin)| *power *= coin);
    }
    let scale = Rational::from_sign_and_naturals(coins.len().is_multiple_of(2), Natural::ONE, coins.iter().product());
    let mut product = series::exp(&ring, &log, length)?;
    product.resize(length, Rational::ZERO);
    Ok(product.into_iter().map(|c| c * &scale).collect())
}
