//! The field of rational numbers.

use malachite_base::num::arithmetic::traits::Reciprocal;
use malachite_base::num::basic::traits::Zero;
use malachite_base::num::logic::traits::SignificantBits;

use super::{Integer, Rational, Ring, no_inverse};
use crate::control::Control;
use crate::error::Result;

#[derive(Clone, Debug, Default)]
pub(crate) struct Rationals {
    control: Control,
}

impl Rationals {
    pub(crate) fn new(control: &Control) -> Self {
        Self { control: control.clone() }
    }
}

impl Ring for Rationals {
    type Elem = Rational;

    fn control(&self) -> &Control {
        &self.control
    }

    fn zero(&self) -> Rational {
        Rational::ZERO
    }

    fn is_zero(&self, a: &Rational) -> bool {
        *a == 0u32
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn inv(&self, a: &Rational) -> Result<Rational> {
        if *a == 0u32 { Err(no_inverse(0)) } else { Ok(a.reciprocal()) }
    }

    fn integer(&self, value: &Integer) -> Rational {
        value.into()
    }

    fn rational(&self, value: &Rational) -> Result<Rational> {
        Ok(value.clone())
    }

    fn bytes(&self, a: &Rational) -> usize {
        size_of::<Rational>() + (a.significant_bits() / 8) as usize
    }
}
