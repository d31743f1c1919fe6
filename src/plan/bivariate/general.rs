//! Any formula in two variables, as a series in one whose coefficients are polynomials.
//!
//! On the line x = t, y = s t, the coefficient of t^d is the polynomial with the coefficients c(d - k, k), of degree at most
//! d in s. It is found from its values at d + 1 numbers s, each of which is a job for the engine in one variable. A formula
//! that acts on x alone (by a derivative, a reversion or a substitution) is not a function on such lines. It is expanded in x
//! with y as an exact symbol, so its coefficients must be polynomials in y.

use malachite_base::num::arithmetic::traits::Factorial;
use rayon::prelude::*;

use super::no_expansion;
use crate::arith::{Constant, Constants, Natural, PARAMETER, Rational, Ring, Word, primes, random};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::eval::{Domain, Program, Second};
use crate::family::bivariate::Cell;
use crate::formula::ast::Tree;

/// The first slope. Smaller ones often make a leading term cancel.
const FIRST_SLOPE: i64 = 3;
/// Slopes at which the formula may fail before it is given up.
const SPARE_SLOPES: usize = 8;
/// Degrees in which the coefficients are checked, exactly, to be polynomials in s.
const CHECKED_DEGREES: usize = 12;

pub(super) fn coefficients(
    tree: &Tree,
    cells: &[Cell],
    modulus: Option<&Natural>,
    egf: bool,
    control: &Control,
) -> Result<Vec<Rational>> {
    match on_lines(tree, cells, modulus, control) {
        Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Undetermined) => {
            with_symbol(tree, cells, egf, control)
        }
        outcome => outcome,
    }
}

fn with_symbol(tree: &Tree, cells: &[Cell], egf: bool, control: &Control) -> Result<Vec<Rational>> {
    control.explain("method: series in the first variable, with the second as a symbol");
    let (program, variable) = (Program::with_second(tree, egf, Second::Symbol, control)?, &tree.variables[1]);
    if program.first(control)? < 0 {
        return Err(no_expansion("it has a pole there"));
    }
    let (ring, y) = (Constants::new(control), Constant::symbol(PARAMETER));
    let rows = program.terms(&ring, 0, cells.iter().map(|(n, _)| n + 1).max().unwrap_or(0))?;
    let polynomial = |row: &Constant| {
        // The coefficients start at y^0 only if no negative power had to be cleared.
        let coefficients = row.as_polynomial(PARAMETER)?;
        let rebuilt = coefficients.iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, &y), c));
        coefficients.into_iter().map(|c| c.into_rational().ok()).collect::<Option<Vec<_>>>().filter(|_| rebuilt == *row)
    };
    let rows = rows.iter().map(polynomial).collect::<Option<Vec<_>>>().ok_or_else(|| {
        Error::unsupported(format!(
            "a formula that acts on one variable alone needs coefficients that are polynomials in {variable}"
        ))
    })?;
    Ok(cells.iter().map(|&(n, k)| rows[n].get(k).cloned().unwrap_or_default()).collect())
}

fn on_lines(tree: &Tree, cells: &[Cell], modulus: Option<&Natural>, control: &Control) -> Result<Vec<Rational>> {
    let length =
        cells.iter().map(|(n, k)| n.saturating_add(*k).saturating_add(1)).max().unwrap_or(0).max(CHECKED_DEGREES);
    let n = length as f64;
    control.reserve(
        n * n * if modulus.is_some() { 24.0 } else { 200.0 + n * n.log2() / 4.0 },
        "the series on all lines",
    )?;
    let line = |slope: Rational, control: &Control| {
        let program = Program::with_second(tree, false, Second::Slope(slope), control)?;
        if program.first(control)? < 0 { Err(no_expansion("it has a pole there")) } else { Ok(program) }
    };
    let (quiet, mut lines, mut failures) = (&control.quiet(), vec![], 0);
    for slope in FIRST_SLOPE.. {
        match line(slope.into(), if lines.is_empty() && failures == 0 { control } else { quiet }) {
            Ok(program) => lines.push((slope, program)),
            Err(error) if failures == SPARE_SLOPES || error.kind() != ErrorKind::NoAnswer => return Err(error),
            Err(_) => failures += 1,
        }
        if lines.len() == length {
            break;
        }
    }
    control.explain(&format!("method: series on {length} lines through the origin, and interpolation"));
    let slope = (random::fresh_seed()? >> 2 | 1 << 61) as i64;
    let check = (slope, line(slope.into(), quiet)?);
    let job = Lines { lines: &lines, check: &check, control };
    let word = modulus
        .and_then(|modulus| u64::try_from(modulus).ok())
        .filter(|&word| word > (length + 2 * SPARE_SLOPES) as u64 && primes::is_prime(word));
    let ring = Constants::new(quiet);
    let Some(word) = word else {
        let rational = |value: Constant| {
            value
                .into_rational()
                .map_err(|value| Error::no_answer(format!("a coefficient is {}, which is not rational", value.brief())))
        };
        return job.coefficients(&ring, cells, length)?.into_iter().map(rational).collect();
    };
    job.coefficients(&ring, &[], CHECKED_DEGREES)?;
    Ok(job.coefficients(&Word::new(word.into(), quiet), cells, length)?.into_iter().map(Rational::from).collect())
}

struct Lines<'a> {
    lines: &'a [(i64, Program)],
    /// At a random slope. A coefficient that is no polynomial in s differs from its interpolation there.
    check: &'a (i64, Program),
    control: &'a Control,
}

impl Lines<'_> {
    fn coefficients<R: Domain>(&self, ring: &R, cells: &[Cell], length: usize) -> Result<Vec<R::Elem>> {
        let (lines, done) = (&self.lines[..length], std::sync::atomic::AtomicU64::new(0));
        let expand = |(_, program): &(i64, Program)| {
            self.control.progress(
                "expanding on lines",
                done.fetch_add(1, std::sync::atomic::Ordering::Relaxed),
                length as u64,
            )?;
            program.terms(ring, 0, length)
        };
        let values: Vec<Vec<R::Elem>> = lines.par_iter().map(expand).collect::<Result<_>>()?;
        // Lagrange's basis, times a factorial that makes it whole.
        let scale = ring.integer(&Natural::factorial((lines[length - 1].0 - FIRST_SLOPE) as u64).into());
        let mut master = vec![ring.one()];
        for (slope, _) in lines {
            master.insert(0, ring.zero());
            (1..master.len())
                .for_each(|k| master[k - 1] = ring.sub(&master[k - 1], &ring.mul(&master[k], &ring.int(*slope))));
        }
        let basis = |(slope, _): &(i64, Program)| {
            let differences = lines
                .iter()
                .filter(|(other, _)| other != slope)
                .fold(ring.one(), |all, (other, _)| ring.mul(&all, &ring.int(slope - other)));
            let (weight, mut quotient) = (ring.div(&scale, &differences)?, master[1..].to_vec());
            (1..length)
                .rev()
                .for_each(|k| quotient[k - 1] = ring.add(&quotient[k - 1], &ring.mul(&quotient[k], &ring.int(*slope))));
            Ok(quotient.iter().map(|c| ring.mul(c, &weight)).collect())
        };
        let (basis, inverse): (Vec<Vec<R::Elem>>, _) =
            (lines.par_iter().map(basis).collect::<Result<_>>()?, ring.inv(&scale)?);
        let at_check = ring.int(self.check.0);
        let weights: Vec<_> = basis
            .iter()
            .map(|own| own.iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, &at_check), c)))
            .collect();
        let entry = |degree: usize, k: usize| {
            ring.mul(&ring.dot(values.iter().zip(&basis).map(|(own, basis)| (&own[degree], &basis[k]))), &inverse)
        };
        for (degree, expected) in self.check.1.terms(ring, 0, length)?.iter().enumerate() {
            let is_low = degree + 1 == length
                || ring.is_zero(&entry(degree, degree + 1)) && ring.is_zero(&entry(degree, length - 1));
            if !is_low || ring.dot(values.iter().map(|own| &own[degree]).zip(&weights)) != ring.mul(expected, &scale) {
                return Err(no_expansion(&format!("its terms of total degree {degree} are no polynomial")));
            }
        }
        cells.par_iter().map(|&(n, k)| self.control.check().map(|()| entry(n + k, k))).collect()
    }
}
