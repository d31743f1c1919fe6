//! Integers in base 10^16, whose text takes linear time.

use malachite_base::num::conversion::traits::Digits;

use super::digits::{padded_text, short_text};
use crate::arith::{Integer, Natural};

const BASE: u64 = 10u64.pow(16);
const BY_BASE: Divisor = Divisor::new(BASE);

/// The factors of a [`Decimal::combination`] add up to at most this in size, and then so does each carry.
pub(crate) const MAX_WEIGHT: u64 = 1 << 62;

/// Up to this weight, a column and its carry fit an `i64`.
const NARROW_WEIGHT: u64 = i64::MAX as u64 / BASE - 1;

/// Columns are summed this many at a time, so that they stay in the first cache.
const STRIP: usize = 128;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Decimal {
    /// Never for zero.
    negative: bool,
    /// From the lowest to the highest that is not zero.
    limbs: Vec<u64>,
}

impl Decimal {
    pub(crate) fn new(value: &Integer) -> Self {
        Self { negative: *value < 0, limbs: value.unsigned_abs_ref().to_digits_asc(&BASE) }
    }

    pub(crate) fn to_integer(&self) -> Integer {
        let size = Natural::from_digits_asc(&BASE, self.limbs.iter().copied()).expect("limbs are under the base");
        Integer::from_sign_and_abs(!self.negative, size)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.limbs)
    }

    pub(crate) fn text(&self) -> Vec<u8> {
        let (top, lower) = self.limbs.split_last().unwrap_or((&0, &[]));
        let (top, length) = short_text(*top);
        let mut text = Vec::with_capacity(1 + length + 16 * lower.len());
        text.extend(self.negative.then_some(b'-'));
        text.extend_from_slice(&top.to_le_bytes()[..length]);
        let start = text.len();
        text.resize(start + 16 * lower.len(), 0);
        for (out, &limb) in text[start..].as_chunks_mut().0.iter_mut().zip(lower.iter().rev()) {
            *out = padded_text(limb);
        }
        text
    }

    /// The sum of the multiples. The sizes of the factors add up to at most [`MAX_WEIGHT`].
    pub(crate) fn combination<'a>(terms: impl Iterator<Item = (i64, &'a Self)> + Clone) -> Self {
        let terms = terms.map(|(factor, term)| (if term.negative { -factor } else { factor }, &*term.limbs));
        let length = terms.clone().map(|(_, limbs)| limbs.len()).max().unwrap_or(0);
        let weight: u64 = terms.clone().map(|(factor, _)| factor.unsigned_abs()).sum();
        debug_assert!(weight <= MAX_WEIGHT);
        // Two more limbs take the last carry, and leave -1 for a negative sum and 0 for another.
        let mut limbs = vec![0; length + 2];
        let carry = if weight <= NARROW_WEIGHT { sum_narrow(terms, &mut limbs) } else { sum_wide(terms, &mut limbs) };
        if carry < 0 {
            let lowest = limbs.iter().take_while(|&&limb| limb == 0).count();
            limbs[lowest..].iter_mut().for_each(|limb| *limb = BASE - 1 - *limb);
            limbs[lowest] += 1;
        }
        Self { negative: carry < 0, limbs }.trimmed()
    }

    /// The quotient by a positive number, if there is no remainder.
    pub(crate) fn divided(mut self, divisor: u64) -> Option<Self> {
        if divisor == 1 {
            return Some(self);
        }
        let (divisor, mut rest) = (Divisor::new(divisor), 0);
        for limb in self.limbs.iter_mut().rev() {
            let shifted = u128::from(rest) * u128::from(BASE) + (u128::from(*limb) << (divisor.shift % 64));
            (*limb, rest) = divisor.divide_shifted(shifted);
        }
        (rest == 0).then(|| self.trimmed())
    }

    fn trimmed(mut self) -> Self {
        self.limbs.truncate(self.limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1));
        self
    }
}

/// Writes the limbs of a sum of multiples over zeros, and returns the carry out of the last.
fn sum_narrow<'a>(terms: impl Iterator<Item = (i64, &'a [u64])>, out: &mut [u64]) -> i64 {
    for (factor, limbs) in terms {
        let columns = out.iter_mut().zip(limbs);
        match factor {
            1 => columns.for_each(|(column, limb)| *column = column.wrapping_add(*limb)),
            _ => columns.for_each(|(column, limb)| *column = column.wrapping_add(limb.wrapping_mul(factor as u64))),
        }
    }
    // Each column is split before its carry is known, which leaves only comparisons to wait for the one before.
    let (mut high, mut carry) = (0, 0);
    for limb in out {
        let column = (*limb).wrapping_add(NARROW_WEIGHT * BASE);
        let low = (column % BASE) as i64 + high + carry;
        high = (column / BASE) as i64 - NARROW_WEIGHT as i64;
        carry = i64::from(low >= BASE as i64) - i64::from(low < 0);
        *limb = (low - carry * BASE as i64) as u64;
    }
    high + carry
}

/// The same for any weight.
fn sum_wide<'a>(terms: impl Iterator<Item = (i64, &'a [u64])> + Clone, out: &mut [u64]) -> i64 {
    // Carries are kept MAX_WEIGHT too large, so that nothing negative is divided.
    const BIAS: i128 = MAX_WEIGHT as i128 * (BASE as i128 - 1);
    let mut carry = MAX_WEIGHT;
    for (strip, out) in out.chunks_mut(STRIP).enumerate() {
        let mut columns = [BIAS; STRIP];
        for (factor, limbs) in terms.clone() {
            for (column, &limb) in columns.iter_mut().zip(limbs.get(strip * STRIP..).unwrap_or_default()) {
                *column += i128::from(factor) * i128::from(limb as i64);
            }
        }
        for (limb, &column) in out.iter_mut().zip(&columns) {
            let (quotient, rest) = BY_BASE.divide_shifted((column as u128 + u128::from(carry)) << BY_BASE.shift);
            (carry, *limb) = (quotient, rest >> BY_BASE.shift);
        }
    }
    carry.wrapping_sub(MAX_WEIGHT) as i64
}

/// Möller and Granlund, "Improved division by invariant integers".
struct Divisor {
    /// The divisor, shifted until its top bit is set.
    shifted: u64,
    shift: u32,
    reciprocal: u64,
}

impl Divisor {
    const fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        Self { shifted: divisor << shift, shift, reciprocal: (u128::MAX / (divisor << shift) as u128) as u64 }
    }

    /// The quotient, which fits a word, and the remainder. Value and remainder are shifted as the divisor is.
    #[inline(always)]
    fn divide_shifted(&self, value: u128) -> (u64, u64) {
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(self.shifted));
        let over = rest > estimate as u64;
        let quotient = quotient.wrapping_sub(u64::from(over));
        let rest = std::hint::select_unpredictable(over, rest.wrapping_add(self.shifted), rest);
        if rest >= self.shifted { one_more(quotient, rest, self.shifted) } else { (quotient, rest) }
    }
}

#[cold]
fn one_more(quotient: u64, rest: u64, divisor: u64) -> (u64, u64) {
    (quotient + 1, rest - divisor)
}
