//! The polynomials of a rule, ready to be evaluated at many cells.

use crate::family::bivariate::{Bivariate, Cell};
use crate::poly::PolyRing;

pub(super) struct Stencil<E> {
    /// The monomials after 1, n and k, each as the product of two earlier ones.
    products: Vec<(usize, usize)>,
    /// For each polynomial, its coefficients with the positions of their monomials.
    terms: Vec<Vec<(E, usize)>>,
}

impl<E: Clone> Stencil<E> {
    pub(super) fn new<R: PolyRing<Elem = E>>(ring: &R, steps: &[(Cell, Bivariate)]) -> Self {
        let (mut monomials, mut products) = (vec![(0, 0), (1, 0), (0, 1)], vec![]);
        let mut term = |(cell, c)| (c, position(cell, &mut monomials, &mut products));
        let terms = steps.iter().map(|(_, p)| p.in_ring(ring).into_iter().map(&mut term).collect()).collect();
        Self { products, terms }
    }

    /// Room for the values of the monomials.
    pub(super) fn scratch<R: PolyRing<Elem = E>>(&self, ring: &R) -> Vec<E> {
        vec![ring.one(); 3 + self.products.len()]
    }

    /// The value of each polynomial at a cell.
    #[inline(always)]
    pub(super) fn values<'a, R: PolyRing<Elem = E>>(
        &'a self,
        ring: &'a R,
        (n, k): Cell,
        scratch: &'a mut [E],
    ) -> impl Iterator<Item = E> {
        (scratch[1], scratch[2]) = (ring.int(n as i64), ring.int(k as i64));
        for (index, &(left, right)) in self.products.iter().enumerate() {
            scratch[3 + index] = ring.mul(&scratch[left], &scratch[right]);
        }
        let monomials = &*scratch;
        self.terms.iter().map(move |terms| ring.dot(terms.iter().map(|(c, position)| (c, &monomials[*position]))))
    }

    /// For each polynomial, its values at all the cells. Whole vectors let the ring use SIMD.
    pub(super) fn columns<R: PolyRing<Elem = E>>(&self, ring: &R, cells: &[Cell]) -> Vec<Vec<E>> {
        let mut monomials = vec![
            vec![ring.one(); cells.len()],
            cells.iter().map(|(n, _)| ring.int(*n as i64)).collect(),
            cells.iter().map(|(_, k)| ring.int(*k as i64)).collect(),
        ];
        for &(left, right) in &self.products {
            let mut product = monomials[left].clone();
            ring.mul_each(&mut product, &monomials[right]);
            monomials.push(product);
        }
        let column = |terms: &Vec<(E, usize)>| {
            ring.combination(terms.iter().map(|(c, position)| (c, &monomials[*position][..])), cells.len())
        };
        self.terms.iter().map(column).collect()
    }
}

/// Finds a monomial, or adds it as a product of two of half its degree.
fn position((u, v): Cell, monomials: &mut Vec<Cell>, products: &mut Vec<(usize, usize)>) -> usize {
    monomials.iter().position(|&known| known == (u, v)).unwrap_or_else(|| {
        let left = position((u / 2, v.div_ceil(2)), monomials, products);
        let right = position((u.div_ceil(2), v / 2), monomials, products);
        products.push((left, right));
        monomials.push((u, v));
        monomials.len() - 1
    })
}
