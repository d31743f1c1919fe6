//! Writing integers out from their residues.
//!
//! The digits of X = sum of y_i (M/p_i) - q M, before carries, are the product of the row (y_1, ..., y_k, q) and a
//! matrix whose rows are the digits of M/p_1, ..., M/p_k and -M. That works in any radix, so decimal text needs no
//! conversion from binary. The sum is taken modulo a power of the radix, in which -M is a complement.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::conversion::traits::Digits;
use malachite_base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

use super::kernel::{self, Column, DEPTH, PANEL};
use super::{Basis, Row, TILE};
use crate::arith::{Integer, Natural, Simd};

const DECIMAL: u64 = 100_000_000;
const BINARY_BITS: u32 = 27;
const BINARY: u64 = 1 << BINARY_BITS;

/// Past this many primes the matrix, whose size is quadratic, gives way to a product tree.
const MATRIX_PRIMES: usize = 4096;

/// Building the matrix repays itself from one term for this many primes.
const PRIMES_PER_TERM: usize = 128;

/// The radix that the terms are wanted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radix {
    Binary,
    Decimal,
}

/// The tables with which one basis writes its integers out.
pub(crate) enum Expander {
    Matrix(Matrix),
    Tree,
}

pub(crate) struct Matrix {
    radix: Radix,
    simd: Simd,
    panels: usize,
    /// For each run of [`DEPTH`] rows, its panels one after another.
    runs: Vec<Vec<[u32; PANEL]>>,
}

impl Expander {
    /// Takes the matrix if that is faster for this many terms and needs at most `memory` bytes.
    pub(crate) fn new(basis: &Basis, radix: Radix, simd: Simd, terms: usize, memory: u64) -> Self {
        let count = basis.primes().len();
        if count <= MATRIX_PRIMES && count / PRIMES_PER_TERM < terms && 5 * (count as u64).pow(2) <= memory {
            return Self::Matrix(Matrix::new(basis, radix, simd));
        }
        Self::Tree
    }

    /// The first `count` terms of a tile that fits the basis.
    pub(crate) fn integers(&self, basis: &Basis, rows: &[Row], tile: usize, count: usize) -> Vec<Integer> {
        match self {
            Self::Matrix(matrix) => {
                debug_assert_eq!(matrix.radix, Radix::Binary);
                matrix.expand::<BINARY, _>(basis, rows, tile, count, binary_integer)
            }
            Self::Tree => {
                let coordinates = basis.coordinates(rows, tile).expect("the tile fits the basis");
                (0..count).into_par_iter().map(|lane| basis.combine(&coordinates, lane)).collect()
            }
        }
    }

    /// The same as decimal text.
    pub(crate) fn decimals(&self, basis: &Basis, rows: &[Row], tile: usize, count: usize) -> Vec<Vec<u8>> {
        match self {
            Self::Matrix(matrix) if matrix.radix == Radix::Decimal => {
                matrix.expand::<DECIMAL, _>(basis, rows, tile, count, decimal_text)
            }
            _ => self.integers(basis, rows, tile, count).into_par_iter().map(|n| n.to_string().into_bytes()).collect(),
        }
    }
}

impl Matrix {
    fn new(basis: &Basis, radix: Radix, simd: Simd) -> Self {
        let base = if radix == Radix::Decimal { DECIMAL } else { BINARY };
        let panels =
            ((basis.product().significant_bits() + 1) as f64 / (base as f64).log2() / PANEL as f64).ceil() as usize;
        let in_panels = |value: &Natural| {
            let mut digits: Vec<u32> = value.to_digits_asc(&(base as u32));
            digits.resize(panels * PANEL, 0);
            digits.as_chunks::<PANEL>().0.to_vec()
        };
        let product = in_panels(basis.product());
        let complement = in_panels(&(Natural::from(base).pow((panels * PANEL) as u64) - basis.product()));
        let primes: Vec<u64> = basis.primes().map(u64::from).collect();
        let run = |run: usize| {
            let primes = &primes[run * DEPTH..primes.len().min((run + 1) * DEPTH)];
            let height = DEPTH.min(primes.len() + 1);
            let mut digits = vec![[0; PANEL]; panels * height];
            // Long division by all the primes in step. Barrett's quotient is at most one too small.
            let mut divisions: Vec<_> = primes.iter().map(|&prime| (prime, u64::MAX / prime, 0)).collect();
            for (place, panel) in digits.chunks_mut(height).enumerate().rev() {
                panel[height - 1] = complement[place];
                for column in (0..PANEL).rev() {
                    for (row, (prime, reciprocal, rest)) in panel.iter_mut().zip(&mut divisions) {
                        let value = *rest * base + u64::from(product[place][column]);
                        let quotient = ((u128::from(value) * u128::from(*reciprocal)) >> 64) as u64;
                        let excess = value - quotient * *prime;
                        *rest = excess.min(excess.wrapping_sub(*prime));
                        row[column] = quotient as u32 + u32::from(excess >= *prime);
                    }
                }
            }
            digits
        };
        Self { radix, simd, panels, runs: (0..primes.len() / DEPTH + 1).into_par_iter().map(run).collect() }
    }

    /// `finish` gets a term's sign and its digits, from the lowest to the highest that is not zero.
    fn expand<const BASE: u64, T>(
        &self,
        basis: &Basis,
        rows: &[Row],
        tile: usize,
        count: usize,
        finish: impl Fn(bool, &[u32]) -> T,
    ) -> Vec<T> {
        let coordinates = basis.coordinates(rows, tile).expect("the tile fits the basis");
        let length = self.panels * PANEL;
        let mut columns = vec![Column::default(); length];
        for (coordinates, digits) in coordinates.chunks(DEPTH).zip(&self.runs) {
            kernel::accumulate(self.simd, coordinates, digits, &mut columns);
        }
        // With 2^32 = whole * BASE + part, a sum is (low + high * part) + (high * whole) * BASE. The high halves of
        // up to 33 runs stay under 2^37 and part is under 2^27, so the first bracket fits a word, carry included.
        let (whole, part) = ((1 << 32) / BASE, (1 << 32) % BASE);
        let (mut digits, mut carries) = (vec![0; TILE * length], [0; TILE]);
        for (place, column) in columns.iter().enumerate() {
            for (lane, carry) in carries.iter_mut().enumerate() {
                let sum = column.low[lane] + column.high[lane] * part + *carry;
                digits[lane * length + place] = (sum % BASE) as u32;
                *carry = sum / BASE + column.high[lane] * whole;
            }
        }
        let term = |digits: &mut [u32]| {
            let negative = u64::from(digits[length - 1]) >= BASE / 2;
            if negative {
                let lowest = digits.iter().position(|&digit| digit != 0).unwrap_or(0);
                digits[lowest..].iter_mut().for_each(|digit| *digit = BASE as u32 - 1 - *digit);
                digits[lowest] += 1;
            }
            finish(negative, &digits[..digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1)])
        };
        digits.chunks_mut(length).take(count).map(term).collect()
    }
}

fn binary_integer(negative: bool, digits: &[u32]) -> Integer {
    let mut limbs = Vec::with_capacity(digits.len() * BINARY_BITS as usize / 64 + 1);
    let (mut pending, mut bits) = (0u128, 0);
    for &digit in digits {
        (pending, bits) = (pending | u128::from(digit) << bits, bits + BINARY_BITS);
        if bits >= 64 {
            limbs.push(pending as u64);
            (pending, bits) = (pending >> 64, bits - 64);
        }
    }
    limbs.push(pending as u64);
    Integer::from_sign_and_abs(!negative, Natural::from_owned_limbs_asc(limbs))
}

fn decimal_text(negative: bool, digits: &[u32]) -> Vec<u8> {
    let (&top, lower) = digits.split_last().unwrap_or((&0, &[]));
    let mut text = Vec::with_capacity(9 + 8 * lower.len());
    text.extend(negative.then_some(b'-'));
    text.extend_from_slice(&eight_digits(top)[7 - top.max(1).ilog10() as usize..]);
    lower.iter().rev().for_each(|&digit| text.extend_from_slice(&eight_digits(digit)));
    text
}

/// Splits a number under 10^8 into halves, quarters and eighths inside one word. Under 10^4, division by 100 is
/// `* 5243 >> 19`; under 100, division by 10 is `* 103 >> 10`.
#[inline]
fn eight_digits(value: u32) -> [u8; 8] {
    let halves = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
    let hundreds = ((halves * 5243) >> 19) & 0x0000_007f_0000_007f;
    let quarters = hundreds | (halves - 100 * hundreds) << 16;
    let tens = ((quarters * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | (quarters - 10 * tens) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}
