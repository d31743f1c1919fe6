//! Matrices over a common denominator.

use super::residues::Residues;
use crate::error::Result;

/// Matrices of at least this order check for cancellation at each column of a product.
const CHECK_MIN_ORDER: usize = 32;

/// Columns of `order` consecutive terms, the oldest first, and after them their denominator. One column is the state
/// of a sequence; a square matrix takes a state some steps on.
#[derive(Clone)]
pub(super) struct Matrix<E> {
    pub order: usize,
    pub entries: Vec<E>,
}

/// Square matrices side by side: the values of each entry of a [`Matrix`].
pub(super) type Table<E> = Vec<Vec<E>>;

impl<E: Clone> Matrix<E> {
    pub(super) fn identity<R: Residues<Elem = E>>(r: &R, order: usize) -> Self {
        let entry = |place: usize| r.int((place.is_multiple_of(order + 1) || place == order * order).into());
        Self { order, entries: (0..=order * order).map(entry).collect() }
    }

    /// Multiplies on the left by each matrix of the table in turn.
    pub(super) fn apply<R: Residues<Elem = E>>(&mut self, r: &R, table: &[Vec<E>]) -> Result<()> {
        let (order, last) = (self.order, self.entries.len() - 1);
        let mut next = self.entries.clone();
        for (place, denominator) in table[order * order].iter().enumerate() {
            for (column, out) in self.entries.chunks_exact(order).zip(next[..last].chunks_exact_mut(order)) {
                if order >= CHECK_MIN_ORDER {
                    r.control().check()?;
                }
                for (row, out) in out.iter_mut().enumerate() {
                    *out = r.dot(column.iter().enumerate().map(|(k, term)| (&table[k * order + row][place], term)));
                }
            }
            next[last] = r.mul(&self.entries[last], denominator);
            std::mem::swap(&mut self.entries, &mut next);
        }
        r.control().check()
    }

    /// Multiplies on the left by a power of a square matrix.
    pub(super) fn apply_power<R: Residues<Elem = E>>(
        &mut self,
        r: &R,
        mut base: Self,
        mut exponent: u64,
    ) -> Result<()> {
        while exponent > 0 {
            let table = tabulate(std::slice::from_ref(&base));
            if exponent % 2 == 1 {
                self.apply(r, &table)?;
            }
            exponent /= 2;
            if exponent > 0 {
                base.apply(r, &table)?;
            }
        }
        Ok(())
    }
}

/// The table of one or more square matrices.
pub(super) fn tabulate<E: Clone>(matrices: &[Matrix<E>]) -> Table<E> {
    let values = |entry: usize| matrices.iter().map(|matrix| matrix.entries[entry].clone()).collect();
    (0..matrices[0].entries.len()).map(values).collect()
}

/// Fails unless `matrices` square matrices fit in memory.
pub(super) fn reserve<R: Residues>(r: &R, order: usize, matrices: f64) -> Result<()> {
    let entry = matrices * r.bytes(&r.zero()) as f64 + 4.0 * size_of::<Vec<R::Elem>>() as f64;
    r.control().reserve(((order as f64).powi(2) + 2.0) * entry, "the matrices of the recurrence")
}
