//! Terms of a formula.

use std::fs::File;
use std::path::PathBuf;

use genfun::{Format, Order};
use pyo3::prelude::*;

use crate::error::named;
use crate::job::{self, Request, Stream};
use crate::number::{self, Exact, List, Words};
use crate::output;

#[pyfunction]
pub fn terms(request: &Bound<'_, Request>) -> PyResult<List<Exact>> {
    job::run(request, |job| Ok(job.formula()?.terms(&job.options)?.into_iter().collect()))
}

#[pyfunction]
pub fn words(request: &Bound<'_, Request>) -> PyResult<Words> {
    job::run(request, |job| Ok(job.formula()?.words(&job.options)?.into_vec().into()))
}

#[pyfunction]
pub fn coeff(request: &Bound<'_, Request>, index: Exact, second: Option<Exact>) -> PyResult<Exact> {
    job::run(request, |job| match second {
        Some(second) => job.formula()?.coeff2(index.0, second.0, &job.options).map(Exact),
        None => job.formula()?.coeff(index.0, &job.options).map(Exact),
    })
}

/// Each index with its term.
#[pyfunction]
pub fn stream(request: &Bound<'_, Request>) -> PyResult<Stream> {
    Stream::start(request, |job, emit| {
        job.formula()?.for_each_term(&job.options, |index, term| {
            let size = number::size(&term);
            emit((Exact(index.clone()), Exact(term)), size)
        })
    })
}

#[pyfunction]
pub fn write_terms(request: &Bound<'_, Request>, format: &str, path: PathBuf) -> PyResult<()> {
    let format = named(request.py(), "format", Format::NAMES, format)?;
    job::run(request, move |job| job.formula()?.write_terms(&job.options, format, output::file(job, &path)?))
}

#[pyfunction]
pub fn diagonal(request: &Bound<'_, Request>) -> PyResult<List<Exact>> {
    job::run(request, |job| Ok(job.formula()?.diagonal(&job.options)?.into_iter().collect()))
}

#[pyfunction]
pub fn write_diagonal(request: &Bound<'_, Request>, format: &str, path: PathBuf) -> PyResult<()> {
    let format = named(request.py(), "format", Format::NAMES, format)?;
    job::run(request, move |job| job.formula()?.write_diagonal(&job.options, format, output::file(job, &path)?))
}

/// One row after another.
#[pyfunction]
pub fn table(request: &Bound<'_, Request>, rows: usize, cols: usize) -> PyResult<List<Exact>> {
    job::run(request, move |job| {
        let table = job.formula()?.table(rows, cols, &job.options)?;
        Ok((0..rows * cols).filter_map(|cell| table.get(cell / cols, cell % cols)).collect())
    })
}

#[pyfunction]
pub fn write_table(
    request: &Bound<'_, Request>,
    rows: usize,
    cols: usize,
    format: &str,
    order: &str,
    path: PathBuf,
) -> PyResult<()> {
    let format = named(request.py(), "format", Format::NAMES, format)?;
    let order = named(request.py(), "order", Order::NAMES, order)?;
    job::run(request, move |job| {
        let table = job.formula()?.table(rows, cols, &job.options)?;
        table.write(&job.options, format, order, output::file(job, &path)?)
    })
}

/// A file's text, in whatever encoding it was saved.
#[pyfunction]
pub fn read_text(request: &Bound<'_, Request>, path: PathBuf) -> PyResult<String> {
    job::run(request, |_| genfun::read_text(File::open(path)?))
}
