//! Coefficients of a rational function P/Q in two variables.
//!
//! c(n, k) is the coefficient of x^n y^k in 1/Q, and 0 outside the quadrant. All methods need Q(0, 0) = 1.

pub(crate) mod halving;
mod polynomial;
pub(crate) mod recurrences;
pub(crate) mod table;
#[cfg(test)]
mod tests;
pub(crate) mod walk;

pub(crate) use polynomial::{Bivariate, Cell};
