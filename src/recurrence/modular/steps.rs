//! The coefficients of a recurrence modulo a number, and single steps with no division.

use super::matrix::Matrix;
use super::residues::{Residues, chunks};
use super::task::Task;
use crate::error::Result;
use crate::poly::Polynomial;

pub(super) const STAGE: &str = "running the recurrence";

/// Progress is reported once in this many chunks.
const CHUNKS_PER_REPORT: u64 = 256;

/// The forward differences of a polynomial, which give its next values by additions alone.
struct Differences<E>(Vec<E>);

impl<E: Clone> Differences<E> {
    /// From one more consecutive value than the degree. These values come first.
    pub(super) fn new<R: Residues<Elem = E>>(r: &R, mut values: Vec<E>) -> Result<Self> {
        for level in 1..values.len() {
            r.control().check()?;
            (level..values.len()).rev().for_each(|k| values[k] = r.sub(&values[k], &values[k - 1]));
        }
        Ok(Self(values))
    }

    /// Replaces `out` by the next `len` values.
    pub(super) fn fill<R: Residues<Elem = E>>(&mut self, r: &R, len: usize, out: &mut Vec<E>) {
        let (top, lower) = self.0.split_last_mut().expect("there is a value");
        out.clear();
        out.resize(len, top.clone());
        for difference in lower.iter_mut().rev() {
            let mut running = difference.clone();
            for out in out.iter_mut() {
                let next = r.add(&running, out);
                *out = std::mem::replace(&mut running, next);
            }
            *difference = running;
        }
    }
}

/// Several polynomials and their values at the current chunk of points.
pub(super) struct Columns<E> {
    differences: Vec<Differences<E>>,
    values: Vec<Vec<E>>,
}

impl<E: Clone> Columns<E> {
    /// From the first values of each, as in [`Differences::new`].
    pub(super) fn new<R: Residues<Elem = E>>(r: &R, first: impl IntoIterator<Item = Vec<E>>) -> Result<Self> {
        let differences = first.into_iter().map(|values| Differences::new(r, values)).collect::<Result<Vec<_>>>()?;
        Ok(Self { values: vec![Vec::new(); differences.len()], differences })
    }

    /// Moves on by `total` points, and calls `visit` on the values at each chunk of them.
    pub(super) fn walk<R: Residues<Elem = E>>(
        &mut self,
        r: &R,
        total: u64,
        mut visit: impl FnMut(&mut [Vec<E>]) -> Result<()>,
    ) -> Result<()> {
        for ((done, len), number) in chunks(total, r.chunk(self.values.len())).zip(1u64..) {
            report(r, number, done, total)?;
            self.differences.iter_mut().zip(&mut self.values).for_each(|(source, out)| source.fill(r, len, out));
            visit(&mut self.values)?;
        }
        Ok(())
    }
}

/// Checks for cancellation before a chunk, and now and then reports progress.
pub(super) fn report<R: Residues>(r: &R, chunk: u64, done: u64, total: u64) -> Result<()> {
    if chunk.is_multiple_of(CHUNKS_PER_REPORT) { r.control().progress(STAGE, done, total) } else { r.control().check() }
}

/// The relation of a [`Task`] in a ring.
pub(super) struct Steps<'a, R: Residues> {
    pub ring: &'a R,
    pub lags: Vec<usize>,
    /// The leading coefficient, and then one for each lag.
    pub polynomials: Vec<Vec<R::Elem>>,
}

impl<'a, R: Residues> Steps<'a, R> {
    pub(super) fn new(ring: &'a R, task: &Task) -> Self {
        let polynomials = std::iter::once(&task.lead).chain(task.lags.iter().map(|(_, c)| c));
        let lags = task.lags.iter().map(|&(lag, _)| lag).collect();
        Self { ring, lags, polynomials: polynomials.map(|c| reduce(ring, c)).collect() }
    }

    /// Steps that multiply by the values of a polynomial.
    pub(super) fn multiplying(ring: &'a R, factor: &Polynomial) -> Self {
        Self { ring, lags: vec![1], polynomials: vec![vec![ring.one()], reduce(ring, factor)] }
    }

    pub(super) fn order(&self) -> usize {
        self.lags[self.lags.len() - 1]
    }

    /// The coefficients from the step `first` on.
    pub(super) fn columns(&self, first: u64) -> Result<Columns<R::Elem>> {
        let r = self.ring;
        let at = |polynomial: &[R::Elem], step: u64| {
            let point = r.unsigned(step);
            polynomial.iter().rev().fold(r.zero(), |value, c| r.add(&r.mul(&value, &point), c))
        };
        Columns::new(r, self.polynomials.iter().map(|c| (first..first + c.len() as u64).map(|t| at(c, t)).collect()))
    }

    /// Takes the next `len` steps of `columns`.
    pub(super) fn advance(&self, columns: &mut Columns<R::Elem>, len: u64, state: &mut Matrix<R::Elem>) -> Result<()> {
        columns.walk(self.ring, len, |values| {
            (0..values[0].len()).for_each(|place| self.step(values, place, state));
            Ok(())
        })
    }

    /// Takes the step whose coefficients are at `place`.
    #[inline]
    pub(super) fn step(&self, values: &[Vec<R::Elem>], place: usize, state: &mut Matrix<R::Elem>) {
        let (r, order, lead) = (self.ring, state.order, &values[0][place]);
        let (denominator, terms) = state.entries.split_last_mut().expect("there is a denominator");
        for column in terms.chunks_exact_mut(order) {
            let next = r.dot(self.lags.iter().zip(&values[1..]).map(|(lag, c)| (&c[place], &column[order - lag])));
            (1..order).for_each(|row| column[row - 1] = r.mul(&column[row], lead));
            column[order - 1] = next;
        }
        *denominator = r.mul(denominator, lead);
    }
}

fn reduce<R: Residues>(r: &R, polynomial: &Polynomial) -> Vec<R::Elem> {
    polynomial.coefficients().iter().map(|c| r.integer(c)).collect()
}
