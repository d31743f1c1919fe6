//! Recurrences and guesses.

use std::sync::Arc;

use genfun::stored::Text;
use genfun::{Form, GuessKind, GuessOptions, Syntax};
use pyo3::prelude::*;

use crate::error::{name_of, named, raise};
use crate::job::{self, Request};
use crate::number::{Exact, List};

#[pyclass(frozen, eq, module = "genfun._core")]
#[derive(PartialEq)]
pub struct Recurrence(Arc<genfun::Recurrence>);

#[pyclass(frozen, eq, module = "genfun._core")]
#[derive(PartialEq)]
pub struct Guess(Arc<genfun::Guess>);

#[pyfunction]
pub fn recurrence(request: &Bound<'_, Request>) -> PyResult<Recurrence> {
    let derived = job::run(request, |job| {
        let formula = job.formula()?;
        (formula.vars().len() < 2).then(|| formula.recurrence(&job.options)).transpose()
    })?;
    let two_variables = ("the formula has two variables", "call genfun.recurrences");
    derived.map(Arc::new).map(Recurrence).ok_or_else(|| raise(request.py(), "InvalidArgumentError", two_variables))
}

#[pyfunction]
pub fn recurrences(request: &Bound<'_, Request>) -> PyResult<(String, String, String, String)> {
    let all = job::run(request, |job| job.formula()?.recurrences(&job.options))?;
    Ok((all.in_n, all.in_k, all.in_both, all.numerator))
}

#[pyfunction]
pub fn guess(
    request: &Bound<'_, Request>,
    terms: List<Exact>,
    kind: Option<&str>,
    spare: Option<usize>,
    max_unknowns: Option<usize>,
) -> PyResult<Guess> {
    let kind = kind.map(|kind| named(request.py(), "kind", GuessKind::NAMES, kind)).transpose()?;
    let search = kind.into_iter().fold(GuessOptions::new(), GuessOptions::kind);
    let search = spare.into_iter().fold(search, GuessOptions::spare);
    let search = max_unknowns.into_iter().fold(search, GuessOptions::max_unknowns);
    job::run(request, move |job| Ok(Guess(genfun::guess(&terms.into_numbers(), &search, &job.options)?.into())))
}

/// The first index, if the request's text gives one, and its terms.
#[pyfunction]
pub fn parse_terms(request: &Bound<'_, Request>) -> PyResult<(Option<Exact>, List<Exact>)> {
    job::run(request, |job| {
        genfun::parse_terms(&job.text).map(|(first, terms)| (first.map(Exact), terms.into_iter().collect()))
    })
}

#[pymethods]
impl Recurrence {
    /// From the stored form, which is the request's text.
    #[staticmethod]
    fn load(request: &Bound<'_, Request>) -> PyResult<Self> {
        job::run(request, |job| Text::from_stored(&job.text).map(Arc::new).map(Self))
    }

    fn save(&self, request: &Bound<'_, Request>) -> PyResult<String> {
        let recurrence = self.0.clone();
        job::run(request, move |_| Ok(recurrence.to_stored()))
    }

    fn write(&self, request: &Bound<'_, Request>, form: &str, format: &str) -> PyResult<String> {
        let (recurrence, py) = (self.0.clone(), request.py());
        let (form, syntax) = (named(py, "form", Form::NAMES, form)?, named(py, "format", Syntax::NAMES, format)?);
        job::run(request, move |_| recurrence.write(form, syntax))
    }

    fn order(&self) -> usize {
        self.0.order()
    }

    fn degree(&self) -> usize {
        self.0.degree()
    }

    fn start(&self) -> i64 {
        self.0.first_index()
    }

    fn modulus(&self) -> Option<Exact> {
        self.0.modulus().map(Exact)
    }

    fn coefficients(&self) -> Vec<List<Exact>> {
        self.0.coefficients().into_iter().map(List::from_iter).collect()
    }

    fn initial(&self) -> List<Exact> {
        self.0.initial_terms().into_iter().collect()
    }
}

#[pymethods]
impl Guess {
    /// From the stored form, which is the request's text.
    #[staticmethod]
    fn load(request: &Bound<'_, Request>) -> PyResult<Self> {
        job::run(request, |job| Text::from_stored(&job.text).map(Arc::new).map(Self))
    }

    fn save(&self, request: &Bound<'_, Request>) -> PyResult<String> {
        let guess = self.0.clone();
        job::run(request, move |_| Ok(guess.to_stored()))
    }

    fn write(&self, request: &Bound<'_, Request>, format: &str) -> PyResult<String> {
        let (guess, syntax) = (self.0.clone(), named(request.py(), "format", Syntax::NAMES, format)?);
        job::run(request, move |_| Ok(guess.write(syntax)))
    }

    fn kind(&self) -> &'static str {
        name_of(GuessKind::NAMES, &self.0.kind()).expect("every kind has a name")
    }

    fn confirmations(&self) -> usize {
        self.0.confirmations()
    }

    fn start(&self) -> i64 {
        self.0.first_index()
    }

    fn modulus(&self) -> Option<Exact> {
        self.0.modulus().map(Exact)
    }

    fn recurrence(&self) -> Option<Recurrence> {
        self.0.recurrence().map(Arc::new).map(Recurrence)
    }
}
