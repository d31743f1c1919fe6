//! Planning: recognise a formula's class, estimate costs, pick a method and say why.

pub(crate) mod bivariate;
mod choice;
mod direct;
mod far;
mod growth;
pub(crate) mod huffman;
pub(crate) mod knapsack;
mod proof;
mod recognise;
mod reduce;
mod residues;
pub(crate) mod split;

use malachite_base::num::logic::traits::SignificantBits;

use crate::arith::{Block, Integer, Natural, Rational, Sink};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::eval::Program;
use crate::formula::ast::Tree;
use crate::recurrence::Recurrence;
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
    /// Halving the index of a rational function, after Bostan and Mori.
    Halving,
    /// A proved recurrence, term by term.
    Unroll,
    /// A proved recurrence in about sqrt(N) steps, for a modulus, after Bostan, Gaudry and Schost.
    Sqrt,
    /// A proved recurrence by binary splitting over the integers.
    Splitting,
    /// Lagrange inversion, then the best method for the coefficient of a power.
    Lagrange,
    /// In two variables: a walk along recurrences, after Massazza and Radicioni.
    Walk,
    /// In two variables: the recurrence of the denominator, over the whole rectangle.
    Table,
}

impl Method {
    /// Every method, with its name on the command line.
    pub const NAMES: &[(&str, Self)] = &[
        ("auto", Self::Auto),
        ("series", Self::Series),
        ("residues", Self::Residues),
        ("halving", Self::Halving),
        ("unroll", Self::Unroll),
        ("sqrt", Self::Sqrt),
        ("splitting", Self::Splitting),
        ("lagrange", Self::Lagrange),
        ("walk", Self::Walk),
        ("table", Self::Table),
    ];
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
    /// Whether this is what Lagrange inversion left of another task.
    inverted: bool,
    control: &'a Control,
}

impl Task<'_> {
    fn with<T>(tree: &Tree, request: &Request, control: &Control, work: impl FnOnce(&Task) -> Result<T>) -> Result<T> {
        let egf = request.egf.or(tree.egf).unwrap_or(false);
        let program = Program::new(tree, egf, control)?;
        let from = request.from.clone().map_or_else(|| program.first(control).map(Integer::from), Ok)?;
        work(&Task { program: &program, request, from, egf, inverted: false, control })
    }

    /// The cost of a product modulo the modulus, where one with transforms of its own has 1.
    fn ring_cost(&self) -> f64 {
        match self.request.modulus.as_ref().map(SignificantBits::significant_bits) {
            None | Some(..=30) => 1.5,
            Some(..=65) => 4.0,
            Some(bits) => bits as f64 / 2.0,
        }
    }

    /// Sends exact terms, reduced if there is a modulus.
    fn put(&self, terms: Vec<Rational>, sink: &mut dyn Sink) -> Result<()> {
        match &self.request.modulus {
            Some(modulus) => reduce::Reduction::new(modulus, &self.from, sink).put(Block::Rationals(terms)),
            None => sink.put(Block::Rationals(terms)),
        }
    }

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
    Task::with(tree, request, control, |task| {
        sink.start(&task.from)?;
        choice::send(task, sink)
    })
}

/// A proved recurrence of the terms, of as low an order as is found.
pub(crate) fn recurrence(tree: &Tree, egf: Option<bool>, control: &Control) -> Result<Recurrence> {
    let egf = egf.or(tree.egf).unwrap_or(false);
    let (program, request) = (&Program::new(tree, egf, control)?, &Request::default());
    let task = Task { program, request, from: Integer::default(), egf, inverted: false, control };
    control.progress("deriving a recurrence", 0, 1)?;
    let derived = proof::derive(&task, None, choice::MAX_DERIVING).map_err(|error| match error.hint() {
        None => {
            error.with_hint("`genfun terms` still gives its terms, and `genfun guess` may find a recurrence in them")
        }
        Some(_) => error,
    })?;
    control.explain(&format!("derived a recurrence of order {} and degree {}", derived.order(), derived.degree()));
    // Constant coefficients are simpler than a lower order.
    let constant = proof::by_constants(&derived, control)?;
    let simpler =
        if constant.is_some() || derived.degree() == 0 { constant } else { proof::lowered(&derived, control)? };
    if let Some(simpler) = &simpler {
        control.explain(&format!(
            "guessed one of order {} and degree {}, and proved it from that",
            simpler.order(),
            simpler.degree()
        ));
    }
    Ok(simpler.unwrap_or(derived))
}
