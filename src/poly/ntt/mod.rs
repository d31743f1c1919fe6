//! Number-theoretic transforms modulo primes under 2^30, and convolutions modulo any word built on them.

mod arena;
mod butterflies;
mod field;
mod garner;
mod graeffe;
mod indices;
#[cfg(test)]
mod measure;
mod pointwise;
mod roots;
mod simd;
mod spectra;
#[cfg(test)]
mod tests;

pub(super) use garner::{MAX_FIXED_BLOCK, fixed_primes_needed};
pub(super) use graeffe::halve;
pub(super) use indices::{divide_by_indices, factorials};
pub(super) use pointwise::{SHORT_MODULUS_LIMIT, mul_each, scale};
pub(super) use roots::max_direct_block;
pub(super) use spectra::{MIN_BLOCK, Spectra};
