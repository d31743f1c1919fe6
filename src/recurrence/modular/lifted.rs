//! Terms modulo p^k where p^e divides the common denominator. Numerators and denominator are computed modulo
//! p^(k + e) with no division, which leaves k digits of each once the power of p is cancelled.

use malachite_base::num::arithmetic::traits::{DivExact, DivRem, Pow};
use malachite_base::num::basic::traits::One;
use malachite_base::num::factorization::traits::RemovePowerAssign;

use super::jump::Jump;
use super::matrix::Matrix;
use super::residues::{Prices, Residues};
use super::steps::Steps;
use super::task::{Emit, Task};
use crate::arith::{Natural, Rational};
use crate::error::Result;
use crate::series::invert_all;

/// Nanoseconds to cancel the power of the prime in a term that fits a word.
const CANCEL_COST: f64 = 100.0;

/// The prices are those modulo p^(k + e).
pub(super) fn cost(task: &Task, jump: Option<&Jump>, prices: Prices) -> f64 {
    let step = prices.step(task.shape(), 1);
    jump.map_or(task.skip as f64 * step, |jump| jump.cost) + task.count as f64 * (step + CANCEL_COST + prices.mul)
}

/// `r` is the ring modulo p^(k + e), and `target` that modulo p^k.
pub(super) fn run<R: Residues, T: Residues>(
    r: &R,
    target: &T,
    task: &Task,
    prime: u64,
    jump: Option<&Jump>,
    emit: Emit,
) -> Result<()> {
    let (steps, order) = (Steps::new(r, task), task.initial.len());
    let held = order + steps.polynomials.iter().map(|c| 2 * c.len() + 1).sum::<usize>();
    r.control().reserve(2.0 * held as f64 * r.bytes(&r.zero()) as f64, "the state of the recurrence")?;
    let (denominator, one) = (Rational::from(task.denominator()), Rational::ONE);
    let entries = task.initial.iter().chain([&one]).map(|term| r.rational(&(term * &denominator)));
    let mut state = Matrix { order, entries: entries.collect::<Result<_>>()? };
    match jump {
        Some(jump) => jump.apply(&steps, task.skip, &mut state)?,
        None => steps.advance(&mut steps.columns(0)?, task.skip, &mut state)?,
    }
    let (prime, mut power) = (Natural::from(prime), Natural::ONE);
    let (mut columns, mut left) = (steps.columns(task.skip)?, task.count as u64);
    while left > 0 {
        let len = left.min(target.chunk(2) as u64);
        let (mut numerators, mut denominators, mut has_residue) = (Vec::new(), Vec::new(), true);
        columns.walk(r, len, |values| {
            for place in 0..values[0].len() {
                steps.step(values, place, &mut state);
                let mut unit = R::natural(&state.entries[order]).div_exact(&power);
                let gained = unit.remove_power_assign(&prime);
                if gained > 0 {
                    power *= (&prime).pow(gained);
                }
                let (numerator, rest) = R::natural(&state.entries[order - 1]).div_rem(&power);
                has_residue &= rest == 0u32;
                if has_residue {
                    numerators.push(target.integer(&numerator.into()));
                    denominators.push(target.integer(&unit.into()));
                }
            }
            Ok(())
        })?;
        invert_all(target, &mut denominators)?;
        target.mul_each(&mut numerators, &denominators);
        numerators.iter().for_each(|term| emit(T::natural(term)));
        left = if has_residue { left - len } else { 0 };
    }
    Ok(())
}
