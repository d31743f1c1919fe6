//! The search for the simplest description of some terms.

use rayon::prelude::*;

use super::algebraic::{self, MAX_VALUATION, UNKNOWNS_PER_SPARE};
use super::ansatz::{Ansatz, Family, Sweep};
use super::field::Field;
use super::linear::Evidence;
use super::massey::ShiftRegister;
use crate::arith::{Integer, Natural, Rational};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::poly::Polynomial;
use crate::recurrence::Recurrence;
use crate::recurrence::equation::Equation;

/// The highest order that is tried with constant coefficients.
const MAX_CONSTANT_ORDER: usize = 5000;

/// A prime that does not fit a word makes each step far slower, so the limits of the search are divided by this.
const BIG_PRIME_DIVISOR: usize = 3;

/// The unknowns of the first round of a search. Each further round doubles them.
const FIRST_UNKNOWNS: usize = 16;

/// A class of descriptions that [`guess`](crate::guess) tries.
///
/// ```
/// use genfun::{GuessKind, GuessOptions, Number, Options};
///
/// let terms = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862].map(Number::from);
/// let guess = genfun::guess(&terms, &GuessOptions::new().kind(GuessKind::Algebraic), &Options::new())?;
/// assert_eq!(guess.to_string(), "x*A(x)^2 - A(x) + 1 = 0, a(0) = 1");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GuessKind {
    /// A linear recurrence with constant coefficients.
    Constant,
    /// A linear recurrence with polynomial coefficients.
    Polynomial,
    /// A polynomial equation in x and the ordinary generating function.
    Algebraic,
}

impl GuessKind {
    /// Every kind in the order of the search, with its name on the command line.
    pub const NAMES: &[(&str, Self)] =
        &[("constant", Self::Constant), ("polynomial", Self::Polynomial), ("algebraic", Self::Algebraic)];
}

/// How far a search goes, and what convinces it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub kind: Option<GuessKind>,
    pub spare: usize,
    /// The most unknown coefficients in a recurrence with polynomial coefficients. An algebraic equation gets half.
    pub unknowns: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Description {
    Recurrence(Recurrence),
    Algebraic(Equation),
}

/// A description, and how many terms confirm it beyond those that determine it.
type Found = (Description, usize);

struct Search<'a> {
    evidence: Evidence<'a>,
    constant_order: usize,
    unknowns: usize,
}

/// The simplest description of the terms from the index `first` on, and how many terms confirm it.
pub(crate) fn search(
    terms: &[Rational],
    first: i64,
    prime: Option<&Natural>,
    limits: Limits,
    control: &Control,
) -> Result<Found> {
    let field = Field::new(prime, control)?;
    let reduce = |(term, index): (&Rational, i64)| {
        field.reduce(term).map_err(|_| {
            Error::new(ErrorKind::NotInvertible, format!("the denominator of a({index}) is a multiple of the modulus"))
                .with_hint("choose another prime, or leave the modulus out")
        })
    };
    let residues = prime.map(|_| terms.iter().zip(first..).map(reduce).collect::<Result<Vec<_>>>()).transpose()?;
    let terms = residues.as_deref().unwrap_or(terms);
    let zeros = terms.iter().take_while(|term| **term == 0u32).count();
    let spare = limits.spare.saturating_mul(field.equations_per_test());
    let evidence = Evidence { field: &field, terms, first, zeros, spare: spare.min(terms.len() + 1) };
    let divisor = if prime.is_some_and(|prime| *prime > u64::MAX) { BIG_PRIME_DIVISOR } else { 1 };
    let search = Search { evidence, constant_order: MAX_CONSTANT_ORDER / divisor, unknowns: limits.unknowns / divisor };
    let mut ruled_out = String::new();
    for &(_, kind) in GuessKind::NAMES.iter().filter(|(_, kind)| limits.kind.is_none_or(|only| only == *kind)) {
        let found = match kind {
            GuessKind::Constant => search.constant()?,
            GuessKind::Polynomial => search.polynomial()?,
            GuessKind::Algebraic => search.algebraic()?,
        };
        if let Some(found) = found {
            search.report(&found);
            return Ok(found);
        }
        if let Some(reach) = search.reach(kind) {
            control.explain(&format!("ruled out: {reach}"));
            ruled_out += &format!("\n{reach}");
        }
    }
    let given = count(terms.len());
    Err(if ruled_out.is_empty() {
        Error::no_answer(format!("no guess can be made from {given} with {spare} to spare"))
            .with_hint("give more terms, or lower --spare")
    } else {
        let is_capped = terms.len() > search.unknowns / 2 + spare;
        Error::no_answer(format!("nothing fits {given} with {spare} to spare. Ruled out:{ruled_out}")).with_hint(
            if is_capped {
                "check the terms, give more, or raise --max-unknowns"
            } else {
                "check the terms, or give more"
            },
        )
    })
}

fn count(terms: usize) -> String {
    format!("{terms} term{}", if terms == 1 { "" } else { "s" })
}

impl Search<'_> {
    /// The terms after the leading zeros, which confirm nothing.
    fn body(&self) -> &[Rational] {
        &self.evidence.terms[self.evidence.zeros..]
    }

    fn constant(&self) -> Result<Option<Found>> {
        let Evidence { field, terms, spare, .. } = self.evidence;
        let body = if self.body().is_empty() { terms } else { self.body() };
        let longest = body.len().min(2 * self.constant_order + spare);
        for length in [longest, longest.min(body.len() - body.len() / 3)] {
            if let Some(solution) = field.solve(&ShiftRegister { terms: &body[body.len() - length..], spare })? {
                let coefficients = solution.into_iter().map(Polynomial::constant).collect();
                if let Some((recurrence, confirmed)) = self.evidence.judge(coefficients, body.len() / 2)? {
                    return Ok(Some((Description::Recurrence(recurrence), confirmed)));
                }
            }
        }
        Ok(None)
    }

    fn polynomial(&self) -> Result<Option<Found>> {
        let Evidence { terms, first, spare, .. } = self.evidence;
        let length = self.body().len();
        let pose = |sweep, unknowns| {
            let equations = Ansatz::enough_equations(unknowns, spare).min(length);
            let (family, required) = (Family::Recurrence { first }, length / 2);
            vec![(Ansatz { family, terms, sweep, unknowns, equations, required, spare }, 0)]
        };
        self.rounds(self.unknowns, pose, |coefficients, _| {
            let verdict = self.evidence.judge(coefficients, length / 3)?;
            Ok(verdict.map(|(recurrence, confirmed)| (Description::Recurrence(recurrence), confirmed)))
        })
    }

    /// The equation of x A is often smaller than that of A, or the other way round, so several paddings are tried.
    fn algebraic(&self) -> Result<Option<Found>> {
        let Evidence { field, first, zeros, spare, .. } = self.evidence;
        let valuation = first + zeros as i64;
        let most = if (2..=MAX_VALUATION).contains(&valuation) { valuation as usize } else { 1 };
        let padded = [&vec![Rational::from(0); most], self.body()].concat();
        let mut paddings = vec![0, 1, most];
        paddings.dedup();
        let pose = |sweep, unknowns| {
            let ansatz = |&padding: &usize| {
                let terms = &padded[most - padding..];
                let terms = &terms[..terms.len().min(2 * Ansatz::enough_equations(unknowns, spare))];
                let (equations, required) = (terms.len() - padding, terms.len() / 2);
                (Ansatz { family: Family::Algebraic, terms, sweep, unknowns, equations, required, spare }, padding)
            };
            paddings.iter().map(ansatz).collect()
        };
        self.rounds(self.unknowns / 2, pose, |coefficients, padding| {
            let shift = valuation - padding as i64;
            let verdict = algebraic::judge(&coefficients, &padded[most - padding..], shift, spare, field)?;
            Ok(verdict.map(|(equation, confirmed)| (Description::Algebraic(equation), confirmed)))
        })
    }

    /// Tries every shape of ever more unknowns, and judges the candidates from the smallest up. A shape of u unknowns
    /// has at most sqrt(u) parts or at most sqrt(u) powers, so 2 sqrt(u) sweeps cover them all.
    fn rounds<'a>(
        &self,
        most: usize,
        pose: impl Fn(Sweep, usize) -> Vec<(Ansatz<'a>, usize)>,
        judge: impl Fn(Vec<Polynomial>, usize) -> Result<Option<Found>>,
    ) -> Result<Option<Found>> {
        let (field, most) = (self.evidence.field, most.min(self.body().len()));
        let mut unknowns = 0;
        while unknowns < most {
            field.control.progress("guessing", unknowns as u64, most as u64)?;
            unknowns = (2 * unknowns).max(FIRST_UNKNOWNS).min(most);
            let sweeps = (2..=unknowns.isqrt().max(2)).flat_map(|side| [Sweep::Parts(side), Sweep::Powers(side)]);
            let posed: Vec<_> = sweeps.flat_map(|sweep| pose(sweep, unknowns)).collect();
            let lengths: Vec<_> = posed.par_iter().map(|(ansatz, _)| field.probe(ansatz)).collect::<Result<_>>()?;
            let mut hits: Vec<_> =
                lengths.into_iter().zip(posed).filter_map(|(at, posed)| Some((at?, posed))).collect();
            hits.sort_by_key(|(length, (ansatz, _))| {
                let (parts, powers) = ansatz.sweep.extent(*length);
                (parts * powers, parts)
            });
            for (_, (ansatz, padding)) in hits {
                let Some(solution) = field.solve(&ansatz)? else { continue };
                if let Some(found) = judge(ansatz.sweep.polynomials(solution), padding)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// What a failed search of this kind has ruled out, if anything.
    fn reach(&self, kind: GuessKind) -> Option<String> {
        let room = self.body().len().checked_sub(self.evidence.spare)?;
        let frontier = |least: usize, fits: &dyn Fn(usize, usize) -> bool| {
            let highest = |size| (1..).take_while(|&degree| fits(size, degree)).last().map(|degree| (size, degree));
            let mut corners: Vec<(usize, usize)> = (least..).map_while(highest).collect();
            corners.reverse();
            corners.dedup_by_key(|corner| corner.1);
            let (step, last) = (corners.len().div_ceil(6), corners.len().checked_sub(1)?);
            let shown = corners.iter().rev().enumerate().filter(|(place, _)| place % step == 0 || *place == last);
            Some(shown.map(|(_, corner)| format!("{corner:?}")).collect::<Vec<_>>().join(", "))
        };
        Some(match kind {
            GuessKind::Constant if room < 2 => return None,
            GuessKind::Constant => format!("constant coefficients up to order {}", (room / 2).min(self.constant_order)),
            GuessKind::Polynomial => {
                let fits =
                    |order, degree| (order + 1) * (degree + 1) <= self.unknowns.min((room + 1).saturating_sub(order));
                format!("polynomial coefficients up to (order, degree) = {}", frontier(1, &fits)?)
            }
            GuessKind::Algebraic => {
                let fits = |power: usize, degree: usize| {
                    let unknowns = power * (degree + 1);
                    unknowns <= self.unknowns / 2 && unknowns + unknowns / UNKNOWNS_PER_SPARE + degree < room
                };
                format!("algebraic equations up to (degree in A, degree in x) = {}", frontier(2, &fits)?)
            }
        })
    }

    fn report(&self, (description, confirmed): &Found) {
        let Evidence { field, terms, first, .. } = self.evidence;
        let what = match description {
            Description::Recurrence(recurrence) => match (recurrence.order(), recurrence.degree()) {
                (order, 0) => format!("a recurrence of order {order} with constant coefficients"),
                (order, degree) => format!("a recurrence of order {order} and degree {degree}"),
            },
            Description::Algebraic(equation) => {
                format!("an algebraic equation of degree {}", equation.coefficients.len() - 1)
            }
        };
        let modulo = field.prime.map_or(String::new(), |prime| format!(" modulo {prime}"));
        let given = count(terms.len());
        field.control.note(&format!("a guess, not a proof: {what}{modulo}, confirmed by {confirmed} of the {given}"));
        match description {
            Description::Recurrence(recurrence) => {
                let start = Integer::from(recurrence.start());
                if let Some(root) = recurrence.coefficients[0].roots().into_iter().find(|root| *root >= start) {
                    field.control.note(&format!(
                        "the recurrence does not give a({root}), where its leading coefficient vanishes: \
                         to go further, add that term"
                    ));
                }
            }
            Description::Algebraic(_) if first != 0 => field.control.note(&format!(
                "an equation has no first index: to get the terms as they were given, add --from {first}"
            )),
            Description::Algebraic(_) => {}
        }
    }
}
