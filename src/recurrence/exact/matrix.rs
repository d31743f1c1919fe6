//! The matrix of a run of steps, by binary splitting.

use std::ops::Range;

use malachite_base::num::arithmetic::traits::UnsignedAbs;
use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::SignificantBits;

use super::products::{dot, sums_of_products};
use super::rule::Rule;
use crate::arith::{Integer, Natural};
use crate::control::Control;
use crate::error::Result;
use crate::poly::Pair;

/// Runs whose entries have up to this many bits are multiplied out one step at a time.
const LEAF_BITS: u64 = 1 << 10;

/// Runs with fewer bits in all their entries stay on one thread.
const PARALLEL_MIN_BITS: u64 = 1 << 17;

/// The last terms after the run, the newest first, are `entries` (by rows) times those before it, over `divisor`.
pub(super) struct Matrix {
    pub entries: Vec<Integer>,
    pub divisor: Natural,
}

/// Multiplies the steps of one rule.
pub(super) struct Splitter<'a> {
    pub rule: &'a Rule,
    pub control: &'a Control,
    /// About how many bits a step adds to an entry or the divisor.
    pub step_bits: u64,
    /// From [`product_pairs`].
    pub pairs: &'a [Pair],
}

impl Splitter<'_> {
    pub(super) fn product(&self, steps: Range<i64>) -> Result<Matrix> {
        let (order, count) = (self.rule.order, steps.end.abs_diff(steps.start));
        let bits = count.saturating_mul(self.step_bits);
        if bits <= LEAF_BITS || count <= order as u64 {
            return Ok(if self.rule.fits_words() { self.leaf_in_limbs(steps) } else { self.leaf(steps) });
        }
        let middle = steps.start + (count / 2) as i64;
        let (early, late) = (|| self.product(steps.start..middle), || self.product(middle..steps.end));
        let is_large = bits.saturating_mul((order * order) as u64) >= PARALLEL_MIN_BITS;
        let (early, late) = if is_large {
            self.control.check()?;
            rayon::join(early, late)
        } else {
            (early(), late())
        };
        let (early, late) = (early?, late?);
        let operands: Vec<&Integer> = late.entries.iter().chain(&early.entries).collect();
        let sums: Vec<&[Pair]> = self.pairs.chunks(order).collect();
        let entries = || sums_of_products(&operands, &sums, self.control);
        let divisor = || &early.divisor * &late.divisor;
        let (entries, divisor) = if is_large { rayon::join(entries, divisor) } else { (entries(), divisor()) };
        Ok(Matrix { entries: entries?, divisor })
    }

    fn leaf(&self, steps: Range<i64>) -> Matrix {
        let order = self.rule.order;
        let mut entries: Vec<Integer> = (0..order * order).map(|k| u8::from(k % (order + 1) == 0).into()).collect();
        let mut product = Natural::ONE;
        for index in steps {
            let (divisor, factors) = self.rule.at(index);
            let factors: Vec<Integer> = factors.collect();
            product *= &divisor;
            let divisor = Integer::from(divisor);
            for column in 0..order {
                let earlier = self.rule.lags.iter().map(|lag| &entries[(lag - 1) * order + column]);
                entries[(order - 1) * order + column] = dot(factors.iter().zip(earlier));
            }
            entries.rotate_right(order);
            entries[order..].iter_mut().for_each(|entry| *entry *= &divisor);
        }
        Matrix { entries, divisor: product }
    }

    /// The same with no allocation in a step. Entries are signed digits in base 2^64: the last of the `len` in use
    /// is signed, and the others are not.
    fn leaf_in_limbs(&self, steps: Range<i64>) -> Matrix {
        let order = self.rule.order;
        // Each entry's limbs lie `size` apart, so that one level of all entries is together. The divisor is last.
        let size = order * order + 1;
        let mut limbs: Vec<u64> = (0..size).map(|k| u64::from(k % (order + 1) == 0 || k == size - 1)).collect();
        limbs.reserve(size * (steps.end.abs_diff(steps.start) * self.step_bits / 64 + 1) as usize);
        let (mut factors, mut carries, mut newest) = (Vec::new(), vec![0i128; size], vec![0; order]);
        for index in steps {
            let divisor = i128::from(self.rule.words_at(index, &mut factors));
            let top = limbs.len() / size - 1;
            carries.fill(0);
            for (place, level) in limbs.chunks_exact_mut(size).enumerate() {
                // The weight is at most 2^62, so no sum passes 2^127.
                let digit = |limb: u64| if place == top { i128::from(limb as i64) } else { i128::from(limb) };
                let settle = |carry: &mut i128, value: i128| {
                    let sum = *carry + value;
                    *carry = sum >> 64;
                    sum as u64
                };
                for (column, newest) in newest.iter_mut().enumerate() {
                    let multiples = factors.iter().zip(&self.rule.lags);
                    let sum = multiples.map(|(&f, lag)| i128::from(f) * digit(level[(lag - 1) * order + column])).sum();
                    *newest = settle(&mut carries[column], sum);
                }
                level[size - 1] = settle(&mut carries[size - 1], divisor * digit(level[size - 1]));
                for k in (order..size - 1).rev() {
                    level[k] = settle(&mut carries[k], divisor * digit(level[k - order]));
                }
                level.iter_mut().zip(&newest).for_each(|(limb, newest)| *limb = *newest);
            }
            if limbs[top * size..].iter().zip(&carries).any(|(&limb, &carry)| carry != i128::from(limb as i64 >> 63)) {
                limbs.extend(carries.iter().map(|&carry| carry as u64));
            }
        }
        let entry =
            |k| Integer::from_owned_twos_complement_limbs_asc(limbs[k..].iter().step_by(size).copied().collect());
        Matrix { entries: (0..size - 1).map(entry).collect(), divisor: entry(size - 1).unsigned_abs() }
    }
}

/// [`Splitter::step_bits`] for a run, from its two ends.
pub(super) fn step_bits(rule: &Rule, steps: &Range<i64>) -> u64 {
    let at = |index: i64| {
        let (divisor, factors) = rule.at(index);
        factors.map(UnsignedAbs::unsigned_abs).sum::<Natural>().max(divisor).significant_bits()
    };
    at(steps.start).max(at(steps.end - 1)).max(1)
}

/// For each entry of a product in turn, the pairs to multiply among the entries of both factors.
pub(super) fn product_pairs(order: usize) -> Vec<Pair> {
    let entry = |k: usize| (0..order).map(move |j| (k / order * order + j, order * order + j * order + k % order));
    (0..order * order).flat_map(entry).collect()
}
