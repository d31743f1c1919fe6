//! Tables of 1/k, k!, 1/k! and powers.
//!
//! A chain of dependent products runs at the latency of one. So chains are cut into runs that advance side by side
//! and are scaled afterwards, and the tables that need inverses share one inversion among many entries.

use std::sync::OnceLock;

use super::termwise::{CHUNK, for_chunks};
use crate::error::Result;
use crate::poly::{Meter, PolyRing, reserve, zeros};

/// The length of a run of dependent products.
const RUN: usize = 128;
/// Batches from this size on are inverted in several chains side by side.
const CHAINS_MIN_LEN: usize = 32;

/// 1/k for k < n, with 0 for k = 0.
pub(crate) fn inverses<R: PolyRing>(r: &R, n: usize) -> Result<Vec<R::Elem>> {
    reserve(r, n, 1)?;
    let mut table = zeros(r, n);
    for_indices(r, &mut table[n.min(1)..], 1, |chunk, first| fill_with_inverses(r, chunk, first))?;
    Ok(table)
}

/// Divides a[k] by first + k.
pub(super) fn divide_by_indices<R: PolyRing>(r: &R, a: &mut [R::Elem], first: usize) -> Result<()> {
    for_indices(r, a, first, |chunk, first| {
        if r.divide_by_indices(chunk, first) {
            return Ok(());
        }
        let mut inverses = vec![r.zero(); chunk.len()];
        fill_with_inverses(r, &mut inverses, first).map(|()| r.mul_each(chunk, &inverses))
    })
}

/// Calls `work` on each chunk and its first index, counting from `first`. Threads do not change which error is given.
fn for_indices<R: PolyRing>(
    r: &R,
    a: &mut [R::Elem],
    first: usize,
    work: impl Fn(&mut [R::Elem], usize) -> Result<()> + Sync,
) -> Result<()> {
    let failure = OnceLock::new();
    for_chunks(a, |start, chunk| {
        if failure.get().is_none()
            && let Err(error) = r.control().check().and_then(|()| work(chunk, first + start))
        {
            failure.get_or_init(|| error);
        }
    });
    failure
        .into_inner()
        .map_or(Ok(()), |error| r.control().check().and_then(|()| require_units(r, first + a.len())).and(Err(error)))
}

/// 1/1, 1/2 and so on up to 1/(n - 1), computed a chunk at a time.
pub(super) struct Inverses<'a, R: PolyRing> {
    ring: &'a R,
    chunk: Vec<R::Elem>,
    given: usize,
    n: usize,
}

impl<'a, R: PolyRing> Inverses<'a, R> {
    pub(super) fn new(ring: &'a R, n: usize) -> Self {
        Self { ring, chunk: Vec::new(), given: 0, n }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<&R::Elem> {
        let (r, offset) = (self.ring, self.given % CHUNK);
        self.given += 1;
        if offset == 0 {
            self.chunk.resize(CHUNK.min(self.n - self.given), r.zero());
            for_indices(r, &mut self.chunk, self.given, |chunk, first| fill_with_inverses(r, chunk, first))?;
        }
        Ok(&self.chunk[offset])
    }
}

/// Fails on the least k in `1..n` that has no inverse.
fn require_units<R: PolyRing>(r: &R, n: usize) -> Result<()> {
    for start in (1..n).step_by(CHUNK) {
        let indices = (start..n.min(start + CHUNK)).map(|k| r.int(k as i64));
        if r.inv(&indices.clone().fold(r.one(), |product, k| r.mul(&product, &k))).is_err() {
            indices.into_iter().try_for_each(|k| r.inv(&k).map(drop))?;
        }
    }
    Ok(())
}

/// Writes 1/first, 1/(first + 1) and so on.
fn fill_with_inverses<R: PolyRing>(r: &R, out: &mut [R::Elem], first: usize) -> Result<()> {
    r.fill_with_indices(out, first);
    if R::GROWS {
        return out.iter_mut().try_for_each(|c| r.inv(c).map(|inverse| *c = inverse));
    }
    invert_all(r, out)
}

/// Montgomery's batch inversion, with a chain down each column of a table about four times as wide as it is high.
pub(crate) fn invert_all<R: PolyRing>(r: &R, values: &mut [R::Elem]) -> Result<()> {
    if values.is_empty() {
        return Ok(());
    }
    let width = if values.len() < CHAINS_MIN_LEN { 1 } else { (2 * values.len().isqrt()).next_multiple_of(8) };
    let mut running = vec![r.one(); width];
    let mut before = Vec::with_capacity(values.len());
    for row in values.chunks(width) {
        before.extend_from_slice(&running[..row.len()]);
        r.mul_each(&mut running[..row.len()], row);
    }
    match &mut running[..] {
        [product] => *product = r.inv(product)?,
        products => invert_all(r, products)?,
    }
    for (row, before) in values.chunks_mut(width).zip(before.chunks_mut(width)).rev() {
        r.mul_each(before, &running);
        r.mul_each(&mut running[..row.len()], row);
        row.swap_with_slice(before);
    }
    Ok(())
}

/// k! for k < n.
pub(crate) fn factorials<R: PolyRing>(r: &R, n: usize) -> Result<Vec<R::Elem>> {
    if R::GROWS {
        return chain(r, n, |k| Ok(r.int(k as i64)));
    }
    reserve(r, n, 1)?;
    if let Some(table) = r.factorials(n, false) {
        return Ok(table);
    }
    let mut table = runs(r, n, |k| k.max(1))?;
    let (factors, _) = run_factors(r, &table);
    scale_runs(r, &mut table, &factors);
    Ok(table)
}

/// 1/k! for k < n.
pub(crate) fn inverse_factorials<R: PolyRing>(r: &R, n: usize) -> Result<Vec<R::Elem>> {
    if R::GROWS {
        return chain(r, n, |k| r.inv(&r.int(k as i64)));
    }
    reserve(r, n, 1)?;
    if let Some(table) = r.factorials(n, true) {
        return Ok(table);
    }
    // Entry k of the reversed table is (n - 1)(n - 2)...(n - k) / (n - 1)!.
    let mut table = runs(r, n, |k| if k == 0 { 1 } else { n - k })?;
    let (mut factors, factorial) = run_factors(r, &table);
    let inverse = r.inv(&factorial).map_err(|error| require_units(r, n).err().unwrap_or(error))?;
    r.scale(&mut factors, &inverse);
    scale_runs(r, &mut table, &factors);
    table.reverse();
    Ok(table)
}

/// c^k/k! for k < n.
pub(super) fn exp_of_linear<R: PolyRing>(r: &R, c: &R::Elem, n: usize) -> Result<Vec<R::Elem>> {
    if R::GROWS {
        return chain(r, n, |k| r.div(c, &r.int(k as i64)));
    }
    let mut table = inverse_factorials(r, n)?;
    dilate(r, &mut table, c)?;
    Ok(table)
}

/// Substitutes c x for x.
pub(super) fn dilate<R: PolyRing>(r: &R, a: &mut [R::Elem], c: &R::Elem) -> Result<()> {
    if *c == r.one() {
        return Ok(());
    }
    let powers = chain(r, if R::GROWS { a.len() } else { a.len().min(RUN) }, |_| Ok(c.clone()))?;
    if powers.len() == a.len() {
        r.mul_each(a, &powers);
        return Ok(());
    }
    let step = r.mul(&powers[RUN - 1], c);
    let factors = chain(r, a.len().div_ceil(RUN), |_| Ok(step.clone()))?;
    for_chunks(a, |_, chunk| chunk.chunks_mut(RUN).for_each(|run| r.mul_each(run, &powers)));
    scale_runs(r, a, &factors);
    Ok(())
}

/// The `n` terms that start at 1 and have the given ratios.
fn chain<R: PolyRing>(r: &R, n: usize, ratio: impl Fn(usize) -> Result<R::Elem>) -> Result<Vec<R::Elem>> {
    let mut meter = Meter::new(r, n)?;
    let mut table: Vec<R::Elem> = Vec::with_capacity(n);
    for k in 0..n {
        table.push(if k == 0 { r.one() } else { r.mul(&table[k - 1], &ratio(k)?) });
        meter.count(&table[k])?;
    }
    Ok(table)
}

/// Running products of `factor(k)`, which start afresh every `RUN` entries.
fn runs<R: PolyRing>(r: &R, n: usize, factor: impl Fn(usize) -> usize + Sync) -> Result<Vec<R::Elem>> {
    let mut table = zeros(r, n);
    for_chunks(&mut table, |start, chunk| {
        chunk.iter_mut().zip(start..).for_each(|(c, k)| *c = r.int(factor(k) as i64));
        for group in chunk.chunks_mut(8 * RUN) {
            for offset in 1..RUN.min(group.len()) {
                let mut k = offset;
                while k < group.len() {
                    group[k] = r.mul(&group[k], &group[k - 1]);
                    k += RUN;
                }
            }
        }
    });
    r.control().check().map(|()| table)
}

/// For each run the product of the runs before it, and the product of all.
fn run_factors<R: PolyRing>(r: &R, table: &[R::Elem]) -> (Vec<R::Elem>, R::Elem) {
    let mut product = r.one();
    let advance = |run: &[R::Elem]| {
        let next = r.mul(&product, &run[run.len() - 1]);
        std::mem::replace(&mut product, next)
    };
    (table.chunks(RUN).map(advance).collect(), product)
}

fn scale_runs<R: PolyRing>(r: &R, table: &mut [R::Elem], factors: &[R::Elem]) {
    for_chunks(table, |start, chunk| {
        chunk.chunks_mut(RUN).zip(&factors[start / RUN..]).for_each(|(run, factor)| r.scale(run, factor));
    });
}
