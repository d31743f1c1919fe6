//! One coefficient in O(i + j) operations (Massazza and Radicioni, "On computing the coefficients of rational formal
//! series").
//!
//! Draw the segment from the origin to the target. A cell above it comes by K from cells below, and any other by N from
//! cells to its left, so the cells that are needed stay in a band. Where the leading coefficient vanishes, B takes over and
//! leads off the singular line. The needed cells are found backwards from the target.
//!
//! Residues go the same way: each cell has its weight in the answer and hands it on to those it is computed from, until
//! the origin has it all. That takes one pass in constant memory. Exact weights would be long fractions, so exact values
//! go forwards.

mod marks;
mod stencil;

use rayon::prelude::*;

use super::recurrences::Rule;
use super::{Bivariate, Cell};
use crate::arith::Word;
use crate::error::Result;
use crate::poly::PolyRing;
use crate::series;
use marks::Marker;
use stencil::Stencil;

/// The band is this many cells high. The cell (n, k) has the bit, and the slot, k modulo this.
const BAND: usize = 128;
/// Leading coefficients that share one inversion, and one thread.
const CHUNK: usize = 2048;
/// Targets within this distance of one another share a walk.
const NEAR: usize = 12;

/// A needed cell, and which of N, K and B gives it.
#[derive(Clone, Copy)]
struct Visit {
    n: usize,
    k: usize,
    rule: usize,
}

/// How many columns are live at once, as a power of two.
fn columns(rules: &[Rule; 3]) -> usize {
    (rules.iter().map(|rule| rule.reach().0).fold(2 * NEAR, usize::max) + 1).next_power_of_two()
}

/// The coefficient of P/Q at a cell. `rules` are N, K and B. A leading coefficient counts as singular where it is zero in
/// `test`: the ring itself if that is a word, else any large prime, since B is right everywhere.
pub(crate) fn coefficient<R: PolyRing>(
    ring: &R,
    test: &Word,
    p: &Bivariate,
    rules: &[Rule; 3],
    (i, j): Cell,
) -> Result<R::Elem> {
    let targets =
        p.in_ring(ring).into_iter().filter_map(|((a, b), c)| Some(((i.checked_sub(a)?, j.checked_sub(b)?), c)));
    let (mut targets, mut sum): (Vec<_>, _) = (targets.collect(), ring.zero());
    while let Some(&((n, k), _)) = targets.first() {
        let (mut near, far): (Vec<_>, Vec<_>) =
            targets.into_iter().partition(|((a, b), _)| n - a <= NEAR && k.abs_diff(*b) <= NEAR);
        targets = far;
        // The walk heads for the corner of its targets, along the longer side.
        let mut corner = near.iter().fold((n, k), |(n, k), ((_, b), _)| (n, k.max(*b)));
        let mut rules = rules.clone();
        if corner.1 > corner.0 {
            (rules, corner) = ([1, 0, 2].map(|rule| rules[rule].transposed()), (corner.1, corner.0));
            near.iter_mut().for_each(|(cell, _)| *cell = (cell.1, cell.0));
        }
        let (marker, walk) =
            (Marker::new(test, &rules, corner, near.iter().map(|(cell, _)| *cell)), Walk::new(ring, &rules));
        ring.add_assign(
            &mut sum,
            &if R::GROWS { walk.forwards(marker, &near) } else { walk.backwards(marker, &near) }?,
        );
    }
    Ok(sum)
}

/// The rules in a ring. Both directions give the sum of the wanted cells times their factors.
struct Walk<'a, R: PolyRing> {
    ring: &'a R,
    stencils: [Stencil<R::Elem>; 3],
    /// Those after the leading one.
    steps: [Vec<Cell>; 3],
    columns: usize,
}

/// The rules at a run of cells.
struct Factors<E> {
    /// For each cell, -1 over its leading coefficient.
    inverses: Vec<E>,
    /// The other coefficients of each cell in turn.
    others: Vec<E>,
}

impl<'a, R: PolyRing> Walk<'a, R> {
    fn new(ring: &'a R, rules: &[Rule; 3]) -> Self {
        let steps = rules.each_ref().map(|rule| rule.0[1..].iter().map(|(cell, _)| *cell).collect());
        Self {
            ring,
            stencils: rules.each_ref().map(|rule| Stencil::new(ring, &rule.0)),
            steps,
            columns: columns(rules),
        }
    }

    fn slot(&self, n: usize, k: usize) -> usize {
        (n & (self.columns - 1)) * BAND + k % BAND
    }

    fn factors(&self, visits: &[Visit]) -> Result<Factors<R::Elem>> {
        let (ring, longest) = (self.ring, self.steps.iter().map(Vec::len).max().unwrap_or(0));
        let mut scratch = self.stencils.each_ref().map(|stencil| stencil.scratch(ring));
        let (mut inverses, mut others) = (Vec::with_capacity(visits.len()), Vec::with_capacity(visits.len() * longest));
        for &Visit { n, k, rule } in visits {
            let mut values = self.stencils[rule].values(ring, (n, k), &mut scratch[rule]);
            if let Some(leading) = values.next() {
                inverses.push(ring.neg(&leading));
            }
            values.for_each(|value| others.push(value));
        }
        if R::GROWS {
            inverses.iter_mut().try_for_each(|c| ring.inv(c).map(|inverse| *c = inverse))?;
        } else {
            series::invert_all(ring, &mut inverses)?;
        }
        Ok(Factors { inverses, others })
    }

    /// The slots that a cell is computed from, each with its coefficient, which is taken off `others`.
    #[inline(always)]
    fn sources<'f>(
        &self,
        Visit { n, k, rule }: Visit,
        others: &mut &'f [R::Elem],
    ) -> impl Iterator<Item = (usize, &'f R::Elem)> + use<'_, 'a, 'f, R> {
        let own;
        (own, *others) = others.split_at(self.steps[rule].len());
        let inside = self.steps[rule].iter().zip(own).filter(move |((a, b), _)| *a <= n && *b <= k);
        inside.map(move |((a, b), factor)| (self.slot(n - a, k - b), factor))
    }

    /// Marking, evaluating the rules and handing on weights run at once, each on a batch of its own.
    fn backwards(&self, mut marker: Marker, wanted: &[(Cell, R::Elem)]) -> Result<R::Elem> {
        let mut weights = vec![self.ring.zero(); self.columns * BAND];
        wanted.iter().for_each(|((n, k), factor)| self.ring.add_assign(&mut weights[self.slot(*n, *k)], factor));
        let (mut marked, mut ready, mut factors) = (vec![], vec![], vec![]);
        while !(marker.is_done() && marked.is_empty() && ready.is_empty()) {
            let hand_on = || {
                ready
                    .chunks(CHUNK)
                    .zip(&factors)
                    .for_each(|(visits, factors)| self.hand_on(visits, factors, &mut weights))
            };
            let evaluate = || marked.par_chunks(CHUNK).map(|visits| self.factors(visits)).collect::<Result<Vec<_>>>();
            let (next, ((), evaluated)) = rayon::join(|| marker.batch(), || rayon::join(hand_on, evaluate));
            (factors, ready, marked) = (evaluated?, marked, next?);
        }
        Ok(weights.swap_remove(0))
    }

    /// The origin keeps its weight.
    fn hand_on(&self, visits: &[Visit], factors: &Factors<R::Elem>, weights: &mut [R::Elem]) {
        let (ring, mut others) = (self.ring, &factors.others[..]);
        for (&visit, inverse) in visits.iter().zip(&factors.inverses).filter(|(visit, _)| (visit.n, visit.k) != (0, 0))
        {
            let weight = ring.mul(&std::mem::replace(&mut weights[self.slot(visit.n, visit.k)], ring.zero()), inverse);
            self.sources(visit, &mut others)
                .for_each(|(slot, factor)| ring.add_mul(&mut weights[slot], &weight, factor));
        }
    }

    fn forwards(&self, mut marker: Marker, wanted: &[(Cell, R::Elem)]) -> Result<R::Elem> {
        let (ring, mut visits) = (self.ring, vec![]);
        while !marker.is_done() {
            visits.extend(marker.batch()?);
            ring.control().reserve(3.0 * size_of_val(&visits[..]) as f64, "the cells of the walk")?;
        }
        visits.reverse();
        let (mut values, width) = (vec![ring.zero(); self.columns * BAND], visits.last().map_or(0, |visit| visit.n));
        for column in visits.chunk_by(|a, b| a.n == b.n) {
            let (n, factors) = (column[0].n, self.factors(column)?);
            ring.control().progress("computing the cells", n as u64, width as u64)?;
            // Only live cells are kept.
            values[self.slot(n, 0)..][..BAND].fill(ring.zero());
            let mut others = &factors.others[..];
            for (&visit, inverse) in column.iter().zip(&factors.inverses) {
                let sum = ring.dot(self.sources(visit, &mut others).map(|(slot, factor)| (factor, &values[slot])));
                values[self.slot(n, visit.k)] =
                    if (n, visit.k) == (0, 0) { ring.one() } else { ring.mul(&sum, inverse) };
            }
        }
        Ok(ring.dot(wanted.iter().map(|((n, k), factor)| (factor, &values[self.slot(*n, *k)]))))
    }
}
