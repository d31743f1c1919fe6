//! Exact values of the nodes that are free of x.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{Ceiling, Floor};

use super::functions;
use super::graph::{Id, Loop, Op, Values};
use super::scope::Scope;
use crate::arith::{Constant, Rational, Ring, primes};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::ast::Function;

/// The most terms that one sum or product may visit.
pub(super) const MAX_TERMS: i64 = 1 << 28;
/// The most bits in one exact number on the way to a result.
pub(super) const MAX_BITS: u64 = 1 << 29;
/// Ends of ranges are clamped to this, far past what any loop reaches.
const MAX_INDEX: i64 = 1 << 61;

pub(super) fn check_size(bits: u64) -> Result<()> {
    if bits <= MAX_BITS {
        return Ok(());
    }
    Err(Error::limit(format!("a number here has over {MAX_BITS} bits")).with_hint("work modulo a prime with --mod"))
}

impl Scope<'_> {
    pub(super) fn scalar(&self, id: Id) -> Result<Constant> {
        let node = &self.graph[id];
        match node.op {
            Op::Number(ref value) => Ok(value.clone()),
            Op::Index(slot) => Ok(self.index(slot).into()),
            _ if node.shared => self.scalars.get_or(id, self.stamp(id), || self.compute_scalar(id)),
            _ => self.compute_scalar(id),
        }
        .map_err(|error| error.at(node.span.clone()))
    }

    pub(super) fn rational(&self, id: Id) -> Result<Rational> {
        self.scalar(id)?.into_rational().or_else(|value| {
            self.require_known(&value)?;
            Err(Error::no_answer(format!("this must be rational, and it is {value}")).at(self.graph[id].span.clone()))
        })
    }

    /// A whole number that fits a word.
    pub(super) fn whole(&self, id: Id) -> Result<i64> {
        if let Op::Index(slot) = self.graph[id].op {
            return Ok(self.index(slot));
        }
        let value = self.rational(id)?;
        i64::try_from(&value).map_err(|_| {
            let error = match *value.denominator_ref() == 1u32 {
                true => Error::limit("this number is too large for an index"),
                false => Error::no_answer(format!("this must be a whole number, and it is {value}")),
            };
            error.at(self.graph[id].span.clone())
        })
    }

    /// The ends of a range, rounded inwards; `None` is infinite.
    pub(super) fn ends(&self, from: Id, to: Option<Id>) -> Result<(i64, Option<i64>)> {
        let first =
            i64::try_from(&self.rational(from)?.ceiling()).ok().filter(|first| first.unsigned_abs() < MAX_INDEX as u64);
        let first =
            first.ok_or_else(|| Error::limit("this range starts too far out").at(self.graph[from].span.clone()))?;
        let Some(to) = to else { return Ok((first, None)) };
        let last = self.rational(to)?.floor().clamp((-MAX_INDEX).into(), MAX_INDEX.into());
        Ok((first, i64::try_from(&last).ok()))
    }

    /// Every value of a finite loop.
    pub(super) fn all_values(&self, each: &Loop) -> Result<Indices> {
        match each.values {
            Values::From(_) => Err(Error::no_answer("an infinite sum or product of numbers is no formal power series")
                .with_hint("give it an upper end, or write its value")),
            Values::Between(from, to) => {
                let (first, last) = self.ends(from, Some(to))?;
                Indices::between(first, last.unwrap_or(MAX_INDEX))
            }
            Values::Divisors(number) => match self.whole(number)? {
                number @ 1.. => {
                    Ok(Indices::List(primes::divisors(number as u64).into_iter().map(|d| d as i64).collect()))
                }
                number => Err(Error::no_answer(format!("divisors are those of a positive number, not of {number}"))),
            },
        }
    }

    fn compute_scalar(&self, id: Id) -> Result<Constant> {
        let ring = &self.ring;
        match &self.graph[id].op {
            Op::Pow(base, exponent) => ring.power(&self.scalar(*base)?, &self.scalar(*exponent)?),
            Op::Exp(a) => ring.exp(&self.known(*a)?),
            Op::Log(a) => ring.log(&self.known(*a)?),
            Op::Sin(a) => Ok(ring.sin_cos(&self.known(*a)?)?.0),
            Op::Cos(a) => Ok(ring.sin_cos(&self.known(*a)?)?.1),
            Op::Head(series) => self.constant_term(*series),
            Op::Call(function @ (Function::Asin | Function::Atan | Function::Asinh | Function::Atanh), arguments) => {
                self.inverse_function(*function, &self.known(arguments[0])?)
            }
            Op::Call(function @ (Function::Floor | Function::Ceiling | Function::Round), arguments) => {
                let value = self.stand_in(self.known(arguments[0])?)?;
                Ok(functions::apply(*function, &[value], ring.control())?.into())
            }
            Op::Call(Function::LambertW, arguments) => self.lambert(&self.known(arguments[0])?),
            Op::Call(function, arguments) => {
                let arguments =
                    arguments.iter().map(|&argument| self.rational(argument)).collect::<Result<Vec<_>>>()?;
                if matches!(function, Function::Gamma | Function::Factorial) && *arguments[0].denominator_ref() == 2u32
                {
                    return self.half_gamma(&arguments[0] + Rational::from(u8::from(*function == Function::Factorial)));
                }
                Ok(functions::apply(*function, &arguments, ring.control())?.into())
            }
            Op::Hypergeometric(upper, lower, argument) => {
                let length = self.hypergeometric_length(upper)?.ok_or_else(|| {
                    Error::no_answer(
                        "a hypergeometric series at a number must end: no upper parameter is 0, -1, -2, ...",
                    )
                })?;
                let (coefficients, z) = (self.exact().hypergeometric(upper, lower, length)?, self.scalar(*argument)?);
                Ok(coefficients.iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, &z), c)))
            }
            _ => self.exact().arithmetic(id).map_err(|error| match error.kind() {
                ErrorKind::NotInvertible if self.store.terms.borrow().is_exact() => {
                    Error::no_answer("division by zero")
                }
                _ => error,
            }),
        }
    }

    fn known(&self, id: Id) -> Result<Constant> {
        let value = self.scalar(id)?;
        self.require_known(&value).map(|()| value)
    }

    /// The floor of a real constant, estimated and then proved by exact signs.
    pub(super) fn whole_part(&self, value: &Constant) -> Result<Rational> {
        let is_above = |whole: &Rational| self.ring.sign(&self.ring.sub(value, &whole.clone().into()));
        if let Some(estimate) = value.approximate().and_then(|estimate| Rational::try_from(estimate.floor()).ok()) {
            for whole in [0, -1, 1].map(|error| &estimate + Rational::from(error)) {
                if (is_above(&whole)?, is_above(&(&whole + Rational::from(1)))?)
                    == (Some(Ordering::Greater), Some(Ordering::Less))
                {
                    return Ok(whole);
                }
            }
        }
        Err(Error::unsupported(format!("{} cannot be rounded with certainty", value.brief())))
    }

    /// A rational that rounds as the value does, in every direction: the middle of its half of a unit.
    fn stand_in(&self, value: Constant) -> Result<Rational> {
        value.into_rational().or_else(|value| {
            let halves = self.whole_part(&self.ring.add(&value, &value))?;
            Ok((halves + Rational::from_signeds(1, 2)) / Rational::from(2))
        })
    }

    /// Gamma(1/2 + m) = (1/2)_m sqrt(Pi).
    fn half_gamma(&self, z: Rational) -> Result<Constant> {
        let half = Rational::from_signeds(1, 2);
        let factor = functions::apply(Function::Pochhammer, &[half.clone(), z - &half], self.ring.control())?;
        Ok(self.ring.mul(&factor.into(), &self.ring.power(&Constant::pi(), &half.into())?))
    }

    /// The principal branch of W at w e^w, for a rational w.
    fn lambert(&self, z: &Constant) -> Result<Constant> {
        let w = z.terms().next().map(|(_, factor)| factor.clone()).unwrap_or_default();
        let (principal, w) = (w > -1, Constant::from(w));
        if principal && self.ring.mul(&w, &self.ring.exp(&w)?) == *z {
            return Ok(w);
        }
        Err(Error::unsupported(format!("LambertW has no expansion with rational terms around {}", z.brief()))
            .with_hint("its argument must start with 0, or with w*exp(w) for a rational w > -1"))
    }

    fn inverse_function(&self, function: Function, z: &Constant) -> Result<Constant> {
        let (ring, one) = (&self.ring, self.ring.one());
        let half = Constant::from(Rational::from_signeds(1, 2));
        match function {
            _ if z.is_zero() => Ok(ring.zero()),
            Function::Atanh => {
                let (above, below) = (ring.log(&ring.add(&one, z))?, ring.log(&ring.sub(&one, z))?);
                Ok(ring.mul(&half, &ring.sub(&above, &below)))
            }
            Function::Asinh => ring.log(&ring.add(z, &ring.power(&ring.add(&one, &ring.mul(z, z)), &half)?)),
            _ => (-6..=6)
                .map(|twelfths| ring.mul(&Constant::pi(), &Rational::from_signeds(twelfths, 12).into()))
                .find(|angle| {
                    let wanted = |cos| if function == Function::Asin { z.clone() } else { ring.mul(z, &cos) };
                    ring.sin_cos(angle).is_ok_and(|(sin, cos)| sin == wanted(cos))
                })
                .ok_or_else(|| {
                    Error::unsupported(format!("this angle, at {z}, is no multiple of Pi/12"))
                        .with_hint("subtract the constant term by writing the function as an integral")
                }),
        }
    }

    /// The number of terms of a hypergeometric series, if it ends.
    pub(super) fn hypergeometric_length(&self, upper: &[Id]) -> Result<Option<usize>> {
        let mut length = None;
        for &parameter in upper {
            let whole = self.scalar(parameter)?.as_rational().and_then(|value| i64::try_from(value).ok());
            if let Some(value @ ..=0) = whole {
                length = Some(length.unwrap_or(usize::MAX).min(value.unsigned_abs() as usize + 1));
            }
        }
        Ok(length)
    }
}

/// The values that an index is about to take.
#[derive(Clone, Debug)]
pub(super) enum Indices {
    Range(std::ops::Range<i64>),
    List(Vec<i64>),
}

impl Indices {
    pub(super) fn between(first: i64, last: i64) -> Result<Self> {
        if last - first >= MAX_TERMS {
            return Err(Error::limit(format!("this sum or product has over {MAX_TERMS} terms that matter")));
        }
        Ok(Self::Range(first..(last + 1).max(first)))
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Range(range) => (range.end - range.start) as usize,
            Self::List(list) => list.len(),
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = i64> {
        (0..self.len()).map(|k| match self {
            Self::Range(range) => range.start + k as i64,
            Self::List(list) => list[k],
        })
    }
}
