//! Binary trees.

use std::sync::Arc;

use genfun::tree::{self, Format, Method, OPERATIONS};
use pyo3::prelude::*;

use crate::error::named;
use crate::job::{self, Request, Stream};
use crate::number::{Exact, List};
use crate::output;

/// So many of the formats, the first, can be read.
const READABLE_FORMATS: usize = 7;

#[pyclass(frozen, eq, hash, module = "genfun._core")]
#[derive(PartialEq, Hash)]
pub struct Tree(Arc<tree::Tree>);

fn emit_trees(emit: job::Emit<'_, Tree>, nodes: usize, trees: impl Iterator<Item = tree::Tree>) {
    job::emit_all(emit, 64 + nodes / 4, trees.map(|tree| Tree(tree.into())));
}

impl Tree {
    fn visit<T: Send + 'static>(&self, request: &Bound<'_, Request>, work: fn(&tree::Tree) -> T) -> PyResult<T> {
        let tree = self.0.clone();
        job::run_sized(request, tree.len(), move |_| Ok(work(&tree)))
    }
}

#[pymethods]
impl Tree {
    #[staticmethod]
    fn count(request: &Bound<'_, Request>, nodes: usize) -> PyResult<Exact> {
        job::run(request, move |job| tree::count(nodes, &job.options).map(Exact))
    }

    #[staticmethod]
    fn all(request: &Bound<'_, Request>, nodes: usize) -> PyResult<Stream> {
        Stream::start(request, move |job, emit| tree::list(nodes, &job.options).map(|all| emit_trees(emit, nodes, all)))
    }

    #[staticmethod]
    fn random(
        request: &Bound<'_, Request>,
        nodes: usize,
        method: &str,
        seed: Option<u64>,
        count: usize,
    ) -> PyResult<Stream> {
        let method = named(request.py(), "method", Method::NAMES, method)?;
        Stream::start(request, move |job, emit| {
            tree::random(nodes, method, seed, &job.options).map(|drawn| emit_trees(emit, nodes, drawn.take(count)))
        })
    }

    #[staticmethod]
    fn unrank(request: &Bound<'_, Request>, nodes: usize, rank: Exact) -> PyResult<Self> {
        job::run(request, move |job| Ok(Self(tree::Tree::unrank(nodes, rank.0, &job.options)?.into())))
    }

    /// The trees in some bytes, or else in the request's text.
    #[staticmethod]
    fn read(request: &Bound<'_, Request>, format: &str, bytes: Option<Vec<u8>>) -> PyResult<List<Self>> {
        let format = named(request.py(), "format", &Format::NAMES[..READABLE_FORMATS], format)?;
        job::run_sized(request, bytes.as_ref().map_or(request.get().text_length(), Vec::len), move |job| {
            let trees = tree::read(bytes.as_deref().unwrap_or(job.text.as_bytes()), format)?;
            Ok(List(trees.into_iter().map(|tree| Self(tree.into())).collect()))
        })
    }

    fn nodes(&self) -> usize {
        self.0.len()
    }

    fn height(&self, request: &Bound<'_, Request>) -> PyResult<usize> {
        self.visit(request, tree::Tree::height)
    }

    fn leaves(&self, request: &Bound<'_, Request>) -> PyResult<usize> {
        self.visit(request, tree::Tree::leaves)
    }

    fn depths(&self, request: &Bound<'_, Request>) -> PyResult<List<usize>> {
        let tree = self.0.clone();
        job::run_sized(request, tree.len(), move |job| {
            job.reserve_list(tree.len() as u64).map(|()| List(tree.depths().collect()))
        })
    }

    fn rank(&self, request: &Bound<'_, Request>) -> PyResult<Exact> {
        let tree = self.0.clone();
        job::run(request, move |job| tree.rank(&job.options).map(Exact))
    }

    fn write(&self, request: &Bound<'_, Request>, format: &str, limit: Option<usize>) -> PyResult<Vec<u8>> {
        let (tree, format) = (self.0.clone(), named(request.py(), "format", Format::NAMES, format)?);
        let steps = if format == Format::Ascii { tree.len().saturating_mul(tree.len()) } else { tree.len() };
        output::text(request, steps, limit, move |job, text| tree.write(&job.options, format, text))
    }
}

type Weight = (&'static str, f64);
type Row = (&'static str, Vec<f64>, Vec<f64>, f64, f64);

/// The operations with their weights, and a row for each generator.
#[pyfunction]
pub fn compare_generators(
    request: &Bound<'_, Request>,
    nodes: usize,
    trees: u64,
    seed: u64,
    park_miller: bool,
) -> PyResult<(Vec<Weight>, Vec<Row>)> {
    let rows = job::run(request, move |job| tree::compare(nodes, trees, seed, park_miller, &job.options))?;
    let rows = rows.into_iter().map(|row| (row.method, row.code, row.build, row.nanoseconds, row.random_bits));
    Ok((OPERATIONS.to_vec(), rows.collect()))
}
