//! Labelled tokens to expressions.
//!
//! ```text
//! sum      = ["+" | "-"] remainder {("+" | "-") remainder}
//! remainder= term ["mod" term]
//! term     = factor {("*" | "/" | "%" | "//") signed | factor}
//! signed   = {"+" | "-"} factor
//! factor   = postfix ["^" signed]
//! postfix  = atom {"!" | "!!" | "'"}
//! atom     = number | name | "..." | group | "|" sum "|" | "\frac" atom atom | "\binom" atom atom
//!          | callee | call | iteration | derivative | integral
//! group    = "(" sum ")" | "[" sum "]" | "{" sum "}" | "⌊" sum "⌋" | "⌈" sum "⌉" | "(" sum "choose" sum ")"
//!          | "[" sum relation sum {relation sum} "]" | "(" sum ")" "_" script | "(" sum {"," sum} ";" sum ")" "_" script
//! callee   = name {"'"} ["^" integer] arguments | name "_" script
//! call     = function ["_" script] ["^" integer] (arguments | "of" sum | plain factors)
//! ```
//!
//! `iteration` is in [`iteration`], `derivative` and `integral` are in [`calculus`].

mod calculus;
mod calls;
mod conditions;
mod iteration;
mod juxtaposition;
mod literal;
mod operands;

pub(super) use iteration::bounds;

use super::ast::{Expr, Function, Kind};
use super::limits::{self, MAX_DESCENT, MAX_GROWTH};
use super::names::{self, Cast};
use super::token::{self, Bracket, Gap, Symbol, Token};
use super::{build, lexer, quote};
use crate::error::{Error, Result, Span};
use Symbol::*;
use std::collections::HashMap;

/// The most notes from one text.
const MAX_NOTES: usize = 8;

type Tokens<'a> = &'a [Token<'a>];

/// What a name means inside a sum, an integral or a definition.
#[derive(Clone, Debug)]
pub(super) enum Binding {
    Index(String),
    Variable(usize),
    /// The variable, while a dummy stands for it.
    Hidden,
}

pub(super) struct Parser<'a> {
    text: &'a str,
    cast: &'a Cast<'a>,
    /// What is left of the stretch that is being read.
    rest: Tokens<'a>,
    /// The last token taken.
    pub last: Span,
    pub scope: Vec<(&'a str, Binding)>,
    /// The bodies of the definitions that are copied into their uses.
    pub inlined: HashMap<&'a str, Expr>,
    pub notes: Vec<String>,
    descent: usize,
    /// The greatest descent inside the operand that is being read, with the levels since built on top.
    reached: usize,
    brackets: usize,
    growth: usize,
}

/// Reads a formula that has no names but those of constants and these indices.
pub(super) fn closed(text: &str, indices: &[&'static str]) -> Result<Expr> {
    let mut tokens = lexer::tokens(text)?;
    token::pair_brackets(&mut tokens)?;
    names::label_plain(&mut tokens);
    let cast = Cast { variables: vec!["x"], ..Cast::default() };
    let mut parser = Parser::new(text, &cast);
    parser.scope = indices.iter().map(|&name| (name, Binding::Index(build::parameter(name)))).collect();
    parser.expression(&tokens)
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, cast: &'a Cast<'a>) -> Self {
        let (scope, inlined, notes) = (Vec::new(), HashMap::new(), Vec::new());
        Self {
            text,
            cast,
            rest: &[],
            last: 0..0,
            scope,
            inlined,
            notes,
            descent: 0,
            reached: 0,
            brackets: 0,
            growth: 0,
        }
    }

    /// Reads all the tokens as one expression.
    pub fn expression(&mut self, tokens: Tokens<'a>) -> Result<Expr> {
        self.within(tokens, Self::sum)
    }

    /// Reads the sides of an equation, or the one side of an expression.
    pub fn sides(&mut self, tokens: Tokens<'a>) -> Result<Vec<Expr>> {
        self.last = tokens.first().map_or(0..0, Token::span);
        let (mut sides, mut end) = (Vec::new(), 0);
        for side in token::split(tokens, |symbol| symbol == Equals) {
            sides.push(self.expression(side)?);
            end += side.len() + 1;
            self.last = tokens.get(end - 1).map_or(0..0, Token::span);
        }
        Ok(sides)
    }

    fn within<T>(&mut self, tokens: Tokens<'a>, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (outside, last) = (std::mem::replace(&mut self.rest, tokens), self.last.clone());
        let result = read(self)?;
        if !self.rest.is_empty() {
            return Err(self.unexpected());
        }
        self.rest = outside;
        self.last = if last.end > self.last.end { last } else { self.last.clone() };
        Ok(result)
    }

    fn peek(&self) -> Option<Symbol<'a>> {
        token::symbol_at(self.rest, 0)
    }

    fn take(&mut self, count: usize) -> Tokens<'a> {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        if let Some(last) = taken.last() {
            self.last = last.span();
        }
        taken
    }

    fn eat(&mut self, symbol: Symbol) -> bool {
        self.peek() == Some(symbol) && !self.take(1).is_empty()
    }

    /// Takes a group, if one comes next, and gives its inside.
    fn take_group(&mut self) -> Option<Tokens<'a>> {
        let inner = token::inside(self.rest, 0)?;
        self.take(inner.len() + 2);
        Some(inner)
    }

    /// The span from there to the last token taken.
    fn since(&self, start: &Span) -> Span {
        start.start..self.last.end.max(start.end)
    }

    pub fn note(&mut self, note: impl FnOnce(&str) -> String) {
        if self.notes.len() < MAX_NOTES {
            let note = note(self.text);
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
    }

    fn unexpected(&self) -> Error {
        let Some(token) = self.rest.first() else {
            let error = Error::syntax("a number, a name or a bracket is missing here").at(self.last.clone());
            return error.with_hint("is the formula cut short?");
        };
        let hint = match token.symbol {
            _ if token.gap == Gap::Line => "give one formula at a time; to continue one, break the line at an operator",
            Number(_) => "write `*` for a product or `^` for a power",
            Comma => "decimals take a point, and thousands no separator",
            Equals => "an equation cannot stand inside brackets",
            Infinity => "infinity can only end a range",
            Other => "this character has no meaning in a formula",
            _ => "an operand or an operator is missing before it",
        };
        let spelling = quote(self.text, token.span());
        Error::syntax(format!("`{spelling}` is not expected here")).at(token.span()).with_hint(hint)
    }

    /// Runs a step that the text can repeat inside itself.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outside = std::mem::replace(&mut self.reached, self.descent);
        self.descent += 1;
        self.deepen(1)?;
        let result = read(self)?;
        self.descent -= 1;
        self.reached = self.reached.max(outside);
        Ok(result)
    }

    /// Accounts for levels built on top of what was just read.
    fn deepen(&mut self, levels: usize) -> Result<()> {
        self.reached += levels;
        if self.reached > MAX_DESCENT { Err(limits::too_deep().at(self.last.clone())) } else { Ok(()) }
    }

    /// Accounts for nodes that the text does not spell out.
    pub fn grow(&mut self, nodes: usize) -> Result<()> {
        self.growth = self.growth.saturating_add(nodes);
        if self.growth > MAX_GROWTH {
            let message = format!("written out in full, the formula grows by more than {MAX_GROWTH} parts");
            return Err(Error::limit(message).at(self.last.clone()));
        }
        Ok(())
    }

    /// Takes any signs, and tells whether they negate.
    fn signs(&mut self) -> bool {
        let count = self.rest.iter().take_while(|token| matches!(token.symbol, Plus | Minus)).count();
        self.take(count).iter().filter(|token| token.symbol == Minus).count() % 2 == 1
    }

    /// Reads something after any signs.
    fn with_signs(&mut self, read: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        let start = self.rest.first().map_or(0..0, Token::span);
        let negated = self.signs();
        let expr = read(self)?;
        Ok(if negated { build::node(Kind::Negate(Box::new(expr)), &self.since(&start)) } else { expr })
    }

    fn sum(&mut self) -> Result<Expr> {
        let first = self.with_signs(Self::term)?;
        if self.eat(Mod) {
            return self.remainder(first);
        }
        if !matches!(self.peek(), Some(Plus | Minus)) {
            return Ok(first);
        }
        let mut terms = vec![first];
        while matches!(self.peek(), Some(Plus | Minus)) {
            terms.push(self.with_signs(Self::term)?);
        }
        if self.eat(Mod) { Err(self.loose_remainder()) } else { Ok(build::add(terms)) }
    }

    fn remainder(&mut self, dividend: Expr) -> Result<Expr> {
        let arguments = vec![dividend, self.term()?];
        if matches!(self.peek(), Some(Plus | Minus)) {
            return Err(self.loose_remainder());
        }
        let span = build::cover(&arguments);
        Ok(build::call(Function::Mod, arguments, &span))
    }

    fn loose_remainder(&self) -> Error {
        let error = Error::syntax("`mod` beside a sum can be read in two ways").at(self.last.clone());
        error.with_hint("write `(a + b) mod m` or `a + (b mod m)`; to reduce all the terms, use --mod")
    }

    fn term(&mut self) -> Result<Expr> {
        let first = self.factor()?;
        let (mut factors, start) = (vec![first], self.last.start);
        loop {
            match self.peek() {
                Some(operator @ (Star | Slash)) => {
                    self.take(1);
                    let factor = self.with_signs(Self::factor)?;
                    factors.push(if operator == Slash { build::reciprocal(factor) } else { factor });
                }
                Some(Percent | FloorSlash) => factors = vec![self.integer_division(build::multiply(factors))?],
                _ if self.juxtaposes()? => self.juxtaposed(&mut factors, start)?,
                _ => return Ok(build::multiply(factors)),
            }
        }
    }

    fn integer_division(&mut self, dividend: Expr) -> Result<Expr> {
        let is_remainder = self.take(1)[0].symbol == Percent;
        let divisor = self.with_signs(Self::factor)?;
        let span = build::cover([&dividend, &divisor]);
        self.deepen(2)?;
        Ok(if is_remainder {
            build::call(Function::Mod, vec![dividend, divisor], &span)
        } else {
            build::call(Function::Floor, vec![build::multiply(vec![dividend, build::reciprocal(divisor)])], &span)
        })
    }

    fn factor(&mut self) -> Result<Expr> {
        self.nested(|parser| {
            let base = parser.postfix()?;
            if !parser.eat(Caret) {
                return Ok(base);
            }
            let exponent = parser.with_signs(Self::factor)?;
            let power = build::power(base, exponent);
            parser.note_short_exponent(&power);
            Ok(power)
        })
    }

    fn postfix(&mut self) -> Result<Expr> {
        let mut expr = self.atom()?;
        while let Some(mark @ (Bang | Prime)) = self.peek() {
            let count = self.rest.iter().take_while(|token| token.symbol == mark).count();
            self.take(if mark == Bang { count } else { 1 });
            let span = self.since(&expr.span);
            self.deepen(1)?;
            expr = match (mark, count) {
                (Prime, _) => build::differentiate(expr, 0, &span),
                (_, 1) => build::call(Function::Factorial, vec![expr], &span),
                (_, 2) => build::call(Function::DoubleFactorial, vec![expr], &span),
                _ => return Err(Error::syntax("only `!` and `!!` are known").at(span).with_hint("write a product")),
            };
        }
        Ok(expr)
    }

    fn atom(&mut self) -> Result<Expr> {
        if let Some(derivative) = self.derivative_ahead() {
            return self.leibniz(derivative);
        }
        if let Some((orders, length)) = self.orders_ahead() {
            let start = self.take(length)[0].span();
            return self.hypergeometric(Some(orders), &start);
        }
        let Some(&token) = self.rest.first() else { return Err(self.unexpected()) };
        if let Open(bracket) = token.symbol {
            return self.group(bracket);
        }
        if !token.symbol.starts_operand() && token.symbol != Bar {
            return Err(self.unexpected());
        }
        self.take(1);
        match token.symbol {
            Number(digits) => self.number(digits),
            Word(name) => self.name(name, &token.span()),
            Callee(name) => self.callee(name),
            Function(name) => self.call(name, token.reach as usize),
            Fraction | Binomial => self.latex_pair(token),
            Bar => self.absolute_value(),
            _ => Ok(build::hole(&token.span())),
        }
    }

    fn group(&mut self, bracket: Bracket) -> Result<Expr> {
        let start = self.rest[0].span();
        let inner = self.take_group().unwrap_or_default();
        let span = self.since(&start);
        if self.peek() == Some(Underscore) && self.orders_ahead().is_none() {
            return self.pochhammer(inner, &span);
        }
        self.brackets += 1;
        let mut expr = match token::find(inner, |symbol| symbol == Choose) {
            Some(at) => {
                let arguments = vec![self.expression(&inner[..at])?, self.expression(&inner[at + 1..])?];
                build::call(Function::Binomial, arguments, &span)
            }
            None if bracket == Bracket::Square && token::find(inner, Symbol::is_relation).is_some() => {
                self.iverson(inner, &span)?
            }
            None => self.expression(inner)?,
        };
        self.brackets -= 1;
        expr.span = span.clone();
        Ok(match bracket {
            Bracket::Floor => build::call(Function::Floor, vec![expr], &span),
            Bracket::Ceiling => build::call(Function::Ceiling, vec![expr], &span),
            _ => expr,
        })
    }

    /// Reads the tokens, which stand inside brackets, as one expression.
    fn argument(&mut self, tokens: Tokens<'a>) -> Result<Expr> {
        self.brackets += 1;
        let expr = self.expression(tokens)?;
        self.brackets -= 1;
        Ok(expr)
    }

    /// Takes a subscript or a superscript: a group, or one token after any sign.
    fn script(&mut self) -> Result<Tokens<'a>> {
        let signed = usize::from(matches!(self.peek(), Some(Plus | Minus)));
        match self.take_group() {
            Some(inner) => Ok(inner),
            None if matches!(token::symbol_at(self.rest, signed), Some(Number(_) | Word(_) | Callee(_) | Infinity)) => {
                Ok(self.take(signed + 1))
            }
            None => Err(self.unexpected()),
        }
    }

    fn latex_pair(&mut self, command: Token) -> Result<Expr> {
        let (above, below) = (self.nested(Self::atom)?, self.nested(Self::atom)?);
        let span = self.since(&command.span());
        Ok(match command.symbol {
            Fraction => build::node(build::multiply(vec![above, build::reciprocal(below)]).kind, &span),
            _ => build::call(Function::Binomial, vec![above, below], &span),
        })
    }

    fn absolute_value(&mut self) -> Result<Expr> {
        let start = self.last.clone();
        let inner = self.sum()?;
        if !self.eat(Bar) {
            return Err(Error::syntax("this bar is never closed").at(start).with_hint("write `abs(...)`"));
        }
        Ok(build::call(Function::Abs, vec![inner], &self.since(&start)))
    }
}
