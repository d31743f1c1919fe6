//! The state of one evaluation that does not depend on its ring: indices, and what is known exactly.
//!
//! A residue cannot tell a zero from a multiple of the modulus, nor one square root from the other. So whatever
//! decides the shape of a result (a valuation, a leading coefficient, the range of a sum) is found here, in
//! exact arithmetic at the lowest precision that settles it.

use std::cell::{Cell, RefCell};

use super::evaluate::{Evaluator, Store};
use super::graph::{CORRECTION, Graph, Id, Inputs, SLOTS, UNKNOWNS};
use super::product::EulerTables;
use super::shape::Shape;
use crate::arith::{Constant, Constants, Rational};
use crate::control::Control;
use crate::error::{Error, Result};

/// The finest root of the variable that may appear on the way to a result.
const MAX_GRAIN: i64 = 1 << 16;

/// A loop this long reports its progress, whatever it computes.
pub(super) const LONG_LOOP: u64 = 1 << 22;

/// Why an evaluation failed, where another try can succeed.
#[derive(Clone, Debug)]
pub(super) enum Obstacle {
    /// Exponents must be counted in this finer grain.
    Grain(i64),
    /// This expression in the unknowns' open coefficients would have to be zero.
    Vanishing(Constant),
    /// More leading terms of the unknowns must be known exactly.
    Prefix,
    /// Newton's method does not apply, and this many terms are wanted.
    Singular(usize),
    /// The unknowns must be solved to this many terms.
    Length(i64),
}

/// What every evaluation of one formula shares.
#[derive(Debug, Default)]
pub(crate) struct Source {
    pub graph: Graph,
    pub variable: String,
    pub(super) unknowns: Vec<String>,
    pub(super) tables: EulerTables,
}

/// One value for each node, valid while the node's inputs are unchanged.
pub(super) struct Memo<T>(RefCell<Vec<Option<(u64, T)>>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> Memo<T> {
    pub(super) fn get(&self, id: Id, stamp: u64) -> Option<T> {
        self.0.borrow().get(id)?.as_ref().filter(|(kept, _)| *kept == stamp).map(|(_, value)| value.clone())
    }

    pub(super) fn set(&self, id: Id, stamp: u64, value: T) {
        let mut values = self.0.borrow_mut();
        if values.len() <= id {
            values.resize(id + 1, None);
        }
        values[id] = Some((stamp, value));
    }

    pub(super) fn get_or(&self, id: Id, stamp: u64, find: impl FnOnce() -> Result<T>) -> Result<T> {
        self.get(id, stamp).map_or_else(|| find().inspect(|value| self.set(id, stamp, value.clone())), Ok)
    }
}

pub(super) struct Scope<'s> {
    pub source: &'s Source,
    pub graph: &'s Graph,
    pub ring: Constants,
    /// The job's own, where that of the ring is quiet.
    control: Control,
    /// Exponents are whole multiples of 1/grain, and are held as those whole numbers.
    pub grain: i64,
    indices: [Cell<i64>; SLOTS],
    /// When each input last changed.
    stamps: [Cell<u64>; 64],
    clock: Cell<u64>,
    /// The coefficients of each unknown that are settled. Each of the others is a symbol.
    pub prefix: RefCell<Vec<Vec<Option<Constant>>>>,
    /// Whether a leading coefficient with symbols in it may be taken as not zero.
    pub generic: bool,
    /// The first symbol of the first such coefficient.
    pub assumed: Cell<Option<u32>>,
    /// No correction of an unknown starts below this exponent.
    pub correction_start: Cell<i64>,
    pub obstacle: RefCell<Option<Obstacle>>,
    /// Bytes of exact series made so far, which bounds the search for a leading term.
    pub work: Cell<usize>,
    pub store: Store<Constant>,
    pub scalars: Memo<Constant>,
    pub floors: Memo<i64>,
    /// The valuation if it was found, else how far the search went.
    pub valuations: Memo<Result<i64, i64>>,
    pub shapes: Memo<Shape>,
}

impl<'s> Scope<'s> {
    pub(super) fn new(source: &'s Source, grain: i64, control: &Control) -> Self {
        Self {
            source,
            graph: &source.graph,
            ring: Constants::new(&control.quiet()),
            control: control.clone(),
            grain,
            indices: std::array::from_fn(|_| Cell::new(0)),
            stamps: std::array::from_fn(|_| Cell::new(0)),
            clock: Cell::new(0),
            prefix: RefCell::new(vec![vec![]; source.unknowns.len()]),
            generic: false,
            assumed: Cell::new(None),
            correction_start: Cell::new(0),
            obstacle: RefCell::new(None),
            work: Cell::new(0),
            store: Store::default(),
            scalars: Memo::default(),
            floors: Memo::default(),
            valuations: Memo::default(),
            shapes: Memo::default(),
        }
    }

    /// Evaluates exactly, with symbols for the open coefficients of the unknowns.
    pub(super) fn exact(&self) -> Evaluator<'_, Constants> {
        Evaluator { ring: &self.ring, scope: self, store: &self.store }
    }

    pub(super) fn index(&self, slot: usize) -> i64 {
        self.indices[slot].get()
    }

    pub(super) fn bind(&self, slot: usize, value: i64) {
        self.indices[slot].set(value);
        self.changed(1 << slot);
    }

    /// Outdates whatever depends on one input.
    pub(super) fn changed(&self, input: Inputs) {
        debug_assert!(input.is_power_of_two() && input <= CORRECTION);
        self.clock.set(self.clock.get() + 1);
        self.stamps[input.trailing_zeros() as usize].set(self.clock.get());
    }

    pub(super) fn set_prefix(&self, prefix: Vec<Vec<Option<Constant>>>) {
        self.prefix.replace(prefix);
        self.changed(UNKNOWNS);
    }

    /// When any of these inputs last changed.
    pub(super) fn stamp_of(&self, mut inputs: Inputs) -> u64 {
        let mut stamp = 0;
        while inputs != 0 {
            stamp = stamp.max(self.stamps[inputs.trailing_zeros() as usize].get());
            inputs &= inputs - 1;
        }
        stamp
    }

    pub(super) fn stamp(&self, id: Id) -> u64 {
        self.stamp_of(self.graph[id].inputs)
    }

    /// Runs `visit` with the index at each value. An outer loop that uses the same slot gets it back.
    pub(super) fn for_each(
        &self,
        slot: usize,
        values: impl IntoIterator<Item = i64>,
        mut visit: impl FnMut(i64) -> Result<()>,
    ) -> Result<()> {
        let outer = self.index(slot);
        let values = values.into_iter();
        let total = values.size_hint().0 as u64;
        let result = values.zip(0..).try_for_each(|(value, done)| {
            self.bind(slot, value);
            if total >= LONG_LOOP && done % 4096 == 0 {
                self.control.progress("running through a range", done, total)?;
            }
            self.control.check()?;
            visit(value)
        });
        self.bind(slot, outer);
        result
    }

    /// Runs `work` with the index at one value.
    pub(super) fn at<T>(&self, slot: usize, value: i64, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let outer = self.index(slot);
        self.bind(slot, value);
        let result = work();
        self.bind(slot, outer);
        result
    }

    /// The symbol of an open coefficient. Lower exponents have lower symbols.
    pub(super) fn symbol(&self, unknown: usize, exponent: usize) -> u32 {
        (exponent * self.source.unknowns.len() + unknown) as u32
    }

    /// Records the obstacle and passes the error on.
    pub(super) fn blocked(&self, obstacle: Obstacle, error: Error) -> Error {
        self.obstacle.replace(Some(obstacle));
        error
    }

    /// Fails if a coefficient that must be known has symbols in it. `value` would be zero in the plain case.
    pub(super) fn require_known(&self, value: &Constant) -> Result<()> {
        if !value.has_symbols() {
            return Ok(());
        }
        let obstacle = if self.generic { Obstacle::Vanishing(value.clone()) } else { Obstacle::Prefix };
        Err(self.blocked(obstacle, Error::undetermined("this depends on a coefficient that the equations leave open")))
    }

    /// The exponent `valuation * factor`, which may need a finer grain. It is capped at [`FAR`](super::expansion::FAR).
    pub(super) fn times(&self, valuation: i64, factor: &Rational) -> Result<i64> {
        if let Some(product) = i64::try_from(factor).ok().and_then(|factor| factor.checked_mul(valuation)) {
            return super::valuation::bounded(product);
        }
        let product = factor * Rational::from(valuation);
        if *product.denominator_ref() == 1u32 {
            return super::valuation::bounded(i64::try_from(&product).unwrap_or(if product > 0 {
                i64::MAX
            } else {
                i64::MIN
            }));
        }
        let error = Error::no_answer(format!("this has the fractional power {}", self.power_text(&product)));
        match i64::try_from(product.denominator_ref()).ok().and_then(|finer| finer.checked_mul(self.grain)) {
            Some(grain @ ..=MAX_GRAIN) => Err(self.blocked(Obstacle::Grain(grain), error)),
            _ => Err(error),
        }
    }

    /// `x^3` or `x^(1/2)`, for messages.
    pub(super) fn power_text(&self, exponent: &Rational) -> String {
        let (variable, exponent) = (&self.source.variable, exponent / Rational::from(self.grain));
        match i64::try_from(&exponent) {
            Ok(1) => variable.clone(),
            Ok(0..) => format!("{variable}^{exponent}"),
            _ => format!("{variable}^({exponent})"),
        }
    }
}
