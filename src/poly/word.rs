//! Products modulo a word, by transforms: whole, in blocks, or sliding a short factor along a long one.

use std::ops::Range;

use super::convolver::Plain;
use super::cost::Costs;
use super::ntt::{self, MIN_BLOCK, SHORT_MODULUS_LIMIT, Spectra, fixed_primes_needed, max_direct_block};
use super::{Convolver, Pair, PolyRing, reserve, window, zeros};
use crate::arith::{Ring, Simd, Word};
use crate::error::Result;

/// [`PolyRing::crossover`] where the modulus has transforms of its own.
const DIRECT_CROSSOVER: usize = 6;
/// What each fixed prime adds to [`PolyRing::crossover`].
const CROSSOVER_PER_PRIME: usize = 5;
/// Moduli that need many primes also make the schoolbook product dearer.
const MAX_CROSSOVER: usize = 26;
/// The number of terms in a sum near the crossover.
const CROSSOVER_TERMS: usize = 64;
/// Termwise products of at least this many residues are vectorised.
const VECTOR_MIN_LEN: usize = 16;
/// A factor slides along one that is at least this many times as long.
const SLIDING_MIN_RATIO: usize = 8;
/// A sliding product of at least this many coefficients is shared among threads.
const SLIDING_PARALLEL_MIN_LEN: usize = 1 << 16;
/// Products in blocks from this length on report progress.
const PROGRESS_MIN_LEN: usize = 1 << 22;

impl PolyRing for Word {
    const DENSE_SETUP: usize = 200;

    fn mul_dense(&self, a: &[u64], b: &[u64], lo: usize, hi: usize) -> Result<Vec<u64>> {
        let (a, b) = (window(a, 0, hi), window(b, 0, hi));
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let costs = Costs::new(self.modulus(), short.len());
        if !short.is_empty() && SLIDING_MIN_RATIO * short.len() <= long.len().min(hi - lo).min(costs.max_block()) {
            let cost = |block: usize| match (2 * block).checked_sub(short.len()) {
                Some(step) => costs.of(block, 1.0 + 2.0 * (hi - lo).div_ceil(step + 1) as f64, 0.0),
                None => f64::INFINITY,
            };
            reserve(self, hi - lo, 1)?;
            let mut product = zeros(self, hi - lo);
            slide(self, short, long, costs.cheapest(SLIDING_MIN_RATIO * short.len(), cost).0, lo, &mut product)?;
            return Ok(product);
        }
        let (operands, pair) = if a == b { (&[a][..], (0, 0)) } else { (&[a, b][..], (0, 1)) };
        Ok(self.mul_sums(operands, &[&[pair]], lo, hi)?.swap_remove(0))
    }

    fn crossover(&self) -> usize {
        if max_direct_block(self.modulus()) > 0 {
            return DIRECT_CROSSOVER;
        }
        MAX_CROSSOVER.min(DIRECT_CROSSOVER + CROSSOVER_PER_PRIME * fixed_primes_needed(self.modulus(), CROSSOVER_TERMS))
    }

    #[inline(always)]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        if self.modulus() < SHORT_MODULUS_LIMIT {
            let sum: u128 = pairs.map(|(a, b)| u128::from(a * b)).sum();
            return u64::try_from(sum).map_or_else(|_| self.reduce_product(sum), |sum| self.reduce(sum));
        }
        let (mut sum, mut carries) = (0u128, 0u64);
        for (&a, &b) in pairs {
            let (next, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        if carries == 0 && sum >> 64 < self.modulus() {
            return self.reduce_product(sum);
        }
        let high = self.reduce_wide(u128::from(carries) << 64 | sum >> 64);
        self.reduce_product(u128::from(high) << 64 | u128::from(sum as u64))
    }

    fn combination<'a>(&self, terms: impl Iterator<Item = (&'a u64, &'a [u64])> + Clone, len: usize) -> Vec<u64> {
        let Some(simd) = vector_unit(self, len) else { return super::ring::combination_by_dots(self, terms, len) };
        let (mut sums, mut term) = (vec![0; len], vec![0; len]);
        for (factor, vector) in terms.clone() {
            term.copy_from_slice(vector);
            ntt::scale(simd, self.modulus() as u32, &mut term, *factor);
            sums.iter_mut().zip(&term).for_each(|(sum, term)| *sum += term);
        }
        if terms.count() > 1 {
            sums.iter_mut().for_each(|sum| *sum = self.reduce(*sum));
        }
        sums
    }

    fn fill_with_indices(&self, out: &mut [u64], first: usize) {
        if (first + out.len()) as u128 <= self.modulus() {
            out.iter_mut().enumerate().for_each(|(k, out)| *out = (first + k) as u64);
        } else {
            out.iter_mut().enumerate().for_each(|(k, out)| *out = self.reduce((first + k) as u64));
        }
    }

    fn mul_each(&self, elements: &mut [u64], factors: &[u64]) {
        match vector_unit(self, elements.len()) {
            Some(simd) => ntt::mul_each(simd, self.modulus() as u32, elements, factors),
            None => elements.iter_mut().zip(factors).for_each(|(element, factor)| *element = self.mul(element, factor)),
        }
    }

    fn scale(&self, elements: &mut [u64], factor: &u64) {
        match vector_unit(self, elements.len()) {
            Some(simd) => ntt::scale(simd, self.modulus() as u32, elements, *factor),
            None => elements.iter_mut().for_each(|element| *element = self.mul(element, factor)),
        }
    }

    fn factorials(&self, n: usize, inverse: bool) -> Option<Vec<u64>> {
        ntt::factorials(self, Simd::selected().ok()?, n, inverse)
    }

    fn divide_by_indices(&self, elements: &mut [u64], first: usize) -> bool {
        Simd::selected().is_ok_and(|simd| ntt::divide_by_indices(self, simd, elements, first))
    }

    fn mul_sums(&self, operands: &[&[u64]], sums: &[&[Pair]], lo: usize, hi: usize) -> Result<Vec<Vec<u64>>> {
        reserve(self, hi - lo, sums.len())?;
        let mut results: Vec<_> = sums.iter().map(|_| zeros(self, hi - lo)).collect();
        let job = Sums::new(self, operands, sums, lo, hi);
        if lo < job.hi {
            job.run(&mut results)?;
        }
        Ok(results)
    }

    fn halve(&self, p: &[u64], q: &[u64], odd: &[bool]) -> Result<Option<[Vec<u64>; 2]>> {
        let block = q.len().next_power_of_two().max(MIN_BLOCK);
        if q.len() <= DIRECT_CROSSOVER || p.len() > block || block > max_direct_block(self.modulus()) {
            return Ok(None);
        }
        ntt::halve(self, Simd::selected()?, block, [p, q], odd).map(Some)
    }

    fn block_len(&self, n: usize, len: usize) -> usize {
        if n <= MIN_BLOCK { n.div_ceil(2) } else { Costs::new(self.modulus(), len).series_block(n, len) }
    }

    fn convolver(&self, block: usize, slots: usize, pairs: usize) -> Result<Box<dyn Convolver<u64> + '_>> {
        if block < MIN_BLOCK {
            return Ok(Box::new(Plain::new(self, block, slots)));
        }
        Ok(Box::new(Spectra::new(self, Simd::selected()?, block, slots, pairs.max(1) * block)?))
    }
}

fn vector_unit(r: &Word, len: usize) -> Option<Simd> {
    (len >= VECTOR_MIN_LEN && r.modulus() < SHORT_MODULUS_LIMIT).then(|| Simd::selected().ok()).flatten()
}

/// Overlap-save: each transform of two blocks gives as many coefficients, less `short.len() - 1`.
fn slide(r: &Word, short: &[u64], long: &[u64], block: usize, lo: usize, out: &mut [u64]) -> Result<()> {
    let step = 2 * block + 1 - short.len();
    if out.len() >= SLIDING_PARALLEL_MIN_LEN.max(32 * step) {
        let middle = out.len() / step / 2 * step;
        let (low, high) = out.split_at_mut(middle);
        let (low, high) =
            rayon::join(|| slide(r, short, long, block, lo, low), || slide(r, short, long, block, lo + middle, high));
        return low.and(high);
    }
    let mut spectra = Spectra::new(r, Simd::selected()?, block, 1, short.len())?;
    spectra.store(0, short);
    for (out, first) in out.chunks_mut(step).zip((lo..).step_by(step)) {
        let start = first.saturating_sub(short.len() - 1);
        spectra.product(0, window(long, start, first + out.len()), first - start, out)?;
    }
    Ok(())
}

/// A call of [`PolyRing::mul_sums`].
struct Sums<'a> {
    ring: &'a Word,
    operands: &'a [&'a [u64]],
    sums: &'a [&'a [Pair]],
    lo: usize,
    /// No further than the longest product.
    hi: usize,
    /// The length of the longest product.
    len: usize,
    /// The most products of coefficients that meet in one coefficient.
    terms: usize,
}

impl<'a> Sums<'a> {
    fn new(r: &'a Word, operands: &'a [&'a [u64]], sums: &'a [&'a [Pair]], lo: usize, hi: usize) -> Self {
        let lens = |&(left, right): &Pair| (operands[left].len().min(hi), operands[right].len().min(hi));
        let len = sums.iter().copied().flatten().map(lens).map(|(a, b)| (a + b).saturating_sub(1)).max().unwrap_or(0);
        let terms = sums.iter().map(|pairs| pairs.iter().map(lens).map(|(a, b)| a.min(b)).sum()).max().unwrap_or(0);
        Self { ring: r, operands, sums, lo, hi: hi.min(len), len, terms }
    }

    fn operand(&self, index: usize) -> &[u64] {
        window(self.operands[index], 0, self.hi)
    }

    fn run(&self, results: &mut [Vec<u64>]) -> Result<()> {
        let costs = Costs::new(self.ring.modulus(), self.terms);
        let pairs = || self.sums.iter().copied().flatten();
        // What wraps around must land under x^lo.
        let whole = (self.hi.max(self.len - self.lo).next_power_of_two() / 2).max(MIN_BLOCK);
        let whole_cost = match whole <= costs.max_block() {
            true => costs.of(whole, (self.operands.len() + self.sums.len()) as f64, pairs().count() as f64),
            false => f64::INFINITY,
        };
        let (block, cost) = costs.cheapest(whole / 2, |block| {
            let blocks = |index: usize| self.operand(index).len().div_ceil(block) as f64;
            let outputs = self.output_blocks(block).len() as f64;
            let transforms = (0..self.operands.len()).map(blocks).sum::<f64>() + outputs * self.sums.len() as f64;
            let products = pairs().map(|&(left, right)| {
                let (left, right) = (blocks(left), blocks(right));
                (left * right).min(left.min(right) * outputs)
            });
            costs.of(block, transforms, products.sum())
        });
        if whole_cost <= cost { self.whole(whole, results) } else { self.in_blocks(block, results) }
    }

    /// One cyclic product of two blocks holds everything.
    fn whole(&self, block: usize, results: &mut [Vec<u64>]) -> Result<()> {
        let is_single = self.sums == [[(0, 1)]];
        let stored = if is_single { 1 } else { self.operands.len() };
        let mut spectra = Spectra::new(self.ring, Simd::selected()?, block, stored, self.terms)?;
        (0..stored).for_each(|index| spectra.store(index, self.operand(index)));
        for (pairs, result) in self.sums.iter().zip(results) {
            let out = &mut result[..self.hi - self.lo];
            if is_single {
                spectra.product(0, self.operand(1), self.lo, out)
            } else {
                spectra.sum(pairs, self.lo, out)
            }?;
        }
        Ok(())
    }

    /// The k for which the products of blocks i and k - i reach `lo..hi`.
    fn output_blocks(&self, block: usize) -> Range<usize> {
        (self.lo / block).saturating_sub(1)..self.hi.div_ceil(block)
    }

    /// Overlap-add, with the products of blocks that start at the same power of x summed before the way back.
    fn in_blocks(&self, block: usize, results: &mut [Vec<u64>]) -> Result<()> {
        let (r, lo) = (self.ring, self.lo);
        let mut first_slots = vec![0];
        for index in 0..self.operands.len() {
            first_slots.push(first_slots[index] + self.operand(index).len().div_ceil(block));
        }
        let slots = first_slots[self.operands.len()];
        let mut spectra = Spectra::new(r, Simd::selected()?, block, slots, self.terms)?;
        for (slot, chunk) in (0..self.operands.len()).flat_map(|index| self.operand(index).chunks(block)).enumerate() {
            r.control().check()?;
            spectra.store(slot, chunk);
        }
        let blocks = |index: usize| first_slots[index + 1] - first_slots[index];
        let (mut pairs, mut overlap) = (Vec::new(), Vec::new());
        for k in self.output_blocks(block) {
            if self.hi - lo >= PROGRESS_MIN_LEN {
                r.control().progress("multiplying series", (k * block) as u64, self.hi as u64)?;
            }
            let [from, middle, to] = [k, k + 1, k + 2].map(|index| (index * block).clamp(lo, self.hi));
            for (sum, result) in self.sums.iter().zip(&mut *results) {
                pairs.clear();
                for &(left, right) in *sum {
                    let indices = (k + 1).saturating_sub(blocks(right))..blocks(left).min(k + 1);
                    pairs.extend(indices.map(|i| (first_slots[left] + i, first_slots[right] + k - i)));
                }
                let out = &mut result[from - lo..to - lo];
                overlap.clear();
                overlap.extend_from_slice(&out[..middle - from]);
                spectra.sum(&pairs, from - k * block, out)?;
                out.iter_mut().zip(&overlap).for_each(|(out, earlier)| r.add_assign(out, earlier));
            }
        }
        Ok(())
    }
}
