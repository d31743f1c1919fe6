//! Sums of products of large integers that transform each integer only once.
//!
//! A product of r by r matrices has r^3 products, but only 2 r^2 factors and r^2 sums. Integers are cut into digits,
//! the sums are taken as polynomials modulo two primes, and each coefficient is rebuilt and carried.

use malachite_base::num::basic::traits::Zero;
use malachite_base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

use crate::arith::{Integer, Ring, Word};
use crate::control::Control;
use crate::error::Result;
use crate::poly::{Pair, PolyRing};

const PRIMES: [u64; 2] = [998_244_353, 897_581_057];

/// A coefficient under 2^58 in size is under half the product of the primes.
const COEFFICIENT_BITS: u64 = 58;

/// Transforms are shared among operands of these sizes. Past the upper end, digits become too narrow to pay.
const SHARED_BITS: std::ops::Range<u64> = 12_000..1 << 25;

/// The peak memory of sharing, in sizes of the operands and the results.
const SHARED_PEAK_FACTOR: u64 = 24;

/// Operands of fewer bits in all stay on one thread.
const PARALLEL_MIN_BITS: u64 = 1 << 16;

/// For each list of pairs, the sum of the products of those operands.
pub(super) fn sums_of_products(operands: &[&Integer], sums: &[&[Pair]], control: &Control) -> Result<Vec<Integer>> {
    let bits = |index: usize| operands[index].significant_bits();
    let total: u64 = (0..operands.len()).map(bits).sum();
    let plain = |pairs: &&[Pair]| dot(pairs.iter().map(|&(left, right)| (operands[left], operands[right])));
    if total < PARALLEL_MIN_BITS {
        return Ok(sums.iter().map(plain).collect());
    }
    let is_large = |&&(left, right): &&Pair| SHARED_BITS.contains(&bits(left)) && SHARED_BITS.contains(&bits(right));
    let large_products = sums.iter().copied().flatten().filter(is_large).count();
    let longest = (0..operands.len()).map(bits).max().unwrap_or(0);
    let peak = SHARED_PEAK_FACTOR * (total + 2 * longest * sums.len() as u64) / 8;
    // A product alone takes three transforms, and sharing must save at least a third of them.
    let pays = 2 * large_products >= operands.len() + sums.len() && longest < SHARED_BITS.end;
    if pays && peak * rayon::current_num_threads() as u64 <= control.memory() / 2 {
        return shared(operands, sums, control);
    }
    sums.par_iter().map(|pairs| control.check().map(|()| plain(pairs))).collect()
}

pub(super) fn dot<'a>(pairs: impl Iterator<Item = (&'a Integer, &'a Integer)>) -> Integer {
    pairs.map(|(a, b)| a * b).reduce(|sum, product| sum + product).unwrap_or(Integer::ZERO)
}

pub(super) fn shared(operands: &[&Integer], sums: &[&[Pair]], control: &Control) -> Result<Vec<Integer>> {
    let len = |index: usize, width: u64| operands[index].significant_bits().div_ceil(width);
    // Each product of two digits is under 2^(2 width), and at most `terms` of them meet in a coefficient.
    let terms = |pairs: &[Pair], width| pairs.iter().map(|&(a, b)| len(a, width).min(len(b, width))).sum::<u64>();
    let fits = |&width: &u64| sums.iter().all(|pairs| terms(pairs, width) <= 1 << (COEFFICIENT_BITS - 2 * width));
    let width = (1..COEFFICIENT_BITS / 2).rev().find(fits).expect("there are fewer than 2^56 bits");
    let end = sums.iter().copied().flatten().map(|&(a, b)| len(a, width) + len(b, width)).max().unwrap_or(0);
    let control = control.quiet();
    let modulo = |prime: u64| {
        let digits: Vec<Vec<u64>> = operands.iter().map(|operand| digits(operand, width, prime)).collect();
        let digits: Vec<&[u64]> = digits.iter().map(Vec::as_slice).collect();
        Word::new(prime.into(), &control).mul_sums(&digits, sums, 0, end.saturating_sub(1) as usize)
    };
    let (first, second) = rayon::join(|| modulo(PRIMES[0]), || modulo(PRIMES[1]));
    let ring = Word::new(PRIMES[1].into(), &control);
    let inverse = ring.inv(&ring.reduce(PRIMES[0]))?;
    let rebuild = |(first, mut second): (Vec<u64>, Vec<u64>)| {
        for (second, &first) in second.iter_mut().zip(&first) {
            *second = ring.sub(second, &first.min(first.wrapping_sub(PRIMES[1])));
        }
        ring.scale(&mut second, &inverse);
        let coefficient = |(&low, &high): (&u64, &u64)| {
            (low + high * PRIMES[0]) as i64 - if high > PRIMES[1] / 2 { (PRIMES[0] * PRIMES[1]) as i64 } else { 0 }
        };
        carried(first.iter().zip(&second).map(coefficient), width)
    };
    Ok(first?.into_par_iter().zip(second?).map(rebuild).collect())
}

/// The digits of the size, each with the sign of the whole, modulo a prime that is larger than they are.
fn digits(value: &Integer, width: u64, prime: u64) -> Vec<u64> {
    let limbs = value.unsigned_abs_ref().as_limbs_asc();
    let (mask, count) = ((1 << width) - 1, value.significant_bits().div_ceil(width) as usize);
    let mut digits = vec![0; count.next_multiple_of(2)];
    // Two digits fit a word.
    for (pair, position) in digits.as_chunks_mut::<2>().0.iter_mut().zip((0u64..).step_by(2 * width as usize)) {
        let (index, shift) = ((position / 64) as usize, position % 64);
        let word = limbs[index] >> shift | limbs.get(index + 1).map_or(0, |high| high << 1 << (63 - shift));
        *pair = [word & mask, word >> width & mask];
    }
    digits.truncate(count);
    if *value < 0 {
        digits
            .iter_mut()
            .for_each(|digit| *digit = (prime as u32 - *digit as u32).min((*digit as u32).wrapping_neg()).into());
    }
    digits
}

/// The value of a polynomial at 2^width.
fn carried(coefficients: impl ExactSizeIterator<Item = i64>, width: u64) -> Integer {
    let mut limbs = Vec::with_capacity(coefficients.len() * width as usize / 64 + 3);
    let (mut pending, mut shift) = (0i128, 0);
    for coefficient in coefficients {
        pending += i128::from(coefficient) << (shift % 64);
        shift += width;
        if shift >= 64 {
            limbs.push(pending as u64);
            (pending, shift) = (pending >> 64, shift - 64);
        }
    }
    limbs.extend([pending as u64, (pending >> 64) as u64]);
    Integer::from_owned_twos_complement_limbs_asc(limbs)
}
