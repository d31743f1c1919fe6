//! From transposed transforms back to coefficients: the last level, the reversal, the scaling and, with several primes,
//! Garner's form of the Chinese remainder theorem.

use super::field::{Factor, Field, MODULUS_LIMIT, pow_mod};
use super::simd::{Lanes, MAX_LANES, Simd, with_lanes};
use crate::arith::{Ring, Word};

const MAX_PRIMES: usize = 6;
/// The largest primes k 2^23 + 1 under 2^30. Each is over 2^29, and their product is over 2^177.
pub(super) const FIXED_PRIMES: [u32; MAX_PRIMES] =
    [998_244_353, 897_581_057, 880_803_841, 754_974_721, 645_922_817, 595_591_169];
/// Half of the longest transform modulo the fixed primes.
pub(in crate::poly) const MAX_FIXED_BLOCK: usize = 1 << 22;
/// Coefficients rebuilt at a time.
const BATCH: usize = 256;

/// With P(j) the product of the first j fixed primes, entry (i, j) is P(j)/P(i) modulo prime i.
const RATIOS: [[Factor; MAX_PRIMES]; MAX_PRIMES] = {
    let mut ratios = [[Factor::new(1, 2); MAX_PRIMES]; MAX_PRIMES];
    let mut i = 0;
    while i < MAX_PRIMES {
        let p = FIXED_PRIMES[i];
        ratios[i][i] = Factor::new(1, p);
        let mut j = i;
        while j > 0 {
            j -= 1;
            ratios[i][j] = Factor::new(ratios[i][j + 1].value as u64 * pow_mod(FIXED_PRIMES[j], p - 2, p) as u64, p);
        }
        i += 1;
    }
    ratios
};

/// How many fixed primes have a product over any sum of `terms` products of residues. All six do for up to 2^49 terms,
/// which is more than memory holds.
pub(in crate::poly) fn fixed_primes_needed(modulus: u128, terms: usize) -> usize {
    // The margin covers the roundings.
    let largest = (modulus - 1) as u64 as f64;
    let bound = largest * largest * terms as f64 * 1.000_001;
    let mut product = 1.0;
    let too_few = |p: &&u32| {
        product *= f64::from(**p);
        product <= bound
    };
    1 + FIXED_PRIMES[..MAX_PRIMES - 1].iter().take_while(too_few).count()
}

/// The constants for one list of primes, one length of block and one modulus.
pub(super) struct Garner<'a> {
    ring: &'a Word,
    block: usize,
    count: usize,
    primes: [u32; MAX_PRIMES],
    /// 2^32/(2 block P(i)) modulo prime i, which also undoes Montgomery's reduction and the transposed transform.
    scales: [Factor; MAX_PRIMES],
    /// P(i) modulo the modulus.
    weights: [u64; MAX_PRIMES],
}

impl<'a> Garner<'a> {
    /// `primes` are the first fixed primes, or the modulus alone.
    pub(super) fn new(ring: &'a Word, primes: &[u32], block: usize) -> Self {
        let mut garner = Self {
            ring,
            block,
            count: primes.len(),
            primes: Default::default(),
            scales: Default::default(),
            weights: Default::default(),
        };
        let mut weight = ring.one();
        for (i, &p) in primes.iter().enumerate() {
            let inverse_len = u64::from(p - ((p - 1) >> (block.ilog2() + 1)));
            garner.primes[i] = p;
            garner.scales[i] = Factor::new((inverse_len << 32) % u64::from(p) * u64::from(RATIOS[i][0].value), p);
            garner.weights[i] = weight;
            weight = ring.mul(&weight, &ring.reduce(p.into()));
        }
        garner
    }

    /// Writes the coefficients from `lo` on. For each prime, `parts` has the transposed transforms u and v of nodes 0
    /// and 1, `stride` apart and extended by u[m] = u[0] and v[m] = -v[0], where m is the block. Then coefficient k < m is
    /// u[m - k] - v[m - k], and coefficient m + k is u[m - k] + v[m - k].
    pub(super) fn unload(&self, simd: Simd, parts: &[u32], stride: usize, lo: usize, out: &mut [u64]) {
        with_lanes!(simd, |s| {
            let mut digits = [[0; BATCH]; MAX_PRIMES];
            let mut done = 0;
            while done < out.len() {
                let (upper, index) = (lo + done >= self.block, (lo + done) & (self.block - 1));
                let skip = index % MAX_LANES;
                let count = (out.len() - done).min(BATCH - skip).min(self.block - index);
                let (end, len) = (self.block + 1 - (index - skip), (skip + count).next_multiple_of(MAX_LANES));
                for i in 0..self.count {
                    let halves =
                        [&parts[2 * i * stride..][end - len..end], &parts[(2 * i + 1) * stride..][end - len..end]];
                    self.digit(s, i, halves, upper, &mut digits);
                }
                self.evaluate(s, &mut digits, skip, &mut out[done..done + count]);
                done += count;
            }
        });
    }

    /// Digit i of the coefficients in the mixed radix of the primes.
    #[inline(always)]
    fn digit<S: Lanes>(&self, s: S, i: usize, [u, v]: [&[u32]; 2], upper: bool, digits: &mut [[u32; BATCH]]) {
        let field = Field::new(s, self.primes[i]);
        let scale = field.splat(self.scales[i]);
        let (earlier, rest) = digits.split_at_mut(i);
        let digit = &mut rest[0][..u.len()];
        let halves = u.rchunks_exact(S::LANES).zip(v.rchunks_exact(S::LANES));
        for (out, (u, v)) in digit.chunks_exact_mut(S::LANES).zip(halves) {
            let value = if upper { field.sum(s.load(u), s.load(v)) } else { field.difference(s.load(u), s.load(v)) };
            s.store(out, field.normalise(field.mul(s.reverse(value), scale)));
        }
        for (earlier, &ratio) in earlier.iter().zip(&RATIOS[i]) {
            let ratio = field.splat(ratio);
            for (out, earlier) in digit.chunks_exact_mut(S::LANES).zip(earlier.chunks_exact(S::LANES)) {
                let value = field.difference(s.load(out), field.mul(s.load(earlier), ratio));
                s.store(out, field.normalise(field.shrink(value)));
            }
        }
    }

    /// The values of the digits from index `skip` on, modulo the modulus.
    #[inline(always)]
    fn evaluate<S: Lanes>(&self, s: S, digits: &mut [[u32; BATCH]; MAX_PRIMES], skip: usize, out: &mut [u64]) {
        let modulus = self.ring.modulus();
        if modulus >= u128::from(MODULUS_LIMIT) {
            return match self.count {
                ..=3 => self.evaluate_wide::<3>(digits, skip, out),
                4 => self.evaluate_wide::<4>(digits, skip, out),
                5 => self.evaluate_wide::<5>(digits, skip, out),
                _ => self.evaluate_wide::<6>(digits, skip, out),
            };
        }
        let mut sums = [0; BATCH];
        let values = if modulus == u128::from(self.primes[0]) && self.count == 1 {
            &digits[0]
        } else {
            let field = Field::new(s, modulus as u32);
            for (digit, &weight) in digits.iter().zip(&self.weights).take(self.count) {
                let weight = field.splat(Factor::new(weight, modulus as u32));
                for (sum, digit) in sums.chunks_exact_mut(S::LANES).zip(digit.chunks_exact(S::LANES)) {
                    s.store(
                        sum,
                        field.normalise(field.shrink(field.sum(s.load(sum), field.mul(s.load(digit), weight)))),
                    );
                }
            }
            &sums
        };
        out.iter_mut().zip(&values[skip..]).for_each(|(out, &value)| *out = value.into());
    }

    /// The sum is under 2^33 times the modulus.
    #[inline(never)]
    fn evaluate_wide<const COUNT: usize>(&self, digits: &[[u32; BATCH]; MAX_PRIMES], skip: usize, out: &mut [u64]) {
        for (out, k) in out.iter_mut().zip(skip..BATCH) {
            *out = self
                .ring
                .reduce_product((0..COUNT).map(|i| u128::from(digits[i][k]) * u128::from(self.weights[i])).sum());
        }
    }
}
