//! Constants as text, in the language of formulas.

use std::fmt::{self, Display, Formatter};

use malachite_base::num::logic::traits::SignificantBits;

use super::Constant;
use super::atom::{Atom, Factor};
use crate::arith::Rational;
use crate::arith::rationals::is_integer;

/// A message describes a longer constant instead of showing it.
const MAX_SHOWN_BITS: u64 = 1 << 13;

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        for (place, (monomial, scale)) in self.terms().enumerate() {
            f.write_str(match (place, *scale < 0u32) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            let mut parts: Vec<String> = monomial.factors().iter().map(factor_text).collect();
            if parts.is_empty() || *scale.numerator_ref() != 1u32 {
                parts.insert(0, scale.numerator_ref().to_string());
            }
            f.write_str(&parts.join("*"))?;
            if !is_integer(scale) {
                write!(f, "/{}", scale.denominator_ref())?;
            }
        }
        Ok(())
    }
}

impl Constant {
    /// Text of a bounded length, for a message.
    pub(crate) fn brief(&self) -> String {
        match self.as_rational() {
            Some(value) if value.significant_bits() > 256 => format!("<a number of {} bits>", self.bits()),
            None if self.bits() > MAX_SHOWN_BITS => format!("<an expression of {} terms>", self.terms().count()),
            _ => self.to_string(),
        }
    }
}

fn factor_text((atom, exponent): &Factor) -> String {
    let base = match atom {
        Atom::I => "I".to_string(),
        Atom::Base(base) => base.to_string(),
        Atom::Pi => "Pi".to_string(),
        Atom::E => "e".to_string(),
        Atom::Symbol(symbol) => format!("c{symbol}"),
        Atom::Root(inner) if *exponent == Rational::from_signeds(1, 2) => inner.value.to_string(),
        Atom::Root(inner) => format!("({})", inner.value),
        Atom::Log(inner) => format!("log({})", inner.value),
        Atom::Exp(inner) => return format!("exp({})", inner.value.scaled(exponent)),
    };
    if *exponent == 1u32 {
        base
    } else if *exponent == Rational::from_signeds(1, 2) {
        format!("sqrt({base})")
    } else if is_integer(exponent) && *exponent > 0u32 {
        format!("{base}^{exponent}")
    } else {
        format!("{base}^({exponent})")
    }
}
