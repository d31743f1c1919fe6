//! Decimal output: of words, of huge integers, and of integers that are never held in binary.

mod digits;
mod huge;
mod limbs;
#[cfg(test)]
mod tests;

pub(crate) use digits::{Padded, WORD_BYTES, padded_text};
pub(crate) use huge::natural_text;
pub(crate) use limbs::{Decimal, MAX_WEIGHT};
