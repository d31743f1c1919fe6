//! Sums of products of blocks that are used many times, so that a ring may keep them transformed.

use super::ring::sum_of_products;
use super::{PolyRing, mul_range};
use crate::error::Result;

/// The indices of two polynomials to multiply.
pub(crate) type Pair = (usize, usize);

/// Numbered slots that hold polynomials of at most two blocks. With m the length of a block, products may be taken
/// modulo x^2m - 1: callers ask only for coefficients that do not wrap around. In each product, one factor is at
/// most one block.
pub(crate) trait Convolver<E> {
    fn store(&mut self, slot: usize, coefficients: &[E]);

    /// Stores two whole blocks, which the lower slots `halves` hold already, one each.
    fn store_joined(&mut self, slot: usize, coefficients: &[E], _halves: Pair) {
        self.store(slot, coefficients);
    }

    /// Writes the coefficients from `lo` on of the sum of the products of `pairs`.
    fn sum(&mut self, pairs: &[Pair], lo: usize, out: &mut [E]) -> Result<()>;

    /// Multiplies at most one block by the one block in `slot`, and keeps as many terms as it had.
    fn mul_low(&mut self, slot: usize, block: &mut [E]) -> Result<()>;
}

/// The convolver of a ring without transforms: it keeps coefficients.
pub(super) struct Plain<'a, R: PolyRing> {
    ring: &'a R,
    slots: Vec<Vec<R::Elem>>,
}

impl<'a, R: PolyRing> Plain<'a, R> {
    pub(super) fn new(ring: &'a R, slots: usize) -> Self {
        Self { ring, slots: vec![Vec::new(); slots] }
    }
}

impl<R: PolyRing> Convolver<R::Elem> for Plain<'_, R> {
    fn store(&mut self, slot: usize, coefficients: &[R::Elem]) {
        coefficients.clone_into(&mut self.slots[slot]);
    }

    fn sum(&mut self, pairs: &[Pair], lo: usize, out: &mut [R::Elem]) -> Result<()> {
        out.swap_with_slice(&mut sum_of_products(self.ring, |slot| &self.slots[slot], pairs, lo, lo + out.len())?);
        Ok(())
    }

    fn mul_low(&mut self, slot: usize, block: &mut [R::Elem]) -> Result<()> {
        block.swap_with_slice(&mut mul_range(self.ring, &self.slots[slot], block, 0, block.len())?);
        Ok(())
    }
}
