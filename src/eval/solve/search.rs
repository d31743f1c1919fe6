//! Undetermined coefficients: make the lowest terms of the residuals vanish, one condition at a time.

use super::{Prefix, System, settled, settled_of};
use crate::arith::{Constant, Rational, Ring, rational_roots};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::eval::scope::{Obstacle, Scope};

/// A coefficient is free if this many later ones have been expressed through it.
const FREE_AFTER: usize = 10;
/// Or if one of those has grown to this many terms.
const MAX_MONOMIALS: usize = 400;
/// How far past its first term that is not zero a residual is searched for a condition that can be solved.
const LOOK_AT_CONDITIONS: i64 = 8;
/// How far a residual that is all zero is searched for any condition.
const LOOK_AT_ZEROS: i64 = 128;
/// Steps for each wanted coefficient, over all branches.
const STEPS_PER_TERM: usize = 200;
/// A divisor's leading coefficients are tried as zero up to this exponent.
const MAX_LEADING_ZEROS: usize = 8;

/// Where the branches of a search ended.
#[derive(Default)]
pub(super) struct Found {
    pub solutions: Vec<Prefix>,
    /// Branches that leave a coefficient free.
    pub open: Vec<Prefix>,
    /// The first reason why a branch could not be followed.
    pub failure: Option<Error>,
    /// Whether constant terms were tried and not derived, so that there may be other solutions.
    pub tried: bool,
}

struct Branch {
    prefix: Prefix,
    /// For each residual, the exponent below which it was last seen to vanish.
    clean: Vec<i64>,
}

/// A value for a symbol.
type Assignment = (u32, Constant);

enum Step {
    /// One of these must hold. None is a contradiction.
    Cases(Vec<Assignment>),
    Stuck,
}

/// Follows every branch from `start` until each unknown has `length` coefficients.
pub(super) fn search(scope: &Scope, system: &System, start: Prefix, length: usize, control: &Control) -> Result<Found> {
    let (mut found, unknowns) = (Found::default(), start.len());
    let mut pending = vec![Branch { prefix: start, clean: vec![i64::MIN; system.residuals.len()] }];
    // Branches where a divisor starts later than it seems to. They count only if nothing else does.
    let mut reserve = vec![];
    for _ in 0..STEPS_PER_TERM * (length + FREE_AFTER) * unknowns {
        let is_empty = found.solutions.is_empty() && found.open.is_empty();
        let Some(mut branch) = pending.pop().or_else(|| reserve.pop().filter(|_| is_empty)) else { return Ok(found) };
        let done = settled(&branch.prefix);
        control.progress("solving term by term", done as u64, length as u64)?;
        scope.set_prefix(branch.prefix.clone());
        scope.assumed.set(None);
        let step = step(scope, system, &mut branch.clean);
        let zeroed = scope.assumed.get().filter(|&symbol| symbol as usize / unknowns < MAX_LEADING_ZEROS);
        reserve.extend(zeroed.map(|symbol| branch.with((symbol, 0.into()))));
        let cases = match (step, scope.obstacle.take()) {
            (Ok(Step::Cases(cases)), _) if cases.is_empty() => continue,
            (Err(error), Some(grain @ Obstacle::Grain(_))) => return Err(scope.blocked(grain, error)),
            (Err(error), _) if error.kind() == ErrorKind::Cancelled => return Err(error),
            _ if done >= length => {
                branch.prefix.iter_mut().for_each(|own| own.truncate(done));
                if !found
                    .solutions
                    .iter()
                    .any(|other| other.iter().zip(&branch.prefix).all(|(a, b)| a[..length] == b[..length]))
                {
                    found.solutions.push(branch.prefix);
                }
                continue;
            }
            (Ok(Step::Cases(cases)), _) if !cases.iter().any(|case| is_runaway(case, done, unknowns)) => cases,
            (Ok(_), _) => {
                found.open.push(branch.prefix);
                continue;
            }
            (Err(error), obstacle) => {
                let forced = match obstacle {
                    Some(Obstacle::Vanishing(value)) => solve(scope, &value),
                    _ => None,
                };
                found.tried |= forced.is_none() && error.kind() == ErrorKind::Unsupported;
                found.failure.get_or_insert(error);
                let first_open = branch.prefix.iter().position(|own| own.first().is_none_or(Option::is_none));
                let trials = |unknown| [1, 0].map(|value| (scope.symbol(unknown, 0), value.into())).to_vec();
                forced.or(first_open.map(trials)).unwrap_or_default()
            }
        };
        pending.extend(cases.into_iter().map(|case| branch.with(case)));
    }
    Err(Error::limit("the equations branch too often to follow").with_hint("pick a solution with --initial"))
}

fn is_runaway((symbol, value): &Assignment, settled: usize, unknowns: usize) -> bool {
    *symbol as usize / unknowns > settled + FREE_AFTER && value.has_symbols()
        || *symbol as usize / unknowns > settled + 4 * FREE_AFTER
        || value.has_symbols() && value.terms().count() > MAX_MONOMIALS
}

impl Branch {
    /// Values that mention the symbol are dropped: the search finds them again without it.
    fn with(&self, (symbol, value): Assignment) -> Self {
        let mut prefix = self.prefix.clone();
        let (exponent, unknown) = (symbol as usize / prefix.len(), symbol as usize % prefix.len());
        for entry in prefix.iter_mut().flatten() {
            entry.take_if(|other| other.has_symbols() && other.symbols().contains(&symbol));
        }
        let own = &mut prefix[unknown];
        own.resize(own.len().max(exponent + 1), None);
        own[exponent] = Some(value);
        Self { prefix, clean: self.clean.clone() }
    }
}

/// The condition on the lowest symbol among the first that each residual offers.
fn step(scope: &Scope, system: &System, clean: &mut [i64]) -> Result<Step> {
    let (mut best, mut failure): (Option<Vec<Assignment>>, _) = (None, None);
    for (&residual, clean) in system.residuals.iter().zip(clean) {
        match first_condition(scope, residual, clean) {
            Ok(Some(cases)) if cases.is_empty() => return Ok(Step::Cases(cases)),
            Ok(Some(cases)) if best.as_ref().is_none_or(|best| cases[0].0 < best[0].0) => best = Some(cases),
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Err(error) => drop(failure.get_or_insert((error, scope.obstacle.take()))),
        }
    }
    // An equation that fails may yet be helped by the others, while they settle the lowest coefficients.
    let lowest_open = settled(&scope.prefix.borrow()) as u32 + 1;
    match (best, failure) {
        (Some(cases), None) => Ok(Step::Cases(cases)),
        (Some(cases), Some(_)) if cases[0].0 < lowest_open * scope.source.unknowns.len() as u32 => {
            Ok(Step::Cases(cases))
        }
        (_, Some((error, obstacle))) => {
            scope.obstacle.replace(obstacle);
            Err(error)
        }
        (None, None) => Ok(Step::Stuck),
    }
}

fn first_condition(scope: &Scope, residual: usize, clean: &mut i64) -> Result<Option<Vec<Assignment>>> {
    let from = scope.floor(residual)?.max(*clean);
    if from > crate::eval::valuation::REACH {
        return Ok(None);
    }
    let mut look = 0;
    loop {
        let upto = from + look * scope.grain + 1;
        let value = scope.exact().expand(residual, upto)?;
        *clean = value.start.min(upto);
        if let Some(cases) = value.below(upto).iter().filter(|c| !c.is_zero()).find_map(|c| solve(scope, c)) {
            return Ok(Some(cases));
        }
        if look >= LOOK_AT_ZEROS || upto - *clean > LOOK_AT_CONDITIONS * scope.grain {
            *clean = (*clean).min(from);
            // A condition on one coefficient does not leave it free, even if its degree or its constants defy solving.
            return match value.below(upto).iter().any(|c| c.symbols().len() == 1) {
                true => Err(Error::unsupported("a condition on a coefficient cannot be solved")),
                false => Ok(None),
            };
        }
        look += 1 + look / 4;
    }
}

/// All the ways in which a condition can vanish, if they can be listed.
fn solve(scope: &Scope, condition: &Constant) -> Option<Vec<Assignment>> {
    let symbols = condition.symbols();
    let linear = |symbol: u32, plain: bool| {
        let [constant, slope] = &condition.as_polynomial(symbol)?[..] else { return None };
        let value = scope.ring.div(&scope.ring.neg(constant), slope).ok().filter(|_| !plain || !slope.has_symbols())?;
        Some([(symbol, value)].into_iter().chain(slope.symbols().into_iter().map(|other| (other, 0.into()))).collect())
    };
    match symbols[..] {
        [] => Some(vec![]),
        [symbol] => linear(symbol, true).or_else(|| {
            let coefficients = condition.as_polynomial(symbol)?.into_iter().map(|c| c.into_rational().ok());
            let roots = rational_roots(&coefficients.collect::<Option<Vec<Rational>>>()?);
            Some(roots.into_iter().rev().map(|root| (symbol, root.into())).collect())
        }),
        _ => [true, false].into_iter().find_map(|plain| symbols.iter().rev().find_map(|&symbol| linear(symbol, plain))),
    }
}

/// The unknown and the exponent of the lowest coefficient that is not settled.
pub(super) fn first_open(prefix: &Prefix) -> (usize, usize) {
    prefix.iter().map(|own| settled_of(own)).enumerate().min_by_key(|&(_, exponent)| exponent).unwrap_or_default()
}
