//! Exact terms of generating functions, equations and recurrences.

mod arith;
mod control;
mod error;
mod eval;
mod formula;
mod plan;
mod poly;
mod series;

pub use control::{Event, Monitor};
pub use error::{Error, ErrorKind, Result};
