//! N steps in about sqrt(N) log N operations, by shifting sample points (Bostan, Gaudry and Schost, "Linear
//! recurrences with polynomial coefficients and application to integer factorization and Cartier-Manin operator").
//!
//! Let B(d, i) be the product of the matrices of the d steps from d i on. It is a polynomial in i of d times the degree
//! of the recurrence, held as its values at i = 0, 1, 2, ..., and B(2d, i) = B(d, 2i + 1) B(d, 2i). So doubling d takes
//! four times as many values as are held. These lie at consecutive integers, so no two points meet modulo a prime
//! that exceeds their number, however near N is to that prime.

use rayon::prelude::*;

use super::matrix::{Matrix, Table, reserve, tabulate};
use super::residues::{Prices, Residues, chunks};
use super::steps::{STAGE, Steps};
use super::task::Shape;
use crate::error::Result;
use crate::poly::Pair;
use crate::series::{factorials, invert_all};

/// The first blocks are multiplied out step by step, and are at most this long.
const MAX_BASE: u64 = 15;
/// One middle product gives this many new values for each one held.
const GROWTH: usize = 3;
/// The most matrices in memory at once, transforms included, for each one held at the end.
const PEAK_MATRICES: f64 = 14.0;
/// Tables with at least this many bytes are shared among threads.
const PARALLEL_MIN_BYTES: usize = 1 << 15;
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
            if points < held || 2 * held >= least_prime {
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
            let held = table[0].len();
            state.apply(r, &table)?;
            let mut more = Extrapolation::new(r, table)?;
            for (done, len) in chunks(points - held as u64, GROWTH * held) {
                r.control().progress(STAGE, done + held as u64, points)?;
                state.apply(r, &more.next(len)?)?;
            }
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

/// The entries that one thread takes at a time.
fn share<R: Residues>(r: &R, entries: usize, len: usize) -> usize {
    let is_large = entries * len * r.bytes(&r.zero()) >= PARALLEL_MIN_BYTES;
    entries.div_ceil(if is_large { rayon::current_num_threads() } else { 1 }).max(1)
}

/// The table of blocks twice as long.
fn double<R: Residues>(r: &R, order: usize, mut table: Table<R::Elem>) -> Result<Table<R::Elem>> {
    let held = table[0].len();
    let len = 2 * held - 1;
    let more = Extrapolation::new(r, table.clone())?.next(2 * len - held)?;
    table.iter_mut().zip(more).for_each(|(values, more)| values.extend(more));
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
    if share(r, table.len(), len) < table.len() {
        (0..table.len()).into_par_iter().map(entry).collect()
    } else {
        (0..table.len()).map(entry).collect()
    }
}

/// The values of polynomials after the m that determine them, by Lagrange's formula:
/// f(x) = x (x - 1) ... (x - m + 1) times the sum over i < m of (-1)^(m - 1 - i) f(i) / (i! (m - 1 - i)! (x - i)).
struct Extrapolation<'a, R: Residues> {
    ring: &'a R,
    /// The value of each polynomial that is constant.
    constants: Vec<Option<R::Elem>>,
    /// For each other one, the terms of the sum without their 1 / (x - i).
    weighted: Table<R::Elem>,
    held: usize,
    /// The next x.
    point: usize,
    /// The factor before the sum at the next x.
    falling: R::Elem,
}

impl<'a, R: Residues> Extrapolation<'a, R> {
    fn new(r: &'a R, table: Table<R::Elem>) -> Result<Self> {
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
        Ok(Self { ring: r, constants, weighted, held, point: held, falling: factorials[held].clone() })
    }

    /// The next `len` values.
    fn next(&mut self, len: usize) -> Result<Table<R::Elem>> {
        let (r, held) = (self.ring, self.held);
        let mut inverses = vec![r.zero(); held + len - 1];
        r.fill_with_indices(&mut inverses, self.point + 1 - held);
        invert_all(r, &mut inverses)?;
        let mut falling = vec![r.zero(); len];
        r.fill_with_indices(&mut falling, self.point + 1);
        r.mul_each(&mut falling, &inverses[..len]);
        for ratio in &mut falling {
            let next = r.mul(&self.falling, ratio);
            *ratio = std::mem::replace(&mut self.falling, next);
        }
        self.point += len;
        let extend = |group: &[Vec<R::Elem>]| {
            let operands: Vec<&[R::Elem]> = std::iter::once(&inverses).chain(group).map(Vec::as_slice).collect();
            let pairs: Vec<Pair> = (1..=group.len()).map(|entry| (0, entry)).collect();
            let mut values = r.mul_sums(&operands, &pairs.chunks(1).collect::<Vec<_>>(), held - 1, held - 1 + len)?;
            values.iter_mut().for_each(|values| r.mul_each(values, &falling));
            Ok(values)
        };
        let share = share(r, self.weighted.len(), len);
        let groups: Result<Vec<_>> = match share < self.weighted.len() {
            true => self.weighted.par_chunks(share).map(extend).collect(),
            false => self.weighted.chunks(share).map(extend).collect(),
        };
        let mut varying = groups?.into_iter().flatten();
        let values = |constant: &Option<R::Elem>| constant.clone().map(|c| vec![c; len]).or_else(|| varying.next());
        Ok(self.constants.iter().filter_map(values).collect())
    }
}
