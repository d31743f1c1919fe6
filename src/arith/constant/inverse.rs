//! Inverses, by multiplying radicals away.

use malachite_base::num::arithmetic::traits::{Lcm, Reciprocal};
use malachite_base::num::basic::traits::One;

use super::atom::{Atom, Monomial};
use super::{Constant, Constants, unsupported};
use crate::arith::rationals::is_integer;
use crate::arith::{Natural, Rational, no_inverse};
use crate::error::{ErrorKind, Result};

/// The prime degrees of the roots that can be cleared from a denominator.
const ROOT_DEGREES: [u64; 6] = [2, 3, 5, 7, 11, 13];

/// The most roots that are cleared from one denominator.
const MAX_ROOTS: usize = 24;

impl Constant {
    /// A radical that occurs inside no other, and the common denominator of its exponents. The imaginary unit
    /// counts as a square root.
    pub(super) fn outer_radical(&self) -> Option<(Atom, u64)> {
        let radicals = self.factors().filter(|(atom, exponent)| match atom {
            Atom::I | Atom::Base(_) => true,
            Atom::Root(_) => !is_integer(exponent),
            _ => false,
        });
        let atom = radicals.map(|(atom, _)| atom).max_by_key(|&atom| (atom.depth(), atom))?;
        let exponents = self.terms().map(|(monomial, _)| radical_exponent(monomial, atom));
        let degree = exponents.fold(Natural::ONE, |degree, exponent| degree.lcm(exponent.into_denominator()));
        Some((atom.clone(), u64::try_from(&degree).ok()?))
    }
}

fn radical_exponent(monomial: &Monomial, atom: &Atom) -> Rational {
    monomial.exponent(atom) >> u32::from(*atom == Atom::I)
}

impl Constants {
    pub(super) fn inverse(&self, a: &Constant) -> Result<Constant> {
        if let Some(value) = a.as_rational() {
            return if *value == 0u32 { Err(no_inverse(0)) } else { Ok(value.reciprocal().into()) };
        }
        self.try_inverse(a)?.ok_or_else(|| unsupported(format!("1/({})", a.brief())))
    }

    pub(super) fn try_inverse(&self, a: &Constant) -> Result<Option<Constant>> {
        // Throughout, a * multiplier = norm. If that ends as a monomial that is not zero, neither is a.
        let (mut norm, mut multiplier) = (a.clone(), Constant::from(1));
        for _ in 0..=MAX_ROOTS {
            if let Some((monomial, scale)) = norm.as_term() {
                let Some(inverse) = self.monomial_inverse(monomial)? else { break };
                return self.bounded_mul(&multiplier, &inverse.scaled(&scale.reciprocal())).map(Some);
            }
            let Some(adjugate) = self.adjugate(&norm)? else { break };
            (norm, multiplier) = (self.bounded_mul(&norm, &adjugate)?, self.bounded_mul(&multiplier, &adjugate)?);
        }
        Ok(None)
    }

    /// A multiplier that clears one root of prime degree p from `a`. Multiplication by `a` is a linear map of
    /// dimension p over the constants without that root, and the Faddeev-LeVerrier recurrence gives its adjugate.
    /// The trace is p times the part without the root.
    fn adjugate(&self, a: &Constant) -> Result<Option<Constant>> {
        let Some((atom, degree)) = a.outer_radical() else { return Ok(None) };
        let Some(prime) = ROOT_DEGREES.into_iter().find(|prime| degree % prime == 0) else { return Ok(None) };
        let remaining = Rational::from(degree / prime);
        let mut adjugate = Constant::from(1);
        for step in 1..prime {
            adjugate = self.bounded_mul(a, &adjugate)?;
            let plain = adjugate.part(|monomial| is_integer(&(radical_exponent(monomial, &atom) * &remaining)));
            adjugate.add_scaled(&plain, &-Rational::from_unsigneds(prime, step));
        }
        Ok(Some(adjugate))
    }

    fn monomial_inverse(&self, monomial: &Monomial) -> Result<Option<Constant>> {
        let (mut factors, mut radicands) = (Vec::new(), Constant::from(1));
        for (atom, exponent) in monomial.factors() {
            let mut exponent = -exponent;
            match atom {
                Atom::Log(inner) if !inner.value.minus(&1.into()).is_proved_nonzero() => return Ok(None),
                Atom::Root(inner) if exponent < 0u32 => match self.try_inverse(&inner.value) {
                    Ok(Some(inverse)) => {
                        radicands = self.bounded_mul(&radicands, &inverse)?;
                        exponent += Rational::ONE;
                    }
                    Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
                    _ => {}
                },
                Atom::Root(inner) => {
                    // The whole part is multiplied out here, where its size is checked.
                    let (whole, fraction) = super::power::split(&exponent);
                    radicands = self.bounded_mul(&radicands, &self.whole_power(&inner.value, &whole)?)?;
                    exponent = fraction;
                }
                _ => {}
            }
            factors.push((atom.clone(), exponent));
        }
        self.bounded_mul(&Constant::from_factors(factors), &radicands).map(Some)
    }
}
