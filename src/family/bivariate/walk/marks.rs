//! Finds the cells that a walk needs, from the target back to the origin.

use std::ops::Range;

use super::stencil::Stencil;
use super::{BAND, Visit, columns};
use crate::arith::{Ring, Word};
use crate::error::{Error, Result};
use crate::family::bivariate::Cell;
use crate::family::bivariate::recurrences::Rule;

/// A batch ends with the first column that brings it to this many cells.
const BATCH: usize = 1 << 14;
/// It spans at most this many columns.
const BATCH_COLUMNS: usize = 1 << 18;

/// Powers of two, which are quicker to load than to shift into place.
static BITS: [u128; BAND] = {
    let (mut bits, mut position) = ([1; BAND], 1);
    while position < BAND {
        bits[position] <<= position;
        position += 1;
    }
    bits
};

/// What marking needs of one rule.
struct Reach {
    leading: Stencil<u64>,
    scratch: Vec<u64>,
    steps: Vec<Cell>,
    /// From these heights above the segment, every step stays in the band.
    heights: Range<i64>,
}

pub(super) struct Marker<'a> {
    test: &'a Word,
    rules: [Reach; 3],
    /// It is not above the diagonal.
    target: Cell,
    /// The columns n that are still to do lie under this.
    end: usize,
    /// The segment's height at the next n is `height + rest / target.0`.
    height: usize,
    rest: usize,
    /// One word for each n, modulo their number.
    needed: Vec<u128>,
}

impl<'a> Marker<'a> {
    pub(super) fn new(test: &'a Word, rules: &[Rule; 3], target: Cell, wanted: impl Iterator<Item = Cell>) -> Self {
        let (slope, columns) = (target.1 as f64 / target.0.max(1) as f64, columns(rules));
        let rules = rules.each_ref().map(|rule| {
            let steps: Vec<Cell> = rule.0[1..].iter().map(|(cell, _)| *cell).collect();
            // A step back by a lowers the segment by a times its slope, give or take 1.
            let (drifts, half) = (steps.iter().map(|(a, b)| (*a as f64 * slope) as i64 - *b as i64), BAND as i64 / 2);
            let heights = 2 - half - drifts.clone().min().unwrap_or(0)..half - 2 - drifts.max().unwrap_or(0);
            let leading = Stencil::new(test, &rule.0[..1]);
            Reach { scratch: leading.scratch(test), leading, steps, heights }
        });
        let mut needed = vec![0; columns];
        wanted.for_each(|(n, k)| needed[n % columns] |= BITS[k % BAND]);
        Self { test, rules, target, end: target.0 + 1, height: target.1, rest: 0, needed }
    }

    pub(super) fn is_done(&self) -> bool {
        self.end == 0
    }

    /// The needed cells of the next columns. Each comes before those that it is computed from.
    pub(super) fn batch(&mut self) -> Result<Vec<Visit>> {
        let columns = self.target.0 + 1;
        self.test.control().progress("walking", (columns - self.end) as u64, columns as u64)?;
        let (mut visits, stop) = (Vec::with_capacity(BATCH + BAND), self.end.saturating_sub(BATCH_COLUMNS));
        let (last, (width, rise)) = (self.needed.len() - 1, self.target);
        while self.end > stop && visits.len() < BATCH {
            self.end -= 1;
            let marks = std::mem::take(&mut self.needed[self.end & last]);
            if marks != 0 {
                self.column(marks, &mut visits)?;
            }
            if self.rest < rise {
                (self.height, self.rest) = (self.height.saturating_sub(1), self.rest + width);
            }
            self.rest -= rise;
        }
        Ok(visits)
    }

    /// From the top, since a cell may mark lower ones of the same n.
    #[inline(always)]
    fn column(&mut self, marks: u128, visits: &mut Vec<Visit>) -> Result<()> {
        let (n, floor, last) = (self.end, self.height.saturating_sub(BAND / 2), self.needed.len() - 1);
        let mut left = marks.rotate_right((floor % BAND) as u32);
        while let Some(bit) = left.checked_ilog2() {
            let k = floor + bit as usize;
            left ^= BITS[bit as usize];
            let mut rule = usize::from(k > self.height);
            let Reach { leading, scratch, .. } = &mut self.rules[rule];
            if leading.values(self.test, (n, k), scratch).next() == Some(0) || (n, k) == (0, 0) {
                rule = 2;
            }
            if !self.rules[rule].heights.contains(&(k as i64 - self.height as i64)) {
                return Err(Error::unsupported(
                    "the walk leaves its band: the recurrences are too long, or singular too often",
                ));
            }
            for &(a, b) in self.rules[rule].steps.iter().filter(|(a, b)| *a <= n && *b <= k) {
                match a {
                    0 => left |= BITS[(k - b - floor) % BAND],
                    _ => self.needed[(n - a) & last] |= BITS[(k - b) % BAND],
                }
            }
            visits.push(Visit { n, k, rule });
        }
        Ok(())
    }
}
