//! Polynomial equations in the free generators of a tower.

use super::tower::{Element, Kind, Tower};
use crate::error::{Error, Result};

/// The largest Sylvester matrix. Its determinant is expanded over subsets of columns.
const MAX_SYLVESTER: usize = 14;

impl Tower<'_> {
    /// Consequences of the equations that do not have the generator.
    pub(crate) fn eliminate(&self, equations: Vec<Element>, generator: usize) -> Result<Vec<Element>> {
        let degree = |equation: &Element| equation.degree_in(|other| other == generator);
        let (mut with, mut without): (Vec<_>, Vec<_>) =
            equations.into_iter().partition(|equation| degree(equation) > 0);
        with.sort_by_key(degree);
        for other in with.iter().skip(1) {
            without.push(self.resultant(&with[0].coefficients(generator), &other.coefficients(generator))?);
        }
        without.retain(|equation| !equation.is_zero());
        Ok(without)
    }

    fn resultant(&self, a: &[Element], b: &[Element]) -> Result<Element> {
        if let [constant, slope] = a {
            // slope^degree b(-constant / slope).
            let (root, mut power) = (constant.neg(), Element::constant(1));
            return b.iter().rev().try_fold(Element::default(), |value, c| {
                let value = self.add(self.mul(&value, &root)?, &self.mul(c, &power)?)?;
                power = self.mul(&power, slope)?;
                Ok(value)
            });
        }
        let size = a.len() + b.len() - 2;
        if size > MAX_SYLVESTER {
            return Err(Error::limit("the equations are of too high a degree to eliminate an unknown"));
        }
        // By set of columns, the minor of the first rows.
        let mut minors = vec![Element::default(); 1 << size];
        minors[0] = Element::constant(1);
        for columns in 0..minors.len() - 1 {
            let (minor, row) = (std::mem::take(&mut minors[columns]), columns.count_ones() as usize);
            let (entries, shift) = if row < b.len() - 1 { (a, row) } else { (b, row + 1 - b.len()) };
            for (entry, column) in
                entries.iter().zip(shift..).filter(|(_, column)| columns >> column & 1 == 0 && !minor.is_zero())
            {
                let term = self.mul(&minor, entry)?;
                let term = if (columns >> column).count_ones() % 2 == 1 { term.neg() } else { term };
                minors[columns | 1 << column] = self.add(std::mem::take(&mut minors[columns | 1 << column]), &term)?;
            }
        }
        Ok(minors.swap_remove((1 << size) - 1))
    }

    /// The quotient and the remainder, if the divisor's leading coefficient has an inverse.
    fn divide(&self, mut rest: Vec<Element>, divisor: &[Element]) -> Result<Option<(Vec<Element>, Vec<Element>)>> {
        let degree = divisor.len() - 1;
        let Some(inverse) = self.inverse(&divisor[degree])? else { return Ok(None) };
        let mut quotient = vec![Element::default(); rest.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            quotient[k] = self.mul(&rest[k + degree], &inverse)?;
            for (own, c) in rest[k..].iter_mut().zip(divisor) {
                *own = self.add(std::mem::take(own), &self.mul(&quotient[k], c)?.neg())?;
            }
        }
        rest.truncate(rest.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
        Ok(Some((quotient, rest)))
    }

    /// A root of the polynomial with these coefficients: any one, since they are all alike to the tower.
    pub(crate) fn root(&mut self, coefficients: Vec<Element>) -> Result<Option<Element>> {
        let Some(coefficients) = self.squarefree(coefficients)? else { return Ok(None) };
        let (lower, leading) = coefficients.split_at(coefficients.len() - 1);
        let Some(scale) = self.inverse(&leading[0].neg())? else { return Ok(None) };
        if let [constant] = lower {
            return self.mul(constant, &scale).map(Some);
        } else if lower.is_empty() || !coefficients.iter().all(|c| self.is_algebraic(c)) {
            return Ok(None);
        }
        let generator = self.adjoin(Kind::Free);
        let root = Element::generator(generator);
        let kind = Kind::Algebraic(lower.len() as i64, self.mul(&self.evaluate(lower, &root)?, &scale)?);
        self.define(generator, kind.clone(), Element::default());
        // From P(x, y) = 0 follows y' = -P_x / P_y.
        let by_x = coefficients.iter().map(|c| self.derivative(c)).collect::<Result<Vec<_>>>()?;
        let Some(inverse) = self.inverse(&self.evaluate(&self.slope(&coefficients)?, &root)?)? else { return Ok(None) };
        let derivative = self.mul(&self.evaluate(&by_x, &root)?, &inverse)?.neg();
        self.define(generator, kind, derivative);
        Ok(Some(root))
    }

    fn slope(&self, coefficients: &[Element]) -> Result<Vec<Element>> {
        coefficients.iter().zip(0..).skip(1).map(|(c, k)| self.mul(c, &Element::constant(k))).collect()
    }

    fn squarefree(&self, coefficients: Vec<Element>) -> Result<Option<Vec<Element>>> {
        if coefficients.len() <= 2 {
            return Ok(Some(coefficients).filter(|coefficients| coefficients.len() == 2));
        }
        let (mut gcd, mut next) = (coefficients.clone(), self.slope(&coefficients)?);
        while next.len() > 1 {
            let Some((_, rest)) = self.divide(gcd, &next)? else { return Ok(None) };
            (gcd, next) = (next, rest);
        }
        Ok(if next.is_empty() {
            self.divide(coefficients, &gcd)?.map(|(quotient, _)| quotient)
        } else {
            Some(coefficients)
        })
    }
}
