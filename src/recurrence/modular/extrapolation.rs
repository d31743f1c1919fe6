//! The values of polynomials after the m that determine them, by middle products.
//!
//! By Lagrange's formula, f(x) is x (x - 1) ... (x - m + 1) times the sum over i < m of
//! (-1)^(m - 1 - i) f(i) / (i! (m - 1 - i)! (x - i)). Every number up to the last x must be a unit.

use rayon::prelude::*;

use super::matrix::Table;
use super::residues::{Residues, chunks};
use crate::error::Result;
use crate::poly::Pair;
use crate::series::{factorials, invert_all};

/// One middle product gives this many new values for each one held.
pub(super) const GROWTH: usize = 3;
/// The most values held: the longest block that a convolver has under every modulus.
pub(super) const MAX_HELD: usize = 1 << 22;
/// From this many words on, the values stay transformed and each product is half as long, to spare fresh memory.
const CONVOLVER_MIN_HELD: usize = 1 << 13;
/// Tables with at least this many bytes are shared among threads.
const PARALLEL_MIN_BYTES: usize = 1 << 15;

pub(super) fn is_worth_threads<R: Residues>(r: &R, entries: usize, len: usize) -> bool {
    entries > 1 && entries * len * r.bytes(&r.zero()) >= PARALLEL_MIN_BYTES
}

pub(super) struct Extrapolation<'a, R: Residues> {
    ring: &'a R,
    /// The value of each polynomial that is constant.
    constants: Vec<Option<R::Elem>>,
    /// For each other one, the terms of the sum without their 1 / (x - i).
    weighted: Table<R::Elem>,
    held: usize,
    /// The factor before the sum at x = m.
    falling: R::Elem,
}

impl<'a, R: Residues> Extrapolation<'a, R> {
    pub(super) fn new(r: &'a R, table: Table<R::Elem>) -> Result<Self> {
        let held = table[0].len();
        let factorials = factorials(r, held + 1)?;
        let mut weights: Vec<_> = factorials[..held].iter().rev().cloned().collect();
        r.mul_each(&mut weights, &factorials[..held]);
        invert_all(r, &mut weights)?;
        weights.iter_mut().rev().skip(1).step_by(2).for_each(|weight| *weight = r.neg(weight));
        let (mut constants, mut weighted) = (Vec::new(), Vec::new());
        for mut values in table {
            let is_constant = values.iter().all(|value| *value == values[0]);
            constants.push(is_constant.then(|| values[0].clone()));
            if !is_constant {
                r.mul_each(&mut values, &weights);
                weighted.push(values);
            }
        }
        Ok(Self { ring: r, constants, weighted, held, falling: factorials[held].clone() })
    }

    /// Calls `visit` on each chunk of the points from m up to `end`, with its first point and its values.
    pub(super) fn walk(mut self, end: u64, mut visit: impl FnMut(u64, &[Vec<R::Elem>]) -> Result<()>) -> Result<()> {
        let (r, held, kernel) = (self.ring, self.held, self.weighted.len());
        let (mut convolver, mut chunk) = (None, GROWTH * held);
        if held >= CONVOLVER_MIN_HELD && r.bytes(&r.zero()) == size_of::<u64>() {
            let block = held.next_power_of_two();
            let convolver = convolver.insert(r.convolver(block, kernel + 1, 1)?);
            self.weighted.drain(..).enumerate().for_each(|(slot, values)| convolver.store(slot, &values));
            chunk = 2 * block + 1 - held;
        }
        let (mut inverses, mut falling) = (Vec::new(), Vec::new());
        let mut table = vec![Vec::new(); self.constants.len()];
        for (done, len) in chunks(end - held as u64, chunk) {
            let (point, known) = (held + done as usize, inverses.len());
            inverses.resize(held + len - 1, r.zero());
            r.fill_with_indices(&mut inverses[known..], point + 1 - held + known);
            invert_all(r, &mut inverses[known..])?;
            falling.resize(len, r.zero());
            r.fill_with_indices(&mut falling, point + 1);
            r.mul_each(&mut falling, &inverses[..len]);
            for ratio in &mut falling {
                let next = r.mul(&self.falling, ratio);
                *ratio = std::mem::replace(&mut self.falling, next);
            }
            let mut varying = Vec::new();
            for (values, constant) in table.iter_mut().zip(&self.constants) {
                values.resize(len, constant.clone().unwrap_or_else(|| r.zero()));
                varying.extend(constant.is_none().then_some(values));
            }
            if let Some(convolver) = &mut convolver {
                convolver.store(kernel, &inverses);
                for (slot, values) in varying.iter_mut().enumerate() {
                    convolver.sum(&[(slot, kernel)], held - 1, values)?;
                }
                varying.par_iter_mut().for_each(|values| r.mul_each(values, &falling));
            } else {
                varying.into_iter().zip(self.products(&inverses, &falling)?).for_each(|(values, new)| *values = new);
            }
            visit(point as u64, &table)?;
            inverses.drain(..len);
        }
        Ok(())
    }

    /// The next values of the polynomials that vary, a share of them on each thread.
    fn products(&self, inverses: &[R::Elem], falling: &[R::Elem]) -> Result<Table<R::Elem>> {
        let (r, entries) = (self.ring, self.weighted.len());
        let extend = |group: &[Vec<R::Elem>]| {
            let operands: Vec<_> = std::iter::once(inverses).chain(group.iter().map(Vec::as_slice)).collect();
            let pairs: Vec<Pair> = (1..=group.len()).map(|entry| (0, entry)).collect();
            let mut values =
                r.mul_sums(&operands, &pairs.chunks(1).collect::<Vec<_>>(), self.held - 1, inverses.len())?;
            values.iter_mut().for_each(|values| r.mul_each(values, falling));
            Ok(values)
        };
        if !is_worth_threads(r, entries, falling.len()) {
            return extend(&self.weighted);
        }
        let groups = self.weighted.par_chunks(entries.div_ceil(rayon::current_num_threads()));
        Ok(groups.map(extend).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}
