//! One coefficient by halving the index of y, over series in x (Bostan and Mori).

use super::{Bivariate, Cell};
use crate::arith::Ring;
use crate::error::Result;
use crate::poly::{Pair, PolyRing};
use crate::recurrence::halving::window;

/// Estimated products of ring elements, and elements held, for halving in y.
pub(crate) fn cost(p: &Bivariate, q: &Bivariate, (i, j): Cell) -> (f64, f64) {
    let (width, height) = (q.degrees().0 as f64, q.degrees().1.max(p.degrees().1) as f64);
    let length = |step: u32| (p.degrees().0 as f64 + width * 2f64.powi(step as i32 + 1)).min(i as f64) + 16.0;
    let last = length((j + 1).ilog2());
    let step = |step: u32| {
        let columns = height.min((j >> step) as f64) + 1.0;
        length(step) * columns * (0.25 * length(step).log2() + 0.3 * columns)
    };
    (
        (0..=(j + 1).ilog2()).map(step).sum::<f64>() + last * last.log2() * (1.0 + (i as f64 / last).max(1.0).log2()),
        8.0 * last * (height + 1.0),
    )
}

fn columns<R: Ring>(ring: &R, polynomial: &Bivariate, (i, j): Cell) -> Vec<Vec<R::Elem>> {
    let columns = polynomial.columns().into_iter().take(j + 1);
    columns.map(|column| column.coefficients().iter().take(i + 1).map(|c| ring.integer(c)).collect()).collect()
}

pub(crate) fn coefficient<R: PolyRing>(ring: &R, p: &Bivariate, q: &Bivariate, (i, mut j): Cell) -> Result<R::Elem> {
    let (mut p, mut q, steps) = (columns(ring, p, (i, j)), columns(ring, q, (i, j)), (j + 1).ilog2());
    while j > 0 && !p.is_empty() {
        ring.control().progress("halving", (steps - j.ilog2()).into(), steps.into())?;
        // Multiply both by Q(x, -y), and keep the powers of y with the parity of j above, and the even ones below.
        let negated = |(b, column): (usize, &Vec<R::Elem>)| {
            column.iter().filter(|_| b % 2 == 1).map(|c| ring.neg(c)).collect::<Vec<_>>()
        };
        let odd: Vec<_> = q.iter().enumerate().map(negated).collect();
        let operands: Vec<&[R::Elem]> =
            p.iter().chain(&q).chain(odd.iter().skip(1).step_by(2)).map(Vec::as_slice).collect();
        let mirrored = |b: usize| p.len() + if b.is_multiple_of(2) { b } else { q.len() + b / 2 };
        let sums = |first: usize, count: usize, parity: usize| -> Vec<Vec<Pair>> {
            let pairs = |power: usize| {
                (0..q.len().min(power + 1))
                    .filter(|b| power - b < count)
                    .map(|b| (first + power - b, mirrored(b)))
                    .collect()
            };
            (parity..(count + q.len() - 1).min(j + 1)).step_by(2).map(pairs).collect()
        };
        let (above, below) = (sums(0, p.len(), j % 2), sums(p.len(), q.len(), 0));
        let longest = |columns: &[Vec<R::Elem>]| columns.iter().map(Vec::len).max().unwrap_or(0);
        let length = (longest(&p).max(longest(&q)) + longest(&q) - 1).min(i + 1);
        let mut products =
            ring.mul_sums(&operands, &above.iter().chain(&below).map(Vec::as_slice).collect::<Vec<_>>(), 0, length)?;
        (q, p, j) = (products.split_off(above.len()), products, j / 2);
    }
    p.first().map_or(Ok(ring.zero()), |p| Ok(window(ring, p, &q[0], &i.into(), 1)?.swap_remove(0)))
}
