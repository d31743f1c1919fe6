//! Derivatives and integrals.
//!
//! ```text
//! derivative = "d" ["^" order] "/" "dx" ["^" order] term | "dA" "/" "dx"
//!            | "diff" "(" sum {"," (variable | order | "{" variable "," order "}")} ")"
//! integral   = "Integral" ["_" limits] (sum "dx" | term)
//!            | "integral" "(" sum ["," (variable | range)] ")"
//! ```

use super::iteration::Ends;
use super::{Binding, Parser, Tokens};
use crate::error::{Error, Result, Span};
use crate::formula::ast::{Expr, Function, Kind};
use crate::formula::build;
use crate::formula::token::{self, Symbol, symbol_at};
use Symbol::*;

/// Leibniz's notation, as it stands in the text.
pub(super) struct Leibniz<'a> {
    /// The `A` of `dA/dx`; empty in `d/dx`.
    series: &'a str,
    variable: &'a str,
    order: usize,
    /// Its number of tokens.
    length: usize,
}

/// The letter and the order of `dx` or `dx^2` at the start, and its number of tokens.
fn differential<'a>(tokens: Tokens<'a>) -> Option<(&'a str, usize, usize)> {
    let Differential(letter) = symbol_at(tokens, 0)? else { return None };
    if symbol_at(tokens, 1) != Some(Caret) {
        return Some((letter, 1, 1));
    }
    let order = token::lone_integer(token::inside(tokens, 2).or(tokens.get(2..3))?)?;
    let length = 2 + tokens[2].width();
    // `d^2 A`
    let series = tokens.get(length).and_then(token::Token::name).filter(|_| letter.is_empty());
    Some((series.unwrap_or(letter), usize::try_from(order).ok()?, length + usize::from(series.is_some())))
}

fn quotient<'a>(above: Tokens<'a>, below: impl FnOnce(usize) -> Option<Tokens<'a>>) -> Option<Leibniz<'a>> {
    let (series, order, first) = differential(above)?;
    let (variable, again, second) = differential(below(first)?)?;
    (order == again && !variable.is_empty()).then_some(Leibniz { series, variable, order, length: first + 1 + second })
}

fn slashed<'a>(tokens: Tokens<'a>) -> Option<Leibniz<'a>> {
    quotient(tokens, |length| tokens.get(length + 1..).filter(|_| tokens[length].symbol == Slash))
}

impl<'a> Parser<'a> {
    /// `d/dx`, `(d/dx)` or `\frac{d}{dx}`, if it comes next.
    pub(super) fn derivative_ahead(&self) -> Option<Leibniz<'a>> {
        let (found, content, length) = match self.peek()? {
            Differential(_) => return slashed(self.rest),
            Open(_) => {
                let inner = token::inside(self.rest, 0)?;
                (slashed(inner)?, inner.len(), inner.len() + 2)
            }
            Fraction => {
                let above = token::inside(self.rest, 1)?;
                let below = token::inside(self.rest, above.len() + 3)?;
                (quotient(above, |_| Some(below))?, above.len() + 1 + below.len(), above.len() + below.len() + 5)
            }
            _ => return None,
        };
        (found.length == content).then_some(Leibniz { length, ..found })
    }

    pub(super) fn leibniz(&mut self, found: Leibniz<'a>) -> Result<Expr> {
        let start = token::span_of(self.take(found.length));
        let variable = self.variable(found.variable, &start)?;
        let operand = if found.series.is_empty() { self.term()? } else { self.name(found.series, &start)? };
        self.differentiate(operand, variable, found.order, &self.since(&start))
    }

    fn differentiate(&mut self, operand: Expr, variable: usize, order: usize, span: &Span) -> Result<Expr> {
        self.deepen(order.min(usize::from(u16::MAX)))?;
        Ok((0..order).fold(operand, |expr, _| build::differentiate(expr, variable, span)))
    }

    fn variable(&mut self, name: &str, span: &Span) -> Result<usize> {
        match self.name(name, span)?.kind {
            Kind::Variable(number) if !self.cast.is_sequence => Ok(number),
            _ => Err(Error::syntax(format!("`{name}` is not the variable of a series")).at(span.clone())),
        }
    }

    /// `diff(f, x, 2)` and its kin, after the name is taken.
    pub(super) fn derivative(&mut self) -> Result<Expr> {
        let start = self.last.clone();
        let Some(inner) = token::inside(self.rest, 0).filter(|inner| !inner.is_empty()) else {
            let operand = build::add(self.call_arguments("derivative", &start)?);
            return self.differentiate(operand, 0, 1, &self.since(&start));
        };
        self.take_group();
        let (span, items) = (self.since(&start), token::items(inner));
        let mut expr = self.argument(items[0])?;
        let mut by: Vec<(usize, usize)> = Vec::new();
        for item in items[1..].iter().flat_map(|item| token::items(token::unwrapped(item).unwrap_or(item))) {
            match (token::lone_name(item), token::lone_integer(item).map(usize::try_from), by.last_mut()) {
                (Some(name), ..) => by.push((self.variable(name, &token::span_of(item))?, 1)),
                (_, Some(Ok(order)), Some(last)) => last.1 = order,
                (_, Some(Ok(order)), None) => by.push((0, order)),
                _ => return Err(Error::syntax("a derivative is written `diff(f, x)` or `diff(f, x, 2)`").at(span)),
            }
        }
        for (variable, order) in if by.is_empty() { vec![(0, 1)] } else { by } {
            expr = self.differentiate(expr, variable, order, &span)?;
        }
        Ok(expr)
    }

    /// An integral, after its sign is taken. Its `dx`, if it has one, lay `reach` tokens ahead of the sign.
    pub(super) fn integral(&mut self, reach: usize) -> Result<Expr> {
        let (start, length) = (self.last.clone(), self.rest.len());
        let mut limits = if self.eat(Underscore) { Some(self.integral_limits()?) } else { None };
        let body_length = reach.checked_sub(1 + length - self.rest.len()).filter(|&length| length < self.rest.len());
        let (mut dummy, mut body) = (limits.as_ref().and_then(|limits| limits.index), None);
        if let Some(length) = body_length {
            let tokens = self.take(length);
            body = Some(tokens.split_last().filter(|(last, _)| last.symbol == Star).map_or(tokens, |(_, rest)| rest));
            dummy = if let Differential(letter) = self.take(1)[0].symbol { Some(letter) } else { dummy };
        } else if limits.is_none()
            && let Some(inner) = self.take_group()
        {
            let items = token::items(inner);
            body = Some(items.first().copied().unwrap_or_default());
            match items.get(1..).unwrap_or_default() {
                [] => {}
                [only] if only.len() == 1 => dummy = Some(only[0].name().ok_or_else(|| bad_limits(&start))?),
                ranges => {
                    let [range] = self.trailing_ranges(ranges)?[..] else { return Err(bad_limits(&start)) };
                    (dummy, limits) = (range.index, Some(range));
                }
            }
        }
        self.integrate(body, dummy, limits, &start)
    }

    /// `_0^x`, `_{0..x}` or `_{t=0..x}`.
    fn integral_limits(&mut self) -> Result<Ends<'a>> {
        let script = self.script()?;
        let equals = token::find(script, |symbol| symbol == Equals);
        let mut ends = Ends::listed(
            script.first().and_then(|first| equals.and(first.name())),
            &script[equals.map_or(0, |at| at + 1)..],
        );
        if self.eat(Caret) {
            ends.to = Some(self.script()?);
        }
        Ok(ends)
    }

    fn integrate(
        &mut self,
        body: Option<Tokens<'a>>,
        dummy: Option<&'a str>,
        limits: Option<Ends<'a>>,
        start: &Span,
    ) -> Result<Expr> {
        let upper = match limits {
            Some(Ends { from: Some(from), to: Some(to), .. }) if token::lone_integer(from) == Some(0) => {
                Some(self.argument(to)?)
            }
            Some(_) => return Err(bad_limits(start)),
            None => None,
        };
        let outside = self.scope.len();
        let variable = match (dummy, &upper) {
            (None, _) => 0,
            (Some(name), Some(upper)) if !self.cast.variables.contains(&name) && !self.cast.is_sequence => {
                let variable = if let Kind::Variable(number) = upper.kind { number } else { 0 };
                let own = self
                    .scope
                    .iter()
                    .filter(|(_, binding)| matches!(binding, Binding::Variable(at) if *at == variable));
                let hidden: Vec<_> = own.map(|(name, _)| *name).chain([self.cast.variables[variable]]).collect();
                self.scope.extend(hidden.into_iter().map(|name| (name, Binding::Hidden)));
                self.scope.push((name, Binding::Variable(variable)));
                variable
            }
            (Some(name), _) => self.variable(name, start)?,
        };
        let integrand = match body {
            Some([]) => build::integer(1, start),
            Some(tokens) => self.argument(tokens)?,
            None if self.eat(Word("of")) => self.sum()?,
            None => self.with_signs(Self::term)?,
        };
        self.scope.truncate(outside);
        let span = self.since(start);
        let integral = build::node(Kind::Integral(Box::new(integrand), variable), &span);
        match upper.filter(|upper| upper.kind != Kind::Variable(variable)) {
            None => Ok(integral),
            Some(upper) if variable == 0 => Ok(build::call(Function::Compose, vec![integral, upper], &span)),
            Some(_) => Err(bad_limits(start)),
        }
    }
}

fn bad_limits(span: &Span) -> Error {
    let error = Error::unsupported("an integral must run from 0 to the variable, or to a series in it");
    error.at(span.clone()).with_hint("write `Integral_{t=0..x} f(t) dt`")
}
