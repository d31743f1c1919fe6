//! Weighs the methods that apply by estimated cost, and runs the cheapest that succeeds.

use std::cell::OnceCell;

use super::far::{self, Quotient, Way};
use super::knapsack::Combination;
use super::recognise::{Fraction, Inversion};
use super::{Method, Task, direct, proof};
use crate::arith::{Block, Integer, Sink};
use crate::error::{Error, ErrorKind, Result};
use crate::recurrence::Recurrence;

/// Costs are in nanoseconds. Under this one, plain series run without a look at other methods.
const NEGLIGIBLE: f64 = 3e5;
/// Deriving a recurrence may take this share of the best cost without one, up to a limit.
const DERIVING_SHARE: f64 = 0.25;
pub(super) const MAX_DERIVING: f64 = 2e10;
/// Above this cost, a recurrence of lower order is worth a search.
const WORTH_LOWERING: f64 = 2e8;
/// A method that is not forced is refused above this: about three hours.
const MAX_COST: f64 = 1e13;
/// Lagrange inversion gives one term at a time, and is weighed for up to this many.
const INVERTED_TERMS: u64 = 32;

/// What was recognised. The plans borrow from it.
#[derive(Default)]
struct Findings<'a> {
    fraction: OnceCell<Fraction<'a>>,
    inversion: OnceCell<Inversion<'a>>,
    knapsack: OnceCell<Combination>,
    recurrences: [OnceCell<Recurrence>; 3],
}

enum Plan<'a> {
    /// Series in the ring of the modulus.
    Modular,
    /// Exact series, reduced if there is a modulus.
    Exact,
    Halving(Quotient<'a>),
    Recurrence(Way, &'a Recurrence),
    Lagrange(&'a Inversion<'a>),
    Knapsack(&'a Combination),
}

struct Plans<'a> {
    task: &'a Task<'a>,
    findings: &'a Findings<'a>,
    /// With their costs, not yet tried.
    all: Vec<(f64, Plan<'a>)>,
    /// Why there is no recurrence, if one was looked for.
    obstacle: Option<Error>,
    has_derived: bool,
}

impl<'a> Plans<'a> {
    fn new(task: &'a Task<'a>, findings: &'a Findings<'a>) -> Result<Self> {
        let mut plans = Self { task, findings, all: vec![], obstacle: None, has_derived: false };
        if task.request.modulus.as_ref().is_some_and(|modulus| *modulus > 1u32) && plans.allows(Method::Series) {
            plans.all.push((direct::cost(task, false), Plan::Modular));
        }
        if plans.allows(Method::Series) || plans.allows(Method::Residues) {
            plans.all.push((direct::cost(task, true), Plan::Exact));
        }
        plans.look_further()?;
        Ok(plans)
    }

    fn allows(&self, method: Method) -> bool {
        [Method::Auto, method].contains(&self.task.request.method)
    }

    fn best(&self) -> f64 {
        self.all.iter().map(|(cost, _)| *cost).fold(f64::INFINITY, f64::min)
    }

    /// Recognises what is worth it beside the best plan so far. After a plan has failed, more may be.
    fn look_further(&mut self) -> Result<()> {
        let (task, findings, quiet) = (self.task, self.findings, &self.task.control.quiet());
        if self.best() < NEGLIGIBLE || self.has_derived {
            return Ok(());
        }
        if self.allows(Method::Halving)
            && !task.egf
            && findings.fraction.get().is_none()
            && let Some(fraction) = Fraction::recognise(task.program, quiet)
        {
            self.offer_halving(Quotient::Formula(findings.fraction.get_or_init(|| fraction)));
        }
        if self.allows(Method::Auto)
            && findings.knapsack.get().is_none()
            && let Some(combination) = Combination::new(task, self.best())
        {
            let combination = findings.knapsack.get_or_init(|| combination);
            self.all.push((combination.cost(task), Plan::Knapsack(combination)));
        }
        let is_single =
            task.request.method == Method::Lagrange || task.request.count <= INVERTED_TERMS && task.from > 0;
        if self.allows(Method::Lagrange)
            && is_single
            && !task.inverted
            && findings.inversion.get().is_none()
            && let Some(inversion) = Inversion::recognise(task.program, quiet)
        {
            let inversion = findings.inversion.get_or_init(|| inversion);
            let cost =
                if task.request.method == Method::Lagrange { Some(0.0) } else { far::inversion_cost(task, inversion) };
            self.all.extend(cost.map(|cost| (cost, Plan::Lagrange(inversion))));
        }
        if self.best() >= NEGLIGIBLE
            && [Method::Halving, Method::Unroll, Method::Sqrt, Method::Splitting].into_iter().any(|m| self.allows(m))
        {
            let earliest = i64::try_from(&task.from).ok().filter(|_| task.program.goal().is_some());
            match proof::derive(task, earliest, (self.best() * DERIVING_SHARE).min(MAX_DERIVING)) {
                Ok(recurrence) => self.offer_all(recurrence)?,
                Err(error) => self.obstacle = Some(error),
            }
        }
        task.control.check()
    }

    fn offer_all(&mut self, recurrence: Recurrence) -> Result<()> {
        self.has_derived = true;
        let (control, recurrence) = (self.task.control, self.offer(0, recurrence));
        let simpler = |found: Result<Option<Recurrence>>| found.or_else(|_| control.check().map(|()| None));
        // A common factor can hide that the modulus suits halving, and a polynomial factor that it applies at all.
        if (self.best() > WORTH_LOWERING || recurrence.degree() == 0 && self.task.request.modulus.is_some())
            && let Some(constant) = simpler(proof::by_constants(recurrence, control))?
        {
            self.offer(1, constant);
        }
        if self.best() > WORTH_LOWERING
            && recurrence.degree() > 0
            && let Some(lower) = simpler(proof::lowered(recurrence, control))?
        {
            self.offer(2, lower);
        }
        Ok(())
    }

    fn offer_halving(&mut self, quotient: Quotient<'a>) {
        if self.allows(Method::Halving) {
            self.all.push((quotient.cost(self.task), Plan::Halving(quotient)));
        }
    }

    fn offer(&mut self, slot: usize, recurrence: Recurrence) -> &'a Recurrence {
        let recurrence = self.findings.recurrences[slot].get_or_init(|| recurrence);
        if recurrence.degree() == 0 {
            self.offer_halving(Quotient::Recurrence(recurrence));
        }
        for (method, way) in Way::ALL {
            let cost = way.cost(self.task, recurrence).filter(|_| self.allows(method));
            self.all.extend(cost.map(|cost| (cost, Plan::Recurrence(way, recurrence))));
        }
        recurrence
    }

    fn take_best(&mut self) -> Option<(f64, Plan<'a>)> {
        let best = self.best();
        self.all.iter().position(|(cost, _)| *cost == best).map(|position| self.all.remove(position))
    }

    /// The reason to give when nothing applies.
    fn refusal(&mut self, failure: Option<Error>) -> Error {
        let method = self.task.request.method;
        let name = Method::NAMES.iter().find(|(_, own)| *own == method).map_or("", |(name, _)| name);
        let needs = match method {
            Method::Halving => "a rational function, or a recurrence with constant coefficients",
            Method::Lagrange => "a reversion, or an equation that can be put as A = x*phi(A)",
            Method::Walk | Method::Table => "a rational function in two variables",
            Method::Sqrt => "a modulus without small factors, and a linear recurrence",
            _ => "a linear recurrence, and an index under 2^60",
        };
        let fallback =
            || Error::unsupported(format!("the method `{name}` needs {needs}")).with_hint("leave out --method");
        match (failure, self.obstacle.take()) {
            (Some(failure), Some(obstacle)) if failure.kind() == ErrorKind::Limit && self.task.request.count < 1000 => {
                let hint = format!("that is without a recurrence, for which: {}", obstacle.message());
                if obstacle.kind() == ErrorKind::NoAnswer { obstacle } else { failure.with_hint(hint) }
            }
            (Some(failure), _) => failure,
            (None, obstacle) => obstacle.filter(|_| method != Method::Halving).unwrap_or_else(fallback),
        }
    }
}

/// Remembers whether a term has gone out, after which no other plan may run.
struct Watch<'a> {
    sink: &'a mut dyn Sink,
    has_sent: bool,
}

impl Sink for Watch<'_> {
    fn wants_decimal(&self) -> bool {
        self.sink.wants_decimal()
    }

    fn start(&mut self, from: &Integer) -> Result<()> {
        self.sink.start(from)
    }

    fn put(&mut self, block: Block) -> Result<()> {
        self.has_sent = true;
        self.sink.put(block)
    }
}

pub(super) fn least_cost(task: &Task) -> Result<f64> {
    let findings = Findings::default();
    Plans::new(task, &findings).map(|plans| plans.best())
}

pub(super) fn prefers_exact_series(task: &Task) -> Result<bool> {
    let findings = Findings::default();
    Plans::new(task, &findings).map(|mut plans| matches!(plans.take_best(), Some((_, Plan::Exact))))
}

pub(super) fn send(task: &Task, sink: &mut dyn Sink) -> Result<()> {
    let (findings, mut sink) = (Findings::default(), Watch { sink, has_sent: false });
    let mut plans = Plans::new(task, &findings)?;
    // A limit says more than a method that did not apply, and the first limit is that of the best plan.
    let mut failure: Option<Error> = None;
    while let Some((cost, plan)) = plans.take_best() {
        let outcome = match plan {
            Plan::Modular => direct::modular(task, &mut sink).map_err(far::inapplicable),
            Plan::Exact => direct::exact_or_reduced(task, &mut sink),
            Plan::Recurrence(..) if cost > MAX_COST && task.request.method == Method::Auto => Err(too_long(task, cost)),
            Plan::Halving(quotient) => quotient.send(task, &mut sink),
            Plan::Recurrence(way, recurrence) => way.send(task, recurrence, &mut sink),
            Plan::Knapsack(combination) => combination.send(task, &mut sink),
            Plan::Lagrange(inversion) => far::invert(task, inversion, &mut sink),
        };
        match outcome {
            Err(error) if !sink.has_sent && matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Limit) => {
                task.control.explain(&format!("given up: {}", error.message()));
                failure = failure.filter(|first| first.kind() == ErrorKind::Limit).or(Some(error));
                plans.look_further()?;
            }
            outcome => return outcome,
        }
    }
    Err(plans.refusal(failure))
}

fn too_long(task: &Task, cost: f64) -> Error {
    let hint = match task.request.modulus {
        Some(_) => "a prime modulus well above the index is much faster; --method runs a method however long it takes",
        None => "work modulo a large prime with --mod; --method runs a method however long it takes",
    };
    Error::limit(format!("this index is too large: the best method would take about {:.0e} hours", cost / 3.6e12))
        .with_hint(hint)
}
