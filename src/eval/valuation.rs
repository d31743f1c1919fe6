//! Where a series starts: cheap lower bounds, and exact valuations where an operation needs them.

use malachite_base::num::arithmetic::traits::Ceiling;

use super::expansion::FAR;
use super::graph::{INDICES, Id, Op};
use super::scope::Scope;
use crate::arith::{Constant, Integer, Rational, Ring};
use crate::error::{Error, Result};

/// The deepest pole, and the highest exponent that can be asked for. Both are so far under [`FAR`] that a capped
/// exponent stays out of reach after any shift.
pub(super) const REACH: i64 = 1 << 50;
/// The search for a leading term gives up once one round has made this many bytes of exact series.
const SEARCH_BYTES: usize = 4 << 20;
/// How many terms past its cheap bound a series is looked at, where a better bound only saves time.
pub(super) const GLANCE: i64 = 4;

/// Caps an exponent at [`FAR`], and refuses a pole that is too deep.
pub(super) fn bounded(exponent: i64) -> Result<i64> {
    match exponent {
        _ if exponent < -REACH => Err(Error::limit(format!("this has a pole of order over {REACH}"))),
        _ if exponent > FAR / 2 => Ok(FAR),
        _ => Ok(exponent),
    }
}

pub(super) fn plus(a: i64, b: i64) -> Result<i64> {
    if a == FAR || b == FAR { Ok(FAR) } else { bounded(a + b) }
}

impl Scope<'_> {
    /// A proved lower bound on the valuation. It also finds what has no expansion, however far out it would start.
    pub(super) fn floor(&self, id: Id) -> Result<i64> {
        let node = &self.graph[id];
        match node.op {
            _ if node.scalar => Ok(0),
            Op::X => Ok(self.grain),
            _ => self.floors.get_or(id, self.stamp(id), || self.compute_floor(id)).map_err(|e| e.at(node.span.clone())),
        }
    }

    fn compute_floor(&self, id: Id) -> Result<i64> {
        match &self.graph[id].op {
            Op::Unknown(unknown) => {
                let zeros = |prefix: &[Option<Constant>]| {
                    prefix.iter().take_while(|c| c.as_ref().is_some_and(Constant::is_zero)).count()
                };
                Ok(zeros(&self.prefix.borrow()[*unknown]) as i64 * self.grain)
            }
            Op::Correction(_) => Ok(self.correction_start.get()),
            Op::Add(terms) => terms.iter().try_fold(FAR, |least, &term| Ok(least.min(self.floor(term)?))),
            Op::Mul(factors) => factors.iter().try_fold(0, |sum, &factor| plus(sum, self.floor(factor)?)),
            Op::Inv(a) => bounded(-self.valuation(*a)?),
            Op::Pow(base, exponent) => self.power_floor(*base, *exponent),
            Op::Exp(a) | Op::Cos(a) => self.require_no_pole(*a).map(|()| 0),
            Op::Sin(a) => self.require_no_pole(*a).and_then(|()| Ok(self.floor(*a)?.max(0))),
            Op::Log(a) => match self.valuation(*a)? {
                0 => Ok(0),
                start => Err(Error::no_answer(format!(
                    "the logarithm has no expansion at 0, since its argument starts with {}",
                    self.power_text(&start.into())
                ))
                .with_hint("divide the argument by that power, or shift the variable, as in log(1+x)")),
            },
            Op::Derivative(a) => self.floor(*a).and_then(|floor| plus(if floor == 0 { 1 } else { floor }, -self.grain)),
            Op::Integral(a) => {
                let floor = self.floor(*a)?;
                if floor <= -self.grain && !self.coefficient(*a, -self.grain)?.is_zero() {
                    let variable = &self.source.variable;
                    return Err(Error::no_answer(format!("the integral of 1/{variable} is no power series"))
                        .with_hint(format!("subtract the term in 1/{variable}")));
                }
                plus(floor, self.grain)
            }
            Op::Compose(outer, inner) => {
                let (floor, inner_floor) = (self.floor(*outer)?, self.inner_floor(*inner)?);
                let inner = if floor < 0 { self.valuation(*inner)? } else { inner_floor };
                bounded(floor.div_euclid(self.grain).saturating_mul(inner))
            }
            Op::Reversion(a) => match self.leading(*a, self.grain + 1)? {
                Some(start) if start == self.grain => Ok(start),
                start => {
                    if let Some(start) = start {
                        self.require_known(&self.coefficient(*a, start)?)?;
                    }
                    let variable = &self.source.variable;
                    Err(Error::no_answer(format!(
                        "only a series that starts with a multiple of {variable} has a reversion"
                    ))
                    .with_hint("subtract its constant term, or take a root of it first"))
                }
            },
            Op::Sum(each) => self.sum_floor(each),
            Op::Product(each) => self.product_floor(each),
            Op::Fraction { slot, from, partial, numerator } => {
                self.at(*slot, *from, || Ok(self.floor(*partial)?.min(self.floor(*numerator)?)))
            }
            _ => Ok(0),
        }
    }

    fn power_floor(&self, base: Id, exponent: Id) -> Result<i64> {
        if let (Op::X, Op::Index(slot)) = (&self.graph[base].op, &self.graph[exponent].op) {
            return bounded(self.index(*slot).saturating_mul(self.grain));
        }
        let varies = self.graph[exponent].inputs & INDICES != 0 && matches!(self.graph[base].op, Op::Compose(..));
        let Ok(exponent) = self.scalar(exponent)?.into_rational() else {
            return match self.valuation(base)? {
                0 => Ok(0),
                _ => {
                    Err(Error::no_answer(format!("an irrational power of {} is no power series", self.source.variable)))
                }
            };
        };
        match Integer::try_from(&exponent) {
            // In a sum over A(x^n)^n the first term is 1, although A(1) has no value.
            Ok(whole) if whole == 0 && varies => Ok(0),
            Ok(whole) if whole == 0 => self.floor(base).map(|_| 0),
            Ok(whole) if whole > 2 => self.times(self.better_floor(base)?, &exponent),
            Ok(whole) if whole > 0 => self.times(self.floor(base)?, &exponent),
            // A base that is zero as far as the search can reach may start just there, and its root far sooner.
            _ if exponent > 0 && self.leading(base, FAR)?.is_none() => {
                self.times(1, &(exponent * Rational::from(REACH)).ceiling().into())
            }
            _ => self.times(self.valuation(base)?, &exponent),
        }
    }

    /// A lower bound that sees the first few terms cancel.
    pub(super) fn better_floor(&self, id: Id) -> Result<i64> {
        let glance = plus(self.floor(id)?, GLANCE * self.grain)?;
        if matches!(self.graph[id].op, Op::X | Op::Unknown(_)) || glance > REACH {
            return self.floor(id);
        }
        Ok(self.leading(id, glance)?.unwrap_or(glance))
    }

    /// A positive lower bound for a series that is put into another.
    pub(super) fn inner_floor(&self, inner: Id) -> Result<i64> {
        let floor = self.floor(inner)?;
        let floor = if floor > 0 { floor } else { self.better_floor(inner)? };
        if floor > 0 {
            return Ok(floor);
        }
        self.require_known(&self.coefficient(inner, floor)?)?;
        Err(Error::no_answer("a series can be put into another only if it is zero at 0")
            .with_hint("subtract its constant term")
            .at(self.graph[inner].span.clone()))
    }

    fn require_no_pole(&self, id: Id) -> Result<()> {
        let Some(start) = self.leading(id, 0)? else { return Ok(()) };
        self.require_known(&self.coefficient(id, start)?)?;
        let pole = self.power_text(&start.into());
        Err(Error::no_answer(format!("this function has no expansion at 0, since its argument has the pole {pole}"))
            .with_hint(format!("to expand at infinity, put 1/{0} for {0}", self.source.variable)))
    }

    pub(super) fn coefficient(&self, id: Id, exponent: i64) -> Result<Constant> {
        Ok(self.exact().expand(id, exponent + 1)?.get(exponent).cloned().unwrap_or_else(|| self.ring.zero()))
    }

    pub(super) fn constant_term(&self, id: Id) -> Result<Constant> {
        self.require_no_pole(id)?;
        self.coefficient(id, 0)
    }

    /// The valuation of a series that must not be zero. A scalar factor is not evaluated: whoever divides by the
    /// leading coefficient finds out if it is zero.
    pub(super) fn valuation(&self, id: Id) -> Result<i64> {
        let node = &self.graph[id];
        let start = match &node.op {
            _ if node.scalar => 0,
            Op::X | Op::Inv(_) | Op::Exp(_) | Op::Reversion(_) => self.floor(id)?,
            Op::Mul(factors)
                if factors.iter().all(|&f| self.graph[f].scalar || !matches!(self.graph[f].op, Op::Mul(_))) =>
            {
                factors.iter().try_fold(0, |sum, &factor| plus(sum, self.valuation(factor)?))?
            }
            Op::Pow(base, exponent) => match self.scalar(*exponent)?.as_rational() {
                Some(exponent) if *exponent != 0u32 => self.times(self.valuation(*base)?, exponent)?,
                _ => self.floor(id)?,
            },
            _ => {
                let start = self.leading(id, FAR)?;
                let start = start.ok_or_else(|| {
                    Error::no_answer("this is zero, and is divided by or has its logarithm taken").at(node.span.clone())
                })?;
                self.assume_nonzero(id, start)?;
                start
            }
        };
        if start > REACH {
            return Err(Error::limit(format!("this starts past the exponent {REACH}")).at(node.span.clone()));
        }
        Ok(start)
    }

    fn assume_nonzero(&self, id: Id, start: i64) -> Result<()> {
        if self.graph[id].inputs & super::graph::UNKNOWNS == 0 {
            return Ok(());
        }
        let leading = self.coefficient(id, start)?;
        if !self.generic {
            return self.require_known(&leading);
        }
        self.assumed.set(self.assumed.get().or(leading.symbols().into_iter().min()));
        Ok(())
    }

    /// The exponent of the first term that is not zero, if it is below `cap`. A coefficient with symbols counts.
    pub(super) fn leading(&self, id: Id, cap: i64) -> Result<Option<i64>> {
        let floor = self.floor(id)?;
        let mut searched = match self.valuations.get(id, self.stamp(id)) {
            Some(Ok(start)) => return Ok(Some(start).filter(|&start| start < cap)),
            Some(Err(searched)) => searched,
            None => floor,
        };
        while searched < cap.min(REACH) {
            let before = self.work.get();
            searched = (floor + (2 * (searched - floor)).max(1)).min(cap);
            let start = self.exact().expand(id, searched)?.start;
            self.valuations.set(id, self.stamp(id), if start < searched { Ok(start) } else { Err(searched) });
            if start < searched {
                return Ok(Some(start));
            }
            if cap == FAR && self.work.get() - before > SEARCH_BYTES {
                let last = self.power_text(&Rational::from(searched - 1));
                return Err(Error::no_answer(format!("this seems to be zero: all its terms up to {last} are"))
                    .with_hint("a divisor, a logarithm or a root needs a leading term; simplify this part")
                    .at(self.graph[id].span.clone()));
            }
        }
        Ok(None)
    }
}
