//! The shortest recurrence with constant coefficients (Massey, "Shift-register synthesis and BCH decoding").

use super::field::{Problem, residues};
use crate::arith::Rational;
use crate::error::Result;
use crate::poly::PolyRing;

/// Asks for c_0 = 1, ..., c_L with the sum of c_j a(n - j) zero from the term L on, where 2 L + `spare` terms are given.
pub(super) struct ShiftRegister<'a> {
    pub terms: &'a [Rational],
    pub spare: usize,
}

impl Problem for ShiftRegister<'_> {
    fn solve<R: PolyRing>(&self, r: &R) -> Result<Option<Vec<R::Elem>>> {
        let Some(room) = self.terms.len().checked_sub(self.spare) else { return Ok(None) };
        let terms = residues(r, self.terms)?;
        // `previous` is the register before the last change of length, `gap` terms ago, when it erred by 1 / `scale`.
        let (mut current, mut previous, mut scale, mut gap) = (vec![r.one()], vec![r.one()], r.one(), 0);
        for n in 0..terms.len() {
            gap += 1;
            let error = r.dot(current.iter().zip(terms[..=n].iter().rev()));
            if r.is_zero(&error) {
                continue;
            }
            r.control().check()?;
            let length = current.len() - 1;
            let replaced = (2 * length <= n).then(|| current.clone());
            current.resize(length.max(n + 1 - length) + 1, r.zero());
            if 2 * (current.len() - 1) > room {
                return Ok(None);
            }
            let factor = r.neg(&r.mul(&error, &scale));
            current[gap..].iter_mut().zip(&previous).for_each(|(c, previous)| r.add_mul(c, previous, &factor));
            if let Some(replaced) = replaced {
                (previous, scale, gap) = (replaced, r.inv(&error)?, 0);
            }
        }
        Ok(Some(current))
    }
}
