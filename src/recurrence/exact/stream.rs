//! The loop that takes steps and sends their terms in blocks.

use super::rule::Rule;
use crate::arith::{Block, Sink};
use crate::control::Control;
use crate::error::Result;

/// A block ends once its terms take this many bytes: enough to share among threads, and within the cache.
const BLOCK_BYTES: usize = 1 << 19;

/// Steps between two reports touch about this many bytes.
const REPORT_BYTES: usize = 1 << 24;

/// The last terms of a sequence, in some representation.
pub(super) trait Stepper: Send {
    /// A term that is yet to be reduced or written out.
    type Term: Send;

    /// Computes the term at an index. If this representation does not suit it, nothing changes and the result is false.
    fn step(&mut self, rule: &Rule, index: i64) -> bool;

    fn newest(&self) -> Self::Term;

    /// The memory of the newest term.
    fn newest_bytes(&self) -> usize;

    /// The memory of all terms.
    fn bytes(&self) -> usize;

    fn block(terms: Vec<Self::Term>, wants_decimal: bool, control: &Control) -> Result<Block>;
}

pub(super) struct Stream<'a> {
    pub rule: &'a Rule,
    pub control: &'a Control,
    pub sink: &'a mut dyn Sink,
    /// The first index that is computed.
    pub start: i64,
    pub next: i64,
    /// The first index that is sent.
    pub from: i64,
}

impl Stream<'_> {
    /// Steps to just before `end`, or as far as the stepper can. Each block is computed while the one before is sent.
    pub(super) fn run<S: Stepper>(&mut self, stepper: &mut S, end: i64) -> Result<()> {
        let Self { rule, control, start, from, .. } = *self;
        let (next, sink) = (&mut self.next, &mut *self.sink);
        let (mut work, mut unmeasured) = (0, 0);
        let mut compute = || {
            let (mut terms, mut bytes) = (Vec::new(), 0);
            while bytes < BLOCK_BYTES && *next < end && stepper.step(rule, *next) {
                let size = stepper.newest_bytes();
                if *next >= from {
                    terms.push(stepper.newest());
                    bytes += size;
                }
                *next += 1;
                work += size * (rule.lags.len() + 1);
                if work >= REPORT_BYTES {
                    (work, unmeasured) = (0, unmeasured + work);
                    control.progress("terms of the recurrence", next.abs_diff(start), end.abs_diff(start))?;
                    if unmeasured >= rule.order * size_of::<S::Term>() {
                        unmeasured = 0;
                        control.reserve(stepper.bytes() as f64, "the exact terms")?;
                    }
                }
            }
            control.check().map(|()| terms)
        };
        let mut terms = compute()?;
        while !terms.is_empty() {
            let (sent, more) = rayon::join(|| sink.put(S::block(terms, sink.wants_decimal(), control)?), &mut compute);
            terms = sent.and(more)?;
        }
        Ok(())
    }
}
