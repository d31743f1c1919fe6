//! The sink that writes terms as text.
//!
//! A block is cut into chunks, and the chunks are grouped into waves. The chunks of a wave are converted in
//! parallel while the wave before is written, so two sets of buffers serve for output of any length.

use std::io::Write;
use std::mem;
use std::ops::Range;
use std::time::Instant;

use malachite_base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

use super::chunk::{Chunk, LINE_BYTES};
use super::layout::{Format, SEPARATOR};
use crate::arith::{Block, Integer, Sink};
use crate::control::Control;
use crate::error::Result;

/// A chunk ends once its text may be this long: large enough for one system call, small enough for the cache.
const CHUNK_BYTES: usize = 256 << 10;

/// More than one, so that the thread that writes can take fewer chunks than the others.
const CHUNKS_PER_THREAD: usize = 4;

/// A wave ends once its text may be this long, which bounds memory when terms are huge or threads many.
const WAVE_BYTES: usize = 64 << 20;

/// The peak memory of converting a number, as a multiple of its text.
const CONVERSION_OVERHEAD: f64 = 4.0;

pub(crate) struct Printer<'a> {
    format: Format,
    output: &'a mut (dyn Write + Send),
    control: &'a Control,
    from: Integer,
    /// How many terms are written.
    written: u64,
    first_block_at: Option<Instant>,
    buffers: [Vec<Chunk>; 2],
}

impl<'a> Printer<'a> {
    pub(crate) fn new(format: Format, output: &'a mut (dyn Write + Send), control: &'a Control) -> Self {
        let (from, buffers) = Default::default();
        Self { format, output, control, from, written: 0, first_block_at: None, buffers }
    }

    /// Ends the document, once every term is sent.
    pub(crate) fn finish(&mut self) -> Result<()> {
        let head = if self.written == 0 { self.format.head(&self.from) } else { String::new() };
        self.output.write_all((head + self.format.tail()).as_bytes())?;
        Ok(self.output.flush()?)
    }

    /// The index of the last term that the output has taken.
    pub(crate) fn last_index(&self) -> Option<Integer> {
        self.written.checked_sub(1).map(|offset| &self.from + Integer::from(offset))
    }

    pub(crate) fn first_block_at(&self) -> Option<Instant> {
        self.first_block_at
    }

    /// The chunks of the wave that begins at `start`: none at the end of the block.
    fn next_wave(&self, block: &Block, mut start: usize) -> Result<Vec<Range<usize>>> {
        let index_bytes = self.format.layout().after_index.map_or(0, |_| digits_bound(self.from.significant_bits()));
        let budget = WAVE_BYTES.min((self.control.memory() as f64 / (2.0 * CONVERSION_OVERHEAD)) as usize);
        let (mut wave, mut wave_bytes) = (Vec::new(), 0);
        while wave.len() < CHUNKS_PER_THREAD * rayon::current_num_threads() && wave_bytes <= budget {
            let (count, bytes) = measure_chunk(block, start, index_bytes + LINE_BYTES);
            if count == 0 {
                break;
            }
            if bytes > WAVE_BYTES {
                self.control.reserve(bytes as f64 * CONVERSION_OVERHEAD, "writing a term in decimal")?;
            }
            wave.push(start..start + count);
            start += count;
            wave_bytes += bytes;
        }
        Ok(wave)
    }

    fn write(&mut self, wave: &[Range<usize>], chunks: &[Chunk]) -> Result<()> {
        for (range, chunk) in wave.iter().zip(chunks) {
            let mut text = chunk.text();
            if self.written == 0 {
                self.output.write_all(self.format.head(&self.from).as_bytes())?;
                text = text.strip_prefix(SEPARATOR.as_bytes()).unwrap_or(text);
            }
            self.output.write_all(text)?;
            self.written += range.len() as u64;
        }
        Ok(())
    }
}

impl Sink for Printer<'_> {
    fn wants_decimal(&self) -> bool {
        true
    }

    fn start(&mut self, from: &Integer) -> Result<()> {
        self.from = from.clone();
        Ok(())
    }

    fn put(&mut self, block: Block) -> Result<()> {
        self.first_block_at.get_or_insert_with(Instant::now);
        let (format, first_index) = (self.format, &self.from + Integer::from(self.written));
        let [mut filling, mut filled] = mem::take(&mut self.buffers);
        let (mut wave, mut previous) = (self.next_wave(&block, 0)?, Vec::new());
        while let Some(end) = wave.last().map(|range| range.end) {
            self.control.check()?;
            filling.resize_with(filling.len().max(wave.len()), Chunk::default);
            let convert = || {
                filling.par_iter_mut().zip(&wave).with_max_len(1).for_each(|(chunk, range)| {
                    chunk.fill(format, &(&first_index + Integer::from(range.start)), &block, range.clone());
                });
            };
            rayon::join(|| self.write(&previous, &filled), convert).0?;
            mem::swap(&mut filling, &mut filled);
            previous = mem::replace(&mut wave, self.next_wave(&block, end)?);
        }
        self.write(&previous, &filled)?;
        self.buffers = [filling, filled];
        Ok(())
    }
}

/// At least the number of decimal digits in so many bits, as log10(2) < 1/3.
fn digits_bound(bits: u64) -> usize {
    (bits / 3 + 1) as usize
}

/// How many terms from `start` make a chunk, and a bound on their text, if each takes `extra` bytes beside the
/// digits of a large number.
fn measure_chunk(block: &Block, start: usize, extra: usize) -> (usize, usize) {
    let take = |digits: &mut dyn Iterator<Item = usize>| {
        let (mut count, mut bytes) = (0, 0);
        while let Some(length) = digits.next().filter(|_| bytes < CHUNK_BYTES) {
            (count, bytes) = (count + 1, bytes + length + extra);
        }
        (count, bytes)
    };
    match block {
        Block::Words(words) => {
            let count = CHUNK_BYTES.div_ceil(extra).min(words.len() - start);
            (count, count * extra)
        }
        Block::Rationals(terms) => take(&mut terms[start..].iter().map(|term| digits_bound(term.significant_bits()))),
        Block::Decimal(terms) => take(&mut terms[start..].iter().map(Vec::len)),
    }
}
