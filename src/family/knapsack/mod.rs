//! Sylvester's denumerant E(t): the number of ways to pay t with given coins.
//!
//! It is the coefficient of z^t in the product of 1 / (1 - z^a), and so minus the sum of the residues at roots of
//! unity. With z = w e^s, the coefficient of t^m in it is
//!
//! ```text
//! E_m(t) = (-1)^(m+1) / m! * [s^(-1-m)] Sum_w w^(-t) / Product_a (1 - w^a e^(a s)).
//! ```
//!
//! `waves` and `cones` are two ways to that sum (Xin and Zhang, "An algebraic combinatorial approach to Sylvester's
//! denumerant"). Both take coins without a common factor, and give the `top` highest coefficients.

pub(crate) mod cones;
mod poset;
pub(crate) mod quasi;
pub(crate) mod semigroup;
#[cfg(test)]
mod tests;
mod three;
pub(crate) mod waves;

use malachite_base::num::arithmetic::traits::{Factorial, Gcd};
use malachite_base::num::basic::traits::Zero;

pub(crate) use poset::{Period, periods};

use crate::arith::{Natural, Rational, Ring};
use crate::error::Result;

/// The coins' greatest common divisor, and the coins divided by it.
pub(crate) fn reduced(coins: &[Natural]) -> (Natural, Vec<Natural>) {
    let divisor = coins.iter().fold(Natural::ZERO, Gcd::gcd);
    let coins = coins.iter().map(|coin| coin / &divisor).collect();
    (divisor, coins)
}

/// (-1)^(m+1) / m!.
fn residue_factor(m: usize) -> Rational {
    Rational::from_sign_and_naturals(m % 2 == 1, 1u32.into(), Natural::factorial(m as u64))
}

/// E(0), ..., E(length - 1), one coin at a time.
pub(crate) fn table<R: Ring>(ring: &R, coins: &[Natural], length: usize) -> Result<Vec<R::Elem>> {
    let mut ways = vec![ring.zero(); length];
    ways.first_mut().into_iter().for_each(|empty| *empty = ring.one());
    for (done, coin) in coins.iter().enumerate() {
        ring.control().progress("filling a table", done as u64, coins.len() as u64)?;
        let coin = usize::try_from(coin).unwrap_or(usize::MAX);
        for amount in coin..length {
            let (earlier, later) = ways.split_at_mut(amount);
            ring.add_assign(&mut later[0], &earlier[amount - coin]);
        }
    }
    Ok(ways)
}
