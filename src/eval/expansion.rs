//! A truncated Laurent series x^start * f(x^step), and its sums, products and quotients.
//!
//! The step makes a series in x^k cost 1/k of a dense one, which is what lets a sum over k of such series, or a
//! root of x, stay cheap. An expansion does not know its precision. Each operation is told `upto`, the exponent
//! below which its result must be right, and the evaluator gives it operands that are right far enough.

use std::borrow::Cow;
use std::sync::Arc;

use malachite_base::num::arithmetic::traits::Gcd;

use crate::arith::{Ring, no_inverse};
use crate::error::Result;
use crate::poly::PolyRing;
use crate::series;

/// The valuation of zero, and of whatever is too far out ever to be asked for.
pub(super) const FAR: i64 = 1 << 60;

/// Series operations hold about this many vectors as long as their result.
const WORKING_COPIES: f64 = 6.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Expansion<E> {
    /// The exponent of the first coefficient, which is not zero in the ring; [`FAR`] if there is none.
    pub(super) start: i64,
    /// 0 for a single term.
    pub(super) step: i64,
    pub(super) coefficients: Arc<Vec<E>>,
}

pub(super) fn gcd(a: i64, b: i64) -> i64 {
    a.unsigned_abs().gcd(b.unsigned_abs()) as i64
}

/// How many of start, start + step, ... lie below `upto`.
pub(super) fn count(start: i64, step: i64, upto: i64) -> usize {
    match step {
        _ if start >= upto => 0,
        0 => 1,
        _ => ((upto - start - 1) / step + 1) as usize,
    }
}

/// Checks that there is room to work on a series of this length.
pub(super) fn reserve<R: Ring>(ring: &R, length: usize) -> Result<usize> {
    if length > 1 << 12 {
        ring.control()
            .reserve(length as f64 * ring.bytes(&ring.zero()) as f64 * WORKING_COPIES, "a series this long")?;
    }
    Ok(length)
}

impl<E: Clone> Expansion<E> {
    pub(super) fn zero() -> Self {
        Self { start: FAR, step: 0, coefficients: Arc::default() }
    }

    pub(crate) fn new<R: Ring<Elem = E>>(ring: &R, start: i64, step: i64, mut coefficients: Vec<E>) -> Self {
        let Some(last) = coefficients.iter().rposition(|c| !ring.is_zero(c)) else { return Self::zero() };
        coefficients.truncate(last + 1);
        let zeros = coefficients.iter().take_while(|c| ring.is_zero(c)).count();
        coefficients.drain(..zeros);
        let start = start + zeros as i64 * step;
        Self { start, step: if coefficients.len() == 1 { 0 } else { step }, coefficients: Arc::new(coefficients) }
    }

    pub(super) fn monomial<R: Ring<Elem = E>>(ring: &R, coefficient: E, exponent: i64) -> Self {
        Self::new(ring, exponent, 0, vec![coefficient])
    }

    pub(super) fn one<R: Ring<Elem = E>>(ring: &R) -> Self {
        Self::monomial(ring, ring.one(), 0)
    }

    /// The coefficients below `upto`.
    pub(super) fn below(&self, upto: i64) -> &[E] {
        &self.coefficients[..count(self.start, self.step, upto).min(self.coefficients.len())]
    }

    /// Exponents and coefficients below `upto`, some of them zero.
    pub(super) fn terms(&self, upto: i64) -> impl Iterator<Item = (i64, &E)> {
        self.below(upto).iter().enumerate().map(|(k, c)| (self.start + k as i64 * self.step, c))
    }

    pub(super) fn get(&self, exponent: i64) -> Option<&E> {
        let offset = exponent - self.start;
        match self.step {
            _ if offset == 0 => self.coefficients.first(),
            step if offset > 0 && step > 0 && offset % step == 0 => self.coefficients.get((offset / step) as usize),
            _ => None,
        }
    }

    /// The step of the terms below `upto`.
    pub(super) fn step_below(&self, upto: i64) -> i64 {
        if self.below(upto).len() > 1 { self.step } else { 0 }
    }

    /// The coefficients of x^from, x^(from + step), ... below `upto`, which must cover all that there are.
    pub(super) fn dense<R: Ring<Elem = E>>(&self, ring: &R, from: i64, step: i64, upto: i64) -> Result<Cow<'_, [E]>> {
        let own = self.below(upto);
        if own.is_empty() || (from == self.start && (step == self.step || own.len() == 1)) {
            return Ok(own.into());
        }
        let (first, stride) = (((self.start - from) / step) as usize, (self.step / step) as usize);
        let mut dense = vec![ring.zero(); reserve(ring, first + (own.len() - 1) * stride + 1)?];
        own.iter().enumerate().for_each(|(k, c)| dense[first + k * stride] = c.clone());
        Ok(dense.into())
    }

    /// As [`Self::dense`] from x^0, without a copy where the coefficients are not shared.
    pub(super) fn into_dense<R: Ring<Elem = E>>(self, ring: &R, step: i64, upto: i64) -> Result<Vec<E>> {
        if self.step != step || self.start >= upto || Arc::strong_count(&self.coefficients) > 1 {
            return Ok(self.dense(ring, 0, step, upto)?.into_owned());
        }
        let (zeros, mut own) = (reserve(ring, (self.start / step) as usize)?, self.into_below(upto));
        own.splice(..0, std::iter::repeat_n(ring.zero(), zeros));
        Ok(own)
    }

    pub(super) fn shifted(mut self, by: i64) -> Self {
        if self.start < FAR {
            self.start += by;
        }
        self
    }

    /// The terms from `from` on and below `upto`.
    pub(super) fn window<R: Ring<Elem = E>>(&self, ring: &R, from: i64, upto: i64) -> Self {
        let own = self.below(upto);
        let skipped = count(self.start, self.step, from).min(own.len());
        if skipped == 0 && own.len() == self.coefficients.len() {
            return self.clone();
        }
        Self::new(ring, self.start + skipped as i64 * self.step, self.step, own[skipped..].to_vec())
    }

    pub(super) fn scaled<R: PolyRing<Elem = E>>(self, ring: &R, factor: &E, upto: i64) -> Self
    where
        E: PartialEq,
    {
        if *factor == ring.one() {
            return self;
        }
        let (start, step, mut coefficients) = (self.start, self.step, self.into_below(upto));
        series::scale(ring, &mut coefficients, factor);
        Self::new(ring, start, step, coefficients)
    }

    /// As [`Self::below`], without a copy where the coefficients are not shared.
    fn into_below(self, upto: i64) -> Vec<E> {
        let length = self.below(upto).len();
        let mut own = Arc::try_unwrap(self.coefficients).unwrap_or_else(|shared| shared[..length].to_vec());
        own.truncate(length);
        own
    }

    /// The coefficients of the `length` exponents from `from` on, in steps of `step`.
    pub(super) fn into_range<R: Ring<Elem = E>>(self, ring: &R, from: i64, step: i64, length: usize) -> Vec<E> {
        if (self.start, self.step) == (from, step) {
            let mut own = Arc::unwrap_or_clone(self.coefficients);
            own.resize(length, ring.zero());
            return own;
        }
        let mut range = vec![ring.zero(); length];
        for (exponent, c) in self.terms(from + length as i64 * step) {
            if exponent >= from && (step == 1 || (exponent - from) % step == 0) {
                range[if step == 1 { exponent - from } else { (exponent - from) / step } as usize] = c.clone();
            }
        }
        range
    }
}

pub(super) fn mul<R: PolyRing>(
    ring: &R,
    a: Expansion<R::Elem>,
    b: Expansion<R::Elem>,
    upto: i64,
) -> Result<Expansion<R::Elem>> {
    if a.start == FAR || b.start == FAR || a.start + b.start >= upto {
        return Ok(Expansion::zero());
    }
    let (a_upto, b_upto) = (upto - b.start, upto - a.start);
    match (a.step_below(a_upto), b.step_below(b_upto)) {
        (0, _) => Ok(b.shifted(a.start).scaled(ring, &a.coefficients[0], upto)),
        (_, 0) => Ok(a.shifted(b.start).scaled(ring, &b.coefficients[0], upto)),
        (a_step, b_step) => {
            let (start, step) = (a.start + b.start, gcd(a_step, b_step));
            let (a, b) = (a.dense(ring, a.start, step, a_upto)?, b.dense(ring, b.start, step, b_upto)?);
            let length = reserve(ring, count(start, step, upto).min(a.len() + b.len() - 1))?;
            Ok(Expansion::new(ring, start, step, series::mul(ring, &a, &b, length)?))
        }
    }
}

/// `valuation` is that of the exact divisor, whose leading coefficient may have vanished in the ring.
pub(super) fn div<R: PolyRing>(
    ring: &R,
    a: Expansion<R::Elem>,
    (b, valuation): (&Expansion<R::Elem>, i64),
    upto: i64,
) -> Result<Expansion<R::Elem>> {
    if b.start != valuation {
        return Err(no_inverse(0));
    }
    let inverse = ring.inv(&b.coefficients[0])?;
    let a = a.shifted(-valuation);
    if a.start >= upto {
        return Ok(Expansion::zero());
    }
    let b_upto = upto - a.start + valuation;
    if b.step_below(b_upto) == 0 {
        return Ok(a.scaled(ring, &inverse, upto));
    }
    let step = gcd(a.step_below(upto), b.step);
    let length = reserve(ring, count(a.start, step, upto))?;
    let (numerator, denominator) = (a.dense(ring, a.start, step, upto)?, b.dense(ring, b.start, step, b_upto)?);
    Ok(Expansion::new(ring, a.start, step, series::div(ring, &numerator, &denominator, length)?))
}

pub(super) fn add<R: Ring>(ring: &R, terms: [Expansion<R::Elem>; 2], upto: i64) -> Result<Expansion<R::Elem>> {
    let mut sum = Accumulator::new(terms[0].start.min(terms[1].start), upto);
    terms.into_iter().try_for_each(|term| sum.add(ring, term))?;
    Ok(sum.finish(ring))
}

/// A running sum. Adding a term costs the term's own length, apart from a few changes of step.
pub(super) struct Accumulator<E> {
    /// No term starts below this.
    floor: i64,
    upto: i64,
    start: i64,
    step: i64,
    coefficients: Vec<E>,
}

impl<E: Clone> Accumulator<E> {
    pub(super) fn new(floor: i64, upto: i64) -> Self {
        Self { floor, upto, start: FAR, step: 0, coefficients: vec![] }
    }

    pub(super) fn add<R: Ring<Elem = E>>(&mut self, ring: &R, mut term: Expansion<E>) -> Result<()> {
        let length = term.below(self.upto).len();
        if length == 0 {
            return Ok(());
        }
        let term_step = term.step_below(self.upto);
        if self.coefficients.is_empty() {
            (self.start, self.step) = (term.start, term_step);
            self.coefficients = term.into_below(self.upto);
            return Ok(());
        }
        if let Some(own) = Arc::get_mut(&mut term.coefficients).filter(|_| length > 64 * self.coefficients.len()) {
            // Add the short sum into the long term, and not the other way round.
            own.truncate(length);
            std::mem::swap(own, &mut self.coefficients);
            (self.start, self.step, term.start, term.step) = (term.start, term_step, self.start, self.step);
            return self.add(ring, term);
        }
        let start = if term.start < self.start { self.floor.min(term.start) } else { self.start };
        let step = match self.step {
            1 => 1,
            step => gcd(gcd(step, term_step), gcd(self.start - start, term.start - start)),
        };
        if (start, step) != (self.start, self.step) {
            let old = Expansion {
                start: self.start,
                step: self.step,
                coefficients: std::mem::take(&mut self.coefficients).into(),
            };
            self.coefficients = old.dense(ring, start, step, self.upto)?.into_owned();
            (self.start, self.step) = (start, step);
        }
        let (first, stride) = (((term.start - start) / step.max(1)) as usize, (term_step / step.max(1)) as usize);
        let needed = first + (length - 1) * stride + 1;
        if needed > self.coefficients.len() {
            self.coefficients.resize(reserve(ring, needed)?, ring.zero());
        }
        let sums = self.coefficients[first..].iter_mut().step_by(stride.max(1));
        sums.zip(&term.coefficients[..length]).for_each(|(sum, c)| ring.add_assign(sum, c));
        Ok(())
    }

    pub(super) fn finish<R: Ring<Elem = E>>(self, ring: &R) -> Expansion<E> {
        Expansion::new(ring, self.start, self.step, self.coefficients)
    }
}
