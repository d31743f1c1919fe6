//! One coefficient in O(i + j) operations (Massazza and Radicioni, "On computing the coefficients of rational formal
//! series").
//!
//! Draw the segment from the origin to the target. A cell above it comes by K from cells below, and any other by N from
//! cells to its left, so the cells that are needed stay in a band. Where the leading coefficient vanishes, B takes over and
//! leads off the singular line. The needed cells are marked backwards, one word for each n, and then computed forwards.

use super::recurrences::Rule;
use super::{Bivariate, Cell};
use crate::arith::{Ring, Word};
use crate::error::{Error, Result};
use crate::poly::PolyRing;
use crate::series;

/// The band is this many cells high. The cell (n, k) has the bit, and the slot, k modulo this.
const BAND: usize = 128;
/// Leading coefficients that share one inversion.
const BATCH: usize = 1024;
/// Targets within this distance of one another share a walk.
const NEAR: usize = 12;
/// Bytes for each n.
pub(crate) const BYTES: f64 = 32.0;

/// A rule in a ring: for each step, coefficients of the monomials n^u k^v.
struct Stencil<E> {
    steps: Vec<Cell>,
    monomials: Vec<Cell>,
    coefficients: Vec<Vec<E>>,
}

impl<E: Clone> Stencil<E> {
    fn new<R: Ring<Elem = E>>(ring: &R, steps: &[(Cell, Bivariate)]) -> Self {
        let mut monomials: Vec<Cell> = steps.iter().flat_map(|(_, p)| p.terms().map(|(cell, _)| cell)).collect();
        monomials.sort_unstable();
        monomials.dedup();
        let row = |p: &Bivariate| {
            monomials
                .iter()
                .map(|&cell| p.terms().find(|(own, _)| *own == cell).map_or(ring.zero(), |(_, c)| ring.integer(c)))
                .collect()
        };
        Self {
            steps: steps.iter().map(|(cell, _)| *cell).collect(),
            coefficients: steps.iter().map(|(_, p)| row(p)).collect(),
            monomials,
        }
    }

    /// The values of the monomials at a cell.
    #[inline]
    fn powers<R: Ring<Elem = E>>(&self, ring: &R, (n, k): Cell, powers: &mut Vec<E>) {
        let (n, k) = (ring.int(n as i64), ring.int(k as i64));
        powers.clear();
        powers.extend(self.monomials.iter().map(|&(u, v)| {
            let mut factors = std::iter::repeat_n(&n, u).chain(std::iter::repeat_n(&k, v));
            factors.next().map_or_else(
                || ring.one(),
                |first| factors.fold(first.clone(), |power, factor| ring.mul(&power, factor)),
            )
        }));
    }
}

/// The segment to a target that is not above the diagonal, column by column.
#[derive(Clone, Copy)]
struct Segment {
    target: Cell,
    /// Its height at the current n is `height + rest / target.0`.
    height: usize,
    rest: usize,
}

impl Segment {
    fn forward(&mut self) {
        self.rest += self.target.1;
        if self.rest >= self.target.0.max(1) {
            (self.height, self.rest) = (self.height + 1, self.rest - self.target.0);
        }
    }

    fn back(&mut self) {
        if self.rest < self.target.1 {
            (self.height, self.rest) = (self.height.saturating_sub(1), self.rest + self.target.0);
        }
        self.rest -= self.target.1;
    }

    /// The lowest k in the band.
    fn floor(&self) -> usize {
        self.height.saturating_sub(BAND / 2)
    }

    /// Which of N, K and B gives a cell.
    fn rule(&self, k: usize, singular: u128) -> usize {
        if singular >> (k % BAND) & 1 == 1 { 2 } else { usize::from(k > self.height) }
    }

    /// The marked k, rising.
    fn cells(&self, marks: u128) -> impl Iterator<Item = usize> + use<> {
        let floor = self.floor();
        let rest = Some(marks.rotate_right((floor % BAND) as u32)).filter(|&rest| rest != 0);
        std::iter::successors(rest, |rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0))
            .map(move |rest| floor + rest.trailing_zeros() as usize)
    }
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
        let marks = mark(test, &rules, corner, near.iter().map(|(cell, _)| *cell))?;
        ring.add_assign(&mut sum, &evaluate(ring, &rules, corner, &marks, &near)?);
    }
    Ok(sum)
}

/// For each n, the cells that are needed, and those of them that are singular.
fn mark(test: &Word, rules: &[Rule; 3], target: Cell, wanted: impl Iterator<Item = Cell>) -> Result<Vec<[u128; 2]>> {
    test.control().reserve(BYTES * target.0 as f64, "the marks of the walk")?;
    let too_wide =
        || Error::unsupported("the walk leaves its band: the recurrences are too long, or singular too often");
    let leading = rules.each_ref().map(|rule| Stencil::new(test, &rule.0[..1]));
    // A step of a columns lowers the band by at least a slope - 1 and at most a slope + 1.
    let slope = target.1 as f64 / target.0.max(1) as f64;
    let drift = |rule: &Rule| {
        let all = rule.0[1..].iter().map(|((a, b), _)| (*a as f64 * slope) as i64 - *b as i64);
        all.clone().min().unwrap_or(0) - 2..all.max().unwrap_or(0) + 3
    };
    let (drifts, mut marks, mut powers) = (rules.each_ref().map(drift), vec![[0u128; 2]; target.0 + 1], vec![]);
    wanted.for_each(|(n, k)| marks[n][0] |= 1 << (k % BAND));
    let mut segment = Segment { target, height: target.1, rest: 0 };
    for n in (0..=target.0).rev() {
        if n % (1 << 16) == 0 {
            test.control().progress("marking cells", (target.0 - n) as u64, target.0 as u64)?;
        }
        // From the top, since a cell may mark lower ones of the same n.
        let (floor, mut below) = (segment.floor(), u128::MAX);
        while let Some(bit) = (marks[n][0].rotate_right((floor % BAND) as u32) & below).checked_ilog2() {
            let k = floor + bit as usize;
            below = (1 << bit) - 1;
            let stencil = &leading[segment.rule(k, 0)];
            stencil.powers(test, (n, k), &mut powers);
            if (n, k) == (0, 0) || test.dot(stencil.coefficients[0].iter().zip(&powers)) == 0 {
                marks[n][1] |= 1 << (k % BAND);
            }
            let (rule, offset) = (segment.rule(k, marks[n][1]), k as i64 - segment.height as i64);
            if offset + drifts[rule].start < -(BAND as i64) / 2 || offset + drifts[rule].end > BAND as i64 / 2 {
                return Err(too_wide());
            }
            rules[rule].0[1..]
                .iter()
                .filter(|((a, b), _)| *a <= n && *b <= k)
                .for_each(|((a, b), _)| marks[n - a][0] |= 1 << ((k - b) % BAND));
        }
        segment.back();
    }
    Ok(marks)
}

/// The sum of the wanted cells times their factors.
fn evaluate<R: PolyRing>(
    ring: &R,
    rules: &[Rule; 3],
    target: Cell,
    marks: &[[u128; 2]],
    wanted: &[(Cell, R::Elem)],
) -> Result<R::Elem> {
    let stencils = rules.each_ref().map(|rule| Stencil::new(ring, &rule.0));
    let columns = (rules.iter().map(|rule| rule.reach().0).fold(2 * NEAR, usize::max) + 1).next_power_of_two();
    let slot = |n: usize, k: usize| (n & (columns - 1)) * BAND + k % BAND;
    let (mut values, mut segment) = (vec![ring.zero(); columns * BAND], Segment { target, height: 0, rest: 0 });
    // For a batch of cells: the rule of each, the values of its coefficients, and the leading one negated.
    let (mut cells, mut factors, mut leading, mut powers) = (vec![], vec![], vec![], vec![]);
    for (n, &[needed, singular]) in marks.iter().enumerate() {
        for k in segment.cells(needed) {
            let stencil = &stencils[segment.rule(k, singular)];
            stencil.powers(ring, (n, k), &mut powers);
            let mut all = stencil.coefficients.iter().map(|row| ring.dot(row.iter().zip(&powers)));
            leading.extend(all.next().map(|first| ring.neg(&first)));
            factors.extend(all);
            cells.push((n, k, stencil));
        }
        segment.forward();
        if cells.len() < BATCH && n + 1 < marks.len() && !R::GROWS {
            continue;
        }
        ring.control().progress("walking", n as u64, target.0 as u64)?;
        if R::GROWS {
            leading.iter_mut().try_for_each(|c| ring.inv(c).map(|inverse| *c = inverse))?;
            // Only live cells are kept.
            (0..BAND).for_each(|k| values[slot(n, k)] = ring.zero());
        } else {
            series::invert_all(ring, &mut leading)?;
        }
        let mut rest = &factors[..];
        for ((n, k, stencil), inverse) in cells.drain(..).zip(leading.drain(..)) {
            let own;
            (own, rest) = rest.split_at(stencil.steps.len() - 1);
            let inside = stencil.steps[1..].iter().zip(own).filter(|((a, b), _)| *a <= n && *b <= k);
            let sum = ring.dot(inside.map(|((a, b), factor)| (factor, &values[slot(n - a, k - b)])));
            values[slot(n, k)] = if (n, k) == (0, 0) { ring.one() } else { ring.mul(&sum, &inverse) };
        }
        factors.clear();
    }
    Ok(ring.dot(wanted.iter().map(|((n, k), factor)| (factor, &values[slot(*n, *k)]))))
}
