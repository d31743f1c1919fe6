//! Choosing primes and evaluating the terms modulo each, until there are enough.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::{HEADROOM_BITS, Job};
use crate::arith::Word;
use crate::arith::crt::{LEAST_PRIME, MAX_PRIMES, PRIME_BOUND, Row, Running, TILE};
use crate::arith::primes::is_prime;
use crate::error::{Error, ErrorKind, Result};

/// The job is given up when this many primes in a row are unlucky.
const MAX_UNLUCKY: usize = 32;

/// A batch adds at least this share of the primes so far, which bounds the number of batches.
const LEAST_GROWTH: usize = 64;

/// Short of the estimate, a batch adds up to this share, which bounds the waste if the estimate is too high.
const MOST_GROWTH: usize = 8;

/// The residues so far.
pub(super) struct Table<'a> {
    pub job: &'a Job<'a>,
    pub primes: Vec<u32>,
    /// One for each prime, padded with zeros to whole tiles.
    pub rows: Vec<Row>,
    supply: Box<dyn Iterator<Item = u32> + Send + Sync>,
    /// The term that the witness is, or `None` for a mixture of all terms.
    watched: Option<usize>,
    witness: Running,
    /// How many primes may be evaluated side by side.
    lanes: AtomicUsize,
    unlucky: AtomicUsize,
}

/// Primes above `length`: first those of the form k 2^j + 1 with 2^j at least twice the length, then those with
/// ever smaller j. Within one j the largest come first.
pub(super) fn supply(length: usize) -> impl Iterator<Item = u32> {
    let least = length.clamp(LEAST_PRIME as usize, PRIME_BOUND as usize) as u32;
    let best = (length.clamp(1, PRIME_BOUND as usize / 4).next_power_of_two()).ilog2() + 1;
    let candidates = (1..=best).rev().flat_map(move |j| {
        let multipliers = (least.div_ceil(1 << j)..PRIME_BOUND >> j).rev();
        multipliers.filter(move |k| j == best || k % 2 == 1).map(move |k| (k << j) + 1)
    });
    candidates.filter(|&candidate| is_prime(candidate.into()))
}

/// Residues under 2^32, padded with zeros to whole tiles.
pub(super) fn row_of(terms: &[u64]) -> Row {
    let (tiles, rest) = terms.as_chunks::<TILE>();
    let last = (!rest.is_empty()).then(|| std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0)));
    tiles.iter().copied().chain(last).map(|tile| tile.map(|term| term as u32)).collect()
}

/// A sum of all terms. Its weights are irregular numbers from 1 to 256, so that large terms do not cancel in it.
pub(super) fn mixture(prime: u32, row: &Row) -> u32 {
    let weight = |place: u32| u64::from(place.wrapping_mul(0x9e37_79b9).wrapping_pow(2) >> 24) + 1;
    let sums = row.as_flattened().chunks(1 << 24).map(|terms| {
        terms.iter().zip(0..).map(|(&term, place)| u64::from(term) * weight(place)).sum::<u64>() % u64::from(prime)
    });
    (sums.sum::<u64>() % u64::from(prime)) as u32
}

impl<'a> Table<'a> {
    pub(super) fn new(job: &'a Job<'a>) -> Result<Self> {
        let table = Self::with_rows(job, Vec::new(), Vec::new());
        // Half, since the estimate is rough.
        table.reserve(job.expected_primes() / 2)?;
        Ok(table)
    }

    /// A table that others have filled cannot grow.
    pub(super) fn with_rows(job: &'a Job<'a>, primes: Vec<u32>, rows: Vec<Row>) -> Self {
        Self {
            job,
            primes,
            rows,
            supply: Box::new(supply(job.length)),
            watched: None,
            witness: Running::new(&[]),
            lanes: rayon::current_num_threads().into(),
            unlucky: 0.into(),
        }
    }

    /// The memory of this many rows, with the words of the check and the tables of the levels.
    fn bytes(&self, primes: usize) -> f64 {
        (primes as f64 + 8.0) * (4.0 * self.job.count as f64 + 1024.0)
    }

    pub(super) fn reserve(&self, primes: usize) -> Result<()> {
        self.job.control.reserve(self.bytes(primes), "the residues of the exact terms")?;
        if primes > MAX_PRIMES { Err(too_few_primes()) } else { Ok(()) }
    }

    /// The memory that is left beside the rows and this many more.
    pub(super) fn spare_memory(&self, more: usize) -> u64 {
        self.job.control.memory().saturating_sub(self.bytes(self.primes.len() + more) as u64)
    }

    /// Adds primes until the witness fits and there are at least `least`. False if that would pass the job's limit.
    pub(super) fn grow(&mut self, least: usize) -> Result<bool> {
        while self.primes.len() < least || !self.witness.fits() {
            if self.witness.modulus_bits() as f64 > self.job.most_bits.max(0.0) + HEADROOM_BITS {
                return Ok(false);
            }
            let have = self.primes.len();
            let towards_estimate = (self.job.expected_primes().saturating_sub(have) / 4).min(have / MOST_GROWTH);
            let batch = towards_estimate.max(have / LEAST_GROWTH).max(1).next_multiple_of(self.lanes.load(Relaxed));
            self.add(batch)?;
        }
        Ok(true)
    }

    fn add(&mut self, batch: usize) -> Result<()> {
        let have = self.primes.len();
        self.reserve(have + batch)?;
        let primes: Vec<u64> = self.supply.by_ref().take(batch).map(u64::from).collect();
        if primes.is_empty() {
            return Err(too_few_primes());
        }
        let total = self.job.expected_primes().max(have + batch) as u64;
        let report = |done| self.job.control.progress("residues modulo primes", (have + done) as u64, total);
        let results = self.evaluate(&primes, &report, |prime, terms| {
            let row = row_of(&terms);
            ((prime as u32, self.witness_residue(prime as u32, &row)), row)
        })?;
        let (residues, rows): (Vec<_>, Vec<_>) = results.into_iter().unzip();
        self.primes.extend(residues.iter().map(|&(prime, _)| prime));
        self.rows.extend(rows);
        if !residues.is_empty() {
            self.witness.extend(&residues);
        }
        Ok(())
    }

    fn witness_residue(&self, prime: u32, row: &Row) -> u32 {
        self.watched.map_or_else(|| mixture(prime, row), |term| row.as_flattened()[term])
    }

    /// Makes one term the witness.
    pub(super) fn watch(&mut self, term: usize) {
        self.watched = Some(term);
        let residues =
            self.primes.iter().zip(&self.rows).map(|(&prime, row)| (prime, self.witness_residue(prime, row)));
        self.witness = Running::new(&residues.collect::<Vec<_>>());
    }

    /// What `keep` makes of the terms modulo each lucky prime, in order. The lanes share the spare memory, and
    /// there are fewer of them from the moment when a share proves too small.
    pub(super) fn evaluate<T: Send>(
        &self,
        primes: &[u64],
        report: &(dyn Fn(usize) -> Result<()> + Sync),
        keep: impl Fn(u64, Vec<u64>) -> T + Sync,
    ) -> Result<Vec<T>> {
        let lanes = self.lanes.load(Relaxed).min(primes.len());
        let control = self.job.control.quiet().with_memory(self.spare_memory(primes.len()) / lanes as u64);
        let next = AtomicUsize::new(0);
        // One task for each lane, not for each prime: a thread that waits inside an evaluation would start another.
        let lane = |_| {
            let mut results = Vec::new();
            loop {
                let place = next.fetch_add(1, Relaxed);
                let Some(&prime) = primes.get(place) else { return results };
                let terms = report(place).and_then(|()| (self.job.evaluate)(&Word::new(prime.into(), &control)));
                if terms.as_ref().is_err_and(|error| error.kind() != ErrorKind::NotInvertible) {
                    next.store(primes.len(), Relaxed);
                }
                let complete = terms.inspect(|terms| assert_eq!(terms.len(), self.job.count, "a job counts its terms"));
                results.push((place, complete.map(|terms| keep(prime, terms))));
            }
        };
        let mut results: Vec<_> = (0..lanes).into_par_iter().flat_map_iter(lane).collect();
        results.sort_unstable_by_key(|&(place, _)| place);
        let is_limit = |result: &Result<T>| result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit);
        if lanes > 1 && results.iter().any(|(_, result)| is_limit(result)) {
            drop(results);
            self.lanes.store(lanes / 2, Relaxed);
            return self.evaluate(primes, report, keep);
        }
        let mut kept = Vec::new();
        for (_, result) in results {
            match result {
                Ok(value) => {
                    self.unlucky.store(0, Relaxed);
                    kept.push(value);
                }
                Err(error) if error.kind() != ErrorKind::NotInvertible => return Err(error),
                Err(error) if self.unlucky.fetch_add(1, Relaxed) + 1 >= MAX_UNLUCKY => return Err(error),
                Err(_) => {}
            }
        }
        Ok(kept)
    }
}

pub(super) fn too_few_primes() -> Error {
    Error::limit("the exact terms are too large or too many to rebuild from word-size primes")
        .with_hint("ask for fewer terms, or work modulo a large prime with --mod")
}
