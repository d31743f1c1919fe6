//! Far coefficients of a rational function, by halving the index (Bostan and Mori, "A simple and fast algorithm for
//! computing the N-th term of a linearly recurrent sequence").

mod growth;
mod integers;
mod levels;
mod rational;
#[cfg(test)]
mod tests;

pub(crate) use rational::exact;

use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::{BitAccess, SignificantBits};

use crate::arith::Natural;
use crate::error::Result;
use crate::poly::{self, PolyRing, trim};
use crate::series;
use levels::Levels;

/// Fewer levels do not repay the way into the ring's own form and back.
const MIN_OWN_LEVELS: u64 = 3;

/// Exactly `count` coefficients of p/q from x^from on, where q[0] is a unit.
pub(crate) fn window<R: PolyRing>(
    r: &R,
    p: &[R::Elem],
    q: &[R::Elem],
    from: &Natural,
    count: usize,
) -> Result<Vec<R::Elem>> {
    let unit = r.inv(q.first().unwrap_or(&r.zero()))?;
    poly::reserve(r, count, 2)?;
    let end = saturated(from).saturating_add(count);
    let (p, q) = (trim(r, p, end), trim(r, q, end));
    if count == 0 || p.is_empty() {
        return Ok(vec![r.zero(); count]);
    }
    let head = head_len(p.len(), q.len(), from).min(count);
    let mut terms = if saturated(from) <= head.max(q.len()) {
        let mut terms = series::div(r, p, q, end)?;
        terms.drain(..saturated(from).min(terms.len()));
        terms
    } else {
        let [p, q] = [p, q].map(|a| {
            let mut scaled = a.to_vec();
            r.scale(&mut scaled, &unit);
            scaled
        });
        let levels = Levels { ring: r, watch: &|_, _| Ok(()) };
        // With q[0] = 1, the denominators are 1.
        let terms = match head {
            1 => match shortened(r, &p, &q, from)? {
                Some(([p, q], index)) => vec![levels.term(&p, &q, &index)?.0],
                None => vec![levels.term(&p, &q, from)?.0],
            },
            _ => levels.run(&p, &q, from, head)?.0,
        };
        if head < count { series::div(r, &series::mul(r, &terms, &q, head)?, &q, count)? } else { terms }
    };
    terms.resize(count, r.zero());
    Ok(terms)
}

/// A numerator and a denominator, and the index of a coefficient.
type Problem<E> = ([Vec<E>; 2], Natural);

/// The ring's own halving, until the positive index is about as small as the degree of q.
fn shortened<R: PolyRing>(r: &R, p: &[R::Elem], q: &[R::Elem], index: &Natural) -> Result<Option<Problem<R::Elem>>> {
    let before = index - Natural::ONE;
    let levels = before.significant_bits().saturating_sub(q.len().ilog2().into());
    if levels < MIN_OWN_LEVELS {
        return Ok(None);
    }
    let odd: Vec<bool> = (0..levels).map(|level| !before.get_bit(level)).collect();
    Ok(r.halve(p, q, &odd)?.map(|fraction| (fraction, (before >> levels) + Natural::ONE)))
}

/// How many terms from `from` on must be known before the denominator alone gives the rest.
fn head_len(p_len: usize, q_len: usize, from: &Natural) -> usize {
    p_len.saturating_sub(saturated(from)).max(q_len.saturating_sub(1)).max(1)
}

fn saturated(index: &Natural) -> usize {
    usize::try_from(index).unwrap_or(usize::MAX)
}
