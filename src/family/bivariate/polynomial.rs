//! Sparse polynomials in two variables, over the integers.

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::Pow;

use crate::arith::{Integer, Ring};
use crate::poly::{Polynomial, Ratio};

/// Exponents of x and y, or indices n and k.
pub(crate) type Cell = (usize, usize);

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bivariate(BTreeMap<Cell, Integer>);

impl<C: Into<Integer>> FromIterator<(Cell, C)> for Bivariate {
    /// Adds up the terms.
    fn from_iter<T: IntoIterator<Item = (Cell, C)>>(terms: T) -> Self {
        let mut sum = BTreeMap::<Cell, Integer>::new();
        terms.into_iter().for_each(|(cell, c)| *sum.entry(cell).or_default() += c.into());
        sum.retain(|_, c| *c != 0);
        Self(sum)
    }
}

impl Bivariate {
    pub(crate) fn term(cell: Cell, coefficient: impl Into<Integer>) -> Self {
        [(cell, coefficient)].into_iter().collect()
    }

    /// In lexicographic order.
    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (Cell, &Integer)> + Clone {
        self.0.iter().map(|(&cell, c)| (cell, c))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn constant(&self) -> Integer {
        self.0.get(&(0, 0)).cloned().unwrap_or_default()
    }

    pub(crate) fn degrees(&self) -> Cell {
        self.terms().fold((0, 0), |(x, y), ((a, b), _)| (x.max(a), y.max(b)))
    }

    pub(crate) fn transposed(&self) -> Self {
        self.terms().map(|((a, b), c)| ((b, a), c.clone())).collect()
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        self.terms().chain(other.terms()).map(|(cell, c)| (cell, c.clone())).collect()
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        self.terms().flat_map(|((a, b), c)| other.terms().map(move |((e, f), d)| ((a + e, b + f), c * d))).collect()
    }

    /// Each term times a function of its exponents.
    pub(crate) fn weighted(&self, weight: impl Fn(Cell) -> Integer) -> Self {
        self.terms().map(|(cell, c)| (cell, c * weight(cell))).collect()
    }

    /// The polynomial at (x + by.0, y + by.1).
    pub(super) fn shifted(&self, by: (i64, i64)) -> Self {
        let power = |cell: Cell, shift: i64, exponent| {
            let base: Self = [(cell, 1), ((0, 0), shift)].into_iter().collect();
            (0..exponent).fold(Self::term((0, 0), 1), |power, _| power.mul(&base))
        };
        self.terms().fold(Self::default(), |sum, ((a, b), c)| {
            sum.add(&power((1, 0), by.0, a).mul(&power((0, 1), by.1, b)).weighted(|_| c.clone()))
        })
    }

    pub(super) fn in_ring<R: Ring>(&self, ring: &R) -> Vec<(Cell, R::Elem)> {
        self.terms().map(|(cell, c)| (cell, ring.integer(c))).collect()
    }

    /// The coefficients of the powers of y.
    pub(super) fn columns(&self) -> Vec<Polynomial> {
        let (width, height) = self.degrees();
        let mut columns = vec![vec![Integer::default(); width + 1]; if self.0.is_empty() { 0 } else { height + 1 }];
        self.terms().for_each(|((a, b), c)| columns[b][a] = c.clone());
        columns.into_iter().map(Polynomial::new).collect()
    }

    fn of_columns(columns: &[Polynomial]) -> Self {
        columns
            .iter()
            .enumerate()
            .flat_map(|(b, column)| column.coefficients().iter().enumerate().map(move |(a, c)| ((a, b), c.clone())))
            .collect()
    }

    /// The quotient of the two in lowest terms, by Euclid's algorithm in y over Q(x).
    pub(crate) fn cancelled(numerator: &Self, denominator: &Self) -> [Self; 2] {
        let ratios = |polynomial: &Self| polynomial.columns().into_iter().map(Ratio::from).collect::<Vec<_>>();
        let (p, q) = (ratios(numerator), ratios(denominator));
        let (mut gcd, mut next) = (p.clone(), q.clone());
        while !next.is_empty() {
            gcd = divide(gcd, &next).1;
            std::mem::swap(&mut gcd, &mut next);
        }
        let (p, q) = (divide(p, &gcd).0, divide(q, &gcd).0);
        let all = Ratio::cleared(&[&p[..], &q].concat()).0;
        let content = all.iter().fold(Polynomial::default(), |content, column| content.gcd(column));
        let all: Vec<Polynomial> = all.iter().map(|column| column.over(&content)).collect();
        [&all[..p.len()], &all[p.len()..]].map(Self::of_columns)
    }

    /// With q = Q(0, 0), the polynomials P(q x, q y) and Q(q x, q y) / q. Their quotient has q^(n + k + 1) times the
    /// coefficients of P/Q.
    pub(crate) fn normalised(numerator: &Self, denominator: &Self) -> [Self; 2] {
        let q = denominator.constant();
        let rest = denominator
            .terms()
            .map(|((a, b), c)| ((a, b), if a + b == 0 { 1.into() } else { c * (&q).pow((a + b - 1) as u64) }));
        [numerator.weighted(|(a, b)| (&q).pow((a + b) as u64)), rest.collect()]
    }
}

/// The quotient and the remainder, for a divisor whose last coefficient is not zero.
fn divide(mut rest: Vec<Ratio>, divisor: &[Ratio]) -> (Vec<Ratio>, Vec<Ratio>) {
    let degree = divisor.len() - 1;
    let inverse = divisor[degree].inverse().unwrap_or_default();
    let mut quotient = vec![Ratio::default(); rest.len().saturating_sub(degree)];
    for k in (0..quotient.len()).rev() {
        quotient[k] = &rest[k + degree] * &inverse;
        rest[k..].iter_mut().zip(divisor).for_each(|(own, c)| *own = &*own - &(c * &quotient[k]));
    }
    rest.truncate(rest.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    (quotient, rest)
}
