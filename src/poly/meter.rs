//! Memory, progress and cancellation for loops that produce one coefficient at a time.

use super::PolyRing;
use crate::error::Result;

/// Steps between two checks, where elements have a fixed size.
const CHECK_INTERVAL: usize = 1 << 12;
/// Loops under this many steps report no progress.
const PROGRESS_MIN_STEPS: usize = 1 << 20;
/// Where elements grow, the memory used so far is extrapolated by at most this factor.
const MAX_EXTRAPOLATION: f64 = 16.0;

/// Fails unless `copies` vectors of `n` elements fit in memory.
pub(crate) fn reserve<R: PolyRing>(r: &R, n: usize, copies: usize) -> Result<()> {
    r.control().reserve(n as f64 * copies as f64 * r.bytes(&r.zero()) as f64, "the series")
}

/// Watches a loop of a known number of steps.
pub(crate) struct Meter<'a, R> {
    ring: &'a R,
    done: usize,
    total: usize,
    bytes: usize,
}

impl<'a, R: PolyRing> Meter<'a, R> {
    /// Fails unless `total` elements fit in memory.
    pub(crate) fn new(ring: &'a R, total: usize) -> Result<Self> {
        reserve(ring, total, 1)?;
        Ok(Self { ring, done: 0, total, bytes: 0 })
    }

    /// Counts the memory of a block of elements, if they grow.
    pub(crate) fn count_all(&mut self, elements: &[R::Elem]) -> Result<()> {
        if R::GROWS { elements.iter().try_for_each(|element| self.count(element)) } else { Ok(()) }
    }

    /// Counts one step, which produced `element`.
    #[inline]
    pub(crate) fn count(&mut self, element: &R::Elem) -> Result<()> {
        self.done += 1;
        let control = self.ring.control();
        if R::GROWS {
            self.bytes += self.ring.bytes(element);
            let scale = (self.total as f64 / self.done as f64).clamp(1.0, MAX_EXTRAPOLATION);
            control.reserve(self.bytes as f64 * scale, "the series")?;
            control.check()?;
        }
        if !self.done.is_multiple_of(CHECK_INTERVAL) {
            Ok(())
        } else if R::GROWS || self.total >= PROGRESS_MIN_STEPS {
            control.progress("series terms", self.done as u64, self.total as u64)
        } else {
            control.check()
        }
    }
}
