//! The language: text to a syntax tree with spans. Nothing is evaluated here.

pub(crate) mod ast;
