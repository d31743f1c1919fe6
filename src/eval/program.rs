//! A formula made ready to evaluate in any ring.

use std::sync::{Mutex, PoisonError};

use malachite_base::num::arithmetic::traits::Factorial;

use super::domain::Domain;
use super::evaluate::{Evaluator, Store, Value};
use super::expansion::{Expansion, reserve};
use super::graph::{Graph, Id, Op, UNKNOWNS};
use super::lower::{Lowering, Second};
use super::rules::{Rule, small_index};
use super::scope::{Obstacle, Scope, Source};
use super::sequence::Sequences;
use super::solve::{self, Linearisation, Prefix, System};
use super::tangent::tangents;
use super::valuation::REACH;
use crate::arith::{Constant, Constants, Natural, Rational, Ring};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::ast::{Goal, Place, Tree};

/// Coefficients found with symbols before Newton's method is tried.
const FIRST_PREFIX: usize = 8;
/// The furthest coefficient that a condition on a series may name, or that its shape may depend on.
const MAX_PREFIX: usize = 2000;
/// Terms on which the spellings in `f = g` are compared, and in which eta's exponents must be whole.
const COMPARED_TERMS: i64 = 12;

#[derive(Debug)]
pub(crate) enum Subject {
    Series(Id),
    /// With the first index of each sequence.
    Sequence(Sequences, Vec<i64>),
}

/// What evaluations have found out, and the next one starts from.
#[derive(Clone, Debug)]
struct Findings {
    grain: i64,
    prefix: Prefix,
    linear: Option<Linearisation>,
}

#[derive(Debug)]
pub(crate) struct Program {
    pub source: Source,
    pub subject: Subject,
    system: System,
    findings: Mutex<Findings>,
}

impl Program {
    /// `egf` says how the conditions on coefficients are scaled.
    pub(crate) fn new(tree: &Tree, egf: bool, control: &Control) -> Result<Self> {
        Self::with_optional(tree, egf, None, control)
    }

    /// A formula in two variables, as a series in the first.
    pub(crate) fn with_second(tree: &Tree, egf: bool, second: Second, control: &Control) -> Result<Self> {
        Self::with_optional(tree, egf, Some(&second), control)
    }

    fn with_optional(tree: &Tree, egf: bool, second: Option<&Second>, control: &Control) -> Result<Self> {
        let mut lowering = Lowering::new(tree, second, true);
        // A condition speaks of the first variable alone.
        if !tree.conditions.is_empty() {
            lowering.require_apart()?;
        }
        if let Goal::Series(spellings) = &tree.goal {
            let goals =
                spellings.iter().chain(tree.equations.iter().flat_map(|equation| [&equation.left, &equation.right]));
            goals.into_iter().try_for_each(|expr| lowering.lower(expr).map(drop))?;
        }
        if !lowering.uses_eta {
            return Self::lowered(tree, lowering, egf, control);
        }
        let whole = Self::lowered(tree, lowering, egf, control).and_then(|program| {
            let ring = Constants::new(&control.quiet());
            let start = program.with_scope(control, |scope| {
                program.goal().map_or(Ok(0), |goal| scope.floor(goal).map(|floor| floor / scope.grain))
            })?;
            program.terms(&ring, start.min(REACH / 2), COMPARED_TERMS as usize).map(|_| program)
        });
        match whole {
            Err(error) if error.kind() != ErrorKind::Cancelled => {
                control.note("eta(q) is read as the bare product of 1 - q^k: with Dedekind's factor q^(1/24) the exponents are not whole");
                Self::lowered(tree, Lowering::new(tree, second, false), egf, control)
            }
            whole => whole.inspect(|_| {
                control.note("eta(q) is read with Dedekind's factor q^(1/24), as the exponents come out whole")
            }),
        }
    }

    fn lowered<'t>(tree: &'t Tree, mut lowering: Lowering<'t>, egf: bool, control: &Control) -> Result<Self> {
        let sides = tree
            .equations
            .iter()
            .map(|equation| Ok([lowering.lower(&equation.left)?, lowering.lower(&equation.right)?]));
        let sides = sides.collect::<Result<Vec<_>>>()?;
        let values =
            tree.conditions.iter().map(|condition| lowering.lower(&condition.value)).collect::<Result<Vec<_>>>()?;
        let spellings = match &tree.goal {
            Goal::Series(spellings) => spellings.iter().map(|expr| lowering.lower(expr)).collect::<Result<Vec<_>>>()?,
            Goal::Sequence(_) => vec![],
        };
        let mut graph = lowering.graph;
        let (mut system, mut sequences) = (System { egf, ..System::default() }, Sequences::default());
        for (equation, &[left, right]) in tree.equations.iter().zip(&sides) {
            graph.span = equation.left.span.start.min(equation.right.span.start)
                ..equation.right.span.end.max(equation.left.span.end);
            match tree.goal {
                Goal::Series(_) => system.residuals.push(graph.sub(left, right)),
                Goal::Sequence(goal) => {
                    let [from, to] =
                        [&equation.from, &equation.to].map(|end| end.as_ref().map(small_index).transpose());
                    sequences.rules.push(Rule::new(&mut graph, [left, right], [from?, to?], goal));
                }
            }
        }
        if !system.residuals.is_empty() {
            system.tangents = tangents(&mut graph, &system.residuals);
            let other_side = |unknown| {
                let mut both_ways = sides.iter().flat_map(|&[left, right]| [(left, right), (right, left)]);
                both_ways.find(|&(side, _)| graph[side].op == Op::Unknown(unknown)).map(|(_, other)| other)
            };
            system.iteration = (0..tree.unknowns.len()).map(other_side).collect();
        }
        let (variable, unknowns) = (tree.variables[0].clone(), tree.unknowns.clone());
        let source = Source { graph, variable, unknowns, ..Source::default() };
        sequences.given = given_terms(tree, &source, &values, egf, control)?;
        let findings = Findings { grain: 1, prefix: vec![vec![]; tree.unknowns.len()], linear: None };
        let mut program = Self { source, subject: Subject::Series(0), system, findings: findings.into() };
        match tree.goal {
            Goal::Series(_) => {
                program.choose_solution(&sequences, control)?;
                program.choose_spelling(&spellings, control)?;
            }
            Goal::Sequence(goal) => program.start_sequences(Sequences { goal, ..sequences }, control),
        }
        Ok(program)
    }

    fn findings(&self) -> std::sync::MutexGuard<'_, Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn goal(&self) -> Option<Id> {
        if let Subject::Series(goal) = self.subject { Some(goal) } else { None }
    }

    /// Whether it is a sequence whose terms do not depend on one another.
    pub(crate) fn is_closed_form(&self) -> bool {
        matches!(&self.subject, Subject::Sequence(all, _) if all.rules.iter().all(|rule| rule.is_closed(&self.source.graph)))
    }

    /// The equations, each as a node that is zero.
    pub(crate) fn residuals(&self) -> &[Id] {
        &self.system.residuals
    }

    /// How the equations are solved past their first terms, if there are any.
    pub(crate) fn solver(&self) -> Option<&'static str> {
        match &self.findings().linear {
            _ if self.system.residuals.is_empty() => None,
            Some(linear) if linear.pointwise => Some("Newton's method"),
            Some(_) => Some("Newton's method, with each linear step solved by halves"),
            None => Some("undetermined coefficients, until the system is seen to be regular"),
        }
    }

    fn choose_solution(&self, conditions: &Sequences, control: &Control) -> Result<()> {
        if self.source.unknowns.is_empty() {
            return Ok(());
        }
        let mut given: Prefix = vec![vec![]; self.source.unknowns.len()];
        for (own, terms) in given.iter_mut().zip(&conditions.given) {
            for (&exponent, value) in terms {
                own.resize(exponent as usize, None);
                own.push(Some(value.clone()));
            }
        }
        let length = given.iter().map(Vec::len).max().unwrap_or(0) + FIRST_PREFIX;
        self.settle(control, |scope| solve::choose(scope, &self.system, given.clone(), length, control))
    }

    /// Runs a search for coefficients, and keeps what it finds.
    fn settle(&self, control: &Control, search: impl Fn(&Scope) -> Result<Prefix>) -> Result<()> {
        loop {
            let mut scope = Scope::new(&self.source, self.findings().grain, control);
            scope.generic = true;
            let prefix = match (search(&scope), scope.obstacle.take()) {
                (Err(_), Some(Obstacle::Grain(grain))) => {
                    self.findings().grain = grain;
                    continue;
                }
                (prefix, _) => prefix?,
            };
            scope.generic = false;
            scope.set_prefix(prefix.clone());
            let linear = solve::linearise(&scope, &self.system);
            *self.findings() = Findings { grain: scope.grain, prefix, linear };
            return control.check();
        }
    }

    fn extend_prefix(&self, length: usize, control: &Control) -> Result<()> {
        let prefix = self.findings().prefix.clone();
        self.settle(control, |scope| solve::extend(scope, &self.system, prefix.clone(), length, control))
    }

    /// Takes the first spelling that can be evaluated, after a check that the others do not contradict it.
    fn choose_spelling(&mut self, spellings: &[Id], control: &Control) -> Result<()> {
        self.subject = Subject::Series(spellings[0]);
        if spellings.len() == 1 {
            return Ok(());
        }
        let ring = Constants::new(&control.quiet());
        let heads: Vec<_> = spellings
            .iter()
            .map(|&id| (id, self.series(&ring, id, -COMPARED_TERMS, 2 * COMPARED_TERMS as usize)))
            .collect();
        let mut usable = heads.iter().filter_map(|(id, head)| Some((*id, head.as_ref().ok()?)));
        let Some((chosen, head)) = usable.find(|(_, head)| head.iter().all(|c| c.as_rational().is_some())) else {
            return Ok(());
        };
        for (id, other) in usable.filter(|(_, other)| other.iter().all(|c| c.as_rational().is_some())) {
            if let Some(position) = head.iter().zip(other).position(|(a, b)| a != b) {
                let (variable, exponent) = (&self.source.variable, position as i64 - COMPARED_TERMS);
                return Err(Error::no_answer(format!(
                    "the two sides are not equal: they differ at {variable}^{exponent}"
                ))
                .with_hint("keep one side; an equation needs an unknown series, such as A")
                .at(self.source.graph[id].span.clone()));
            }
        }
        self.subject = Subject::Series(chosen);
        Ok(())
    }

    /// A closed form with no value at 0 starts at 1.
    fn start_sequences(&mut self, sequences: Sequences, control: &Control) {
        let stated: Vec<_> = (0..sequences.given.len()).map(|sequence| sequences.stated_first(sequence)).collect();
        let goal = sequences.goal;
        self.subject = Subject::Sequence(sequences, stated.iter().map(|first| first.unwrap_or(0)).collect());
        let ring = Constants::new(&control.quiet());
        let failure = |program: &Self, index| program.terms(&ring, index, 1).err().map(|error| error.kind());
        if stated[goal].is_some() || failure(self, 0) != Some(ErrorKind::NoAnswer) {
            return;
        }
        self.start_at(goal, 1);
        match failure(self, 1) {
            None => control.note("the formula has no value at index 0, so the sequence starts at 1"),
            Some(_) => self.start_at(goal, 0),
        }
    }

    fn start_at(&mut self, sequence: usize, index: i64) {
        if let Subject::Sequence(_, firsts) = &mut self.subject {
            firsts[sequence] = index;
        }
    }

    /// Runs `work` until nothing that can be put right stands in its way.
    fn with_scope<T>(&self, control: &Control, mut work: impl FnMut(&Scope) -> Result<T>) -> Result<T> {
        loop {
            let Findings { grain, prefix, .. } = self.findings().clone();
            let (scope, known) = (Scope::new(&self.source, grain, control), solve::settled(&prefix));
            scope.set_prefix(prefix);
            match (work(&scope), scope.obstacle.take()) {
                (Err(error), _) if error.kind() == ErrorKind::Cancelled => return Err(error),
                (Err(_), Some(Obstacle::Grain(finer))) => {
                    let mut findings = self.findings();
                    (findings.grain, findings.linear) = (finer.max(findings.grain), None);
                }
                (Err(_), Some(Obstacle::Prefix)) if known < MAX_PREFIX / 8 && self.goal().is_some() => {
                    self.extend_prefix(2 * known, control)?
                }
                (Err(_), Some(Obstacle::Singular(length))) => self.extend_prefix(length.min(2 * known), control)?,
                (outcome, _) => return outcome,
            }
        }
    }

    /// The value of a node that is free of x, with each slot's index as given.
    pub(crate) fn scalar(&self, id: Id, indices: &[(usize, i64)], control: &Control) -> Result<Constant> {
        if let Op::Number(value) = &self.source.graph[id].op {
            return Ok(value.clone());
        }
        self.with_scope(control, |scope| {
            indices.iter().for_each(|&(slot, value)| scope.bind(slot, value));
            scope.scalar(id)
        })
    }

    /// The exponent at which a series starts, rounded down. It must not be zero.
    pub(crate) fn valuation(&self, id: Id, control: &Control) -> Result<i64> {
        self.with_scope(control, |scope| Ok(scope.valuation(id)?.div_euclid(scope.grain)))
    }

    /// For each unknown A, the other side of an equation `A = ...`, if all have one.
    pub(crate) fn explicit_sides(&self) -> Option<&[Id]> {
        self.system.iteration.as_deref()
    }

    /// A series without unknowns, from a graph that extends this one's.
    pub(crate) fn derived(&self, graph: Graph, goal: Id) -> Self {
        let source = Source { graph, variable: self.source.variable.clone(), ..Source::default() };
        let findings = Findings { grain: 1, prefix: vec![], linear: None }.into();
        Self { source, subject: Subject::Series(goal), system: System::default(), findings }
    }

    /// The index of the first term, unless the user names another.
    pub(crate) fn first(&self, control: &Control) -> Result<i64> {
        match &self.subject {
            Subject::Series(goal) => {
                self.with_scope(control, |scope| Ok(scope.leading(*goal, 0)?.unwrap_or(0).div_euclid(scope.grain)))
            }
            Subject::Sequence(sequences, firsts) => Ok(firsts[sequences.goal]),
        }
    }

    /// The `count` coefficients or terms from index `from` on.
    pub(crate) fn terms<R: Domain>(&self, ring: &R, from: i64, count: usize) -> Result<Vec<R::Elem>> {
        match &self.subject {
            Subject::Series(goal) => self.series(ring, *goal, from, count),
            Subject::Sequence(sequences, firsts) => {
                small_index(&(i128::from(from) + count as i128).into()).and(small_index(&from.into()))?;
                let (mut scope, store) = (Scope::new(&self.source, 1, ring.control()), Store::default());
                if !R::EXACT {
                    return Evaluator { ring, scope: &scope, store: &store }.sequence(sequences, firsts, from, count);
                }
                scope.ring = Constants::new(ring.control());
                scope.exact().sequence(sequences, firsts, from, count)?.iter().map(|term| ring.constant(term)).collect()
            }
        }
    }

    /// Coefficients of any node that has no index in it.
    pub(crate) fn series<R: Domain>(&self, ring: &R, id: Id, from: i64, count: usize) -> Result<Vec<R::Elem>> {
        let end = i128::from(from) + reserve(ring, count)? as i128;
        // Most formulas need their unknowns hardly further than their own terms.
        let slack = if matches!(self.source.graph[id].op, Op::Unknown(_)) { 0 } else { 4 };
        let mut length = i64::try_from(end).unwrap_or(REACH).min(REACH) + slack;
        self.with_scope(ring.control(), |scope| {
            if end.max(-i128::from(from)) > i128::from(REACH / scope.grain) {
                return Err(Error::limit(format!(
                    "a series is expanded no further than the exponent {}",
                    REACH / scope.grain
                )));
            }
            let upto = end as i64 * scope.grain;
            loop {
                let store = Store::default();
                let evaluator = Evaluator { ring, scope, store: &store };
                if self.source.graph[id].inputs & UNKNOWNS != 0 {
                    self.solve(&evaluator, length)?;
                }
                let value = evaluator.expand(id, upto);
                match (value, scope.obstacle.take()) {
                    (Err(_), Some(Obstacle::Length(needed))) => length = needed + slack,
                    (value, obstacle) => {
                        scope.obstacle.replace(obstacle);
                        let value: Value<R> = evaluator.whole_exponents(value?, id, upto)?;
                        drop(store);
                        return Ok(value.into_range(ring, from * scope.grain, scope.grain, count));
                    }
                }
            }
        })
    }

    /// Gives the evaluator `length` coefficients of each unknown.
    fn solve<R: Domain>(&self, evaluator: &Evaluator<R>, length: i64) -> Result<()> {
        let (ring, scope) = (evaluator.ring, evaluator.scope);
        let known = (solve::settled(&scope.prefix.borrow()) as i64).min(length.max(0));
        let polynomial = |own: &Vec<Option<Constant>>| {
            let coefficients = own.iter().flatten().take(known as usize).map(|c| ring.constant(c));
            Ok(Expansion::new(ring, 0, scope.grain, coefficients.collect::<Result<_>>()?))
        };
        evaluator.store.unknowns.replace(scope.prefix.borrow().iter().map(polynomial).collect::<Result<_>>()?);
        if known < length {
            reserve(ring, length as usize)?;
            let singular = |error| scope.blocked(Obstacle::Singular(length as usize), error);
            let linear =
                self.findings().linear.clone().ok_or_else(|| singular(Error::unsupported("the system is singular")))?;
            solve::newton(evaluator, (&self.system, &linear), known, length).map_err(|error| {
                if R::EXACT && error.kind() == ErrorKind::NotInvertible { singular(error) } else { error }
            })?;
        }
        evaluator.store.solved.set(Some(length));
        Ok(())
    }
}

/// The conditions as coefficients or terms, by unknown and index.
fn given_terms(
    tree: &Tree,
    source: &Source,
    values: &[Id],
    egf: bool,
    control: &Control,
) -> Result<Vec<std::collections::BTreeMap<i64, Constant>>> {
    let scope = Scope::new(source, 1, control);
    let of_series = matches!(tree.goal, Goal::Series(_));
    let mut given = vec![std::collections::BTreeMap::new(); tree.unknowns.len()];
    for (condition, &value) in tree.conditions.iter().zip(values) {
        let name = &tree.unknowns[condition.unknown];
        if !source.graph[value].scalar || source.graph[value].inputs != 0 {
            return Err(Error::invalid(format!("an initial value of {name} must be a number")));
        }
        let (index, scaled) = match condition.place {
            Place::Term(index) => (small_index(&index.into())?, egf && of_series),
            Place::Derivative(order) => (order.into(), of_series),
        };
        let mut value = scope.scalar(value)?;
        if of_series && index < 0 && value.is_zero() {
            continue;
        } else if of_series && !(0..=MAX_PREFIX as i64).contains(&index) {
            return Err(Error::limit(format!("a condition on {name} must be on a coefficient from 0 to {MAX_PREFIX}")));
        } else if scaled {
            value = scope.ring.div(&value, &Rational::from(Natural::factorial(index as u64)).into())?;
        }
        if given[condition.unknown].insert(index, value.clone()).is_some_and(|other| other != value) {
            return Err(Error::no_answer(format!(
                "the initial values contradict each other at index {index} of {name}"
            )));
        }
    }
    Ok(given)
}
