//! Continued fractions: their levels, and those given by a recursion such as `G(k) = 1 - k*x/G(k+1)`.

use super::ast::{Expr, Function, Kind};
use super::build;
use crate::error::{Error, Result, Span};

/// The most levels in one step of a recursion.
const MAX_PERIOD: usize = 6;

/// `partial + numerator/tail`.
pub(super) struct Level<'e> {
    pub partial: Expr,
    pub numerator: Expr,
    pub tail: &'e Expr,
}

/// Splits an expression at the divisor that passes the test, if it is a factor of one of its terms.
pub(super) fn level<'e>(expr: &'e Expr, is_tail: impl Fn(&Expr) -> bool) -> Option<Level<'e>> {
    let terms = if let Kind::Add(terms) = &expr.kind { &terms[..] } else { std::slice::from_ref(expr) };
    terms.iter().enumerate().rev().find_map(|(place, term)| {
        let (negated, product) = if let Kind::Negate(inner) = &term.kind { (true, &**inner) } else { (false, term) };
        let Kind::Multiply(factors) = &product.kind else { return None };
        let (at, tail) = factors.iter().enumerate().rev().find_map(|(at, factor)| match &factor.kind {
            Kind::Reciprocal(tail) if is_tail(tail) => Some((at, &**tail)),
            _ => None,
        })?;
        let without = |all: &[Expr], at: usize| [&all[..at], &all[at + 1..]].concat();
        let numerator = build::multiply(without(factors, at));
        let numerator = if negated { build::negate(numerator) } else { numerator };
        Some(Level { partial: build::add(without(terms, place)), numerator, tail })
    })
}

/// What stands for a definition inside itself, until the recursion is recognised.
pub(super) fn recursion(mut arguments: Vec<Expr>, span: &Span) -> Expr {
    build::node(Kind::Defined { definition: usize::MAX, argument: arguments.pop().map(Box::new) }, span)
}

pub(super) fn is_recursive(expr: &Expr) -> bool {
    build::contains(expr, &mut |kind| matches!(kind, Kind::Defined { definition: usize::MAX, .. }))
}

/// The partial denominators and numerators of one step, if the body ends in a division by `G(k+1)`.
fn steps(body: &Expr, parameter: &str) -> Result<Vec<(Expr, Expr)>> {
    let (index, one) = (build::node(Kind::Index(build::parameter(parameter)), &(0..0)), build::integer(1, &(0..0)));
    let successors = [build::add(vec![index.clone(), one.clone()]), build::add(vec![one, index])];
    let (mut steps, mut rest) = (Vec::new(), body);
    while let Some(Level { partial, numerator, tail }) = level(rest, is_recursive)
        && steps.len() < MAX_PERIOD
        && !is_recursive(&partial)
        && !is_recursive(&numerator)
    {
        steps.push((partial, numerator));
        if matches!(&tail.kind, Kind::Defined { definition: usize::MAX, argument: Some(at) } if successors.contains(at))
        {
            return Ok(steps);
        }
        rest = tail;
    }
    let error = Error::unsupported("inside the formula of a series, a recursion must be a continued fraction");
    Err(error.at(body.span.clone()).with_hint("write it as `G(k) = b(k) + a(k)/G(k+1)`"))
}

pub(super) fn check_recursion(body: &Expr, parameter: &str) -> Result<()> {
    if is_recursive(body) { steps(body, parameter).map(drop) } else { Ok(()) }
}

/// The value at `start` of a recursion. Several levels in a step are interleaved by the remainder of the index.
pub(super) fn from_recursion(body: &Expr, parameter: &str, start: &Expr, index: String) -> Result<Expr> {
    let (mut steps, span) = (steps(body, parameter)?, &body.span);
    let Some(start) = build::as_integer(start).and_then(|start| i32::try_from(&start).ok()) else {
        return Err(Error::unsupported("a continued fraction must start at a whole number").at(start.span.clone()));
    };
    let (period, counter) = (steps.len(), build::node(Kind::Index(index.clone()), span));
    // floor((counter + shift)/period)
    let quotient = |shift: i64| {
        let shifted = build::add(
            [counter.clone()].into_iter().chain((shift != 0).then(|| build::integer(shift, span))).collect(),
        );
        let fraction = build::multiply(vec![shifted, build::reciprocal(build::integer(period, span))]);
        build::call(Function::Floor, vec![fraction], span)
    };
    let step = if period == 1 { counter.clone() } else { quotient(0) };
    for side in steps.iter_mut().flat_map(|(partial, numerator)| [partial, numerator]) {
        build::replace(side, &build::parameter(parameter), &mut |slot| *slot = step.clone());
    }
    let interleave = |mut choices: Vec<Expr>| {
        if choices.iter().all(|choice| *choice == choices[0]) {
            return choices.swap_remove(0);
        }
        let is_turn = |turn: i64| build::add(vec![quotient(-turn), build::negate(quotient(-turn - 1))]);
        build::add((0..).zip(choices).map(|(turn, choice)| build::multiply(vec![is_turn(turn), choice])).collect())
    };
    let (partials, numerators) = steps.into_iter().unzip();
    let (partial, numerator) = (Box::new(interleave(partials)), Box::new(interleave(numerators)));
    Ok(build::node(Kind::ContinuedFraction { index, from: i64::from(start) * period as i64, partial, numerator }, span))
}
