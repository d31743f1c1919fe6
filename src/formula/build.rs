//! Making and walking expressions.

use super::ast::{Expr, Function, Goal, Iteration, Kind, Range, Tree};
use crate::arith::{Integer, Rational};
use crate::error::Span;
use malachite_base::num::arithmetic::traits::Abs;

pub(super) fn node(kind: Kind, span: &Span) -> Expr {
    Expr { kind, span: span.clone() }
}

/// The index that stands for the dots until they are read. No text can spell it.
pub(super) const DOTS: &str = "...";

pub(super) fn hole(span: &Span) -> Expr {
    node(Kind::Index(DOTS.to_owned()), span)
}

/// The index that stands for a parameter until the argument replaces it. No text can spell it.
pub(super) fn parameter(name: &str) -> String {
    format!("#{name}")
}

pub(super) fn integer(value: impl Into<Integer>, span: &Span) -> Expr {
    let value = value.into();
    let size = node(Kind::Number(Rational::from((&value).abs())), span);
    if value < 0 { negate(size) } else { size }
}

/// The value of an integer literal, with or without a sign.
pub(super) fn as_integer(expr: &Expr) -> Option<Integer> {
    match &expr.kind {
        Kind::Number(value) => Integer::try_from(value).ok(),
        Kind::Negate(inner) => as_integer(inner).map(|value| -value),
        _ => None,
    }
}

pub(super) fn negate(expr: Expr) -> Expr {
    Expr { span: expr.span.clone(), kind: Kind::Negate(Box::new(expr)) }
}

pub(super) fn reciprocal(expr: Expr) -> Expr {
    Expr { span: expr.span.clone(), kind: Kind::Reciprocal(Box::new(expr)) }
}

pub(super) fn power(base: Expr, exponent: Expr) -> Expr {
    Expr { span: cover([&base, &exponent]), kind: Kind::Power(Box::new(base), Box::new(exponent)) }
}

pub(super) fn call(function: Function, arguments: Vec<Expr>, span: &Span) -> Expr {
    node(Kind::Call(function, arguments), span)
}

/// The sum; one term is itself, and none are 0.
pub(super) fn add(mut terms: Vec<Expr>) -> Expr {
    let span = cover(&terms);
    match terms.len() {
        0 => integer(0, &span),
        1 => terms.remove(0),
        _ => node(Kind::Add(terms), &span),
    }
}

/// The product. As in a text, it never starts with a divisor.
pub(super) fn multiply(mut factors: Vec<Expr>) -> Expr {
    let span = cover(&factors);
    if factors.first().is_none_or(|first| matches!(first.kind, Kind::Reciprocal(_))) {
        factors.insert(0, integer(1, &span));
    }
    if factors.len() == 1 { factors.remove(0) } else { node(Kind::Multiply(factors), &span) }
}

/// A sum or a product over a range.
pub(super) fn iterate(is_product: bool, iteration: Iteration, span: &Span) -> Expr {
    node(if is_product { Kind::Product(Box::new(iteration)) } else { Kind::Sum(Box::new(iteration)) }, span)
}

/// The derivative. That of an unknown at the first variable is counted in the unknown.
pub(super) fn differentiate(mut expr: Expr, variable: usize, span: &Span) -> Expr {
    match &mut expr.kind {
        Kind::Unknown { derivative, argument, .. } if variable == 0 && argument.kind == Kind::Variable(0) => {
            *derivative += 1;
            node(expr.kind, span)
        }
        _ => node(Kind::Derivative(Box::new(expr), variable), span),
    }
}

/// The least span that holds all the expressions.
pub(super) fn cover<'e>(exprs: impl IntoIterator<Item = &'e Expr>) -> Span {
    let spans = exprs.into_iter().map(|expr| expr.span.clone());
    spans.reduce(|all, span| all.start.min(span.start)..all.end.max(span.end)).unwrap_or(0..0)
}

/// Defines a function that lists the children of a node, by shared or by mutable reference.
macro_rules! list_children {
    ($name:ident $(, $mutable:tt)?) => {
        pub(super) fn $name(expr: &$($mutable)? Expr) -> Vec<&$($mutable)? Expr> {
            match &$($mutable)? expr.kind {
                Kind::Number(_) | Kind::Pi | Kind::E | Kind::I | Kind::Variable(_) | Kind::Index(_) => Vec::new(),
                Kind::Defined { argument: None, .. } => Vec::new(),
                Kind::Defined { argument: Some(only), .. }
                | Kind::Unknown { argument: only, .. }
                | Kind::Negate(only)
                | Kind::Reciprocal(only)
                | Kind::Derivative(only, _)
                | Kind::Integral(only, _) => vec![only],
                Kind::Add(all) | Kind::Multiply(all) | Kind::Call(_, all) => all.into_iter().collect(),
                Kind::Power(first, second) | Kind::ContinuedFraction { partial: first, numerator: second, .. } => {
                    vec![first, second]
                }
                Kind::Hypergeometric { upper, lower, argument } => {
                    upper.into_iter().chain(lower).chain([&$($mutable)? **argument]).collect()
                }
                Kind::Sum(iteration) | Kind::Product(iteration) => {
                    let Iteration { range, body, .. } = &$($mutable)? **iteration;
                    match range {
                        Range::Between(from, to) => from.into_iter().chain(to).chain([body]).collect(),
                        Range::Divisors(number) => vec![number, body],
                    }
                }
            }
        }
    };
}
list_children!(children);
list_children!(children_mut, mut);

/// Whether any node passes the test.
pub(super) fn contains(expr: &Expr, test: &mut impl FnMut(&Kind) -> bool) -> bool {
    test(&expr.kind) || children(expr).into_iter().any(|child| contains(child, test))
}

/// The index that a node binds, with the number of its leading children that lie outside the binding.
pub(super) fn binder(expr: &Expr) -> Option<(&str, usize)> {
    match &expr.kind {
        Kind::Sum(iteration) | Kind::Product(iteration) => Some((&iteration.index, children(expr).len() - 1)),
        Kind::ContinuedFraction { index, .. } => Some((index, 0)),
        _ => None,
    }
}

/// Whether the index occurs free.
pub(super) fn mentions(expr: &Expr, index: &str) -> bool {
    let visible = binder(expr).filter(|(bound, _)| *bound == index).map_or(usize::MAX, |(_, outside)| outside);
    matches!(&expr.kind, Kind::Index(name) if name == index)
        || children(expr).into_iter().take(visible).any(|child| mentions(child, index))
}

/// Calls `change` on each free occurrence of the index.
pub(super) fn replace(expr: &mut Expr, index: &str, change: &mut impl FnMut(&mut Expr)) {
    if matches!(&expr.kind, Kind::Index(name) if name == index) {
        return change(expr);
    }
    let visible = binder(expr).filter(|(bound, _)| *bound == index).map_or(usize::MAX, |(_, outside)| outside);
    children_mut(expr).into_iter().take(visible).for_each(|child| replace(child, index, change));
}

/// The number of nodes, a long number counting as several.
pub(super) fn size(expr: &Expr) -> usize {
    use malachite_base::num::logic::traits::SignificantBits;
    match &expr.kind {
        Kind::Number(value) => 1 + value.significant_bits() as usize / 512,
        _ => 1 + children(expr).into_iter().map(size).sum::<usize>(),
    }
}

/// The number of levels, given those of the definitions.
pub(super) fn depth(expr: &Expr, definitions: &[usize]) -> usize {
    let through = match expr.kind {
        Kind::Defined { definition, .. } => definitions.get(definition).copied().unwrap_or(0),
        _ => 0,
    };
    1 + children(expr).into_iter().map(|child| depth(child, definitions)).fold(through, usize::max)
}

/// Points every node at one place in the text.
pub(super) fn relocate(expr: &mut Expr, span: &Span) {
    expr.span = span.clone();
    children_mut(expr).into_iter().for_each(|child| relocate(child, span));
}

/// The expressions of a tree, those of the definitions first.
pub(super) fn roots(tree: &mut Tree) -> impl Iterator<Item = &mut Expr> {
    let goal = if let Goal::Series(spellings) = &mut tree.goal { &mut spellings[..] } else { &mut [] };
    (tree.definitions.iter_mut().map(|definition| &mut definition.body))
        .chain(tree.equations.iter_mut().flat_map(|equation| [&mut equation.left, &mut equation.right]))
        .chain(tree.conditions.iter_mut().map(|condition| &mut condition.value))
        .chain(goal)
}
