//! How large a formula may be.

use crate::error::Error;

/// The longest text, in bytes.
pub(super) const MAX_LENGTH: usize = 16 << 20;
/// The deepest tree, counting through definitions.
pub(super) const MAX_DEPTH: usize = 400;
/// The deepest descent of the parser. Brackets take a step of it and add no level to the tree.
pub(super) const MAX_DESCENT: usize = 2 * MAX_DEPTH;
/// The most distinct names.
pub(super) const MAX_NAMES: usize = 500;
/// The largest exponent in a literal such as `1e9`.
pub(super) const MAX_EXPONENT: u64 = 1_000_000;
/// The most nodes that shorthands may add to the tree.
pub(super) const MAX_GROWTH: usize = 1_000_000;

pub(super) fn too_deep() -> Error {
    Error::limit(format!("the formula is nested more than {MAX_DEPTH} levels deep"))
        .with_hint("write a long expression flat, or as a sum, product or equation")
}
