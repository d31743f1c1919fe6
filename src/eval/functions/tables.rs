//! Sequences whose terms are built from earlier ones, which are kept for the next call.
//!
//! Each table is consistent between steps, and a cancellation falls only there.

use malachite_base::num::arithmetic::traits::{AddMulAssign, BellNumber, DivExact, Factorial, Parity, Pow, PowerOf2};
use malachite_base::num::basic::traits::{One, Zero};

use super::{Call, negated_if};
use crate::arith::{Cache, Integer, Natural, Rational};
use crate::error::Result;

const MAX_BELL: u64 = 20_000;
const MAX_BERNOULLI: u64 = 10_000;
const MAX_PARTITIONS: u64 = 1_000_000;
const MAX_HARMONIC: u64 = 10_000_000;

/// The most operations on words that one Stirling number may take.
const MAX_STIRLING_WORK: f64 = 1e11;

/// A term further than this from the known ones is computed alone.
const MAX_STEPS: u64 = 256;

/// Rows of the Stirling triangles up to this one are all kept.
const STIRLING_ROWS: u64 = 512;

/// Partitions into at most this many blocks are counted by inclusion and exclusion, past the kept rows.
const FEW_BLOCKS: u64 = 16;

fn require_at_most(call: &Call, n: u64, limit: u64) -> Result<()> {
    if n <= limit { Ok(()) } else { Err(call.too_large(&format!("the argument may be at most {limit}"))) }
}

/// A triangle whose rows are running sums of the row before, and the first or last entry of each row so far.
struct Triangle {
    row: Vec<Natural>,
    edge: Vec<Natural>,
}

impl Triangle {
    const fn new() -> Self {
        Self { row: Vec::new(), edge: Vec::new() }
    }

    /// `seed` turns a row into the summands of the next, and `pick` chooses the entry to keep.
    fn edge(
        &mut self,
        call: &Call,
        n: u64,
        seed: fn(&mut Vec<Natural>),
        pick: fn(&[Natural]) -> &Natural,
    ) -> Result<Natural> {
        call.control.reserve((n as f64).powi(2) * (n as f64 + 1.0).log2() / 4.0, "a table of earlier values")?;
        while self.edge.len() as u64 <= n {
            call.control.check()?;
            match self.row.is_empty() {
                true => self.row.push(Natural::ONE),
                false => seed(&mut self.row),
            }
            for place in 1..self.row.len() {
                let (before, after) = self.row.split_at_mut(place);
                after[0] += &before[place - 1];
            }
            self.edge.push(pick(&self.row).clone());
        }
        Ok(self.edge[n as usize].clone())
    }
}

/// By Aitken's triangle.
pub(super) fn bell(call: &Call, n: u64) -> Result<Natural> {
    static TRIANGLE: Cache<Triangle> = Cache::new(Triangle::new);
    require_at_most(call, n, MAX_BELL)?;
    if n > TRIANGLE.write().edge.len() as u64 + MAX_STEPS {
        return Ok(Natural::bell_number(n));
    }
    TRIANGLE.write().edge(call, n, |row| row.insert(0, row[row.len() - 1].clone()), |row| &row[0])
}

/// From the zigzag numbers Z of Seidel's triangle: |B(n)| = n Z(n - 1) / (2^n (2^n - 1)) for even n. B(1) = -1/2.
pub(super) fn bernoulli(call: &Call, n: u64) -> Result<Rational> {
    static TRIANGLE: Cache<Triangle> = Cache::new(Triangle::new);
    match n {
        0 => return Ok(Rational::ONE),
        1 => return Ok(Rational::from_signeds(-1, 2)),
        _ if n.odd() => return Ok(Rational::ZERO),
        _ => require_at_most(call, n, MAX_BERNOULLI)?,
    }
    let seed = |row: &mut Vec<Natural>| {
        row.push(Natural::ZERO);
        row.reverse();
    };
    let zigzag = TRIANGLE.write().edge(call, n - 1, seed, |row| &row[row.len() - 1])?;
    let size = Rational::from_naturals(zigzag * Natural::from(n), (Natural::power_of_2(n) - Natural::ONE) << n);
    Ok(negated_if(n.is_multiple_of(4), size))
}

/// By Euler's pentagonal recurrence.
pub(super) fn partitions(call: &Call, n: u64) -> Result<Natural> {
    static TABLE: Cache<Vec<Natural>> = Cache::new(Vec::new);
    require_at_most(call, n, MAX_PARTITIONS)?;
    call.control.reserve(n as f64 * (64.0 + (n as f64).sqrt() / 3.0), "a table of partition numbers")?;
    let mut table = TABLE.write();
    for next in table.len()..=n as usize {
        call.control.check()?;
        let mut sums = [Natural::ZERO, Natural::from(next == 0)];
        let pentagonal = (1..).flat_map(|k: usize| [(k % 2, k * (3 * k - 1) / 2), (k % 2, k * (3 * k + 1) / 2)]);
        for (parity, offset) in pentagonal.take_while(|&(_, offset)| offset <= next) {
            sums[parity] += &table[next - offset];
        }
        let [subtracted, added] = sums;
        table.push(added - subtracted);
    }
    Ok(table[n as usize].clone())
}

/// By steps from the value last asked for, if that is near.
pub(super) fn harmonic(call: &Call, n: u64) -> Result<Rational> {
    static LAST: Cache<(u64, Rational)> = Cache::new(|| (0, Rational::ZERO));
    require_at_most(call, n, MAX_HARMONIC)?;
    let (index, value) = &mut *LAST.write();
    if index.abs_diff(n) > MAX_STEPS.min(n / 8) {
        *value = Rational::harmonic_number(n);
    } else {
        (*index + 1..=n).for_each(|k| *value += Rational::from_unsigneds(1, k));
        (n + 1..=*index).for_each(|k| *value -= Rational::from_unsigneds(1, k));
    }
    *index = n;
    Ok(value.clone())
}

/// The first rows of a Stirling triangle, and the left part of one later row.
struct Stirling {
    rows: Vec<Vec<Natural>>,
    later_index: u64,
    later: Vec<Natural>,
}

/// Turns the first entries of row n into those of row n + 1.
fn next_stirling_row(row: &mut [Natural], cycles: bool, n: u64) {
    for k in (0..row.len().min(n as usize + 2)).rev() {
        let mut entry = if k == 0 { Natural::ZERO } else { row[k - 1].clone() };
        entry.add_mul_assign(&row[k], Natural::from(if cycles { n } else { k as u64 }));
        row[k] = entry;
    }
}

/// The ways to arrange n things in k <= n cycles, or else blocks.
pub(super) fn stirling(call: &Call, cycles: bool, n: u64, k: u64) -> Result<Natural> {
    static TRIANGLES: [Cache<Stirling>; 2] =
        [const { Cache::new(|| Stirling { rows: Vec::new(), later_index: 0, later: Vec::new() }) }; 2];
    if k == n || k == 0 {
        return Ok(Natural::from(k == n));
    }
    let bits = n as f64 * (if cycles { n } else { k } as f64).log2();
    call.allow(bits)?;
    if n > STIRLING_ROWS && !cycles && k <= FEW_BLOCKS {
        return Ok(surjections(n, k).div_exact(Natural::factorial(k)));
    }
    let Stirling { rows, later_index, later } = &mut *TRIANGLES[usize::from(cycles)].write();
    for index in rows.len() as u64..=n.min(STIRLING_ROWS) {
        let mut row = rows.last().cloned().unwrap_or_default();
        row.push(Natural::from(index == 0));
        if index > 0 {
            next_stirling_row(&mut row, cycles, index - 1);
        }
        rows.push(row);
    }
    if n <= STIRLING_ROWS {
        return Ok(rows[n as usize][k as usize].clone());
    }
    if n as f64 * k as f64 * bits / 64.0 > MAX_STIRLING_WORK {
        return Err(call.too_large("its triangle would take too long to build"));
    }
    call.control.reserve(k as f64 * (bits / 4.0 + 64.0), "a row of Stirling numbers")?;
    if n < *later_index || k >= later.len() as u64 {
        (*later_index, *later) = (STIRLING_ROWS, rows[STIRLING_ROWS as usize].clone());
        later.resize(2 * k as usize, Natural::ZERO);
    }
    while *later_index < n {
        call.control.check()?;
        next_stirling_row(later, cycles, *later_index);
        *later_index += 1;
    }
    Ok(later[k as usize].clone())
}

/// The maps from n things onto k.
fn surjections(n: u64, k: u64) -> Natural {
    let (mut sum, mut choices) = (Integer::ZERO, 1);
    for image in 1..=k {
        choices = choices * (k - image + 1) / image;
        sum = Integer::from(choices) * Integer::from(image).pow(n) - sum;
    }
    sum.unsigned_abs_ref().clone()
}
