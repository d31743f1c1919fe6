//! Dots in a sum, a product or a continued fraction become the iteration that they stand for.
//!
//! [`shape`] finds what the listed terms have in common and which integers vary; [`law`] finds how they vary.

mod law;
mod shape;

use super::ast::{Expr, Iteration, Kind, Range, Tree};
use super::build::{self, DOTS};
use super::fraction::{self, Level};
use super::printer::Printer;
use super::quote;
use crate::error::{Error, Result, Span};
use law::{Evidence, Pattern};

/// How many of the terms before the dots are looked at.
const WINDOW: usize = 24;
/// The most readings that are echoed.
const MAX_ECHOES: usize = 16;

/// Whether an operand is the dots, with or without a sign or a stroke of division.
fn is_dots(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Negate(inner) | Kind::Reciprocal(inner) => is_dots(inner),
        kind => matches!(kind, Kind::Index(name) if name == DOTS),
    }
}

fn has_dots(expr: &Expr) -> bool {
    build::contains(expr, &mut |kind| matches!(kind, Kind::Index(name) if name == DOTS))
}

/// Reads all the dots of a tree, and says in its notes how.
pub(super) fn expand(tree: &mut Tree, text: &str, index: &str) -> Result<()> {
    let is_sequence = matches!(tree.goal, super::ast::Goal::Sequence(_));
    let mut reader = Reader { index, is_sequence, readings: Vec::new() };
    for root in build::roots(tree).filter(|root| has_dots(root)) {
        reader.read(root)?;
    }
    if !reader.readings.is_empty() {
        let printer = Printer::new(tree);
        let echo =
            |reading: &Expr| format!("`{}` is read as {}", quote(text, reading.span.clone()), printer.text(reading));
        let echoes: Vec<_> = reader.readings.iter().map(echo).collect();
        tree.notes.extend(echoes);
    }
    Ok(())
}

struct Reader<'a> {
    index: &'a str,
    is_sequence: bool,
    readings: Vec<Expr>,
}

impl Reader<'_> {
    fn read(&mut self, expr: &mut Expr) -> Result<()> {
        if let Some(fraction) = self.continued_fraction(expr)? {
            *expr = fraction;
            return Ok(());
        }
        let is_product = matches!(expr.kind, Kind::Multiply(_));
        let (Kind::Add(operands) | Kind::Multiply(operands)) = &mut expr.kind else {
            if matches!(&expr.kind, Kind::Index(name) if name == DOTS) {
                return Err(no_pattern(expr.span.clone()));
            }
            return build::children_mut(expr).into_iter().try_for_each(|child| self.read(child));
        };
        operands.iter_mut().filter(|operand| !is_dots(operand)).try_for_each(|operand| self.read(operand))?;
        if operands.iter().any(is_dots) {
            let operands = self.list(std::mem::take(operands), is_product)?;
            expr.kind = if is_product { build::multiply(operands) } else { build::add(operands) }.kind;
        }
        Ok(())
    }

    fn echo(&mut self, reading: &Expr) {
        if self.readings.len() < MAX_ECHOES {
            self.readings.push(reading.clone());
        }
    }

    /// The operands, with each run around dots replaced by an iteration.
    fn list(&mut self, operands: Vec<Expr>, is_product: bool) -> Result<Vec<Expr>> {
        let (mut done, mut rest) = (Vec::new(), operands.into_iter().peekable());
        while let Some(operand) = rest.next() {
            if !is_dots(&operand) {
                done.push(operand);
                continue;
            }
            // `1 - x + x^2 - ... + ...` has one run.
            while rest.next_if(is_dots).is_some() {}
            let last = rest.next();
            let listed = &done[done.len().saturating_sub(WINDOW)..];
            let Some((count, pattern)) = self.run(listed, last.as_ref(), is_product) else {
                return Err(no_pattern(build::cover(listed.iter().chain([&operand]).chain(&last))));
            };
            let span = build::cover(done.split_off(done.len() - count).iter().chain([&operand]).chain(&last));
            let Pattern { mut bodies, first, last, .. } = pattern;
            let range = Range::Between(Some(build::integer(first, &span)), last);
            let mut iteration = build::iterate(
                is_product,
                Iteration { index: self.index.to_owned(), range, body: bodies.remove(0) },
                &span,
            );
            build::relocate(&mut iteration, &span);
            self.echo(&iteration);
            done.push(iteration);
        }
        Ok(done)
    }

    /// How many of the listed operands follow one pattern up to the dots, and the pattern.
    fn run(&self, listed: &[Expr], last: Option<&Expr>, is_product: bool) -> Option<(usize, Pattern)> {
        let shape_of = |count: usize| {
            let operands = listed[listed.len() - count..].iter().chain(last);
            let whole =
                |operand: &Expr| if is_product { build::multiply(vec![operand.clone()]) } else { operand.clone() };
            shape::common(&[operands.map(whole).collect()], self.is_sequence)
        };
        let alike = (1..=listed.len()).rev().find(|&count| shape_of(count).is_some())?;
        let evidence = if last.is_some() { Evidence::EndsInLast } else { Evidence::Endless };
        let counts =
            (1..=alike).rev().take_while(|&count| outweighs(count + usize::from(last.is_some()), alike - count));
        let readings = counts.filter_map(|count| Some((count, law::fit(shape_of(count)?, evidence, self.index)?)));
        if last.is_some() { readings.into_iter().next() } else { undisputed(readings) }
    }

    /// The reading of an expression that is a chain of quotients down to dots.
    fn continued_fraction(&mut self, expr: &Expr) -> Result<Option<Expr>> {
        if !matches!(expr.kind, Kind::Add(_)) || !ends_in_dots(expr, 0) {
            return Ok(None);
        }
        let (mut levels, mut rest) = (Vec::new(), expr);
        while let Some(level) = fraction::level(rest, |tail| ends_in_dots(tail, 2)) {
            rest = level.tail;
            levels.push(level);
        }
        let innermost = match &rest.kind {
            Kind::Add(terms) => Some(build::add(terms[..terms.len() - 1].to_vec())),
            _ => None,
        };
        let readings = (0..levels.len().min(WINDOW))
            .take_while(|&skipped| outweighs(levels.len() - skipped, skipped) || (skipped == 1 && levels.len() == 3))
            .filter_map(|skipped| {
                Some((skipped, self.fraction_pattern(&levels[skipped..], innermost.as_ref(), skipped)?))
            });
        let (skipped, pattern) = undisputed(readings).ok_or_else(|| no_pattern(expr.span.clone()))?;
        let span = if skipped == 0 { &expr.span } else { &levels[skipped - 1].tail.span };
        let Pattern { mut bodies, first, .. } = pattern;
        let (numerator, partial) = (Box::new(bodies.remove(1)), Box::new(bodies.remove(0)));
        let mut reading = build::node(
            Kind::ContinuedFraction { index: self.index.to_owned(), from: first, partial, numerator },
            span,
        );
        build::relocate(&mut reading, span);
        self.echo(&reading);
        for Level { mut partial, mut numerator, .. } in levels.drain(..skipped).rev() {
            self.read(&mut partial)?;
            self.read(&mut numerator)?;
            reading = build::add(vec![partial, build::multiply(vec![numerator, build::reciprocal(reading)])]);
        }
        Ok(Some(reading))
    }

    fn fraction_pattern(&self, levels: &[Level], innermost: Option<&Expr>, skipped: usize) -> Option<Pattern> {
        if levels.iter().any(|level| has_dots(&level.partial) || has_dots(&level.numerator)) {
            return None;
        }
        let mut partials: Vec<_> = levels.iter().map(|level| level.partial.clone()).collect();
        let numerators: Vec<_> = levels.iter().map(|level| level.numerator.clone()).collect();
        // Two levels after an irregular one are evidence only if they are the same.
        if skipped > 0 && levels.len() < 3 && (partials[0] != partials[1] || numerators[0] != numerators[1]) {
            return None;
        }
        // The innermost denominator may be cut short, as the `1` of `1 - 3*x - ...` is.
        let is_cut_short =
            |innermost: &Expr| matches!(&partials[partials.len() - 1].kind, Kind::Add(terms) if terms[0] == *innermost);
        partials.extend(innermost.filter(|innermost| !is_cut_short(innermost)).cloned());
        law::fit(shape::common(&[partials, numerators], self.is_sequence)?, Evidence::Endless, self.index)
    }
}

/// Whether a chain of at least two quotients, with those above it, leads down to `...` or `b + ...`.
fn ends_in_dots(expr: &Expr, above: usize) -> bool {
    fn divisors(term: &Expr) -> Option<&Expr> {
        match &term.kind {
            Kind::Negate(inner) => divisors(inner),
            Kind::Multiply(factors) => factors.last().and_then(divisors),
            Kind::Reciprocal(divisor) => Some(divisor),
            _ => None,
        }
    }
    let Kind::Add(terms) = &expr.kind else { return above >= 2 && is_dots(expr) };
    let last = &terms[terms.len() - 1];
    if is_dots(last) {
        // More terms than a denominator has are a sum with dots.
        return above >= 2 && terms.len() <= 4;
    }
    divisors(last).is_some_and(|tail| ends_in_dots(tail, above + 1))
}

/// The first reading, unless the second goes on differently, as 1, 1, 2, 4 may with 7 or with 8.
fn undisputed(mut readings: impl Iterator<Item = (usize, Pattern)>) -> Option<(usize, Pattern)> {
    let first = readings.next()?;
    let disputes = |next: &[_]| next.len() == first.1.next.len() && next != first.1.next;
    readings.next().is_none_or(|(_, second)| !disputes(&second.next)).then_some(first)
}

/// Whether so many regular terms make a pattern plain after so many irregular ones.
fn outweighs(regular: usize, irregular: usize) -> bool {
    irregular == 0 || (regular >= 3 && regular > irregular)
}

fn no_pattern(span: Span) -> Error {
    let error = Error::syntax("the pattern that the dots continue is not plain").at(span);
    error.with_hint(
        "list more terms, or write the general term as in `Sum_{k>=0} x^k`; to find a formula, use `genfun guess`",
    )
}
