//! Exact terms from their residues modulo many primes.
//!
//! Primes are added until one witness, a mixture of all the terms, is far smaller than their product. Each tile of
//! terms then finds how few of the primes it needs, and the integers that those primes determine are checked
//! against fresh random primes. Only then are they written out.

mod check;
mod gather;
mod levels;
mod output;
pub(super) mod spread;
#[cfg(test)]
mod tests;

use crate::arith::crt::{MARGIN_BITS, PRIME_BOUND};
use crate::arith::{Natural, Sink, Word};
use crate::control::Control;
use crate::error::Result;
use check::Check;
use gather::Table;
use levels::Levels;
pub(crate) use levels::Verdict;

/// What the product of the primes must exceed the terms by: the margin of a fit, and the growth of a mixture.
const HEADROOM_BITS: f64 = MARGIN_BITS as f64 + 48.0;

/// The wanted terms modulo a prime.
pub(crate) type Evaluate<'a> = &'a (dyn Fn(&Word) -> Result<Vec<u64>> + Sync);

pub(crate) struct Job<'a> {
    pub control: &'a Control,
    /// How many terms `evaluate` returns.
    pub count: usize,
    /// The length of the series inside `evaluate`. The primes exceed it, and suit transforms of twice that length.
    pub length: usize,
    /// Each term is already multiplied by its denominator. An error of kind `NotInvertible` skips the prime.
    pub evaluate: Evaluate<'a>,
    /// A rough estimate of the size of the largest term.
    pub expected_bits: f64,
    /// Terms that seem larger than this are taken not to be integers.
    pub most_bits: f64,
    /// The positive number by which the term at a position is divided in the end.
    pub denominators: Option<&'a (dyn Fn(usize) -> Natural + Sync)>,
}

impl Job<'_> {
    fn expected_primes(&self) -> usize {
        (self.expected_bits.min(self.most_bits) / f64::from(PRIME_BOUND.ilog2())) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// Every term was put into the sink.
    Done,
    /// The terms are not integers of at most `most_bits` bits. Nothing was sent.
    NotIntegers,
}

/// Sends the terms to a sink that has been started. If prime after prime is unlucky, it fails with the error of
/// the last one, having sent nothing.
pub(crate) fn rebuild(job: &Job, sink: &mut dyn Sink) -> Result<Outcome> {
    if job.count == 0 {
        return Ok(Outcome::Done);
    }
    let mut table = Table::new(job)?;
    let (mut least_primes, mut failed_checks) = (0, 0);
    loop {
        if !table.grow(least_primes)? {
            return Ok(Outcome::NotIntegers);
        }
        let check = Check::new(&table, failed_checks)?;
        // After a failed check, small sets of primes are no longer trusted.
        let levels = Levels::new(&table, failed_checks == 0, &check);
        match levels.assign()? {
            Verdict::Verified(tiles) => {
                job.control.explain(&check.describe(table.primes.len()));
                output::send(&levels, &tiles, sink)?;
                return Ok(Outcome::Done);
            }
            Verdict::TooLarge(term) => {
                least_primes = table.primes.len() + 1;
                table.watch(term);
            }
            Verdict::Refuted => (least_primes, failed_checks) = (2 * table.primes.len(), failed_checks + 1),
        }
    }
}
