//! Finding how few of the primes each tile of terms needs, and verifying what those primes determine.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::check::Check;
use super::gather::Table;
use crate::arith::Word;
use crate::arith::crt::{Basis, Projection, TILE};
use crate::error::Result;

/// A level has one part in this many fewer primes than the next. Finer levels waste less of each matrix product,
/// and cost more matrices.
const LEVEL_STEP: usize = 7;

/// How many consecutive tiles one task takes. Each starts its search from the level of the one before.
const TILES_PER_TASK: usize = 32;

/// Ever longer initial runs of the table's primes, the last of them all.
pub(super) struct Levels<'a> {
    pub table: &'a Table<'a>,
    check: &'a Check,
    pub sizes: Vec<usize>,
    levels: Vec<OnceLock<(Basis, Vec<Projection>)>>,
}

pub(crate) enum Verdict {
    /// The level of each tile.
    Verified(Vec<usize>),
    /// This term does not fit all the primes together.
    TooLarge(usize),
    /// A term seemed to fit, and the check shows it to be wrong.
    Refuted,
}

impl<'a> Levels<'a> {
    pub(super) fn new(table: &'a Table<'a>, graded: bool, check: &'a Check) -> Self {
        let below = |&size: &usize| (graded && size > 2).then(|| size - (size / LEVEL_STEP).max(1));
        let mut sizes: Vec<usize> = std::iter::successors(Some(table.primes.len()), below).collect();
        sizes.reverse();
        Self { table, check, levels: sizes.iter().map(|_| OnceLock::new()).collect(), sizes }
    }

    pub(super) fn basis(&self, level: usize) -> &Basis {
        &self.level(level).0
    }

    fn level(&self, level: usize) -> &(Basis, Vec<Projection>) {
        self.levels[level].get_or_init(|| {
            let basis = Basis::new(&self.table.primes[..self.sizes[level]]);
            let rings = self.check.residues.iter().map(|&(prime, _)| Word::new(prime.into(), self.table.job.control));
            let projections = rings.map(|ring| basis.projection(&ring)).collect();
            (basis, projections)
        })
    }

    pub(super) fn assign(&self) -> Result<Verdict> {
        let mut tiles = vec![0; self.table.job.count.div_ceil(TILE)];
        let failure = tiles.par_chunks_mut(TILES_PER_TASK).enumerate().find_map_any(|(task, tiles)| {
            let mut level = self.sizes.len() - 1;
            for (tile, found) in (task * TILES_PER_TASK..).zip(tiles) {
                if let Err(cancelled) = self.table.job.control.check() {
                    return Some(Err(cancelled));
                }
                level = match self.verify(tile, level) {
                    Ok(level) => level,
                    Err(verdict) => return Some(Ok(verdict)),
                };
                *found = level;
            }
            None
        });
        failure.unwrap_or(Ok(Verdict::Verified(tiles)))
    }

    /// The lowest level that a tile fits, searching from `level`.
    fn verify(&self, tile: usize, mut level: usize) -> Result<usize, Verdict> {
        let (rows, first) = (&self.table.rows, tile * TILE);
        let count = TILE.min(self.table.job.count - first);
        let fits = |level, lane| self.basis(level).fits(rows, tile, lane);
        // Two terms stand in for the tile at first, since every other one is often zero.
        while level > 0 && fits(level - 1, count - 1) && fits(level - 1, count.saturating_sub(2)) {
            level -= 1;
        }
        let coordinates = loop {
            match self.basis(level).coordinates(rows, tile) {
                Ok(coordinates) => break coordinates,
                Err(lane) => {
                    let higher = (level + 1..self.sizes.len()).find(|&higher| fits(higher, lane));
                    level = higher.ok_or(Verdict::TooLarge(first + lane))?;
                }
            }
        };
        let mut checks = self.level(level).1.iter().zip(&self.check.residues);
        let agrees =
            checks.all(|(projection, (_, terms))| projection.apply(&coordinates)[..count] == terms[first..][..count]);
        if agrees { Ok(level) } else { Err(Verdict::Refuted) }
    }
}
