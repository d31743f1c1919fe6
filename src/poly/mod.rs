//! Products of dense polynomials.
//!
//! A polynomial is a slice of coefficients from x^0, and the coefficients past its end are 0.

mod constants;
mod convolver;
mod cost;
mod kronecker;
mod meter;
mod ntt;
mod pages;
mod polynomial;
mod product;
mod ratio;
mod ring;
#[cfg(test)]
pub(crate) mod tests;
mod word;

pub(crate) use convolver::{Convolver, Pair};
pub(crate) use kronecker::mul_integers;
pub(crate) use meter::{Meter, reserve};
pub(crate) use pages::zeros;
pub(crate) use polynomial::Polynomial;
pub(crate) use product::{mul, mul_range, sparse_terms, trim, window};
pub(crate) use ratio::Ratio;
pub(crate) use ring::{PolyRing, sum_of_products};
