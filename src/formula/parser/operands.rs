//! The user's own names, with and without arguments.

use super::{Binding, Parser, Tokens};
use crate::error::{Error, Result, Span};
use crate::formula::ast::{Expr, Function, Kind};
use crate::formula::build::parameter;
use crate::formula::names::{self, Role, Signature};
use crate::formula::token::{self, Bracket, Symbol};
use crate::formula::{build, fraction};

impl<'a> Parser<'a> {
    /// A name without arguments.
    pub fn name(&mut self, name: &str, span: &Span) -> Result<Expr> {
        let binding = self.scope.iter().rev().find(|(bound, _)| *bound == name).map(|(_, binding)| binding);
        let has_dummy = || self.scope.iter().any(|(_, binding)| matches!(binding, Binding::Hidden));
        let kind = match (binding, self.cast.roles.get(name)) {
            (Some(Binding::Index(index)), _) => Kind::Index(index.clone()),
            (Some(Binding::Variable(number)), _) | (None, Some(Role::Variable(number))) => Kind::Variable(*number),
            (None, Some(&Role::Definition { number, is_constant: true, .. })) => {
                Kind::Defined { definition: number, argument: None }
            }
            (Some(Binding::Hidden), _) => return Err(beside_dummy(name, span)),
            (None, Some(_)) if has_dummy() => return Err(beside_dummy(name, span)),
            (None, Some(Role::Unknown { .. })) if self.cast.is_sequence => {
                let error = Error::syntax(format!("`{name}` needs an index here")).at(span.clone());
                return Err(error.with_hint(format!("write `{name}({})`", self.cast.variables[0])));
            }
            (None, Some(_)) => return self.apply(name, Vec::new(), span),
            (None, None) if self.cast.indices.contains(name) => {
                let error = Error::syntax(format!("the index `{name}` is used outside its sum or product"));
                return Err(error.at(span.clone()).with_hint("a body ends at the next `+` or `-`: put it in brackets"));
            }
            (None, None) => names::constant(name).ok_or_else(|| names::undefined(name, false, span.clone()))?,
        };
        Ok(build::node(kind, span))
    }

    /// A name with arguments, after it is taken.
    pub(super) fn callee(&mut self, name: &'a str) -> Result<Expr> {
        let start = self.last.clone();
        let mut order = self.rest.iter().take_while(|token| token.symbol == Symbol::Prime).count();
        self.take(order);
        let mut exponent = None;
        if self.eat(Symbol::Caret) {
            // `A^(3)(x)` is a derivative, `A^3(x)` a power.
            let is_round = self.peek() == Some(Symbol::Open(Bracket::Round));
            let script = self.script()?;
            let count = self.small_count(token::unwrapped(script).unwrap_or(script), name)?;
            if is_round || token::unwrapped(script).is_some() {
                order += count;
            } else {
                exponent = Some(build::integer(count, &self.last));
            }
        }
        let inner = if self.eat(Symbol::Underscore) { self.script()? } else { self.take_group().unwrap_or_default() };
        let arguments = self.arguments(inner)?;
        let span = self.since(&start);
        if arguments.is_empty() {
            return Err(Error::syntax(format!("the argument of `{name}` is missing")).at(span));
        }
        let expr =
            if order == 0 { self.apply(name, arguments, &span)? } else { self.derived(name, order, arguments, &span)? };
        Ok(match exponent {
            Some(exponent) => build::node(build::power(expr, exponent).kind, &span),
            None => expr,
        })
    }

    /// The power or the order of a derivative that stands on the name of a function.
    pub(super) fn small_count(&self, script: Tokens<'a>, name: &str) -> Result<usize> {
        token::lone_integer(script).and_then(|count| u16::try_from(count).ok()).map(usize::from).ok_or_else(|| {
            let error = Error::syntax(format!("this power of `{name}` can be read in two ways")).at(self.last.clone());
            error.with_hint(format!("write `{name}(x)^k` for a power, or `reversion({name}(x))` for the inverse"))
        })
    }

    pub(super) fn arguments(&mut self, inner: Tokens<'a>) -> Result<Vec<Expr>> {
        token::items(inner).into_iter().map(|item| self.argument(item)).collect()
    }

    /// A derivative of a named series, at an argument.
    fn derived(&mut self, name: &str, order: usize, arguments: Vec<Expr>, span: &Span) -> Result<Expr> {
        if self.cast.is_sequence {
            return Err(Error::syntax("a sequence has no derivative").at(span.clone()));
        }
        let mut applied = self.apply(name, arguments, span)?;
        let is_single = match self.cast.roles.get(name) {
            Some(Role::Unknown { signature, .. } | Role::Definition { signature, .. }) => match signature {
                Signature::Single(_) => true,
                Signature::Listed(variables) => variables == &[0],
            },
            _ => false,
        };
        match &mut applied.kind {
            Kind::Unknown { derivative, .. } if is_single => {
                *derivative = order as u32;
                Ok(applied)
            }
            Kind::Defined { argument, .. } if is_single => {
                let argument = argument.take();
                self.deepen(order)?;
                let derived = (0..order).fold(applied, |expr, _| build::differentiate(expr, 0, span));
                Ok(match argument {
                    Some(argument) => build::call(Function::Compose, vec![derived, *argument], span),
                    None => derived,
                })
            }
            _ => Err(Error::syntax("the prime does not say which variable it means")
                .at(span.clone())
                .with_hint("write `diff(f, x)`")),
        }
    }

    /// A series of the user's at these arguments, or at its own variables if there are none.
    pub fn apply(&mut self, name: &str, arguments: Vec<Expr>, span: &Span) -> Result<Expr> {
        let kind = match self.cast.roles.get(name) {
            Some(Role::Definition { number, signature, .. }) => {
                let argument = self.substitute(name, signature, arguments, span)?;
                let argument = Some(Box::new(argument)).filter(|argument| argument.kind != Kind::Variable(0));
                Kind::Defined { definition: *number, argument }
            }
            Some(Role::Unknown { number, signature }) => {
                let argument = Box::new(self.substitute(name, signature, arguments, span)?);
                self.check_is_series(name, &argument)?;
                Kind::Unknown { unknown: *number, derivative: 0, argument }
            }
            Some(Role::Inline { parameters }) => return self.inline(name, parameters, arguments, span),
            _ => return Err(names::undefined(name, true, span.clone())),
        };
        Ok(build::node(kind, span))
    }

    /// Refuses `a(n)` under a sum in the formula of a series.
    fn check_is_series(&self, name: &str, argument: &Expr) -> Result<()> {
        let varies = &mut |kind: &Kind| matches!(kind, Kind::Variable(_) | Kind::Unknown { .. } | Kind::Defined { .. });
        let is_index = &mut |kind: &Kind| matches!(kind, Kind::Index(index) if !index.starts_with('#'));
        if self.cast.is_sequence || build::contains(argument, varies) || !build::contains(argument, is_index) {
            return Ok(());
        }
        let error = Error::unsupported(format!("`{name}` is used as a sequence inside the formula of a series"));
        Err(error
            .at(argument.span.clone())
            .with_hint(format!("give the recurrence of {name}(n) alone, or a closed form")))
    }

    /// What takes the place of the first variable.
    fn substitute(&self, name: &str, signature: &Signature, mut arguments: Vec<Expr>, span: &Span) -> Result<Expr> {
        let listed = match (signature, arguments.len()) {
            (Signature::Single(own), 0) => return Ok(build::node(Kind::Variable(*own), span)),
            (Signature::Single(_), 1) => return Ok(arguments.remove(0)),
            (Signature::Listed(_), 0) => &[][..],
            (Signature::Listed(listed), count) if count == listed.len() => listed,
            (Signature::Listed(listed), _) => return Err(wrong_count(name, listed.len(), span)),
            (Signature::Single(_), _) => return Err(wrong_count(name, 1, span)),
        };
        let mut first = build::node(Kind::Variable(0), span);
        for (&variable, argument) in listed.iter().zip(arguments) {
            if variable == 0 {
                first = argument;
            } else if argument.kind != Kind::Variable(variable) {
                let (kept, replaced) = (self.cast.variables[variable], self.cast.variables[0]);
                let error = Error::unsupported(format!("in `{name}` only {replaced} can be replaced, not {kept}"));
                return Err(error
                    .at(argument.span)
                    .with_hint(format!("put {kept} first with --vars {kept},{replaced}")));
            }
        }
        Ok(first)
    }

    fn inline(&mut self, name: &str, parameters: &[&str], mut arguments: Vec<Expr>, span: &Span) -> Result<Expr> {
        let is_in_scope =
            |name: &&str| self.cast.variables.contains(name) || self.scope.iter().any(|(bound, _)| bound == name);
        if arguments.is_empty() && parameters.iter().all(is_in_scope) {
            arguments = parameters.iter().map(|parameter| self.name(parameter, span)).collect::<Result<_>>()?;
        }
        if arguments.len() != parameters.len() {
            return Err(wrong_count(name, parameters.len(), span));
        }
        let Some(body) = self.inlined.get(name).cloned() else {
            return Ok(fraction::recursion(arguments, span));
        };
        if fraction::is_recursive(&body) {
            self.grow(build::size(&body))?;
            return fraction::from_recursion(&body, parameters[0], &arguments[0], self.cast.spare_index());
        }
        self.fill(body, parameters, &arguments)
    }

    /// The body with the arguments in place of its parameters.
    pub(super) fn fill(&mut self, mut body: Expr, parameters: &[&str], arguments: &[Expr]) -> Result<Expr> {
        self.grow(build::size(&body))?;
        self.deepen(build::depth(&body, &[]))?;
        // An argument may hold a parameter of the same name, so all are first set apart.
        let apart = |place: usize| parameter(&place.to_string());
        for (place, name) in parameters.iter().enumerate() {
            let mut uses = 0;
            build::replace(&mut body, &parameter(name), &mut |slot| {
                slot.kind = Kind::Index(apart(place));
                uses += 1;
            });
            self.grow(build::size(&arguments[place]).saturating_mul(uses.max(1) - 1))?;
        }
        for (place, argument) in arguments.iter().enumerate() {
            check_filling(&body, &apart(place), argument)?;
            build::replace(&mut body, &apart(place), &mut |slot| *slot = argument.clone());
        }
        Ok(body)
    }
}

/// Refuses an argument whose meaning would change in the body: under a sum over one of its indices, or under an
/// operation on the variable.
fn check_filling(body: &Expr, slot: &str, argument: &Expr) -> Result<()> {
    let acts_on_variable = matches!(
        body.kind,
        Kind::Derivative(..) | Kind::Integral(..) | Kind::Call(Function::Reversion | Function::Compose, _)
    );
    let changes = match build::binder(body) {
        Some((index, _)) => build::mentions(argument, index),
        None => acts_on_variable && !matches!(argument.kind, Kind::Number(_) | Kind::Index(_) | Kind::Variable(_)),
    };
    if changes && build::mentions(body, slot) {
        let error = Error::unsupported("this argument would change its meaning inside the definition");
        return Err(error.at(argument.span.clone()).with_hint("write the definition out, or rename its index"));
    }
    build::children(body).into_iter().try_for_each(|child| check_filling(child, slot, argument))
}

pub(super) fn wrong_count(name: &str, count: usize, span: &Span) -> Error {
    let plural = if count == 1 { "" } else { "s" };
    Error::syntax(format!("`{name}` takes {count} argument{plural}")).at(span.clone())
}

fn beside_dummy(name: &str, span: &Span) -> Error {
    let error = Error::unsupported(format!("`{name}` depends on the upper limit of the integral around it"));
    error.at(span.clone()).with_hint("move it out of the integral")
}
