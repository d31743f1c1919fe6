//! A typed recurrence or closed form as a homogeneous relation.

use super::terms::{Form, Hypergeometric, Reader};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::eval::{Program, Sequences};
use crate::poly::Ratio;
use crate::recurrence::{Relation, past_roots};

/// The longest lag in a recurrence.
const MAX_ORDER: i64 = 1 << 20;

pub(super) fn relation(program: &Program, sequences: &Sequences, control: &Control) -> Result<Relation> {
    let not_linear = || {
        Error::unsupported("this is no linear recurrence with polynomial coefficients and a hypergeometric right side")
    };
    let open: Vec<_> = sequences.rules.iter().filter(|rule| rule.to.is_none()).collect();
    let ([rule], [given]) = (&open[..], &sequences.given[..]) else { return Err(not_linear()) };
    // The rule takes over after every value given and every rule with an upper end.
    let ends = sequences
        .rules
        .iter()
        .filter_map(|other| Some(other.to?.saturating_mul(other.slope).saturating_add(other.offset)));
    let after =
        ends.chain(given.keys().copied()).map(|index| index.saturating_add(1)).fold(program.first(control)?, i64::max);
    let from = (after - rule.offset).max(rule.from.unwrap_or(i64::MIN));
    let reader = Reader { program, control, slot: 0, indices: &[], from: from.into(), visited: 0.into() };
    let Form { terms, free } = reader.read(rule.residual).ok_or_else(not_linear)?;
    let (Some((&lowest, _)), Some((&top, leading))) = (terms.first_key_value(), terms.last_key_value()) else {
        return Err(not_linear());
    };
    if top != rule.offset || top.saturating_sub(lowest) > MAX_ORDER || leading.is_zero() {
        return Err(not_linear());
    }
    reader.from.set(past_roots(leading.numerator(), reader.from.get())?);
    let mut coefficients = vec![Ratio::default(); (top - lowest + 1) as usize];
    terms.into_iter().for_each(|(shift, c)| coefficients[(top - shift) as usize] = c);
    let coefficients = homogeneous(coefficients, free, &reader).ok_or_else(not_linear)?;
    let shifted: Vec<Ratio> = coefficients.iter().map(|c| c.shifted(-top)).collect();
    Relation::from_ratios(&shifted, reader.from.get() + top)
}

/// Removes each free term by subtracting a multiple of the relation at n - 1. While the coefficients are constant, a
/// constant multiple that only lowers the term's degree keeps them so.
fn homogeneous(mut coefficients: Vec<Ratio>, mut free: Vec<Hypergeometric>, reader: &Reader) -> Option<Vec<Ratio>> {
    let is_plain = |term: &Hypergeometric| term.ratio.degree() == 0 && term.factor.denominator().degree() == 0;
    let constant = coefficients.iter().all(|c| c.degree() == 0) && free.iter().all(is_plain);
    while let Some(term) = free.first() {
        reader.control.check().ok()?;
        reader.from.set(reader.from.get() + 1);
        let multiple = if constant { term.ratio.clone() } else { reader.avoid(&term.factor).and(term.step())? };
        let earlier: Vec<Ratio> = coefficients.iter().map(|c| &c.shifted(-1) * &multiple).collect();
        coefficients.push(Ratio::default());
        coefficients[1..].iter_mut().zip(&earlier).for_each(|(own, earlier)| *own = &*own - earlier);
        for other in &mut free {
            reader.avoid(&other.ratio)?;
            other.factor = &other.factor - &(&(&multiple * &other.factor.shifted(-1)) * &other.ratio.inverse()?);
        }
        free.retain(|other| !other.factor.is_zero());
        if free.iter().any(|other| other.factor.cost() > 1e7) {
            return None;
        }
    }
    Some(coefficients)
}
