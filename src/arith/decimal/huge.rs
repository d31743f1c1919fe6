//! One huge integer to decimal text, on several threads.

use malachite_base::num::arithmetic::traits::{DivRem, ModPowerOf2, Pow};
use malachite_base::num::logic::traits::SignificantBits;

use crate::arith::Natural;

/// Numbers with fewer digits are converted on one thread.
const PARALLEL_MIN_DIGITS: usize = 1 << 15;

/// The digits of a number.
pub(crate) fn natural_text(number: &Natural) -> Vec<u8> {
    text_in_parts(number, rayon::current_num_threads())
}

pub(super) fn text_in_parts(number: &Natural, parts: usize) -> Vec<u8> {
    // log10(2) < 0.30103.
    let digits = (u128::from(number.significant_bits()) * 30103 / 100_000) as usize + 1;
    if digits < PARALLEL_MIN_DIGITS || parts <= 1 {
        return number.to_string().into_bytes();
    }
    let mut text = vec![b'0'; digits];
    write(number, &mut text, parts);
    text.drain(..text.iter().take_while(|&&digit| digit == b'0').count());
    text
}

/// Writes a number at the end of `out`, which is long enough and holds zeros.
fn write(number: &Natural, out: &mut [u8], parts: usize) {
    if out.len() < PARALLEL_MIN_DIGITS || parts <= 1 {
        let text = number.to_string();
        let start = out.len() - text.len();
        return out[start..].copy_from_slice(text.as_bytes());
    }
    let (high_text, low_text) = out.split_at_mut(out.len() / 2);
    // Dividing by 10^k is a shift and a division by the shorter 5^k.
    let k = low_text.len() as u64;
    let (high, rest) = (number >> k).div_rem(Natural::from(5u32).pow(k));
    let low = (rest << k) + number.mod_power_of_2(k);
    let parts = parts.div_ceil(2);
    rayon::join(|| write(&high, high_text, parts), || write(&low, low_text, parts));
}
