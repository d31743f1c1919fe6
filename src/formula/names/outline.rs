//! What the tokens of a clause show before they are parsed: a head, a place, the indices of sums.

use crate::formula::functions::{self, Notation};
use crate::formula::token::{self, Symbol, Token, symbol_at};
use Symbol::*;

/// The left side of `A = ...`, `A(x) = ...` or `a_n = ...`.
#[derive(Clone, Debug)]
pub(in crate::formula) struct Head<'a> {
    pub name: &'a str,
    pub parameters: Vec<&'a str>,
}

/// A capital letter is a parameter only if it is among these variables, or a usual one.
pub(super) fn head<'a>(tokens: &[Token<'a>], variables: &[&str]) -> Option<Head<'a>> {
    let left = &tokens[..token::find(tokens, |symbol| symbol == Equals)?];
    let name = left.first()?.name()?;
    if matches!(left[0].symbol, Callee(_)) && left.len() == 1 {
        return None;
    }
    let parameters = arguments(&left[1..])?.into_iter().map(token::lone_name).collect::<Option<Vec<_>>>()?;
    let is_plain = |parameter: &&str| {
        *parameter != name && (!is_capital(parameter) || is_usual_variable(parameter) || variables.contains(parameter))
    };
    let distinct = parameters.iter().enumerate().all(|(at, parameter)| !parameters[..at].contains(parameter));
    (parameters.iter().all(is_plain) && distinct).then_some(Head { name, parameters })
}

/// The arguments, if the tokens are nothing, a list of arguments or a subscript.
fn arguments<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<Vec<&'t [Token<'a>]>> {
    match tokens {
        [] => Some(Vec::new()),
        [mark, _] if mark.symbol == Underscore => Some(vec![&tokens[1..]]),
        [mark, group @ ..] if mark.symbol == Underscore => token::unwrapped(group).map(|inner| vec![inner]),
        [open, ..] if open.symbol.opens_arguments() => {
            token::unwrapped(tokens).map(token::items).filter(|items| (1..=4).contains(&items.len()))
        }
        _ => None,
    }
}

/// `a(3)`, `a_3` or `A''(0)`.
#[derive(Clone, Copy, Debug)]
pub(in crate::formula) struct Point<'a> {
    pub name: &'a str,
    pub primes: usize,
    pub at: i64,
}

pub(in crate::formula) fn point<'a>(tokens: &[Token<'a>]) -> Option<Point<'a>> {
    let name = tokens.first()?.name()?;
    let primes = tokens[1..].iter().take_while(|token| token.symbol == Prime).count();
    let [only] = arguments(&tokens[1 + primes..])?[..] else { return None };
    Some(Point { name, primes, at: token::lone_integer(only)? })
}

/// The points to which a clause such as `a(0) = a(1) = 1` gives a value. Other clauses have none.
pub(in crate::formula) fn points<'a>(tokens: &[Token<'a>]) -> Vec<Point<'a>> {
    let mut sides = token::split(tokens, |symbol| symbol == Equals);
    sides.pop();
    sides.into_iter().map_while(point).collect()
}

/// The names that the sums, products and definite integrals of a clause bind.
pub(super) fn indices<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let (Word(name) | Function(name)) = token.symbol else { continue };
        let Some(notation) = Some(name).filter(|name| name.len() > 1).and_then(functions::notation) else { continue };
        if matches!(notation, Notation::Hypergeometric | Notation::Theta | Notation::Derivative | Notation::Equation) {
            continue;
        }
        let lowered = symbol_at(tokens, at + 1) == Some(Underscore);
        let start = at + 1 + usize::from(lowered);
        if notation == Notation::Integral && lowered && token.reach > 0 {
            if let Differential(letter) = tokens[at + token.reach as usize].symbol {
                found.push(letter);
            }
        } else if let Some(inner) = token::inside(tokens, start) {
            listed_indices(&token::items(inner), lowered, notation, &mut found);
        } else if lowered {
            found.extend(tokens.get(start).and_then(Token::name));
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

fn listed_indices<'a>(items: &[&[Token<'a>]], lowered: bool, notation: Notation, found: &mut Vec<&'a str>) {
    let first_range = items.iter().position(|item| range_index(item).is_some());
    for (place, item) in items.iter().enumerate() {
        let tuple = token::unwrapped(item).map(token::items).filter(|tuple| place > 0 && tuple.len() > 1);
        let lone_counts = match first_range {
            Some(first) => place < first && (lowered || first + 1 < items.len()),
            None => place == 1 && (notation == Notation::DivisorSum || items.len() == 4),
        };
        let in_tuple = tuple.filter(|_| first_range.is_none()).and_then(|tuple| token::lone_name(tuple[0]));
        found.extend(range_index(item).or(in_tuple).or(token::lone_name(item).filter(|_| lone_counts)));
    }
}

/// The index of a range: `k` in `k>=1`, `0<=k<n`, `k|n`, `k in Z` or `k prime`.
pub(in crate::formula) fn range_index<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    let sides = token::split(tokens, Symbol::is_relation);
    match (&sides[..], tokens) {
        ([_, middle, _], _) => token::lone_name(middle),
        ([left, right], _) => token::lone_name(left).or(token::lone_name(right)),
        (_, [name, bar, ..]) if bar.symbol == Bar => name.name(),
        (_, [name, word])
            if matches!(word.symbol, Word("prime") | Function("prime") | Prime) && name.end < word.start =>
        {
            name.name()
        }
        (_, [name, word, _, ..]) if word.is_any(&["in", "divides", "from"]) => name.name(),
        _ => None,
    }
}

/// Whether a sum or difference stands outside all brackets.
pub(super) fn has_sign(tokens: &[Token]) -> bool {
    token::outer(tokens).any(|at| at > 0 && matches!(tokens[at].symbol, Plus | Minus) && tokens[at - 1].symbol != Caret)
}

pub(super) fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

pub(super) fn is_letter(name: &str) -> bool {
    name.chars().count() == 1
}

/// Whether the name is a letter that usually stands for a variable.
pub(super) fn is_usual_variable(name: &str) -> bool {
    name.len() == 1 && "xyztqsuvwXYZN".contains(name)
}

/// Whether the name is a letter that usually stands for the index of a sequence.
pub(super) fn is_usual_index(name: &str) -> bool {
    name.len() == 1 && "nkmijlN".contains(name)
}
