//! Rational functions, of any degree: a denominator and a bound on the numerator's degree are read off the formula,
//! and both polynomials are then expanded in whatever ring is wanted.

use std::collections::{BTreeMap, HashMap};

use malachite_base::num::logic::traits::SignificantBits;

use crate::arith::Ring;
use crate::control::Control;
use crate::error::Result;
use crate::eval::graph::{Id, Op};
use crate::eval::{Domain, Program};
use crate::{poly, series};

/// The largest degree of a numerator or a denominator.
const MAX_DEGREE: i64 = 1 << 26;
/// The most distinct factors in a denominator, summed over the formula's nodes.
const MAX_FACTORS: usize = 1 << 20;

/// A numerator and a denominator.
pub(in crate::plan) type Polynomials<R> = (Vec<<R as Ring>::Elem>, Vec<<R as Ring>::Elem>);

/// A node times the product of its factors' numerators is a Laurent polynomial of degree at most `top`. That
/// polynomial is the node's own numerator.
#[derive(Clone, Debug, Default)]
struct Bound {
    /// With their multiplicities.
    factors: BTreeMap<Id, i64>,
    top: i64,
}

pub(in crate::plan) struct Fraction<'a> {
    program: &'a Program,
    goal: Id,
    bounds: HashMap<Id, Bound>,
    /// Of the nodes that are divided by.
    valuations: HashMap<Id, i64>,
    /// The series is x^first P/Q.
    pub first: i64,
}

impl<'a> Fraction<'a> {
    pub(in crate::plan) fn recognise(program: &'a Program, control: &Control) -> Option<Self> {
        let (graph, goal) = (&program.source.graph, program.goal()?);
        let mut fraction = Self { program, goal, bounds: HashMap::new(), valuations: HashMap::new(), first: 0 };
        let mut factors = 0;
        for id in graph.reachable(&[goal]) {
            let bound = if graph[id].scalar { Bound::default() } else { fraction.bound(id, control)? };
            factors += bound.factors.len();
            if factors > MAX_FACTORS || bound.top.max(fraction.top_of(&bound.factors)) > MAX_DEGREE {
                return None;
            }
            fraction.bounds.insert(id, bound);
        }
        Some(Self { first: program.first(control).ok()?, ..fraction })
    }

    fn top_of(&self, factors: &BTreeMap<Id, i64>) -> i64 {
        factors
            .iter()
            .map(|(factor, count)| self.bounds[factor].top.saturating_mul(*count))
            .fold(0, i64::saturating_add)
    }

    fn bound(&mut self, id: Id, control: &Control) -> Option<Bound> {
        let graph = &self.program.source.graph;
        let power = |bound: Bound, k: i64| {
            let counts = bound
                .factors
                .into_iter()
                .map(|(factor, count)| Some((factor, count.checked_mul(k).filter(|&c| c <= MAX_DEGREE)?)));
            Some(Bound { factors: counts.collect::<Option<_>>()?, top: bound.top.checked_mul(k)? })
        };
        let mut all = Bound::default();
        match &graph[id].op {
            Op::X => all.top = 1,
            Op::Add(terms) => {
                for (&factor, &count) in terms.iter().flat_map(|term| &self.bounds[term].factors) {
                    all.factors.entry(factor).and_modify(|own| *own = count.max(*own)).or_insert(count);
                }
                let excess =
                    terms.iter().map(|term| self.bounds[term].top - self.top_of(&self.bounds[term].factors)).max()?;
                all.top = self.top_of(&all.factors).saturating_add(excess);
            }
            Op::Mul(factors) => {
                for bound in factors.iter().map(|factor| &self.bounds[factor]) {
                    all.top += bound.top;
                    bound.factors.iter().for_each(|(&factor, count)| *all.factors.entry(factor).or_default() += count);
                }
            }
            Op::Inv(a) => all = self.inverse(*a, control)?,
            Op::Pow(base, exponent) if graph[*exponent].inputs == 0 => {
                let k =
                    i64::from(i32::try_from(self.program.scalar(*exponent, &[], control).ok()?.as_rational()?).ok()?);
                all = power(if k < 0 { self.inverse(*base, control)? } else { self.bounds[base].clone() }, k.abs())?;
            }
            Op::Derivative(a) => {
                all = power(self.bounds[a].clone(), 2)?;
                all.top = self.bounds[a].top + self.top_of(&self.bounds[a].factors);
            }
            _ => return None,
        }
        Some(all)
    }

    fn inverse(&mut self, id: Id, control: &Control) -> Option<Bound> {
        self.valuations.insert(id, self.program.valuation(id, control).ok()?);
        Some(Bound { factors: [(id, 1)].into(), top: self.top_of(&self.bounds[&id].factors) })
    }

    /// The valuation of a product of numerators.
    fn valuation_of(&self, factors: &BTreeMap<Id, i64>) -> i64 {
        factors
            .iter()
            .map(|(factor, count)| (self.valuations[factor] + self.valuation_of(&self.bounds[factor].factors)) * count)
            .sum()
    }

    /// Bounds on the numbers of coefficients of P and of Q.
    pub(in crate::plan) fn lengths(&self) -> (usize, usize) {
        let bound = &self.bounds[&self.goal];
        let shift = self.valuation_of(&bound.factors);
        (
            (bound.top - shift - self.first + 1).max(0) as usize,
            (self.top_of(&bound.factors) - shift + 1).max(1) as usize,
        )
    }

    /// P and Q. The exact Q(0) is not zero.
    pub(in crate::plan) fn polynomials<R: Domain>(&self, ring: &R) -> Result<Polynomials<R>> {
        self.numerator(ring, self.goal, self.first)
    }

    /// The numerator of a node that starts at x^start or later, and its denominator, both without their powers of x.
    fn numerator<R: Domain>(&self, ring: &R, id: Id, start: i64) -> Result<Polynomials<R>> {
        let bound = &self.bounds[&id];
        let mut parts = std::collections::VecDeque::from([vec![ring.one()]]);
        for (&factor, &count) in &bound.factors {
            let base = self.numerator(ring, factor, self.valuations[&factor])?.0;
            let squares = (0..count.significant_bits()).rev();
            parts.push_back(squares.into_iter().try_fold(vec![ring.one()], |power, bit| {
                let square = poly::mul(ring, &power, &power)?;
                if count >> bit & 1 == 1 { poly::mul(ring, &square, &base) } else { Ok(square) }
            })?);
        }
        while let (Some(a), Some(b)) = (parts.front(), parts.get(1)) {
            parts.push_back(poly::mul(ring, a, b)?);
            parts.drain(..2);
        }
        let denominator = parts.pop_front().unwrap_or_default();
        let length = (bound.top - self.valuation_of(&bound.factors) - start + 1).max(0) as usize;
        let numerator = series::mul(ring, &self.program.series(ring, id, start, length)?, &denominator, length)?;
        Ok((numerator, denominator))
    }
}
