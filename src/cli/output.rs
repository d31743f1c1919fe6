//! Where results go: a stream whose first megabyte is held back, or a file that is replaced on success.

use std::fmt::Display;
use std::fs::OpenOptions;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::failure::{Failure, Outcome, say};
use super::replacement::{self, Replacement};
use super::reporter::Reporter;
use crate::Error;

/// So much is kept until the run succeeds, so that a refusal prints nothing.
const HELD_BYTES: usize = 1 << 20;

/// Past the held megabyte nothing is buffered: write large pieces. Dropping it discards what has not been shown.
pub(super) struct Output {
    name: String,
    target: Target,
}

enum Target {
    Stream(Stream),
    File(Replacement),
}

struct Stream {
    writer: Box<dyn Write + Send>,
    /// `None` once the text flows.
    held: Option<Vec<u8>>,
    /// Set if the stream is a terminal, where the text must not run into the progress bar or an error.
    terminal: Option<Arc<Reporter>>,
    in_line: bool,
}

impl Output {
    /// Opens a path, or standard output for `None` and `-`.
    pub(super) fn open(path: Option<&Path>, reporter: &Arc<Reporter>) -> Outcome<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            let stream = Stream::new(standard_output(), io::stdout().is_terminal(), reporter);
            return Ok(Self { name: "standard output".to_string(), target: Target::Stream(stream) });
        };
        let open = || -> io::Result<Target> {
            Ok(match replacement::replaceable(path)? {
                Some(path) => Target::File(Replacement::begin(path)?),
                None => {
                    let device = OpenOptions::new().append(true).open(path)?;
                    let is_terminal = device.is_terminal();
                    Target::Stream(Stream::new(Box::new(device), is_terminal, reporter))
                }
            })
        };
        let name = path.display().to_string();
        let target = open().map_err(|cause| Failure::usage(format!("cannot write to {name}: {cause}")))?;
        Ok(Self { name, target })
    }

    /// Whether some of the text has been shown, and cannot be taken back.
    pub(super) fn has_streamed(&self) -> bool {
        matches!(&self.target, Target::Stream(stream) if stream.held.is_none())
    }

    /// The failure for an error in writing here.
    pub(super) fn failure(&self, error: Error) -> Failure {
        write_failure(&self.name, error)
    }

    /// Prints each item on a line. Returns when the first was ready.
    pub(super) fn lines<T: Display>(
        &mut self,
        items: impl IntoIterator<Item = Outcome<T>>,
    ) -> Outcome<Option<Instant>> {
        let (name, mut first_at) = (self.name.clone(), None);
        let mut buffer = BufWriter::with_capacity(1 << 16, self);
        for item in items {
            let item = item?;
            first_at.get_or_insert_with(Instant::now);
            writeln!(buffer, "{item}").map_err(|cause| write_failure(&name, cause.into()))?;
        }
        buffer.into_inner().map(|_| first_at).map_err(|cause| write_failure(&name, cause.into_error().into()))
    }

    /// Shows what was held back, or puts the file in place.
    pub(super) fn commit(self) -> Outcome {
        let outcome = match self.target {
            Target::Stream(mut stream) => stream.release().and_then(|()| stream.writer.flush()),
            Target::File(replacement) => replacement.commit(),
        };
        outcome.map_err(|cause| write_failure(&self.name, cause.into()))
    }
}

fn write_failure(name: &str, error: Error) -> Failure {
    Failure::from(error).about(&format!("cannot write to {name}"))
}

impl Write for Output {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        match &mut self.target {
            Target::Stream(stream) => stream.put(text).map(|()| text.len()),
            Target::File(replacement) => replacement.file().write(text),
        }
    }

    /// Only [`Output::commit`] releases what is held back.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Stream {
    fn new(writer: Box<dyn Write + Send>, is_terminal: bool, reporter: &Arc<Reporter>) -> Self {
        Self { writer, held: Some(Vec::new()), terminal: is_terminal.then(|| reporter.clone()), in_line: false }
    }

    fn put(&mut self, text: &[u8]) -> io::Result<()> {
        self.in_line = text.last().map_or(self.in_line, |&byte| byte != b'\n');
        match &mut self.held {
            Some(held) if held.len() + text.len() <= HELD_BYTES => held.write_all(text),
            _ => self.release().and_then(|()| self.writer.write_all(text)),
        }
    }

    fn release(&mut self) -> io::Result<()> {
        if let Some(held) = &self.held {
            if let Some(reporter) = &self.terminal {
                reporter.end_progress();
            }
            self.writer.write_all(held)?;
            self.held = None;
        }
        Ok(())
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        if self.terminal.is_some() && self.held.is_none() && self.in_line {
            say("");
        }
    }
}

/// Standard output without the standard library's line buffer, which searches every write for a line feed.
fn standard_output() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        // A wider pipe means fewer switches between writer and reader. It fails harmlessly on anything else.
        #[cfg(target_os = "linux")]
        if rustix::pipe::fcntl_getpipe_size(&descriptor).is_ok_and(|bytes| bytes < HELD_BYTES) {
            let _ = rustix::pipe::fcntl_setpipe_size(&descriptor, HELD_BYTES);
        }
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}
