//! Terms modulo a number that is coprime to every denominator. A chunk of steps shares one inversion.

use super::jump::Jump;
use super::matrix::Matrix;
use super::residues::{Prices, Residues};
use super::steps::Steps;
use super::task::{Emit, Shape, Task};
use crate::error::Result;
use crate::series::invert_all;

/// The cost of one step.
pub(super) fn price(shape: Shape, prices: Prices) -> f64 {
    let division = if shape.divides { 0.5 * (3 + shape.lags) as f64 } else { 0.0 };
    prices.coefficients(shape) + (1.5 + 0.5 * shape.lags as f64 + division) * prices.mul
}

pub(super) fn run<R: Residues>(r: &R, task: &Task, jump: Option<&Jump>, emit: Emit) -> Result<()> {
    let mut steps = Steps::new(r, task);
    let (order, divides) = (steps.order(), task.shape().divides);
    r.control().reserve(4.0 * order as f64 * r.bytes(&r.zero()) as f64, "the state of the recurrence")?;
    if !divides {
        let inverse = r.inv(&steps.polynomials[0][0])?;
        steps.polynomials.iter_mut().for_each(|polynomial| r.scale(polynomial, &inverse));
    }
    let mut terms = task.initial.iter().map(|term| r.rational(term)).collect::<Result<Vec<_>>>()?;
    let mut first = 0;
    if let Some(jump) = jump {
        terms.push(r.one());
        let mut state = Matrix { order, entries: terms };
        jump.apply(&steps, task.skip, &mut state)?;
        let inverse = r.inv(&state.entries[order])?;
        (terms, first) = (state.entries, task.skip);
        terms.truncate(order);
        r.scale(&mut terms, &inverse);
    }
    let mut columns = steps.columns(first)?;
    for (len, wanted) in [(task.skip - first, false), (task.count as u64, true)] {
        columns.walk(r, len, |values| {
            let (lead, values) = values.split_first_mut().expect("there is a leading coefficient");
            if divides {
                invert_all(r, lead)?;
                values.iter_mut().for_each(|column| r.mul_each(column, lead));
            }
            if terms.len() >= 2 * order {
                terms.drain(..terms.len() - order);
            }
            extend(r, &steps.lags, values, &mut terms);
            if wanted {
                terms[terms.len() - lead.len()..].iter().for_each(|term| emit(R::natural(term)));
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// Appends a term for each row of coefficients. The lowest orders keep their state in registers.
fn extend<R: Residues>(r: &R, lags: &[usize], values: &[Vec<R::Elem>], terms: &mut Vec<R::Elem>) {
    let known = terms.len();
    terms.resize(known + values[0].len(), r.zero());
    let mut last = terms[known - 1].clone();
    match lags {
        [1] => {
            for (term, c) in terms[known..].iter_mut().zip(&values[0]) {
                last = r.mul(&last, c);
                term.clone_from(&last);
            }
        }
        [1, 2] => {
            let mut before = terms[known - 2].clone();
            for ((term, near), far) in terms[known..].iter_mut().zip(&values[0]).zip(&values[1]) {
                *term = r.dot([(far, &before), (near, &last)].into_iter());
                before = std::mem::replace(&mut last, term.clone());
            }
        }
        _ => {
            for (row, n) in (known..terms.len()).enumerate() {
                terms[n] = r.dot(lags.iter().zip(values).rev().map(|(lag, c)| (&c[row], &terms[n - lag])));
            }
        }
    }
}
