//! A proved recurrence with its initial terms, and proved ways to make it simpler.

use super::direct::{self, Window};
use super::{Task, recognise};
use crate::arith::{Collector, Integer, Rational};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::poly::Polynomial;
use crate::recurrence::{Recurrence, Relation, exact, guess};

/// The most terms from which a simpler recurrence is guessed.
const GUESSING_TERMS: usize = 400;
/// Equations that a guess must meet beyond those that determine it. They only spare a proof that would fail.
const SPARE_TERMS: usize = 8;

/// The recurrence of the terms that the task prints, from `earliest` or the first term, whichever is lower.
pub(super) fn derive(task: &Task, earliest: Option<i64>, budget: f64) -> Result<Recurrence> {
    let control = &task.control.quiet();
    let first = task.program.first(control)?;
    let mut relation = recognise::relation(task.program, budget, control)?;
    if task.egf && first < 0 {
        return Err(
            Error::unsupported("the series has negative exponents, where n! has no value").with_hint("use --ogf")
        );
    } else if task.egf {
        relation = relation.times_factorial()?;
    }
    let from = first.min(earliest.unwrap_or(first));
    let count = (relation.from.max(first + relation.order().max(1) as i64) - from) as usize;
    if count as f64 * count as f64 * COST_PER_SQUARE > budget {
        return Err(Error::limit(format!(
            "the recurrence needs {count} initial terms, which take too long to compute"
        )));
    }
    let initial = direct::rationals(&Task { control, ..task.clone() }, Window { from, count })?;
    Ok(tightened(Recurrence { coefficients: relation.coefficients, first: from, initial }))
}

/// Word operations for n exact terms, over n^2: the terms grow as they go.
const COST_PER_SQUARE: f64 = 0.5;

fn holds_at(coefficients: &[Polynomial], first: i64, terms: &[Rational], position: usize) -> bool {
    let n = Integer::from(first + position as i64);
    let used = coefficients.iter().zip(terms[..=position].iter().rev()).filter(|(c, _)| !c.is_zero());
    coefficients[0].at(&n) != 0 && used.map(|(c, term)| Rational::from(c.at(&n)) * term).sum::<Rational>() == 0
}

/// Drops the initial terms that the recurrence gives anyway.
fn tightened(mut recurrence: Recurrence) -> Recurrence {
    while recurrence.initial.len() > recurrence.order().max(1)
        && holds_at(&recurrence.coefficients, recurrence.first, &recurrence.initial, recurrence.initial.len() - 1)
    {
        recurrence.initial.pop();
    }
    recurrence
}

fn terms(recurrence: &Recurrence, from: i64, count: usize, control: &Control) -> Result<Vec<Rational>> {
    let mut collector = Collector::default();
    exact::send(recurrence, exact::Way::Unroll, from, count, control, &mut collector)?;
    Ok(collector.terms)
}

fn relation_of(recurrence: &Recurrence) -> Relation {
    Relation { coefficients: recurrence.coefficients.clone(), from: recurrence.start() }
}

/// The same sequence by a recurrence of lower order, if one is found.
///
/// It is guessed, then proved. Continue the known terms by the guess. If the known relation follows from the guess,
/// the continuation obeys it too, and so is the sequence itself.
pub(super) fn lowered(known: &Recurrence, control: &Control) -> Result<Option<Recurrence>> {
    let control = &control.quiet();
    for order in 1..known.order().min(GUESSING_TERMS / 2) {
        let degree = ((known.degree() + 2) * (known.order() - order + 1)).min(GUESSING_TERMS / (order + 1));
        let sample = terms(known, known.start(), (order + 1) * (degree + 2) + SPARE_TERMS, control)?;
        let Some(coefficients) = guess::fit(&sample, known.start(), order, degree, control)? else { continue };
        let Ok(guess) = Relation::new(coefficients, known.start() + order as i64) else { continue };
        if let Some(proved) = relation_of(known).follows_from(&guess) {
            let initial = terms(known, known.first, (proved - known.first) as usize + known.order(), control)?;
            let holds = |position| holds_at(&guess.coefficients, known.first, &initial, position);
            if ((guess.from - known.first) as usize..initial.len()).all(holds) {
                return Ok(Some(tightened(Recurrence {
                    coefficients: guess.coefficients,
                    first: known.first,
                    initial,
                })));
            }
        }
    }
    Ok(None)
}

/// The same sequence by the least recurrence with constant coefficients, if one is found and it is new.
pub(super) fn by_constants(known: &Recurrence, control: &Control) -> Result<Option<Recurrence>> {
    let control = &control.quiet();
    let most = if known.degree() == 0 { known.order() } else { (known.order() + 1) * (known.degree() + 1) };
    if 2 * most > GUESSING_TERMS {
        return Ok(None);
    }
    let Some(coefficients) = guess::constant(&terms(known, known.start(), 2 * most + SPARE_TERMS, control)?, control)?
    else {
        return Ok(None);
    };
    let guess = Relation::new(coefficients.clone(), known.start() + coefficients.len() as i64 - 1)?;
    // With constant coefficients already, the guess is proved by the sample: what it leaves of the sequence obeys
    // the known recurrence, and starts with more zeros than that one's order.
    let proved = match known.degree() {
        0 => Some(guess.from).filter(|_| guess.order() < known.order()),
        _ => guess.follows_from(&relation_of(known)),
    };
    let Some(from) = proved else { return Ok(None) };
    let initial = terms(known, known.first, (from - known.first) as usize, control)?;
    Ok(Some(tightened(Recurrence { coefficients: guess.coefficients, first: known.first, initial })))
}
