//! Coins in, and quasi-polynomials out.

mod coins;
mod quasi;

pub(crate) use coins::{read_coins, read_latte, require_coin};
pub use quasi::Format;
pub(crate) use quasi::Writer;
