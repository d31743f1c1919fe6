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

    /// Writes the coefficients from `lo` on of the sum of the products of `pairs`, and of x^m times those of `shifted`.
    /// If there are any of the latter, `lo` is at least m.
    fn sum_shifted(&mut self, pairs: &[Pair], shifted: &[Pair], lo: usize, out: &mut [E]) -> Result<()>;

    /// Writes the coefficients from `lo` on of the sum of the products of `pairs`.
    fn sum(&mut self, pairs: &[Pair], lo: usize, out: &mut [E]) -> Result<()> {
        self.sum_shifted(pairs, &[], lo, out)
    }

    /// Multiplies at most one block by the one block in `slot`, and keeps as many terms as it had.
    fn mul_low(&mut self, slot: usize, block: &mut [E]) -> Result<()>;
}

/// The convolver of a ring without transforms: it keeps coefficients.
pub(super) struct Plain<'a, R: PolyRing> {
    ring: &'a R,
    block: usize,
    slots: Vec<Vec<R::Elem>>,
}

impl<'a, R: PolyRing> Plain<'a, R> {
    pub(super) fn new(ring: &'a R, block: usize, slots: usize) -> Self {
        Self { ring, block, slots: vec![Vec::new(); slots] }
    }
}

impl<R: PolyRing> Convolver<R::Elem> for Plain<'_, R> {
    fn store(&mut self, slot: usize, coefficients: &[R::Elem]) {
        coefficients.clone_into(&mut self.slots[slot]);
    }

    fn sum_shifted(&mut self, pairs: &[Pair], shifted: &[Pair], lo: usize, out: &mut [R::Elem]) -> Result<()> {
        let len = out.len();
        let sum = |pairs, lo| sum_of_products(self.ring, |slot| &self.slots[slot], pairs, lo, lo + len);
        out.swap_with_slice(&mut sum(pairs, lo)?);
        if !shifted.is_empty() {
            out.iter_mut().zip(&sum(shifted, lo - self.block)?).for_each(|(out, term)| self.ring.add_assign(out, term));
        }
        Ok(())
    }

    fn mul_low(&mut self, slot: usize, block: &mut [R::Elem]) -> Result<()> {
        block.swap_with_slice(&mut mul_range(self.ring, &self.slots[slot], block, 0, block.len())?);
        Ok(())
    }
}
