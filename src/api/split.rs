//! The parts of an exact job that goes by residues, for `genfun.distributed` in the Python package to schedule.
//! This module is no part of the stable API.

use super::terms::Gatherer;
use super::{Formula, Number, Options, job};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::plan::split::{self, Batch, Job, Schedule, Verdict};

/// What the scheduling process knows of a job: its primes, and one residue for each.
pub struct Split(Schedule);

/// What became of a block of terms.
#[derive(Debug, PartialEq, Eq)]
pub enum Rebuilt {
    /// The terms, which stand if every other block of the round is verified too.
    Verified(Vec<Number>),
    /// A term needs more primes.
    TooLarge,
    /// The check showed a term to be wrong.
    Refuted,
}

impl Split {
    /// `None` if the job does not go by residues.
    pub fn new(formula: &Formula, options: &Options) -> Result<Option<Self>> {
        let request = options.request()?;
        job::run(options, |control| {
            if !split::applies(&formula.0, &request, control)? {
                return Ok(None);
            }
            let schedule = split::with_job(&formula.0, &request, control, Schedule::new)?;
            if schedule.is_some() {
                formula.introduce(control);
            }
            Ok(schedule.map(Self))
        })
    }

    /// A rough estimate of how many primes the job needs.
    pub fn expected_primes(&self) -> usize {
        self.0.expected_primes
    }

    /// How many checks have failed, for [`rebuild`].
    pub fn failed_checks(&self) -> usize {
        self.0.failed_checks
    }

    /// The primes of the next round: none if there are enough, and `None` if residues cannot give the terms.
    pub fn next_primes(&mut self, lanes: usize) -> Result<Option<Vec<u64>>> {
        self.0.next_primes(lanes)
    }

    /// Takes in the witnesses that [`evaluate`] gave for a round.
    pub fn record(&mut self, witnesses: &[(u32, u32)]) {
        self.0.record(witnesses);
    }

    /// Fresh random primes that complete a check which has so many already.
    pub fn check_primes(&self, have: usize) -> Result<Vec<u64>> {
        self.0.check_primes(have)
    }

    /// Asks for more primes after a round in which a block was too large or refuted.
    pub fn reject(&mut self, refuted: bool) {
        self.0.reject(refuted);
    }
}

/// The primes that are lucky, each with its witness, and their residues for each block of terms.
pub fn evaluate(formula: &Formula, options: &Options, primes: &[u64], block_length: usize) -> Result<Batch> {
    run(formula, options, |job, _| split::evaluate(job, primes, block_length.max(1)))
}

/// Rebuilds the block at some positions from its piece of each batch and of the check.
pub fn rebuild(
    formula: &Formula,
    options: &Options,
    block: std::ops::Range<usize>,
    pieces: &[impl AsRef<[u8]> + Sync],
    failed_checks: usize,
) -> Result<Rebuilt> {
    run(formula, options, |job, control| {
        let mut gatherer = Gatherer::<Number>::new(block.len() as u64, control)?;
        Ok(match split::rebuild_block(job, block, pieces, failed_checks, &mut gatherer)? {
            Verdict::Verified(_) => Rebuilt::Verified(gatherer.into_terms().into_vec()),
            Verdict::TooLarge(_) => Rebuilt::TooLarge,
            Verdict::Refuted => Rebuilt::Refuted,
        })
    })
}

fn run<T: Send>(
    formula: &Formula,
    options: &Options,
    work: impl FnOnce(&Job, &Control) -> Result<T> + Send,
) -> Result<T> {
    let request = options.request()?;
    job::run(options, |control| {
        split::with_job(&formula.0, &request, control, |job| work(job, control))?
            .ok_or_else(|| Error::unsupported("these terms cannot be rebuilt from residues"))
    })
}
