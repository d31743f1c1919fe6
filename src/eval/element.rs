//! Values of scalars in the ring, where k! or 2^k stays one word however large k is.

use super::domain::{self, Domain};
use super::evaluate::Evaluator;
use super::expansion::reserve;
use super::graph::{Id, Op, UNKNOWNS};
use super::scalar::check_size;
use crate::arith::{Integer, no_inverse};
use crate::error::{ErrorKind, Result};
use crate::formula::ast::Function;

/// Factorials up to this one come from a table in the ring.
const TABULATED_FACTORIALS: i64 = 1 << 25;

impl<R: Domain> Evaluator<'_, R> {
    pub(super) fn element(&self, id: Id) -> Result<R::Elem> {
        let node = &self.scope.graph[id];
        let compute = || match self.arithmetic(id) {
            // Factors that cancel exactly may each lack an inverse.
            Err(error) if error.kind() == ErrorKind::NotInvertible => self.reduced(id),
            other => other.map_err(|error| error.at(node.span.clone())),
        };
        match node.op {
            _ if R::EXACT => self.reduced(id),
            Op::Index(slot) => Ok(self.ring.int(self.scope.index(slot))),
            _ if node.shared => self.store.elements.get_or(id, self.scope.stamp(id), compute),
            _ => compute(),
        }
    }

    fn reduced(&self, id: Id) -> Result<R::Elem> {
        self.ring.constant(&self.scope.scalar(id)?)
    }

    fn times_element(&self, product: &R::Elem, id: Id) -> Result<R::Elem> {
        let factor = self.element(id)?;
        if R::EXACT {
            check_size(8 * (self.ring.bytes(product) + self.ring.bytes(&factor)) as u64)?;
        }
        Ok(self.ring.mul(product, &factor))
    }

    /// The operations that any ring can do on scalars.
    pub(super) fn arithmetic(&self, id: Id) -> Result<R::Elem> {
        let (ring, scope) = (self.ring, self.scope);
        match &scope.graph[id].op {
            Op::Add(terms) => terms[1..].iter().try_fold(self.element(terms[0])?, |mut sum, &term| {
                ring.add_assign(&mut sum, &self.element(term)?);
                Ok(sum)
            }),
            Op::Mul(factors) => {
                let first = self.element(factors[0]);
                let product =
                    first.and_then(|first| factors[1..].iter().try_fold(first, |p, &f| self.times_element(&p, f)));
                // A recurrence may name a term before its first, with the factor zero.
                let vanishes = |&factor: &Id| {
                    scope.graph[factor].inputs & UNKNOWNS == 0
                        && scope.scalar(factor).is_ok_and(|value| value.is_zero())
                };
                match product {
                    Err(error) if error.kind() == ErrorKind::Undetermined && factors.iter().any(vanishes) => {
                        Ok(ring.zero())
                    }
                    other => other,
                }
            }
            Op::Inv(a) => ring.inv(&self.element(*a)?),
            Op::Term(sequence, index) => self.term(*sequence, scope.whole(*index)?),
            Op::Sum(each) => {
                let mut sum = ring.zero();
                let add = |_| self.element(each.body).map(|term| ring.add_assign(&mut sum, &term));
                scope.for_each(each.slot, scope.summed_values(each)?.iter(), add)?;
                Ok(sum)
            }
            Op::Product(each) => {
                let mut product = ring.one();
                let multiply = |_| self.times_element(&product, each.body).map(|next| product = next);
                scope.for_each(each.slot, scope.all_values(each)?.iter(), multiply)?;
                Ok(product)
            }
            Op::Pow(base, exponent) => match scope.scalar(*exponent)?.as_rational().map(Integer::try_from) {
                Some(Ok(exponent)) => domain::power(ring, &self.element(*base)?, &exponent),
                _ => self.reduced(id),
            },
            Op::Call(function @ (Function::Factorial | Function::Binomial), arguments) => {
                let small =
                    |&argument: &Id| scope.whole(argument).ok().filter(|k| (0..TABULATED_FACTORIALS).contains(k));
                match (function, small(&arguments[0]), arguments.get(1).and_then(small)) {
                    (Function::Factorial, Some(n), _) => self.factorial(n),
                    (_, Some(n), Some(k)) if k <= n => {
                        ring.div(&self.factorial(n)?, &ring.mul(&self.factorial(k)?, &self.factorial(n - k)?))
                    }
                    _ => self.reduced(id),
                }
            }
            _ => self.reduced(id),
        }
    }

    fn factorial(&self, n: i64) -> Result<R::Elem> {
        let mut table = self.store.factorials.borrow_mut();
        for k in table.len()..=reserve(self.ring, n as usize)? {
            let next =
                table.last().map_or_else(|| self.ring.one(), |last| self.ring.mul(last, &self.ring.int(k as i64)));
            table.push(next);
        }
        Ok(table[n as usize].clone())
    }

    /// Fails unless 1, ..., n all have inverses. Dividing by an exponent needs this even where the coefficient
    /// is zero in the ring: the integral of 7 x^6 is not zero modulo 7.
    pub(super) fn require_units(&self, n: i64) -> Result<()> {
        if self.ring.has_units_to(n.max(0) as u64) { Ok(()) } else { Err(no_inverse(format!("{n}!"))) }
    }
}
