//! The text of a run of terms, in a buffer that is used again and again.

use std::ops::Range;

use super::counter::{Counter, ShortCounter};
use super::layout::Format;
use crate::arith::decimal::{Padded, WORD_BYTES, natural_text};
use crate::arith::{Block, Integer, Natural, Rational};

/// The room for a word with a short index, in any format: the index, its separator, the digits and the closing.
pub(super) const LINE_BYTES: usize = 16 + 1 + WORD_BYTES + 1;

/// How many words are converted before they are placed.
const GROUP_WORDS: usize = 4;

#[derive(Default)]
pub(super) struct Chunk {
    /// Only ever grows, so that it is zeroed once. The text lies from `start` to `end`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

impl Chunk {
    pub(super) fn text(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Replaces the text by that of a block's terms in `range`, of which the first has this index.
    pub(super) fn fill(&mut self, format: Format, index: &Integer, block: &Block, range: Range<usize>) {
        (self.start, self.end) = (0, 0);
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
        self.start = match (format, short_index) {
            (Format::List, _) => write_words(Format::List, 0, words, out),
            (Format::Json, _) => write_words(Format::Json, 0, words, out),
            (Format::Bfile, Some(index)) => write_words(Format::Bfile, index, words, out),
            (Format::Csv, Some(index)) => write_words(Format::Csv, index, words, out),
            (_, None) => return self.push_terms(format, index, words, |chunk, &word| chunk.push_word(word)),
        };
        self.end = words.len() * LINE_BYTES;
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
        let length = Padded::new(word).write(&mut text);
        self.push(&text[WORD_BYTES - length..]);
    }

    fn push(&mut self, text: &[u8]) {
        self.room(text.len()).copy_from_slice(text);
        self.end += text.len();
    }

    /// The next `bytes` bytes after the text.
    fn room(&mut self, bytes: usize) -> &mut [u8] {
        let end = self.end + bytes;
        if self.buffer.is_empty() {
            // Fresh zeroed memory costs nothing for the pages that are never reached.
            self.buffer = vec![0; end];
        } else if self.buffer.len() < end {
            self.buffer.resize(end, 0);
        }
        &mut self.buffer[self.end..end]
    }
}

/// Writes words, the first with this index, at the end of `out`, and returns where the text starts.
///
/// The text grows towards the front. So each number is stored with its leading zeros, in one piece of fixed size, and
/// what comes before it overwrites them. A group is converted before any of it is placed, so that conversions overlap.
#[inline(always)]
fn write_words(format: Format, index: u64, words: &[u64], out: &mut [u8]) -> usize {
    let (mut counter, mut start) = (ShortCounter::before(index + words.len() as u64), out.len());
    let (first, groups) = words.as_rchunks::<GROUP_WORDS>();
    for &[a, b, c, d] in groups.iter().rev() {
        let [a, b, c, d] = [Padded::new(a), Padded::new(b), Padded::new(c), Padded::new(d)];
        start -= write_line(format, &mut counter, d, &mut out[..start]);
        start -= write_line(format, &mut counter, c, &mut out[..start]);
        start -= write_line(format, &mut counter, b, &mut out[..start]);
        start -= write_line(format, &mut counter, a, &mut out[..start]);
    }
    for &word in first.iter().rev() {
        start -= write_line(format, &mut counter, Padded::new(word), &mut out[..start]);
    }
    start
}

/// Writes one term at the end of `out`, and returns the length of its text.
#[inline(always)]
fn write_line(format: Format, counter: &mut ShortCounter, number: Padded, out: &mut [u8]) -> usize {
    let layout = format.layout();
    let line: &mut [u8; LINE_BYTES] = out.last_chunk_mut().expect("each word has room for a line");
    let mut start = LINE_BYTES - layout.closing.len();
    line[start..].copy_from_slice(layout.closing.as_bytes());
    start -= number.write(line[..start].last_chunk_mut().expect("a line has room for a word"));
    if let Some(separator) = layout.after_index {
        counter.step_back();
        line[start - 1] = separator;
        line[start - 17..start - 1].copy_from_slice(&counter.text.to_le_bytes());
        start -= 1 + counter.length;
    }
    line[start - layout.opening.len()..start].copy_from_slice(layout.opening.as_bytes());
    LINE_BYTES - start + layout.opening.len()
}
