//! Terms of a recurrence with polynomial coefficients, modulo any number.
//!
//! The modulus is split into coprime parts, whose answers the Chinese remainder theorem joins. The primes that divide
//! no denominator stay together and divide freely. Each other prime is a part of its own: in a recurrence of order 1
//! its powers are counted apart from the units, and in any other the work is done modulo a power high enough to
//! outlast every division.

mod extrapolation;
mod first_order;
mod jump;
mod lifted;
mod matrix;
mod parts;
mod periods;
mod residues;
mod samples;
mod steps;
mod task;
#[cfg(test)]
mod tests;
mod unroll;
mod valuation;

use malachite_base::num::arithmetic::traits::{Gcd, ModInverse};

use super::Recurrence;
use crate::arith::{BigMod, Block, Natural, Rational, Word};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use parts::{Factors, Part};
use residues::{Residues, fits_word};
use task::Window;

/// How to reach the first term wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    /// One term after another.
    Unroll,
    /// By products of many steps at once: about sqrt(N) log N operations, and fewer far past a prime of the modulus.
    Sqrt,
}

/// The estimated nanoseconds of [`terms`], or `None` if it would refuse.
pub(crate) fn cost(recurrence: &Recurrence, way: Way, from: i64, count: usize, modulus: &Natural) -> Option<f64> {
    let window = Window::new(recurrence, from, count).ok()?;
    let Some(task) = window.tasks().next() else { return Some(count as f64) };
    let parts = Factors::new(modulus).parts(&task, way).ok()?;
    Some(window.classes() as f64 * parts.iter().map(|part| part.cost(&task)).sum::<f64>())
}

/// The exact terms from the index `from >= recurrence.first` on, reduced modulo `modulus >= 2`.
///
/// Fails with [`ErrorKind::NotInvertible`] only if the denominator of one of these terms has no inverse.
pub(crate) fn terms(
    recurrence: &Recurrence,
    way: Way,
    from: i64,
    count: usize,
    modulus: &Natural,
    control: &Control,
) -> Result<Block> {
    let window = Window::new(recurrence, from, count)?;
    if fits_word(modulus) {
        return join::<Word>(&window, way, modulus, control).map(Block::Words);
    }
    control.reserve(count as f64 * (size_of::<Rational>() + size_of::<Natural>()) as f64, "the terms")?;
    let terms = join::<BigMod>(&window, way, modulus, control)?;
    Ok(Block::Rationals(terms.into_iter().map(Rational::from).collect()))
}

/// Adds up the terms modulo each part, times the residue that is 1 modulo that part and 0 modulo the others.
fn join<R: Residues>(window: &Window, way: Way, modulus: &Natural, control: &Control) -> Result<Vec<R::Elem>> {
    let r = R::modulo(modulus, control);
    let no_residue = |place: usize, denominator: String| {
        let index = window.from + place as i64;
        let message = format!("the term at index {index} has {denominator}, which has no inverse modulo {modulus}");
        Error::new(ErrorKind::NotInvertible, message).with_hint("use a modulus coprime to the denominator, or none")
    };
    let multiple_of = |factor: &Natural| format!("a denominator that is a multiple of {factor}");
    control.reserve(window.count as f64 * r.bytes(&r.zero()) as f64, "the terms")?;
    let mut terms = vec![r.zero(); window.count];
    for (place, term) in window.given.iter().enumerate() {
        terms[place] =
            r.rational(term).map_err(|_| no_residue(place, multiple_of(&term.denominator_ref().gcd(modulus))))?;
    }
    let (factors, mut first_failure) = (Factors::new(modulus), (window.count, None));
    for (task, first) in window.tasks().zip(window.given.len()..) {
        let parts = factors.parts(&task, way)?;
        for part in &parts {
            let weight = (parts.len() > 1).then(|| r.residue(idempotent(part, modulus)));
            let mut place = first;
            part.run(&task, control, &mut |term| {
                match &weight {
                    Some(weight) => r.add_mul(&mut terms[place], weight, &r.residue(term)),
                    None => terms[place] = r.residue(term),
                }
                place += window.stride;
            })?;
            first_failure = first_failure.min((place, part.prime()));
        }
    }
    match first_failure {
        (place, _) if place >= window.count => Ok(terms),
        (place, prime) => Err(no_residue(place, prime.map_or("a denominator".into(), |p| multiple_of(&p.into())))),
    }
}

fn idempotent(part: &Part, modulus: &Natural) -> Natural {
    let others = modulus / &part.modulus;
    (&others % &part.modulus).mod_inverse(&part.modulus).expect("the parts are coprime") * others
}
