//! Writing the verified terms out, a block at a time.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::levels::Levels;
use crate::arith::crt::{Expander, Radix, TILE};
use crate::arith::{Block, Integer, Rational, Simd, Sink};
use crate::error::Result;

/// A block holds about this many residues for each thread, which make about a megabyte of text.
const BLOCK_RESIDUES: usize = 1 << 17;

/// The tables of all levels together take up to this many times those of the highest.
const ALL_LEVELS: u64 = 4;

/// `tiles` gives the level of each tile. The sink takes one block while the next is computed.
pub(super) fn send(levels: &Levels, tiles: &[usize], sink: &mut dyn Sink) -> Result<()> {
    let job = levels.table.job;
    let radix = if sink.wants_decimal() && job.denominators.is_none() { Radix::Decimal } else { Radix::Binary };
    let mut last_use = vec![0; levels.sizes.len()];
    tiles.iter().enumerate().for_each(|(tile, &level)| last_use[level] = tile);
    let mut writer = Writer { levels, tiles, radix, expanders: BTreeMap::new() };
    let (threads, mut start, mut ready) = (rayon::current_num_threads(), 0, None);
    while start < tiles.len() {
        job.control.progress("rebuilding the terms", (start * TILE) as u64, job.count as u64)?;
        let (mut end, mut residues) = (start, 0);
        while end < tiles.len() && residues < threads * BLOCK_RESIDUES {
            (end, residues) = (end + 1, residues + TILE * (levels.sizes[tiles[end]] + 4));
        }
        writer.expanders.retain(|&level, _| last_use[level] >= start);
        let (sent, block) = rayon::join(|| ready.map_or(Ok(()), |block| sink.put(block)), || writer.block(start..end));
        sent?;
        (start, ready) = (end, Some(block?));
    }
    ready.map_or(Ok(()), |block| sink.put(block))
}

struct Writer<'a> {
    levels: &'a Levels<'a>,
    tiles: &'a [usize],
    radix: Radix,
    /// By level, from its first use to its last.
    expanders: BTreeMap<usize, Expander>,
}

impl Writer<'_> {
    fn block(&mut self, range: Range<usize>) -> Result<Block> {
        let (levels, table, job) = (self.levels, self.levels.table, self.levels.table.job);
        for &level in &self.tiles[range.clone()] {
            let memory = table.spare_memory(0) / (2 * ALL_LEVELS);
            let terms = || job.count.min(TILE * self.tiles.iter().filter(|&&other| other == level).count());
            let simd = Simd::selected()?;
            let build = || Expander::new(levels.basis(level), self.radix, simd, terms(), memory);
            self.expanders.entry(level).or_insert_with(build);
        }
        let tiles = range.into_par_iter().map(|tile| {
            let level = self.tiles[tile];
            job.control.check()?;
            Ok((tile, &self.expanders[&level], levels.basis(level), TILE.min(job.count - tile * TILE)))
        });
        if self.radix == Radix::Decimal {
            return flatten(tiles.map(|found: Result<_>| {
                found.map(|(tile, expander, basis, count)| expander.decimals(basis, &table.rows, tile, count))
            }))
            .map(Block::Decimal);
        }
        let divide = |(term, position): (Integer, usize)| match job.denominators {
            Some(denominator) if term != 0 => Rational::from_integers(term, denominator(position).into()),
            _ => term.into(),
        };
        flatten(tiles.map(|found| {
            let (tile, expander, basis, count) = found?;
            Ok(expander.integers(basis, &table.rows, tile, count).into_iter().zip(tile * TILE..).map(divide).collect())
        }))
        .map(Block::Rationals)
    }
}

fn flatten<T: Send>(tiles: impl ParallelIterator<Item = Result<Vec<T>>>) -> Result<Vec<T>> {
    Ok(tiles.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}
