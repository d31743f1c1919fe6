//! Lanes for AVX2 and AVX-512.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::Lanes;

/// The shuffle of four lanes that picks 1, 1, 3, 3.
const ODD_LANES: i32 = 0b11_11_01_01;

#[inline(always)]
fn prefetch(source: &[u32], index: usize) {
    // SAFETY: every x86-64 has the instruction, and it faults on no address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(source.as_ptr().wrapping_add(index).cast()) }
}

/// Proof that the CPU has AVX2.
#[derive(Clone, Copy, Debug)]
pub(in crate::poly::ntt) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    /// Runs `kernel`, which is compiled with the instructions if it is inlined.
    #[inline(always)]
    pub(in crate::poly::ntt) fn enable<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2")]
        fn run<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { run(kernel) }
    }
}

impl Lanes for Avx2 {
    type Vector = __m256i;
    const LANES: usize = 8;

    #[inline(always)]
    fn splat(self, value: u32) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_set1_epi32(value as i32) }
    }

    #[inline(always)]
    fn load(self, source: &[u32]) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions, and the slice is cut to the size of the access.
        unsafe { _mm256_loadu_si256(source[..Self::LANES].as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_repeated<const COUNT: usize>(self, source: &[u32]) -> Self::Vector {
        let source = &source[..COUNT];
        // SAFETY: `self` proves that the CPU has the instructions, and the slice is cut to the size of the access.
        unsafe {
            match COUNT {
                1 => self.splat(source[0]),
                2 => _mm256_set1_epi64x(source.as_ptr().cast::<i64>().read_unaligned()),
                4 => _mm256_broadcastsi128_si256(_mm_loadu_si128(source.as_ptr().cast())),
                _ => self.load(source),
            }
        }
    }

    #[inline(always)]
    fn load_words(self, source: &[u64]) -> [Self::Vector; 2] {
        let halves: &[u32] = bytemuck::cast_slice(&source[..Self::LANES]);
        self.unzip(self.load(halves), self.load(&halves[Self::LANES..]))
    }

    #[inline(always)]
    fn store(self, target: &mut [u32], a: Self::Vector) {
        // SAFETY: `self` proves that the CPU has the instructions, and the slice is cut to the size of the access.
        unsafe { _mm256_storeu_si256(target[..Self::LANES].as_mut_ptr().cast(), a) }
    }

    #[inline(always)]
    fn prefetch(self, source: &[u32], index: usize) {
        prefetch(source, index);
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_add_epi32(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_sub_epi32(a, b) }
    }

    #[inline(always)]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_min_epu32(a, b) }
    }

    #[inline(always)]
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_mullo_epi32(a, b) }
    }

    #[inline(always)]
    fn mul_even(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_mul_epu32(a, b) }
    }

    #[inline(always)]
    fn add_wide(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_add_epi64(a, b) }
    }

    #[inline(always)]
    fn odd(self, a: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_shuffle_epi32::<ODD_LANES>(a) }
    }

    #[inline(always)]
    fn high_halves(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_blend_epi32::<0b1010_1010>(self.odd(even), odd) }
    }

    #[inline(always)]
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe {
            let (low, high) = (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
            [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)]
        }
    }

    #[inline(always)]
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe {
            let low = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x20>(a, b));
            let high = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x31>(a, b));
            [
                _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(low, high)),
                _mm256_castps_si256(_mm256_shuffle_ps::<0b11_01_11_01>(low, high)),
            ]
        }
    }

    #[inline(always)]
    fn reverse(self, a: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_permutevar8x32_epi32(a, self.load(&[7, 6, 5, 4, 3, 2, 1, 0])) }
    }
}

/// Proof that the CPU has AVX512F.
#[derive(Clone, Copy, Debug)]
pub(in crate::poly::ntt) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx512f").then_some(Self(()))
    }

    /// Runs `kernel`, which is compiled with the instructions if it is inlined.
    #[inline(always)]
    pub(in crate::poly::ntt) fn enable<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f")]
        fn run<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { run(kernel) }
    }

    /// Lanes by index, those of `b` counting from 16.
    #[inline(always)]
    fn pick(self, a: __m512i, b: __m512i, indices: [u32; 16]) -> __m512i {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_permutex2var_epi32(a, self.load(&indices), b) }
    }
}

impl Lanes for Avx512 {
    type Vector = __m512i;
    const LANES: usize = 16;

    #[inline(always)]
    fn splat(self, value: u32) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_set1_epi32(value as i32) }
    }

    #[inline(always)]
    fn load(self, source: &[u32]) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions, and the slice is cut to the size of the access.
        unsafe { _mm512_loadu_si512(source[..Self::LANES].as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_repeated<const COUNT: usize>(self, source: &[u32]) -> Self::Vector {
        let source = &source[..COUNT];
        // SAFETY: `self` proves that the CPU has the instructions, and the slice is cut to the size of the access.
        unsafe {
            match COUNT {
                1 => self.splat(source[0]),
                2 => _mm512_set1_epi64(source.as_ptr().cast::<i64>().read_unaligned()),
                4 => _mm512_broadcast_i32x4(_mm_loadu_si128(source.as_ptr().cast())),
                8 => _mm512_broadcast_i64x4(_mm256_loadu_si256(source.as_ptr().cast())),
                _ => self.load(source),
            }
        }
    }

    #[inline(always)]
    fn load_words(self, source: &[u64]) -> [Self::Vector; 2] {
        let halves: &[u32] = bytemuck::cast_slice(&source[..Self::LANES]);
        self.unzip(self.load(halves), self.load(&halves[Self::LANES..]))
    }

    #[inline(always)]
    fn store(self, target: &mut [u32], a: Self::Vector) {
        // SAFETY: `self` proves that the CPU has the instructions, and the slice is cut to the size of the access.
        unsafe { _mm512_storeu_si512(target[..Self::LANES].as_mut_ptr().cast(), a) }
    }

    #[inline(always)]
    fn prefetch(self, source: &[u32], index: usize) {
        prefetch(source, index);
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_add_epi32(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_sub_epi32(a, b) }
    }

    #[inline(always)]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_min_epu32(a, b) }
    }

    #[inline(always)]
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_mullo_epi32(a, b) }
    }

    #[inline(always)]
    fn mul_even(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_mul_epu32(a, b) }
    }

    #[inline(always)]
    fn add_wide(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn odd(self, a: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_shuffle_epi32::<ODD_LANES>(a) }
    }

    #[inline(always)]
    fn high_halves(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm512_mask_shuffle_epi32::<ODD_LANES>(odd, 0x5555, even) }
    }

    #[inline(always)]
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        [
            self.pick(a, b, [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23]),
            self.pick(a, b, [8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31]),
        ]
    }

    #[inline(always)]
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        [
            self.pick(a, b, [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30]),
            self.pick(a, b, [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31]),
        ]
    }

    #[inline(always)]
    fn reverse(self, a: Self::Vector) -> Self::Vector {
        self.pick(a, a, [15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0])
    }
}
