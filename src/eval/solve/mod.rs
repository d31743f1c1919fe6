//! Equations in unknown series.
//!
//! The first coefficients are found one at a time with symbols, which is where solutions branch, fail or stay
//! free. If the equations are regular from there on, Newton's method takes over. If not, the symbolic search
//! goes all the way, in polynomial time.

mod choice;
mod newton;
mod search;

use super::graph::Id;
use crate::arith::Constant;

pub(super) use choice::{choose, extend};
pub(super) use newton::{Linearisation, linearise, newton};

/// How many coefficients past the settled ones an equation may mention.
pub(super) const MAX_OPEN: usize = 300;

/// For each unknown, the coefficients that have a value. A value may have other coefficients' symbols in it.
pub(super) type Prefix = Vec<Vec<Option<Constant>>>;

#[derive(Debug, Default)]
pub(super) struct System {
    /// Each must be zero.
    pub residuals: Vec<Id>,
    pub tangents: Option<Vec<Id>>,
    /// For each unknown A, the right side of its equation `A = ...`, if all have one.
    pub iteration: Option<Vec<Id>>,
    /// Whether coefficients are shown to the user times n!.
    pub egf: bool,
}

/// How many coefficients every unknown has free of symbols.
pub(super) fn settled(prefix: &Prefix) -> usize {
    prefix.iter().map(|own| settled_of(own)).min().unwrap_or(usize::MAX)
}

fn settled_of(own: &[Option<Constant>]) -> usize {
    own.iter().take_while(|c| c.as_ref().is_some_and(|c| !c.has_symbols())).count()
}
