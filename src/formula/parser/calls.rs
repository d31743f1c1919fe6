//! Calls of the functions in the table.

use super::operands::wrong_count;
use super::{Parser, Tokens};
use crate::error::{Error, Result, Span};
use crate::formula::ast::{Expr, Function, Kind};
use crate::formula::build;
use crate::formula::functions::{self, MANY, Meaning, Notation, Row};
use crate::formula::token::{self, Bracket, Gap, Symbol, symbol_at};
use Symbol::*;

/// The parameters of a shorthand, and its index.
const PARAMETERS: [&str; 3] = ["a", "b", "c"];

impl<'a> Parser<'a> {
    /// A call, after its name is taken. An integral sign has a reach.
    pub(super) fn call(&mut self, name: &'a str, reach: usize) -> Result<Expr> {
        let start = self.last.clone();
        match functions::notation(name) {
            Some(form @ (Notation::Sum | Notation::Product | Notation::DivisorSum)) => self.iteration(name, form),
            Some(Notation::ContinuedFraction) => self.continued_fraction(),
            Some(Notation::Derivative) => self.derivative(),
            Some(Notation::Integral) => self.integral(reach),
            Some(Notation::Hypergeometric) => self.hypergeometric(functions::hypergeometric_orders(name), &start),
            Some(Notation::Equation) => Err(Error::syntax("an equation cannot stand inside a formula").at(start)),
            Some(Notation::Theta) | None => self.ordinary_call(name, &start),
        }
    }

    fn ordinary_call(&mut self, name: &'a str, start: &Span) -> Result<Expr> {
        let is_square = self.peek() == Some(Open(Bracket::Square));
        let after_group = self.rest.first().and_then(|open| self.rest.get(open.width()));
        let is_indexed = |bracket| {
            is_square && after_group.is_some_and(|next| next.symbol == Open(bracket) && next.gap == Gap::None)
        };
        // `\sqrt[3]{x}`
        if name == "sqrt" && is_indexed(Bracket::Curly) {
            let (degree, radicand) = (self.nested(Self::atom)?, self.nested(Self::atom)?);
            return Ok(build::call(Function::Root, vec![radicand, degree], &self.since(start)));
        }
        // Maple's `sigma[2](n)`
        let is_maple = is_indexed(Bracket::Round) && name.starts_with(char::is_lowercase);
        let lowered = (is_maple && !functions::lookup(name, "_").is_empty()) || self.eat(Underscore);
        let mut arguments = if lowered { self.script().and_then(|script| self.arguments(script))? } else { Vec::new() };
        let exponent =
            if self.eat(Caret) { Some(self.script().and_then(|script| self.small_count(script, name))?) } else { None };
        let rows = functions::lookup(
            name,
            if lowered {
                "_"
            } else if is_square {
                "["
            } else {
                ""
            },
        );
        let has_default = |row: &&Row| {
            use crate::formula::ast::Function::{Eta, Theta2, Theta3, Theta4};
            matches!(row.2, Meaning::Plain(Eta | Theta2 | Theta3 | Theta4) | Meaning::Form(Notation::Theta))
        };
        if rows.iter().any(has_default) && !matches!(self.peek(), Some(Open(_))) {
            arguments.push(build::node(Kind::Variable(0), start));
        } else {
            arguments.extend(self.call_arguments(name, start)?);
        }
        let span = self.since(start);
        let expr = self.meaning(name, &rows, arguments, &span)?;
        Ok(match exponent {
            Some(exponent) => build::power(expr, build::integer(exponent, &span)),
            None => expr,
        })
    }

    pub(super) fn call_arguments(&mut self, name: &str, start: &Span) -> Result<Vec<Expr>> {
        if !matches!(self.peek(), Some(Open(Bracket::Floor | Bracket::Ceiling)))
            && let Some(inner) = self.take_group()
        {
            return self.arguments(inner);
        }
        if self.eat(Word("of")) {
            return Ok(vec![self.sum()?]);
        }
        if !self.peek().is_some_and(Symbol::starts_operand) {
            let error = Error::syntax(format!("`{name}` needs an argument")).at(start.clone());
            return Err(error.with_hint(format!("write `{name}(x)`")));
        }
        // `sin 2x` takes the plain factors that follow, a root sign only the first.
        let mut factors = vec![self.factor()?];
        while !matches!(name, "sqrt" | "cbrt") && matches!(self.peek(), Some(Word(_))) && self.juxtaposes()? {
            factors.push(self.factor()?);
        }
        if self.peek() == Some(Slash) {
            let span = build::cover(&factors);
            self.note(|text| format!("`{name}` applies to `{}` alone", crate::formula::quote(text, span)));
        }
        Ok(vec![build::multiply(factors)])
    }

    fn meaning(&mut self, name: &str, rows: &[&Row], mut arguments: Vec<Expr>, span: &Span) -> Result<Expr> {
        use crate::formula::ast::Function::{Theta2, Theta3, Theta4};
        let is_theta = rows.iter().any(|row| matches!(row.2, Meaning::Plain(Theta2 | Theta3 | Theta4)));
        if is_theta && arguments.len() == 2 && is_zero(&arguments[0]) {
            arguments.remove(0);
        }
        let Some(row) = rows.iter().find(|row| row.1 == arguments.len() || (row.1 == MANY && !arguments.is_empty()))
        else {
            return Err(match rows.first() {
                Some(row) => wrong_count(name, if row.1 == MANY { 1 } else { row.1 }, span),
                None => Error::syntax(format!("`{name}` is not written this way")).at(span.clone()).with_hint(
                    "a subscript belongs on `theta_3`, `sigma_2`, `log_2`, `Li_2`, `I_0` and `J_0`, and nowhere else",
                ),
            });
        };
        match row.2 {
            Meaning::Plain(function) => Ok(build::call(function, arguments, span)),
            Meaning::Shorthand(formula) => self.shorthand(formula, &arguments, span),
            Meaning::Form(_) => theta(arguments, span),
        }
    }

    fn shorthand(&mut self, formula: &str, arguments: &[Expr], span: &Span) -> Result<Expr> {
        let mut body = super::closed(formula, &PARAMETERS)?;
        build::relocate(&mut body, span);
        if let Kind::Product(iteration) = &mut body.kind {
            let spare = self.cast.spare_index();
            build::replace(&mut iteration.body, &iteration.index, &mut |slot| slot.kind = Kind::Index(spare.clone()));
            iteration.index = spare;
        }
        self.fill(body, &PARAMETERS[..arguments.len()], arguments)
    }

    /// `(a)_n`, `(a;q)_n` and `(a,b;q)_oo`, after the group is taken.
    pub(super) fn pochhammer(&mut self, inner: Tokens<'a>, start: &Span) -> Result<Expr> {
        self.take(1);
        let script = self.script()?;
        let span = self.since(start);
        let length =
            if matches!(script, [only] if only.symbol == Infinity) { None } else { Some(self.argument(script)?) };
        let (bases, nome) = match (&token::split(inner, |symbol| symbol == Semicolon)[..], length.clone()) {
            (&[bases, nome], _) => (self.arguments(bases)?, self.argument(nome)?),
            (&[base], Some(length)) => {
                return Ok(build::call(Function::Pochhammer, vec![self.argument(base)?, length], &span));
            }
            _ => {
                return Err(Error::syntax("this is no Pochhammer symbol")
                    .at(span)
                    .with_hint("write `(a;q)_n` or `(a)_n`"));
            }
        };
        let rows = functions::lookup("QPochhammer", "");
        let mut factors = Vec::new();
        for base in bases {
            let arguments: Vec<_> = [base, nome.clone()].into_iter().chain(length.clone()).collect();
            self.grow(arguments[1..].iter().map(build::size).sum())?;
            factors.push(self.meaning("QPochhammer", &rows, arguments, &span)?);
        }
        Ok(build::multiply(factors))
    }

    /// The orders in `_2F_1` or `{}_2F_1`, and its number of tokens.
    pub(super) fn orders_ahead(&self) -> Option<((usize, usize), usize)> {
        let order = |at: usize| {
            (symbol_at(self.rest, at)? == Underscore).then_some(())?;
            let width = self.rest.get(at + 1)?.width();
            let script = token::inside(self.rest, at + 1).or(self.rest.get(at + 1..at + 2))?;
            Some((usize::try_from(token::lone_integer(script)?).ok()?, at + 1 + width))
        };
        let (upper, letter) = order(if token::inside(self.rest, 0).is_some_and(<[_]>::is_empty) { 2 } else { 0 })?;
        (symbol_at(self.rest, letter)? == Function("F")).then_some(())?;
        order(letter + 1).map(|(lower, length)| ((upper, lower), length))
    }

    /// `([a, b], [c], z)`, `(a, b; c; z)`, or `(a, b, c, z)` if the name gives the orders.
    pub(super) fn hypergeometric(&mut self, orders: Option<(usize, usize)>, start: &Span) -> Result<Expr> {
        let inner = self.take_group().unwrap_or_default();
        let span = self.since(start);
        let list = |tokens: Tokens<'a>| {
            let is_list = |inner: &Tokens| tokens[0].symbol != Open(Bracket::Round) || token::items(inner).len() != 1;
            let mut items = token::items(token::unwrapped(tokens).filter(is_list).unwrap_or(tokens));
            items.retain(|item| !matches!(item, [] | [token::Token { symbol: Minus, .. }]));
            items
        };
        let (sections, items) = (token::split(inner, |symbol| symbol == Semicolon), token::items(inner));
        let is_bracketed = |item: Tokens<'a>| {
            token::unwrapped(item).is_some_and(|_| list(item).first().map(|first| first.len()) != Some(item.len()))
        };
        let (upper, lower, argument) = match (&sections[..], &items[..], orders) {
            (&[upper, lower, argument], ..) => (list(upper), list(lower), argument),
            (_, &[upper, lower, argument], _) if is_bracketed(upper) || is_bracketed(lower) => {
                (list(upper), list(lower), argument)
            }
            (_, [parameters @ .., argument], Some((upper, _))) if parameters.len() >= upper => {
                (parameters[..upper].to_vec(), parameters[upper..].to_vec(), *argument)
            }
            (_, &[a, b, c, argument], None) => (vec![a, b], vec![c], argument),
            _ => {
                let error = Error::syntax("a hypergeometric series takes two lists and an argument").at(span);
                return Err(error.with_hint("write `hypergeom([a, b], [c], x)`"));
            }
        };
        if let Some((above, below)) = orders.filter(|&orders| orders != (upper.len(), lower.len())) {
            return Err(
                Error::syntax(format!("{above}F{below} takes {above} upper and {below} lower parameters")).at(span)
            );
        }
        let mut read =
            |items: Vec<Tokens<'a>>| items.into_iter().map(|item| self.argument(item)).collect::<Result<Vec<_>>>();
        let (upper, lower) = (read(upper)?, read(lower)?);
        Ok(build::node(Kind::Hypergeometric { upper, lower, argument: Box::new(self.argument(argument)?) }, &span))
    }
}

fn is_zero(expr: &Expr) -> bool {
    build::as_integer(expr).is_some_and(|value| value == 0)
}

/// Jacobi's function from `(number, nome)` or `(number, 0, nome)`.
fn theta(mut arguments: Vec<Expr>, span: &Span) -> Result<Expr> {
    use crate::formula::ast::Function::{Theta2, Theta3, Theta4};
    let number = build::as_integer(&arguments[0]).and_then(|number| usize::try_from(&number).ok());
    let function = number.and_then(|number| [Theta2, Theta3, Theta4].get(number.checked_sub(2)?).copied());
    match function.filter(|_| arguments.len() == 2 || (arguments.len() == 3 && is_zero(&arguments[1]))) {
        Some(function) => Ok(build::call(function, arguments.split_off(arguments.len() - 1), span)),
        None => Err(Error::syntax("only the theta constants 2, 3 and 4 are known")
            .at(span.clone())
            .with_hint("write `theta_3(q)`, or the sum that defines the function")),
    }
}
