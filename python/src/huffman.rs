//! Compact Huffman codes.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use genfun::Format;
use genfun::huffman::{self, Form, Method, Size};
use pyo3::prelude::*;

use crate::error::{exception, named};
use crate::job::{self, Request, Stream};
use crate::number::{Exact, List};
use crate::output;

#[pyclass(frozen, module = "genfun._core")]
pub struct Codes(huffman::Codes);

#[pyclass(frozen, eq, hash, module = "genfun._core")]
#[derive(PartialEq, Hash)]
pub struct Code(Arc<huffman::Code>);

/// Whether a size counts leaves, and the number.
#[derive(Clone, Copy, FromPyObject)]
struct Measure(bool, u64);

impl From<Measure> for Size {
    fn from(Measure(is_leaves, size): Measure) -> Self {
        if is_leaves { Self::Leaves(size) } else { Self::Nodes(size) }
    }
}

fn emit_codes(emit: job::Emit<'_, Code>, size: Measure, codes: impl Iterator<Item = huffman::Code>) {
    job::emit_all(emit, 64 + 8 * size.1 as usize, codes.map(|code| Code(code.into())));
}

#[pymethods]
impl Codes {
    #[new]
    fn new(py: Python<'_>, arity: u64, method: &str) -> PyResult<Self> {
        let codes = huffman::Codes::new(arity).map_err(|error| exception(py, &error, ""))?;
        Ok(Self(codes.method(named(py, "method", Method::NAMES, method)?)))
    }

    fn terms(&self, request: &Bound<'_, Request>) -> PyResult<List<Exact>> {
        let codes = self.0;
        job::run(request, move |job| Ok(codes.terms(&job.options)?.into_iter().collect()))
    }

    fn write_terms(&self, request: &Bound<'_, Request>, format: &str, path: PathBuf) -> PyResult<()> {
        let (codes, format) = (self.0, named(request.py(), "format", Format::NAMES, format)?);
        job::run(request, move |job| codes.write_terms(&job.options, format, output::file(job, &path)?))
    }

    fn count(&self, request: &Bound<'_, Request>, size: Measure) -> PyResult<Exact> {
        let codes = self.0;
        job::run(request, move |job| codes.count(size.into(), &job.options).map(Exact))
    }

    fn all(&self, request: &Bound<'_, Request>, size: Measure) -> PyResult<Stream> {
        let codes = self.0;
        Stream::start(request, move |_, emit| codes.list(size.into()).map(|all| emit_codes(emit, size, all)))
    }

    fn random(&self, request: &Bound<'_, Request>, size: Measure, seed: Option<u64>, count: usize) -> PyResult<Stream> {
        let codes = self.0;
        Stream::start(request, move |job, emit| {
            codes.random(size.into(), seed, &job.options).map(|drawn| emit_codes(emit, size, drawn.take(count)))
        })
    }

    fn unrank(&self, request: &Bound<'_, Request>, size: Measure, rank: Exact) -> PyResult<Code> {
        let codes = self.0;
        job::run(request, move |job| Ok(Code(codes.unrank(size.into(), rank.0, &job.options)?.into())))
    }

    /// Reads the request's text.
    fn parse(&self, request: &Bound<'_, Request>, form: &str) -> PyResult<Code> {
        let (codes, form) = (self.0, named(request.py(), "form", Form::NAMES, form)?);
        job::run_sized(request, request.get().text_length(), move |job| Ok(Code(codes.parse(&job.text, form)?.into())))
    }

    fn growth(&self, request: &Bound<'_, Request>, digits: u64) -> PyResult<[String; 4]> {
        let codes = self.0;
        job::run(request, move |job| codes.growth(digits, &job.options).map(|all| [all.rho, all.r, all.rho_2, all.r_2]))
    }
}

#[pymethods]
impl Code {
    fn arity(&self) -> u64 {
        self.0.arity()
    }

    fn degrees(&self) -> List<u64> {
        List(self.0.degrees().to_vec())
    }

    fn rank(&self, request: &Bound<'_, Request>) -> PyResult<Exact> {
        let code = self.0.clone();
        job::run(request, move |job| code.rank(&job.options).map(Exact))
    }

    fn write(&self, request: &Bound<'_, Request>, form: &str, limit: Option<usize>) -> PyResult<Vec<u8>> {
        let (code, form) = (self.0.clone(), named(request.py(), "form", Form::NAMES, form)?);
        let letters = code.degrees().iter().sum::<u64>() as f64 * code.arity() as f64 * code.degrees().len() as f64;
        output::text(request, letters as usize, limit, move |_, text| Ok(write!(text, "{}", code.display(form))?))
    }
}
