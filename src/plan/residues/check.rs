//! The check against fresh random primes.
//!
//! Let X be a rebuilt term and u/v the true one. If they differ, u - X v is an integer other than 0, and a check
//! prime is fooled only if it divides that integer. The assumption is on its height: it has at most H bits, where H
//! is 2^28 (the limit on any constant) or four times the size of the product of the primes, whichever is more. It
//! then has at most H/61 prime factors between 2^61 and 2^62. That range holds more than 2^55.5 primes, and each
//! check prime is uniform among them and independent of X, so it is fooled with probability under
//! H / (61 * 2^55.5), which is 2^-33.4 for H = 2^28. Three primes are all fooled with probability under 2^-100.2.
//!
//! The number of terms does not enter: a wrong answer has a first wrong term, and that one must pass. Unlucky primes
//! divide denominators of the same bounded height, so skipping them removes a negligible share of the range. A job
//! whose check fails doubles its primes and tries again, at most 22 times. Those checks take one more prime, so
//! together they add under 2^-128, and the total stays under 2^-100.

use super::gather::Table;
use crate::arith::MAX_CONSTANT_BITS;
use crate::arith::crt::PRIME_BOUND;
use crate::arith::primes::is_prime;
use crate::error::{Error, ErrorKind, Result};

/// -log2 of the chance of error that one check may have.
const CONFIDENCE_BITS: f64 = 100.2;

/// A lower bound on log2 of the number of 62-bit primes.
const CANDIDATE_BITS: f64 = 55.5;

/// Random primes, each with the terms modulo it.
pub(super) struct Check {
    pub residues: Vec<(u64, Vec<u64>)>,
}

impl Check {
    pub(super) fn new(table: &Table, failed_checks: usize) -> Result<Self> {
        let count = size(table.primes.len(), failed_checks);
        let mut residues = Vec::new();
        while residues.len() < count {
            let have = residues.len();
            let primes = (have..count).map(|_| random_prime()).collect::<Result<Vec<_>>>()?;
            let report = |done| table.job.control.progress("checking", (have + done) as u64, count as u64);
            residues.extend(table.evaluate(&primes, &report, |prime, terms| (prime, terms))?);
        }
        Ok(Self { residues })
    }

    pub(super) fn describe(&self, primes: usize) -> String {
        format!(
            "rebuilt the exact terms from {primes} primes and checked them against {} fresh random 62-bit primes: \
             the chance of a wrong term is under 2^-100",
            self.residues.len()
        )
    }
}

/// How many random primes check terms that were rebuilt from so many.
pub(super) fn size(primes: usize, failed_checks: usize) -> usize {
    let height = (4 * primes as u64 * u64::from(PRIME_BOUND.ilog2())).max(MAX_CONSTANT_BITS);
    let bits_each = CANDIDATE_BITS - (height as f64 / 61.0).log2();
    (CONFIDENCE_BITS / bits_each).ceil() as usize + usize::from(failed_checks > 0)
}

/// Uniform among the primes between 2^61 and 2^62.
pub(super) fn random_prime() -> Result<u64> {
    loop {
        let mut bytes = [[0; 8]; 32];
        getrandom::fill(bytes.as_flattened_mut()).map_err(|cause| {
            Error::new(ErrorKind::Io, format!("the system gave no random numbers to check the terms with: {cause}"))
                .with_hint("use --method series, which needs none")
        })?;
        let mut candidates = bytes.into_iter().map(|word| u64::from_le_bytes(word) >> 3 | 1 << 61 | 1);
        if let Some(prime) = candidates.find(|&candidate| is_prime(candidate)) {
            return Ok(prime);
        }
    }
}
