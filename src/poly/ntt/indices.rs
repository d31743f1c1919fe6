//! Factorials, and division by indices, modulo an odd number under 2^30.
//!
//! Both are chains of dependent products, so each lane of several vectors follows a chain of its own. Products are
//! Montgomery's, which divide by R = 2^32. Values stay under 2p.

use rayon::prelude::*;

use super::field::{Factor, Field, MODULUS_LIMIT, negated_inverse};
use super::simd::{Lanes, MAX_LANES, Simd, with_lanes};
use crate::arith::{Ring, Word};
use crate::poly::zeros;

/// The chains that advance side by side.
const CHAINS: usize = 4 * MAX_LANES;
/// The factors in one chain of the factorials.
const RUN: usize = 32;
/// The factorials of one tile of chains.
const TILE: usize = CHAINS * RUN;
/// The fewest tiles that a thread takes.
const TILES_PER_TASK: usize = 16;
/// Under this many entries, scalar code is as fast.
const MIN_LEN: usize = 512;

type Row = [u32; CHAINS];

/// The modulus, if these kernels suit it and `len` entries, with indices that reach `end`.
fn suitable(ring: &Word, len: usize, end: usize) -> Option<u32> {
    let fits = |&p: &u32| p < MODULUS_LIMIT && p % 2 == 1 && len >= MIN_LEN && end + TILE < p as usize;
    u32::try_from(ring.modulus()).ok().filter(fits)
}

#[derive(Clone, Copy)]
struct Montgomery<S: Lanes> {
    field: Field<S>,
    negated_inverse: S::Vector,
}

impl<S: Lanes> Montgomery<S> {
    #[inline(always)]
    fn new(s: S, p: u32) -> Self {
        Self { field: Field::new(s, p), negated_inverse: s.splat(negated_inverse(p)) }
    }

    #[inline(always)]
    fn mul(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let s = self.field.lanes;
        self.field.reduce_wide([s.mul_even(a, b), s.mul_even(s.odd(a), s.odd(b))], self.negated_inverse)
    }
}

/// k! or, with `inverse`, 1/k! for k < n. `None` if the modulus does not suit, or an inverse is missing.
pub(in crate::poly) fn factorials(ring: &Word, simd: Simd, n: usize, inverse: bool) -> Option<Vec<u64>> {
    let p = suitable(ring, n, n)?;
    // Chain c has the factors c RUN + 1 to (c + 1) RUN. A first pass finds their products.
    let mut starts = vec![[1; CHAINS]; n.div_ceil(TILE)];
    starts.par_iter_mut().enumerate().with_min_len(TILES_PER_TASK).for_each(|(tile, products)| {
        *products = with_lanes!(simd, |s| run_chains(s, p, *products, tile, false))[RUN - 1];
    });
    let start_from =
        |running: u64, product: &mut u32| ring.mul(&running, &std::mem::replace(product, running as u32).into());
    let products = starts.as_flattened_mut();
    if inverse {
        let factorial = products.iter().fold(1, |running, &product| ring.mul(&running, &product.into()));
        products.iter_mut().rfold(ring.inv(&factorial).ok()?, start_from);
    } else {
        products.iter_mut().fold(1, start_from);
    }
    // On the way up a factor k gives k!, and on the way down 1/(k - 1)!.
    let mut table = zeros(ring, n);
    table[0] = 1;
    let tiles = table[usize::from(!inverse)..].par_chunks_mut(TILE).zip(starts).enumerate();
    tiles.with_min_len(TILES_PER_TASK).for_each(|(tile, (out, starts))| {
        let rows = with_lanes!(simd, |s| run_chains(s, p, starts, tile, inverse));
        for (chain, run) in out.chunks_mut(RUN).enumerate() {
            run.iter_mut().zip(&rows).for_each(|(out, row)| *out = row[chain % CHAINS].into());
        }
    });
    Some(table)
}

/// Row j has each chain's running product, under p, just after its factor j.
#[inline(always)]
fn run_chains<S: Lanes>(s: S, p: u32, mut products: Row, tile: usize, downwards: bool) -> [Row; RUN] {
    let (montgomery, unit) = (Montgomery::new(s, p), Factor::new(1 << 32, p));
    let (field, step) = (montgomery.field, s.splat(if downwards { p - unit.value } else { unit.value }));
    let first = tile * TILE + if downwards { RUN } else { 1 };
    let mut factors: Row = std::array::from_fn(|chain| (first + chain * RUN) as u32);
    for factor in factors.chunks_exact_mut(S::LANES) {
        s.store(factor, field.mul(s.load(factor), field.splat(unit)));
    }
    let mut rows = [[0; CHAINS]; RUN];
    for count in 0..RUN {
        let row = rows[if downwards { RUN - 1 - count } else { count }].chunks_exact_mut(S::LANES);
        let chains = products.chunks_exact_mut(S::LANES).zip(factors.chunks_exact_mut(S::LANES));
        for (out, (product, factor)) in row.zip(chains) {
            let next = montgomery.mul(s.load(product), s.load(factor));
            s.store(product, next);
            s.store(out, field.normalise(next));
            s.store(factor, field.shrink(field.sum(s.load(factor), step)));
        }
    }
    rows
}

/// Divides a[k] by first + k, where `first` is positive. False, with nothing changed, if the modulus does not suit or
/// an inverse is missing.
///
/// This is batch inversion down each chain. With x the indices of a chain, the products before index i are
/// b(i) = x(0) ... x(i - 1) / R^i. Going back from t(m) = R / b(m), t(i) = t(i + 1) x(i) / R is R / b(i), so that
/// b(i) t(i + 1) / R is R / x(i).
pub(in crate::poly) fn divide_by_indices(ring: &Word, simd: Simd, a: &mut [u64], first: usize) -> bool {
    let Some(p) = suitable(ring, a.len(), first + a.len()) else { return false };
    let (whole, rest) = a.as_chunks_mut::<CHAINS>();
    let mut last = [0; CHAINS];
    last[..rest.len()].copy_from_slice(rest);
    let mut before: Vec<Row> = Vec::with_capacity(whole.len() + 1);
    let (mut indices, mut running): (Row, Row) = (std::array::from_fn(|chain| (first + chain) as u32), [1; CHAINS]);
    with_lanes!(simd, |s| {
        let montgomery = Montgomery::new(s, p);
        for _ in 0..=whole.len() {
            before.push(running);
            for (product, index) in running.chunks_exact_mut(s.count()).zip(indices.chunks_exact_mut(s.count())) {
                s.store(product, montgomery.mul(s.load(product), s.load(index)));
                s.store(index, s.add(s.load(index), s.splat(CHAINS as u32)));
            }
        }
    });
    if invert_row(ring, &mut running).is_none() {
        return false;
    }
    with_lanes!(simd, |s| {
        let montgomery = Montgomery::new(s, p);
        for (row, before) in whole.iter_mut().chain([&mut last]).rev().zip(before.iter().rev()) {
            for lane in (0..CHAINS).step_by(s.count()) {
                let (index, after) =
                    (s.sub(s.load(&indices[lane..]), s.splat(CHAINS as u32)), s.load(&running[lane..]));
                s.store(&mut indices[lane..], index);
                s.store(&mut running[lane..], montgomery.mul(after, index));
                let quotient =
                    montgomery.mul(s.load_words(&row[lane..])[0], montgomery.mul(s.load(&before[lane..]), after));
                s.store_words(&mut row[lane..], montgomery.field.normalise(quotient));
            }
        }
    });
    let len = rest.len();
    rest.copy_from_slice(&last[..len]);
    true
}

/// Replaces each b by R / b.
fn invert_row(ring: &Word, row: &mut Row) -> Option<()> {
    let (values, mut product) = (row.map(|value| ring.reduce(value.into())), 1);
    for (before, value) in row.iter_mut().zip(&values) {
        (*before, product) = (product as u32, ring.mul(&product, value));
    }
    let mut inverse = ring.mul(&ring.inv(&product).ok()?, &ring.reduce(1 << 32));
    for (before, value) in row.iter_mut().zip(&values).rev() {
        (*before, inverse) = (ring.mul(&inverse, &(*before).into()) as u32, ring.mul(&inverse, value));
    }
    Some(())
}
