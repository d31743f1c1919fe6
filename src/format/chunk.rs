//! The text of a run of terms, in a buffer that is used again and again.

use std::ops::Range;

use super::counter::{Counter, ShortCounter};
use super::layout::Format;
use crate::arith::decimal::{WORD_BYTES, natural_text, write_word};
use crate::arith::{Block, Integer, Natural, Rational};

/// The room for a word with a short index, in any format: the index, its separator, the digits and the closing.
pub(super) const LINE_BYTES: usize = 16 + 1 + WORD_BYTES + 1;

/// How many words are converted before they are placed.
const BATCH_WORDS: usize = 128;

#[derive(Default)]
pub(super) struct Chunk {
    /// Only ever grows, so that it is zeroed once. The text is its first `length` bytes.
    buffer: Vec<u8>,
    length: usize,
}

impl Chunk {
    pub(super) fn text(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    /// Replaces the text by that of a block's terms in `range`, of which the first has this index.
    pub(super) fn fill(&mut self, format: Format, index: &Integer, block: &Block, range: Range<usize>) {
        self.length = 0;
        match block {
            Block::Words(words) => self.push_words(format, index, &words[range]),
            Block::Rationals(terms) => self.push_terms(format, index, &terms[range], Self::push_rational),
            Block::Decimal(terms) => self.push_terms(format, index, &terms[range], |chunk, text| chunk.push(text)),
        }
    }

    fn push_terms<T>(&mut self, format: Format, index: &Integer, terms: &[T], push_term: impl Fn(&mut Self, &T)) {
        let layout = format.layout();
        let mut numbering = layout.after_index.map(|separator| (Counter::new(index), separator));
        for term in terms {
            if let Some((counter, separator)) = &mut numbering {
                self.push(counter.text());
                self.push(&[*separator]);
                counter.advance();
            }
            self.push(layout.opening.as_bytes());
            push_term(self, term);
            self.push(layout.closing.as_bytes());
        }
    }

    fn push_words(&mut self, format: Format, index: &Integer, words: &[u64]) {
        let short_index = u64::try_from(index).ok().filter(|&index| index < ShortCounter::LIMIT - words.len() as u64);
        let out = self.room(words.len() * LINE_BYTES);
        // Each call is compiled for its own format, so that the punctuation is constant.
        self.length += match (format, short_index) {
            (Format::List, _) => write_words(Format::List, 0, words, out),
            (Format::Json, _) => write_words(Format::Json, 0, words, out),
            (Format::Bfile, Some(index)) => write_words(Format::Bfile, index, words, out),
            (Format::Csv, Some(index)) => write_words(Format::Csv, index, words, out),
            (_, None) => return self.push_terms(format, index, words, |chunk, &word| chunk.push_word(word)),
        };
    }

    fn push_rational(&mut self, term: &Rational) {
        if *term < 0u32 {
            self.push(b"-");
        }
        self.push_natural(term.numerator_ref());
        if *term.denominator_ref() != 1u32 {
            self.push(b"/");
            self.push_natural(term.denominator_ref());
        }
    }

    fn push_natural(&mut self, number: &Natural) {
        match u64::try_from(number) {
            Ok(word) => self.push_word(word),
            Err(_) => self.push(&natural_text(number)),
        }
    }

    fn push_word(&mut self, word: u64) {
        let mut text = [0; WORD_BYTES];
        let start = write_word(&mut text, word);
        self.push(&text[start..]);
    }

    fn push(&mut self, text: &[u8]) {
        self.room(text.len()).copy_from_slice(text);
        self.length += text.len();
    }

    /// The next `bytes` bytes after the text.
    fn room(&mut self, bytes: usize) -> &mut [u8] {
        let end = self.length + bytes;
        if self.buffer.is_empty() {
            // Fresh zeroed memory costs nothing for the pages that are never reached.
            self.buffer = vec![0; end];
        } else if self.buffer.len() < end {
            self.buffer.resize(end, 0);
        }
        &mut self.buffer[self.length..end]
    }
}

/// Writes words, the first with this index, and returns the length of the text.
///
/// Where a word goes depends on the length of the one before. So a batch is first converted into slots at fixed
/// places, where the conversions can overlap, and then copied into lines. Each copy has a fixed size, and the next
/// piece of text overwrites its excess.
#[inline(always)]
fn write_words(format: Format, index: u64, words: &[u64], out: &mut [u8]) -> usize {
    let layout = format.layout();
    let mut counter = ShortCounter::new(index);
    let mut slots = [[0; WORD_BYTES]; BATCH_WORDS + 1];
    let mut starts = [0; BATCH_WORDS];
    let mut written = 0;
    for batch in words.chunks(BATCH_WORDS) {
        for ((slot, start), &word) in slots.iter_mut().zip(&mut starts).zip(batch) {
            *start = write_word(slot, word);
        }
        for (place, &start) in starts[..batch.len()].iter().enumerate() {
            let text = &slots.as_flattened()[place * WORD_BYTES + start..];
            let text: [u8; WORD_BYTES] = *text.first_chunk().expect("a spare slot follows the last");
            let line = &mut out[written..written + LINE_BYTES];
            let mut length = layout.opening.len();
            line[..length].copy_from_slice(layout.opening.as_bytes());
            if let Some(separator) = layout.after_index {
                line[..16].copy_from_slice(&counter.text.to_le_bytes());
                line[counter.length] = separator;
                length = counter.length + 1;
                counter.advance();
            }
            line[length..length + WORD_BYTES].copy_from_slice(&text);
            length += WORD_BYTES - start;
            line[length..length + layout.closing.len()].copy_from_slice(layout.closing.as_bytes());
            written += length + layout.closing.len();
        }
    }
    written
}
