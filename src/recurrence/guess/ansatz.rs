//! A relation with unknown polynomial coefficients, as a linear system.
//!
//! The equations run from the last term backwards, and the unknowns are added one by one. A single elimination thus
//! finds the smallest relation, however many of the first terms disobey it.

use super::field::{Problem, residues};
use crate::arith::{Elimination, Integer, Rational, Ring};
use crate::error::Result;
use crate::poly::{PolyRing, Polynomial};
use crate::series;

/// The system has this many equations more than its unknowns and the spare ones need, if the terms allow.
const EXTRA_EQUATIONS: usize = 16;

/// What the unknown of a `part` and a `power` multiplies.
#[derive(Clone, Copy)]
pub(super) enum Family {
    /// n^power a(n - part), where the terms start at the index `first`.
    Recurrence { first: i64 },
    /// x^power A^(part + 1). The part without A is whatever the first equations leave over.
    Algebraic,
}

/// The order in which the unknowns are added.
#[derive(Clone, Copy)]
pub(super) enum Sweep {
    /// This many parts, and ever higher powers.
    Parts(usize),
    /// This many powers, and ever more parts.
    Powers(usize),
}

impl Sweep {
    /// The part and the power of an unknown.
    fn place(self, unknown: usize) -> (usize, usize) {
        match self {
            Self::Parts(parts) => (unknown % parts, unknown / parts),
            Self::Powers(powers) => (unknown / powers, unknown % powers),
        }
    }

    /// How many parts and powers the first unknowns reach.
    pub(super) fn extent(self, unknowns: usize) -> (usize, usize) {
        match self {
            Self::Parts(parts) => (parts.min(unknowns), unknowns.div_ceil(parts)),
            Self::Powers(powers) => (unknowns.div_ceil(powers), powers.min(unknowns)),
        }
    }

    /// A solution as one polynomial for each part.
    pub(super) fn polynomials(self, solution: Vec<Integer>) -> Vec<Polynomial> {
        let mut parts = vec![vec![]; self.extent(solution.len()).0];
        solution.into_iter().enumerate().for_each(|(unknown, value)| parts[self.place(unknown).0].push(value));
        parts.into_iter().map(Polynomial::new).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ansatz<'a> {
    pub family: Family,
    pub terms: &'a [Rational],
    pub sweep: Sweep,
    /// The most unknowns.
    pub unknowns: usize,
    /// The most equations. There is one for each term, from the last.
    pub equations: usize,
    /// A solution satisfies at least this many equations, or all.
    pub required: usize,
    /// A solution satisfies this many equations more than it has freedom for.
    pub spare: usize,
}

impl Ansatz<'_> {
    /// How many equations are worth setting up.
    pub(super) fn enough_equations(unknowns: usize, spare: usize) -> usize {
        unknowns + spare + EXTRA_EQUATIONS
    }

    /// For each part, its entries in the equations and beyond, before any power is applied.
    fn parts<R: PolyRing>(&self, r: &R) -> Result<Vec<Vec<R::Elem>>> {
        let (count, length) = (self.sweep.extent(self.unknowns).0, self.terms.len());
        let backwards = |terms: &[R::Elem]| terms.iter().rev().cloned().collect::<Vec<_>>();
        if let Family::Recurrence { .. } = self.family {
            let tail = residues(r, &self.terms[length.saturating_sub(self.equations + count)..])?;
            return Ok((0..count).map(|lag| backwards(&tail[..tail.len().saturating_sub(lag)])).collect());
        }
        let mut powers = vec![residues(r, self.terms)?];
        while powers.len() < count {
            powers.push(series::mul(r, &powers[0], &powers[powers.len() - 1], length)?);
        }
        powers.iter_mut().for_each(|power| power.resize(length, r.zero()));
        Ok(powers.iter().map(|power| backwards(power)).collect())
    }

    /// Whether the unknowns in use include the term or the power that a relation must involve.
    fn is_proper(&self, used: &[usize]) -> bool {
        let mut parts = used.iter().map(|&unknown| self.sweep.place(unknown).0);
        match self.family {
            Family::Recurrence { .. } => parts.any(|part| part == 0),
            Family::Algebraic => parts.any(|part| part > 0),
        }
    }

    /// The equations, of the first `held`, that do not read 0 = 0. A power of A that ends is news where A does not.
    fn telling_rows<R: Ring>(&self, r: &R, columns: &[Vec<R::Elem>], used: &[usize], held: usize) -> Vec<usize> {
        let series = matches!(self.family, Family::Algebraic).then_some(&0);
        (0..held).filter(|&row| used.iter().chain(series).any(|&unknown| !r.is_zero(&columns[unknown][row]))).collect()
    }

    /// Whether a solution, once determined, passes more equations than it did by chance before. Terms with long runs
    /// pass many equations between one surprise and the next.
    fn is_settled<R: PolyRing>(&self, r: &R, columns: &[Vec<R::Elem>], used: &[usize], rows: &[usize]) -> Result<bool> {
        let mut elimination = Elimination::new(r, rows.len(), |a, b| r.dot(a.iter().zip(b)));
        for &unknown in used {
            r.control().check()?;
            elimination.push(&rows.iter().map(|&row| columns[unknown][row].clone()).collect::<Vec<_>>())?;
        }
        let streak = (0..rows.len()).rev().take_while(|&row| !elimination.is_independent(row)).count();
        let by_chance = (0..rows.len() - streak).filter(|&row| !elimination.is_independent(row)).count();
        Ok(streak >= by_chance + self.spare)
    }
}

impl Problem for Ansatz<'_> {
    fn solve<R: PolyRing>(&self, r: &R) -> Result<Option<Vec<R::Elem>>> {
        let (height, control) = (self.equations, r.control());
        let bytes = 4.0 * self.unknowns as f64 * (height + self.unknowns) as f64 * r.bytes(&r.one()) as f64;
        control.reserve(bytes * rayon::current_num_threads() as f64, "the linear system of a guess")?;
        let mut parts = self.parts(r)?;
        let indices: Vec<R::Elem> = match self.family {
            Family::Recurrence { first } => {
                (1..=height).map(|back| r.int(first + (self.terms.len() - back) as i64)).collect()
            }
            Family::Algebraic => vec![],
        };
        let mut elimination = Elimination::new(r, height, |a, b| r.dot(a.iter().zip(b)));
        let mut columns = vec![];
        for unknown in 0..self.unknowns.min((height + 1).saturating_sub(self.spare)) {
            control.check()?;
            let (part, power) = self.sweep.place(unknown);
            let part = &mut parts[part];
            part.resize(part.len().max(height + 1), r.zero());
            match self.family {
                _ if power == 0 => {}
                Family::Recurrence { .. } => r.mul_each(&mut part[..height], &indices),
                Family::Algebraic => drop(part.remove(0)),
            }
            columns.push(part[..height].to_vec());
            let held = elimination.push(&columns[unknown])?;
            if held >= self.required.min(height).max(unknown + self.spare) {
                let weights = elimination.dependence();
                let used: Vec<usize> = (0..=unknown).filter(|&unknown| !r.is_zero(&weights[unknown])).collect();
                let rows = self.telling_rows(r, &columns, &used, held);
                if self.is_proper(&used) && rows.len() + 1 >= used.len() + self.spare {
                    return Ok(self.is_settled(r, &columns, &used, &rows)?.then_some(weights));
                }
            }
        }
        Ok(None)
    }
}
