//! Sums and continued fractions, and how far the index of a loop must run.

use super::domain::Domain;
use super::evaluate::{Evaluator, Value};
use super::expansion::{self, Accumulator, Expansion, FAR};
use super::graph::{Id, Loop, UNKNOWNS, Values};
use super::scalar::{Indices, MAX_TERMS};
use super::scope::{LONG_LOOP, Scope};
use super::shape::Shape;
use super::valuation::REACH;
use crate::error::{Error, Result};

/// A finite loop this short is run without bounding its terms first.
const SHORT_LOOP: i64 = 64;

impl Scope<'_> {
    /// The values of the index before a point from which every term is proved `negligible`.
    pub(super) fn values_until(&self, each: &Loop, what: &str, negligible: impl Fn(&Shape) -> bool) -> Result<Indices> {
        let (first, last) = match each.values {
            Values::From(from) => self.ends(from, None)?,
            Values::Between(from, to) => self.ends(from, Some(to))?,
            Values::Divisors(_) => return self.all_values(each),
        };
        if last.is_some_and(|last| last - first < SHORT_LOOP) {
            return self.all_values(each);
        }
        let ends_at = |length: i64| -> Result<bool> {
            Ok(last.is_some_and(|last| first + length > last)
                || negligible(&self.tail(each.slot, first + length, each.body)?))
        };
        let (mut short, mut long) = (0, 1);
        while !ends_at(long)? {
            if long > MAX_TERMS {
                return match last {
                    Some(_) => self.all_values(each),
                    None if ends_at(FAR)? => Indices::between(first, first + FAR),
                    None => Err(self.diverges(what)),
                };
            }
            (short, long) = (long, 2 * long);
        }
        while long - short > 8.max(long / 32) {
            let middle = short.midpoint(long);
            if ends_at(middle)? { long = middle } else { short = middle }
        }
        Indices::between(first, (first + long - 1).min(last.unwrap_or(i64::MAX)))
    }

    /// The values of the index in a sum of numbers, which may be infinite if its terms are zero from some point on.
    pub(super) fn summed_values(&self, each: &Loop) -> Result<Indices> {
        let Values::From(from) = each.values else { return self.all_values(each) };
        let first = self.ends(from, None)?.0;
        let ends_at = |length: i64| self.is_zero_from(each.slot, first + length, each.body);
        let Some(mut long) = (0..=MAX_TERMS.ilog2()).map(|power| 1 << power).find(|&length| ends_at(length)) else {
            return self.all_values(each);
        };
        // The other factors of a term past the end need not be defined, so none is visited.
        let mut short = -1;
        while long - short > 1 {
            let middle = short.midpoint(long);
            if ends_at(middle) { long = middle } else { short = middle }
        }
        Indices::between(first, first + long - 1)
    }

    fn diverges(&self, what: &str) -> Error {
        let variable = &self.source.variable;
        Error::no_answer(format!("this {what} does not converge as a formal power series, as far as can be proved"))
            .with_hint(format!("its terms must start at ever higher powers of {variable}; or give it an upper end"))
    }

    /// Refuses an infinite loop whose terms stop moving out, even if they stop past all that was asked for.
    pub(super) fn require_growth(&self, each: &Loop, what: &str, start: impl Fn(&Shape) -> Option<i64>) -> Result<()> {
        if !matches!(each.values, Values::From(_)) || self.graph[each.body].inputs & !UNKNOWNS != 1 << each.slot {
            return Ok(());
        }
        let [near, far] = [1 << 24, FAR].map(|from| self.tail(each.slot, from, each.body).map(|tail| start(&tail)));
        let far = far?;
        if far > near? || far > Some(REACH) { Ok(()) } else { Err(self.diverges(what)) }
    }

    pub(super) fn sum_floor(&self, each: &Loop) -> Result<i64> {
        self.require_growth(each, "sum", |tail| tail.starts_by(self.grain))?;
        let least = |values: &mut dyn Iterator<Item = i64>| {
            let mut least = FAR;
            self.for_each(each.slot, values, |_| self.floor(each.body).map(|floor| least = least.min(floor)))?;
            Ok::<_, Error>(least)
        };
        let head = self.values_until(each, "sum", |tail| tail.starts_by(self.grain).is_some_and(|start| start > 0))?;
        let found = least(&mut head.iter())?;
        let Indices::Range(range) = &head else { return Ok(found) };
        let done = matches!(each.values, Values::Between(from, to) if self.ends(from, Some(to))?.1 < Some(range.end));
        Ok(if done {
            found
        } else {
            found.min(self.tail(each.slot, range.end, each.body)?.starts_by(self.grain).unwrap_or(1))
        })
    }
}

impl<R: Domain> Evaluator<'_, R> {
    pub(super) fn sum(&self, each: &Loop, floor: i64, upto: i64) -> Result<Value<R>> {
        let scope = self.scope;
        let values =
            scope.values_until(each, "sum", |tail| tail.starts_by(scope.grain).is_some_and(|start| start >= upto))?;
        if let Indices::Range(range) = &values
            && range.start > 0
            && range.end - range.start > SHORT_LOOP
            && let Some(sum) = self.dilated_sum(each, range.clone(), upto)?
        {
            return Ok(sum);
        }
        let mut sum = Accumulator::new(floor, upto);
        self.visit(each, &values, "summing", || sum.add(self.ring, self.expand(each.body, upto)?))?;
        Ok(sum.finish(self.ring))
    }

    /// Runs a loop, with progress if it is the outermost.
    pub(super) fn visit(
        &self,
        each: &Loop,
        values: &Indices,
        stage: &str,
        mut visit: impl FnMut() -> Result<()>,
    ) -> Result<()> {
        let (mut done, total) = (0, values.len() as u64);
        self.scope.for_each(each.slot, values.iter(), |_| {
            done += 1;
            if each.slot == 0
                && (SHORT_LOOP as u64 + 1..LONG_LOOP).contains(&total)
                && (done < 256 || done % (total / 256 + 1) == 0)
            {
                self.ring.control().progress(stage, done, total)?;
            }
            self.scope.work.set(self.scope.work.get() + usize::from(R::EXACT) * 64);
            visit()
        })
    }

    /// Below the top level each denominator starts with a constant and each numerator is zero at 0, so every
    /// level needs less precision than the one above. The convergent is kept as a quotient until the end.
    pub(super) fn fraction(
        &self,
        slot: usize,
        from: i64,
        (partial, numerator): (Id, Id),
        upto: i64,
    ) -> Result<Value<R>> {
        let (ring, scope) = (self.ring, self.scope);
        let diverges = || {
            Error::no_answer(
                "this continued fraction does not converge as a formal power series, as far as can be proved",
            )
            .with_hint("its numerators must be zero at 0, and its partial denominators must not")
        };
        let regular = scope.tail(slot, from + 1, partial)?.is_unit()
            && scope.tail(slot, from + 1, numerator)?.starts_by(scope.grain).is_some_and(|start| start > 0);
        if !regular {
            return Err(diverges());
        }
        let mut precisions = vec![upto];
        while let Some(&precision) = precisions.last().filter(|precision| **precision > 0 || precisions.len() == 1) {
            expansion::reserve(ring, precisions.len())?;
            let level = from + precisions.len() as i64 - 1;
            precisions.push(precision - scope.at(slot, level, || scope.floor(numerator))?);
        }
        let depth = precisions.len() as i64 - 1;
        let widest = precisions.iter().copied().max().unwrap_or(upto).max(1);
        let (mut above, mut below) = (Expansion::one(ring), Expansion::zero());
        scope.for_each(slot, (from..from + depth).rev(), |level| {
            ring.control().progress("continued fraction", (from + depth - level) as u64, depth as u64)?;
            let precision = precisions[(level - from) as usize];
            let part = |id, factor| {
                expansion::mul(ring, self.expand(id, precision)?.window(ring, -FAR, precision), factor, widest)
            };
            let terms = [part(partial, above.clone())?, part(numerator, below.clone())?];
            below = std::mem::replace(&mut above, expansion::add(ring, terms, widest)?);
            Ok(())
        })?;
        expansion::div(ring, above, (&below, 0), upto)
    }
}
