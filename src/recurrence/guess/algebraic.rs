//! Algebraic equations that fit given terms.

use malachite_base::num::basic::traits::Zero;

use super::field::Field;
use crate::arith::{Rational, Rationals};
use crate::error::Result;
use crate::poly::Polynomial;
use crate::recurrence::equation::{Equation, Operation, cleared};
use crate::series;

/// A series that starts at a power of x up to this gets an equation of its own. Others are x^k times such a series.
pub(super) const MAX_VALUATION: i64 = 8;

/// An equation needs one more term to spare for this many unknowns. Theta functions and continued fractions follow
/// algebraic series for some terms longer than chance would have it.
pub(super) const UNKNOWNS_PER_SPARE: usize = 2;

/// A candidate is checked on this many terms first, then on four times as many, and so on.
const FIRST_CHECK: usize = 1024;

/// The sum of `parts[j]` A^j, to `length` terms.
fn evaluate(parts: &[Vec<Rational>], terms: &[Rational], length: usize, field: &Field) -> Result<Vec<Rational>> {
    let (ring, mut sum) = (Rationals::new(field.control), vec![]);
    for part in parts.iter().rev() {
        sum = series::mul(&ring, &sum, &terms[..terms.len().min(length)], length)?;
        sum.resize(length, Rational::ZERO);
        sum.iter_mut().zip(part).for_each(|(sum, c)| *sum += c);
        sum = sum.iter().map(|c| field.reduce(c)).collect::<Result<_>>()?;
    }
    Ok(sum)
}

fn valuation(series: &[Rational]) -> Option<usize> {
    series.iter().position(|c| *c != 0u32)
}

/// Completes and verifies an equation for the series of `terms`, given the coefficients of A, A^2, ... Returns the
/// equation of x^`shift` times that series, and the number of terms that confirm it.
pub(super) fn judge(
    coefficients: &[Polynomial],
    terms: &[Rational],
    shift: i64,
    spare: usize,
    field: &Field,
) -> Result<Option<(Equation, usize)>> {
    let rationals = |c: &Polynomial| c.coefficients().iter().map(Rational::from).collect::<Vec<_>>();
    let mut parts: Vec<Vec<Rational>> = [vec![]].into_iter().chain(coefficients.iter().map(rationals)).collect();
    let slope: Vec<_> = coefficients.iter().zip(1..).map(|(c, j)| rationals(&(c * &Polynomial::constant(j)))).collect();
    // If the derivative in A starts at x^delay, a change in a(n) shows at x^(n + delay), once n is past the delay.
    let mut length = terms.len().min(FIRST_CHECK);
    let Some(delay) = valuation(&evaluate(&slope, terms, length / 3, field)?) else { return Ok(None) };
    let rest = loop {
        let mut rest = evaluate(&parts, terms, length + delay, field)?;
        rest.truncate(rest.iter().rposition(|c| *c != 0u32).map_or(0, |last| last + 1));
        if 2 * rest.len() > length {
            return Ok(None);
        } else if length == terms.len() {
            break rest;
        }
        length = terms.len().min(4 * length);
    };
    let freedom = parts.iter().map(Vec::len).sum::<usize>() - 1;
    let settled = rest.len().saturating_sub(delay).max(delay + 1);
    let confirmed = terms[settled..].iter().filter(|term| **term != 0u32).count().saturating_sub(freedom);

    // By Hensel's lemma an exact solution starts with `head` if the equation holds exactly up to x^(2 delay). Modulo a
    // prime, the part without A is chosen so that it does.
    let exact = Field { prime: None, control: field.control };
    let head = field.lift_all(&terms[..2 * delay + 2]);
    if confirmed < spare + freedom / UNKNOWNS_PER_SPARE
        || valuation(&evaluate(&slope, &head, delay + 1, &exact)?) != Some(delay)
    {
        return Ok(None);
    }
    let later = field.lift_all(rest.get(head.len()..).unwrap_or_default());
    parts[0] = evaluate(&parts, &head, head.len(), &exact)?.into_iter().chain(later).map(|c| -c).collect();
    Ok(Some((shifted(parts, &head[..=delay.max(usize::from(shift == -1))], shift), confirmed)))
}

/// The equation of x^`shift` times the solution that starts with `head`.
fn shifted(mut parts: Vec<Vec<Rational>>, head: &[Rational], mut shift: i64) -> Equation {
    let mut head = head.to_vec();
    if (1..=MAX_VALUATION).contains(&shift) {
        let by = std::mem::take(&mut shift) as usize;
        for (part, missing) in parts.iter_mut().rev().zip(0..) {
            part.splice(..0, vec![Rational::ZERO; by * missing]);
        }
        head.splice(..0, vec![Rational::ZERO; by]);
    } else if shift == -1 && head[0] == 0u32 {
        for (power, part) in parts.iter_mut().enumerate() {
            part.splice(..0, vec![Rational::ZERO; power]);
        }
        (head, shift) = (head.split_off(1), 0);
    }
    let mut coefficients = cleared(&parts);
    let right = -&coefficients[0];
    coefficients[0] = Polynomial::default();
    let conditions = head.into_iter().enumerate().collect();
    Equation { operation: Operation::Power, coefficients, right, conditions, shift }.reduced()
}
