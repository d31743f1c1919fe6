//! How terms leave a method: in blocks, through a sink.

use super::{Integer, Rational};
use crate::error::Result;

/// Consecutive terms, in whichever form the method had them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Block {
    Words(Vec<u64>),
    Rationals(Vec<Rational>),
    /// Terms as they are printed, such as `12` or `-3/4`. Only for a sink that [`Sink::wants_decimal`].
    Decimal(Vec<Vec<u8>>),
}

/// Where a method sends its terms: `start` once, then `put` for each block in order.
pub(crate) trait Sink: Send {
    /// Whether the terms end as decimal text, so that a method may skip binary.
    fn wants_decimal(&self) -> bool {
        false
    }

    /// Gives the index of the first term.
    fn start(&mut self, from: &Integer) -> Result<()>;

    fn put(&mut self, block: Block) -> Result<()>;
}

/// A sink that keeps everything.
#[derive(Debug, Default)]
pub(crate) struct Collector {
    pub from: Integer,
    pub terms: Vec<Rational>,
}

impl Sink for Collector {
    fn start(&mut self, from: &Integer) -> Result<()> {
        self.from = from.clone();
        Ok(())
    }

    fn put(&mut self, block: Block) -> Result<()> {
        match block {
            Block::Words(words) => self.terms.extend(words.into_iter().map(Rational::from)),
            Block::Rationals(terms) => self.terms.extend(terms),
            Block::Decimal(_) => unreachable!("a collector does not ask for decimal text"),
        }
        Ok(())
    }
}
