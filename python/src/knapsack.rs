//! Knapsacks.

use std::path::PathBuf;
use std::sync::Arc;

use genfun::knapsack::{self, Format, Method};
use genfun::stored::Text;
use pyo3::prelude::*;

use crate::error::{exception, named};
use crate::job::{self, Job, Request};
use crate::number::{Exact, List};
use crate::output;

#[pyclass(frozen, module = "genfun._core")]
pub struct Coins(Arc<knapsack::Coins>);

#[pyclass(frozen, module = "genfun._core")]
pub struct QuasiPolynomial(Arc<knapsack::QuasiPolynomial>);

impl Coins {
    fn run<T: Send + 'static>(
        &self,
        request: &Bound<'_, Request>,
        work: impl FnOnce(&knapsack::Coins, &Job) -> genfun::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let coins = self.0.clone();
        job::run(request, move |job| work(&coins, job))
    }
}

#[pymethods]
impl Coins {
    #[new]
    fn new(py: Python<'_>, coins: List<Exact>, method: &str) -> PyResult<Self> {
        let coins = knapsack::Coins::new(coins.into_numbers()).map_err(|error| exception(py, &error, ""))?;
        Ok(Self(coins.method(named(py, "method", Method::NAMES, method)?).into()))
    }

    /// The coins in the request's text.
    #[staticmethod]
    fn parse(request: &Bound<'_, Request>, is_latte: bool) -> PyResult<List<Exact>> {
        let parse = if is_latte { knapsack::Coins::parse_latte } else { knapsack::Coins::parse };
        job::run(request, move |job| Ok(parse(&job.text)?.values().into_iter().collect()))
    }

    fn count(&self, request: &Bound<'_, Request>, amount: Exact) -> PyResult<Exact> {
        self.run(request, |coins, job| coins.count(amount.0, &job.options).map(Exact))
    }

    fn formula(&self, request: &Bound<'_, Request>, top: Option<usize>) -> PyResult<QuasiPolynomial> {
        self.run(request, move |coins, job| Ok(QuasiPolynomial(coins.formula(top, &job.options)?.into())))
    }

    fn coefficients_at(&self, request: &Bound<'_, Request>, top: Option<usize>, t: Exact) -> PyResult<List<Exact>> {
        self.run(request, move |coins, job| coins.coefficients_at(top, t.0, &job.options).map(List::from_iter))
    }

    fn frobenius(&self, request: &Bound<'_, Request>) -> PyResult<Exact> {
        self.run(request, |coins, job| coins.frobenius(&job.options).map(Exact))
    }

    fn gap_count(&self, request: &Bound<'_, Request>) -> PyResult<Exact> {
        self.run(request, |coins, job| coins.gap_count(&job.options).map(Exact))
    }

    fn gaps(&self, request: &Bound<'_, Request>) -> PyResult<List<u64>> {
        self.run(request, |coins, job| {
            job.reserve_list(u64::try_from(coins.gap_count(&job.options)?).unwrap_or(u64::MAX))?;
            coins.gaps(&job.options).map(List)
        })
    }

    fn write_gaps(&self, request: &Bound<'_, Request>, format: &str, path: PathBuf) -> PyResult<()> {
        let format = named(request.py(), "format", genfun::Format::NAMES, format)?;
        self.run(request, move |coins, job| coins.write_gaps(&job.options, format, output::file(job, &path)?))
    }

    fn solve(&self, request: &Bound<'_, Request>, amount: Exact) -> PyResult<Option<List<Exact>>> {
        self.run(request, |coins, job| Ok(coins.solve(amount.0, &job.options)?.map(List::from_iter)))
    }
}

#[pymethods]
impl QuasiPolynomial {
    /// From the stored form, which is the request's text.
    #[staticmethod]
    fn load(request: &Bound<'_, Request>) -> PyResult<Self> {
        job::run(request, |job| Text::from_stored(&job.text).map(Arc::new).map(Self))
    }

    fn save(&self, request: &Bound<'_, Request>) -> PyResult<String> {
        let formula = self.0.clone();
        job::run(request, move |_| Ok(formula.to_stored()))
    }

    fn at(&self, request: &Bound<'_, Request>, t: Exact) -> PyResult<Exact> {
        let formula = self.0.clone();
        job::run(request, move |_| formula.at(t.0).map(Exact))
    }

    fn coefficients_at(&self, request: &Bound<'_, Request>, t: Exact) -> PyResult<List<Exact>> {
        let formula = self.0.clone();
        job::run(request, move |_| formula.coefficients_at(t.0).map(List::from_iter))
    }

    fn write(&self, request: &Bound<'_, Request>, format: &str, limit: Option<usize>) -> PyResult<Vec<u8>> {
        let (formula, format) = (self.0.clone(), named(request.py(), "format", Format::NAMES, format)?);
        output::text(request, usize::MAX, limit, move |job, text| formula.write(&job.options, format, text))
    }
}
