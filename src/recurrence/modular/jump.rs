//! The choice among the ways to take many steps at once.

use super::matrix::{Matrix, reserve};
use super::periods::PrimePower;
use super::residues::{Prices, Residues};
use super::samples::Blocks;
use super::steps::Steps;
use super::task::Shape;
use crate::error::Result;

/// The most matrices in memory at once for each period that is held.
const PEAK_MATRICES: f64 = 5.0;

/// A way to take the first steps of a task.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    /// For the steps before the first whole period, or for all.
    head: Blocks,
    periods: Option<(PrimePower, Blocks)>,
    pub cost: f64,
}

impl Jump {
    /// For a modulus with no prime factor under `least_prime`.
    pub(super) fn new(shape: Shape, len: u64, least_prime: u64, prices: Prices) -> Self {
        let head = Blocks::new(shape, len, 1, least_prime, prices);
        let direct = Self { head, periods: None, cost: head.cost };
        // Constant coefficients have the period 1 under every modulus.
        if shape.degree == 0 {
            direct.or_periods(shape, len, PrimePower { prime: 1, exponent: 1 }, prices)
        } else {
            direct
        }
    }

    /// For a modulus that is a power of a prime.
    pub(super) fn modulo(shape: Shape, len: u64, power: PrimePower, prices: Prices) -> Self {
        Self::new(shape, len, power.prime, prices).or_periods(shape, len, power, prices)
    }

    fn or_periods(self, shape: Shape, len: u64, power: PrimePower, prices: Prices) -> Self {
        let PrimePower { prime, exponent } = power;
        if len / prime <= exponent {
            return self;
        }
        let head = Blocks::new(shape, len % prime, 1, prime, prices);
        let period = Blocks::new(shape, prime, shape.order, prime, prices);
        let cost = head.cost + exponent as f64 * period.cost + power.cost(shape.order, len / prime, prices);
        if cost < self.cost { Self { head, periods: Some((power, period)), cost } } else { self }
    }

    /// Takes the `len` steps that this was chosen for.
    pub(super) fn apply<R: Residues>(&self, steps: &Steps<R>, len: u64, state: &mut Matrix<R::Elem>) -> Result<()> {
        let Some((power, period)) = self.periods else { return self.head.apply(steps, 0, len, state) };
        let (r, prime) = (steps.ring, power.prime);
        reserve(r, state.order, PEAK_MATRICES * power.exponent as f64)?;
        self.head.apply(steps, 0, len % prime, state)?;
        let mut blocks = vec![Matrix::identity(r, state.order); power.exponent as usize];
        for (block, number) in blocks.iter_mut().zip(0..) {
            period.apply(steps, len % prime + number * prime, prime, block)?;
        }
        power.apply(r, blocks, len / prime, state)
    }
}
