//! Exact terms whose primes other processes evaluate.

pub(crate) use super::residues::spread::{Batch, Schedule, evaluate, rebuild_block};
pub(crate) use super::residues::{Job, Verdict};
use super::{Method, Request, Task, choice, direct};
use crate::control::Control;
use crate::error::Result;
use crate::formula::ast::Tree;

/// Whether one process would rebuild these terms from residues.
pub(crate) fn applies(tree: &Tree, request: &Request, control: &Control) -> Result<bool> {
    Task::with(tree, request, control, |task| {
        let is_chosen = request.method == Method::Residues || choice::prefers_exact_series(task)?;
        Ok(request.modulus.is_none() && request.count > 0 && is_chosen && direct::suits_residues(task)?)
    })
}

/// Runs `work` on the residues of the terms, if their denominators follow a pattern. Every process that is given
/// the same formula and request gets the same job.
pub(crate) fn with_job<T>(
    tree: &Tree,
    request: &Request,
    control: &Control,
    work: impl FnOnce(&Job) -> Result<T>,
) -> Result<Option<T>> {
    Task::with(tree, request, control, |task| {
        let window = task.window()?;
        direct::Probe::new(task, window)?.with_job(task, window, work)
    })
}
