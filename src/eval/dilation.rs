//! Sums of c(k) F(x^k), such as Lambert series and Pólya's operators: F is expanded once, not once for each k.

use std::ops::Range;

use super::domain::Domain;
use super::evaluate::{Evaluator, Value};
use super::expansion::{Expansion, FAR, count, gcd, reserve};
use super::graph::{Graph, Id, Loop, Op};
use super::rules::affine_in;
use super::valuation::{REACH, plus};
use crate::error::Result;

/// Steps that recognising one summand may take, since shared nodes are visited once for each use.
const FUEL: usize = 1000;

/// Whether the node has x and the index k only as powers of x^k.
fn is_dilated(graph: &Graph, id: Id, slot: usize, fuel: &mut usize) -> bool {
    let is_fixed = |id: Id| graph[id].inputs & (1 << slot) == 0;
    *fuel = fuel.saturating_sub(1);
    match graph[id].op {
        _ if *fuel == 0 => false,
        _ if graph[id].scalar => is_fixed(id),
        Op::Pow(base, exponent) if graph[base].op == Op::X => {
            matches!(affine_in(graph, exponent, slot), Some((1.., 0)))
        }
        Op::Compose(outer, inner) => is_fixed(outer) && is_dilated(graph, inner, slot, fuel),
        Op::Add(_) | Op::Mul(_) | Op::Inv(_) | Op::Pow(..) | Op::Exp(_) | Op::Log(_) | Op::Sin(_) | Op::Cos(_) => {
            graph[id].op.children().into_iter().all(|child| is_dilated(graph, child, slot, fuel))
        }
        _ => false,
    }
}

impl<R: Domain> Evaluator<'_, R> {
    /// The sum over these positive values of the index, if it has that form and F is zero at 0.
    pub(super) fn dilated_sum(&self, each: &Loop, values: Range<i64>, upto: i64) -> Result<Option<Value<R>>> {
        let (ring, scope, graph) = (self.ring, self.scope, self.scope.graph);
        let factors = if let Op::Mul(factors) = &graph[each.body].op { factors.clone() } else { vec![each.body] };
        let (weights, factors): (Vec<Id>, Vec<Id>) = factors.into_iter().partition(|&factor| graph[factor].scalar);
        let mut fuel = FUEL;
        if !factors.iter().all(|&factor| is_dilated(graph, factor, each.slot, &mut fuel)) {
            return Ok(None);
        }
        let floor = scope.at(each.slot, 1, || scope.floor(each.body))?;
        let needed = (upto - 1).div_euclid(values.start) + 1;
        if floor <= 0 || floor >= needed.min(REACH) {
            return Ok(None);
        }
        let (f, _) = scope.at(each.slot, 1, || {
            factors.iter().try_fold((Expansion::one(ring), 0), |(product, start), &factor| {
                Ok((self.multiply(product, start, factor, needed - floor)?, plus(start, scope.floor(factor)?)?))
            })
        })?;
        let (start, step) = match f.below(needed) {
            [] => (FAR, 1),
            _ => (f.start * values.start, gcd(f.start, f.step_below(needed))),
        };
        let mut sums = vec![ring.zero(); reserve(ring, count(start, step, upto))?];
        // A weight is evaluated wherever its exact term matters, even if F vanishes in the ring.
        let values = values.start..values.end.min((upto - 1) / floor + 1);
        scope.for_each(each.slot, values, |k| {
            let weight =
                weights.iter().try_fold(ring.one(), |all, &id| self.element(id).map(|c| ring.mul(&all, &c)))?;
            let coefficients = f.below((upto - 1) / k + 1);
            if !coefficients.is_empty() && !ring.is_zero(&weight) {
                let stride = if coefficients.len() > 1 { k * (f.step / step) } else { 1 };
                let places = sums[((k * f.start - start) / step) as usize..].iter_mut().step_by(stride as usize);
                places.zip(coefficients).for_each(|(sum, c)| ring.add_mul(sum, c, &weight));
            }
            Ok(())
        })?;
        Ok(Some(Expansion::new(ring, start, step, sums)))
    }
}
