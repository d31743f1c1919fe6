//! Numbers: coefficient rings, primes, the Chinese remainder theorem and decimal output.

mod big_mod;
mod block;
mod cache;
mod constant;
pub(crate) mod crt;
pub(crate) mod decimal;
mod elimination;
pub(crate) mod primes;
pub(crate) mod random;
mod rationals;
mod reconstruction;
mod ring;
mod roots;
mod simd;
mod word;

pub(crate) use big_mod::BigMod;
pub(crate) use block::{Block, Collector, Sink};
pub(crate) use cache::Cache;
pub(crate) use constant::{Constant, Constants, MAX_CONSTANT_BITS, Monomial, PARAMETER};
pub(crate) use elimination::Elimination;
pub(crate) use malachite_nz::{integer::Integer, natural::Natural};
pub(crate) use malachite_q::Rational;
pub(crate) use rationals::{Rationals, log2, signed_numerator};
pub(crate) use reconstruction::{balanced, reconstruct, reconstruct_direction};
pub(crate) use ring::{Ring, no_inverse};
pub(crate) use roots::{integer_roots, rational_roots};
pub(crate) use simd::Simd;
pub(crate) use word::Word;
