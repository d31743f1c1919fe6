//! A formula as a graph of a few primitive operations, with equal subexpressions shared.

use std::collections::HashMap;

use malachite_base::num::arithmetic::traits::{Pow, Reciprocal};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;

use crate::arith::{Constant, Rational};
use crate::error::Span;
use crate::formula::ast::Function;

pub(crate) type Id = usize;

/// A set of the things that a node's value depends on. Bit k is the index in slot k.
pub(crate) type Inputs = u64;
/// Indices that can be bound at once: the depth of nested sums.
pub(crate) const SLOTS: usize = 60;
pub(crate) const INDICES: Inputs = (1 << SLOTS) - 1;
pub(crate) const UNKNOWNS: Inputs = 1 << SLOTS;
pub(crate) const CORRECTION: Inputs = 1 << (SLOTS + 1);

/// A negative power up to this one is a quotient by the positive power, which is often short.
const SMALL_POWER: i64 = 32;
/// A power of a number is folded when it has at most this many bits.
const FOLDED_BITS: u64 = 1 << 12;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Number(Constant),
    X,
    Index(usize),
    /// An unknown series at x.
    Unknown(usize),
    /// A small change of an unknown series, in which a linearised equation is linear.
    Correction(usize),
    /// A term of an unknown sequence.
    Term(usize, Id),
    Add(Vec<Id>),
    Mul(Vec<Id>),
    Inv(Id),
    /// The exponent is a scalar.
    Pow(Id, Id),
    Exp(Id),
    Log(Id),
    Sin(Id),
    Cos(Id),
    Derivative(Id),
    Integral(Id),
    /// The outer series, at the inner one.
    Compose(Id, Id),
    Reversion(Id),
    /// The constant term of a series without a pole: a scalar.
    Head(Id),
    /// A function of scalars.
    Call(Function, Vec<Id>),
    /// Upper parameters, lower parameters, and the argument: x or a scalar.
    Hypergeometric(Vec<Id>, Vec<Id>, Id),
    Sum(Loop),
    Product(Loop),
    /// T(from), where T(k) = partial + numerator / T(k + 1).
    Fraction {
        slot: usize,
        from: i64,
        partial: Id,
        numerator: Id,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Loop {
    pub slot: usize,
    pub values: Values,
    pub body: Id,
}

/// The values that an index takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Values {
    From(Id),
    Between(Id, Id),
    Divisors(Id),
}

impl Op {
    pub(crate) fn children(&self) -> Vec<Id> {
        match self {
            Self::Number(_) | Self::X | Self::Index(_) | Self::Unknown(_) | Self::Correction(_) => vec![],
            Self::Add(all) | Self::Mul(all) | Self::Call(_, all) => all.clone(),
            Self::Term(_, a)
            | Self::Inv(a)
            | Self::Exp(a)
            | Self::Log(a)
            | Self::Sin(a)
            | Self::Cos(a)
            | Self::Derivative(a)
            | Self::Integral(a)
            | Self::Reversion(a)
            | Self::Head(a) => vec![*a],
            Self::Pow(a, b) | Self::Compose(a, b) | Self::Fraction { partial: a, numerator: b, .. } => vec![*a, *b],
            Self::Hypergeometric(upper, lower, argument) => [upper, lower, &[*argument][..]].concat(),
            Self::Sum(each) | Self::Product(each) => match each.values {
                Values::From(a) | Values::Divisors(a) => vec![each.body, a],
                Values::Between(a, b) => vec![each.body, a, b],
            },
        }
    }

    fn bound_slot(&self) -> Option<usize> {
        match self {
            Self::Sum(Loop { slot, .. }) | Self::Product(Loop { slot, .. }) | Self::Fraction { slot, .. } => {
                Some(*slot)
            }
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub op: Op,
    /// Where the text first has it.
    pub span: Span,
    pub inputs: Inputs,
    /// Whether it is free of x.
    pub scalar: bool,
    /// Whether its value is asked for more than once, and so worth keeping.
    pub shared: bool,
    pub depth: usize,
    used: bool,
}

/// Children come before their parents.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    ids: HashMap<Op, Id>,
    /// The span that new nodes get.
    pub span: Span,
}

impl std::ops::Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id]
    }
}

impl Graph {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The nodes that the roots depend on, themselves included, children first.
    pub(crate) fn reachable(&self, roots: &[Id]) -> Vec<Id> {
        let mut seen = vec![false; self.len()];
        roots.iter().for_each(|&root| seen[root] = true);
        for id in (0..self.len()).rev() {
            if seen[id] {
                self[id].op.children().into_iter().for_each(|child| seen[child] = true);
            }
        }
        (0..self.len()).filter(|&id| seen[id]).collect()
    }

    /// Adds a node as it is. The methods below simplify first.
    pub(crate) fn node(&mut self, op: Op) -> Id {
        if let Some(&id) = self.ids.get(&op) {
            return id;
        }
        let children = op.children();
        let own = match op {
            Op::Index(slot) => 1 << slot,
            Op::Unknown(_) | Op::Term(..) => UNKNOWNS,
            Op::Correction(_) => CORRECTION,
            _ => 0,
        };
        let seen = children.iter().fold(own, |inputs, &child| inputs | self[child].inputs);
        let bound = op.bound_slot().map_or(0, |slot| 1 << slot);
        let scalar = match op {
            Op::X | Op::Unknown(_) | Op::Correction(_) | Op::Integral(_) | Op::Reversion(_) => false,
            Op::Fraction { .. } | Op::Derivative(_) | Op::Compose(..) => false,
            Op::Head(_) => true,
            _ => children.iter().all(|&child| self[child].scalar),
        };
        let depth = children.iter().map(|&child| self[child].depth + 1).max().unwrap_or(0);
        for child in children {
            let child = &mut self.nodes[child];
            child.shared |= child.used || child.inputs != seen | bound;
            child.used = true;
        }
        let (span, inputs) = (self.span.clone(), seen & !bound);
        self.nodes.push(Node { op: op.clone(), span, inputs, scalar, shared: false, depth, used: false });
        self.ids.insert(op, self.len() - 1);
        self.len() - 1
    }

    pub(crate) fn rational(&self, id: Id) -> Option<&Rational> {
        match &self[id].op {
            Op::Number(value) => value.as_rational(),
            _ => None,
        }
    }

    pub(crate) fn small_integer(&self, id: Id) -> Option<i64> {
        self.rational(id).and_then(|value| value.try_into().ok())
    }

    pub(crate) fn number(&mut self, value: impl Into<Rational>) -> Id {
        self.node(Op::Number(value.into().into()))
    }

    pub(crate) fn fraction(&mut self, numerator: i64, denominator: i64) -> Id {
        self.number(Rational::from_signeds(numerator, denominator))
    }

    pub(crate) fn add(&mut self, terms: &[Id]) -> Id {
        let constant: Rational = terms.iter().filter_map(|&term| self.rational(term)).sum();
        let mut rest: Vec<Id> = terms.iter().copied().filter(|&term| self.rational(term).is_none()).collect();
        if constant != 0u32 || rest.is_empty() {
            rest.insert(0, self.number(constant));
        }
        if let [only] = rest[..] { only } else { self.node(Op::Add(rest)) }
    }

    pub(crate) fn sub(&mut self, a: Id, b: Id) -> Id {
        let b = self.neg(b);
        self.add(&[a, b])
    }

    pub(crate) fn neg(&mut self, a: Id) -> Id {
        self.scale(-1, 1, a)
    }

    pub(crate) fn scale(&mut self, numerator: i64, denominator: i64, a: Id) -> Id {
        let factor = self.fraction(numerator, denominator);
        self.mul(&[factor, a])
    }

    /// A product of series has its scalars gathered in one first factor, so that they cancel among themselves
    /// before they are reduced.
    pub(crate) fn mul(&mut self, factors: &[Id]) -> Id {
        let (mut constant, mut scalars, mut series) = (Rational::ONE, vec![], vec![]);
        let mut pending: Vec<Id> = factors.iter().rev().copied().collect();
        while let Some(factor) = pending.pop() {
            match (&self[factor].op, self.rational(factor)) {
                // A long list stays shared: copying it at each use could take exponential space.
                (Op::Mul(inner), _) if inner.len() <= 16 => pending.extend(inner.iter().rev()),
                (_, Some(value)) => constant *= value,
                _ if self[factor].scalar => scalars.push(factor),
                _ => series.push(factor),
            }
        }
        if constant != 1u32 || scalars.len() + series.len() == 0 {
            scalars.insert(0, self.number(constant));
        }
        match scalars[..] {
            [] => {}
            [only] => series.insert(0, only),
            _ => series.insert(0, self.node(Op::Mul(scalars))),
        }
        if let [only] = series[..] { only } else { self.node(Op::Mul(series)) }
    }

    pub(crate) fn div(&mut self, a: Id, b: Id) -> Id {
        let b = self.inv(b);
        self.mul(&[a, b])
    }

    /// The inverse moves into products, where a factor is often sparse.
    pub(crate) fn inv(&mut self, a: Id) -> Id {
        if let Some(value) = self.rational(a).filter(|value| **value != Rational::ZERO) {
            return self.number(value.reciprocal());
        }
        match self[a].op.clone() {
            _ if self[a].scalar => self.node(Op::Inv(a)),
            Op::Mul(factors) if factors.iter().all(|&f| self[f].scalar || !matches!(self[f].op, Op::Mul(_))) => {
                let inverses: Vec<Id> = factors.into_iter().map(|factor| self.inv(factor)).collect();
                self.mul(&inverses)
            }
            Op::Pow(base, exponent) if self.small_integer(exponent).is_none_or(|k| k > SMALL_POWER) => {
                let exponent = self.neg(exponent);
                self.node(Op::Pow(base, exponent))
            }
            Op::Exp(argument) => {
                let argument = self.neg(argument);
                self.node(Op::Exp(argument))
            }
            Op::Product(each) => {
                let body = self.inv(each.body);
                self.node(Op::Product(Loop { body, ..each }))
            }
            _ => self.node(Op::Inv(a)),
        }
    }

    pub(crate) fn pow(&mut self, base: Id, exponent: Id) -> Id {
        if self[base].op == Op::Number(Constant::e()) {
            return self.node(Op::Exp(exponent));
        }
        if !self[exponent].scalar {
            let log = self.node(Op::Log(base));
            let product = self.mul(&[exponent, log]);
            return self.node(Op::Exp(product));
        }
        match (self.rational(base), self.small_integer(exponent)) {
            (_, Some(1)) => base,
            (Some(value), Some(k @ 0..)) if value.significant_bits().saturating_mul(k as u64) <= FOLDED_BITS => {
                self.number(value.pow(k as u64))
            }
            (_, Some(k)) if (-SMALL_POWER..0).contains(&k) => {
                let power = self.power(base, -k, 1);
                self.inv(power)
            }
            _ => self.node(Op::Pow(base, exponent)),
        }
    }

    pub(crate) fn power(&mut self, base: Id, numerator: i64, denominator: i64) -> Id {
        let exponent = self.fraction(numerator, denominator);
        self.pow(base, exponent)
    }

    /// `constant + a`.
    pub(crate) fn offset(&mut self, constant: i64, a: Id) -> Id {
        let constant = self.number(constant);
        self.add(&[constant, a])
    }

    pub(crate) fn compose(&mut self, outer: Id, inner: Id) -> Id {
        if self[inner].op == Op::X || self[outer].scalar { outer } else { self.node(Op::Compose(outer, inner)) }
    }

    pub(crate) fn derivative(&mut self, a: Id) -> Id {
        match self[a].op {
            Op::X => self.number(1),
            _ if self[a].scalar => self.number(0),
            _ => self.node(Op::Derivative(a)),
        }
    }
}
