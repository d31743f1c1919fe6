//! The Chinese remainder theorem for many integers and many primes.
//!
//! Let M be the product of the primes p_i, r_i the residues of an integer, and y_i = r_i / (M/p_i) mod p_i. Then
//!
//! ```text
//! X = sum of y_i (M/p_i)  -  q M,    where q is the integer nearest to the sum of y_i/p_i,
//! ```
//!
//! is the integer of least size with those residues. X/M is the distance from that sum to q, so one pass over the
//! residues tells whether X is far smaller than M, and another gives X modulo any other prime, all before X is
//! written out (Bernstein and Sorenson, "Modular exponentiation via the explicit Chinese remainder theorem").

mod basis;
mod digits;
mod kernel;
mod running;
#[cfg(test)]
mod tests;

pub(crate) use basis::{Basis, Projection};
pub(crate) use digits::{Expander, Radix};
pub(crate) use running::Running;

/// Terms are handled in tiles of this many, side by side in the lanes of vectors.
pub(crate) const TILE: usize = 16;

/// The primes lie strictly between these.
pub(crate) const LEAST_PRIME: u32 = 1 << 22;
pub(crate) const PRIME_BOUND: u32 = 1 << 30;

/// The most primes in a basis.
pub(crate) const MAX_PRIMES: usize = 1 << 22;

/// An integer fits a basis if it is smaller than the product of the primes by about this many bits.
pub(crate) const MARGIN_BITS: u32 = 32;

/// The residues of consecutive terms modulo one prime.
pub(crate) type Row = Vec<[u32; TILE]>;
