//! From the syntax tree to the graph.

use std::collections::HashMap;

use super::graph::{Graph, Id, Loop, Op, SLOTS, Values};
use crate::arith::{Constant, PARAMETER, Rational};
use crate::error::{Error, Result};
use crate::formula::ast::{Expr, Goal, Iteration, Kind, Range, Tree};

/// Evaluation recurses as deep as the graph, which definitions and functions make deeper than the text.
const MAX_DEPTH: usize = 2000;
/// Definitions applied to one another can multiply the number of nodes.
const MAX_NODES: usize = 10_000_000;

/// What stands for the second variable of a formula that has two.
#[derive(Clone, Debug)]
pub(crate) enum Second {
    /// This multiple of the first.
    Slope(Rational),
    /// The symbol [`PARAMETER`].
    Symbol,
}

pub(super) struct Lowering<'t> {
    second: Option<&'t Second>,
    tree: &'t Tree,
    pub graph: Graph,
    /// What the variable stands for: x, a definition's argument, or a sequence's index.
    pub variable: Id,
    /// The indices in scope, innermost last.
    indices: Vec<(&'t str, Id)>,
    /// Slots in use.
    slots: usize,
    depth: usize,
    /// By definition, argument and slots in use.
    applied: HashMap<(usize, Id, usize), Id>,
    /// Whether eta has Dedekind's factor q^(1/24).
    pub dedekind: bool,
    pub uses_eta: bool,
}

impl<'t> Lowering<'t> {
    pub(super) fn new(tree: &'t Tree, second: Option<&'t Second>, dedekind: bool) -> Self {
        let mut graph = Graph::default();
        let sequence = matches!(tree.goal, Goal::Sequence(_));
        let variable = graph.node(if sequence { Op::Index(0) } else { Op::X });
        let (indices, applied) = (vec![], HashMap::new());
        Self {
            second,
            tree,
            graph,
            variable,
            indices,
            slots: sequence.into(),
            depth: 0,
            applied,
            dedekind,
            uses_eta: false,
        }
    }

    pub(super) fn lower(&mut self, expr: &'t Expr) -> Result<Id> {
        let outer = std::mem::replace(&mut self.graph.span, expr.span.clone());
        self.depth += 1;
        let too_deep =
            || Error::limit(format!("with its definitions written out, the formula is over {MAX_DEPTH} levels deep"));
        let id = if self.depth > MAX_DEPTH { Err(too_deep()) } else { self.lower_kind(&expr.kind) };
        self.depth -= 1;
        self.graph.span = outer;
        match id {
            Ok(id) if self.graph[id].depth > MAX_DEPTH => Err(too_deep()),
            Ok(_) if self.graph.len() > MAX_NODES => {
                Err(Error::limit(format!("with its definitions written out, the formula has over {MAX_NODES} parts")))
            }
            Ok(id) if self.graph[self.variable].scalar && !self.graph[id].scalar && self.is_sequence() => {
                Err(Error::unsupported("this is a series, and the formula of a sequence needs a number")
                    .with_hint("for the terms of a series, write it in x without `a(n) =`"))
            }
            other => other,
        }
        .map_err(|error| error.at(expr.span.clone()))
    }

    fn is_sequence(&self) -> bool {
        matches!(self.tree.goal, Goal::Sequence(_))
    }

    fn lower_all(&mut self, exprs: &'t [Expr]) -> Result<Vec<Id>> {
        exprs.iter().map(|expr| self.lower(expr)).collect()
    }

    fn lower_scalar(&mut self, expr: &'t Expr, role: &str) -> Result<Id> {
        let id = self.lower(expr)?;
        self.require_scalar(id, role).map_err(|error| error.at(expr.span.clone()))
    }

    pub(super) fn require_scalar(&self, id: Id, role: &str) -> Result<Id> {
        if self.graph[id].scalar {
            return Ok(id);
        }
        self.require_apart()?;
        Err(Error::no_answer(format!("{role} must be a number, and this one depends on {}", self.tree.variables[0])))
    }

    fn lower_kind(&mut self, kind: &'t Kind) -> Result<Id> {
        Ok(match kind {
            Kind::Number(value) => self.graph.number(value.clone()),
            Kind::Pi => self.graph.node(Op::Number(Constant::pi())),
            Kind::E => self.graph.node(Op::Number(Constant::e())),
            Kind::I => self.graph.node(Op::Number(Constant::i())),
            Kind::Variable(0) => self.variable,
            Kind::Variable(_) => self.second_variable()?,
            Kind::Derivative(_, 1..) | Kind::Integral(_, 1..) => {
                self.second_variable()?;
                return Err(Error::unsupported("derivatives and integrals are taken in the first variable only")
                    .with_hint("change the order with --vars"));
            }
            Kind::Index(name) => {
                let bound = self.indices.iter().rev().find(|(index, _)| index == name);
                bound.ok_or_else(|| Error::syntax(format!("`{name}` is used outside its sum")))?.1
            }
            Kind::Defined { definition, argument } => {
                let argument = argument.as_ref().map_or(Ok(self.variable), |argument| self.lower(argument))?;
                self.apply(*definition, argument)?
            }
            Kind::Unknown { unknown, derivative, argument } => self.unknown(*unknown, *derivative, argument)?,
            Kind::Add(terms) => self.lower_all(terms).map(|terms| self.graph.add(&terms))?,
            Kind::Negate(a) => self.lower(a).map(|a| self.graph.neg(a))?,
            Kind::Multiply(factors) => self.lower_all(factors).map(|factors| self.graph.mul(&factors))?,
            Kind::Reciprocal(a) => {
                let a = self.lower(a)?;
                if self.graph.small_integer(a) == Some(0) {
                    return Err(Error::no_answer("division by zero"));
                }
                self.graph.inv(a)
            }
            Kind::Power(base, exponent) => {
                let (base, exponent) = (self.lower(base)?, self.lower(exponent)?);
                self.graph.pow(base, exponent)
            }
            Kind::Call(function, arguments) => self.call(*function, arguments)?,
            Kind::Hypergeometric { upper, lower, argument } => {
                let mut parameters = |list: &'t [Expr]| -> Result<Vec<Id>> {
                    list.iter().map(|expr| self.lower_scalar(expr, "a hypergeometric parameter")).collect()
                };
                let (upper, lower) = (parameters(upper)?, parameters(lower)?);
                let argument = self.lower(argument)?;
                self.hypergeometric(upper, lower, argument)
            }
            Kind::Derivative(body, _) => self.operator(body, Graph::derivative)?,
            Kind::Integral(body, _) => self.operator(body, |graph, body| graph.node(Op::Integral(body)))?,
            Kind::Sum(each) => self.iteration(each, Op::Sum, Graph::add)?,
            Kind::Product(each) => self.iteration(each, Op::Product, Graph::mul)?,
            Kind::ContinuedFraction { index, from, partial, numerator } => {
                let (slot, value) = self.next_slot()?;
                let partial = self.with_index(index, value, partial)?;
                let numerator = self.with_index(index, value, numerator)?;
                self.graph.node(Op::Fraction { slot, from: *from, partial, numerator })
            }
        })
    }

    fn second_variable(&mut self) -> Result<Id> {
        match self.second {
            Some(Second::Symbol) => Ok(self.graph.node(Op::Number(Constant::symbol(PARAMETER)))),
            Some(Second::Slope(slope)) => {
                let factors = [self.graph.number(slope.clone()), self.graph.node(Op::X)];
                Ok(self.graph.mul(&factors))
            }
            None => {
                Err(Error::invalid(format!("the formula has two variables, {}", self.tree.variables.join(" and ")))
                    .with_hint("give `genfun coeff` two indices, or use `genfun table` or --diagonal"))
            }
        }
    }

    /// Refuses, on a line through the origin, what would move the second variable along with the first.
    pub(super) fn require_apart(&self) -> Result<()> {
        match self.second {
            Some(Second::Slope(_)) => Err(Error::unsupported("this acts on one variable alone")),
            _ => Ok(()),
        }
    }

    /// Lowers `body` with `value` in place of the variable.
    pub(super) fn substituted(&mut self, body: &'t Expr, value: Id) -> Result<Id> {
        let outer = std::mem::replace(&mut self.variable, value);
        let id = self.lower(body);
        self.variable = outer;
        id
    }

    fn apply(&mut self, definition: usize, argument: Id) -> Result<Id> {
        let key = (definition, argument, self.slots);
        if let Some(&id) = self.applied.get(&key) {
            return Ok(id);
        }
        let id = self.substituted(&self.tree.definitions[definition].body, argument)?;
        self.applied.insert(key, id);
        Ok(id)
    }

    /// An operation on a whole series does not commute with substitution: it acts in x, and is then composed.
    pub(super) fn operator(&mut self, body: &'t Expr, act: fn(&mut Graph, Id) -> Id) -> Result<Id> {
        self.require_apart()?;
        let x = self.graph.node(Op::X);
        let body = self.substituted(body, x)?;
        let result = act(&mut self.graph, body);
        Ok(self.graph.compose(result, self.variable))
    }

    fn unknown(&mut self, unknown: usize, derivative: u32, argument: &'t Expr) -> Result<Id> {
        if self.is_sequence() {
            let index = self.lower_scalar(argument, "an index")?;
            return Ok(self.graph.node(Op::Term(unknown, index)));
        }
        let argument = self.lower(argument)?;
        if derivative > 0 || self.graph[argument].op != Op::X {
            self.require_apart()?;
        }
        let series = self.graph.node(Op::Unknown(unknown));
        let series = (0..derivative.min(MAX_DEPTH as u32 + 1)).fold(series, |series, _| self.graph.derivative(series));
        Ok(match self.graph.small_integer(argument) {
            Some(0) => self.graph.node(Op::Head(series)),
            _ => self.graph.compose(series, argument),
        })
    }

    pub(super) fn hypergeometric(&mut self, upper: Vec<Id>, lower: Vec<Id>, argument: Id) -> Id {
        if self.graph[argument].scalar {
            return self.graph.node(Op::Hypergeometric(upper, lower, argument));
        }
        let x = self.graph.node(Op::X);
        let series = self.graph.node(Op::Hypergeometric(upper, lower, x));
        self.graph.compose(series, argument)
    }

    /// A free slot, and the node of its index.
    pub(super) fn next_slot(&mut self) -> Result<(usize, Id)> {
        if self.slots == SLOTS {
            return Err(Error::limit(format!("sums and products are nested over {SLOTS} deep")));
        }
        Ok((self.slots, self.graph.node(Op::Index(self.slots))))
    }

    fn with_index(&mut self, name: &'t str, value: Id, body: &'t Expr) -> Result<Id> {
        self.indices.push((name, value));
        self.slots += 1;
        let id = self.lower(body);
        self.slots -= 1;
        self.indices.pop();
        id
    }

    /// A range that is infinite below is turned round, and one infinite both ways is cut in two.
    fn iteration(&mut self, each: &'t Iteration, op: fn(Loop) -> Op, join: fn(&mut Graph, &[Id]) -> Id) -> Result<Id> {
        const END: &str = "the end of a range";
        let (slot, index) = self.next_slot()?;
        let parts = match &each.range {
            Range::Divisors(number) => vec![(Values::Divisors(self.lower_scalar(number, END)?), index)],
            Range::Between(Some(from), None) => vec![(Values::From(self.lower_scalar(from, END)?), index)],
            Range::Between(Some(from), Some(to)) => {
                vec![(Values::Between(self.lower_scalar(from, END)?, self.lower_scalar(to, END)?), index)]
            }
            Range::Between(None, Some(to)) => {
                let to = self.lower_scalar(to, END)?;
                vec![(Values::From(self.graph.neg(to)), self.graph.neg(index))]
            }
            Range::Between(None, None) => {
                let (zero, one) = (self.graph.number(0), self.graph.number(1));
                vec![(Values::From(zero), index), (Values::From(one), self.graph.neg(index))]
            }
        };
        let mut loops = vec![];
        for (values, value) in parts {
            let body = self.with_index(&each.index, value, &each.body)?;
            loops.push(self.graph.node(op(Loop { slot, values, body })));
        }
        Ok(join(&mut self.graph, &loops))
    }
}
