//! Products modulo a word.

use super::{PolyRing, mul_integers};
use crate::arith::{Integer, Ring, Word};
use crate::error::Result;

impl PolyRing for Word {
    fn mul_dense(&self, a: &[u64], b: &[u64], lo: usize, hi: usize) -> Result<Vec<u64>> {
        let lift = |a: &[u64]| a.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>();
        Ok(mul_integers(self.control(), &lift(a), &lift(b), lo, hi)?.iter().map(|c| self.integer(c)).collect())
    }
}
