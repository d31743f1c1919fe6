//! What a ring must offer for fast products, and what it may tune.

use super::convolver::{Convolver, Pair, Plain};
use super::mul_range;
use crate::arith::Ring;
use crate::error::Result;

/// The default of [`PolyRing::crossover`].
const KRONECKER_CROSSOVER: usize = 16;

/// A ring with a fast product of polynomials. Only [`PolyRing::mul_dense`] is required.
pub(crate) trait PolyRing: Ring {
    /// Whether elements grow without bound. Their memory is then metered, and inversions are not batched.
    const GROWS: bool = false;

    /// What starting [`PolyRing::mul_dense`] costs, in its coefficients.
    const DENSE_SETUP: usize = 8;

    /// Coefficients `lo..hi` of `a * b`, exactly `hi - lo` of them.
    fn mul_dense(&self, a: &[Self::Elem], b: &[Self::Elem], lo: usize, hi: usize) -> Result<Vec<Self::Elem>>;

    /// How many multiplications in the ring one coefficient of [`PolyRing::mul_dense`] costs.
    fn crossover(&self) -> usize {
        KRONECKER_CROSSOVER
    }

    /// The sum of the products of the pairs.
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Elem, &'a Self::Elem)>) -> Self::Elem
    where
        Self::Elem: 'a,
    {
        let mut sum = self.zero();
        pairs.filter(|(a, b)| !self.is_zero(a) && !self.is_zero(b)).for_each(|(a, b)| self.add_mul(&mut sum, a, b));
        sum
    }

    /// The sum of vectors of `len` elements, each times its factor.
    fn combination<'a>(
        &self,
        terms: impl Iterator<Item = (&'a Self::Elem, &'a [Self::Elem])> + Clone,
        len: usize,
    ) -> Vec<Self::Elem>
    where
        Self::Elem: 'a,
    {
        combination_by_dots(self, terms, len)
    }

    /// Writes the integers from `first` on.
    fn fill_with_indices(&self, out: &mut [Self::Elem], first: usize) {
        out.iter_mut().zip(first..).for_each(|(out, k)| *out = self.int(k as i64));
    }

    /// Multiplies each element by its own factor. There are at least as many factors as elements.
    fn mul_each(&self, elements: &mut [Self::Elem], factors: &[Self::Elem]) {
        elements.iter_mut().zip(factors).for_each(|(element, factor)| *element = self.mul(element, factor));
    }

    /// Multiplies every element by one factor.
    fn scale(&self, elements: &mut [Self::Elem], factor: &Self::Elem) {
        elements.iter_mut().for_each(|element| *element = self.mul(element, factor));
    }

    /// k! or, with `inverse`, 1/k! for k < n, if the ring has a fast way to them.
    fn factorials(&self, _n: usize, _inverse: bool) -> Option<Vec<Self::Elem>> {
        None
    }

    /// Divides element k by first + k, if the ring has a fast way to. Otherwise false, with nothing changed.
    fn divide_by_indices(&self, _elements: &mut [Self::Elem], _first: usize) -> bool {
        false
    }

    /// Coefficients `lo..hi` of each of several sums of products of `operands`.
    fn mul_sums(
        &self,
        operands: &[&[Self::Elem]],
        sums: &[&[Pair]],
        lo: usize,
        hi: usize,
    ) -> Result<Vec<Vec<Self::Elem>>> {
        sums.iter().map(|pairs| sum_of_products(self, |index| operands[index], pairs, lo, hi)).collect()
    }

    /// A fraction whose coefficient at ceil(N / 2^k) is that of p/q at N, if the ring has a fast way to it. `odd` holds
    /// the parities of ceil(N / 2^i) for i < k. Both denominators start with 1.
    fn halve(&self, _p: &[Self::Elem], _q: &[Self::Elem], _odd: &[bool]) -> Result<Option<[Vec<Self::Elem>; 2]>> {
        Ok(None)
    }

    /// The length of the blocks in which to compute `n >= 2` terms from an operand of `len` terms. It is under `n`.
    fn block_len(&self, n: usize, len: usize) -> usize {
        n.div_ceil(2).min(len.max(1))
    }

    /// A convolver for a length from [`PolyRing::block_len`], with `slots` slots and at most `pairs` pairs in a sum.
    fn convolver(&self, block: usize, slots: usize, _pairs: usize) -> Result<Box<dyn Convolver<Self::Elem> + '_>> {
        Ok(Box::new(Plain::new(self, block, slots)))
    }
}

/// [`PolyRing::combination`], one element at a time.
pub(super) fn combination_by_dots<'a, R: PolyRing<Elem: 'a>>(
    r: &R,
    terms: impl Iterator<Item = (&'a R::Elem, &'a [R::Elem])> + Clone,
    len: usize,
) -> Vec<R::Elem> {
    (0..len).map(|k| r.dot(terms.clone().map(|(factor, vector)| (factor, &vector[k])))).collect()
}

/// Coefficients `lo..hi` of a sum of products, one product at a time.
pub(crate) fn sum_of_products<'a, R: PolyRing<Elem: 'a>>(
    r: &R,
    operand: impl Fn(usize) -> &'a [R::Elem],
    pairs: &[Pair],
    lo: usize,
    hi: usize,
) -> Result<Vec<R::Elem>> {
    let mut products = pairs.iter().map(|&(left, right)| mul_range(r, operand(left), operand(right), lo, hi));
    let mut sum = products.next().unwrap_or_else(|| Ok(vec![r.zero(); hi - lo]))?;
    for product in products {
        sum.iter_mut().zip(&product?).for_each(|(sum, term)| r.add_assign(sum, term));
    }
    Ok(sum)
}
