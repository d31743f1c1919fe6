//! Which of several solutions is meant, and what to say when there is none or no single one.

use malachite_base::num::arithmetic::traits::Factorial;

use super::search::{Found, first_open, search};
use super::{MAX_OPEN, Prefix, System, settled_of};
use crate::arith::{Constant, Natural, Rational, Ring};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::eval::scope::Scope;

/// Leading terms that a message shows of a solution, at the least.
const SHOWN: usize = 4;
/// An iteration whose numbers pass this size is not converging.
const DIVERGED_BITS: u64 = 1 << 12;

/// The first `length` coefficients of the solution that has the `given` ones.
pub(in crate::eval) fn choose(
    scope: &Scope,
    system: &System,
    given: Prefix,
    length: usize,
    control: &Control,
) -> Result<Prefix> {
    let has_conditions = given.iter().any(|own| !own.is_empty());
    let mut found = search(scope, system, given.clone(), length, control)?;
    if has_conditions && found.solutions.is_empty() && found.open.is_empty() && found.failure.is_none() {
        let free = search(scope, system, vec![vec![]; given.len()], length, control)?;
        if !free.solutions.is_empty() || !free.open.is_empty() {
            let solutions = list(scope, system, &free.solutions, &free.open);
            return Err(Error::no_answer(format!(
                "the initial values contradict the equation, which is solved by {solutions}"
            ))
            .with_hint("correct or drop them; they are scaled as the output is"));
        }
    }
    if found.solutions.len() + found.open.len() > 1
        && let Some(reached) = reached_by_iteration(scope, system, &found, length)
    {
        let chosen = found.solutions.remove(reached);
        let others = list(scope, system, &found.solutions, &found.open);
        control.note(&format!("took the solution that iterating from 0 reaches; --initial can pick another: {others}"));
        return Ok(chosen);
    }
    let tried = found.tried;
    let chosen = only(scope, system, found)?;
    if tried {
        let taken = list(scope, system, std::slice::from_ref(&chosen), &[]);
        control
            .note(&format!("only 0 and 1 were tried as the constant term, giving {taken}; --initial can pick another"));
    }
    Ok(chosen)
}

/// Continues a chosen solution.
pub(in crate::eval) fn extend(
    scope: &Scope,
    system: &System,
    prefix: Prefix,
    length: usize,
    control: &Control,
) -> Result<Prefix> {
    only(scope, system, search(scope, system, prefix, length, control)?)
}

/// The one solution, or the reason why there is not just one.
fn only(scope: &Scope, system: &System, mut found: Found) -> Result<Prefix> {
    match (found.solutions.len(), &found.open[..], found.failure) {
        (1, [], _) => Ok(found.solutions.remove(0)),
        (0, [], Some(error)) if matches!(error.kind(), ErrorKind::Undetermined | ErrorKind::Unsupported) => {
            Err(Error::undetermined(
                "no power series solution was found: its first term cannot be derived, and is not 0 or 1",
            )
            .with_hint("give it, as in --initial 'a(0)=2'"))
        }
        (0, [], Some(error)) => Err(error),
        (0, [], None) => {
            Err(Error::no_answer("the equation has no solution that is a power series with rational coefficients")
                .with_hint(
                    "check it for a slip; for a solution with a pole or a root, solve for x*A, or put x^2 for x",
                ))
        }
        (0, [open], _) => {
            let (unknown, exponent) = first_open(open);
            let (name, variable) = (&scope.source.unknowns[unknown], &scope.source.variable);
            Err(Error::undetermined(format!(
                "the equation leaves the coefficient of {variable}^{exponent} in {name} free"
            ))
            .with_hint(format!("give it, as in --initial '{}({exponent})=1'", name.to_lowercase())))
        }
        (_, open, _) => {
            let solutions = list(scope, system, &found.solutions, open);
            Err(Error::undetermined(format!("the equation has several solutions: {solutions}"))
                .with_hint("pick one by its leading terms, as in --initial 'a(0)=1'"))
        }
    }
}

/// How many leading terms tell all these apart.
fn telling(all: &[&Prefix]) -> usize {
    let common = |a: &Prefix, b: &Prefix| {
        let differences = a.iter().zip(b).filter_map(|(a, b)| a.iter().zip(b).position(|(a, b)| a != b));
        differences.min().unwrap_or(0)
    };
    all.iter().flat_map(|a| all.iter().map(move |b| common(a, b) + 1)).max().unwrap_or(1)
}

fn list(scope: &Scope, system: &System, solutions: &[Prefix], open: &[Prefix]) -> String {
    let all: Vec<&Prefix> = solutions.iter().chain(open).collect();
    let shown = telling(&all).max(SHOWN);
    let describe = |(name, own): (&String, &Vec<Option<Constant>>)| {
        let scale = |k: usize| Rational::from(Natural::factorial(if system.egf { k as u64 } else { 0 })).into();
        let known = own.iter().take(settled_of(own).min(shown)).flatten().enumerate();
        let terms: String = known.map(|(k, c)| format!("{}, ", scope.ring.mul(c, &scale(k)).brief())).collect();
        format!("{name} = {terms}{}...", if settled_of(own) < shown { "anything, " } else { "" })
    };
    let solution =
        |prefix: &&Prefix| scope.source.unknowns.iter().zip(*prefix).map(describe).collect::<Vec<_>>().join(" with ");
    all.iter().map(solution).collect::<Vec<_>>().join(" or ")
}

/// The solution whose telling terms `A = ...` reaches from 0.
fn reached_by_iteration(scope: &Scope, system: &System, found: &Found, length: usize) -> Option<usize> {
    let (sides, ring) = (system.iteration.as_ref()?, &scope.ring);
    let depth = telling(&found.solutions.iter().chain(&found.open).collect::<Vec<_>>()).min(length);
    let mut current: Prefix = vec![vec![]; sides.len()];
    for _ in 0..=2 * (depth + 1) * sides.len() {
        current.iter_mut().for_each(|own| own.resize(depth + MAX_OPEN, Some(ring.zero())));
        scope.set_prefix(current);
        let upto = (depth as i64 + 1) * scope.grain;
        let next = |&side| Some(scope.exact().expand(side, upto).ok()?.into_range(ring, 0, scope.grain, depth + 1));
        let values: Vec<Vec<Constant>> = sides.iter().map(next).collect::<Option<_>>()?;
        if values.iter().flatten().any(|c| c.bits() > DIVERGED_BITS) {
            return None;
        }
        current = values.into_iter().map(|own| own.into_iter().map(Some).collect()).collect();
    }
    found.solutions.iter().position(|solution| solution.iter().zip(&current).all(|(a, b)| a[..depth] == b[..depth]))
}
