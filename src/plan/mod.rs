//! Planning: recognise a formula's class, estimate costs, pick a method and say why.

pub(crate) mod residues;

use crate::arith::{Integer, Natural, Sink};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::ast::Tree;

/// A way to compute terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The planner's choice.
    #[default]
    Auto,
    /// Arithmetic on truncated series, in the ring of the answer.
    Series,
    /// Series modulo many primes, rebuilt by the Chinese remainder theorem.
    Residues,
}

impl Method {
    /// Every method, with its name on the command line.
    pub const NAMES: &[(&str, Self)] = &[("auto", Self::Auto), ("series", Self::Series), ("residues", Self::Residues)];
}

/// Which terms are wanted, and in what ring.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    /// `None` is the formula's own first index.
    pub from: Option<Integer>,
    pub count: u64,
    /// At least 1.
    pub modulus: Option<Natural>,
    /// `None` is as the text says.
    pub egf: Option<bool>,
    pub method: Method,
}

/// Sends the terms to the sink. Runs inside the job's thread pool.
pub(crate) fn terms(_tree: &Tree, _request: &Request, _control: &Control, _sink: &mut dyn Sink) -> Result<()> {
    Err(Error::unsupported("no method applies"))
}
