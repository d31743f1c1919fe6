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

/// The rules at a run of cells: for each rule and each of its coefficients, the values at the cells that it gives. In
/// place of the leading coefficient stands -1 over it.
type Factors<E> = [Vec<Vec<E>>; 3];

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
        let (ring, mut cells) = (self.ring, [(); 3].map(|()| Vec::with_capacity(visits.len())));
        visits.iter().for_each(|visit| cells[visit.rule].push((visit.n, visit.k)));
        let mut factors = Factors::default();
        for rule in (0..3).filter(|&rule| !cells[rule].is_empty()) {
            factors[rule] = self.stencils[rule].columns(ring, &cells[rule]);
            let leading = &mut factors[rule][0];
            leading.iter_mut().for_each(|c| *c = ring.neg(c));
            if R::GROWS {
                leading.iter_mut().try_for_each(|c| ring.inv(c).map(|inverse| *c = inverse))?;
            } else {
                series::invert_all(ring, leading)?;
            }
        }
        Ok(factors)
    }

    /// -1 over a cell's leading coefficient, and the slots that the cell is computed from, each with its coefficient.
    /// `taken` counts the cells of the run that each rule has given so far.
    #[inline(always)]
    fn sources<'f>(
        &self,
        Visit { n, k, rule }: Visit,
        factors: &'f Factors<R::Elem>,
        taken: &mut [usize; 3],
    ) -> (&'f R::Elem, impl Iterator<Item = (usize, &'f R::Elem)> + use<'_, 'a, 'f, R>) {
        let (columns, place) = (&factors[rule], taken[rule]);
        taken[rule] += 1;
        let inside = self.steps[rule].iter().zip(&columns[1..]).filter(move |((a, b), _)| *a <= n && *b <= k);
        (&columns[0][place], inside.map(move |((a, b), column)| (self.slot(n - a, k - b), &column[place])))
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
        let (ring, mut taken) = (self.ring, [0; 3]);
        // The origin comes last.
        for &visit in visits.iter().filter(|visit| (visit.n, visit.k) != (0, 0)) {
            let (inverse, sources) = self.sources(visit, factors, &mut taken);
            let weight = ring.mul(&std::mem::replace(&mut weights[self.slot(visit.n, visit.k)], ring.zero()), inverse);
            sources.for_each(|(slot, factor)| ring.add_mul(&mut weights[slot], &weight, factor));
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
            let mut taken = [0; 3];
            for &visit in column {
                let (inverse, sources) = self.sources(visit, &factors, &mut taken);
                let sum = ring.dot(sources.map(|(slot, factor)| (factor, &values[slot])));
                values[self.slot(n, visit.k)] =
                    if (n, visit.k) == (0, 0) { ring.one() } else { ring.mul(&sum, inverse) };
            }
        }
        Ok(ring.dot(wanted.iter().map(|((n, k), factor)| (factor, &values[self.slot(*n, *k)]))))
    }
}
