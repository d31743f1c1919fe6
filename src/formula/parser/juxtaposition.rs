//! Products with no sign, and the notes on those that have two readings.

use super::Parser;
use crate::error::{Error, Result};
use crate::formula::ast::{Expr, Kind};
use crate::formula::quote;
use crate::formula::token::{Gap, Symbol::*};

impl Parser<'_> {
    /// Whether a factor follows with no sign of multiplication.
    pub(super) fn juxtaposes(&self) -> Result<bool> {
        let Some(next) = self.rest.first() else { return Ok(false) };
        let follows = match next.symbol {
            // A number that stands alone is a year or a label sooner than a factor.
            Number(_) => {
                let after_digit = self.text[..self.last.end].ends_with(|c: char| c.is_ascii_digit());
                let leads = self.rest.get(1).is_some_and(|after| {
                    after.symbol == Caret || (after.gap == Gap::None && after.symbol.starts_operand())
                });
                leads || (next.gap == Gap::None && !after_digit)
            }
            Differential(_) | Underscore => self.derivative_ahead().is_some() || self.orders_ahead().is_some(),
            symbol => symbol.starts_operand(),
        };
        if follows && next.gap == Gap::Line && self.brackets == 0 {
            let error = Error::syntax("this line does not continue the one before").at(next.span());
            return Err(error.with_hint("give one formula at a time; to continue one, break the line at an operator"));
        }
        Ok(follows)
    }

    /// Reads a run of factors with no signs between them. After a divisor it has two readings.
    pub(super) fn juxtaposed(&mut self, factors: &mut Vec<Expr>, start: usize) -> Result<()> {
        let (before, divisor_end, glued) = (factors.len(), self.last.end, self.rest[0].gap == Gap::None);
        let run_start = self.rest[0].start as usize;
        while self.juxtaposes()? {
            factors.push(self.factor()?);
        }
        let is_number = |expr: &Expr| matches!(expr.kind, Kind::Number(_));
        if let [.., dividend, Expr { kind: Kind::Reciprocal(divisor), span }] = &factors[..before]
            && (glued || !is_number(divisor) || !is_number(dividend))
        {
            let spans =
                [factors[0].span.start.min(start)..span.start, span.start..divisor_end, run_start..self.last.end];
            self.note(|text| {
                let [left, divisor, right] = spans.map(|span| quote(text, span));
                format!("read as `({left}{divisor})*{right}`; for `{left}({divisor}*{right})`, write the brackets")
            });
        }
        Ok(())
    }

    /// `x^2k` and `e^2x` are often meant with the letter in the exponent.
    pub(super) fn note_short_exponent(&mut self, power: &Expr) {
        if let Kind::Power(base, exponent) = &power.kind
            && let Some(next) = self.rest.first().filter(|next| next.gap == Gap::None)
            && let Word(name) = next.symbol
            && self.text[..self.last.end].ends_with(|c: char| c.is_ascii_digit())
            && (matches!(base.kind, Kind::E | Kind::Number(_)) || self.scope.iter().any(|(bound, _)| *bound == name))
        {
            self.note(|text| {
                let (base, exponent) = (quote(text, base.span.clone()), quote(text, exponent.span.clone()));
                format!("read as `({base}^{exponent})*{name}`; for `{base}^({exponent}{name})`, write the brackets")
            });
        }
    }
}
