//! Sums and products.
//!
//! ```text
//! iteration = name ["_"] "{" ranges "}" ["^" script] term | name "_" index "=" script "^" script term
//!           | name "(" ranges "," sum ")"                 (OEIS, PARI)
//!           | name "(" sum "," ranges ")"                 (Maple, Mathematica, SymPy, Maxima)
//! range     = index "=" sum [(".." | "," | "to") [sum]] | index relation sum | sum relation index relation sum
//!           | index "|" sum | index "in" "Z" | index "prime" | "{" index "," [sum ","] sum "}"
//! ```

use super::{Binding, Parser, Tokens, conditions};
use crate::error::{Error, Result, Span};
use crate::formula::ast::{Expr, Function, Iteration, Kind, Range};
use crate::formula::functions::Notation;
use crate::formula::token::{self, Bracket, Symbol, symbol_at};
use crate::formula::{build, names, quote};
use Symbol::*;

/// A range as written, with its ends not yet read.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::formula) struct Ends<'a> {
    pub index: Option<&'a str>,
    pub from: Option<Tokens<'a>>,
    pub to: Option<Tokens<'a>>,
    /// Whether the lower and the upper end are left out.
    pub strict: (bool, bool),
    /// It is `k = a` with no upper end written.
    pub is_single: bool,
    pub over: Over<'a>,
    /// The remainder modulo 2 that `k odd` or `k even` asks for.
    pub parity: Option<u8>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::formula) enum Over<'a> {
    #[default]
    Integers,
    Divisors(Tokens<'a>),
    Primes,
}

impl<'a> Ends<'a> {
    /// From `a..b`, `a..` or `a`.
    pub(super) fn listed(index: Option<&'a str>, tokens: Tokens<'a>) -> Self {
        let is_dots = |at: &usize| {
            let after_operand = *at > 0 && (tokens[at - 1].symbol.ends_operand() || tokens[at - 1].symbol == Infinity);
            matches!(tokens[*at].symbol, Through | Word("to") | Ellipsis) && after_operand
        };
        match token::outer(tokens).find(is_dots) {
            Some(at) => Self {
                index,
                from: Some(&tokens[..at]),
                to: Some(&tokens[at + 1..]).filter(|to| !to.is_empty()),
                ..Self::default()
            },
            None => Self { index, from: Some(tokens), is_single: true, ..Self::default() },
        }
    }
}

/// Reads the shape of a range.
pub(in crate::formula) fn bounds<'a>(tokens: Tokens<'a>) -> Option<Ends<'a>> {
    let index = Some(names::range_index(tokens)?);
    let sides = token::split(tokens, Symbol::is_relation);
    let place = sides.iter().position(|side| token::lone_name(side) == index).filter(|_| sides.len() == 2).unwrap_or(1);
    let mut ends = Ends { index, ..Ends::default() };
    let mut relations = token::outer(tokens).map(|at| tokens[at].symbol).filter(|symbol| symbol.is_relation());
    for (side, &other) in sides.iter().enumerate().filter(|&(side, _)| side != place && sides.len() > 1) {
        match (relations.next()?, side < place) {
            (Equals, false) if sides.len() == 2 => return Some(Ends::listed(index, other)),
            (relation @ (Less | AtMost), true) | (relation @ (Greater | AtLeast), false) if ends.from.is_none() => {
                (ends.from, ends.strict.0) = (Some(other), matches!(relation, Less | Greater));
            }
            (relation @ (Less | AtMost), false) | (relation @ (Greater | AtLeast), true) if ends.to.is_none() => {
                (ends.to, ends.strict.1) = (Some(other), matches!(relation, Less | Greater));
            }
            _ => return None,
        }
    }
    match (tokens.get(1)?.symbol, &tokens[2..]) {
        _ if sides.len() > 1 => Some(ends),
        (Bar | Word("divides"), number) => Some(Ends { over: Over::Divisors(number), ..ends }),
        (Word("in"), [set]) if set.symbol == Word("Z") => Some(ends),
        (Word("in" | "from"), listed) => Some(Ends::listed(index, listed)).filter(|ends| !ends.is_single),
        _ => Some(Ends { over: Over::Primes, ..ends }),
    }
}

fn bad_range(span: Span) -> Error {
    let error = Error::syntax("this range is not understood").at(span);
    error.with_hint("write `k>=0`, `k=1..n`, `d|n` or `k>=1, k odd`")
}

impl<'a> Parser<'a> {
    /// A sum or a product, after its name is taken.
    pub(super) fn iteration(&mut self, name: &str, notation: Notation) -> Result<Expr> {
        let start = self.last.clone();
        let lowered = self.eat(Underscore);
        let inner = match self.take_group() {
            Some(inner) => inner,
            None if lowered => self.bare_range(),
            None => return Err(bad_range(start)),
        };
        let items = token::items(inner);
        let (mut ranges, body) = match items[..] {
            [number, index, body] if notation == Notation::DivisorSum => (
                vec![Ends { index: token::lone_name(index), over: Over::Divisors(number), ..Ends::default() }],
                Some(body),
            ),
            [body, ref ranges @ ..]
                if !lowered && !ranges.is_empty() && bounds(body).is_none() && !is_list_of_indices(&items) =>
            {
                (self.trailing_ranges(ranges)?, Some(body))
            }
            _ => self.leading_ranges(&items, name.to_ascii_lowercase().ends_with("inf"))?,
        };
        if body.is_none() && self.eat(Caret) {
            let (to, last) = (self.script()?, ranges.len() - 1);
            (ranges[last].to, ranges[last].is_single) = (Some(to), false);
        }
        self.deepen(ranges.len())?;
        self.over_ranges(&ranges, body, notation == Notation::Product, &start)
    }

    /// The `k>=0` of `Sum_k>=0 f`.
    fn bare_range(&mut self) -> Tokens<'a> {
        let end = |at: usize| at + 1 + usize::from(symbol_at(self.rest, at) == Some(Minus));
        let lower = end(2);
        self.take(if symbol_at(self.rest, lower) == Some(Through) { end(lower + 1) } else { lower })
    }

    /// The ranges that come first in the brackets, and the body if it follows them there.
    fn leading_ranges(
        &mut self,
        items: &[Tokens<'a>],
        is_infinite: bool,
    ) -> Result<(Vec<Ends<'a>>, Option<Tokens<'a>>)> {
        let (mut ranges, mut waiting, mut body): (Vec<Ends>, Vec<&str>, _) = (Vec::new(), Vec::new(), None);
        for (place, &item) in items.iter().enumerate() {
            let is_last = place + 1 == items.len();
            if let Some((index, remainder)) = conditions::parity(item)
                && let Some(ends) = ranges.iter_mut().find(|ends| ends.index == Some(index) && ends.parity.is_none())
                && !matches!(ends.over, Over::Primes)
            {
                ends.parity = Some(remainder);
                continue;
            }
            match (bounds(item), ranges.last_mut()) {
                (Some(ends), _) => {
                    ranges.extend(waiting.drain(..).map(|index| Ends { index: Some(index), ..ends }));
                    ranges.push(Ends { is_single: ends.is_single && !is_infinite, ..ends });
                }
                (None, Some(last)) if last.is_single => (last.to, last.is_single) = (Some(item), false),
                (None, Some(_)) if is_last && !item.iter().any(|word| word.is_any(&["odd", "even"])) => {
                    body = Some(item)
                }
                (None, None) if !is_last && item.len() == 1 => waiting.extend(item[0].name()),
                _ => return Err(bad_range(if item.is_empty() { self.last.clone() } else { token::span_of(item) })),
            }
        }
        if ranges.is_empty() { Err(bad_range(self.last.clone())) } else { Ok((ranges, body)) }
    }

    /// The ranges that follow the body, the outermost first.
    pub(super) fn trailing_ranges(&mut self, items: &[Tokens<'a>]) -> Result<Vec<Ends<'a>>> {
        let triple = |index, from, to| Ends { index: token::lone_name(index), from, to: Some(to), ..Ends::default() };
        if let [index @ [_], from, to] = *items {
            return Ok(vec![triple(index, Some(from), to)]);
        }
        let read = |&item: &Tokens<'a>| match token::unwrapped(item).map(token::items).as_deref() {
            Some(&[index, from, to]) => Ok(triple(index, Some(from), to)),
            Some(&[index, to]) => Ok(triple(index, Some(&ONE), to)),
            _ => bounds(item)
                .ok_or_else(|| bad_range(if item.is_empty() { self.last.clone() } else { token::span_of(item) })),
        };
        let mut ranges = items.iter().map(read).collect::<Result<Vec<_>>>()?;
        // SymPy lists the innermost first.
        if symbol_at(items[0], 0) == Some(Open(Bracket::Round)) {
            ranges.reverse();
        }
        Ok(ranges)
    }

    fn over_ranges(
        &mut self,
        ranges: &[Ends<'a>],
        body: Option<Tokens<'a>>,
        is_product: bool,
        start: &Span,
    ) -> Result<Expr> {
        let mut heads = Vec::new();
        for ends in ranges {
            let written = ends.index.filter(|_| !ends.is_single).ok_or_else(|| bad_range(self.since(start)))?;
            let range = self.range(ends)?;
            heads.push((self.bind(written), range, matches!(ends.over, Over::Primes), ends.parity));
        }
        let mut expr = match body {
            Some(tokens) => self.argument(tokens)?,
            None => self.with_signs(Self::term)?,
        };
        self.scope.truncate(self.scope.len() - heads.len());
        let span = self.since(start);
        let indices: Vec<_> = heads.iter().map(|head| head.0.as_str()).collect();
        let following =
            if body.is_none() { self.detach_following(&mut expr, &indices, is_product) } else { Vec::new() };
        for (index, range, over_primes, parity) in heads.into_iter().rev() {
            if over_primes {
                build::replace(&mut expr, &index, &mut |slot| {
                    *slot = build::call(Function::Prime, vec![slot.clone()], &span)
                });
            }
            let mut each = Iteration { index, range, body: expr };
            if let Some(remainder) = parity {
                self.deepen(3)?;
                conditions::restrict(&mut each, remainder, is_product, &span);
            }
            expr = build::iterate(is_product, each, &span);
        }
        Ok(build::multiply([expr].into_iter().chain(following).collect()))
    }

    /// Brings an index into scope. One that has the name of a variable or a series gets another.
    fn bind(&mut self, written: &'a str) -> String {
        let index = if self.cast.roles.contains_key(written) {
            self.cast.unused(&[&format!("{written}0")])
        } else {
            written.to_owned()
        };
        self.scope.push((written, Binding::Index(index.clone())));
        index
    }

    /// Takes from a body without brackets the further sums and products that do not depend on it, as in
    /// `Product_{k>0} f * Product_{k>0} g`.
    fn detach_following(&mut self, body: &mut Expr, indices: &[&str], is_product: bool) -> Vec<Expr> {
        // A body that ends in the bracket that it began with is whole.
        let Kind::Multiply(factors) = &mut body.kind else { return Vec::new() };
        if body.span != build::cover(factors.iter()) {
            return Vec::new();
        }
        let Some(last) = factors.iter().rposition(|factor| indices.iter().any(|index| build::mentions(factor, index)))
        else {
            return Vec::new();
        };
        let iterates = |factor: &Expr| {
            build::contains(factor, &mut |kind| matches!(kind, Kind::Sum(_) | Kind::Product(_) | Kind::Integral(..)))
        };
        let following =
            factors.split_off((last + 1..factors.len()).find(|&at| iterates(&factors[at])).unwrap_or(factors.len()));
        if let Some(free) = factors.get(last + 1).filter(|free| is_product && !matches!(free.kind, Kind::Variable(_))) {
            let span = free.span.clone();
            self.note(|text| {
                format!("`{}` is read as part of each factor of the product before it", quote(text, span))
            });
        }
        *body = build::multiply(std::mem::take(factors));
        following
    }

    fn range(&mut self, ends: &Ends<'a>) -> Result<Range> {
        Ok(match ends.over {
            Over::Divisors(number) => Range::Divisors(self.argument(number)?),
            Over::Primes => Range::Between(Some(build::integer(1, &self.last)), None),
            Over::Integers => {
                Range::Between(self.end(ends.from, ends.strict.0, 1)?, self.end(ends.to, ends.strict.1, -1)?)
            }
        })
    }

    /// The first value inside an end of a range. `inward` is 1 at the lower end and -1 at the upper.
    pub fn end(&mut self, tokens: Option<Tokens<'a>>, strict: bool, inward: i32) -> Result<Option<Expr>> {
        let Some(tokens) = tokens else { return Ok(None) };
        let symbols: Vec<_> = tokens.iter().take(3).map(|token| token.symbol).collect();
        if matches!((&symbols[..], inward), ([Minus, Infinity], 1) | ([Infinity] | [Plus, Infinity], -1)) {
            return Ok(None);
        }
        let end = self.argument(tokens)?;
        let span = end.span.clone();
        let is_whole = |kind: &Kind| match kind {
            Kind::Number(value) => *value.denominator_ref() == 1u32,
            Kind::Index(_) | Kind::Variable(_) | Kind::Add(_) | Kind::Negate(_) | Kind::Multiply(_) => true,
            _ => false,
        };
        Ok(Some(match build::as_integer(&end) {
            _ if !strict => end,
            Some(value) => build::integer(value + crate::arith::Integer::from(inward), &span),
            None if build::contains(&end, &mut |kind| !is_whole(kind)) => {
                let rounding = if inward == 1 { Function::Floor } else { Function::Ceiling };
                build::add(vec![build::call(rounding, vec![end], &span), build::integer(inward, &span)])
            }
            None => build::add(vec![end, build::integer(inward, &span)]),
        }))
    }

    /// `ContinuedFraction(k >= 1, b(k), a(k))` is b(1) + a(1)/(b(2) + a(2)/(...)).
    pub(super) fn continued_fraction(&mut self) -> Result<Expr> {
        let start = self.last.clone();
        let items = token::items(self.take_group().unwrap_or_default());
        let span = self.since(&start);
        if let [range, partial, numerator] = items[..]
            && let Some(ends @ Ends { index: Some(written), over: Over::Integers, .. }) = bounds(range)
            && let Range::Between(Some(from), None) = self.range(&ends)?
            && let Some(from) = build::as_integer(&from).and_then(|from| i32::try_from(&from).ok())
        {
            let index = self.bind(written);
            let (partial, numerator) = (Box::new(self.argument(partial)?), Box::new(self.argument(numerator)?));
            self.scope.pop();
            return Ok(build::node(Kind::ContinuedFraction { index, from: from.into(), partial, numerator }, &span));
        }
        let error = Error::syntax("a continued fraction takes a range without end and two formulas").at(span);
        Err(error.with_hint("write `ContinuedFraction(k >= 1, 1, -k*x)` for 1 - x/(1 - 2*x/(1 - ...))"))
    }
}

/// The lower end that Mathematica's `{k, n}` implies.
static ONE: [token::Token; 1] =
    [token::Token { symbol: Number("1"), start: 0, end: 0, gap: token::Gap::None, reach: 0 }];

/// Whether the items begin as in `i, j >= 0, f`.
fn is_list_of_indices(items: &[Tokens]) -> bool {
    let is_range = |item: &Tokens| bounds(item).is_some();
    token::lone_name(items[0]).is_some()
        && items.iter().any(is_range)
        && items.last().is_some_and(|last| !is_range(last))
}
