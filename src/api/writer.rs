//! Terms as text, with a record of how far the text got.

use std::io::Write;
use std::time::Instant;

use super::Number;
use crate::arith::{Integer, Sink};
use crate::control::Control;
use crate::error::Result;
use crate::format::{Format, Printer};

/// Writes terms in a [`Format`], and remembers how far the latest job got, even if it failed.
///
/// ```
/// use genfun::{Format, Formula, Options, TermWriter};
///
/// let mut writer = TermWriter::new(Format::List, Vec::new());
/// Formula::parse("1/(1-2*x)")?.write_to(&Options::new().from(3).count(2), &mut writer)?;
/// assert_eq!(writer.last_index(), Some(4.into()));
/// assert_eq!(writer.into_inner(), b"8, 16\n");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Debug)]
pub struct TermWriter<W> {
    format: Format,
    output: W,
    last_index: Option<Integer>,
    first_term_at: Option<Instant>,
}

impl<W: Write + Send> TermWriter<W> {
    /// A writer that has written nothing.
    pub fn new(format: Format, output: W) -> Self {
        Self { format, output, last_index: None, first_term_at: None }
    }

    /// The index of the last term that is known to be written in full.
    pub fn last_index(&self) -> Option<Number> {
        self.last_index.as_ref().map(|index| Number(index.into()))
    }

    /// When the first terms were ready to be written.
    pub fn first_term_at(&self) -> Option<Instant> {
        self.first_term_at
    }

    /// Gives the output back.
    pub fn into_inner(self) -> W {
        self.output
    }

    /// Writes what `compute` sends, as one whole document. Runs inside a job.
    pub(super) fn print(&mut self, control: &Control, compute: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        let mut printer = Printer::new(self.format, &mut self.output, control);
        let outcome = compute(&mut printer).and_then(|()| printer.finish());
        (self.last_index, self.first_term_at) = (printer.last_index(), printer.first_block_at());
        outcome
    }
}
