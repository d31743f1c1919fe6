//! The ring of integers, with the products of a level shared among threads.

use malachite_base::num::basic::traits::Zero;
use malachite_base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

use crate::arith::{Integer, Ring, no_inverse};
use crate::control::Control;
use crate::error::Result;
use crate::poly::{Pair, PolyRing, mul_integers, mul_range};

/// Coefficients are large wherever time is spent, and then one long product soon beats many short ones.
const CROSSOVER: usize = 4;

/// Operands of fewer bytes in all are multiplied on one thread.
const PARALLEL_MIN_BYTES: usize = 1 << 14;

/// The peak memory of a product, in sizes of its result.
const PEAK_FACTOR: f64 = 10.0;

#[derive(Clone)]
pub(super) struct Integers(pub Control);

impl Ring for Integers {
    type Elem = Integer;

    fn control(&self) -> &Control {
        &self.0
    }

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn is_zero(&self, a: &Integer) -> bool {
        *a == 0
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b
    }

    fn add_assign(&self, sum: &mut Integer, a: &Integer) {
        *sum += a;
    }

    fn inv(&self, a: &Integer) -> Result<Integer> {
        if *a.unsigned_abs_ref() == 1u32 { Ok(a.clone()) } else { Err(no_inverse(a)) }
    }

    fn integer(&self, value: &Integer) -> Integer {
        value.clone()
    }

    fn bytes(&self, a: &Integer) -> usize {
        size_of::<Integer>() + (a.significant_bits() / 8) as usize
    }
}

impl PolyRing for Integers {
    const GROWS: bool = true;
    const DENSE_SETUP: usize = 2;

    fn mul_dense(&self, a: &[Integer], b: &[Integer], lo: usize, hi: usize) -> Result<Vec<Integer>> {
        mul_integers(&self.0, a, b, lo, hi)
    }

    fn crossover(&self) -> usize {
        CROSSOVER
    }

    fn mul_sums(&self, operands: &[&[Integer]], sums: &[&[Pair]], lo: usize, hi: usize) -> Result<Vec<Vec<Integer>>> {
        let pairs = sums.concat();
        let held: usize = operands.iter().copied().flatten().map(|c| self.bytes(c)).sum();
        let widest = |index: usize| operands[index].iter().map(|c| self.bytes(c)).max().unwrap_or(0);
        let size = |&(a, b): &Pair| (widest(a) + widest(b)) as f64 * (operands[a].len() + operands[b].len()) as f64;
        self.0.reserve(PEAK_FACTOR * held as f64, "halving the index")?;
        let peak = PEAK_FACTOR * pairs.iter().map(size).sum::<f64>();
        let product = |&(a, b): &Pair| mul_range(self, operands[a], operands[b], lo, hi);
        let products: Result<Vec<_>> = if held >= PARALLEL_MIN_BYTES && peak <= self.0.memory() as f64 {
            pairs.par_iter().map(product).collect()
        } else {
            pairs.iter().map(product).collect()
        };
        let mut products = products?.into_iter();
        let add = |mut sum: Vec<Integer>, product: Vec<Integer>| {
            sum.iter_mut().zip(product).for_each(|(sum, c)| *sum += c);
            sum
        };
        let mut sum = |count| products.by_ref().take(count).reduce(add).unwrap_or_else(|| vec![Integer::ZERO; hi - lo]);
        Ok(sums.iter().map(|pairs| sum(pairs.len())).collect())
    }
}
