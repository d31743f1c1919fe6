//! The halving itself, in any ring and with no division.
//!
//! Write q(x) = e(x^2) + x o(x^2). Then q(x) q(-x) = v(x^2) with v = e^2 - x o^2, so p/q = p(x) q(-x) / v(x^2).
//! One coefficient needs only the even or the odd half of that numerator, and half the index. A run of coefficients
//! goes the other way: a run of 1/v, times q(-x), is a run of 1/q.

use malachite_base::num::logic::traits::{BitAccess, SignificantBits};

use super::saturated;
use crate::arith::Natural;
use crate::error::Result;
use crate::poly::{self, Pair, PolyRing, mul_range, trim};

const STAGE: &str = "halving the index";

/// Operands up to this many times the ring's crossover share no transforms.
const SHARING_MIN_RATIO: usize = 3;

/// The vectors that a level holds at once, in lengths of its numerator and denominator.
const WORKING_COPIES: usize = 4;

/// Sees each denominator with the base 2 logarithm of its index, and may refuse to go on.
pub(super) type Watch<'a, E> = &'a dyn Fn(&[E], f64) -> Result<()>;

pub(super) struct Levels<'a, R: PolyRing> {
    pub ring: &'a R,
    pub watch: Watch<'a, R::Elem>,
}

/// The pairs of operands that make v from the three of [`Levels::parts`].
const NEXT_DENOMINATOR: &[Pair] = &[(0, 0), (1, 2)];

impl<R: PolyRing> Levels<'_, R> {
    /// A coefficient of p/q, as a numerator and a power of q[0].
    pub(super) fn term(&self, p: &[R::Elem], q: &[R::Elem], index: &Natural) -> Result<(R::Elem, R::Elem)> {
        let (r, depth) = (self.ring, index.significant_bits());
        poly::reserve(r, p.len() + q.len(), WORKING_COPIES)?;
        let [mut p, mut q] = [p, q].map(|a| trim(r, a, reach(index, 0)).to_vec());
        for level in 0..depth {
            if p.is_empty() {
                return Ok((r.zero(), r.one()));
            }
            self.enter(&q, index, level, depth)?;
            let len = ((p.len().max(q.len()) + q.len()) / 2).min(reach(index, level + 1));
            let [even, negated_odd, shifted_odd] = self.parts(&q);
            let [with_even, with_odd] = match index.get_bit(level) {
                true => [alternate(&p, 1, None), alternate(&p, 0, None)],
                false => [alternate(&p, 0, None), alternate(&p, 1, Some(r.zero()))],
            };
            let operands = [&*even, &negated_odd, &shifted_odd, &with_even, &with_odd];
            [q, p] = self.sums(&operands, [NEXT_DENOMINATOR, &[(0, 3), (1, 4)]], 0, len)?.map(|a| self.trimmed(a));
        }
        Ok((p.into_iter().next().unwrap_or_else(|| r.zero()), q.swap_remove(0)))
    }

    /// At least one coefficient of p/q, as numerators over a power of q[0].
    pub(super) fn run(
        &self,
        p: &[R::Elem],
        q: &[R::Elem],
        from: &Natural,
        count: usize,
    ) -> Result<(Vec<R::Elem>, R::Elem)> {
        let (r, last) = (self.ring, from + Natural::from(count - 1));
        let depth = last.significant_bits();
        let kept = (0..depth).map(|level| q.len().min(reach(&last, level))).fold(0, usize::saturating_add);
        poly::reserve(r, kept.saturating_add(WORKING_COPIES * (p.len() + q.len() + count)), 1)?;

        // At each level, the run of 1/q that is needed has `len` coefficients and ends at the halved index.
        let mut len = (count + p.len().saturating_sub(1)).min(reach(&last, 0));
        let mut q = trim(r, q, reach(&last, 0)).to_vec();
        let (mut stack, mut bytes) = (Vec::new(), 0);
        for level in 0..depth {
            self.enter(&q, &last, level, 2 * depth)?;
            bytes += q.iter().map(|c| r.bytes(c)).sum::<usize>();
            r.control().reserve(bytes as f64, "the denominators")?;
            let [even, negated_odd, shifted_odd] = self.parts(&q);
            let (pairs, next_reach) = ((len + 2 - usize::from(last.get_bit(level))) / 2, reach(&last, level + 1));
            let operands = [&*even, &negated_odd, &shifted_odd];
            [q] = self.sums(&operands, [NEXT_DENOMINATOR], 0, q.len().min(next_reach))?.map(|a| self.trimmed(a));
            let next_len = (pairs + even.len() - 1).min(next_reach);
            stack.push((even, negated_odd, pairs, len));
            len = next_len;
        }

        let mut run = vec![r.one()];
        for (level, (even, negated_odd, pairs, len)) in stack.into_iter().enumerate().rev() {
            r.control().progress(STAGE, 2 * depth - level as u64 - 1, 2 * depth)?;
            let operands = [&*run, &even, &negated_odd];
            let [evens, odds] = self.sums(&operands, [&[(0, 1)], &[(0, 2)]], run.len() - pairs, run.len())?;
            let end = 2 * pairs - usize::from(!last.get_bit(level as u64));
            run = evens.into_iter().zip(odds).flat_map(<[_; 2]>::from).take(end).skip(end - len).collect();
        }
        Ok((mul_range(r, p, &run, run.len() - count, run.len())?, q.swap_remove(0)))
    }

    fn enter(&self, q: &[R::Elem], index: &Natural, level: u64, steps: u64) -> Result<()> {
        self.ring.control().progress(STAGE, level, steps)?;
        let size = match reach(index, level) {
            usize::MAX => (index.significant_bits() - level) as f64,
            reach => (reach as f64).log2(),
        };
        (self.watch)(q, size)
    }

    /// e, -o and x o.
    fn parts(&self, q: &[R::Elem]) -> [Vec<R::Elem>; 3] {
        let shifted_odd = alternate(q, 1, Some(self.ring.zero()));
        [alternate(q, 0, None), shifted_odd[1..].iter().map(|c| self.ring.neg(c)).collect(), shifted_odd]
    }

    fn trimmed(&self, mut a: Vec<R::Elem>) -> Vec<R::Elem> {
        a.truncate(trim(self.ring, &a, a.len()).len());
        a
    }

    fn sums<const N: usize>(
        &self,
        operands: &[&[R::Elem]],
        sums: [&[Pair]; N],
        lo: usize,
        hi: usize,
    ) -> Result<[Vec<R::Elem>; N]> {
        let r = self.ring;
        let is_short = |&(a, b): &Pair| operands[a].len().min(operands[b].len()) <= SHARING_MIN_RATIO * r.crossover();
        let results = if !R::GROWS && sums.iter().copied().flatten().all(is_short) {
            let sum = |pairs: &&[Pair]| poly::sum_of_products(r, |index| operands[index], pairs, lo, hi);
            sums.iter().map(sum).collect::<Result<_>>()?
        } else {
            r.mul_sums(operands, &sums, lo, hi)?
        };
        Ok(results.try_into().expect("there is a result for each sum"))
    }
}

/// How many coefficients lie at or under the index once it is halved `level` times.
fn reach(index: &Natural, level: u64) -> usize {
    if index.significant_bits() > level + 64 { usize::MAX } else { saturated(&(index >> level)).saturating_add(1) }
}

/// Every other coefficient from `start` on, after `first`.
fn alternate<E: Clone>(a: &[E], start: usize, first: Option<E>) -> Vec<E> {
    let mut half = Vec::with_capacity(a.len() / 2 + 2);
    half.extend(first);
    let (pairs, last) = a.get(start..).unwrap_or_default().as_chunks::<2>();
    half.extend(pairs.iter().map(|[c, _]| c.clone()));
    half.extend_from_slice(last);
    half
}
