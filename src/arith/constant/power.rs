//! Powers and roots.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{CheckedRoot, Floor, Gcd, Parity, Pow, Reciprocal};
use malachite_base::num::basic::traits::Zero;
use malachite_base::num::logic::traits::{BitAccess, SignificantBits};

use super::atom::{Argument, Atom, Factor};
use super::{Constant, Constants, MAX_CONSTANT_BITS, unsupported};
use crate::arith::rationals::is_integer;
use crate::arith::{Integer, Natural, Rational, log2, primes, signed_numerator};
use crate::error::{Error, Result};

/// How many square roots may be involved in denesting one.
const MAX_DENESTING: u32 = 4;

/// The floor and the fractional part.
pub(super) fn split(value: &Rational) -> (Integer, Rational) {
    let whole = value.floor();
    let fraction = value - Rational::from(&whole);
    (whole, fraction)
}

/// A positive rational as a product of powers of primes, and of parts too large to factor.
pub(super) fn prime_powers(value: &Rational) -> Vec<(Natural, Rational)> {
    let above = primes::split(value.numerator_ref()).into_iter().map(|(base, count)| (base, count.into()));
    let below = primes::split(value.denominator_ref()).into_iter().map(|(base, count)| (base, -Rational::from(count)));
    let mut powers: Vec<_> = above.chain(below).collect();
    powers.sort();
    powers
}

impl Constant {
    /// A positive rational, and the quotient by it, whose coefficients are coprime integers.
    pub(super) fn content(&self) -> (Rational, Self) {
        let content = self.terms().fold(Rational::ZERO, |content, (_, scale)| content.gcd(scale));
        let rest = self.scaled(&(&content).reciprocal());
        (content, rest)
    }
}

impl Constants {
    /// The principal power, except that an odd root of a negative real number is real. 0^0 is 1.
    pub(crate) fn power(&self, base: &Constant, exponent: &Constant) -> Result<Constant> {
        let describe = || format!("({})^({})", base.brief(), exponent.brief());
        if base.is_zero() {
            return match self.sign(exponent)? {
                Some(Ordering::Equal) => Ok(1.into()),
                Some(Ordering::Greater) => Ok(0.into()),
                Some(Ordering::Less) => Err(Error::no_answer("division by zero: 0 is raised to a negative power")),
                None => Err(unsupported(describe())),
            };
        }
        let Some(exponent) = exponent.as_rational() else {
            return self.exp(&self.bounded_mul(exponent, &self.log(base)?)?);
        };
        if is_integer(exponent) {
            return self.whole_power(base, &signed_numerator(exponent));
        }
        if exponent.denominator_ref().odd() {
            match self.sign(base)? {
                Some(Ordering::Less) => {
                    let size = self.principal_power(&base.negated(), exponent)?;
                    return Ok(if exponent.numerator_ref().odd() { size.negated() } else { size });
                }
                // It may be a negative real number, and then the principal root is the wrong one.
                None if !base.direction().is_some_and(|disc| disc.excludes_reals()) => {
                    return Err(unsupported(describe()));
                }
                _ => {}
            }
        }
        self.principal_power(base, exponent)
    }

    pub(super) fn whole_power(&self, base: &Constant, exponent: &Integer) -> Result<Constant> {
        let count = exponent.unsigned_abs_ref();
        if *exponent < 0 {
            return self.whole_power(&self.inverse(base)?, &count.into());
        }
        if *count == 1u32 {
            return Ok(base.clone());
        }
        // No coefficient of a power exceeds that power of the sum of the sizes of the terms.
        let terms = base.terms().count() as f64;
        let growth = base.terms().map(|(monomial, scale)| {
            let radicals = monomial.factors().iter().filter(|(atom, _)| matches!(atom, Atom::Base(_) | Atom::Root(_)));
            let radicals: f64 = radicals.map(|(atom, _)| atom.inner_bits().min(64) as f64 / 4.0).sum();
            terms.log2() + log2(scale.numerator_ref()) + log2(scale.denominator_ref()) + radicals
        });
        let growth = growth.fold(0.0, f64::max);
        let bits = if growth == 0.0 { 0.0 } else { growth * log2(count).exp2() };
        if bits > MAX_CONSTANT_BITS as f64 || (base.as_rational().is_none() && count.significant_bits() > 1 << 12) {
            let exponent = Constant::from(Rational::from(count));
            return Err(Error::limit(format!(
                "({})^{} is too large: a constant may have at most {MAX_CONSTANT_BITS} bits",
                base.brief(),
                exponent.brief()
            ))
            .with_hint("check the exponent; a^b^c is read as a^(b^c)"));
        }
        self.control.reserve(bits / 2.0, "a power of a constant")?;
        if let Some(value) = base.as_rational() {
            // A count past a word leaves only the bases 0, 1 and -1.
            return Ok(value.pow(u64::try_from(count).unwrap_or(2 + u64::from(count.odd()))).into());
        }
        (0..count.significant_bits()).rev().try_fold(Constant::from(1), |power, bit| {
            let square = self.bounded_mul(&power, &power)?;
            if count.get_bit(bit) { self.bounded_mul(&square, base) } else { Ok(square) }
        })
    }

    /// exp(exponent * log(base)) for the principal logarithm.
    pub(super) fn principal_power(&self, base: &Constant, exponent: &Rational) -> Result<Constant> {
        if is_integer(exponent) {
            return self.whole_power(base, &signed_numerator(exponent));
        }
        if let Some((angle, size)) = self.polar(base)? {
            let turn = self.half_turns(&(angle * exponent))?;
            return self.bounded_mul(&turn, &self.positive_power(&size, exponent)?);
        }
        if !base.is_proved_nonzero() {
            return Err(unsupported(format!("({})^({exponent})", base.brief())));
        }
        if *exponent.denominator_ref() == 2u32
            && let Some(root) = self.complex_sqrt(base)?
        {
            return self.whole_power(&root, &signed_numerator(exponent));
        }
        self.opaque_power(base, exponent, false)
    }

    fn positive_power(&self, base: &Constant, exponent: &Rational) -> Result<Constant> {
        if is_integer(exponent) {
            return self.whole_power(base, &signed_numerator(exponent));
        }
        if let Some((monomial, scale)) = base.as_term().filter(|(monomial, _)| monomial.is_positive()) {
            return monomial
                .factors()
                .iter()
                .try_fold(self.rational_power(scale, exponent)?, |product, (atom, own)| {
                    self.bounded_mul(&product, &self.atom_power(atom, &(own * exponent))?)
                });
        }
        if exponent.denominator_ref().even()
            && let Some(root) = self.denest(base, MAX_DENESTING)?
        {
            return self.positive_power(&root, &(exponent << 1u32));
        }
        self.opaque_power(base, exponent, true)
    }

    fn opaque_power(&self, base: &Constant, exponent: &Rational, positive: bool) -> Result<Constant> {
        let (content, rest) = base.content();
        let atom = match rest.as_term().map(|(monomial, scale)| (monomial.factors(), *scale == 1u32)) {
            Some(([(symbol @ Atom::Symbol(_), own)], true)) if *own == 1u32 => symbol.clone(),
            _ => Atom::Root(Argument::new(rest, positive)?),
        };
        self.bounded_mul(&self.rational_power(&content, exponent)?, &self.atom_power(&atom, exponent)?)
    }

    fn atom_power(&self, atom: &Atom, exponent: &Rational) -> Result<Constant> {
        let single = |exponent| Constant::from_factors(vec![(atom.clone(), exponent)]);
        let radicand = match atom {
            Atom::Root(_) if *exponent < 0u32 => return self.inverse(&self.atom_power(atom, &-exponent)?),
            Atom::Root(inner) => inner.value.clone(),
            Atom::Base(base) => Rational::from(base).into(),
            _ => return Ok(single(exponent.clone())),
        };
        let (whole, fraction) = split(exponent);
        self.bounded_mul(&self.whole_power(&radicand, &whole)?, &single(fraction))
    }

    /// Of a positive base.
    fn rational_power(&self, base: &Rational, exponent: &Rational) -> Result<Constant> {
        let degree = u64::try_from(exponent.denominator_ref()).ok().filter(|&degree| degree <= base.significant_bits());
        if let Some(root) = degree.and_then(|degree| base.checked_root(degree)) {
            return self.whole_power(&root.into(), &signed_numerator(exponent));
        }
        prime_powers(base).into_iter().try_fold(Constant::from(1), |product, (prime, count)| {
            self.bounded_mul(&product, &self.atom_power(&Atom::Base(prime), &(count * exponent))?)
        })
    }

    /// The square root of a number off the real axis, as (z + |z|) / sqrt(z + conj(z) + 2|z|), if |z| is simple.
    fn complex_sqrt(&self, z: &Constant) -> Result<Option<Constant>> {
        let Some(conjugate) = z.conjugate().filter(|_| z.direction().is_some_and(|disc| disc.excludes_reals())) else {
            return Ok(None);
        };
        let Some(size) = self.denest(&self.bounded_mul(z, &conjugate)?, MAX_DENESTING)? else { return Ok(None) };
        let bisector = z.plus(&size);
        let square = bisector.plus(&conjugate).plus(&size);
        if self.sign(&square)? != Some(Ordering::Greater) {
            return Ok(None);
        }
        self.bounded_mul(&bisector, &self.positive_power(&square, &Rational::from_signeds(-1, 2))?).map(Some)
    }

    /// The positive square root, if it can be written without a new root of a sum. With v a multiple of a square
    /// root and d^2 = u^2 - v^2, sqrt(u + v) is sqrt((u + d)/2) +- sqrt((u - d)/2).
    fn denest(&self, a: &Constant, depth: u32) -> Result<Option<Constant>> {
        let half = Rational::from_signeds(1, 2);
        if let Some((monomial, scale)) = a.as_term() {
            return (monomial.is_positive() && *scale > 0u32).then(|| self.positive_power(a, &half)).transpose();
        }
        let Some((atom @ Atom::Base(_), 2)) = a.outer_radical().filter(|_| depth > 0) else { return Ok(None) };
        // Where u^2 < v^2, a factor of the square root exchanges their parts.
        for shift in [Rational::ZERO, half] {
            let shifted = a.times(&self.atom_power(&atom, &shift)?);
            let plain = shifted.part(|monomial| monomial.exponent(&atom) == 0u32);
            let rooted = shifted.minus(&plain);
            let norm = self.bounded_mul(&plain, &plain)?.minus(&self.bounded_mul(&rooted, &rooted)?);
            let is_old = |factor: &Factor| a.factors().any(|own| own == factor) && factor.0 != atom;
            let norm_root = self.denest(&norm, depth - 1)?;
            let Some(d) = norm_root.as_ref().filter(|d| d.factors().all(is_old)) else { continue };
            let Some(larger) = self.denest(&plain.plus(d).halved(), depth - 1)? else { continue };
            let Some(smaller) = self.denest(&plain.minus(d).halved(), depth - 1)? else { continue };
            for root in [larger.plus(&smaller), larger.minus(&smaller)] {
                if self.bounded_mul(&root, &root)? == shifted && self.sign(&root)? == Some(Ordering::Greater) {
                    return Ok(Some(root.times(&self.atom_power(&atom, &(-shift >> 1u32))?)));
                }
            }
        }
        Ok(None)
    }
}
