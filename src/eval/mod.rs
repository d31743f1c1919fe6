//! Evaluation: a syntax tree to the terms of its series or sequence, in any ring.
//!
//! | stage | modules |
//! |---|---|
//! | tree to graph | `lower`, `library`, `graph`, `tangent`, `rules` |
//! | what is known exactly | `scope`, `scalar`, `functions`, `valuation`, `interval`, `ranges`, `shape` |
//! | values in a ring | `domain`, `expansion`, `evaluate`, `element`, `power`, `sum`, `dilation`, `product` |
//! | unknowns | `solve`, `sequence` |
//! | the whole | `program` |

mod dilation;
mod domain;
mod element;
mod evaluate;
mod expansion;
pub(crate) mod functions;
pub(crate) mod graph;
mod interval;
mod library;
mod lower;
mod power;
mod product;
mod program;
mod ranges;
mod rules;
mod scalar;
mod scope;
mod sequence;
mod shape;
mod solve;
mod sum;
mod tangent;
mod valuation;

pub(crate) use domain::Domain;
pub(crate) use lower::Second;
pub(crate) use program::{Program, Subject};
pub(crate) use sequence::Sequences;
