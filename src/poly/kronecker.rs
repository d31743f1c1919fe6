//! Products over big numbers by Kronecker substitution: evaluate at a power of two, multiply once, read the digits.

use malachite_base::num::arithmetic::traits::{DivExact, DivisibleBy, Lcm, PowerOf2, Square, UnsignedAbs};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;

use super::{PolyRing, window};
use crate::arith::{BigMod, Integer, Natural, Rational, Rationals, Ring};
use crate::control::Control;
use crate::error::Result;

/// The peak memory of a product of big integers, in sizes of the result.
const PEAK_FACTOR: f64 = 8.0;

/// Coefficients `lo..hi` of `a * b`, exactly `hi - lo` of them.
pub(crate) fn mul_integers(
    control: &Control,
    a: &[Integer],
    b: &[Integer],
    lo: usize,
    hi: usize,
) -> Result<Vec<Integer>> {
    let (a, b) = (window(a, 0, hi), window(b, 0, hi));
    let bits = |a: &[Integer]| a.iter().map(|c| c.significant_bits()).max().unwrap_or(0);
    // Every coefficient of the product is under 2^(width - 1) in size.
    let width = bits(a) + bits(b) + a.len().min(b.len()).significant_bits() + 1;
    reserve(control, a.len() + b.len(), width)?;
    control.reserve(hi.saturating_sub(lo) as f64 * size_of::<Integer>() as f64, "a product")?;
    let product = if a == b { pack(a, width).square() } else { pack(a, width) * pack(b, width) };
    control.check()?;
    let negative = product < 0u32;
    let limbs = product.unsigned_abs().into_limbs_asc();
    let base = Integer::power_of_2(width);
    // Digits are balanced: one whose top bit is set is negative, and has borrowed 1 from the next.
    let borrows = |k: usize| k > 0 && bit(&limbs, k as u64 * width - 1);
    let coefficient = |k: usize| {
        let mut value = Integer::from(digit(&limbs, k as u64 * width, width));
        if borrows(k) {
            value += Integer::ONE;
        }
        if borrows(k + 1) {
            value -= &base;
        }
        if negative { -value } else { value }
    };
    Ok((lo..hi).map(|k| if k < a.len() + b.len() { coefficient(k) } else { Integer::ZERO }).collect())
}

fn reserve(control: &Control, len: usize, width: u64) -> Result<()> {
    control.check()?;
    control.reserve(len as f64 * (PEAK_FACTOR * width as f64 / 8.0 + size_of::<Integer>() as f64), "a product")
}

/// The value at 2^width, where every coefficient is under 2^width in size.
fn pack(a: &[Integer], width: u64) -> Integer {
    let part = |negative: bool| {
        let mut limbs = vec![0u64; (a.len() as u64 * width / 64) as usize + 2];
        for (k, c) in a.iter().enumerate().filter(|(_, c)| (**c < 0u32) == negative) {
            let start = k as u64 * width;
            for (index, limb) in ((start / 64) as usize..).zip(c.unsigned_abs_ref().limbs()) {
                let shifted = u128::from(limb) << (start % 64);
                limbs[index] |= shifted as u64;
                limbs[index + 1] |= (shifted >> 64) as u64;
            }
        }
        Integer::from(Natural::from_owned_limbs_asc(limbs))
    };
    if a.iter().any(|c| *c < 0u32) { part(false) - part(true) } else { part(false) }
}

fn bit(limbs: &[u64], index: u64) -> bool {
    limbs.get((index / 64) as usize).is_some_and(|limb| limb >> (index % 64) & 1 == 1)
}

/// Bits `start..start + width`.
fn digit(limbs: &[u64], start: u64, width: u64) -> Natural {
    let limb = |index: u64| u128::from(limbs.get(index as usize).copied().unwrap_or(0));
    let word = |i: u64| {
        let value = ((limb(start / 64 + i) | limb(start / 64 + i + 1) << 64) >> (start % 64)) as u64;
        value & u64::MAX >> (64 * (i + 1)).saturating_sub(width)
    };
    if width <= 64 {
        word(0).into()
    } else {
        Natural::from_owned_limbs_asc((0..width.div_ceil(64)).map(word).collect())
    }
}

impl PolyRing for BigMod {
    fn mul_dense(&self, a: &[Natural], b: &[Natural], lo: usize, hi: usize) -> Result<Vec<Natural>> {
        let lift = |a: &[Natural]| a.iter().map(Integer::from).collect::<Vec<_>>();
        let product = mul_integers(self.control(), &lift(a), &lift(b), lo, hi)?;
        Ok(product.into_iter().map(|c| c.unsigned_abs() % self.modulus()).collect())
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Natural, &'a Natural)>) -> Natural {
        pairs.fold(Natural::ZERO, |sum, (a, b)| sum + a * b) % self.modulus()
    }
}

impl PolyRing for Rationals {
    const GROWS: bool = true;

    fn mul_dense(&self, a: &[Rational], b: &[Rational], lo: usize, hi: usize) -> Result<Vec<Rational>> {
        let control = self.control();
        let (a, a_denominator) = clear_denominators(control, window(a, 0, hi))?;
        let (b, b_denominator) = clear_denominators(control, window(b, 0, hi))?;
        let denominator = Integer::from(a_denominator * b_denominator);
        let product = mul_integers(control, &a, &b, lo, hi)?;
        let reduce = |c| control.check().map(|()| Rational::from_integers(c, denominator.clone()));
        product.into_iter().map(reduce).collect()
    }
}

/// Integer numerators over the least common denominator.
fn clear_denominators(control: &Control, a: &[Rational]) -> Result<(Vec<Integer>, Natural)> {
    let mut common = Natural::ONE;
    // The last denominators are often multiples of the others.
    for c in a.iter().rev() {
        if !(&common).divisible_by(c.denominator_ref()) {
            common = common.lcm(c.denominator_ref());
            reserve(control, a.len(), common.significant_bits())?;
        }
    }
    let numerator = |c: &Rational| {
        control.check()?;
        Ok(Integer::from_sign_and_abs(*c >= 0u32, (&common).div_exact(c.denominator_ref()) * c.numerator_ref()))
    };
    Ok((a.iter().map(numerator).collect::<Result<_>>()?, common))
}
