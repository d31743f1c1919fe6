//! A recurrence as a rule: which term it gives, and from what.

use super::graph::{Graph, Id, Op, UNKNOWNS};
use crate::arith::Integer;
use crate::error::{Error, Result};

/// For each n in its range, the rule gives the term of `sequence` at `slope * n + offset`.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub sequence: usize,
    pub slope: i64,
    pub offset: i64,
    pub from: Option<i64>,
    pub to: Option<i64>,
    /// The left side less the right.
    pub residual: Id,
    /// The term is the second divided by the first, where the residual is linear in it.
    pub(super) solved: Option<(Id, Id)>,
}

/// Indices are kept so small that no sum or small multiple of them overflows.
pub(super) fn small_index(index: &Integer) -> Result<i64> {
    let small = i64::try_from(index).ok().filter(|index| index.unsigned_abs() < 1 << 60);
    small.ok_or_else(|| Error::limit("an index of this sequence is past 2^60"))
}

impl Rule {
    /// The term that a rule gives is the furthest one, of the sequence that stands alone on the left if one does.
    pub(super) fn new(graph: &mut Graph, [left, right]: [Id; 2], range: [Option<i64>; 2], goal: usize) -> Self {
        let residual = graph.sub(left, right);
        let nodes = graph.reachable(&[residual]);
        let alone = if let Op::Term(sequence, _) = graph[left].op { Some(sequence) } else { None };
        let candidate = |&id: &Id| match graph[id].op {
            Op::Term(sequence, index) if alone.is_none_or(|alone| alone == sequence) => {
                affine(graph, index).filter(|&(slope, _)| slope > 0).map(|line| (line, sequence == goal, sequence, id))
            }
            _ => None,
        };
        let [from, to] = range;
        let Some(((slope, offset), _, sequence, term)) = nodes.iter().filter_map(candidate).max() else {
            return Self { sequence: goal, slope: 1, offset: 0, from, to, residual, solved: None };
        };
        let mut has_term = vec![false; graph.len()];
        nodes
            .iter()
            .for_each(|&id| has_term[id] = id == term || graph[id].op.children().iter().any(|&child| has_term[child]));
        let solved = split(graph, residual, term, &has_term).map(|(factor, rest)| (factor, graph.neg(rest)));
        let solved = if left == term && !has_term[right] { Some((graph.number(1), right)) } else { solved };
        Self { sequence, slope, offset, from, to, residual, solved }
    }

    /// The n at which the rule gives the term with this index.
    pub(super) fn at(&self, sequence: usize, index: i64) -> Option<i64> {
        let n = (index - self.offset).div_euclid(self.slope);
        let in_range = self.from.is_none_or(|from| n >= from) && self.to.is_none_or(|to| n <= to);
        (sequence == self.sequence && n * self.slope + self.offset == index && in_range).then_some(n)
    }

    /// Whether it needs no other term.
    pub(super) fn is_closed(&self, graph: &Graph) -> bool {
        self.solved.is_some_and(|(factor, rest)| (graph[factor].inputs | graph[rest].inputs) & UNKNOWNS == 0)
    }
}

/// The slope and offset of a node that is a small whole multiple of the sequence's index plus a whole number.
pub(crate) fn affine(graph: &Graph, id: Id) -> Option<(i64, i64)> {
    affine_in(graph, id, 0)
}

/// As [`affine`], for the index in any slot.
pub(super) fn affine_in(graph: &Graph, id: Id, slot: usize) -> Option<(i64, i64)> {
    let (slope, offset) = match &graph[id].op {
        Op::Index(own) if *own == slot => (1, 0),
        Op::Add(terms) => terms
            .iter()
            .try_fold((0, 0), |sum, &term| affine_in(graph, term, slot).map(|line| (sum.0 + line.0, sum.1 + line.1)))?,
        Op::Mul(factors) if factors.len() == 2 => {
            let (factor, (slope, offset)) = (graph.small_integer(factors[0])?, affine_in(graph, factors[1], slot)?);
            (slope.checked_mul(factor)?, offset.checked_mul(factor)?)
        }
        _ => (0, graph.small_integer(id)?),
    };
    (slope.unsigned_abs().max(offset.unsigned_abs()) < 1 << 36).then_some((slope, offset))
}

/// The node as `factor * term + rest`.
fn split(graph: &mut Graph, id: Id, term: Id, has_term: &[bool]) -> Option<(Id, Id)> {
    match graph[id].op.clone() {
        _ if id == term => Some((graph.number(1), graph.number(0))),
        _ if !has_term[id] => Some((graph.number(0), id)),
        Op::Add(terms) => {
            let parts = terms.iter().map(|&part| split(graph, part, term, has_term));
            let (factors, rests): (Vec<Id>, Vec<Id>) = parts.collect::<Option<_>>()?;
            Some((graph.add(&factors), graph.add(&rests)))
        }
        Op::Mul(factors) => {
            let (inside, others): (Vec<Id>, Vec<Id>) = factors.iter().partition(|&&factor| has_term[factor]);
            let [inside] = inside[..] else { return None };
            let (factor, rest) = split(graph, inside, term, has_term)?;
            let scaled = |graph: &mut Graph, part| graph.mul(&[&others[..], &[part]].concat());
            Some((scaled(graph, factor), if graph.small_integer(rest) == Some(0) { rest } else { scaled(graph, rest) }))
        }
        _ => None,
    }
}
