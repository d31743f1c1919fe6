//! Vectors of 32-bit lanes, for the instruction set chosen at run time.

mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(super) use crate::arith::Simd;
pub(super) use portable::Portable;
#[cfg(target_arch = "x86_64")]
use x86::{Avx2, Avx512};

/// The lanes of the widest vector.
pub(super) const MAX_LANES: usize = 16;

/// Operations on vectors. A value of the type proves that the CPU has them. Arithmetic wraps, and memory is accessed
/// from the start of a slice.
pub(super) trait Lanes: Copy {
    type Vector: Copy;
    const LANES: usize;

    /// `LANES`, where the type has no name.
    #[inline(always)]
    fn count(self) -> usize {
        Self::LANES
    }

    fn splat(self, value: u32) -> Self::Vector;
    fn load(self, source: &[u32]) -> Self::Vector;
    /// Repeats the first `COUNT` values, a power of two up to `LANES`.
    fn load_repeated<const COUNT: usize>(self, source: &[u32]) -> Self::Vector;
    /// The low and the high halves of `LANES` words.
    fn load_words(self, source: &[u64]) -> [Self::Vector; 2];
    fn store(self, target: &mut [u32], a: Self::Vector);
    /// Widens the lanes to `LANES` words.
    #[inline(always)]
    fn store_words(self, target: &mut [u64], a: Self::Vector) {
        let halves: &mut [u32] = bytemuck::cast_slice_mut(&mut target[..Self::LANES]);
        let [low, high] =
            if cfg!(target_endian = "little") { self.zip(a, self.splat(0)) } else { self.zip(self.splat(0), a) };
        self.store(halves, low);
        self.store(&mut halves[Self::LANES..], high);
    }
    /// Asks for the cache line of an index, which may lie past the end.
    fn prefetch(self, _source: &[u32], _index: usize) {}

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The 64-bit products of the even lanes.
    fn mul_even(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Adds 64-bit lanes.
    fn add_wide(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Moves odd lanes to the even places. The odd places are left unspecified.
    fn odd(self, a: Self::Vector) -> Self::Vector;
    /// The high halves of 64-bit lanes, those of `even` in the even places and those of `odd` in the odd ones.
    fn high_halves(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector;

    /// The high halves of the products, given `odd(b)` too.
    #[inline(always)]
    fn mul_high(self, a: Self::Vector, b: Self::Vector, odd_b: Self::Vector) -> Self::Vector {
        self.high_halves(self.mul_even(a, b), self.mul_even(self.odd(a), odd_b))
    }

    /// The perfect shuffle a0 b0 a1 b1 ...
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// The inverse of [`Lanes::zip`].
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    fn reverse(self, a: Self::Vector) -> Self::Vector;
}

/// An instruction set, with the proof that the CPU has it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Token {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Token {
    #[inline]
    pub(super) fn of(simd: Simd) -> Self {
        match simd {
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => Avx2::detect().map_or(Self::Portable, Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 => Avx512::detect().map_or(Self::Portable, Self::Avx512),
            _ => Self::Portable,
        }
    }
}

/// Compiles an expression once for each instruction set and runs it with the [`Lanes`] of `$simd`. Whatever it calls
/// must be `#[inline(always)]`, or it is compiled without the instructions.
macro_rules! with_lanes {
    ($simd:expr, |$lanes:ident| $body:expr) => {
        match $crate::poly::ntt::simd::Token::of($simd) {
            $crate::poly::ntt::simd::Token::Portable => {
                let $lanes = $crate::poly::ntt::simd::Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::poly::ntt::simd::Token::Avx2($lanes) => $lanes.enable(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::poly::ntt::simd::Token::Avx512($lanes) => $lanes.enable(
                #[inline(always)]
                || $body,
            ),
        }
    };
}
pub(super) use with_lanes;
