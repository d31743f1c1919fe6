//! Lazy arithmetic modulo p < 2^30 in 32-bit lanes, where 4p still fits.

use super::simd::Lanes;

/// Moduli in lanes are under this.
pub(super) const MODULUS_LIMIT: u32 = 1 << 30;

/// A fixed multiplier w < p with Shoup's quotient floor(w 2^32 / p).
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Factor {
    pub value: u32,
    pub quotient: u32,
}

impl Factor {
    /// Reduces `value` first.
    pub(super) const fn new(value: u64, modulus: u32) -> Self {
        let value = value % modulus as u64;
        Self { value: value as u32, quotient: ((value << 32) / modulus as u64) as u32 }
    }
}

pub(super) const fn pow_mod(base: u32, mut exponent: u32, modulus: u32) -> u32 {
    let (mut power, mut square, modulus) = (1, base as u64, modulus as u64);
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = power * square % modulus;
        }
        square = square * square % modulus;
        exponent /= 2;
    }
    power as u32
}

/// -1/p modulo 2^32, for odd p. Newton's iteration doubles the 3 correct bits of p.
pub(super) fn negated_inverse(p: u32) -> u32 {
    (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x)))).wrapping_neg()
}

/// A [`Factor`] in each lane.
#[derive(Clone, Copy)]
pub(super) struct Factors<V> {
    value: V,
    quotient: V,
    odd_quotient: V,
}

/// The modulus p in every lane.
#[derive(Clone, Copy)]
pub(super) struct Field<S: Lanes> {
    pub lanes: S,
    once: S::Vector,
    twice: S::Vector,
}

impl<S: Lanes> Field<S> {
    #[inline(always)]
    pub(super) fn new(lanes: S, modulus: u32) -> Self {
        // Knowing that a modulus is a constant or under 2^30, the compiler picks slower multiplications.
        let modulus = std::hint::black_box(modulus);
        Self { lanes, once: lanes.splat(modulus), twice: lanes.splat(2 * modulus) }
    }

    #[inline(always)]
    pub(super) fn splat(self, factor: Factor) -> Factors<S::Vector> {
        let quotient = self.lanes.splat(factor.quotient);
        Factors { value: self.lanes.splat(factor.value), quotient, odd_quotient: quotient }
    }

    #[inline(always)]
    pub(super) fn factors(self, value: S::Vector, quotient: S::Vector) -> Factors<S::Vector> {
        Factors { value, quotient, odd_quotient: self.lanes.odd(quotient) }
    }

    /// From under 4p to under 2p.
    #[inline(always)]
    pub(super) fn shrink(self, a: S::Vector) -> S::Vector {
        self.lanes.min(a, self.lanes.sub(a, self.twice))
    }

    /// From under 2p to under p.
    #[inline(always)]
    pub(super) fn normalise(self, a: S::Vector) -> S::Vector {
        self.lanes.min(a, self.lanes.sub(a, self.once))
    }

    /// From under 8p to under 2p.
    #[inline(always)]
    pub(super) fn shrink_twice(self, a: S::Vector) -> S::Vector {
        let s = self.lanes;
        self.shrink(s.min(a, s.sub(a, s.add(self.twice, self.twice))))
    }

    /// From under 2p to under 4p.
    #[inline(always)]
    pub(super) fn sum(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.lanes.add(a, b)
    }

    /// From under 2p to under 4p.
    #[inline(always)]
    pub(super) fn difference(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.lanes.sub(self.lanes.add(a, self.twice), b)
    }

    /// From any value to under 2p: the estimate of floor(a w / p) is at most one too small.
    #[inline(always)]
    pub(super) fn mul(self, a: S::Vector, w: Factors<S::Vector>) -> S::Vector {
        let s = self.lanes;
        let estimate = s.mul_high(a, w.quotient, w.odd_quotient);
        s.sub(s.mul_low(a, w.value), s.mul_low(estimate, self.once))
    }

    /// Montgomery's reduction of 64-bit values t, in two vectors, to t/2^32 mod p. The result is under t/2^32 + p.
    #[inline(always)]
    pub(super) fn reduce_wide(self, [even, odd]: [S::Vector; 2], negated_inverse: S::Vector) -> S::Vector {
        let s = self.lanes;
        let even = s.add_wide(even, s.mul_even(s.mul_even(even, negated_inverse), self.once));
        let odd = s.add_wide(odd, s.mul_even(s.mul_even(odd, negated_inverse), self.once));
        s.high_halves(even, odd)
    }

    /// (a + w b, a - w b) on values under 4p, or with `FORWARD` false its transpose (a + b, w (a - b)) on values under 2p
    /// (Harvey, "Faster arithmetic for number-theoretic transforms").
    #[inline(always)]
    pub(super) fn butterfly<const FORWARD: bool>(
        self,
        a: S::Vector,
        b: S::Vector,
        w: Factors<S::Vector>,
    ) -> [S::Vector; 2] {
        if FORWARD {
            let (a, b) = (self.shrink(a), self.mul(b, w));
            [self.sum(a, b), self.difference(a, b)]
        } else {
            [self.shrink(self.sum(a, b)), self.mul(self.difference(a, b), w)]
        }
    }
}
