//! Evaluation.
pub(crate) mod functions;
