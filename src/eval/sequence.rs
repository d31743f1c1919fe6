//! Terms of any recurrence or closed form, one after another.

use std::collections::BTreeMap;

use super::domain::Domain;
use super::evaluate::Evaluator;
use super::graph::UNKNOWNS;
use super::rules::Rule;
use super::scalar::check_size;
use crate::arith::{Constant, Ring, no_inverse, rational_roots};
use crate::error::{Error, ErrorKind, Result};

/// Unknown sequences with their rules and given terms.
#[derive(Debug, Default)]
pub(crate) struct Sequences {
    pub rules: Vec<Rule>,
    /// For each sequence, by index.
    pub given: Vec<BTreeMap<i64, Constant>>,
    pub goal: usize,
}

impl Sequences {
    /// The lowest index that the text gives a term for, if it names one.
    pub(super) fn stated_first(&self, sequence: usize) -> Option<i64> {
        let own = || self.rules.iter().filter(|rule| rule.sequence == sequence);
        let ruled = own().filter_map(|rule| Some(rule.from?.saturating_mul(rule.slope).saturating_add(rule.offset)));
        // A rule such as "a(n) = 1 for n < 3" starts at 0.
        let open = own().any(|rule| rule.from.is_none() && rule.to.is_some_and(|to| to >= 0)).then_some(0);
        self.given[sequence].keys().next().copied().or(ruled.min()).into_iter().chain(open).min()
    }
}

/// The terms found so far.
pub(super) struct Table<E> {
    /// For each sequence, its first index and its terms from there.
    rows: Vec<(i64, Vec<E>)>,
    /// Rules for the indices before a sequence's first: "a(n) = 0 for n < 0".
    boundary: Vec<Rule>,
    /// The term that an evaluation failed for.
    missing: Option<(usize, i64)>,
    /// Set on the exact table while the terms are only known as residues.
    withheld: bool,
}

impl<E> Default for Table<E> {
    fn default() -> Self {
        Self { rows: vec![], boundary: vec![], missing: None, withheld: false }
    }
}

impl<E> Table<E> {
    pub(super) fn is_exact(&self) -> bool {
        !self.withheld
    }

    fn next(&self, sequence: usize) -> i64 {
        self.rows[sequence].0 + self.rows[sequence].1.len() as i64
    }
}

impl<R: Domain> Evaluator<'_, R> {
    fn name(&self, sequence: usize, index: i64) -> String {
        format!("{}({index})", self.scope.source.unknowns[sequence])
    }

    pub(super) fn term(&self, sequence: usize, index: i64) -> Result<R::Elem> {
        let mut table = self.store.terms.borrow_mut();
        if table.withheld {
            return Err(no_inverse("a term that is known only as a residue"));
        }
        let (first, terms) = &table.rows[sequence];
        if let Some(term) = index.checked_sub(*first).and_then(|position| terms.get(usize::try_from(position).ok()?)) {
            return Ok(term.clone());
        }
        let before = index < *first && index > -(1 << 60);
        if let Some(rule) = table.boundary.iter().find(|rule| before && rule.at(sequence, index).is_some()).cloned() {
            drop(table);
            return self.by_rule(&rule, index);
        }
        table.missing = Some((sequence, index));
        Err(Error::undetermined("a term is missing"))
    }

    /// The `count` terms of the goal from index `from` on. The exact evaluator must be the scope's own.
    pub(super) fn sequence(&self, all: &Sequences, firsts: &[i64], from: i64, count: usize) -> Result<Vec<R::Elem>> {
        let (control, graph, goal) = (self.ring.control(), self.scope.graph, all.goal);
        self.scope.store.terms.borrow_mut().withheld = !R::EXACT;
        let closed = all.rules.iter().all(|rule| rule.sequence != goal || rule.is_closed(graph));
        let mut rows: Vec<_> = firsts.iter().map(|&first| (first, vec![])).collect();
        if closed {
            rows[goal].0 = from;
        } else if from < firsts[goal] {
            return Err(Error::no_answer(format!("the sequence starts at {}", self.name(goal, firsts[goal])))
                .with_hint("ask for later terms, or give earlier ones with --initial"));
        }
        let (start, end) = (rows[goal].0, from + count as i64);
        let mut bytes = (end - start) as f64 * 2.0 * self.ring.bytes(&self.ring.zero()) as f64;
        control.reserve(bytes, "the table of this recurrence")?;
        let boundary = all.rules.iter().filter(|rule| rule.to.is_some() && rule.is_closed(graph)).cloned().collect();
        self.store.terms.replace(Table { rows, boundary, ..Table::default() });
        // Each entry is a sequence that must reach an index before the one below it can go on.
        let mut wanted = vec![(goal, end - 1)];
        while let Some(&(sequence, last)) = wanted.last() {
            let index = self.store.terms.borrow().next(sequence);
            if index > last {
                wanted.pop();
                continue;
            }
            if sequence == goal && (R::EXACT || index % 1024 == 0) {
                control.progress("running the recurrence", (index - start) as u64, (end - start) as u64)?;
            }
            let outcome = self.next_term(all, sequence, index);
            let missing = self.store.terms.borrow_mut().missing.take();
            match (outcome, missing) {
                (Ok(term), _) => {
                    bytes += self.ring.bytes(&term) as f64;
                    check_size(8 * self.ring.bytes(&term) as u64)?;
                    control.reserve(bytes, "the table of this recurrence")?;
                    self.store.terms.borrow_mut().rows[sequence].1.push(term);
                }
                (Err(error), Some((other, needed))) if error.kind() == ErrorKind::Undetermined => {
                    let (wanting, name) = (self.name(sequence, index), self.name(other, needed));
                    if needed < firsts[other] {
                        return Err(Error::undetermined(format!("{wanting} needs the initial value {name}"))
                            .with_hint(self.ask_for(all, sequence, index, other, needed)));
                    } else if wanted.iter().any(|&(waiting, _)| waiting == other) {
                        return Err(Error::undetermined(format!(
                            "{wanting} needs {name}, which is not known before it"
                        ))
                        .with_hint(format!(
                            "give {wanting} with --initial, or write the recurrence for its furthest term"
                        )));
                    }
                    wanted.push((other, needed));
                }
                (Err(error), _) => return Err(error),
            }
        }
        let mut terms = std::mem::take(&mut self.store.terms.borrow_mut().rows[goal].1);
        terms.drain(..((from - start) as usize).min(terms.len()));
        Ok(terms)
    }

    fn ask_for(&self, all: &Sequences, sequence: usize, index: i64, other: usize, needed: i64) -> String {
        let name = self.name(other, needed);
        if sequence == other && (needed < 0 || !all.given[sequence].is_empty()) {
            return format!("give {0} itself, as in --initial '{0}=1', or give {name}", self.name(sequence, index));
        }
        format!("give it, as in --initial '{name}=1'")
    }

    fn next_term(&self, all: &Sequences, sequence: usize, index: i64) -> Result<R::Elem> {
        if let Some(value) = all.given[sequence].get(&index) {
            return self.ring.constant(value);
        }
        // A rule with a range comes before one without.
        let rules = all.rules.iter().filter(|rule| rule.at(sequence, index).is_some());
        let Some(rule) = rules.min_by_key(|rule| (rule.to.is_none(), rule.from.is_none())) else {
            let name = self.name(sequence, index);
            return Err(Error::undetermined(format!("{name} is not given, and no recurrence covers it"))
                .with_hint(format!("give it, as in --initial '{name}=1'")));
        };
        match self.by_rule(rule, index) {
            Err(_) if self.store.terms.borrow().missing == Some((sequence, index)) => self.by_symbol(rule, index),
            other => other,
        }
    }

    fn at_index<T>(&self, rule: &Rule, index: i64, evaluate: impl Fn() -> Result<T>) -> Result<T> {
        self.scope.at(0, (index - rule.offset) / rule.slope, evaluate).map_err(|error| match error.kind() {
            ErrorKind::NoAnswer => error.prefixed(&format!("at {}: ", self.name(rule.sequence, index))),
            _ => error,
        })
    }

    fn by_rule(&self, rule: &Rule, index: i64) -> Result<R::Elem> {
        let Some((factor, rest)) = rule.solved else { return self.by_symbol(rule, index) };
        let (factor, rest) = self.at_index(rule, index, || Ok((self.element(factor)?, self.element(rest)?)))?;
        if R::EXACT && self.ring.is_zero(&factor) {
            return Err(self.vanishing(rule, index, self.ring.is_zero(&rest)));
        }
        if factor == self.ring.one() { Ok(rest) } else { self.ring.div(&rest, &factor) }
    }

    fn vanishing(&self, rule: &Rule, index: i64, consistent: bool) -> Error {
        let name = self.name(rule.sequence, index);
        let message =
            format!("the recurrence does not give {name}: the coefficient of that term vanishes at index {index}");
        let error = if consistent {
            Error::undetermined(message)
        } else {
            Error::no_answer(message + ", and the rest does not")
        };
        error.with_hint(format!("give it, as in --initial '{name}=1'"))
    }

    /// Solves for a term that stands inside a sum, or more than once, with a symbol in its place.
    fn by_symbol(&self, rule: &Rule, index: i64) -> Result<R::Elem> {
        let exact = &self.scope.ring;
        let symbol = self.ring.constant(&Constant::symbol(0))?;
        self.store.terms.borrow_mut().missing = None;
        self.store.terms.borrow_mut().rows[rule.sequence].1.push(symbol);
        let residual = self.at_index(rule, index, || self.scope.scalar(rule.residual));
        self.store.terms.borrow_mut().rows[rule.sequence].1.pop();
        self.scope.changed(UNKNOWNS);
        let residual = residual?;
        let roots = match residual.as_polynomial(0).as_deref() {
            _ if !residual.has_symbols() => return Err(self.vanishing(rule, index, residual.is_zero())),
            Some([constant, slope]) => return self.ring.constant(&exact.div(&exact.neg(constant), slope)?),
            Some(polynomial) => polynomial
                .iter()
                .map(|c| c.as_rational().cloned())
                .collect::<Option<Vec<_>>>()
                .map(|p| rational_roots(&p)),
            None => None,
        };
        match roots.as_deref() {
            Some([root]) => self.ring.rational(root),
            _ => Err(Error::undetermined(format!(
                "the recurrence does not give one rational value for {}",
                self.name(rule.sequence, index)
            ))
            .with_hint("solve it for its furthest term")),
        }
    }
}
