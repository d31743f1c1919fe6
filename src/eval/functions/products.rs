//! Factorials, binomial coefficients and rising factorials.

use std::f64::consts::LOG2_E;

use malachite_base::num::arithmetic::traits::{
    Abs, BinomialCoefficient, DoubleFactorial, Factorial, Parity, Pow, Reciprocal,
};
use malachite_base::num::basic::traits::{One, Zero};

use super::{Call, negated_if};
use crate::arith::{Integer, Natural, Rational, log2, signed_numerator};
use crate::error::Result;

fn is_integer(x: &Rational) -> bool {
    *x.denominator_ref() == 1u32
}

/// Roughly log2(n!).
fn factorial_bits(n: u64) -> f64 {
    n as f64 * ((n as f64).log2() - LOG2_E).max(1.0)
}

pub(super) fn factorial(call: &Call, n: &Rational) -> Result<Rational> {
    if !is_integer(n) {
        return Err(call.not_rational());
    }
    if *n < 0u32 {
        return Err(call.undefined("it has a pole there"));
    }
    let n = call.natural(n)?;
    call.allow(factorial_bits(n))?;
    Ok(Natural::factorial(n).into())
}

/// n!! = n (n - 2)!! extends it to the negative odd numbers.
pub(super) fn double_factorial(call: &Call, n: &Rational) -> Result<Rational> {
    let size = call.natural(&n.abs())?;
    call.allow(factorial_bits(size) / 2.0)?;
    if *n >= 0u32 {
        Ok(Natural::double_factorial(size).into())
    } else if size.odd() {
        Ok(negated_if(size % 4 == 3, Natural::double_factorial(size.saturating_sub(2))).reciprocal())
    } else {
        Err(call.undefined("it has a pole there"))
    }
}

/// n (n - 1) ... (n - k + 1) / k!, and 0 for a negative whole k.
pub(super) fn binomial(call: &Call, n: &Rational, k: &Rational) -> Result<Rational> {
    if !is_integer(k) {
        let complement = n - k;
        return if is_integer(&complement) { binomial(call, n, &complement) } else { Err(call.not_rational()) };
    }
    if *k < 0u32 {
        return Ok(Rational::ZERO);
    }
    if !is_integer(n) {
        return Ok(rising(call, &(n - k + Rational::ONE), call.natural(k)?)? / factorial(call, k)?);
    }
    let (negative, size, k) = (*n < 0u32, n.numerator_ref(), k.numerator_ref());
    let top = if negative { size + k - Natural::ONE } else { size.clone() };
    if *k > top {
        return Ok(Rational::ZERO);
    }
    let smaller = (&top - k).min(k.clone());
    // binomial(n, k) <= (e n / k)^k.
    call.allow(log2(&smaller).exp2() * (LOG2_E + log2(&top) - log2(&smaller)))?;
    Ok(negated_if(negative && k.odd(), Natural::binomial_coefficient(top, smaller)))
}

/// x (x + 1) ... (x + n - 1), or 1 / ((x - 1) ... (x + n)) for a negative n.
pub(super) fn pochhammer(call: &Call, x: &Rational, n: &Rational) -> Result<Rational> {
    if !is_integer(n) {
        return Err(call.not_rational());
    }
    let count = call.natural(&n.abs())?;
    if *n >= 0u32 {
        return rising(call, x, count);
    }
    let product = rising(call, &(x + n), count)?;
    if product == 0u32 { Err(call.undefined("it has a pole there")) } else { Ok(product.reciprocal()) }
}

fn rising(call: &Call, x: &Rational, count: u64) -> Result<Rational> {
    if is_integer(x) && *x <= 0u32 && *x.numerator_ref() < count {
        return Ok(Rational::ZERO);
    }
    let step = x.denominator_ref();
    call.allow(count as f64 * (log2(&(x.numerator_ref() + step * Natural::from(count))) + log2(step)))?;
    let product = progression_product(call, &signed_numerator(x), &step.into(), 0, count)?;
    Ok(Rational::from_integers(product, step.pow(count).into()))
}

/// The product of first + i step for i in `from..to`, by halves.
fn progression_product(call: &Call, first: &Integer, step: &Integer, from: u64, to: u64) -> Result<Integer> {
    if to - from <= 16 {
        return Ok((from..to).map(|i| first + step * Integer::from(i)).product());
    }
    call.control.check()?;
    let middle = from.midpoint(to);
    Ok(progression_product(call, first, step, from, middle)? * progression_product(call, first, step, middle, to)?)
}
