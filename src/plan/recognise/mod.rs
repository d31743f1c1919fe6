//! The classes of formulas that have faster methods than plain series.

mod denumerant;
mod holonomic;
mod implicit;
mod lagrange;
mod rational;
mod sequence;
mod terms;

use crate::control::Control;
use crate::error::Result;
use crate::eval::{Program, Subject};
use crate::recurrence::Relation;

pub(super) use denumerant::denumerant;
pub(super) use lagrange::Inversion;
pub(super) use rational::{Fraction, Polynomials};

/// A proved relation for the coefficients or terms, found in about `budget` word operations.
pub(super) fn relation(program: &Program, budget: f64, control: &Control) -> Result<Relation> {
    match &program.subject {
        Subject::Series(goal) => holonomic::relation(program, *goal, budget, control),
        Subject::Sequence(sequences, _) => sequence::relation(program, sequences, control),
    }
}
