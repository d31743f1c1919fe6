//! One coefficient in O(i + j) operations (Massazza and Radicioni, "On computing the coefficients of rational formal
//! series").
//!
//! Draw the segment from the origin to the target. A cell above it comes by K from cells below, and any other by N from
//! cells to its left, so the cells that are needed stay in a band. Where the leading coefficient vanishes, B takes over and
//! leads off the singular line. The needed cells are marked backwards, one word for each n, and then computed forwards.

use std::iter::repeat_n;

use malachite_base::num::arithmetic::traits::{Abs, Pow};

use super::recurrences::Rule;
use super::{Bivariate, Cell};
use crate::arith::{Integer, Ring, Word};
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
/// Powers of an index below this one are taken in machine words.
const SHORT_POWERS: usize = 4;

/// A rule in a ring.
struct Stencil<E> {
    steps: Vec<Cell>,
    /// For each step, the terms of its polynomial in n and k.
    terms: Vec<Vec<(Cell, E)>>,
    /// The same in machine words, if no value up to the target overflows one.
    short: Option<Vec<Vec<(Cell, i64)>>>,
}

impl<E: Clone> Stencil<E> {
    fn new<R: Ring<Elem = E>>(ring: &R, steps: &[(Cell, Bivariate)], target: Cell) -> Self {
        let short = |(_, p): &(Cell, Bivariate)| {
            let size = |((u, v), c): (Cell, &Integer)| c.abs() * Integer::from(target.0 + BAND).pow((u + v) as u64);
            let fits =
                p.degrees().0.max(p.degrees().1) < SHORT_POWERS && p.terms().map(size).sum::<Integer>() <= i64::MAX;
            p.terms().map(|(cell, c)| Some((cell, i64::try_from(c).ok()?))).collect::<Option<Vec<_>>>().filter(|_| fits)
        };
        let terms = steps.iter().map(|(_, p)| p.in_ring(ring)).collect();
        Self { steps: steps.iter().map(|(cell, _)| *cell).collect(), terms, short: steps.iter().map(short).collect() }
    }

    /// Passes on the value of each polynomial at a cell, with its position.
    #[inline(always)]
    fn values<R: Ring<Elem = E>>(&self, ring: &R, (n, k): Cell, mut take: impl FnMut(usize, E)) {
        let Some(short) = &self.short else {
            let (n, k) = (ring.int(n as i64), ring.int(k as i64));
            let term = |((u, v), c): &(Cell, E)| {
                repeat_n(&n, *u).chain(repeat_n(&k, *v)).fold(c.clone(), |term, factor| ring.mul(&term, factor))
            };
            let sum = |terms: &Vec<_>| terms.iter().fold(ring.zero(), |sum, next| ring.add(&sum, &term(next)));
            return self.terms.iter().map(sum).enumerate().for_each(|(position, value)| take(position, value));
        };
        // A power that wraps is in no term.
        let [n, k] = [n as i64, k as i64].map(|x| [1, x, x.wrapping_mul(x), x.wrapping_pow(3)]);
        for (position, terms) in short.iter().enumerate() {
            take(
                position,
                ring.int(terms.iter().map(|&((u, v), c)| c * n[u % SHORT_POWERS] * k[v % SHORT_POWERS]).sum()),
            );
        }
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
    fn rule(&self, k: usize, is_singular: bool) -> usize {
        if is_singular { 2 } else { usize::from(k > self.height) }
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
        ring.add_assign(&mut sum, &evaluate(ring, &rules, corner, marks, &near)?);
    }
    Ok(sum)
}

/// The cells that a walk needs.
struct Marks {
    /// For each n.
    needed: Vec<u128>,
    /// Those where B takes over, the last first.
    singular: Vec<Cell>,
}

fn mark(test: &Word, rules: &[Rule; 3], target: Cell, wanted: impl Iterator<Item = Cell>) -> Result<Marks> {
    let (control, bytes) = (test.control(), BYTES * target.0 as f64);
    control.reserve(bytes, "the marks of the walk")?;
    let leading = rules.each_ref().map(|rule| Stencil::new(test, &rule.0[..1], target));
    let steps = rules.each_ref().map(|rule| rule.0[1..].iter().map(|(cell, _)| *cell).collect::<Vec<_>>());
    // A step back by a lowers the segment by a times its slope, give or take 1. From these heights above the segment,
    // every step stays in the band.
    let slope = target.1 as f64 / target.0.max(1) as f64;
    let heights = steps.each_ref().map(|steps| {
        let (drifts, half) = (steps.iter().map(|(a, b)| (*a as f64 * slope) as i64 - *b as i64), BAND as i64 / 2);
        2 - half - drifts.clone().min().unwrap_or(0)..half - 2 - drifts.max().unwrap_or(0)
    });
    let (mut needed, mut singular) = (vec![0u128; target.0 + 1], vec![]);
    wanted.for_each(|(n, k)| needed[n] |= 1 << (k % BAND));
    let mut segment = Segment { target, height: target.1, rest: 0 };
    for n in (0..=target.0).rev() {
        if n % (1 << 16) == 0 {
            control.progress("marking cells", (target.0 - n) as u64, target.0 as u64)?;
            control.reserve(bytes + 32.0 * singular.len() as f64, "the marks of the walk")?;
        }
        // From the top, since a cell may mark lower ones of the same n.
        let floor = segment.floor();
        let mut left = if needed[n] == 0 { 0 } else { needed[n].rotate_right((floor % BAND) as u32) };
        while let Some(bit) = left.checked_ilog2() {
            let (k, mut is_singular) = (floor + bit as usize, false);
            left ^= 1 << bit;
            leading[segment.rule(k, false)]
                .values(test, (n, k), |_, value| is_singular = value == 0 || (n, k) == (0, 0));
            singular.extend(is_singular.then_some((n, k)));
            let rule = segment.rule(k, is_singular);
            if !heights[rule].contains(&(k as i64 - segment.height as i64)) {
                return Err(Error::unsupported(
                    "the walk leaves its band: the recurrences are too long, or singular too often",
                ));
            }
            for &(a, b) in steps[rule].iter().filter(|(a, b)| *a <= n && *b <= k) {
                needed[n - a] |= BITS[(k - b) % BAND];
                if a == 0 {
                    left |= BITS[(k - b - floor) % BAND];
                }
            }
        }
        segment.back();
    }
    Ok(Marks { needed, singular })
}

/// Powers of two, which are quicker to load than to shift into place.
static BITS: [u128; BAND] = {
    let (mut bits, mut position) = ([1; BAND], 1);
    while position < BAND {
        bits[position] <<= position;
        position += 1;
    }
    bits
};

/// The sum of the wanted cells times their factors.
fn evaluate<R: PolyRing>(
    ring: &R,
    rules: &[Rule; 3],
    target: Cell,
    mut marks: Marks,
    wanted: &[(Cell, R::Elem)],
) -> Result<R::Elem> {
    let stencils = rules.each_ref().map(|rule| Stencil::new(ring, &rule.0, target));
    let columns = (rules.iter().map(|rule| rule.reach().0).fold(2 * NEAR, usize::max) + 1).next_power_of_two();
    let slot = |n: usize, k: usize| (n & (columns - 1)) * BAND + k % BAND;
    let (mut values, mut segment) = (vec![ring.zero(); columns * BAND], Segment { target, height: 0, rest: 0 });
    // For a batch of cells: the steps of each, the values of its coefficients, and the leading one negated.
    let (mut cells, mut factors, mut leading) = (vec![], vec![], vec![]);
    for (n, &needed) in marks.needed.iter().enumerate() {
        for k in (needed != 0).then(|| segment.cells(needed)).into_iter().flatten() {
            let stencil = &stencils[segment.rule(k, marks.singular.pop_if(|cell| *cell == (n, k)).is_some())];
            stencil.values(ring, (n, k), |position, value| {
                if position == 0 { leading.push(ring.neg(&value)) } else { factors.push(value) }
            });
            cells.push((n, k, &stencil.steps[1..]));
        }
        segment.forward();
        if cells.len() < BATCH && n < target.0 && !R::GROWS {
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
        for (&(n, k, steps), inverse) in cells.iter().zip(&leading) {
            let own;
            (own, rest) = rest.split_at(steps.len());
            let inside = steps.iter().zip(own).filter(|((a, b), _)| *a <= n && *b <= k);
            let sum = ring.dot(inside.map(|((a, b), factor)| (factor, &values[slot(n - a, k - b)])));
            values[slot(n, k)] = if (n, k) == (0, 0) { ring.one() } else { ring.mul(&sum, inverse) };
        }
        cells.clear();
        factors.clear();
        leading.clear();
    }
    Ok(ring.dot(wanted.iter().map(|((n, k), factor)| (factor, &values[slot(*n, *k)]))))
}
