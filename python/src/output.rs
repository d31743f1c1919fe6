//! Where a job writes text: a file, or memory. Writing fails once the job is cancelled.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use pyo3::prelude::*;

use crate::error::raise;
use crate::job::{self, Job, Request};
use crate::number::{self, Exact};

/// The longest text that is built in memory.
const MAX_TEXT_BYTES: usize = 1 << 30;

/// An output that takes so many bytes more.
pub struct Output<'a, W> {
    job: &'a Job,
    inner: W,
    room: usize,
}

impl<W: Write> Write for Output<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.job.is_cancelled() {
            return Err(io::Error::other("cancelled"));
        }
        let written = self.inner.write(&bytes[..bytes.len().min(self.room)])?;
        self.room -= written;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// A file that Python has made. It is not created here, where an interrupted job could leave it behind.
pub fn file<'a>(job: &'a Job, path: &Path) -> io::Result<Output<'a, File>> {
    Ok(Output { job, inner: OpenOptions::new().append(true).open(path)?, room: usize::MAX })
}

/// What `write` writes in about so many steps. With a `limit`, only its first bytes.
pub fn text(
    request: &Bound<'_, Request>,
    steps: usize,
    limit: Option<usize>,
    write: impl FnOnce(&Job, &mut Output<'_, Vec<u8>>) -> genfun::Result<()> + Send + 'static,
) -> PyResult<Vec<u8>> {
    let text = job::run_sized(request, steps, move |job| {
        let mut output = Output { job, inner: Vec::new(), room: limit.unwrap_or(MAX_TEXT_BYTES) };
        match write(job, &mut output) {
            Err(_) if output.room == 0 => Ok(limit.map(|_| output.inner)),
            outcome => outcome.map(|()| Some(output.inner)),
        }
    })?;
    let too_long = ("a string is limited to 1 GiB", "the command writes text of any length to a file");
    text.ok_or_else(|| raise(request.py(), "LimitError", too_long))
}

/// A number's digits, however many.
#[pyfunction]
pub fn decimal(request: &Bound<'_, Request>, number: Exact) -> PyResult<String> {
    job::run_sized(request, number::size(&number.0), move |_| Ok(number.0.to_string()))
}
