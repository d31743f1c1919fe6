//! Vector passes that treat each index alone.

use super::field::{Factor, Field, MODULUS_LIMIT};
use super::roots::Roots;
use super::simd::{Lanes, MAX_LANES, Simd, with_lanes};

/// Products summed before one reduction. Four are under 4p^2 < p 2^32, so that they reduce to under 2p. More at a time
/// would be more streams than memory serves well.
pub(super) const MAX_PRODUCTS: usize = 4;
/// How far ahead factors are fetched from memory.
const PREFETCH_LANES: usize = 192;
/// [`mul_each`] and [`scale`] take moduli under this.
pub(in crate::poly) const SHORT_MODULUS_LIMIT: u128 = 1 << 32;

/// Writes `words` modulo p and x^m - 1, or with `minus` x^m + 1, as values under 4p. Here m is the length of `out`, and
/// `words` are at most 2m residues modulo `modulus`. If that is not p, then p is over 2^29.
pub(super) fn fold(simd: Simd, p: u32, modulus: u128, words: &[u64], minus: bool, out: &mut [u32]) {
    if modulus <= u128::from(MODULUS_LIMIT) {
        with_lanes!(simd, |s| fold_words::<_, false>(s, p, words, minus, out));
    } else {
        with_lanes!(simd, |s| fold_words::<_, true>(s, p, words, minus, out));
    }
}

#[inline(always)]
fn fold_words<S: Lanes, const WIDE: bool>(s: S, p: u32, words: &[u64], minus: bool, out: &mut [u32]) {
    let field = Field::new(s, p);
    let shift = if WIDE { Factor::new(1 << 32, p) } else { Factor::default() };
    let (low, high) = words.split_at(words.len().min(out.len()));
    let (used, unused) = out.split_at_mut(low.len().next_multiple_of(S::LANES));
    unused.fill(0);
    for (index, out) in used.chunks_exact_mut(S::LANES).enumerate() {
        let start = index * S::LANES;
        let mut value = residues::<S, WIDE>(field, shift, &low[start..]);
        if start < high.len() {
            let high = residues::<S, WIDE>(field, shift, &high[start..]);
            value = if minus { field.difference(value, high) } else { field.sum(value, high) };
        }
        s.store(out, value);
    }
}

/// The first words, padded with zeros, as values under 2p. Without `WIDE` they are that small already.
#[inline(always)]
fn residues<S: Lanes, const WIDE: bool>(field: Field<S>, shift: Factor, words: &[u64]) -> S::Vector {
    let [low, high] =
        if words.len() >= S::LANES { field.lanes.load_words(words) } else { field.lanes.load_words(&padded(words)) };
    if WIDE { field.shrink(field.sum(field.shrink_twice(low), field.mul(high, field.splat(shift)))) } else { low }
}

#[cold]
fn padded(words: &[u64]) -> [u64; MAX_LANES] {
    let mut padded = [0; MAX_LANES];
    padded[..words.len()].copy_from_slice(words);
    padded
}

/// Negates values under 2p.
pub(super) fn negate(simd: Simd, p: u32, data: &mut [u32]) {
    with_lanes!(simd, |_s| for value in data.iter_mut() {
        *value = (2 * p - *value).min(value.wrapping_neg());
    });
}

/// Multiplies by `factors` / 2^32, from values under p to values under 2p.
pub(super) fn multiply(simd: Simd, roots: &Roots, data: &mut [u32], factors: &[u32]) {
    #[inline(always)]
    fn kernel<S: Lanes>(s: S, roots: &Roots, data: &mut [u32], factors: &[u32]) {
        let (field, negated_inverse) = (Field::new(s, roots.modulus), s.splat(roots.negated_inverse));
        for (data, factors) in data.chunks_exact_mut(S::LANES).zip(factors.chunks_exact(S::LANES)) {
            let (a, b) = (s.load(data), s.load(factors));
            s.store(data, field.reduce_wide([s.mul_even(a, b), s.mul_even(s.odd(a), s.odd(b))], negated_inverse));
        }
    }
    with_lanes!(simd, |s| kernel(s, roots, data, factors));
}

/// Writes, or with `add` adds, the sum of at most `MAX_PRODUCTS` products / 2^32, from values under p to values under 2p.
pub(super) fn sum_products(simd: Simd, roots: &Roots, pairs: &[[&[u32]; 2]], add: bool, out: &mut [u32]) {
    #[inline(always)]
    fn kernel<S: Lanes>(s: S, roots: &Roots, pairs: &[[&[u32]; 2]], add: bool, out: &mut [u32]) {
        let (field, negated_inverse) = (Field::new(s, roots.modulus), s.splat(roots.negated_inverse));
        for (index, out) in out.chunks_exact_mut(2 * S::LANES).enumerate() {
            let range = index * 2 * S::LANES..(index + 1) * 2 * S::LANES;
            let mut sums = [[s.splat(0); 2]; 2];
            for [a, b] in pairs {
                for line in (0..2 * S::LANES).step_by(MAX_LANES) {
                    s.prefetch(a, range.start + line + PREFETCH_LANES);
                    s.prefetch(b, range.start + line + PREFETCH_LANES);
                }
                let (a, b) = (&a[range.clone()], &b[range.clone()]);
                for (half, [even, odd]) in sums.iter_mut().enumerate() {
                    let (a, b) = (s.load(&a[half * S::LANES..]), s.load(&b[half * S::LANES..]));
                    *even = s.add_wide(*even, s.mul_even(a, b));
                    *odd = s.add_wide(*odd, s.mul_even(s.odd(a), s.odd(b)));
                }
            }
            for (out, sum) in out.chunks_exact_mut(S::LANES).zip(sums) {
                let sum = field.reduce_wide(sum, negated_inverse);
                s.store(out, if add { field.shrink(field.sum(sum, s.load(out))) } else { sum });
            }
        }
    }
    with_lanes!(simd, |s| kernel(s, roots, pairs, add, out));
}

/// Multiplies each residue by its own factor.
pub(in crate::poly) fn mul_each(simd: Simd, modulus: u32, residues: &mut [u64], factors: &[u64]) {
    let reciprocal = 1.0 / f64::from(modulus);
    with_lanes!(simd, |_s| for (a, &b) in residues.iter_mut().zip(factors) {
        *a = mul_mod(*a, b, modulus, reciprocal);
    });
}

/// Multiplies every residue by one factor.
pub(in crate::poly) fn scale(simd: Simd, modulus: u32, residues: &mut [u64], factor: u64) {
    let reciprocal = 1.0 / f64::from(modulus);
    with_lanes!(simd, |_s| for a in residues.iter_mut() {
        *a = mul_mod(*a, factor, modulus, reciprocal);
    });
}

/// A product in a form that the compiler vectorises. The quotient a b / modulus is under 2^32 and suffers three
/// roundings, so it is off by under 2^-19, and by under 1 once rounded to an integer, which is still under 2^32. The
/// remainder then lies strictly between -modulus and modulus.
#[inline(always)]
fn mul_mod(a: u64, b: u64, modulus: u32, reciprocal: f64) -> u64 {
    /// From here to 2^53, the low bits of a float are an integer's.
    const OFFSET: f64 = (1u64 << 52) as f64;
    let float = |value: u64| f64::from_bits(value | OFFSET.to_bits()) - OFFSET;
    let low = |value: u64| value & u64::from(u32::MAX);
    let quotient = low((float(a) * float(b) * reciprocal + OFFSET).to_bits());
    let rest = (low(a) * low(b)).wrapping_sub(quotient * u64::from(modulus));
    rest.wrapping_add(rest >> 32 & u64::from(modulus))
}
