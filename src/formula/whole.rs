//! Whole numbers on the command line: `1_000_000`, `10^6`, `1e9+7`, `2^61-1`.

use super::ast::{Expr, Kind};
use super::{parser, quote};
use crate::arith::{Integer, Rational};
use crate::error::{Error, ErrorKind, Result};
use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::logic::traits::SignificantBits;

/// The most bits in all the products and powers of one number.
const MAX_BITS: u64 = 1 << 24;

pub(super) fn read(text: &str) -> Result<Integer> {
    let quoted = || quote(text, 0..text.len());
    let invalid = || {
        let error = Error::invalid(format!("`{}` is not a whole number", quoted()));
        error.with_hint("write it as in 1000000, 1_000_000, 10^6, 1e6 or 2^61-1")
    };
    let too_large = || Error::limit(format!("`{}` is too large: the limit is {MAX_BITS} bits", quoted()));
    let mut budget = MAX_BITS;
    let expr = parser::closed(text, &[]);
    match expr.and_then(|expr| value(&expr, &mut budget).map_err(|kind| Error::new(kind, ""))) {
        Ok(value) => Integer::try_from(value).map_err(|_| invalid()),
        Err(error) if error.kind() == ErrorKind::Limit => Err(too_large()),
        Err(_) => Err(invalid()),
    }
}

fn value(expr: &Expr, budget: &mut u64) -> Result<Rational, ErrorKind> {
    let spend =
        |budget: &mut u64, bits: u64| budget.checked_sub(bits).map(|left| *budget = left).ok_or(ErrorKind::Limit);
    match &expr.kind {
        Kind::Number(number) => Ok(number.clone()),
        Kind::Negate(inner) => Ok(-value(inner, budget)?),
        Kind::Add(operands) | Kind::Multiply(operands) => {
            let mut total = value(&operands[0], budget)?;
            for operand in &operands[1..] {
                spend(budget, total.significant_bits() / 4)?;
                match (&expr.kind, &operand.kind) {
                    (Kind::Add(_), _) => total += value(operand, budget)?,
                    (_, Kind::Reciprocal(divisor)) => {
                        total /=
                            Some(value(divisor, budget)?).filter(|divisor| *divisor != 0).ok_or(ErrorKind::Syntax)?;
                    }
                    _ => total *= value(operand, budget)?,
                }
            }
            Ok(total)
        }
        Kind::Power(base, exponent) => {
            let (base, exponent) = (value(base, budget)?, value(exponent, budget)?);
            let exponent =
                Integer::try_from(exponent).ok().filter(|exponent| *exponent >= 0).ok_or(ErrorKind::Syntax)?;
            let exponent = u64::try_from(&exponent).map_err(|_| ErrorKind::Limit)?;
            spend(budget, base.significant_bits().saturating_sub(2).saturating_mul(exponent))?;
            Ok(base.pow(exponent))
        }
        _ => Err(ErrorKind::Syntax),
    }
}
