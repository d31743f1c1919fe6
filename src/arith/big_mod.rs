//! Residues modulo a number of any size.

use malachite_base::num::arithmetic::traits::{Mod, ModAdd, ModInverse, ModSub, UnsignedAbs};
use malachite_base::num::basic::traits::Zero;

use super::{Integer, Natural, Ring, no_inverse};
use crate::control::Control;
use crate::error::Result;

#[derive(Clone, Debug)]
pub(crate) struct BigMod {
    modulus: Natural,
    control: Control,
}

impl BigMod {
    /// The modulus is at least 2.
    pub(crate) fn new(modulus: Natural, control: &Control) -> Self {
        Self { modulus, control: control.clone() }
    }

    pub(crate) fn modulus(&self) -> &Natural {
        &self.modulus
    }
}

impl Ring for BigMod {
    type Elem = Natural;

    fn control(&self) -> &Control {
        &self.control
    }

    fn zero(&self) -> Natural {
        Natural::ZERO
    }

    fn is_zero(&self, a: &Natural) -> bool {
        *a == 0u32
    }

    fn add(&self, a: &Natural, b: &Natural) -> Natural {
        a.mod_add(b, &self.modulus)
    }

    fn sub(&self, a: &Natural, b: &Natural) -> Natural {
        a.mod_sub(b, &self.modulus)
    }

    fn mul(&self, a: &Natural, b: &Natural) -> Natural {
        a * b % &self.modulus
    }

    fn inv(&self, a: &Natural) -> Result<Natural> {
        (*a != 0u32).then(|| a.mod_inverse(&self.modulus)).flatten().ok_or_else(|| no_inverse(a))
    }

    fn integer(&self, value: &Integer) -> Natural {
        value.mod_op(Integer::from(&self.modulus)).unsigned_abs()
    }

    fn bytes(&self, _a: &Natural) -> usize {
        size_of::<Natural>() + 8 * self.modulus.limb_count() as usize + 16
    }
}
