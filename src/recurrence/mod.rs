//! Sequences with linear recurrences: deriving, guessing, and reaching far terms.

mod differential;
mod eliminate;
pub(crate) mod equation;
pub(crate) mod exact;
pub(crate) mod guess;
pub(crate) mod halving;
pub(crate) mod modular;
mod relation;
mod tower;

pub(crate) use relation::{Recurrence, Relation, past_roots};
pub(crate) use tower::{Element, Kind, Tower};
