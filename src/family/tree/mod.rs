//! Binary trees, as balanced words: a tree is `(` left `)` right.

pub(crate) mod compare;
pub(crate) mod generators;
pub(crate) mod order;
mod rotation;
mod source;
mod tally;
#[cfg(test)]
mod tests;
mod word;

pub(crate) use source::Drawing;
pub(crate) use word::{Links, NONE, Parens};
