//! The inner loops that turn residues into coordinates, and coordinates into digits.
#![allow(unsafe_code)]

use super::TILE;
use crate::arith::Simd;

/// How many columns of digits are computed at once. With two vectors of terms that makes twelve sums, which leaves
/// AVX2 just enough registers for the operands.
pub(super) const PANEL: usize = 6;

/// The most rows in one call: 2^7 products of a 30-bit coordinate and a 27-bit digit fit a word.
pub(super) const DEPTH: usize = 128;

/// A column of sums, each `low + high * 2^32`.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Column {
    pub low: [u64; TILE],
    pub high: [u64; TILE],
}

/// Adds to each column the sum over the rows of coordinate times digit. `digits` holds one panel after another,
/// each with as many rows as `coordinates`.
pub(super) fn accumulate(simd: Simd, coordinates: &[[u64; TILE]], digits: &[[u32; PANEL]], columns: &mut [Column]) {
    match simd {
        // SAFETY: a `Simd` names only instructions that this processor was seen to have.
        #[cfg(target_arch = "x86_64")]
        Simd::Avx512 => unsafe { x86::avx512(coordinates, digits, columns) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        Simd::Avx2 => unsafe { x86::avx2(coordinates, digits, columns) },
        _ => portable(coordinates, digits, columns),
    }
}

/// Runs a loop that the compiler vectorises, if all of it is inlined.
#[inline(always)]
pub(super) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if Simd::selected().is_ok_and(|simd| simd >= Simd::Avx2) {
        #[target_feature(enable = "avx2")]
        fn run<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: a `Simd` names only instructions that this processor was seen to have, and AVX-512 implies AVX2.
        return unsafe { run(work) };
    }
    work()
}

impl Column {
    #[inline(always)]
    fn add(&mut self, first_lane: usize, sums: &[u64]) {
        for (lane, sum) in (first_lane..).zip(sums) {
            self.low[lane] += sum & 0xffff_ffff;
            self.high[lane] += sum >> 32;
        }
    }
}

fn portable(coordinates: &[[u64; TILE]], digits: &[[u32; PANEL]], columns: &mut [Column]) {
    for (panel, columns) in digits.chunks(coordinates.len()).zip(columns.chunks_mut(PANEL)) {
        for (place, column) in columns.iter_mut().enumerate() {
            let mut sums = [0; TILE];
            for (row, digits) in coordinates.iter().zip(panel) {
                sums.iter_mut().zip(row).for_each(|(sum, &y)| *sum += u64::from(y as u32) * u64::from(digits[place]));
            }
            column.add(0, &sums);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Column, PANEL, TILE};

    macro_rules! kernel {
        ($name:ident, $feature:literal, $vector:ty, $lanes:literal, $splat:ident, $mul:ident, $add:ident) => {
            #[target_feature(enable = $feature)]
            pub(super) fn $name(coordinates: &[[u64; TILE]], digits: &[[u32; PANEL]], columns: &mut [Column]) {
                for (panel, columns) in digits.chunks(coordinates.len()).zip(columns.as_chunks_mut::<PANEL>().0) {
                    for group in 0..TILE / (2 * $lanes) {
                        let mut sums = [[$splat(0); 2]; PANEL];
                        for (row, digits) in coordinates.iter().zip(panel) {
                            // SAFETY: both types are the same number of plain bits.
                            let y: [$vector; 2] = unsafe { transmute(row.as_chunks::<{ 2 * $lanes }>().0[group]) };
                            for (sums, &digit) in sums.iter_mut().zip(digits) {
                                let digit = $splat(digit as i32);
                                *sums = [$add(sums[0], $mul(y[0], digit)), $add(sums[1], $mul(y[1], digit))];
                            }
                        }
                        for (column, sums) in columns.iter_mut().zip(sums) {
                            // SAFETY: as above.
                            let sums: [u64; 2 * $lanes] = unsafe { transmute(sums) };
                            column.add(group * 2 * $lanes, &sums);
                        }
                    }
                }
            }
        };
    }

    kernel!(avx2, "avx2", __m256i, 4, _mm256_set1_epi32, _mm256_mul_epu32, _mm256_add_epi64);
    kernel!(avx512, "avx512f", __m512i, 8, _mm512_set1_epi32, _mm512_mul_epu32, _mm512_add_epi64);
}
