//! Reaches a far index in leaps.
//!
//! The product of all steps is often far larger than the terms: n log n bits against n for the Motzkin numbers. So
//! each leap is only as long as makes its matrix the size of the terms, and what its divisor shares with them is
//! divided out at once. Terms that grow as fast as the matrices make the leaps double.

use std::ops::Range;

use malachite_base::num::arithmetic::traits::{DivExact, DivRem, Gcd};
use rayon::prelude::*;

use super::matrix::{Matrix, Splitter, product_pairs, step_bits};
use super::products::sums_of_products;
use super::rule::Rule;
use super::window::Window;
use crate::arith::Integer;
use crate::control::Control;
use crate::error::Result;
use crate::poly::Pair;

/// The highest order for which matrices are multiplied.
pub(super) const MAX_ORDER: usize = 128;

/// The entries of a leap have at least this many bits.
pub(super) const LEAP_MIN_BITS: u64 = 1 << 12;

/// The peak memory of a leap, in sizes of its matrix and terms.
pub(super) const PEAK_FACTOR: f64 = 6.0;

/// Takes the steps at these indices.
pub(super) fn advance(rule: &Rule, window: &mut Window, steps: Range<i64>, control: &Control) -> Result<()> {
    control.reserve((rule.order.pow(3) * size_of::<Pair>()) as f64, "binary splitting")?;
    let (mut next, pairs) = (steps.start, product_pairs(rule.order));
    while next < steps.end {
        control.progress("binary splitting", next.abs_diff(steps.start), steps.end.abs_diff(steps.start))?;
        let (step_bits, left) = (step_bits(rule, &(next..steps.end)), steps.end.abs_diff(next));
        let term_bits = window.bits().max(window.denominator_bits());
        let leap_bits = (term_bits * 2 / rule.order.max(2) as u64).max(LEAP_MIN_BITS);
        let count = left.div_ceil((left / (leap_bits / step_bits).max(1)).max(1));
        let order = rule.order as f64;
        let bits = (count * step_bits) as f64 * (order * order + 1.0) + term_bits as f64 * (order + 1.0);
        control.reserve(PEAK_FACTOR * bits / 8.0, "binary splitting")?;
        let end = next + count as i64;
        apply(Splitter { rule, control, step_bits, pairs: &pairs }.product(next..end)?, window, control)?;
        next = end;
    }
    Ok(())
}

fn apply(matrix: Matrix, window: &mut Window, control: &Control) -> Result<()> {
    let divisor = Integer::from(&matrix.divisor);
    let order = window.numerators.len();
    let operands: Vec<&Integer> = matrix.entries.iter().chain(&window.numerators).collect();
    let pairs: Vec<Pair> = (0..order * order).map(|entry| (entry, order * order + entry % order)).collect();
    let sums = sums_of_products(&operands, &pairs.chunks(order).collect::<Vec<_>>(), control)?;
    let divide = |sum: Integer| control.check().map(|()| sum.div_rem(&divisor));
    let rows: Vec<(Integer, Integer)> = sums.into_par_iter().map(divide).collect::<Result<_>>()?;
    if rows.iter().all(|(_, rest)| *rest == 0) {
        window.numerators = rows.into_iter().map(|(quotient, _)| quotient).collect();
        return Ok(());
    }
    let common = rows.iter().fold(matrix.divisor, |common, (_, rest)| (rest.unsigned_abs_ref() % &common).gcd(common));
    control.check()?;
    let common = Integer::from(common);
    let missing = divisor.div_exact(&common);
    let numerator = |(quotient, rest): (Integer, Integer)| quotient * &missing + rest.div_exact(&common);
    window.numerators = rows.into_par_iter().map(numerator).collect();
    window.divide_unfactored(missing.unsigned_abs_ref());
    Ok(())
}
