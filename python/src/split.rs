//! The parts of an exact job, for `genfun.distributed` to schedule.

use genfun::split::{self, Rebuilt};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::error::exception;
use crate::job::{self, Request};
use crate::number::{Exact, List};

/// Primes, each with one residue that says whether they are enough.
type Witnesses = Vec<(u64, u32)>;

#[pyclass(module = "genfun._core")]
pub struct Split(split::Split);

#[pymethods]
impl Split {
    /// `None` if the job does not go by residues.
    #[staticmethod]
    fn plan(request: &Bound<'_, Request>) -> PyResult<Option<Self>> {
        job::run(request, |job| Ok(split::Split::new(&job.formula()?, &job.options)?.map(Self)))
    }

    fn expected_primes(&self) -> usize {
        self.0.expected_primes()
    }

    fn failed_checks(&self) -> usize {
        self.0.failed_checks()
    }

    fn next_primes(&mut self, py: Python<'_>, lanes: usize) -> PyResult<Option<Vec<u64>>> {
        py.detach(|| self.0.next_primes(lanes)).map_err(|error| exception(py, &error, ""))
    }

    fn record(&mut self, py: Python<'_>, witnesses: Vec<(u32, u32)>) {
        py.detach(|| self.0.record(&witnesses));
    }

    fn check_primes(&self, py: Python<'_>, have: usize) -> PyResult<Vec<u64>> {
        self.0.check_primes(have).map_err(|error| exception(py, &error, ""))
    }

    fn reject(&mut self, refuted: bool) {
        self.0.reject(refuted);
    }

    /// The lucky primes, and their residues for each block of terms.
    #[staticmethod]
    fn evaluate(request: &Bound<'_, Request>, primes: Vec<u64>, block: usize) -> PyResult<(Witnesses, Vec<Vec<u8>>)> {
        job::run(request, move |job| split::evaluate(&job.formula()?, &job.options, &primes, block))
    }

    /// The verdict on the terms at some positions, and the terms if it is `verified`.
    #[staticmethod]
    fn rebuild(
        request: &Bound<'_, Request>,
        block: (usize, usize),
        pieces: Vec<PyBackedBytes>,
        failed_checks: usize,
    ) -> PyResult<(&'static str, List<Exact>)> {
        // Copied, since the work may outlive this call and must not hold Python's objects.
        let pieces: Vec<Vec<u8>> = pieces.iter().map(|piece| piece.to_vec()).collect();
        job::run(request, move |job| {
            Ok(match split::rebuild(&job.formula()?, &job.options, block.0..block.1, &pieces, failed_checks)? {
                Rebuilt::Verified(terms) => ("verified", terms.into_iter().collect()),
                Rebuilt::TooLarge => ("too large", List(Vec::new())),
                Rebuilt::Refuted => ("refuted", List(Vec::new())),
            })
        })
    }
}
