//! Exponentials, logarithms, sines and cosines.

use std::cmp::Ordering;
use std::f64::consts::PI;

use malachite_base::num::arithmetic::traits::Mod;
use malachite_base::num::basic::traits::{One, Zero};

use super::atom::{Argument, Atom};
use super::power::prime_powers;
use super::{Constant, Constants, unsupported};
use crate::arith::Rational;
use crate::error::{Error, Result};

/// Angles that are multiples of Pi over this have sines and cosines in square roots.
const HALF_TURN: i64 = 120;

/// The angle of a complex number is recognised if it is a multiple of Pi over this.
const RECOGNISED_HALF_TURN: i64 = 12;

impl Constants {
    pub(crate) fn exp(&self, a: &Constant) -> Result<Constant> {
        a.terms().try_fold(Constant::from(1), |product, (monomial, scale)| {
            let single = |atom| Constant::from_factors(vec![(atom, scale.clone())]);
            let factor = match monomial.factors() {
                [] => single(Atom::E),
                [(Atom::I, _), (Atom::Pi, exponent)] if *exponent == 1u32 => self.half_turns(scale)?,
                [(Atom::Log(inner), exponent)] if *exponent == 1u32 => self.principal_power(&inner.value, scale)?,
                _ => single(Atom::Exp(Argument::new(monomial.clone().into(), monomial.is_real())?)),
            };
            self.bounded_mul(&product, &factor)
        })
    }

    /// The principal logarithm.
    pub(crate) fn log(&self, a: &Constant) -> Result<Constant> {
        if a.is_zero() {
            return Err(Error::no_answer("the logarithm of 0 is not defined"));
        }
        let (angle, size, positive) = match self.polar(a)? {
            Some((angle, size)) => (angle, size, true),
            None if a.is_proved_nonzero() => (Rational::ZERO, a.clone(), false),
            None => return Err(unsupported(format!("log({})", a.brief()))),
        };
        let opaque = |value, positive| Ok::<_, Error>(Constant::from(Atom::Log(Argument::new(value, positive)?)));
        let mut log = Constant::i().times(&Constant::pi()).scaled(&angle);
        let (content, rest) = size.content();
        for (prime, count) in prime_powers(&content) {
            log.add_scaled(&opaque(Rational::from(prime).into(), true)?, &count);
        }
        let Some((monomial, _)) = rest.as_term().filter(|(monomial, _)| positive && monomial.is_positive()) else {
            return Ok(log.plus(&opaque(rest, positive)?));
        };
        for (atom, exponent) in monomial.factors() {
            let own = match atom {
                Atom::E => 1.into(),
                Atom::Exp(inner) => inner.value.clone(),
                Atom::Root(inner) => self.log(&inner.value)?,
                Atom::Base(base) => opaque(Rational::from(base).into(), true)?,
                _ => opaque(atom.clone().into(), true)?,
            };
            log.add_scaled(&own, exponent);
        }
        Ok(log)
    }

    /// The sine and the cosine.
    pub(crate) fn sin_cos(&self, a: &Constant) -> Result<(Constant, Constant)> {
        let angle = Constant::i().times(a);
        let (forward, backward) = (self.exp(&angle)?, self.exp(&angle.negated())?);
        Ok((backward.minus(&forward).halved().times(&Constant::i()), forward.plus(&backward).halved()))
    }

    /// exp(i Pi turns), as a product of powers of exp(i Pi/8), exp(i Pi/3) and exp(i Pi/5).
    pub(super) fn half_turns(&self, turns: &Rational) -> Result<Constant> {
        let steps = (turns * Rational::from(HALF_TURN)).mod_op(Rational::from(2 * HALF_TURN));
        let Ok(steps) = i64::try_from(&steps) else {
            let angle = Constant::i().times(&Constant::pi()).scaled(turns);
            return Err(unsupported(format!("exp({})", angle.brief())));
        };
        // 15 eighths + 40 thirds + 24 fifths = steps modulo 240; the last two follow modulo 3 and modulo 5.
        let (thirds, fifths) = (steps % 3, 4 * steps % 5);
        let eighths = (steps - 40 * thirds - 24 * fifths).rem_euclid(2 * HALF_TURN) / 15;
        let sqrt = |a: Constant| self.principal_power(&a, &Rational::from_signeds(1, 2));
        let point = |re: &Constant, im: &Constant| re.plus(&im.times(&Constant::i())).halved();
        let mut result = self.whole_power(&Constant::i(), &(eighths / 4).into())?;
        let mut turn = |root: Constant, count| (0..count).for_each(|_| result = result.times(&root));
        if eighths % 4 != 0 {
            let root_two = sqrt(2.into())?;
            turn(point(&root_two, &root_two), eighths % 4 / 2);
            let cosine = sqrt(root_two.plus(&2.into()))?;
            turn(point(&cosine, &cosine.times(&root_two.minus(&1.into()))), eighths % 2);
        }
        if thirds != 0 {
            turn(point(&1.into(), &sqrt(3.into())?), thirds);
        }
        if fifths != 0 {
            let golden = sqrt(5.into())?.plus(&1.into()).halved();
            turn(point(&golden, &sqrt(Constant::from(3).minus(&golden))?), fifths);
        }
        Ok(result)
    }

    /// The angle in (-1, 1], in units of Pi, and the positive size, if the angle is a simple one.
    pub(super) fn polar(&self, a: &Constant) -> Result<Option<(Rational, Constant)>> {
        match self.sign(a)? {
            Some(Ordering::Greater) => return Ok(Some((Rational::ZERO, a.clone()))),
            Some(Ordering::Less) => return Ok(Some((Rational::ONE, a.negated()))),
            _ => {}
        }
        // Floating point only proposes the angle.
        let Some(disc) = a.direction().filter(|disc| disc.excludes_reals()) else { return Ok(None) };
        let steps = (disc.im.atan2(disc.re) / PI * RECOGNISED_HALF_TURN as f64).round() as i64;
        let angle = Rational::from_signeds(steps, RECOGNISED_HALF_TURN);
        let size = a.times(&self.half_turns(&-&angle)?);
        Ok((self.sign(&size)? == Some(Ordering::Greater)).then_some((angle, size)))
    }
}
