//! From an element of a tower to its differential equation, and on to the recurrence of its coefficients.

use super::Relation;
use super::tower::{Element, Kind, Tower};
use crate::error::Result;
use crate::poly::{Polynomial, Ratio};

impl Tower<'_> {
    /// A relation for the coefficients of a Laurent series, in which those before its first count as 0.
    ///
    /// The equation may have a polynomial on its right. That only delays the recurrence, and keeps its order low.
    pub(crate) fn relation(&self, series: Element) -> Result<Relation> {
        let (mut equation, right) = self.dependence(series, |member| self.derivative(member), true)?;
        equation.push(right);
        let mut equation = Ratio::cleared(&equation).0;
        let right = equation.pop().unwrap_or_default();
        // The term c x^i f^(j) gives c (m + j - i) ... (m - i + 1) a(m + j - i) at x^m.
        let terms = || {
            equation
                .iter()
                .enumerate()
                .flat_map(|(j, c)| c.coefficients().iter().enumerate().map(move |(i, c)| (j, i, c)))
        };
        let terms = || terms().filter(|(_, _, c)| **c != 0);
        let top = terms().map(|(j, i, _)| j as i64 - i as i64).max().unwrap_or(0);
        let mut coefficients = vec![];
        for (j, i, c) in terms() {
            let lag = (top + i as i64 - j as i64) as usize;
            coefficients.resize(coefficients.len().max(lag + 1), Polynomial::default());
            coefficients[lag] =
                &coefficients[lag] + &(&Polynomial::falling(-(lag as i64), j) * &Polynomial::constant(c.clone()));
        }
        Relation::new(coefficients, if right.is_zero() { i64::MIN / 2 } else { right.degree() as i64 + top + 1 })
    }

    /// The sum of u(m) z^m over m >= 0, where u(0) = 1 and q(m) u(m) = p(m) u(m - 1).
    ///
    /// With T = z d/dz it obeys q(T) F - z p(T + 1) F = q(0). The generators are F, T F, T^2 F, ...
    pub(crate) fn hypergeometric(&mut self, p: &Polynomial, q: &Polynomial, z: &Element) -> Result<Option<Element>> {
        let (p, order) = (p.shifted(1), p.degree().max(q.degree()));
        let part = |polynomial: &Polynomial, k: usize| {
            Element::constant(polynomial.coefficients().get(k).cloned().unwrap_or_default())
        };
        let operator =
            (0..=order).map(|k| self.add(part(q, k), &self.mul(z, &part(&p, k))?.neg())).collect::<Result<Vec<_>>>()?;
        let (Some(scale), Some(inverse)) = (self.inverse(&operator[order])?, self.inverse(z)?) else { return Ok(None) };
        if !self.is_algebraic(z) {
            return Ok(None);
        }
        let generators: Vec<usize> = (0..order).map(|_| self.adjoin(Kind::Plain)).collect();
        let mut chain: Vec<Element> = generators.iter().map(|&generator| Element::generator(generator)).collect();
        let last = chain
            .iter()
            .zip(&operator)
            .try_fold(part(q, 0), |sum, (member, c)| self.add(sum, &self.mul(member, c)?.neg()))?;
        chain.push(self.mul(&last, &scale)?);
        let speed = self.mul(&self.derivative(z)?, &inverse)?;
        for (&generator, next) in generators.iter().zip(&chain[1..]) {
            let derivative = self.mul(next, &speed)?;
            self.define(generator, Kind::Plain, derivative);
        }
        Ok(Some(chain.swap_remove(0)))
    }
}
