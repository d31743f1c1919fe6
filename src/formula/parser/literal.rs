//! Numbers as written: decimals and exponents are exact.

use super::Parser;
use crate::arith::{Natural, Rational};
use crate::error::{Error, Result};
use crate::formula::ast::{Expr, Kind};
use crate::formula::limits::MAX_EXPONENT;
use crate::formula::{build, lexer};
use malachite_base::num::arithmetic::traits::Pow;

/// A power of ten counts as one part of the formula for this many digits.
const DIGITS_PER_PART: u64 = 4;

impl Parser<'_> {
    pub(super) fn number(&mut self, spelling: &str) -> Result<Expr> {
        let value = match spelling.parse::<u64>() {
            Ok(small) => Rational::from(small),
            Err(_) => self.long_number(spelling)?,
        };
        Ok(build::node(Kind::Number(value), &self.last))
    }

    fn long_number(&mut self, spelling: &str) -> Result<Rational> {
        let (mantissa, exponent) = spelling.split_once(['e', 'E']).unwrap_or((spelling, "0"));
        let Some(exponent) = exponent.parse::<i64>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT)
        else {
            return Err(
                Error::limit(format!("the exponent of this number is past {MAX_EXPONENT}")).at(self.last.clone())
            );
        };
        self.grow((exponent.unsigned_abs() / DIGITS_PER_PART) as usize)?;
        let digits: String = mantissa.chars().map(lexer::plain_digit).filter(char::is_ascii_digit).collect();
        let digits: Natural =
            digits.parse().map_err(|()| Error::syntax("this is not a number").at(self.last.clone()))?;
        let scale = exponent - mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i64);
        Ok(Rational::from(digits) * Rational::from(10).pow(scale))
    }
}
