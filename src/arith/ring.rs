//! The coefficient ring that every algorithm is generic over.

use std::fmt::{Debug, Display};

use malachite_base::num::logic::traits::{BitAccess, SignificantBits};

use super::{Integer, Natural, Rational};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};

/// A commutative ring. The value is its context (a modulus, say); elements are plain data in canonical form.
pub(crate) trait Ring: Clone + Send + Sync {
    type Elem: Clone + PartialEq + Debug + Send + Sync;

    /// The job that this ring computes for.
    fn control(&self) -> &Control;

    fn zero(&self) -> Self::Elem;
    fn is_zero(&self, a: &Self::Elem) -> bool;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// The inverse of a unit. Anything else fails with [`ErrorKind::NotInvertible`], on which the planner
    /// takes another way.
    fn inv(&self, a: &Self::Elem) -> Result<Self::Elem>;

    fn integer(&self, value: &Integer) -> Self::Elem;

    /// The memory that an element takes, its heap part included.
    fn bytes(&self, _a: &Self::Elem) -> usize {
        size_of::<Self::Elem>()
    }

    fn int(&self, value: i64) -> Self::Elem {
        self.integer(&value.into())
    }

    fn one(&self) -> Self::Elem {
        self.int(1)
    }

    fn rational(&self, value: &Rational) -> Result<Self::Elem> {
        let numerator = self.integer(&Integer::from_sign_and_abs_ref(*value >= 0u32, value.numerator_ref()));
        if *value.denominator_ref() == 1u32 {
            return Ok(numerator);
        }
        self.div(&numerator, &self.integer(&value.denominator_ref().into()))
    }

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        Ok(self.mul(a, &self.inv(b)?))
    }

    fn add_assign(&self, sum: &mut Self::Elem, a: &Self::Elem) {
        *sum = self.add(sum, a);
    }

    /// `sum += a * b`.
    fn add_mul(&self, sum: &mut Self::Elem, a: &Self::Elem, b: &Self::Elem) {
        self.add_assign(sum, &self.mul(a, b));
    }

    /// The caller bounds the size of the result.
    fn pow(&self, base: &Self::Elem, exponent: &Natural) -> Self::Elem {
        (0..exponent.significant_bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.get_bit(bit) { self.mul(&square, base) } else { square }
        })
    }
}

/// The error of [`Ring::inv`].
pub(crate) fn no_inverse(value: impl Display) -> Error {
    Error::new(ErrorKind::NotInvertible, format!("{value} has no inverse"))
}
