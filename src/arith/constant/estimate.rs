//! Where a constant lies in the complex plane: enclosures, conjugates and proved signs.

use std::cmp::Ordering;
use std::f64::consts::{E, PI};

use malachite_base::num::arithmetic::traits::{Abs, Reciprocal, Sign};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::rounding_modes::RoundingMode;

use super::atom::{Atom, Factor, Monomial};
use super::{Constant, Constants};
use crate::arith::Rational;
use crate::error::Result;

/// The relative error allowed to each operation: about 2^13 units in the last place, where the few roundings and
/// library calls of one operation commit under ten.
const SLACK: f64 = 1e-12;

/// The absolute error allowed to each operation, which covers underflow.
const UNDERFLOW: f64 = 1e-290;

/// How many square roots an exact comparison may square away.
const MAX_SQUARINGS: u32 = 6;

/// A disc that contains a number. Overflow makes the radius infinite or NaN, and every test of it then fails.
#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub re: f64,
    pub im: f64,
    pub radius: f64,
}

impl Disc {
    /// The disc about a computed centre, widened by the rounding errors of the centre and of the radius.
    fn new(re: f64, im: f64, radius: f64) -> Self {
        Self { re, im, radius: radius + SLACK * (radius + re.hypot(im)) + UNDERFLOW }
    }

    fn rational(value: &Rational) -> Self {
        let nearest = f64::rounding_from(value, RoundingMode::Nearest).0;
        Self::new(nearest, 0.0, if nearest.abs() < f64::MAX { 0.0 } else { f64::INFINITY })
    }

    fn size(self) -> f64 {
        self.re.hypot(self.im)
    }

    fn excludes_zero(self) -> bool {
        self.size() > 2.0 * self.radius
    }

    pub(super) fn excludes_reals(self) -> bool {
        self.im.abs() > self.radius
    }

    fn plus(self, other: Self) -> Self {
        Self::new(self.re + other.re, self.im + other.im, self.radius + other.radius)
    }

    fn times(self, other: Self) -> Self {
        let radius = self.radius * (other.size() + other.radius) + other.radius * self.size();
        Self::new(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re, radius)
    }

    /// |exp(z + d) - exp(z)| <= |exp(z)| (exp(|d|) - 1).
    fn exp(self) -> Self {
        let size = self.re.exp();
        Self::new(size * self.im.cos(), size * self.im.sin(), (size + UNDERFLOW) * self.radius.exp_m1())
    }

    /// Away from the cut, |log(z + d) - log(z)| <= |d| / (|z| - |d|).
    fn log(self) -> Option<Self> {
        (self.excludes_zero() && (self.re > self.radius || self.excludes_reals())).then(|| {
            Self::new(self.size().ln(), self.im.atan2(self.re), self.radius / (self.size() - self.radius) + SLACK)
        })
    }

    fn factor((atom, exponent): &Factor) -> Option<Self> {
        let base = match atom {
            Atom::I => return Some(Self::new(0.0, 1.0, 0.0)),
            Atom::Symbol(_) => return None,
            Atom::Exp(inner) => return Some(inner.value.disc()?.times(Self::rational(exponent)).exp()),
            Atom::Base(base) => Self::rational(&base.into()),
            Atom::Pi => Self::new(PI, 0.0, 0.0),
            Atom::E => Self::new(E, 0.0, 0.0),
            Atom::Root(inner) => inner.value.disc()?,
            Atom::Log(inner) => inner.value.disc()?.log()?,
        };
        match u8::try_from(exponent) {
            Ok(whole) => Some((1..whole).fold(base, |power, _| power.times(base))),
            Err(_) => Some(base.log()?.times(Self::rational(exponent)).exp()),
        }
    }
}

impl Constant {
    /// The value of a real constant, roughly. `None` if it is not known to be real, or is out of range.
    pub(crate) fn approximate(&self) -> Option<f64> {
        let disc = self.disc().filter(|disc| disc.radius.is_finite() && self.is_real())?;
        Some(disc.re)
    }

    pub(super) fn disc(&self) -> Option<Disc> {
        self.terms().try_fold(Disc::new(0.0, 0.0, 0.0), |sum, (monomial, scale)| {
            let mut factors = monomial.factors().iter();
            Some(
                sum.plus(
                    factors.try_fold(Disc::rational(scale), |term, factor| Some(term.times(Disc::factor(factor)?)))?,
                ),
            )
        })
    }

    /// A disc about a positive multiple of the constant, chosen so that no coefficient overflows.
    pub(super) fn direction(&self) -> Option<Disc> {
        self.scaled(&self.terms().map(|(_, scale)| scale.abs()).max()?.reciprocal()).disc()
    }

    /// True if the monomials are known to be linearly independent, or else if an enclosure leaves out zero.
    pub(super) fn is_proved_nonzero(&self) -> bool {
        let independent = self.factors().all(|(atom, _)| match atom {
            Atom::Base(base) => *base <= u64::MAX,
            _ => matches!(atom, Atom::I | Atom::Pi | Atom::Symbol(_)),
        });
        if independent { !self.is_zero() } else { self.direction().is_some_and(Disc::excludes_zero) }
    }

    pub(super) fn exceeds_one(&self) -> bool {
        self.minus(&1.into()).direction().is_some_and(|disc| disc.re > disc.radius)
    }

    /// The complex conjugate, if every atom's is known.
    pub(super) fn conjugate(&self) -> Option<Self> {
        let is_imaginary = |value: &Self| {
            value
                .terms()
                .all(|(monomial, _)| monomial.exponent(&Atom::I) == 1u32 && monomial.without(&Atom::I).is_real())
        };
        let mut conjugate = Self::default();
        for (monomial, scale) in self.terms() {
            let (mut factors, mut scale) = (monomial.factors().to_vec(), scale.clone());
            for (atom, exponent) in &mut factors {
                match atom {
                    Atom::I => scale = -scale,
                    Atom::Exp(inner) if is_imaginary(&inner.value) => *exponent = -&*exponent,
                    _ if atom.is_real() => {}
                    _ => return None,
                }
            }
            conjugate.add_term(&Monomial::new(factors), scale);
        }
        Some(conjugate)
    }

    pub(super) fn is_real(&self) -> bool {
        self.conjugate().is_some_and(|conjugate| conjugate == *self)
    }
}

impl Constants {
    /// The sign of a real constant. `None` if it is not real, or if that or the sign cannot be proved.
    pub(crate) fn sign(&self, a: &Constant) -> Result<Option<Ordering>> {
        if a.is_real() { self.real_sign(a, MAX_SQUARINGS) } else { Ok(None) }
    }

    fn real_sign(&self, a: &Constant, squarings: u32) -> Result<Option<Ordering>> {
        if let Some(value) = a.as_rational() {
            return Ok(Some(value.sign()));
        }
        if let Some((_, scale)) = a.as_term().filter(|(monomial, _)| monomial.is_positive()) {
            return Ok(Some(scale.sign()));
        }
        if let Some(disc) = a.direction().filter(|disc| disc.re.abs() > disc.radius) {
            return Ok(Some(disc.re.total_cmp(&0.0)));
        }
        // The terms nearly cancel. With a = u + v sqrt(r), compare the squares of the two parts.
        let all_real = a.terms().all(|(monomial, _)| monomial.is_real());
        let Some((atom, _)) = a.outer_radical().filter(|&(_, degree)| degree == 2 && all_real && squarings > 0) else {
            return Ok(None);
        };
        let plain = a.part(|monomial| monomial.exponent(&atom) == 0u32);
        let mut cofactor = Constant::default();
        let rooted = a.minus(&plain);
        for (monomial, scale) in rooted.terms() {
            if monomial.exponent(&atom) != Rational::from_signeds(1, 2) {
                return Ok(None);
            }
            cofactor.add_term(&monomial.without(&atom), scale.clone());
        }
        Ok(match (self.real_sign(&plain, squarings - 1)?, self.real_sign(&cofactor, squarings - 1)?) {
            (Some(first), Some(second)) if first == second || first.is_eq() => Some(second),
            (Some(first), Some(_)) => {
                let excess = self.bounded_mul(&plain, &plain)?.minus(&self.bounded_mul(&rooted, &rooted)?);
                self.real_sign(&excess, squarings - 1)?.map(|sign| if first.is_gt() { sign } else { sign.reverse() })
            }
            _ => None,
        })
    }
}
