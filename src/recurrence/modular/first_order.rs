//! A recurrence of order 1 modulo a power of a prime that divides a denominator. A term is a unit times a power of the
//! prime, and the two are kept apart.

use malachite_base::num::factorization::traits::RemovePowerAssign;

use super::Way;
use super::matrix::{Matrix, reserve};
use super::periods::PrimePower;
use super::residues::{Prices, Residues, chunks};
use super::samples::Blocks;
use super::steps::{Steps, report};
use super::task::{Emit, Shape, Task};
use super::valuation::{Units, factor_product};
use crate::arith::{Integer, Natural, signed_numerator};
use crate::error::Result;
use crate::poly::Polynomial;
use crate::series::invert_all;

/// Powers of the prime under this exponent come from a table.
const TABLED_POWERS: u64 = 64;
/// Nanoseconds for each coefficient of a value that fits a word.
const WORD_COST: f64 = 3.0;
/// The same for a larger value.
const INTEGER_COST: f64 = 50.0;
/// Nanoseconds to start on a run of units.
const RUN_COST: f64 = 600.0;

pub(super) fn cost(task: &Task, way: Way, power: PrimePower, prices: Prices) -> f64 {
    let polynomials = [&task.lead, &task.lags[0].1];
    let value = |c: &Polynomial| {
        let bits = c.bits() as f64 + c.degree() as f64 * (task.steps() as f64).log2();
        (c.degree() + 1) as f64 * if bits < 63.0 { WORD_COST } else { INTEGER_COST }
    };
    let step = polynomials.map(value).iter().sum::<f64>() + 5.0 * prices.mul;
    if way == Way::Unroll {
        return task.steps() as f64 * step;
    }
    let units = polynomials.into_iter().filter_map(|c| factor_product(c, task.skip, power.prime)).flat_map(|c| c.units);
    let product = |units: Units| {
        let (runs, periods) = (units.roots.len() as u64 + 1, units.len / power.prime);
        let run = RUN_COST + blocks(&units, units.len.min(power.prime) / runs, power, prices).cost;
        let climb = if periods > power.exponent { power.cost(1, periods, prices) } else { 0.0 };
        (runs * (periods.min(power.exponent) + 1)) as f64 * run + climb
    };
    task.count as f64 * step + units.map(product).sum::<f64>()
}

pub(super) fn run<R: Residues>(
    r: &R,
    task: &Task,
    way: Way,
    power: PrimePower,
    prices: Prices,
    emit: Emit,
) -> Result<()> {
    let (initial, prime) = (&task.initial[0], power.prime);
    let (top, bottom) = (Values::new(&task.lags[0].1, prime), Values::new(&task.lead, prime));
    let (numerator, above) = split(r, signed_numerator(initial), prime);
    let (denominator, below) = split(r, initial.denominator_ref().into(), prime);
    // The unit is 0 if the term is.
    let (mut unit, mut valuation) = (r.div(&numerator, &denominator)?, i128::from(above) - i128::from(below));
    let first = if way == Way::Sqrt { task.skip } else { 0 };
    match [&task.lags[0].1, &task.lead].map(|c| factor_product(c, first, prime)) {
        [Some(top), Some(bottom)] => {
            valuation += top.valuation - bottom.valuation;
            for units in &top.units {
                unit = r.mul(&unit, &product(r, units, power, prices)?);
            }
            for units in &bottom.units {
                unit = r.div(&unit, &product(r, units, power, prices)?)?;
            }
        }
        _ => unit = r.zero(),
    }
    let prime_to = |exponent: u64| r.pow(&r.unsigned(prime), &exponent.into());
    let powers: Vec<_> = (0..power.exponent.min(TABLED_POWERS)).map(prime_to).collect();
    let (mut ratios, mut divisors, mut gains) = (Vec::new(), Vec::new(), Vec::new());
    for ((done, len), number) in chunks(task.steps() - first, r.chunk(2)).zip(1..) {
        report(r, number, first + done, task.steps())?;
        let steps = first + done..first + done + len as u64;
        ratios.clear();
        divisors.clear();
        for step in steps.clone() {
            let ((ratio, above), (divisor, below)) = (top.at(r, step), bottom.at(r, step));
            ratios.push(ratio);
            divisors.push(divisor);
            gains.push(above as i64 - below as i64);
        }
        invert_all(r, &mut divisors)?;
        r.mul_each(&mut ratios, &divisors);
        for ((step, ratio), gain) in steps.zip(&ratios).zip(gains.drain(..)) {
            (unit, valuation) = (r.mul(&unit, ratio), valuation + i128::from(gain));
            if step < task.skip {
                continue;
            }
            emit(R::natural(&match u64::try_from(valuation) {
                _ if r.is_zero(&unit) || valuation >= i128::from(power.exponent) => r.zero(),
                Ok(exponent) if exponent < TABLED_POWERS => r.mul(&unit, &powers[exponent as usize]),
                Ok(exponent) => r.mul(&unit, &prime_to(exponent)),
                Err(_) => return Ok(()),
            }));
        }
    }
    Ok(())
}

fn blocks(units: &Units, len: u64, power: PrimePower, prices: Prices) -> Blocks {
    let shape = Shape { order: 1, lags: 1, degree: units.polynomial.degree(), divides: false };
    Blocks::new(shape, len, 1, power.prime, prices)
}

/// The product of the units. Those of one period make a block in the sense of [`PrimePower::apply`].
fn product<R: Residues>(r: &R, units: &Units, power: PrimePower, prices: Prices) -> Result<R::Elem> {
    let (steps, prime) = (Steps::multiplying(r, &units.polynomial), power.prime);
    let period = |number: u64, len: u64| {
        let (mut block, mut start) = (Matrix::identity(r, 1), 0);
        for end in units.roots.iter().copied().filter(|&root| root < len).chain([len]) {
            blocks(units, end - start, power, prices).apply(&steps, number * prime + start, end - start, &mut block)?;
            start = end + 1;
        }
        Ok(block)
    };
    let periods = units.len / prime;
    let held = periods.min(power.exponent);
    reserve(r, 1, 4.0 * held as f64)?;
    let mut product = period(periods, units.len % prime)?;
    let first = (0..held).map(|number| period(number, prime)).collect::<Result<Vec<_>>>()?;
    if periods > held {
        power.apply(r, first, periods, &mut product)?;
    } else {
        first.into_iter().try_for_each(|block| product.apply_power(r, block, 1))?;
    }
    Ok(product.entries.swap_remove(0))
}

/// A number as a unit and the exponent of the prime. 0 gives two zeros.
fn split<R: Residues>(r: &R, value: Integer, prime: u64) -> (R::Elem, u64) {
    let mut size: Natural = value.unsigned_abs_ref().clone();
    let exponent = if size == 0u32 { 0 } else { size.remove_power_assign(&Natural::from(prime)) };
    (r.integer(&Integer::from_sign_and_abs(value >= 0, size)), exponent)
}

/// The values of a polynomial as [`split`] gives them, in words where they fit.
struct Values<'a> {
    polynomial: &'a Polynomial,
    words: Option<Vec<i64>>,
    prime: u64,
    /// The inverse of an odd prime modulo 2^64. It takes the multiples of the prime, and no others, to
    /// `0..=max_quotient`.
    inverse: u64,
    max_quotient: u64,
}

impl<'a> Values<'a> {
    fn new(polynomial: &'a Polynomial, prime: u64) -> Self {
        let words = polynomial.coefficients().iter().rev().map(|c| i64::try_from(c).ok()).collect();
        // Newton's iteration doubles the 3 bits that are right at first.
        let inverse = (0..5).fold(prime, |x, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x))));
        Self { polynomial, words, prime, inverse, max_quotient: u64::MAX / prime }
    }

    #[inline]
    fn at<R: Residues>(&self, r: &R, step: u64) -> (R::Elem, u64) {
        let horner =
            |words: &Vec<i64>| words.iter().try_fold(0i64, |sum, &c| sum.checked_mul(step as i64)?.checked_add(c));
        let Some(value) = self.words.as_ref().and_then(horner).filter(|&value| value != 0) else {
            return split(r, self.polynomial.at(&step.into()), self.prime);
        };
        let (mut size, mut exponent) = (value.unsigned_abs(), 0);
        if self.prime == 2 {
            exponent = size.trailing_zeros().into();
            size >>= exponent;
        } else {
            while size.wrapping_mul(self.inverse) <= self.max_quotient {
                (size, exponent) = (size.wrapping_mul(self.inverse), exponent + 1);
            }
        }
        let unit = r.unsigned(size);
        (if value < 0 { r.neg(&unit) } else { unit }, exponent)
    }
}
