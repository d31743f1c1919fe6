//! Truncated power series.
//!
//! A series is a slice of coefficients from x^0, and the coefficients past its end are 0. A function that is asked
//! for `n` terms returns at most `n`. One that needs an inverse which the ring lacks fails as [`Ring::inv`] does.
//!
//! [`Ring::inv`]: crate::arith::Ring::inv

mod blocks;
mod circular;
mod compose;
mod exp;
mod factorials;
#[cfg(test)]
mod measure;
mod power;
mod quotient;
mod termwise;
#[cfg(test)]
mod tests;

pub(crate) use circular::sin_cos;
pub(crate) use compose::{compose, reversion};
pub(crate) use exp::{exp, exp_of_derivative, log};
pub(crate) use factorials::{factorials, inverses, invert_all};
pub(crate) use power::pow;
pub(crate) use quotient::{div, inv};
pub(crate) use termwise::{derivative, mul_each, scale};

use crate::error::Result;
use crate::poly::{self, PolyRing, trim};

/// `a * b` to `n` terms.
pub(crate) fn mul<R: PolyRing>(r: &R, a: &[R::Elem], b: &[R::Elem], n: usize) -> Result<Vec<R::Elem>> {
    let (a, b) = (trim(r, a, n), trim(r, b, n));
    if a.len() + b.len() <= n { poly::mul(r, a, b) } else { poly::mul_range(r, a, b, 0, n) }
}
