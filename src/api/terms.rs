//! Terms as values: kept in a list, or passed to a callback.

use std::ops::{ControlFlow, Deref};

use malachite_base::num::logic::traits::SignificantBits;

use super::Number;
use crate::arith::{Block, Integer, Rational, Sink};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};

const KEEPING: &str = "keeping every term";

/// Consecutive terms, as a slice, and the index of the first.
///
/// ```
/// use genfun::{Formula, Number, Options};
///
/// let terms = Formula::parse("1/x + 5*x")?.terms(&Options::new().count(3))?;
/// assert_eq!(*terms.first_index(), Number::from(-1));
/// assert_eq!(terms.into_vec(), [1, 0, 5].map(Number::from));
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Terms<T = Number> {
    from: Number,
    values: Vec<T>,
}

impl<T> Terms<T> {
    /// The index of the first term.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert_eq!(*Formula::parse("cot(x)")?.terms(&Options::new())?.first_index(), (-1).into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn first_index(&self) -> &Number {
        &self.from
    }

    /// The terms alone.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert_eq!(Formula::parse("1-x")?.words(&Options::new().count(3).modulus(5))?.into_vec(), [1, 4, 0]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn into_vec(self) -> Vec<T> {
        self.values
    }
}

impl<T> Deref for Terms<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}

impl<T> IntoIterator for Terms<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.values.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Terms<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.values.iter()
    }
}

/// The terms of a block that was sent to a sink that does not want decimal text.
fn numbers(block: Block) -> impl Iterator<Item = Number> {
    let (words, rationals) = match block {
        Block::Words(words) => (words, Vec::new()),
        Block::Rationals(rationals) => (Vec::new(), rationals),
        Block::Decimal(_) => unreachable!("only a printer asks for decimal text"),
    };
    words.into_iter().map(Rational::from).chain(rationals).map(Number)
}

/// A sink that keeps every term, within the memory limit.
pub(super) struct Gatherer<'a, T> {
    terms: Terms<T>,
    bytes: f64,
    control: &'a Control,
}

impl<'a, T> Gatherer<'a, T> {
    pub(super) fn new(count: u64, control: &'a Control) -> Result<Self> {
        let bytes = count as f64 * size_of::<T>() as f64;
        control.reserve(bytes, KEEPING)?;
        Ok(Self { terms: Terms { from: Number::default(), values: Vec::new() }, bytes, control })
    }

    pub(super) fn into_terms(self) -> Terms<T> {
        self.terms
    }
}

impl Sink for Gatherer<'_, Number> {
    fn start(&mut self, from: &Integer) -> Result<()> {
        self.terms.from = Number(from.into());
        Ok(())
    }

    fn put(&mut self, block: Block) -> Result<()> {
        if let Block::Rationals(terms) = &block {
            self.bytes += terms.iter().map(|term| term.significant_bits() / 8).sum::<u64>() as f64;
            self.control.reserve(self.bytes, KEEPING)?;
        }
        self.terms.values.extend(numbers(block));
        Ok(())
    }
}

impl Sink for Gatherer<'_, u64> {
    fn start(&mut self, from: &Integer) -> Result<()> {
        self.terms.from = Number(from.into());
        Ok(())
    }

    fn put(&mut self, block: Block) -> Result<()> {
        let values = &mut self.terms.values;
        match block {
            Block::Words(words) if values.is_empty() => *values = words,
            Block::Words(words) => values.extend(words),
            block => values.extend(numbers(block).map(u64::try_from).collect::<Result<Vec<_>>>()?),
        }
        Ok(())
    }
}

/// A sink that passes each term to a function, and ends the job when the function breaks.
pub(super) struct Callback<F> {
    visit: F,
    index: Number,
    stopped: bool,
}

impl<F> Callback<F> {
    pub(super) fn new(visit: F) -> Self {
        Self { visit, index: Number::default(), stopped: false }
    }

    pub(super) fn has_stopped(&self) -> bool {
        self.stopped
    }
}

impl<F: FnMut(&Number, Number) -> ControlFlow<()> + Send> Sink for Callback<F> {
    fn start(&mut self, from: &Integer) -> Result<()> {
        self.index = Number(from.into());
        Ok(())
    }

    fn put(&mut self, block: Block) -> Result<()> {
        for term in numbers(block) {
            self.stopped = self.stopped || (self.visit)(&self.index, term).is_break();
            if self.stopped {
                return Err(Error::new(ErrorKind::Cancelled, "cancelled"));
            }
            self.index.0 += Rational::from(1u32);
        }
        Ok(())
    }
}
