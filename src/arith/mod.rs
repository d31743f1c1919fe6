//! Numbers: coefficient rings, primes, the Chinese remainder theorem and decimal output.

mod big_mod;
mod block;
mod rationals;
mod ring;
mod word;

pub(crate) use big_mod::BigMod;
pub(crate) use block::{Block, Collector, Sink};
pub(crate) use malachite_nz::{integer::Integer, natural::Natural};
pub(crate) use malachite_q::Rational;
pub(crate) use rationals::Rationals;
pub(crate) use ring::{Ring, no_inverse};
pub(crate) use word::Word;
