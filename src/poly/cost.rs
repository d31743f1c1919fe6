//! The cost model that picks the lengths of transforms modulo a word. Its unit is one level of butterflies on one lane.

use super::ntt::{MAX_FIXED_BLOCK, MIN_BLOCK, fixed_primes_needed, max_direct_block};

/// Loading or unloading a lane.
const TRANSFER_COST: f64 = 4.0;
/// One pointwise product in a sum, whose factors come from memory.
const PRODUCT_COST: f64 = 2.5;
/// Starting a transform.
const CALL_COST: f64 = 1500.0;
/// What a fixed prime costs, Garner's step included, where the modulus itself would cost 1.
const FIXED_PRIME_COST: f64 = 1.2;
/// Transforms for each block of a quotient or an exponential, on average.
const TRANSFORMS_PER_BLOCK: f64 = 6.0;
/// What the first block of a series costs, in later blocks.
const FIRST_BLOCK_COST: f64 = 2.0;
/// Blocks are tried down to this fraction of the longest that is of use.
const MAX_SPLIT: usize = 64;

pub(super) struct Costs {
    max_direct_block: usize,
    fixed_primes: usize,
}

impl Costs {
    /// For sums of `terms` products of residues.
    pub(super) fn new(modulus: u128, terms: usize) -> Self {
        Self { max_direct_block: max_direct_block(modulus), fixed_primes: fixed_primes_needed(modulus, terms) }
    }

    pub(super) fn max_block(&self) -> usize {
        self.max_direct_block.max(MAX_FIXED_BLOCK)
    }

    /// Transforms and pointwise products of two blocks each.
    pub(super) fn of(&self, block: usize, transforms: f64, products: f64) -> f64 {
        let primes = if block <= self.max_direct_block { 1.0 } else { self.fixed_primes as f64 * FIXED_PRIME_COST };
        let lanes = 2.0 * block as f64;
        let transform = lanes * (f64::from(block.ilog2()) + TRANSFER_COST) + CALL_COST;
        primes * (transforms * transform + products * lanes * PRODUCT_COST)
    }

    /// The cheapest block of at most `limit` terms, or else the shortest, and its cost.
    pub(super) fn cheapest(&self, limit: usize, cost: impl Fn(usize) -> f64) -> (usize, f64) {
        let longest = 1 << limit.clamp(MIN_BLOCK, self.max_block()).ilog2();
        let blocks =
            (0..=MAX_SPLIT.ilog2()).map(|halvings| longest >> halvings).take_while(|&block| block >= MIN_BLOCK);
        blocks.map(|block| (block, cost(block))).fold((longest, f64::INFINITY), |a, b| if b.1 < a.1 { b } else { a })
    }

    /// The block for `n > MIN_BLOCK` terms of a series, from an operand of `len` terms.
    pub(super) fn series_block(&self, n: usize, len: usize) -> usize {
        let cost = |block: usize| {
            let later = (n.div_ceil(block) - 1) as f64;
            let windows = (len.div_ceil(block) as f64).min(later);
            let products = windows * (later - (windows - 1.0) / 2.0);
            self.of(block, (later + FIRST_BLOCK_COST) * TRANSFORMS_PER_BLOCK, products)
        };
        self.cheapest((n - 1).min(len.saturating_mul(8)), cost).0
    }
}
