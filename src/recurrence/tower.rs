//! Algebras over Q(x) that are closed under differentiation.
//!
//! Each generator stands for one series, and comes with its derivative and, if it is algebraic, a rule that lowers
//! its powers. Those are true of the series, so whatever follows from them is proved. They need not be all that is
//! true: a relation that is missed only makes an equation larger than it could be.

use std::cell::Cell;
use std::collections::BTreeMap;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::poly::Ratio;

/// The largest dimension in which a linear dependence is looked for.
const MAX_DIMENSION: usize = 64;

/// Exponents other than 0, by generator.
type Monomial = BTreeMap<usize, i64>;

/// A polynomial in the generators, with no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Element(BTreeMap<Monomial, Ratio>);

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// The generator to this power is the element.
    Algebraic(i64, Element),
    /// Never zero, so that it may have negative exponents.
    Unit,
    Plain,
    /// An unknown whose equation is still being read.
    Free,
}

pub(crate) struct Tower<'a> {
    /// With their derivatives.
    generators: Vec<(Kind, Element)>,
    /// Word operations left.
    budget: Cell<f64>,
    control: &'a Control,
}

impl From<Ratio> for Element {
    fn from(value: Ratio) -> Self {
        Self::term(Monomial::new(), value)
    }
}

impl Element {
    fn term(monomial: Monomial, coefficient: Ratio) -> Self {
        Self((!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect())
    }

    pub(crate) fn constant(value: impl Into<crate::arith::Rational>) -> Self {
        Ratio::constant(value).into()
    }

    pub(crate) fn generator(generator: usize) -> Self {
        Self::term([(generator, 1)].into(), Ratio::constant(1))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn neg(&self) -> Self {
        Self(self.0.iter().map(|(monomial, c)| (monomial.clone(), -c)).collect())
    }

    /// The part without generators.
    pub(super) fn rational_part(&self) -> Ratio {
        self.0.get(&Monomial::new()).cloned().unwrap_or_default()
    }

    pub(crate) fn as_ratio(&self) -> Option<Ratio> {
        self.generators().next().is_none().then(|| self.rational_part())
    }

    pub(crate) fn generators(&self) -> impl Iterator<Item = usize> {
        self.0.keys().flat_map(|monomial| monomial.keys().copied())
    }

    /// The most factors from a set of generators that one term has.
    pub(crate) fn degree_in(&self, set: impl Fn(usize) -> bool) -> i64 {
        let degree =
            |monomial: &Monomial| monomial.iter().filter(|(generator, _)| set(**generator)).map(|(_, k)| k).sum();
        self.0.keys().map(degree).max().unwrap_or(0)
    }

    /// The coefficients as a polynomial in a generator that has no negative exponent. None for zero.
    pub(crate) fn coefficients(&self, generator: usize) -> Vec<Self> {
        let mut coefficients = vec![];
        for (monomial, c) in &self.0 {
            let mut rest = monomial.clone();
            let exponent = rest.remove(&generator).unwrap_or(0) as usize;
            coefficients.resize(coefficients.len().max(exponent + 1), Self::default());
            coefficients[exponent].0.insert(rest, c.clone());
        }
        coefficients
    }
}

fn times(a: &Monomial, b: &Monomial) -> Monomial {
    let mut product = a.clone();
    b.iter().for_each(|(&generator, exponent)| *product.entry(generator).or_default() += exponent);
    product.retain(|_, exponent| *exponent != 0);
    product
}

impl<'a> Tower<'a> {
    pub(crate) fn new(budget: f64, control: &'a Control) -> Self {
        Self { generators: vec![], budget: budget.into(), control }
    }

    /// A new generator, with the derivative 0 until [`Self::define`] gives another.
    pub(crate) fn adjoin(&mut self, kind: Kind) -> usize {
        self.generators.push((kind, Element::default()));
        self.generators.len() - 1
    }

    pub(crate) fn define(&mut self, generator: usize, kind: Kind, derivative: Element) {
        self.generators[generator] = (kind, derivative);
    }

    pub(crate) fn is_free(&self, generator: usize) -> bool {
        matches!(self.generators[generator].0, Kind::Free)
    }

    pub(crate) fn is_algebraic(&self, a: &Element) -> bool {
        a.generators().all(|generator| matches!(self.generators[generator].0, Kind::Algebraic(..)))
    }

    pub(crate) fn spend(&self, cost: f64) -> Result<()> {
        self.budget.set(self.budget.get() - cost);
        if self.budget.get() < 0.0 {
            return Err(Error::limit("deriving a recurrence for this formula takes too long"));
        }
        self.control.check()
    }

    /// `sum += coefficient * monomial`, with high powers lowered.
    fn add_term(&self, sum: &mut Element, monomial: Monomial, coefficient: Ratio) -> Result<()> {
        let mut pending = vec![(monomial, coefficient)];
        while let Some((monomial, coefficient)) = pending.pop() {
            self.spend(coefficient.cost())?;
            let too_high =
                monomial.iter().rev().find_map(|(&generator, exponent)| match &self.generators[generator].0 {
                    Kind::Algebraic(degree, lower) if exponent >= degree => Some((generator, *degree, lower)),
                    _ => None,
                });
            if let Some((generator, degree, lower)) = too_high {
                let rest = times(&monomial, &[(generator, -degree)].into());
                pending.extend(lower.0.iter().map(|(other, c)| (times(&rest, other), c * &coefficient)));
                continue;
            }
            let total = sum.0.remove(&monomial).map_or_else(|| coefficient.clone(), |own| &own + &coefficient);
            if !total.is_zero() {
                sum.0.insert(monomial, total);
            }
        }
        Ok(())
    }

    pub(crate) fn add(&self, mut a: Element, b: &Element) -> Result<Element> {
        b.0.iter().try_for_each(|(monomial, c)| self.add_term(&mut a, monomial.clone(), c.clone()))?;
        Ok(a)
    }

    pub(crate) fn mul(&self, a: &Element, b: &Element) -> Result<Element> {
        let mut product = Element::default();
        for ((left, c), (right, d)) in a.0.iter().flat_map(|a| b.0.iter().map(move |b| (a, b))) {
            self.spend(c.cost().max(d.cost()))?;
            self.add_term(&mut product, times(left, right), c * d)?;
        }
        Ok(product)
    }

    pub(crate) fn pow(&self, base: &Element, exponent: u64) -> Result<Element> {
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(Element::constant(1), |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { Ok(square) }
        })
    }

    /// The polynomial with these coefficients, at a point.
    pub(crate) fn evaluate(&self, coefficients: &[Element], point: &Element) -> Result<Element> {
        coefficients.iter().rev().try_fold(Element::default(), |value, c| self.add(self.mul(&value, point)?, c))
    }

    pub(crate) fn derivative(&self, a: &Element) -> Result<Element> {
        let mut sum = Element::default();
        for (monomial, c) in &a.0 {
            self.add_term(&mut sum, monomial.clone(), c.derivative())?;
            for (&generator, &exponent) in monomial {
                let outer = Element::term(times(monomial, &[(generator, -1)].into()), c * &Ratio::constant(exponent));
                sum = self.add(sum, &self.mul(&outer, &self.generators[generator].1)?)?;
            }
        }
        Ok(sum)
    }

    /// The inverse of a product of units and an algebraic element, from the minimal polynomial of the latter.
    pub(crate) fn inverse(&self, a: &Element) -> Result<Option<Element>> {
        let Some(first) = a.0.keys().next() else { return Ok(None) };
        let units = first.iter().filter(|(generator, _)| matches!(self.generators[**generator].0, Kind::Unit));
        let units =
            Element::term(units.map(|(&generator, exponent)| (generator, -exponent)).collect(), Ratio::constant(1));
        let a = self.mul(a, &units)?;
        if let Some(ratio) = a.as_ratio() {
            return ratio.inverse().map(|inverse| self.mul(&inverse.into(), &units)).transpose();
        } else if !self.is_algebraic(&a) {
            return Ok(None);
        }
        let relation = self.dependence(Element::constant(1), |power| self.mul(power, &a), false)?.0;
        let Some(scale) = (-&relation[0]).inverse() else { return Ok(None) };
        let coefficients: Vec<Element> = relation[1..].iter().map(|c| (c * &scale).into()).collect();
        self.mul(&self.evaluate(&coefficients, &a)?, &units).map(Some)
    }

    /// The first combination of `first`, `next(first)`, ... that is zero or, if `up_to_rational`, has no generator.
    /// Returns its coefficients and its value.
    pub(crate) fn dependence(
        &self,
        first: Element,
        next: impl Fn(&Element) -> Result<Element>,
        up_to_rational: bool,
    ) -> Result<(Vec<Ratio>, Ratio)> {
        // Each row is 1 at its pivot and 0 at earlier pivots, and knows its combination.
        let mut rows: Vec<(Monomial, Element, Vec<Ratio>)> = vec![];
        let mut member = first;
        while rows.len() <= MAX_DIMENSION {
            let (mut rest, mut combination) = (member.clone(), vec![Ratio::default(); rows.len()]);
            combination.push(Ratio::constant(1));
            for (pivot, row, known) in &rows {
                let Some(factor) = rest.0.get(pivot).map(|c| -c) else { continue };
                rest = self.add(rest, &self.mul(row, &factor.clone().into())?)?;
                for (own, other) in combination.iter_mut().zip(known) {
                    self.spend(2.0 * other.cost().max(factor.cost()))?;
                    *own = &*own + &(other * &factor);
                }
            }
            let candidates = rest.0.iter().filter(|(monomial, _)| !up_to_rational || !monomial.is_empty());
            let Some((pivot, scale)) =
                candidates.min_by_key(|(_, c)| c.degree()).and_then(|(m, c)| Some((m.clone(), c.inverse()?)))
            else {
                return Ok((combination, rest.rational_part()));
            };
            rows.push((
                pivot,
                self.mul(&rest, &scale.clone().into())?,
                combination.iter().map(|c| c * &scale).collect(),
            ));
            member = next(&member)?;
        }
        Err(Error::limit(format!("the formula's differential equation has an order over {MAX_DIMENSION}")))
    }
}
