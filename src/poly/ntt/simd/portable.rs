//! Lanes as plain arrays, which the compiler vectorises as far as the target allows.

use std::array::from_fn;

use super::Lanes;

const LANES: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(in crate::poly::ntt) struct Portable;

#[inline(always)]
fn wide(a: [u32; LANES]) -> [u64; LANES / 2] {
    from_fn(|i| u64::from(a[2 * i]) | u64::from(a[2 * i + 1]) << 32)
}

#[inline(always)]
fn narrow(a: [u64; LANES / 2]) -> [u32; LANES] {
    from_fn(|i| (a[i / 2] >> (i % 2 * 32)) as u32)
}

impl Lanes for Portable {
    type Vector = [u32; LANES];
    const LANES: usize = LANES;

    #[inline(always)]
    fn splat(self, value: u32) -> Self::Vector {
        [value; LANES]
    }

    #[inline(always)]
    fn load(self, source: &[u32]) -> Self::Vector {
        let source = &source[..LANES];
        from_fn(|i| source[i])
    }

    #[inline(always)]
    fn load_repeated<const COUNT: usize>(self, source: &[u32]) -> Self::Vector {
        let source = &source[..COUNT];
        from_fn(|i| source[i % COUNT])
    }

    #[inline(always)]
    fn load_words(self, source: &[u64]) -> [Self::Vector; 2] {
        let source = &source[..LANES];
        [from_fn(|i| source[i] as u32), from_fn(|i| (source[i] >> 32) as u32)]
    }

    #[inline(always)]
    fn store(self, target: &mut [u32], a: Self::Vector) {
        target[..LANES].copy_from_slice(&a);
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(always)]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i].min(b[i]))
    }

    #[inline(always)]
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i].wrapping_mul(b[i]))
    }

    #[inline(always)]
    fn mul_even(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        narrow(from_fn(|i| u64::from(a[2 * i]) * u64::from(b[2 * i])))
    }

    #[inline(always)]
    fn add_wide(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let (a, b) = (wide(a), wide(b));
        narrow(from_fn(|i| a[i].wrapping_add(b[i])))
    }

    #[inline(always)]
    fn odd(self, a: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i | 1])
    }

    #[inline(always)]
    fn high_halves(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector {
        from_fn(|i| [even, odd][i % 2][i | 1])
    }

    #[inline(always)]
    fn mul_high(self, a: Self::Vector, b: Self::Vector, _: Self::Vector) -> Self::Vector {
        from_fn(|i| ((u64::from(a[i]) * u64::from(b[i])) >> 32) as u32)
    }

    #[inline(always)]
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        [from_fn(|i| [a, b][i % 2][i / 2]), from_fn(|i| [a, b][i % 2][(LANES + i) / 2])]
    }

    #[inline(always)]
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        [from_fn(|i| [a, b][2 * i / LANES][2 * i % LANES]), from_fn(|i| [a, b][2 * i / LANES][2 * i % LANES + 1])]
    }

    #[inline(always)]
    fn reverse(self, a: Self::Vector) -> Self::Vector {
        from_fn(|i| a[LANES - 1 - i])
    }
}
