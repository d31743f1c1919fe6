//! Initial values, in the text and in `--initial`.

use super::ast::{Expr, Place};
use super::names::{self, Cast, Point};
use super::parser::Parser;
use super::token::{self, Gap, Symbol, Token};
use super::{build, lexer, quote};
use crate::error::{Error, Result};

/// A value for a place in an unknown that is yet to be looked up.
pub(super) struct Given {
    /// A bare list has no name.
    pub name: Option<String>,
    pub place: Place,
    pub value: Expr,
}

/// Reads the text of `--initial`. Its errors quote it, since a span would point into the formula.
pub(super) fn read(text: &str) -> Result<Vec<Given>> {
    values(text).map_err(|cause| {
        let message = format!("in --initial '{}': {}", quote(text, 0..text.len()), cause.message());
        Error::new(cause.kind(), message).with_hint("write it as in 'a(0)=1, a(1)=3' or '1, 3'")
    })
}

fn values(text: &str) -> Result<Vec<Given>> {
    let mut tokens = lexer::tokens(text)?;
    token::pair_brackets(&mut tokens)?;
    names::label_plain(&mut tokens);
    let end = tokens.iter().rposition(|last| !matches!(last.symbol, Symbol::Stop | Symbol::Comma | Symbol::Ellipsis));
    let tokens = &tokens[..end.map_or(0, |last| last + 1)];
    let tokens = token::unwrapped(tokens).unwrap_or(tokens);
    let mut items =
        token::split(tokens, |symbol| matches!(symbol, Symbol::Comma | Symbol::Semicolon | Symbol::Word("and")));
    if let [only] = items[..] {
        items = only.chunk_by(|before, after| !starts_item(before, after)).collect();
    }
    if items.is_empty() {
        return Err(Error::syntax("there is no value"));
    }
    let cast = Cast { variables: vec!["x"], ..Cast::default() };
    let mut parser = Parser::new(text, &cast);
    let is_list = token::find(tokens, |symbol| symbol == Symbol::Equals).is_none();
    let mut all = Vec::new();
    for (index, item) in items.into_iter().enumerate() {
        let points = names::points(item);
        let sides = token::split(item, |symbol| symbol == Symbol::Equals);
        let has_dots = item.iter().any(|token| token.symbol == Symbol::Ellipsis);
        if has_dots || sides.len() != points.len() + 1 || points.is_empty() != is_list {
            return Err(Error::syntax(format!("`{}` is not a value", quote(text, token::span_of(item)))));
        }
        let mut value = parser.expression(sides[points.len()])?;
        build::relocate(&mut value, &(0..0));
        for point in &points {
            all.push(Given { name: Some(point.name.to_owned()), place: place(point)?, value: value.clone() });
        }
        all.extend(is_list.then_some(Given { name: None, place: Place::Term(index as i64), value }));
    }
    Ok(all)
}

/// Whether a space separates two values, as in `1 1 2` or `a(0)=1 a(1)=2`.
fn starts_item(before: &Token, after: &Token) -> bool {
    let starts = matches!(after.symbol, Symbol::Number(_) | Symbol::Word(_) | Symbol::Minus);
    matches!(before.symbol, Symbol::Number(_)) && after.gap != Gap::None && starts
}

pub(super) fn place(point: &Point) -> Result<Place> {
    match (u32::try_from(point.primes), point.at) {
        (Ok(0), at) => Ok(Place::Term(at)),
        (Ok(order), 0) => Ok(Place::Derivative(order)),
        _ => Err(Error::unsupported("a derivative can be given at 0 only")),
    }
}
