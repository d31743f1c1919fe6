//! Terms by series arithmetic: modulo the user's modulus, exactly, or modulo many primes.

use malachite_base::num::arithmetic::traits::Factorial;

use super::growth::Growth;
use super::reduce::Reduction;
use super::residues::{self, Outcome};
use super::{Method, Task};
use crate::arith::{BigMod, Block, Constant, Constants, Natural, Rational, Sink, Word};
use crate::error::{Error, ErrorKind, Result};
use crate::eval::Domain;
use crate::eval::graph::{Graph, Id, Op};
use crate::series;

/// Exact series up to this length are as quick in rationals as by residues. It is also the length of the probe
/// from which sizes and denominators are estimated.
const SHORT_EXACT: i64 = 48;
/// Vectors as long as the series that a formula with dense products holds at its peak.
const PEAK_COPIES: f64 = 10.0;
/// Those of them that stay while one operation makes its own estimate.
const HELD_COPIES: f64 = 3.0;
/// Modulo a number up to this, a missing inverse is looked for in the first terms before all are computed.
const SMALL_MODULUS: i64 = 500;

/// What a term's factorial and its inverse cost modulo a number, in nodes of a formula.
const FACTORIAL_COST: f64 = 10.0;
/// A larger formula is mostly a long polynomial, whose nodes cost little.
const WEIGHED_NODES: usize = 64;

/// A range of indices that a series can reach.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub from: i64,
    pub count: usize,
}

impl Window {
    pub(super) fn end(self) -> i64 {
        self.from + self.count as i64
    }
}

/// Estimated nanoseconds, in the ring of the modulus or exactly. The size of exact terms is only guessed.
pub(super) fn cost(task: &Task, exact: bool) -> f64 {
    let Ok(window) = task.window() else { return f64::MAX };
    let (program, length) = (task.program, window.end().max(1) as f64);
    let (nodes, log) = (program.source.graph.len().min(WEIGHED_NODES) as f64, length.log2().max(1.0));
    let per_term = match program.goal() {
        // A closed form skips the terms before the first, but a factorial or a sum in it does not.
        None if program.is_closed_form() && !has_loops(&program.source.graph) => {
            30.0 * nodes * window.count as f64 / length
        }
        None => 30.0 * nodes,
        Some(goal) if is_linear_time(&program.source.graph, goal) => nodes,
        Some(_) => nodes * log * if program.solver().is_some() { 0.6 } else { 0.3 },
    };
    let per_term = per_term + if task.egf && !exact { FACTORIAL_COST } else { 0.0 };
    let words = 4.0 + length * if task.egf { log } else { 2.0 } / 30.0;
    length * per_term * if exact { words.max(2.0 * task.ring_cost()) } else { task.ring_cost() }
}

/// Fails as the ring does where an inverse is missing.
pub(super) fn modular(task: &Task, sink: &mut dyn Sink) -> Result<()> {
    let (window, Some(modulus)) = (task.window()?, &task.request.modulus) else { return exact_or_reduced(task, sink) };
    sink.put(in_residues(task, window, modulus)?)
}

pub(super) fn exact_or_reduced(task: &Task, sink: &mut dyn Sink) -> Result<()> {
    let window = task.window()?;
    let Some(modulus) = &task.request.modulus else { return exact(task, window, sink) };
    if 4 * early_end(modulus) < window.end() {
        reduce_early_terms(task)?;
    }
    exact(task, window, &mut Reduction::new(modulus, &task.from, sink))
}

/// The terms before this index are cheap, and a missing inverse mostly shows among them.
fn early_end(modulus: &Natural) -> i64 {
    i64::try_from(modulus).ok().filter(|&m| m <= SMALL_MODULUS).map_or(SHORT_EXACT, |m| SHORT_EXACT.max(m + 8))
}

/// Fails, naming the denominator, if an early term of the task has no residue.
pub(super) fn reduce_early_terms(task: &Task) -> Result<()> {
    let (window, Some(modulus)) = (task.window()?, &task.request.modulus) else { return Ok(()) };
    let end = early_end(modulus).min(window.end());
    if window.from >= end {
        return Ok(());
    }
    let head = Window { count: (end - window.from) as usize, ..window };
    let quiet = Task { control: &task.control.quiet(), ..task.clone() };
    exact(&quiet, head, &mut Reduction::new(modulus, &task.from, &mut crate::arith::Collector::default()))
}

fn explain(task: &Task, ring: &str) {
    let method = match (task.program.goal(), task.program.solver()) {
        (None, _) => "the recurrence, term by term".to_string(),
        (_, None) => "series arithmetic".to_string(),
        (_, Some(solver)) => format!("series arithmetic and {solver}"),
    };
    task.control.explain(&format!("method: {method}, {ring}"));
}

fn in_residues(task: &Task, window: Window, modulus: &Natural) -> Result<Block> {
    let bytes = if *modulus <= 1u128 << 64 { 8 } else { 40 + 8 * modulus.limb_count() };
    let copy = window.count as f64 * bytes as f64;
    task.control.reserve(copy * PEAK_COPIES, "this many terms")?;
    let control = &task.control.holding(copy * HELD_COPIES);
    explain(task, &format!("modulo {modulus}"));
    Ok(match u128::try_from(modulus) {
        Ok(word) if word <= 1 << 64 => Block::Words(scaled(task, &Word::new(word, control), window)?),
        _ => Block::Rationals(
            scaled(task, &BigMod::new(modulus.clone(), control), window)?.into_iter().map(Rational::from).collect(),
        ),
    })
}

/// The terms as the user sees them, times n! if asked.
fn scaled<R: Domain>(task: &Task, ring: &R, window: Window) -> Result<Vec<R::Elem>> {
    let mut terms = task.program.terms(ring, window.from, window.count)?;
    if task.egf {
        let negative = ((-window.from).max(0) as usize).min(terms.len());
        if let Some(position) = terms[..negative].iter().position(|term| !R::EXACT || !ring.is_zero(term)) {
            let index = window.from + position as i64;
            let error = Error::no_answer(format!("the series has a term at index {index}, where n! has no value"));
            return Err(if R::EXACT {
                error.with_hint("use --ogf, or --from 0")
            } else {
                crate::arith::no_inverse("a negative factorial")
            });
        }
        times_factorials(ring, window.from.max(0), &mut terms[negative..])?;
    }
    Ok(terms)
}

/// Multiplies the terms by from!, (from + 1)!, ...
pub(super) fn times_factorials<R: Domain>(ring: &R, from: i64, terms: &mut [R::Elem]) -> Result<()> {
    if terms.iter().all(|term| ring.is_zero(term)) {
        return Ok(());
    }
    if !R::EXACT {
        let factorials = series::factorials(ring, from as usize + terms.len())?;
        series::mul_each(ring, terms, &factorials[from as usize..]);
        return Ok(());
    }
    let end = (from as usize + terms.len()) as f64;
    ring.control().reserve(end * end.log2() / 8.0 * (terms.len() as f64 / 2.0 + 8.0), "the factorials")?;
    let mut factorial = ring.integer(&Natural::factorial(from as u64).into());
    for (term, next) in terms.iter_mut().zip(from + 1..) {
        ring.control().check()?;
        *term = ring.mul(term, &factorial);
        factorial = ring.mul(&factorial, &ring.int(next));
    }
    Ok(())
}

pub(super) fn rationals(task: &Task, window: Window) -> Result<Vec<Rational>> {
    let rational = |(term, index): (Constant, i64)| {
        term.into_rational().map_err(|term| {
            Error::no_answer(format!("the term at index {index} is {}, which is not rational", term.brief()))
                .with_hint("divide the formula by its irrational factor, or subtract its irrational part")
        })
    };
    scaled(task, &Constants::new(task.control), window)?.into_iter().zip(window.from..).map(rational).collect()
}

/// Whether exact series are long enough to be worth a [`Probe`].
fn is_long(task: &Task, window: Window) -> Result<bool> {
    Ok(window.end() - task.program.first(task.control)? > SHORT_EXACT && task.program.goal().is_some())
}

fn is_plain(task: &Task) -> bool {
    !task.egf && task.program.goal().is_some_and(|goal| is_linear_time(&task.program.source.graph, goal))
}

/// Whether exact series try residues before rationals.
pub(super) fn suits_residues(task: &Task) -> Result<bool> {
    let method = task.request.method;
    Ok(method == Method::Residues || method == Method::Auto && is_long(task, task.window()?)? && !is_plain(task))
}

fn exact(task: &Task, window: Window, sink: &mut dyn Sink) -> Result<()> {
    let forced = task.request.method == Method::Residues;
    if forced || is_long(task, window)? {
        let probe = Probe::new(task, window)?;
        if forced || task.request.method == Method::Auto && !is_plain(task) {
            let rebuild = |job: &residues::Job| {
                explain(task, "modulo many primes");
                residues::rebuild(job, sink)
            };
            match probe.with_job(task, window, rebuild) {
                Ok(Some(Outcome::Done)) => return Ok(()),
                Err(error) if error.kind() != ErrorKind::NotInvertible => return Err(error),
                _ if forced => {
                    return Err(Error::unsupported("these terms cannot be rebuilt from residues: their denominators follow no pattern, or a constant is irrational")
                        .with_hint("leave out --method"));
                }
                _ => {}
            }
        }
        let (length, copies) = (window.end() - probe.first, if is_plain(task) { 2.0 } else { PEAK_COPIES });
        task.control.reserve(length as f64 * probe.growth.bits(length) / 8.0 * copies / 2.0, "the exact series")?;
    }
    explain(task, "in exact rationals");
    sink.put(Block::Rationals(rationals(task, window)?))
}

/// What the first exact terms say of the later ones.
pub(super) struct Probe {
    first: i64,
    growth: Growth,
}

impl Probe {
    pub(super) fn new(task: &Task, window: Window) -> Result<Self> {
        let lowest = task.program.first(task.control)?;
        let first = if task.egf { lowest.max(0) } else { lowest };
        let count = (window.end() - lowest).clamp(0, SHORT_EXACT) as usize;
        let terms = rationals(&Task { control: &task.control.quiet(), ..task.clone() }, Window { from: first, count })?;
        Ok(Self { first, growth: Growth::new(&terms) })
    }

    /// Runs `work` on the terms modulo primes, unless their denominators follow no pattern.
    pub(super) fn with_job<T>(
        &self,
        task: &Task,
        window: Window,
        work: impl FnOnce(&residues::Job) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(denominators) = &self.growth.denominators else { return Ok(None) };
        let (length, skipped) = ((window.end() - self.first).max(0), window.from - self.first);
        task.control.reserve(length as f64 * 8.0 * PEAK_COPIES, "a series this long")?;
        let evaluate = |ring: &Word| {
            let mut terms = scaled(task, ring, window)?;
            denominators.clear(ring, skipped, &mut terms)?;
            Ok(terms)
        };
        let denominator = |position: usize| denominators.at(skipped + position as i64);
        let expected_bits = self.growth.bits(length) + denominators.bits(length);
        let job = residues::Job {
            control: task.control,
            count: window.count,
            length: length as usize + 32,
            evaluate: &evaluate,
            expected_bits,
            most_bits: 4.0 * expected_bits + 2000.0,
            denominators: (!denominators.is_one()).then_some(&denominator),
        };
        work(&job).map(Some)
    }
}

fn has_loops(graph: &Graph) -> bool {
    (0..graph.len()).any(|id| matches!(graph[id].op, Op::Call(..) | Op::Sum(_) | Op::Product(_)))
}

/// Whether each coefficient costs a few operations on earlier ones, so that exact arithmetic is as cheap as the output.
fn is_linear_time(graph: &Graph, goal: Id) -> bool {
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    enum Cost {
        Polynomial,
        /// The inverse of a polynomial, by which any series is divided in linear time.
        Divisor,
        Linear,
        Dense,
    }
    let mut costs = vec![Cost::Polynomial; graph.len()];
    for id in graph.reachable(&[goal]).into_iter().filter(|&id| !graph[id].scalar) {
        let of_polynomial = |a: &Id, cost| if costs[*a] == Cost::Polynomial { cost } else { Cost::Dense };
        let worst = |ids: &[Id]| ids.iter().map(|&id| costs[id]).max().unwrap_or(Cost::Polynomial);
        let at_least_linear = |cost| if cost == Cost::Divisor { Cost::Linear } else { cost };
        costs[id] = match &graph[id].op {
            Op::X => Cost::Polynomial,
            Op::Add(terms) => at_least_linear(worst(terms)),
            Op::Mul(factors) if factors.iter().filter(|&&factor| costs[factor] == Cost::Linear).count() <= 1 => {
                at_least_linear(worst(factors))
            }
            Op::Inv(a) => of_polynomial(a, Cost::Divisor),
            Op::Pow(base, _) if graph[*base].op == Op::X => Cost::Polynomial,
            Op::Pow(base, exponent) if graph.small_integer(*exponent).is_some_and(|k| (0..=32).contains(&k)) => {
                of_polynomial(base, Cost::Polynomial)
            }
            Op::Pow(a, _) | Op::Exp(a) | Op::Log(a) | Op::Sin(a) | Op::Cos(a) => of_polynomial(a, Cost::Linear),
            Op::Derivative(a) | Op::Integral(a) => at_least_linear(costs[*a]),
            Op::Hypergeometric(..) => Cost::Linear,
            _ => Cost::Dense,
        };
    }
    costs[goal] < Cost::Dense
}
