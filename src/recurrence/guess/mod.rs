//! Guessing recurrences and algebraic equations from terms.
//!
//! A candidate is found modulo a prime, rebuilt in integers, and then verified on all the terms.

mod algebraic;
mod ansatz;
mod field;
mod linear;
mod massey;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use linear::{constant, fit};
pub use search::GuessKind;
pub(crate) use search::{Description, Limits, search};
