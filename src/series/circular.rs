//! Sine and cosine, as the parts of exp(i a) in the ring with a square root i of -1 adjoined.

use super::exp;
use crate::arith::{Integer, Ring};
use crate::control::Control;
use crate::error::Result;
use crate::poly::{Convolver, Pair, PolyRing, reserve, trim};

/// The real and imaginary parts of a series.
type Parts<E> = (Vec<E>, Vec<E>);

/// `(sin(a), cos(a))` to `n` terms, where a[0] = 0.
pub(crate) fn sin_cos<R: PolyRing>(r: &R, a: &[R::Elem], n: usize) -> Result<Parts<R::Elem>> {
    let a = trim(r, a, n);
    reserve(r, a.len(), 3)?;
    let imaginary: Vec<_> = a.iter().map(|c| (r.zero(), c.clone())).collect();
    let (cos, sin) = exp(&Gaussian(r), &imaginary, n)?.into_iter().unzip();
    Ok((sin, cos))
}

/// Pairs of a real and an imaginary part.
#[derive(Clone)]
struct Gaussian<'a, R>(&'a R);

impl<R: PolyRing> Gaussian<'_, R> {
    /// The real part, the imaginary part and its negative.
    fn split(&self, a: &[(R::Elem, R::Elem)]) -> [Vec<R::Elem>; 3] {
        let (real, imaginary): Parts<R::Elem> = a.iter().cloned().unzip();
        let negated = imaginary.iter().map(|c| self.0.neg(c)).collect();
        [real, imaginary, negated]
    }
}

/// The products that make the real and the imaginary part, where polynomial k is split into 3k, 3k + 1 and 3k + 2.
fn real_pairs(pairs: &[Pair]) -> [Vec<Pair>; 2] {
    [[(0, 0), (2, 1)], [(0, 1), (1, 0)]].map(|parts| {
        pairs.iter().flat_map(|&(left, right)| parts.map(|(i, j)| (3 * left + i, 3 * right + j))).collect()
    })
}

impl<R: PolyRing> Ring for Gaussian<'_, R> {
    type Elem = (R::Elem, R::Elem);

    fn control(&self) -> &Control {
        self.0.control()
    }

    fn zero(&self) -> Self::Elem {
        (self.0.zero(), self.0.zero())
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        self.0.is_zero(&a.0) && self.0.is_zero(&a.1)
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        (self.0.add(&a.0, &b.0), self.0.add(&a.1, &b.1))
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        (self.0.sub(&a.0, &b.0), self.0.sub(&a.1, &b.1))
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let r = self.0;
        if r.is_zero(&b.1) {
            return (r.mul(&a.0, &b.0), r.mul(&a.1, &b.0));
        }
        (r.sub(&r.mul(&a.0, &b.0), &r.mul(&a.1, &b.1)), r.add(&r.mul(&a.0, &b.1), &r.mul(&a.1, &b.0)))
    }

    fn inv(&self, a: &Self::Elem) -> Result<Self::Elem> {
        let r = self.0;
        if r.is_zero(&a.1) {
            return Ok((r.inv(&a.0)?, r.zero()));
        }
        let scale = r.inv(&r.add(&r.mul(&a.0, &a.0), &r.mul(&a.1, &a.1)))?;
        Ok((r.mul(&a.0, &scale), r.neg(&r.mul(&a.1, &scale))))
    }

    fn integer(&self, value: &Integer) -> Self::Elem {
        (self.0.integer(value), self.0.zero())
    }

    fn int(&self, value: i64) -> Self::Elem {
        (self.0.int(value), self.0.zero())
    }

    fn bytes(&self, a: &Self::Elem) -> usize {
        self.0.bytes(&a.0) + self.0.bytes(&a.1)
    }
}

impl<R: PolyRing> PolyRing for Gaussian<'_, R> {
    const GROWS: bool = R::GROWS;
    const DENSE_SETUP: usize = R::DENSE_SETUP / 2;

    fn mul_dense(&self, a: &[Self::Elem], b: &[Self::Elem], lo: usize, hi: usize) -> Result<Vec<Self::Elem>> {
        let (a, b, [real, imaginary]) = (self.split(a), self.split(b), real_pairs(&[(0, 1)]));
        let mut parts = self.0.mul_sums(&[&a[0], &a[1], &a[2], &b[0], &b[1]], &[&real, &imaginary], lo, hi)?;
        let imaginary = parts.swap_remove(1);
        Ok(parts.swap_remove(0).into_iter().zip(imaginary).collect())
    }

    fn crossover(&self) -> usize {
        self.0.crossover().div_ceil(2)
    }

    fn block_len(&self, n: usize, len: usize) -> usize {
        self.0.block_len(n, len)
    }

    fn convolver(&self, block: usize, slots: usize, pairs: usize) -> Result<Box<dyn Convolver<Self::Elem> + '_>> {
        let parts = self.0.convolver(block, 3 * slots + 2, 2 * pairs)?;
        Ok(Box::new(GaussianConvolver { ring: self.clone(), parts, scratch: slots }))
    }
}

struct GaussianConvolver<'a, R: PolyRing> {
    ring: Gaussian<'a, R>,
    parts: Box<dyn Convolver<R::Elem> + 'a>,
    /// A slot for right-hand factors, which need no negated part.
    scratch: usize,
}

impl<R: PolyRing> Convolver<(R::Elem, R::Elem)> for GaussianConvolver<'_, R> {
    fn store(&mut self, slot: usize, coefficients: &[(R::Elem, R::Elem)]) {
        let count = if slot == self.scratch { 2 } else { 3 };
        for (index, part) in self.ring.split(coefficients).iter().take(count).enumerate() {
            self.parts.store(3 * slot + index, part);
        }
    }

    fn sum_shifted(
        &mut self,
        pairs: &[Pair],
        shifted: &[Pair],
        lo: usize,
        out: &mut [(R::Elem, R::Elem)],
    ) -> Result<()> {
        let ([real, imaginary], [shifted_real, shifted_imaginary]) = (real_pairs(pairs), real_pairs(shifted));
        let mut part = vec![self.ring.0.zero(); out.len()];
        self.parts.sum_shifted(&real, &shifted_real, lo, &mut part)?;
        out.iter_mut().zip(&mut part).for_each(|(c, value)| std::mem::swap(&mut c.0, value));
        self.parts.sum_shifted(&imaginary, &shifted_imaginary, lo, &mut part)?;
        out.iter_mut().zip(part).for_each(|(c, value)| c.1 = value);
        Ok(())
    }

    fn mul_low(&mut self, slot: usize, block: &mut [(R::Elem, R::Elem)]) -> Result<()> {
        self.store(self.scratch, block);
        self.sum(&[(slot, self.scratch)], 0, block)
    }
}
