//! N steps in about sqrt(N) log N operations, by shifting sample points (Bostan, Gaudry and Schost, "Linear
//! recurrences with polynomial coefficients and application to integer factorization and Cartier-Manin operator").
//!
//! Let B(d, i) be the product of the matrices of the d steps from d i on. It is a polynomial in i of d times the degree
//! of the recurrence, held as its values at i = 0, 1, 2, ..., and B(2d, i) = B(d, 2i + 1) B(d, 2i). So doubling d takes
//! four times as many values as are held. These lie at consecutive integers, so no two points meet modulo a prime
//! that exceeds their number, however near N is to that prime.

use rayon::prelude::*;

use super::extrapolation::{Extrapolation, GROWTH, MAX_HELD, is_worth_threads};
use super::matrix::{Matrix, Table, reserve, tabulate};
use super::residues::{Prices, Residues};
use super::steps::{STAGE, Steps};
use super::task::Shape;
use crate::error::Result;

/// The first blocks are multiplied out step by step, and are at most this long.
const MAX_BASE: u64 = 15;
/// The most matrices in memory at once, transforms included, for each one held at the end.
const PEAK_MATRICES: f64 = 12.0;
/// Nanoseconds to set up one middle product.
const SETUP_COST: f64 = 5000.0;
/// Multiplications for each new point that all entries share.
const POINT_MULS: f64 = 6.0;
/// The most products between two checks for cancellation.
const CHECK_INTERVAL: usize = 1 << 14;

/// How to take a run of steps: in blocks of `base << doublings`, and the rest one by one.
#[derive(Clone, Copy)]
pub(super) struct Blocks {
    degree: u64,
    /// 0 for no blocks at all.
    base: u64,
    doublings: u32,
    pub cost: f64,
}

impl Blocks {
    /// The cheapest for `len` steps on `width` columns, if every number under `least_prime` is a unit.
    pub(super) fn new(shape: Shape, len: u64, width: usize, least_prime: u64, prices: Prices) -> Self {
        let (order, degree, step) = (shape.order, shape.degree.max(1) as u64, prices.step(shape, width));
        let mut best = Self { degree, base: 0, doublings: 0, cost: len as f64 * step };
        // Transforms are fullest when the degree of a block is just under a power of two.
        let fill = |base: &u64| (base * degree * 1024) / (base * degree + 1).next_power_of_two();
        let base = (1..=MAX_BASE).max_by_key(fill).unwrap_or(1);
        let entries = (order as f64).powi(2) + f64::from(shape.divides);
        let point = (entries + 0.5) * prices.sample + POINT_MULS * prices.mul;
        let mut cost = (base * (base * degree + 1)) as f64 * prices.step(shape, order);
        for doublings in 0.. {
            let block = base << doublings;
            let (held, points) = (block * degree + 1, len / block);
            if points < held || 2 * held >= least_prime || held > MAX_HELD as u64 {
                break;
            }
            let products = (points - held).div_ceil(GROWTH as u64 * held) as f64;
            let total = cost
                + products * (SETUP_COST + held as f64 * point)
                + (points - held) as f64 * point * (1.0 - 1.0 / GROWTH as f64)
                + points as f64 * prices.product(order, width)
                + (len % block) as f64 * step;
            if points < least_prime && total < best.cost {
                best = Self { degree, base, doublings, cost: total };
            }
            cost += SETUP_COST + held as f64 * (GROWTH as f64 * point + 2.0 * prices.product(order, order));
        }
        best
    }

    /// Takes `len` steps from the step `first` on. The blocks were chosen for this `len`.
    pub(super) fn apply<R: Residues>(
        &self,
        steps: &Steps<R>,
        first: u64,
        len: u64,
        state: &mut Matrix<R::Elem>,
    ) -> Result<()> {
        let (r, block) = (steps.ring, self.base << self.doublings);
        let points = len.checked_div(block).unwrap_or(0);
        if points > 0 {
            reserve(r, state.order, PEAK_MATRICES * (block * self.degree + 1) as f64)?;
            let mut table = self.first_table(steps, first)?;
            for _ in 0..self.doublings {
                table = double(r, state.order, table)?;
            }
            state.apply(r, &table)?;
            Extrapolation::new(r, table)?.walk(points, |done, table| {
                r.control().progress(STAGE, done, points)?;
                state.apply(r, table)
            })?;
        }
        steps.advance(&mut steps.columns(first + points * block)?, len - points * block, state)
    }

    fn first_table<R: Residues>(&self, steps: &Steps<R>, first: u64) -> Result<Table<R::Elem>> {
        let mut columns = steps.columns(first)?;
        let mut blocks = vec![Matrix::identity(steps.ring, steps.order()); (self.base * self.degree + 1) as usize];
        blocks.iter_mut().try_for_each(|block| steps.advance(&mut columns, self.base, block))?;
        Ok(tabulate(&blocks))
    }
}

/// The table of blocks twice as long.
fn double<R: Residues>(r: &R, order: usize, mut table: Table<R::Elem>) -> Result<Table<R::Elem>> {
    let held = table[0].len();
    let len = 2 * held - 1;
    let more = Extrapolation::new(r, table.clone())?;
    table.iter_mut().for_each(|values| values.reserve_exact(2 * len - held));
    more.walk(2 * len as u64, |_, more| {
        table.iter_mut().zip(more).for_each(|(values, more)| values.extend_from_slice(more));
        Ok(())
    })?;
    let entry = |entry: usize| {
        let (column, row) = (entry / order, entry % order);
        let factors: Vec<_> = match column < order {
            true => (0..order).map(|k| (&table[k * order + row][..], &table[column * order + k][..])).collect(),
            false => vec![(&table[entry][..], &table[entry][..])],
        };
        let mut products = Vec::with_capacity(len);
        for start in (0..len).step_by(CHECK_INTERVAL) {
            r.control().check()?;
            let product = |i: usize| r.dot(factors.iter().map(|(late, early)| (&late[2 * i + 1], &early[2 * i])));
            products.extend((start..len.min(start + CHECK_INTERVAL)).map(product));
        }
        Ok(products)
    };
    if is_worth_threads(r, table.len(), len) {
        (0..table.len()).into_par_iter().map(entry).collect()
    } else {
        (0..table.len()).map(entry).collect()
    }
}
