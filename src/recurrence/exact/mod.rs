//! Exact terms of a recurrence with polynomial coefficients.

mod estimate;
mod matrix;
mod products;
mod rule;
mod split;
mod steppers;
mod stream;
#[cfg(test)]
mod tests;
mod window;

use crate::arith::{Block, Sink};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::recurrence::Recurrence;
use estimate::Estimate;
use rule::Rule;
use steppers::{Decimals, Fractions};
use stream::Stream;
use window::Window;

/// Initial terms are sent this many at a time.
const INITIAL_BLOCK: usize = 1 << 12;

/// Decimal limbs pay once this many times more terms are printed than must be converted to start.
const DECIMAL_MIN_RATIO: usize = 2;

/// How the first term that is wanted is reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    /// One term after another.
    Unroll,
    /// By products of many steps' matrices. An order too high for matrices is unrolled.
    Split,
}

/// The nanoseconds that [`send`] is estimated to take, printing aside.
pub(crate) fn cost(recurrence: &Recurrence, way: Way, from: i64, count: usize) -> f64 {
    let end = from.saturating_add_unsigned(count as u64);
    if end <= recurrence.start() {
        return 0.0;
    }
    let rule = Rule::new(recurrence, end);
    let (estimate, from) = (Estimate::new(recurrence, &rule, end), from.max(recurrence.start()));
    let reaching = match splits(&rule, way) {
        true => estimate.splitting(from),
        false => estimate.unrolling(recurrence.start(), from, false),
    };
    reaching + estimate.unrolling(from, end, true)
}

/// Puts `count` terms from the index `from` on, which is not before the first.
pub(crate) fn send(
    recurrence: &Recurrence,
    way: Way,
    from: i64,
    count: usize,
    control: &Control,
    sink: &mut dyn Sink,
) -> Result<()> {
    let end = from.checked_add_unsigned(count as u64).ok_or_else(|| {
        Error::limit("exact terms of a recurrence stop before index 2^63").with_hint("ask for an earlier term")
    })?;
    let start = recurrence.start();
    let offset = |index: i64| (index.min(start) - recurrence.first) as usize;
    let mut initial = recurrence.initial[offset(from)..offset(end)].chunks(INITIAL_BLOCK);
    let mut send_initial = || initial.try_for_each(|terms| sink.put(Block::Rationals(terms.to_vec())));
    if end <= start || count == 0 {
        return send_initial();
    }
    let (rule, from) = (Rule::new(recurrence, end), from.max(start));
    let splits = splits(&rule, way) && from > start;
    control.reserve(Estimate::new(recurrence, &rule, end).memory(end, splits), "the exact terms")?;
    send_initial()?;

    let last_terms = &recurrence.initial[recurrence.initial.len() - rule.order..];
    let wants_decimal = sink.wants_decimal();
    let mut stream = Stream { rule: &rule, control, sink, start, next: start, from };
    let mut window = match Window::new(last_terms) {
        Some(window) => window,
        None if splits => Window::over_common_denominator(last_terms),
        None => return stream.run(&mut Fractions::new(last_terms.iter().cloned()), end),
    };
    if splits {
        split::advance(&rule, &mut window, start..from, control)?;
        stream.next = from;
    }
    stream.run(&mut window, from)?;
    let is_long = end.abs_diff(from) >= (DECIMAL_MIN_RATIO * rule.order) as u64;
    if wants_decimal && is_long && rule.fits_words() && window.is_integral() && stream.next == from {
        let mut decimals = Decimals::new(window);
        stream.run(&mut decimals, end)?;
        if stream.next == end {
            return Ok(());
        }
        window = decimals.into_window();
    }
    stream.run(&mut window, end)?;
    if stream.next < end { stream.run(&mut Fractions::new(window.into_terms()), end) } else { Ok(()) }
}

fn splits(rule: &Rule, way: Way) -> bool {
    way == Way::Split && (1..=split::MAX_ORDER).contains(&rule.order)
}
