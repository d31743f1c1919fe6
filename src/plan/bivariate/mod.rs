//! Coefficients of a formula in two variables.

mod general;
mod rational;

use malachite_base::num::arithmetic::traits::Factorial;

use super::Request;
use super::choice::MAX_DERIVING;
use super::reduce::Reduction;
use crate::arith::{Block, Collector, Natural, Rational, Sink};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::family::bivariate::recurrences::{Rule, derive};
use crate::family::bivariate::{Bivariate, Cell};
use crate::formula::ast::Tree;
use crate::plan::Method;

fn require_two(tree: &Tree) -> Result<()> {
    if tree.variables.len() == 2 {
        return Ok(());
    }
    Err(Error::invalid(format!("the formula has only the variable {}", tree.variables[0]))
        .with_hint("give one index, or name both variables with --vars"))
}

fn no_expansion(reason: &str) -> Error {
    Error::no_answer(format!("the formula has no expansion at the origin: {reason}"))
        .with_hint("multiply it by what makes it a power series, or shift a variable")
}

/// The coefficients at the cells, each times the factorial of its first index for an e.g.f.
pub(crate) fn coefficients(tree: &Tree, cells: &[Cell], request: &Request, control: &Control) -> Result<Vec<Rational>> {
    require_two(tree)?;
    let egf = request.egf.or(tree.egf).unwrap_or(false);
    let fraction = rational::recognise(tree, control)?.filter(|_| request.method != Method::Series);
    if fraction.is_none() && ![Method::Auto, Method::Series].contains(&request.method) {
        return Err(Error::unsupported("this method needs a rational function").with_hint("leave out --method"));
    }
    let compute = |modulus: Option<&Natural>| match &fraction {
        Some(fraction) => rational::coefficients(fraction, cells, modulus, request.method, control),
        None => general::coefficients(tree, cells, modulus, egf, control),
    };
    let modulus = request.modulus.as_ref().filter(|modulus| **modulus > 1u32);
    let (mut values, modulus) = match compute(modulus) {
        Err(error) if error.kind() == ErrorKind::NotInvertible && modulus.is_some() => (compute(None)?, None),
        values => (values?, modulus),
    };
    if egf {
        // An exact fraction may need the factors of n! that the modulus would take.
        let modulus = modulus.filter(|_| values.iter().all(|value| *value.denominator_ref() == 1u32));
        let mut factorials = std::collections::BTreeMap::from([(0, Natural::from(1u32))]);
        for (value, &(n, _)) in values.iter_mut().zip(cells) {
            let (&known, last) = factorials.range(..=n).next_back().expect("0! is there");
            let factorial = match modulus {
                Some(modulus) => (known + 1..=n).fold(last.clone(), |product, k| product * Natural::from(k) % modulus),
                None if n > known + 16 => Natural::factorial(n as u64),
                None => (known + 1..=n).fold(last.clone(), |product, k| product * Natural::from(k)),
            };
            *value *= Rational::from(&factorial);
            factorials.insert(n, factorial);
        }
    }
    let Some(modulus) = &request.modulus else { return Ok(values) };
    let mut reduced = Collector::default();
    Reduction::new(modulus, &0.into(), &mut reduced).put(Block::Rationals(values)).map_err(|error| {
        match error.kind() {
            ErrorKind::NotInvertible => {
                Error::new(error.kind(), format!("a coefficient has a denominator with no inverse modulo {modulus}"))
                    .with_hint("use --egf, or another modulus")
            }
            _ => error,
        }
    })?;
    Ok(reduced.terms)
}

/// The numerator, and the recurrences N, K and B of 1 over the denominator.
pub(crate) fn recurrences(tree: &Tree, control: &Control) -> Result<(Bivariate, [Rule; 3])> {
    require_two(tree)?;
    let [p, q] = rational::recognise(tree, control)?
        .ok_or_else(|| Error::unsupported("in two variables, recurrences are derived for rational functions only"))?;
    control.progress("deriving recurrences", 0, 1)?;
    let [n, k] = derive(&q, MAX_DERIVING, control)?;
    Ok((p, [n, k, Rule::of_denominator(&q)]))
}
