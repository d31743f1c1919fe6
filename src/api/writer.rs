//! Terms as text, with a record of how far the text got.

use std::io::Write;
use std::time::Instant;

use crate::arith::{Integer, Sink};
use crate::control::Control;
use crate::error::Result;
use crate::format::{Format, Printer};

/// Writes terms in a [`Format`], and remembers how far the latest job got, even if it failed.
pub(crate) struct TermWriter<W> {
    format: Format,
    output: W,
    last_index: Option<Integer>,
    first_term_at: Option<Instant>,
}

impl<W: Write + Send> TermWriter<W> {
    /// A writer that has written nothing.
    pub(crate) fn new(format: Format, output: W) -> Self {
        Self { format, output, last_index: None, first_term_at: None }
    }

    /// The index of the last term that is known to be written in full.
    #[cfg(feature = "cli")]
    pub(crate) fn last_index(&self) -> Option<super::Number> {
        self.last_index.as_ref().map(|index| super::Number(index.into()))
    }

    /// When the first terms were ready to be written.
    #[cfg(feature = "cli")]
    pub(crate) fn first_term_at(&self) -> Option<Instant> {
        self.first_term_at
    }

    /// Writes what `compute` sends, as one whole document. Runs inside a job.
    pub(super) fn print(&mut self, control: &Control, compute: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        let mut printer = Printer::new(self.format, &mut self.output, control);
        let outcome = compute(&mut printer).and_then(|()| printer.finish());
        (self.last_index, self.first_term_at) = (printer.last_index(), printer.first_block_at());
        outcome
    }
}
