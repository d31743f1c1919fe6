//! Planning: recognise a formula's class, estimate costs, pick a method and say why.

mod direct;
mod growth;
mod recognise;
mod reduce;
mod residues;

use crate::arith::{Integer, Natural, Sink};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::eval::Program;
use crate::formula::ast::Tree;
use direct::Window;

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

/// A request on a formula that is ready to evaluate.
#[derive(Clone)]
struct Task<'a> {
    program: &'a Program,
    request: &'a Request,
    from: Integer,
    egf: bool,
    control: &'a Control,
}

impl Task<'_> {
    fn window(&self) -> Result<Window> {
        let in_reach = |index: &Integer| i64::try_from(index).ok().filter(|index| index.unsigned_abs() < 1 << 60);
        match (in_reach(&self.from), in_reach(&self.request.count.into())) {
            (Some(from), Some(count)) => Ok(Window { from, count: count as usize }),
            _ => Err(Error::limit("this index is too far out for a method that computes every term before it")),
        }
    }
}

/// Sends the terms to the sink. Runs inside the job's thread pool.
pub(crate) fn terms(tree: &Tree, request: &Request, control: &Control, sink: &mut dyn Sink) -> Result<()> {
    let egf = request.egf.or(tree.egf).unwrap_or(false);
    let program = Program::new(tree, egf, control)?;
    let from = request.from.clone().map_or_else(|| program.first(control).map(Integer::from), Ok)?;
    sink.start(&from)?;
    direct::send(&Task { program: &program, request, from, egf, control }, sink)
}
