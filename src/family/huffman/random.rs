//! Exactly uniform codes in linear expected time, without a table of counts.
//!
//! Take a rational x just under 1/rho, and whole weights u(c) with u(c) >= x^c h(c), where h(b) is the sum of u(c) over
//! the widths c that may follow b. From a level of width b, propose c with probability u(c) / h(b), and keep it with
//! probability x^c h(c) / u(c); else start again. The probabilities telescope: a sequence with sum n and last width l
//! comes out with probability x^(n-1) h(l) / h(1). Keeping it with probability h(1) / h(l) leaves the same for all.
//! A try succeeds with probability g(n) x^(n-1), which is about 1/2.

use malachite_base::num::arithmetic::traits::{ModPowerOf2, Pow, PowerOf2};
use rand_xoshiro::rand_core::Rng;

use crate::arith::Natural;
use crate::arith::random::{natural_below, wide_below};

/// The most inner nodes: far fewer than the 2^36 at which the gap between x and 1/rho would show.
pub(crate) const MAX_SIZE: u64 = 1 << 32;
/// x is a multiple of 2^-X_BITS.
const X_BITS: u64 = 36;
/// u(1).
const SCALE: u128 = 1 << 96;
/// Past this width x^c h(c) is under 1, and u(c) is 1.
const TABULATED: usize = 128;

pub(crate) struct Sampler {
    arity: u64,
    size: u64,
    /// x times 2^X_BITS.
    x: u64,
    /// u(1) + ... + u(c), by c.
    sums: Vec<u128>,
    /// The whole part of x^c h(c), by c.
    floors: Vec<u128>,
}

impl Sampler {
    pub(crate) fn new(arity: u64, size: u64) -> Self {
        let mut sampler = Self { arity, size, x: estimate(arity), sums: vec![], floors: vec![0; TABULATED + 1] };
        // The estimate only saves time: the inequalities are met in exact arithmetic.
        loop {
            sampler.settle();
            if sampler.floors[1] < SCALE {
                return sampler;
            }
            sampler.x -= 1;
        }
    }

    /// Raises the weights from 0 until each but the first is above x^c h(c).
    fn settle(&mut self) {
        let powers: Vec<Natural> = (0..=TABULATED as u64).map(|c| Natural::from(self.x).pow(c)).collect();
        self.floors.fill(0);
        loop {
            let weights =
                self.floors.iter().enumerate().map(|(c, floor)| [0, SCALE].get(c).copied().unwrap_or(floor + 1));
            self.sums = weights.scan(0, |sum, weight| Some(*sum + weight).inspect(|next| *sum = *next)).collect();
            let floor =
                |c: usize| u128::try_from(&((&powers[c] * Natural::from(self.total(c as u64))) >> (X_BITS * c as u64)));
            let floors: Vec<u128> = (0..=TABULATED).map(|c| floor(c).expect("the weights are bounded")).collect();
            if std::mem::replace(&mut self.floors, floors) == self.floors {
                return;
            }
        }
    }

    /// h(width).
    fn total(&self, width: u64) -> u128 {
        let widest = width.saturating_mul(self.arity).min(self.size.max(TABULATED as u64));
        self.sums[widest.min(TABULATED as u64) as usize] + u128::from(widest.saturating_sub(TABULATED as u64))
    }

    /// The width of the next level, unless the try is given up.
    fn step(&self, rng: &mut (impl Rng + ?Sized), width: u64) -> Option<u64> {
        let draw = wide_below(rng, self.total(width));
        let (next, rest, floor) = match self.sums.iter().position(|&sum| sum > draw) {
            Some(next) => (next as u64, draw - self.sums[next - 1], self.floors[next]),
            None => (TABULATED as u64 + 1 + (draw - self.sums[TABULATED]) as u64, 0, 0),
        };
        let fraction =
            || (Natural::from(self.x).pow(next) * Natural::from(self.total(next))).mod_power_of_2(X_BITS * next);
        (rest < floor || rest == floor && natural_below(rng, &Natural::power_of_2(X_BITS * next)) < fraction())
            .then_some(next)
    }

    pub(crate) fn draw(&self, rng: &mut (impl Rng + ?Sized)) -> Vec<u64> {
        let mut degrees = vec![];
        if self.size == 0 {
            return degrees;
        }
        loop {
            let (mut width, mut sum) = (1, 1);
            degrees.clear();
            degrees.push(width);
            while sum < self.size {
                let Some(next) = self.step(rng, width) else { break };
                (width, sum) = (next, sum + next);
                degrees.push(width);
            }
            if sum == self.size && wide_below(rng, self.total(width)) < self.total(1) {
                return degrees;
            }
        }
    }
}

/// The x at which the same weights, in floating point, give u(1) = x h(1), rounded down. It uses only sums and
/// products, which are the same on every processor.
fn estimate(arity: u64) -> u64 {
    const ROUNDS: usize = 200;
    let is_under = |x: f64| {
        let mut sums = [1.0; TABULATED + 1];
        let total =
            |sums: &[f64], width: usize| sums[(width as u64).saturating_mul(arity).min(TABULATED as u64) as usize];
        for _ in 0..ROUNDS {
            let mut power = x;
            for width in 2..=TABULATED {
                power *= x;
                sums[width] = sums[width - 1] + power * total(&sums, width);
            }
        }
        x * total(&sums, 1) < 1.0
    };
    let (mut low, mut high) = (1u64 << (X_BITS - 2), 9 << (X_BITS - 4));
    while high - low > 1 {
        let middle = low.midpoint(high);
        if is_under(middle as f64 / (1u64 << X_BITS) as f64) { low = middle } else { high = middle }
    }
    low
}
