//! Linear recurrences that fit given terms, and what the terms say for them.

use malachite_base::num::basic::traits::Zero;

use super::ansatz::{Ansatz, Family, Sweep};
use super::field::Field;
use super::massey::ShiftRegister;
use crate::arith::{Integer, Rational};
use crate::control::Control;
use crate::error::Result;
use crate::poly::Polynomial;
use crate::recurrence::Recurrence;

/// The equations to spare in [`fit`] and [`constant`].
const FIT_SPARE: usize = 4;

/// Modulo a prime, a recurrence is run exactly over at most this many terms to pass its singular indices.
const MAX_EXACT_RUN: usize = 5000;

/// The coefficients c_0, ..., c_order of least degree, c_0 not zero, with the sum of c_j(n) a(n - j) zero at every n
/// whose terms are all given. The last ones may be zero.
pub(crate) fn fit(
    terms: &[Rational],
    first: i64,
    order: usize,
    most_degree: usize,
    control: &Control,
) -> Result<Option<Vec<Polynomial>>> {
    let (field, sweep) = (Field::new(None, control)?, Sweep::Parts(order + 1));
    let all = terms.len().saturating_sub(order);
    let unknowns = (order + 1).saturating_mul(most_degree.saturating_add(1)).min(all + 1);
    let mut equations = Ansatz::enough_equations(unknowns, FIT_SPARE).min(all);
    loop {
        let family = Family::Recurrence { first };
        let ansatz = Ansatz { family, terms, sweep, unknowns, equations, required: equations, spare: FIT_SPARE };
        let Some(solution) = field.solve(&ansatz)? else { return Ok(None) };
        let mut coefficients = sweep.polynomials(solution);
        coefficients.resize(order + 1, Polynomial::default());
        if holds_from(&coefficients, terms, first, &field)? == order {
            return Ok(Some(with_positive_lead(coefficients)));
        } else if equations == all {
            return Ok(None);
        }
        equations = all;
    }
}

/// As [`fit`], with constant coefficients and the least order. The last ones are zero if the first terms are irregular.
pub(crate) fn constant(terms: &[Rational], control: &Control) -> Result<Option<Vec<Polynomial>>> {
    let field = Field::new(None, control)?;
    let Some(solution) = field.solve(&ShiftRegister { terms, spare: FIT_SPARE })? else { return Ok(None) };
    let coefficients: Vec<Polynomial> = solution.into_iter().map(Polynomial::constant).collect();
    Ok((holds_from(&coefficients, terms, 0, &field)? < coefficients.len()).then_some(coefficients))
}

fn with_positive_lead(coefficients: Vec<Polynomial>) -> Vec<Polynomial> {
    if coefficients[0].is_negative() { coefficients.iter().map(|c| -c).collect() } else { coefficients }
}

/// The sum of c_j(n) a(n - j), where `terms` ends with a(n).
fn residual(coefficients: &[Polynomial], terms: &[Rational], n: i64) -> Rational {
    let pairs = coefficients.iter().zip(terms.iter().rev()).filter(|(c, term)| !c.is_zero() && **term != 0u32);
    pairs.map(|(c, term)| Rational::from(c.at(&n.into())) * term).sum()
}

/// The first position, at least the order, from which the relation holds to the end.
fn holds_from(coefficients: &[Polynomial], terms: &[Rational], first: i64, field: &Field) -> Result<usize> {
    let order = coefficients.len() - 1;
    for place in (order..terms.len()).rev() {
        field.control.progress("checking the terms", (terms.len() - place) as u64, terms.len() as u64)?;
        if !field.is_zero(&residual(coefficients, &terms[..=place], first + place as i64)) {
            return Ok(place + 1);
        }
    }
    Ok(order)
}

/// The terms of a guess, and how strictly a candidate is judged.
pub(super) struct Evidence<'a> {
    pub field: &'a Field<'a>,
    pub terms: &'a [Rational],
    pub first: i64,
    /// How many zeros the terms start with.
    pub zeros: usize,
    pub spare: usize,
}

impl Evidence<'_> {
    /// Verifies a candidate that may fail at `irregular` terms after the leading zeros. Returns it with its initial
    /// terms, and the number of terms that confirm it.
    pub(super) fn judge(
        &self,
        mut coefficients: Vec<Polynomial>,
        irregular: usize,
    ) -> Result<Option<(Recurrence, usize)>> {
        let Self { field, terms, first, .. } = *self;
        coefficients.truncate(coefficients.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
        // A common factor only excuses the relation at its roots.
        let gcd = coefficients.iter().fold(Polynomial::default(), |gcd, c| if gcd.is_one() { gcd } else { gcd.gcd(c) });
        let coefficients = with_positive_lead(coefficients.iter().map(|c| c.over(&gcd)).collect());
        let mut recurrence = Recurrence { coefficients, first, initial: vec![] };
        let (coefficients, order, degree) = (&recurrence.coefficients, recurrence.order(), recurrence.degree());
        let from = holds_from(coefficients, terms, first, field)?;
        if from > order.max(self.zeros) + irregular {
            return Ok(None);
        }
        let lags: Vec<usize> = (0..=order).filter(|&lag| !coefficients[lag].is_zero()).collect();
        let is_telling = |place: &usize| degree == 0 || lags.iter().any(|lag| terms[place - lag] != 0u32);
        let freedom = if degree == 0 { order } else { lags.len() * (degree + 1) - 1 };
        let past_zeros = if self.zeros < terms.len() { self.zeros } else { 0 };
        let confirmed = (from.max(past_zeros)..terms.len()).filter(is_telling).count().saturating_sub(freedom);

        let position =
            |root: Integer| usize::try_from(&(root - Integer::from(first))).ok().filter(|&at| at < terms.len());
        let singular = coefficients[0].roots().into_iter().filter_map(position).max();
        let start = singular.map_or(0, |place| place + 1).max(from).max(1);
        let confirmed = confirmed.min(terms.len().saturating_sub(start));
        if confirmed < self.spare {
            return Ok(None);
        }
        recurrence.initial = field.lift_all(&terms[..start]);
        Ok(self.is_reproduced(&recurrence)?.then_some((recurrence, confirmed)))
    }

    /// Where the leading coefficient vanishes only modulo the prime, the term is that of the exact recurrence, reduced.
    fn is_reproduced(&self, recurrence: &Recurrence) -> Result<bool> {
        let Self { field, terms, first, .. } = *self;
        let lead = |place: usize| Rational::from(recurrence.coefficients[0].at(&(first + place as i64).into()));
        let mut places = recurrence.initial.len()..terms.len();
        let Some(last) = field.prime.and_then(|_| places.rfind(|&place| field.is_zero(&lead(place)))) else {
            return Ok(true);
        };
        let mut run = recurrence.initial.clone();
        for place in run.len()..=last {
            field.control.check()?;
            run.push(Rational::ZERO);
            run[place] = -residual(&recurrence.coefficients, &run, first + place as i64) / lead(place);
            if place > MAX_EXACT_RUN || !field.is_zero(&(&run[place] - &terms[place])) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
