//! Far more steps than p, modulo p^k.
//!
//! The product of the p^j steps from s + p^j i on is a polynomial in i whose coefficient of i^t is a multiple of
//! p^(j t). So ceil(k / j) values determine it modulo p^k, and differences give the others with no division. Modulo
//! p itself it is constant: the coefficients are periodic.

use super::matrix::{Matrix, tabulate};
use super::residues::{Prices, Residues};
use super::steps::Columns;
use crate::error::Result;

/// A power of a prime that fits a word.
#[derive(Clone, Copy)]
pub(super) struct PrimePower {
    pub prime: u64,
    pub exponent: u64,
}

impl PrimePower {
    /// The cost of [`PrimePower::apply`].
    pub(super) fn cost(self, order: usize, mut count: u64, prices: Prices) -> f64 {
        let (mut cost, product) = (0.0, prices.product(order, order));
        for level in 1.. {
            let (held, next) = (self.exponent.div_ceil(level), self.exponent.div_ceil(level + 1));
            if held == 1 {
                return cost + 4.0 * f64::from(count.max(1).ilog2()) * product;
            }
            let block = product + held as f64 * ((order as f64).powi(2) + 1.0) * prices.add;
            cost += (held / 2 + count.min((next + 1).saturating_mul(self.prime))) as f64 * block;
            count /= self.prime;
            if count <= next {
                break;
            }
        }
        cost
    }

    /// Takes `count` blocks of p steps, given the first k of them.
    pub(super) fn apply<R: Residues>(
        self,
        r: &R,
        mut blocks: Vec<Matrix<R::Elem>>,
        mut count: u64,
        state: &mut Matrix<R::Elem>,
    ) -> Result<()> {
        let mut level = 1;
        while blocks.len() > 1 {
            level += 1;
            let mut columns = Columns::new(r, tabulate(&blocks))?;
            let mut take = |len, state: &mut Matrix<R::Elem>| columns.walk(r, len, |table| state.apply(r, table));
            let next = self.exponent.div_ceil(level);
            if count / self.prime <= next {
                return take(count, state);
            }
            take(count % self.prime, state)?;
            count /= self.prime;
            blocks = vec![Matrix::identity(r, state.order); next as usize];
            blocks.iter_mut().try_for_each(|block| take(self.prime, block))?;
        }
        state.apply_power(r, blocks.swap_remove(0), count)
    }
}
