//! The convolver modulo a word.
//!
//! A slot holds a polynomial's transform of length 2m in parts: for each prime, one modulo x^m - 1 and one modulo
//! x^m + 1. Parts are independent from the load to the last level of the way back, so each is a task for one thread.

use std::sync::Arc;

use rayon::prelude::*;

use super::arena::Arena;
use super::butterflies::Walk;
use super::garner::{FIXED_PRIMES, Garner, fixed_primes_needed};
use super::pointwise::{MAX_PRODUCTS, fold, multiply, negate, sum_products};
use super::roots::{Roots, max_direct_block};
use super::simd::{MAX_LANES, Simd};
use crate::arith::{Ring, Word};
use crate::error::Result;
use crate::poly::{Convolver, Pair};

/// The shortest block: two of the widest vectors.
pub(in crate::poly) const MIN_BLOCK: usize = 2 * MAX_LANES;
/// Lanes between parts. They hold the entry that [`Garner::unload`] needs, and keep parts in different cache sets.
const PADDING: usize = 5 * MAX_LANES;
/// Slots from this many lanes on are shared among threads.
const PARALLEL_MIN_LANES: usize = 1 << 16;
/// The coefficients that a thread unloads at a time.
const UNLOAD_CHUNK: usize = 1 << 13;

pub(in crate::poly) struct Spectra<'a> {
    layout: Layout<'a>,
    /// A slot to work in, then the numbered ones.
    arena: Arena,
}

struct Layout<'a> {
    ring: &'a Word,
    simd: Simd,
    block: usize,
    roots: Vec<Arc<Roots>>,
    garner: Garner<'a>,
}

impl<'a> Spectra<'a> {
    /// `block` is a power of two from `MIN_BLOCK` to the larger of `MAX_FIXED_BLOCK` and [`max_direct_block`]. At most
    /// `terms` products of coefficients will meet in a coefficient of a sum.
    pub(in crate::poly) fn new(ring: &'a Word, simd: Simd, block: usize, slots: usize, terms: usize) -> Result<Self> {
        let own = [ring.modulus() as u32];
        let primes = match block <= max_direct_block(ring.modulus()) {
            true => &own,
            false => &FIXED_PRIMES[..fixed_primes_needed(ring.modulus(), terms)],
        };
        let slot_len = 2 * primes.len() * (block + PADDING);
        // The tables of roots take as much as a slot.
        ring.control().reserve(4.0 * slot_len as f64 * (slots as f64 + 2.0), "the transforms")?;
        let roots = primes.iter().map(|&p| Roots::get(simd, p, block)).collect::<Result<_>>()?;
        let layout = Layout { ring, simd, block, roots, garner: Garner::new(ring, primes, block) };
        Ok(Self { layout, arena: Arena::new(slot_len * (slots + 1))? })
    }

    /// Writes the coefficients from `lo` on of the cyclic product of `slot` and `factor`.
    pub(in crate::poly) fn product(&mut self, slot: usize, factor: &[u64], lo: usize, out: &mut [u64]) -> Result<()> {
        self.multiply(slot, factor);
        self.unload(lo, out)
    }

    /// Leaves the product in the working slot.
    fn multiply(&mut self, slot: usize, factor: &[u64]) {
        let layout = &self.layout;
        let (work, slots) = self.arena.split_at_mut(layout.slot_len());
        layout.for_parts(work, |part, data| {
            let (roots, other) = (&layout.roots[part / 2], layout.part(slots, slot, part));
            layout.walk(part, data, Some(factor), true, |leaf, start| {
                multiply(layout.simd, roots, leaf, &other[start..])
            });
        });
    }

    fn unload(&self, lo: usize, out: &mut [u64]) -> Result<()> {
        let (layout, work) = (&self.layout, &*self.arena);
        let unload = |lo, out: &mut [u64]| layout.garner.unload(layout.simd, work, layout.stride(), lo, out);
        if layout.is_parallel() {
            out.par_chunks_mut(UNLOAD_CHUNK)
                .enumerate()
                .for_each(|(index, out)| unload(lo + index * UNLOAD_CHUNK, out));
        } else {
            unload(lo, out);
        }
        layout.ring.control().check()
    }
}

impl Layout<'_> {
    fn stride(&self) -> usize {
        self.block + PADDING
    }

    fn slot_len(&self) -> usize {
        2 * self.roots.len() * self.stride()
    }

    fn is_parallel(&self) -> bool {
        self.slot_len() >= PARALLEL_MIN_LANES && rayon::current_num_threads() > 1
    }

    fn part<'s>(&self, slots: &'s [u32], slot: usize, part: usize) -> &'s [u32] {
        &slots[slot * self.slot_len() + part * self.stride()..][..self.block]
    }

    /// Writes, or with `add` adds, the pointwise products of one part of the pairs, from index `start` on.
    fn sum_products(&self, slots: &[u32], part: usize, start: usize, pairs: &[Pair], add: bool, out: &mut [u32]) {
        for (index, group) in pairs.chunks(MAX_PRODUCTS).enumerate() {
            let mut factors = [[&[][..]; 2]; MAX_PRODUCTS];
            for (factors, &(left, right)) in factors.iter_mut().zip(group) {
                *factors = [left, right].map(|slot| &self.part(slots, slot, part)[start..]);
            }
            sum_products(self.simd, &self.roots[part / 2], &factors[..group.len()], add || index > 0, out);
        }
    }

    /// Calls `work` on each part of the slot at the start of `lanes`, with its padding.
    fn for_parts(&self, lanes: &mut [u32], work: impl Fn(usize, &mut [u32]) + Sync) {
        let slot = &mut lanes[..self.slot_len()];
        if self.is_parallel() {
            slot.par_chunks_mut(self.stride()).enumerate().for_each(|(part, data)| work(part, data));
        } else {
            slot.chunks_mut(self.stride()).enumerate().for_each(|(part, data)| work(part, data));
        }
    }

    /// Transforms `input`, if there is one, into a part, calls `at_leaf`, and with `backward` transforms back.
    fn walk(
        &self,
        part: usize,
        data: &mut [u32],
        input: Option<&[u64]>,
        backward: bool,
        at_leaf: impl Fn(&mut [u32], usize) + Sync,
    ) {
        let (simd, roots, node) = (self.simd, &*self.roots[part / 2], part % 2);
        let (data, padding) = data.split_at_mut(self.block);
        if let Some(input) = input {
            fold(simd, roots.modulus, self.ring.modulus(), input, node == 1, data);
        }
        let parallel = self.is_parallel() && !(2 * self.roots.len()).is_multiple_of(rayon::current_num_threads());
        Walk { simd, roots, forward: input.is_some(), at_leaf, backward, parallel }.run(data, node, 0);
        padding[0] = if node == 0 || data[0] == 0 { data[0] } else { 2 * roots.modulus - data[0] };
    }
}

impl Convolver<u64> for Spectra<'_> {
    fn store(&mut self, slot: usize, coefficients: &[u64]) {
        let layout = &self.layout;
        let target = &mut self.arena[(slot + 1) * layout.slot_len()..];
        layout.for_parts(target, |part, data| layout.walk(part, data, Some(coefficients), false, |_, _| {}));
    }

    fn sum_shifted(&mut self, pairs: &[Pair], shifted: &[Pair], lo: usize, out: &mut [u64]) -> Result<()> {
        if pairs.is_empty() && shifted.is_empty() {
            out.fill(0);
            return Ok(());
        }
        let layout = &self.layout;
        let (work, slots) = self.arena.split_at_mut(layout.slot_len());
        layout.for_parts(work, |part, data| {
            layout.walk(part, data, None, true, |leaf, start| {
                layout.sum_products(slots, part, start, shifted, false, leaf);
                // x^m is 1 in even parts and -1 in odd ones.
                if part % 2 == 1 && !shifted.is_empty() {
                    negate(layout.simd, layout.roots[part / 2].modulus, leaf);
                }
                layout.sum_products(slots, part, start, pairs, !shifted.is_empty(), leaf);
            });
        });
        self.unload(lo, out)
    }

    fn mul_low(&mut self, slot: usize, block: &mut [u64]) -> Result<()> {
        self.multiply(slot, block);
        self.unload(0, block)
    }
}
