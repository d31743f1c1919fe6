//! A rebuilding that is spread over processes, none of which holds every residue.
//!
//! ```text
//!                block 0   block 1   block 2
//!    batch 0      piece     piece     piece      <- `evaluate`, with one witness for each prime
//!    batch 1      piece     piece     piece
//!    the check    piece     piece     piece
//!                   ^ `rebuild_block`
//! ```
//!
//! A [`Schedule`] sees the witnesses alone, and says which primes come next. The terms stand only if every block is
//! verified in the same round, so the bound of `check` holds as it does in one process.

use std::ops::Range;

use super::check::{self, Check};
use super::gather::{Table, mixture, row_of, supply, too_few_primes};
use super::levels::{Levels, Verdict};
use super::{HEADROOM_BITS, Job, output};
use crate::arith::Sink;
use crate::arith::crt::{MAX_PRIMES, PRIME_BOUND, Running};
use crate::error::{Error, Result};

/// A round adds this share of the primes so far. Each round waits for its slowest batch, so there are few.
const GROWTH: usize = 8;

/// For each of some primes: the prime in 8 bytes, then the residues of one block of terms in [`width`] bytes each,
/// all little-endian.
pub(crate) type Piece = Vec<u8>;

/// The lucky primes of a batch, each with its witness, and a piece for each block.
pub(crate) type Batch = (Vec<(u64, u32)>, Vec<Piece>);

fn width(prime: u64) -> usize {
    if prime < u64::from(PRIME_BOUND) { 4 } else { 8 }
}

/// Which primes have been evaluated, and which come next.
pub(crate) struct Schedule {
    supply: Box<dyn Iterator<Item = u32> + Send + Sync>,
    witness: Running,
    pub primes: usize,
    pub expected_primes: usize,
    least_primes: usize,
    most_bits: f64,
    pub failed_checks: usize,
}

impl Schedule {
    pub(crate) fn new(job: &Job) -> Result<Self> {
        let expected_primes = job.expected_primes();
        if expected_primes / 2 > MAX_PRIMES {
            return Err(too_few_primes());
        }
        Ok(Self {
            supply: Box::new(supply(job.length)),
            witness: Running::new(&[]),
            primes: 0,
            expected_primes,
            least_primes: 0,
            most_bits: job.most_bits,
            failed_checks: 0,
        })
    }

    /// The primes of the next round, a multiple of `lanes`: none if there are enough, and `None` if the terms are
    /// not integers.
    pub(crate) fn next_primes(&mut self, lanes: usize) -> Result<Option<Vec<u64>>> {
        if self.primes >= self.least_primes && self.witness.fits() {
            return Ok(Some(Vec::new()));
        } else if self.witness.modulus_bits() as f64 > self.most_bits.max(0.0) + HEADROOM_BITS {
            return Ok(None);
        }
        let missing = self.least_primes.max(self.expected_primes / 2).saturating_sub(self.primes);
        let count = missing.max(self.primes / GROWTH).max(1).next_multiple_of(lanes.max(1));
        let primes: Vec<u64> = self.supply.by_ref().take(count.min(MAX_PRIMES - self.primes)).map(u64::from).collect();
        if primes.is_empty() { Err(too_few_primes()) } else { Ok(Some(primes)) }
    }

    /// Takes in the witnesses of a round. Each prime comes once.
    pub(crate) fn record(&mut self, witnesses: &[(u32, u32)]) {
        self.primes += witnesses.len();
        if !witnesses.is_empty() {
            self.witness.extend(witnesses);
        }
    }

    /// Fresh random primes that complete a check which has so many already.
    pub(crate) fn check_primes(&self, have: usize) -> Result<Vec<u64>> {
        (have..check::size(self.primes, self.failed_checks)).map(|_| check::random_prime()).collect()
    }

    /// Asks for more primes after a block was not verified.
    pub(crate) fn reject(&mut self, refuted: bool) {
        self.least_primes = if refuted { 2 * self.primes } else { self.primes + 1 };
        self.failed_checks += usize::from(refuted);
    }
}

/// The witness of each lucky prime, and one piece for each block of `block_length` terms. Check primes have the
/// witness 0.
pub(crate) fn evaluate(job: &Job, primes: &[u64], block_length: usize) -> Result<Batch> {
    let table = Table::with_rows(job, Vec::new(), Vec::new());
    table.reserve(2 * primes.len())?;
    let rows = table.evaluate(primes, &|_| job.control.check(), |prime, terms| {
        let witness = if width(prime) == 4 { mixture(prime as u32, &row_of(&terms)) } else { 0 };
        let encode = |terms: &[u64]| {
            let residues = terms.iter().flat_map(|term| term.to_le_bytes().into_iter().take(width(prime)));
            prime.to_le_bytes().into_iter().chain(residues).collect::<Piece>()
        };
        ((prime, witness), terms.chunks(block_length).map(encode).collect::<Vec<_>>())
    })?;
    let mut pieces = vec![Piece::new(); job.count.div_ceil(block_length)];
    let mut witnesses = Vec::new();
    for (witness, parts) in rows {
        witnesses.push(witness);
        pieces.iter_mut().zip(parts).for_each(|(piece, part)| piece.extend(part));
    }
    Ok((witnesses, pieces))
}

/// Sends the terms at some positions if their pieces, those of the check among them, verify them.
pub(crate) fn rebuild_block(
    job: &Job,
    block: Range<usize>,
    pieces: &[impl AsRef<[u8]>],
    failed_checks: usize,
    sink: &mut dyn Sink,
) -> Result<Verdict> {
    let damaged = || Error::invalid("the residues of a block are incomplete");
    let (mut primes, mut rows, mut check) = (Vec::new(), Vec::new(), Check { residues: Vec::new() });
    for mut piece in pieces.iter().map(AsRef::as_ref) {
        while !piece.is_empty() {
            let prime = word(piece.split_off(..8).ok_or_else(damaged)?);
            let bytes = piece.split_off(..width(prime) * block.len()).ok_or_else(damaged)?;
            let terms: Vec<u64> = bytes.chunks_exact(width(prime)).map(word).collect();
            if width(prime) == 4 {
                primes.push(prime as u32);
                rows.push(row_of(&terms));
            } else {
                check.residues.push((prime, terms));
            }
        }
    }
    if primes.is_empty() || check.residues.len() < check::size(primes.len(), failed_checks) {
        return Err(damaged());
    }
    let shifted = job.denominators.map(|denominator| move |position| denominator(block.start + position));
    let job = Job { count: block.len(), denominators: shifted.as_ref().map(|shifted| shifted as _), ..*job };
    let table = Table::with_rows(&job, primes, rows);
    let levels = Levels::new(&table, failed_checks == 0, &check);
    let verdict = levels.assign()?;
    if let Verdict::Verified(tiles) = &verdict {
        output::send(&levels, tiles, sink)?;
    }
    Ok(verdict)
}

fn word(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}
