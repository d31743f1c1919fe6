//! The field of rational numbers.

use malachite_base::num::arithmetic::traits::{AddMulAssign, NegAssign, Reciprocal, Sign, SubMulAssign};
use malachite_base::num::basic::traits::Zero;
use malachite_base::num::logic::traits::SignificantBits;

use super::{Integer, Natural, Rational, Ring, no_inverse};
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
        sum(a, b)
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        difference(a, b)
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        product(a, b)
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn add_assign(&self, sum: &mut Rational, a: &Rational) {
        add_assign(sum, a);
    }

    fn add_mul(&self, sum: &mut Rational, a: &Rational, b: &Rational) {
        add_mul(sum, a, b);
    }

    fn int(&self, value: i64) -> Rational {
        value.into()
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

// The operators of `Rational` take a gcd and multiply by the denominators even when those are 1. The functions
// below work on the sign and magnitude of integers instead.

#[inline]
pub(super) fn is_integer(a: &Rational) -> bool {
    *a.denominator_ref() == 1u32
}

#[inline]
fn is_negative(a: &Rational) -> bool {
    a.sign().is_lt()
}

#[inline]
fn signed(negative: bool, size: Natural) -> Rational {
    let mut value = Rational::from(size);
    if negative {
        value.neg_assign();
    }
    value
}

/// The integer `a` plus a signed magnitude.
#[inline]
fn integer_sum(a: &Rational, negative: bool, size: &Natural) -> Rational {
    let own = a.numerator_ref();
    if is_negative(a) == negative {
        signed(negative, own + size)
    } else if own >= size {
        signed(!negative, own - size)
    } else {
        signed(negative, size - own)
    }
}

/// The same in the storage of `a`.
#[inline]
fn integer_add_assign(a: &mut Rational, negative: bool, size: &Natural) {
    let (same_sign, own) = (is_negative(a) == negative, std::mem::take(a).into_numerator());
    *a = if same_sign {
        signed(negative, own + size)
    } else if own >= *size {
        signed(!negative, own - size)
    } else {
        signed(negative, size - own)
    };
}

#[inline]
pub(super) fn sum(a: &Rational, b: &Rational) -> Rational {
    if is_integer(a) && is_integer(b) { integer_sum(a, is_negative(b), b.numerator_ref()) } else { a + b }
}

#[inline]
pub(super) fn difference(a: &Rational, b: &Rational) -> Rational {
    if is_integer(a) && is_integer(b) { integer_sum(a, !is_negative(b), b.numerator_ref()) } else { a - b }
}

#[inline]
pub(super) fn product(a: &Rational, b: &Rational) -> Rational {
    if is_integer(a) && is_integer(b) {
        signed(is_negative(a) != is_negative(b), a.numerator_ref() * b.numerator_ref())
    } else {
        a * b
    }
}

#[inline]
pub(super) fn add_assign(sum: &mut Rational, a: &Rational) {
    if is_integer(sum) && is_integer(a) {
        integer_add_assign(sum, is_negative(a), a.numerator_ref());
    } else {
        *sum += a;
    }
}

#[inline]
pub(super) fn add_mul(sum: &mut Rational, a: &Rational, b: &Rational) {
    if !(is_integer(sum) && is_integer(a) && is_integer(b)) {
        *sum += product(a, b);
        return;
    }
    let (negative, a, b) = (is_negative(a) != is_negative(b), a.numerator_ref(), b.numerator_ref());
    if is_negative(sum) == negative {
        let mut size = std::mem::take(sum).into_numerator();
        size.add_mul_assign(a, b);
        *sum = signed(negative, size);
    } else if sum.numerator_ref().significant_bits() > a.significant_bits() + b.significant_bits() {
        let mut size = std::mem::take(sum).into_numerator();
        size.sub_mul_assign(a, b);
        *sum = signed(!negative, size);
    } else {
        integer_add_assign(sum, negative, &(a * b));
    }
}

/// The numerator with the sign of the fraction.
pub(crate) fn signed_numerator(a: &Rational) -> Integer {
    Integer::from_sign_and_abs_ref(!is_negative(a), a.numerator_ref())
}

/// An estimate of log2 of a number, or 0 for zero.
pub(crate) fn log2(size: &Natural) -> f64 {
    match size.as_limbs_asc() {
        [] => 0.0,
        [only] => (*only as f64).log2(),
        [lower @ .., high] => (*high as f64 + 0.5).log2() + 64.0 * lower.len() as f64,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integer_shortcuts_agree_with_the_operators() {
        let ring = Rationals::default();
        let sizes = ["0", "1", "2", "7", "3/2", "18446744073709551615", "340282366920938463463374607431768211457"];
        let values: Vec<Rational> = sizes.iter().map(|s| s.parse().unwrap()).flat_map(|v: Rational| [-&v, v]).collect();
        for a in &values {
            for b in &values {
                assert_eq!((ring.add(a, b), ring.sub(a, b), ring.mul(a, b)), (a + b, a - b, a * b));
                let mut sum = a.clone();
                ring.add_assign(&mut sum, b);
                assert_eq!(sum, a + b);
                for c in &values {
                    let mut sum = c.clone();
                    ring.add_mul(&mut sum, a, b);
                    assert_eq!(sum, c + a * b);
                }
            }
        }
    }
}
