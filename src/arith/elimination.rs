//! Gaussian elimination over a field, one column at a time.

use super::Ring;
use crate::error::Result;

/// The span of the columns so far, in a basis whose vectors each start in a row of their own.
pub(crate) struct Elimination<'a, R: Ring, Dot> {
    ring: &'a R,
    dot: Dot,
    /// For each row, its entries in the basis vectors, without the zeros at the end.
    rows: Vec<Vec<R::Elem>>,
    /// For each row, the basis vector that starts there and the inverse of that entry.
    pivots: Vec<Option<(usize, R::Elem)>>,
    /// For each basis vector, its column and the multiples of earlier basis vectors that were taken from it.
    basis: Vec<(usize, Vec<R::Elem>)>,
    /// The multiples that were taken from the last column.
    last: Vec<R::Elem>,
    columns: usize,
}

impl<'a, R: Ring, Dot: Fn(&[R::Elem], &[R::Elem]) -> R::Elem> Elimination<'a, R, Dot> {
    /// `dot` is the sum of the products of two slices, as far as the shorter goes.
    pub(crate) fn new(ring: &'a R, height: usize, dot: Dot) -> Self {
        let (rows, pivots) = (vec![vec![]; height], vec![None; height]);
        Self { ring, dot, rows, pivots, basis: vec![], last: vec![], columns: 0 }
    }

    /// Adds a column. Returns the most rows, from the top, in which it is a combination of the earlier columns.
    pub(crate) fn push(&mut self, column: &[R::Elem]) -> Result<usize> {
        let (r, rank) = (self.ring, self.basis.len());
        let (mut multiples, mut start) = (vec![r.zero(); rank], None);
        for (place, (row, entry)) in self.rows.iter_mut().zip(column).enumerate() {
            let rest = r.sub(entry, &(self.dot)(row, &multiples));
            if r.is_zero(&rest) {
                continue;
            }
            match (start, &self.pivots[place]) {
                (None, Some((vector, inverse))) => {
                    multiples[*vector] = r.mul(&rest, inverse);
                    continue;
                }
                (None, None) => (start, self.pivots[place]) = (Some(place), Some((rank, r.inv(&rest)?))),
                _ => {}
            }
            row.resize(rank, r.zero());
            row.push(rest);
        }
        self.basis.extend(start.map(|_| (self.columns, multiples.clone())));
        (self.last, self.columns) = (multiples, self.columns + 1);
        Ok(start.unwrap_or(self.rows.len()))
    }

    /// Whether a row is no combination of the rows above it.
    pub(crate) fn is_independent(&self, row: usize) -> bool {
        self.pivots[row].is_some()
    }

    /// A weight for each column, the last 1, whose weighted sum is zero in the rows that the last `push` counted.
    pub(crate) fn dependence(&self) -> Vec<R::Elem> {
        let r = self.ring;
        let (mut weights, mut pending) = (vec![r.zero(); self.columns], self.last.clone());
        while let Some(multiple) = pending.pop() {
            let ((column, taken), weight) = (&self.basis[pending.len()], r.neg(&multiple));
            if !r.is_zero(&weight) {
                pending.iter_mut().zip(taken).for_each(|(pending, taken)| r.add_mul(pending, taken, &weight));
            }
            weights[*column] = weight;
        }
        weights[self.columns - 1] = r.one();
        weights
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Word;
    use crate::control::Control;

    #[test]
    fn every_small_matrix_agrees_with_a_search() {
        let ring = Word::new(3, &Control::default());
        let digits = |code: u64, count: usize| (0..count as u32).map(|k| code / 3u64.pow(k) % 3).collect::<Vec<_>>();
        let dot = |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<u64>() % 3;
        for entries in (0..3u64.pow(9)).map(|code| digits(code, 9)) {
            let zero_rows = |weights: &[u64]| {
                (0..3).take_while(|&row| dot(weights, &[entries[row], entries[row + 3], entries[row + 6]]) == 0).count()
            };
            let mut elimination = Elimination::new(&ring, 3, dot);
            for (k, column) in entries.chunks(3).enumerate() {
                let best = (0..3u64.pow(k as u32)).map(|code| zero_rows(&[digits(code, k), vec![1]].concat())).max();
                assert_eq!(elimination.push(column).ok(), best);
                assert_eq!(Some(zero_rows(&elimination.dependence())), best);
            }
        }
    }
}
