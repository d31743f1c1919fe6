//! Newton's method on a system of equations F(A) = 0.
//!
//! With m coefficients known, the correction d solves L d = -F(A), where L is the tangent of F. In a regular
//! system, row i of L sends x^n to a multiple of x^(n + shift_i) and higher terms, and those multiples form an
//! invertible matrix for each n. If L only multiplies by series, d is a quotient. Otherwise (derivatives, A(2x),
//! A(A(x))) the lower half of d is found, L is applied to it, and then the upper half is found. Precision is
//! relative, so applying L to a window costs as much as the window is long, and the whole is near-linear.
//!
//! Nothing rests on the step doubling the precision: each residual, the last included, is checked to vanish.

use super::{System, settled};
use crate::arith::no_inverse;
use crate::error::{ErrorKind, Result};
use crate::eval::domain::Domain;
use crate::eval::evaluate::{Evaluator, Value};
use crate::eval::expansion::{self, Expansion, FAR};
use crate::eval::graph::{CORRECTION, INDICES, Id, Op, UNKNOWNS};
use crate::eval::scope::Scope;

/// What is known of the tangents of a regular system.
#[derive(Clone, Debug)]
pub(in crate::eval) struct Linearisation {
    shifts: Vec<i64>,
    /// Whether L, on a correction of less than twice the precision, only multiplies by series.
    pub pointwise: bool,
}

/// `None` if the system is not yet seen to be regular after the scope's prefix. Later coefficients are symbols
/// here, so a leading coefficient without symbols is the same for every series with that prefix.
pub(in crate::eval) fn linearise(scope: &Scope, system: &System) -> Option<Linearisation> {
    let (tangents, unknowns) = (system.tangents.as_ref()?, scope.source.unknowns.len());
    let (known, exact) = (settled(&scope.prefix.borrow()) as i64, scope.exact());
    let shift_at = |tangent: Id, n: i64| {
        let mut lowest: Option<(i64, bool)> = None;
        for unknown in 0..unknowns {
            exact.correct(exact.unit_correction(unknown, n), n);
            let floor = scope.floor(tangent).ok()?;
            if let Some(start) = scope.leading(tangent, floor.saturating_add(known * scope.grain).min(FAR - 1)).ok()? {
                let found = (start - n * scope.grain, !scope.coefficient(tangent, start).ok()?.has_symbols());
                lowest = Some(lowest.map_or(found, |other| other.min(found)));
            }
        }
        lowest.filter(|&(_, is_known)| is_known).map(|(shift, _)| shift)
    };
    let shift = |&tangent| shift_at(tangent, known).filter(|&shift| shift_at(tangent, known + 1) == Some(shift));
    let shifts = tangents.iter().map(shift).collect::<Option<Vec<_>>>().filter(|shifts| shifts.len() == unknowns)?;
    let graph = scope.graph;
    let moves = |id: Id| graph[id].inputs & CORRECTION != 0;
    let pointwise = graph.reachable(tangents).into_iter().all(|id| match graph[id].op {
        Op::Derivative(a) | Op::Integral(a) => !moves(a),
        Op::Compose(outer, inner) if moves(outer) => {
            matches!(graph[inner].op, Op::Pow(base, _) if graph[base].op == Op::X && scope.grain == 1)
                || graph[inner].inputs & INDICES == 0 && scope.floor(inner).is_ok_and(|floor| floor >= 2 * scope.grain)
        }
        _ => true,
    });
    Some(Linearisation { shifts, pointwise })
}

/// Takes the evaluator's unknowns from `known` to `length` coefficients. A system that turns out singular, in
/// this ring, fails as a missing inverse does.
pub(in crate::eval) fn newton<R: Domain>(
    evaluator: &Evaluator<R>,
    (system, linear): (&System, &Linearisation),
    mut known: i64,
    length: i64,
) -> Result<()> {
    let (ring, grain) = (evaluator.ring, evaluator.scope.grain);
    let solver = Solver { evaluator, tangents: system.tangents.as_deref().unwrap_or_default(), linear };
    // How many coefficients a step falls short of doubling, and how many have been verified.
    let (mut loss, mut verified) = (2, known - 1);
    loop {
        ring.control().progress("Newton's method", known as u64, length as u64)?;
        let mut target = length;
        while target > (2 * known - loss).max(known + 1) {
            target = ((target + loss + 1) / 2).min(target - 1);
        }
        let rows = system.residuals.iter().zip(&linear.shifts);
        let residual = |(&id, &shift): (&Id, &i64)| {
            Ok(evaluator.expand(id, target * grain + shift)?.shifted(-shift).window(ring, -FAR, target * grain))
        };
        let residuals = rows.map(residual).collect::<Result<Vec<_>>>()?;
        let right = residuals.iter().map(|residual| residual.start.div_euclid(grain)).min().unwrap_or(FAR).min(known);
        if right <= verified {
            return Err(no_inverse("the linearised equation"));
        }
        if right < known {
            (loss, known) = (loss + known - right, right);
            evaluator.store.unknowns.borrow_mut().iter_mut().for_each(|own| *own = own.window(ring, 0, right * grain));
        } else if known == length {
            return Ok(());
        } else {
            let corrections = solver.solve(residuals, known, target)?;
            let unknowns = evaluator.store.unknowns.take().into_iter().zip(corrections);
            let corrected = unknowns.map(|(own, correction)| solver.subtract(own, correction, target * grain));
            evaluator.store.unknowns.replace(corrected.collect::<Result<_>>()?);
            (verified, known) = (known, target);
        }
        evaluator.scope.changed(UNKNOWNS);
    }
}

impl<R: Domain> Evaluator<'_, R> {
    /// Sets the corrections, none of which starts below x^from.
    fn correct(&self, corrections: Vec<Value<R>>, from: i64) {
        self.store.corrections.replace(corrections);
        self.scope.correction_start.set(from * self.scope.grain);
        self.scope.changed(CORRECTION);
    }

    /// x^n for one unknown, and zero for the others.
    fn unit_correction(&self, unknown: usize, n: i64) -> Vec<Value<R>> {
        let mut corrections = vec![Expansion::zero(); self.scope.source.unknowns.len()];
        corrections[unknown] = Expansion::one(self.ring).shifted(n * self.scope.grain);
        corrections
    }
}

struct Solver<'a, R: Domain> {
    evaluator: &'a Evaluator<'a, R>,
    tangents: &'a [Id],
    linear: &'a Linearisation,
}

impl<R: Domain> Solver<'_, R> {
    fn subtract(&self, a: Value<R>, b: Value<R>, upto: i64) -> Result<Value<R>> {
        let ring = self.evaluator.ring;
        expansion::add(ring, [a, b.scaled(ring, &ring.int(-1), upto)], upto)
    }

    /// L d below x^to, each row divided by its shift, for a d that starts at x^from.
    fn apply(&self, corrections: Vec<Value<R>>, from: i64, to: i64) -> Result<Vec<Value<R>>> {
        let grain = self.evaluator.scope.grain;
        self.evaluator.correct(corrections, from);
        let row = |(&tangent, &shift): (&Id, &i64)| {
            let row = self.evaluator.expand(tangent, to * grain + shift)?.shifted(-shift);
            if row.start < from * grain { Err(no_inverse("the linearised equation")) } else { Ok(row) }
        };
        self.tangents.iter().zip(&self.linear.shifts).map(row).collect()
    }

    /// The d with terms from x^from to below x^to for which L d = `sides` there.
    fn solve(&self, sides: Vec<Value<R>>, from: i64, to: i64) -> Result<Vec<Value<R>>> {
        let (ring, grain) = (self.evaluator.ring, self.evaluator.scope.grain);
        if self.linear.pointwise || to - from == 1 {
            return self.divide(sides, from, to);
        }
        let middle = from.midpoint(to);
        let lower = self.solve(
            sides.iter().map(|side| side.window(ring, from * grain, middle * grain)).collect(),
            from,
            middle,
        )?;
        let rest = sides.into_iter().zip(self.apply(lower.clone(), from, to)?);
        let rest = rest
            .map(|(side, done)| Ok(self.subtract(side, done, to * grain)?.window(ring, middle * grain, to * grain)));
        let upper = self.solve(rest.collect::<Result<_>>()?, middle, to)?;
        lower.into_iter().zip(upper).map(|halves| expansion::add(ring, halves.into(), to * grain)).collect()
    }

    /// Gauss-Jordan elimination on the matrix of series L(x^from) / x^from.
    fn divide(&self, sides: Vec<Value<R>>, from: i64, to: i64) -> Result<Vec<Value<R>>> {
        let (ring, grain, size) = (self.evaluator.ring, self.evaluator.scope.grain, sides.len());
        let (offset, precision) = (from * grain, (to - from - 1) * grain + 1);
        let mut rows = vec![vec![]; size];
        for unknown in 0..size {
            let column = self.apply(self.evaluator.unit_correction(unknown, from), from, to)?;
            rows.iter_mut().zip(column).for_each(|(row, entry)| row.push(entry.shifted(-offset)));
        }
        rows.iter_mut().zip(sides).for_each(|(row, side)| row.push(side.shifted(-offset)));
        for column in 0..size {
            let is_unit =
                |row: &usize| rows[*row][column].get(0).is_some_and(|c| *row + 1 == size || ring.inv(c).is_ok());
            let pivot = (column..size).find(is_unit).ok_or_else(|| no_inverse("the linearised equation"))?;
            rows.swap(column, pivot);
            for k in column + 1..=size {
                let entry = std::mem::replace(&mut rows[column][k], Expansion::zero());
                rows[column][k] =
                    expansion::div(ring, entry, (&rows[column][column], 0), precision).map_err(|error| {
                        if error.kind() == ErrorKind::Unsupported {
                            no_inverse("the linearised equation")
                        } else {
                            error
                        }
                    })?;
                for row in (0..size).filter(|&row| row != column) {
                    let product = expansion::mul(ring, rows[row][column].clone(), rows[column][k].clone(), precision)?;
                    rows[row][k] = self.subtract(rows[row][k].clone(), product, precision)?;
                }
            }
        }
        Ok(rows.into_iter().map(|mut row| row.swap_remove(size).window(ring, 0, precision).shifted(offset)).collect())
    }
}
