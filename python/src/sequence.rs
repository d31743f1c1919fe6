//! Terms of a formula.

use std::fs::File;
use std::path::PathBuf;

use pyo3::prelude::*;

use crate::job::{self, Request, Stream};
use crate::number::{self, Exact, List, Words};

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

/// A file's text, in whatever encoding it was saved.
#[pyfunction]
pub fn read_text(request: &Bound<'_, Request>, path: PathBuf) -> PyResult<String> {
    job::run(request, |_| genfun::read_text(File::open(path)?))
}
