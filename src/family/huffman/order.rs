//! The codes of one size in lexicographic order of their lengths.
//!
//! Fewer inner nodes on a level mean more short words, so that is also the lexicographic order of their degrees.

use malachite_base::num::basic::traits::{One, Zero};

use super::bits_per_index;
use crate::arith::Natural;
use crate::control::Control;
use crate::error::Result;

/// Makes the degrees those of the next code. Returns false after the last.
pub(crate) fn advance(arity: u64, degrees: &mut Vec<u64>) -> bool {
    let mut freed = 0;
    while let [.., above, last] = &mut degrees[..] {
        if freed > 0 && *last < above.saturating_mul(arity) {
            *last += 1;
            degrees.extend(std::iter::repeat_n(1, freed as usize - 1));
            return true;
        }
        freed += *last;
        degrees.pop();
    }
    false
}

/// The number of ways to place the remaining inner nodes below a level.
pub(crate) struct Completions {
    arity: u64,
    /// By nodes remaining, then by the level's inner nodes less one. The last entry serves all wider levels.
    rows: Vec<Vec<Natural>>,
}

impl Completions {
    pub(crate) fn new(arity: u64, size: u64, control: &Control) -> Result<Self> {
        let n = size as f64;
        control.reserve(
            n * n / (2.0 * arity as f64 + 2.0) * (48.0 + n * bits_per_index(arity) / 16.0) + 64.0 * n,
            "the table of ranks",
        )?;
        let mut table = Self { arity, rows: vec![vec![Natural::ONE]] };
        for remaining in 1..size {
            control.progress("counting completions", remaining, size)?;
            // A level is no wider than all the nodes above and on it.
            let widest = remaining.div_ceil(arity).min(size - remaining);
            let (mut row, mut sum) = (vec![], Natural::ZERO);
            for next in 1..=remaining.min(widest.saturating_mul(arity)) {
                sum += table.get(remaining - next, next);
                if next % arity == 0 || next == remaining {
                    row.push(sum.clone());
                }
            }
            table.rows.push(row);
        }
        Ok(table)
    }

    fn get(&self, remaining: u64, width: u64) -> &Natural {
        let row = &self.rows[remaining as usize];
        &row[(width as usize).min(row.len()) - 1]
    }

    /// The number of codes.
    pub(crate) fn total(&self) -> &Natural {
        self.get(self.rows.len() as u64 - 1, 1)
    }

    pub(crate) fn rank(&self, degrees: &[u64]) -> Natural {
        let (mut rank, mut remaining) = (Natural::ZERO, self.rows.len() as u64 - 1);
        for &width in degrees.iter().skip(1) {
            (1..width).for_each(|narrower| rank += self.get(remaining - narrower, narrower));
            remaining -= width;
        }
        rank
    }

    /// The rank is below the total, and the size is not 0.
    pub(crate) fn unrank(&self, mut rank: Natural) -> Vec<u64> {
        let (mut degrees, mut remaining) = (vec![1u64], self.rows.len() as u64 - 1);
        while remaining > 0 {
            let mut width = 1;
            while rank >= *self.get(remaining - width, width) {
                rank -= self.get(remaining - width, width);
                width += 1;
            }
            debug_assert!(width <= degrees[degrees.len() - 1].saturating_mul(self.arity));
            degrees.push(width);
            remaining -= width;
        }
        degrees
    }
}
