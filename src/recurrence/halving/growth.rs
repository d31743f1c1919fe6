//! Tells from an early denominator that later ones will not fit in memory.
//!
//! A level squares the roots of q, and so its Mahler measure M. With d the degree, |q_j| <= C(d, j) M, so a
//! coefficient that passes its binomial proves exponential growth. Where all roots are roots of unity and
//! q_0 = 1, none does, and nothing is refused at any index.

use malachite_base::num::logic::traits::SignificantBits;

use crate::arith::Integer;
use crate::control::Control;
use crate::error::Result;

/// The peak memory of a level, in sizes of its denominator.
const PEAK_FACTOR: f64 = 8.0;

/// A sequence whose even or odd terms vanish may end within the first levels, so a denominator with no
/// coefficient of this many bits is not judged.
const JUDGED_MIN_BITS: u64 = 24;

/// Levels further ahead than this need more memory than there is.
const MAX_LOOKAHEAD: i32 = 128;

/// `index_bits` is the base 2 logarithm of the index that is left.
pub(super) fn reserve_ahead(control: &Control, q: &[Integer], index_bits: f64) -> Result<()> {
    if q.iter().all(|c| c.significant_bits() < JUDGED_MIN_BITS) {
        return Ok(());
    }
    let (len, index) = (q.len() as f64, index_bits.min(MAX_LOOKAHEAD.into()).exp2());
    // The bits that M is proved to have, and the first position that proves so many.
    let (mut measure, mut position, mut binomial) = (0.0, 0.0, 0.0);
    for (j, c) in q.iter().enumerate() {
        let excess = c.significant_bits() as f64 - 2.0 - binomial;
        if excess > measure {
            (measure, position) = (excess, j as f64);
        }
        binomial += ((len - 1.0 - j as f64) / (j + 1) as f64).log2();
    }
    let bits_after = |levels: i32| {
        let scale = 2f64.powi(levels);
        let kept = len.min(index / scale);
        if kept < 1.0 { 0.0 } else { kept * measure * scale * (kept / position).min(1.0) }
    };
    let peak = (0..=MAX_LOOKAHEAD).map(bits_after).fold(0.0, f64::max);
    control.reserve(PEAK_FACTOR * peak / 8.0, "the terms grow exponentially, and reaching this index exactly")
}
