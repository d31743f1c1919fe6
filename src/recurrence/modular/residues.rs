//! What the two rings of residues have in common, and what their operations cost.

use malachite_base::num::conversion::traits::WrappingFrom;

use super::task::Shape;
use crate::arith::{BigMod, Natural, Word, log2};
use crate::control::Control;
use crate::poly::PolyRing;

/// The most steps whose coefficients are tabulated at once.
const MAX_CHUNK: usize = 2048;
/// The memory that such a table should stay under.
const CHUNK_BYTES: usize = 1 << 19;
/// A prime under 2^30 has transforms of its own if it is 1 modulo this.
const TRANSFORM_ORDER: u32 = 1 << 18;

/// The integers modulo a number.
pub(super) trait Residues: PolyRing {
    fn modulo(modulus: &Natural, control: &Control) -> Self;

    /// The element for a number under the modulus.
    fn residue(&self, value: Natural) -> Self::Elem;

    fn natural(element: &Self::Elem) -> Natural;

    fn unsigned(&self, value: u64) -> Self::Elem;

    /// The length for a table of `columns` columns.
    fn chunk(&self, columns: usize) -> usize {
        (CHUNK_BYTES / (columns * self.bytes(&self.zero()))).clamp(1, MAX_CHUNK)
    }
}

impl Residues for Word {
    fn modulo(modulus: &Natural, control: &Control) -> Self {
        Self::new(u128::wrapping_from(modulus), control)
    }

    fn residue(&self, value: Natural) -> u64 {
        u64::wrapping_from(&value)
    }

    fn natural(element: &u64) -> Natural {
        (*element).into()
    }

    #[inline]
    fn unsigned(&self, value: u64) -> u64 {
        self.reduce(value)
    }
}

impl Residues for BigMod {
    fn modulo(modulus: &Natural, control: &Control) -> Self {
        Self::new(modulus.clone(), control)
    }

    fn residue(&self, value: Natural) -> Natural {
        value
    }

    fn natural(element: &Natural) -> Natural {
        element.clone()
    }

    fn unsigned(&self, value: u64) -> Natural {
        Natural::from(value) % self.modulus()
    }
}

pub(super) fn fits_word(modulus: &Natural) -> bool {
    *modulus <= 1u128 << 64
}

/// The lengths of the chunks that make up `total`.
pub(super) fn chunks(total: u64, chunk: usize) -> impl Iterator<Item = (u64, usize)> {
    (0..total).step_by(chunk).map(move |done| (done, (total - done).min(chunk as u64) as usize))
}

/// Nanoseconds for operations modulo one number.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    pub add: f64,
    pub mul: f64,
    /// One more value of a polynomial, by a middle product.
    pub sample: f64,
}

impl Prices {
    pub(super) fn new(modulus: &Natural) -> Self {
        match u32::try_from(modulus) {
            Ok(short) if short < 1 << 30 && short % TRANSFORM_ORDER == 1 => Self { add: 1.0, mul: 2.0, sample: 10.0 },
            Ok(_) => Self { add: 1.0, mul: 2.5, sample: 25.0 },
            _ if fits_word(modulus) => Self { add: 1.0, mul: 4.0, sample: log2(modulus) },
            _ => Self::big(log2(modulus)),
        }
    }

    fn big(bits: f64) -> Self {
        let limbs = (bits / 64.0).ceil();
        let mul = 100.0 + limbs * (2.5 * limbs).min(50.0 * limbs.log2());
        Self { add: 30.0 + limbs, mul, sample: 700.0 * limbs + 3.0 * mul }
    }

    /// The coefficients of one step.
    pub(super) fn coefficients(&self, shape: Shape) -> f64 {
        ((shape.lags + usize::from(shape.divides)) * shape.degree) as f64 * self.add
    }

    /// One step on `width` columns over a common denominator.
    pub(super) fn step(&self, shape: Shape, width: usize) -> f64 {
        self.coefficients(shape) + (2 + width * (shape.lags + shape.order)) as f64 * self.mul
    }

    /// A matrix times `width` columns.
    pub(super) fn product(&self, order: usize, width: usize) -> f64 {
        (3.0 + (order as f64 + 2.0) * order as f64 * width as f64 / 2.0) * self.mul
    }
}
