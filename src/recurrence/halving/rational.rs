//! Exact coefficients of a quotient of integer polynomials.

use malachite_base::num::arithmetic::traits::{DivExact, Gcd};
use malachite_base::num::basic::traits::Zero;
use rayon::prelude::*;

use super::growth::reserve_ahead;
use super::integers::Integers;
use super::levels::Levels;
use super::{head_len, saturated};
use crate::arith::{Block, Integer, Natural, Rational, Ring, Sink, no_inverse};
use crate::control::Control;
use crate::error::Result;
use crate::poly::{Polynomial, trim};
use crate::recurrence::Recurrence;
use crate::recurrence::exact::{Way, send};

/// A common factor, which could hide slow growth, is sought while the product of the lengths is at most this.
const GCD_MAX_PRODUCTS: usize = 1 << 24;

/// A term alone costs about this many terms of a run, for each bit of the length of the polynomials.
const SINGLE_TERM_COST: usize = 2;

/// Puts `count` coefficients of p/q from x^from on, where q[0] is not zero.
pub(crate) fn exact(
    p: &[Integer],
    q: &[Integer],
    from: &Natural,
    count: usize,
    control: &Control,
    sink: &mut dyn Sink,
) -> Result<()> {
    let ring = Integers(control.clone());
    if q.first().is_none_or(|constant| *constant == 0) {
        return Err(no_inverse(0));
    }
    if count == 0 {
        return Ok(());
    }
    let end = saturated(from).saturating_add(count);
    let (p, q, content) = simplified(trim(&ring, p, end), trim(&ring, q, end), saturated(from));
    let (p, q) = (p.coefficients(), q.coefficients());
    let fraction = |numerator: Integer, denominator: &Integer| match denominator * &content {
        denominator if denominator == 1 => Rational::from(numerator),
        denominator => Rational::from_integers(numerator, denominator),
    };

    let head = head_len(p.len(), q.len(), from).min(count);
    let levels = Levels { ring: &ring, watch: &|q, index_bits| reserve_ahead(control, q, index_bits) };
    let len = p.len().max(q.len());
    let initial: Vec<Rational> = if head == 1 || head * SINGLE_TERM_COST * len.ilog2() as usize <= len {
        let mut bytes = 0;
        let term = |offset: usize| {
            let (numerator, denominator) = levels.term(p, q, &(from + Natural::from(offset)))?;
            bytes = bytes.max(ring.bytes(&numerator));
            control.reserve(bytes as f64 * head as f64, "the terms")?;
            Ok(fraction(numerator, &denominator))
        };
        (0..head).map(term).collect::<Result<_>>()?
    } else {
        let (numerators, denominator) = levels.run(p, q, from, head)?;
        let reduce = |numerator| control.check().map(|()| fraction(numerator, &denominator));
        numerators.into_par_iter().map(reduce).collect::<Result<_>>()?
    };
    if head == count {
        return sink.put(Block::Rationals(initial));
    }
    let coefficients = q.iter().cloned().map(Polynomial::constant).collect();
    send(&Recurrence { coefficients, first: 0, initial }, Way::Unroll, 0, count, control, sink)
}

/// The same quotient as p / (q content), without what would grow in vain.
fn simplified(p: &[Integer], q: &[Integer], from: usize) -> (Polynomial, Polynomial, Integer) {
    let (mut p, mut q) = (Polynomial::new(p.to_vec()), Polynomial::new(q.to_vec()));
    if from / 4 > q.degree() && p.degree().saturating_mul(q.degree()) <= GCD_MAX_PRODUCTS {
        let common = p.gcd(&q);
        if !common.is_one() {
            (p, q) = (p.over(&common), q.over(&common));
        }
    }
    let content = Integer::from(q.coefficients().iter().fold(Natural::ZERO, |gcd, c| gcd.gcd(c.unsigned_abs_ref())));
    if content != 1 {
        q = Polynomial::new(q.coefficients().iter().map(|c| c.div_exact(&content)).collect());
    }
    (p, q, content)
}
