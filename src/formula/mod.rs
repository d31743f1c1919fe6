//! The language: text to a syntax tree with spans. Nothing is evaluated here.

pub(crate) mod ast;

use crate::arith::Integer;
use crate::error::{Error, Result};
use ast::Tree;

/// What the user said about a formula beside its text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// The variables, in order. If empty, they are told from the text.
    pub variables: Vec<String>,
    /// The name whose terms are wanted, in a system.
    pub unknown: Option<String>,
    /// Initial values: `a(0)=1, a(1)=3`, or a bare list from index 0.
    pub initial: Option<String>,
}

/// Reads a formula.
pub(crate) fn parse(_text: &str, _reading: &Reading) -> Result<Tree> {
    Err(Error::unsupported("formulas cannot be read yet"))
}

/// Reads a whole number such as `1_000_000`, `10^6` or `1e9+7`.
pub(crate) fn whole_number(text: &str) -> Result<Integer> {
    text.parse().map_err(|_| Error::invalid(format!("`{text}` is not a whole number")))
}

impl std::fmt::Display for Tree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{self:?}")
    }
}
