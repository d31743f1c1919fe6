//! The random choices of a generator.

use rand_xoshiro::rand_core::Rng;

use crate::arith::random::wide_below;

pub(crate) trait Source {
    /// Exactly uniform below a positive bound.
    fn below(&mut self, bound: u128) -> u128;

    /// From 1 to 64 fair bits, at the top of a word.
    fn bits(&mut self, count: usize) -> u64 {
        (self.below(1 << count) as u64) << (64 - count)
    }

    /// In [0, 1), for the one procedure that is kept as it was printed.
    fn real(&mut self) -> f64 {
        self.below(1 << 53) as f64 / (1u64 << 53) as f64
    }

    /// The random bits used so far.
    fn used(&self) -> u64 {
        0
    }
}

/// Any generator of words, and how many it gave.
pub(crate) struct Drawing<R>(pub R, pub u64);

impl<R: Rng> Source for Drawing<R> {
    /// By Lemire's multiplication, with rejection ("Fast random integer generation in an interval").
    #[inline]
    fn below(&mut self, bound: u128) -> u128 {
        let Ok(short) = u64::try_from(bound) else { return wide_below(&mut self.0, bound) };
        loop {
            let product = u128::from(self.bits(64)) * bound;
            if product as u64 >= short || product as u64 >= short.wrapping_neg() % short {
                return product >> 64;
            }
        }
    }

    #[inline]
    fn bits(&mut self, count: usize) -> u64 {
        self.1 += 1;
        self.0.next_u64() & u64::MAX << (64 - count)
    }

    fn used(&self) -> u64 {
        64 * self.1
    }
}

/// Park and Miller's generator, as in the paper. Its 2^31 states cannot reach every tree from 20 nodes on.
pub(super) struct ParkMiller {
    state: u64,
    calls: u64,
}

impl ParkMiller {
    const MODULUS: u64 = (1 << 31) - 1;

    pub(super) fn new(seed: u64) -> Self {
        Self { state: seed % (Self::MODULUS - 1) + 1, calls: 0 }
    }

    fn next(&mut self) -> u64 {
        (self.state, self.calls) = (self.state * 16_807 % Self::MODULUS, self.calls + 1);
        self.state
    }
}

impl Source for ParkMiller {
    /// Joins as many outputs as the bound needs, and rejects the uneven rest.
    fn below(&mut self, bound: u128) -> u128 {
        loop {
            let (mut value, mut range) = (0, 1);
            while range < bound {
                (value, range) = (
                    value * u128::from(Self::MODULUS - 1) + u128::from(self.next() - 1),
                    range * u128::from(Self::MODULUS - 1),
                );
            }
            if value < range - range % bound {
                return value / (range / bound);
            }
        }
    }

    fn real(&mut self) -> f64 {
        self.next() as f64 / Self::MODULUS as f64
    }

    fn used(&self) -> u64 {
        31 * self.calls
    }
}
