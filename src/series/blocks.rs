//! What the quotient, the exponential and the square root share: solving for a series block by block.
//!
//! Cut series into blocks of m terms, and let the window W(i) of a known series w be its blocks i - 1 and i. What the
//! blocks f(0), ..., f(k - 1) of the unknown give to block k of w f is the upper half of
//!
//! ```text
//! f(k - 1) W(1) + f(k - 2) W(2) + ... + f(0) W(k)    modulo x^2m - 1,
//! ```
//!
//! since only the lower half suffers from the wrap-around. Each block and window is transformed once, and the sum takes
//! one inverse transform (Harvey, "Faster algorithms for the square root and reciprocal of power series").

use super::termwise::write_times_index;
use crate::error::Result;
use crate::poly::{Convolver, Pair, PolyRing, window};

/// Series under this many terms report no progress.
const PROGRESS_MIN_LEN: usize = 1 << 20;
/// Series from this many terms on have parallel steps.
const POOL_MIN_LEN: usize = 1 << 16;
/// A recurrence beats the blockwise methods up to this many times [`PolyRing::crossover`] terms.
const RECURRENCE_FACTOR: usize = 2;
/// The same where elements grow, and a recurrence multiplies large ones by small ones only.
const GROWING_RECURRENCE_FACTOR: usize = 8;
/// The slots that a [`BlockProduct`] leaves to its user.
const SPARE_SLOTS: usize = 1;

/// The most nonzero terms for which `n` terms are best computed by a recurrence. Short series are all done so: a
/// recurrence then uses half of its terms on average, and needs no set-up.
pub(super) fn recurrence_limit<R: PolyRing>(r: &R, n: usize) -> usize {
    let limit = r.crossover() * if R::GROWS { GROWING_RECURRENCE_FACTOR } else { RECURRENCE_FACTOR };
    if n <= 2 * limit + R::DENSE_SETUP / 2 { n } else { limit }
}

/// The terms that reach back no further than f[0], paired with the coefficients of `f` that they multiply in the next
/// coefficient of a product. Exponents are positive and ascending.
pub(super) fn lagged<'a, E>(terms: &'a [(usize, &'a E)], f: &'a [E]) -> impl Iterator<Item = (&'a E, &'a E)> {
    terms.iter().map_while(|&(lag, c)| Some((c, f.get(f.len().wrapping_sub(lag))?)))
}

/// Runs the work on `n` terms from a thread of the pool if it is long. From outside, each of its many parallel steps would
/// have to wake the pool and then the caller.
pub(super) fn in_pool<T: Send>(n: usize, work: impl FnOnce() -> T + Send) -> T {
    if n < POOL_MIN_LEN { work() } else { rayon::scope(|_| work()) }
}

pub(super) fn report<R: PolyRing>(r: &R, stage: &str, done: usize, n: usize) -> Result<()> {
    if n < PROGRESS_MIN_LEN { r.control().check() } else { r.control().progress(stage, done as u64, n as u64) }
}

/// A series a, or x a' without the memory for it.
pub(super) struct Known<'a, E> {
    pub coefficients: &'a [E],
    pub times_index: bool,
}

impl<E: Clone + Send + Sync> Known<'_, E> {
    /// Coefficients `lo..hi` as far as there are any, in `scratch` if they must be computed.
    pub(super) fn window<'s, R: PolyRing<Elem = E>>(
        &'s self,
        r: &R,
        lo: usize,
        hi: usize,
        scratch: &'s mut Vec<E>,
    ) -> &'s [E] {
        let part = window(self.coefficients, lo, hi);
        if !self.times_index {
            return part;
        }
        scratch.resize(part.len(), r.zero());
        write_times_index(r, part, lo, scratch);
        scratch
    }
}

/// The product of a known series with one that is found block by block.
pub(super) struct BlockProduct<'a, R: PolyRing> {
    /// Slots under `SPARE_SLOTS` are the caller's. Then come the windows, then the latest blocks of the unknown.
    pub convolver: Box<dyn Convolver<R::Elem> + 'a>,
    ring: &'a R,
    known: Known<'a, R::Elem>,
    /// Room for a window of `known`.
    scratch: Vec<R::Elem>,
    block: usize,
    windows: usize,
    blocks_done: usize,
}

impl<'a, R: PolyRing> BlockProduct<'a, R> {
    /// `known` is not empty and `block < n`.
    pub(super) fn new(r: &'a R, known: Known<'a, R::Elem>, block: usize, n: usize) -> Result<Self> {
        let windows = known.coefficients.len().div_ceil(block).min(n.div_ceil(block) - 1);
        let convolver = r.convolver(block, SPARE_SLOTS + 2 * windows + 1, windows)?;
        Ok(Self { convolver, ring: r, known, scratch: Vec::new(), block, windows, blocks_done: 0 })
    }

    /// The slot of block `index` of the unknown. Block 0 stays; the others take turns.
    pub(super) fn slot(&self, index: usize) -> usize {
        SPARE_SLOTS + self.windows + index.checked_sub(1).map_or(0, |index| 1 + index % self.windows)
    }

    /// Takes the latest block of the unknown, and writes what all blocks so far give to the next block of the product.
    pub(super) fn advance(&mut self, latest: &[R::Elem], out: &mut [R::Elem]) -> Result<()> {
        let (done, block) = (self.blocks_done, self.block);
        self.convolver.store(self.slot(done), latest);
        if done < self.windows {
            let window = self.known.window(self.ring, done * block, (done + 2) * block, &mut self.scratch);
            self.convolver.store(SPARE_SLOTS + done, window);
        }
        self.blocks_done += 1;
        let lags = 0..self.windows.min(done + 1);
        let pairs: Vec<Pair> = lags.map(|lag| (SPARE_SLOTS + lag, self.slot(done - lag))).collect();
        self.convolver.sum(&pairs, block, out)
    }
}

/// The whole block before `start`, and the block from `start` on.
pub(super) fn split_blocks<E>(f: &mut [E], start: usize, block: usize) -> (&[E], &mut [E]) {
    let (done, rest) = f.split_at_mut(start);
    let len = block.min(rest.len());
    (&done[start - block..], &mut rest[..len])
}
