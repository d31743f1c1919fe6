//! Exact numbers in which irrational constants can cancel.
//!
//! A constant is a rational combination of monomials, and a monomial is a product of atoms to rational exponents.
//! Every rewriting is a true identity between principal values, so a constant that comes out rational is that
//! rational. The converse can fail: a sum of opaque atoms may be zero without looking so. Division therefore never
//! trusts the look of a sum. It multiplies the sum down to one monomial, whose atoms are known not to be zero.

mod atom;
mod display;
mod elementary;
mod estimate;
mod inverse;
mod power;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use malachite_base::num::arithmetic::traits::{Floor, Pow};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;

use super::{Integer, Rational, Ring, rationals};
use crate::control::Control;
use crate::error::{Error, Result};
pub(crate) use atom::Monomial;
use atom::{Atom, Factor};

/// The most bits that a power or a function of numbers may have.
pub(crate) const MAX_CONSTANT_BITS: u64 = 1 << 28;

/// The most pairs of monomials that one product inside a power or an inverse may multiply.
const MAX_PAIRS: usize = 1 << 18;

/// A symbol that stands for a second variable. It is not solved for, so it does not count among a constant's symbols.
pub(crate) const PARAMETER: u32 = u32::MAX;

/// A complex number, or an expression in free symbols. The order is structural, not numerical.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constant {
    rational: Rational,
    /// Sorted by monomial. No monomial is 1 and no coefficient is 0.
    others: Vec<(Monomial, Rational)>,
}

impl From<Rational> for Constant {
    fn from(rational: Rational) -> Self {
        Self { rational, others: Vec::new() }
    }
}

impl From<i64> for Constant {
    fn from(value: i64) -> Self {
        Rational::from(value).into()
    }
}

impl From<Monomial> for Constant {
    fn from(monomial: Monomial) -> Self {
        Self::term(monomial, Rational::ONE)
    }
}

impl From<Atom> for Constant {
    fn from(atom: Atom) -> Self {
        Monomial::new(vec![(atom, Rational::ONE)]).into()
    }
}

impl Constant {
    pub(crate) fn pi() -> Self {
        Atom::Pi.into()
    }

    pub(crate) fn e() -> Self {
        Atom::E.into()
    }

    pub(crate) fn i() -> Self {
        Atom::I.into()
    }

    /// A free symbol. It counts as invertible, so whoever solves for it must try the value 0 separately.
    pub(crate) fn symbol(symbol: u32) -> Self {
        Atom::Symbol(symbol).into()
    }

    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        self.others.is_empty().then_some(&self.rational)
    }

    pub(crate) fn into_rational(self) -> Result<Rational, Self> {
        if self.others.is_empty() { Ok(self.rational) } else { Err(self) }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.others.is_empty() && self.rational == 0u32
    }

    /// The size of the representation.
    pub(crate) fn bits(&self) -> u64 {
        let others = self.others.iter().map(|(monomial, scale)| monomial.bits() + scale.significant_bits());
        self.rational.significant_bits() + others.sum::<u64>()
    }

    pub(crate) fn has_symbols(&self) -> bool {
        self.factors().any(|(atom, _)| atom.symbols().iter().any(|&symbol| symbol != PARAMETER))
    }

    /// The symbols that occur, in increasing order.
    pub(crate) fn symbols(&self) -> Vec<u32> {
        let mut symbols: Vec<u32> = self.factors().flat_map(|(atom, _)| atom.symbols()).copied().collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols.retain(|&symbol| symbol != PARAMETER);
        symbols
    }

    /// The coefficients in a symbol from the lowest power up, after multiplying by the power that clears negative
    /// exponents. `None` if the symbol has a fractional or enormous exponent, or stands inside a function.
    pub(crate) fn as_polynomial(&self, symbol: u32) -> Option<Vec<Self>> {
        let variable = Atom::Symbol(symbol);
        if self.factors().any(|(atom, _)| *atom != variable && atom.symbols().contains(&symbol)) {
            return None;
        }
        let degree = |monomial: &Monomial| i16::try_from(&monomial.exponent(&variable)).ok().map(i32::from);
        let degrees: Vec<i32> = self.terms().map(|(monomial, _)| degree(monomial)).collect::<Option<_>>()?;
        let lowest = degrees.iter().fold(0, |lowest, &degree| degree.min(lowest));
        let length = degrees.iter().map(|degree| degree - lowest + 1).max().unwrap_or(0);
        let mut coefficients = vec![Self::default(); length as usize];
        for ((monomial, scale), degree) in self.terms().zip(degrees) {
            coefficients[(degree - lowest) as usize].add_term(&monomial.without(&variable), scale.clone());
        }
        Some(coefficients)
    }

    /// Each monomial with its coefficient, which is not zero.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (&Monomial, &Rational)> {
        let rational = (self.rational != 0u32).then_some((&Monomial::ONE, &self.rational));
        rational.into_iter().chain(self.others.iter().map(|(monomial, scale)| (monomial, scale)))
    }

    /// `self += scale * monomial`.
    pub(crate) fn add_term(&mut self, monomial: &Monomial, scale: Rational) {
        if scale == 0u32 {
            return;
        }
        if monomial.factors().is_empty() {
            return rationals::add_assign(&mut self.rational, &scale);
        }
        match self.others.binary_search_by(|(other, _)| other.cmp(monomial)) {
            Err(place) => self.others.insert(place, (monomial.clone(), scale)),
            Ok(place) => {
                rationals::add_assign(&mut self.others[place].1, &scale);
                if self.others[place].1 == 0u32 {
                    self.others.remove(place);
                }
            }
        }
    }

    /// `self += scale * other`.
    #[inline]
    pub(crate) fn add_scaled(&mut self, other: &Self, scale: &Rational) {
        rationals::add_mul(&mut self.rational, &other.rational, scale);
        for (monomial, own) in &other.others {
            self.add_term(monomial, rationals::product(own, scale));
        }
    }

    fn term(monomial: Monomial, scale: Rational) -> Self {
        let mut term = Self::default();
        term.add_term(&monomial, scale);
        term
    }

    fn as_term(&self) -> Option<(&Monomial, &Rational)> {
        let mut terms = self.terms();
        terms.next().filter(|_| terms.next().is_none())
    }

    fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.others.iter().flat_map(|(monomial, _)| monomial.factors())
    }

    /// The terms whose monomials pass a test.
    fn part(&self, keep: impl Fn(&Monomial) -> bool) -> Self {
        let rational = if keep(&Monomial::ONE) { self.rational.clone() } else { Rational::ZERO };
        Self { rational, others: self.others.iter().filter(|(monomial, _)| keep(monomial)).cloned().collect() }
    }

    /// A product of distinct atoms in order, with the whole parts of the radicals' exponents multiplied out.
    /// The caller bounds those parts.
    fn from_factors(factors: Vec<Factor>) -> Self {
        let (mut scale, mut radicands, mut kept) = (Rational::ONE, Vec::<Arc<_>>::new(), Vec::new());
        for (atom, mut exponent) in factors {
            let whole = || i64::try_from(&(&exponent).floor()).unwrap_or(0);
            let taken = match &atom {
                Atom::I => {
                    let pairs = whole().div_euclid(2);
                    scale *= Rational::from(1 - 2 * (pairs & 1));
                    2 * pairs
                }
                Atom::Base(base) => {
                    scale *= Rational::from(base).pow(whole());
                    whole()
                }
                Atom::Root(radicand) => {
                    radicands.extend((0..whole()).map(|_| radicand.clone()));
                    whole().max(0)
                }
                _ => 0,
            };
            exponent -= Rational::from(taken);
            if exponent != 0u32 {
                kept.push((atom, exponent));
            }
        }
        radicands
            .iter()
            .fold(Self::term(Monomial::new(kept), scale), |product, radicand| product.times(&radicand.value))
    }

    fn scaled(&self, scale: &Rational) -> Self {
        let mut result = Self::default();
        result.add_scaled(self, scale);
        result
    }

    fn negated(&self) -> Self {
        let others = self.others.iter().map(|(monomial, scale)| (monomial.clone(), -scale)).collect();
        Self { rational: -&self.rational, others }
    }

    fn halved(&self) -> Self {
        self.scaled(&Rational::from_signeds(1, 2))
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let mut sum = Self { rational: rationals::sum(&self.rational, &other.rational), others: self.others.clone() };
        other.others.iter().for_each(|(monomial, scale)| sum.add_term(monomial, scale.clone()));
        sum
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        let rational = rationals::difference(&self.rational, &other.rational);
        let mut difference = Self { rational, others: self.others.clone() };
        other.others.iter().for_each(|(monomial, scale)| difference.add_term(monomial, -scale));
        difference
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let mut product = Self::from(rationals::product(&self.rational, &other.rational));
        product.add_irrational_products(self, other);
        product
    }

    /// Adds all of `a * b` but the product of the rational parts.
    #[inline]
    fn add_irrational_products(&mut self, a: &Self, b: &Self) {
        for (monomial, scale) in &b.others {
            self.add_term(monomial, rationals::product(scale, &a.rational));
        }
        for (monomial, scale) in &a.others {
            self.add_term(monomial, rationals::product(scale, &b.rational));
            for (other, other_scale) in &b.others {
                self.add_scaled(&monomial.times(other), &rationals::product(scale, other_scale));
            }
        }
    }
}

/// The ring of [`Constant`]s.
#[derive(Clone, Debug, Default)]
pub(crate) struct Constants {
    control: Control,
}

impl Constants {
    pub(crate) fn new(control: &Control) -> Self {
        Self { control: control.clone() }
    }

    /// A product that respects the limits on size.
    fn bounded_mul(&self, a: &Constant, b: &Constant) -> Result<Constant> {
        self.control.check()?;
        let (a_terms, b_terms) = (a.terms().count(), b.terms().count());
        let work = a.bits().saturating_mul(b_terms as u64).saturating_add(b.bits().saturating_mul(a_terms as u64));
        if a_terms * b_terms > MAX_PAIRS || work > 4 * MAX_CONSTANT_BITS {
            return Err(Error::limit("an expression in irrational constants grows too large to multiply out")
                .with_hint("use smaller exponents, or simplify the constants"));
        }
        Ok(a.times(b))
    }
}

impl Ring for Constants {
    type Elem = Constant;

    fn control(&self) -> &Control {
        &self.control
    }

    fn zero(&self) -> Constant {
        Constant::default()
    }

    fn is_zero(&self, a: &Constant) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Constant, b: &Constant) -> Constant {
        a.plus(b)
    }

    fn sub(&self, a: &Constant, b: &Constant) -> Constant {
        a.minus(b)
    }

    fn mul(&self, a: &Constant, b: &Constant) -> Constant {
        a.times(b)
    }

    fn neg(&self, a: &Constant) -> Constant {
        a.negated()
    }

    fn inv(&self, a: &Constant) -> Result<Constant> {
        self.inverse(a)
    }

    fn add_assign(&self, sum: &mut Constant, a: &Constant) {
        rationals::add_assign(&mut sum.rational, &a.rational);
        a.others.iter().for_each(|(monomial, scale)| sum.add_term(monomial, scale.clone()));
    }

    fn add_mul(&self, sum: &mut Constant, a: &Constant, b: &Constant) {
        rationals::add_mul(&mut sum.rational, &a.rational, &b.rational);
        sum.add_irrational_products(a, b);
    }

    fn int(&self, value: i64) -> Constant {
        value.into()
    }

    fn integer(&self, value: &Integer) -> Constant {
        Rational::from(value).into()
    }

    fn rational(&self, value: &Rational) -> Result<Constant> {
        Ok(value.clone().into())
    }

    fn bytes(&self, a: &Constant) -> usize {
        size_of::<Constant>() + a.others.len() * size_of::<(Monomial, Rational)>() + (a.bits() / 8) as usize
    }
}

/// The error for a constant that has no representation. `what` names it.
fn unsupported(what: String) -> Error {
    Error::unsupported(format!("cannot compute exactly with the constant {what}"))
        .with_hint("rewrite the formula so that this constant cancels or does not occur")
}
