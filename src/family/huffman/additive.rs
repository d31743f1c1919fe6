//! Every term from earlier ones, by additions alone.
//!
//! Let S_0 = G and S_j = G D_j, so that S_j[n + [j]] = S_j[n] + S_(j-1)[n]. From G Q = P follows
//! G = P + S_1 - S_2 + ... Each S_j is a ring of [j] slots: slot n mod [j] holds S_j[n], and adding S_(j-1)[n] to it
//! makes it S_j[n + [j]].

use malachite_base::num::basic::traits::Zero;
use rayon::prelude::*;

use super::{bits_per_index, fraction, periods};
use crate::arith::decimal::padded_text;
use crate::arith::{Block, Integer, Natural, Rational, Rationals, Ring, Sink, signed_numerator};
use crate::control::Control;
use crate::error::Result;

/// Terms are handed on in batches of about this many limbs, while the next batch is computed.
const BATCH_LIMBS: usize = 1 << 17;
const DECIMAL: u64 = 10u64.pow(16);
const BINARY: u64 = 1 << 56;

/// The rings S_1, S_2, ..., at some index.
struct Rings<T> {
    /// Each with the position of the current slot.
    all: Vec<(Vec<T>, usize)>,
    index: usize,
    length: usize,
}

impl<T: Clone> Rings<T> {
    fn new(arity: u64, length: usize, zero: T) -> Self {
        Self {
            all: periods(arity, length).into_iter().map(|period| (vec![zero.clone(); period], 0)).collect(),
            index: 0,
            length,
        }
    }

    /// S_1[n], S_2[n], ...
    fn current(&self) -> impl Iterator<Item = &T> {
        self.all.iter().map(|(slots, position)| &slots[*position])
    }

    /// Moves on, given G[n].
    fn advance(&mut self, term: &T, add: impl Fn(&mut T, &T)) {
        for j in (0..self.all.len()).rev() {
            let (lower, [(slots, position), ..]) = self.all.split_at_mut(j) else { continue };
            if self.index + slots.len() < self.length {
                add(&mut slots[*position], lower.last().map_or(term, |(slots, position)| &slots[*position]));
            }
            *position = if *position + 1 == slots.len() { 0 } else { *position + 1 };
        }
        self.index += 1;
    }
}

/// The first `length` terms in any ring.
pub(crate) fn in_ring<R: Ring>(ring: &R, arity: u64, length: usize) -> Result<Vec<R::Elem>> {
    let [mut terms, _] = fraction(ring, arity, length)?;
    let mut rings = Rings::new(arity, length, ring.zero());
    for (index, term) in terms.iter_mut().enumerate() {
        if index % (1 << 16) == 0 {
            ring.control().progress("adding", index as u64, length as u64)?;
        }
        for (j, slot) in rings.current().enumerate() {
            *term = if j % 2 == 0 { ring.add(term, slot) } else { ring.sub(term, slot) };
        }
        rings.advance(term, |sum, other| ring.add_assign(sum, other));
    }
    Ok(terms)
}

/// Sends the exact terms from `from` to below `length`, as they are found. For text the limbs are decimal, so that
/// printing is linear.
pub(crate) fn exact(arity: u64, from: usize, length: usize, control: &Control, sink: &mut dyn Sink) -> Result<()> {
    // S_j[n] is about as large as G[n - [1] - ... - [j]].
    let (mut start, mut bytes) = (0, 400.0 * length as f64);
    for period in periods(arity, length) {
        start += period;
        bytes += period.min(length - start) as f64 * (length - start) as f64 * bits_per_index(arity) / 53.0 * 8.0 * 1.2;
    }
    control.reserve(bytes, "the sums of earlier terms")?;
    if sink.wants_decimal() {
        stream::<DECIMAL>(arity, from, length, control, |batch| {
            sink.put(Block::Decimal(batch.par_iter().map(|limbs| text(limbs)).collect()))
        })
    } else {
        stream::<BINARY>(arity, from, length, control, |batch| {
            sink.put(Block::Rationals(batch.par_iter().map(|limbs| number(limbs)).collect()))
        })
    }
}

fn stream<const BASE: u64>(
    arity: u64,
    from: usize,
    length: usize,
    control: &Control,
    mut send: impl FnMut(Vec<Vec<u64>>) -> Result<()> + Send,
) -> Result<()> {
    let [numerator, _] = fraction(&Rationals::new(control), arity, length)?;
    let (mut rings, mut sums) = (Rings::new(arity, length, vec![]), vec![]);
    let mut ready = vec![];
    while rings.index < length || !ready.is_empty() {
        control.progress("adding", rings.index as u64, length as u64)?;
        let compute = || {
            let (mut batch, mut limbs) = (vec![], 0);
            while rings.index < length && limbs < BATCH_LIMBS {
                let term = alternating_sum::<BASE>(&numerator[rings.index], &rings, &mut sums);
                rings.advance(&term, |sum, other| add::<BASE>(sum, other));
                limbs += term.len() + 4;
                batch.extend((rings.index > from).then_some(term));
            }
            batch
        };
        let (next, sent) = rayon::join(compute, || if ready.is_empty() { Ok(()) } else { send(ready) });
        sent?;
        ready = next;
    }
    Ok(())
}

/// P[n] + S_1[n] - S_2[n] + ... There are under 64 rings and limbs are under 2^56, so no column overflows.
fn alternating_sum<const BASE: u64>(first: &Rational, rings: &Rings<Vec<u64>>, sums: &mut Vec<i64>) -> Vec<u64> {
    sums.clear();
    let (mut rest, base) = (signed_numerator(first), Integer::from(BASE));
    while rest != 0 {
        sums.push(i64::try_from(&(&rest % &base)).expect("a limb fits"));
        rest /= &base;
    }
    sums.resize(rings.current().map(Vec::len).fold(sums.len(), usize::max) + 1, 0);
    let mut all = rings.current();
    while let Some(plus) = all.next() {
        let minus = all.next().map_or(&[][..], Vec::as_slice);
        let shared = plus.len().min(minus.len());
        sums.iter_mut().zip(plus).zip(minus).for_each(|((sum, &plus), &minus)| *sum += plus as i64 - minus as i64);
        sums[shared..].iter_mut().zip(&plus[shared..]).for_each(|(sum, &limb)| *sum += limb as i64);
        sums[shared..].iter_mut().zip(&minus[shared..]).for_each(|(sum, &limb)| *sum -= limb as i64);
    }
    // Each column is divided without the carry, so that divisions do not wait for one another.
    let mut carry = 0;
    let normalise = |&sum: &i64| {
        let shifted = (sum + 64 * BASE as i64) as u64;
        let mut limb = (shifted % BASE) as i64 + carry;
        carry = (shifted / BASE) as i64 - 64;
        if limb as u64 >= BASE {
            (limb, carry) = overflow(limb, carry, BASE as i64);
        }
        limb as u64
    };
    let mut term: Vec<u64> = sums.iter().map(normalise).collect();
    term.truncate(term.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1));
    term
}

/// The rare limb that the carry itself takes out of range.
#[cold]
fn overflow(limb: i64, carry: i64, base: i64) -> (i64, i64) {
    (limb.rem_euclid(base), carry + limb.div_euclid(base))
}

fn add<const BASE: u64>(sum: &mut Vec<u64>, other: &[u64]) {
    if sum.capacity() <= other.len().max(sum.len()) {
        // Doubling would nearly double the peak.
        sum.reserve_exact(other.len().saturating_sub(sum.len()) + 1 + sum.len() / 8);
    }
    sum.resize(sum.len().max(other.len()), 0);
    let mut carry = 0;
    let mut column = |limb: &mut u64, other: u64| {
        let plain = *limb + other;
        *limb = plain.min(plain.wrapping_sub(BASE)) + carry;
        carry = u64::from(plain >= BASE);
        if *limb >= BASE {
            let (rest, more) = overflow(*limb as i64, carry as i64, BASE as i64);
            (*limb, carry) = (rest as u64, more as u64);
        }
        carry
    };
    let (shared, rest) = sum.split_at_mut(other.len());
    let mut pending = shared.iter_mut().zip(other).fold(0, |_, (limb, &other)| column(limb, other));
    for limb in rest {
        if pending == 0 {
            break;
        }
        pending = column(limb, 0);
    }
    sum.extend((pending > 0).then_some(pending));
}

fn text(limbs: &[u64]) -> Vec<u8> {
    let (top, lower) = limbs.split_last().unwrap_or((&0, &[]));
    let mut text = top.to_string().into_bytes();
    text.reserve_exact(16 * lower.len());
    lower.iter().rev().for_each(|&limb| text.extend_from_slice(&padded_text(limb)));
    text
}

fn number(limbs: &[u64]) -> Rational {
    let (mut words, mut pending, mut bits) = (Vec::with_capacity(limbs.len()), 0u128, 0);
    for &limb in limbs {
        (pending, bits) = (pending | u128::from(limb) << bits, bits + BINARY.ilog2());
        if bits >= 64 {
            words.push(pending as u64);
            (pending, bits) = (pending >> 64, bits - 64);
        }
    }
    words.push(pending as u64);
    if limbs.is_empty() { Rational::ZERO } else { Natural::from_owned_limbs_asc(words).into() }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_carry_runs_through_any_number_of_limbs() {
        let digits =
            |value: u64| value.to_string().bytes().rev().map(|digit| u64::from(digit - b'0')).collect::<Vec<_>>();
        for (a, b) in (1..1100).flat_map(|a| [1, 9, 10, 55, 99, 901, 999, 9999].map(|b| (a, b))) {
            let mut sum = digits(a);
            super::add::<10>(&mut sum, &digits(b));
            assert_eq!(sum, digits(a + b));
        }
    }
}
