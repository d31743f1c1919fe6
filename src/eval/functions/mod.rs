//! Functions of numbers: factorials, rounding, arithmetic functions and classical sequences.

mod products;
mod tables;
#[cfg(test)]
mod tests;

use malachite_base::num::arithmetic::traits::{
    Abs, Ceiling, Fibonacci, Floor, Gcd, Lcm, LucasNumber, Mod, Parity, Pow, Sign,
};
use malachite_base::num::basic::traits::{One, Zero};

use crate::arith::{Constant, Integer, MAX_CONSTANT_BITS, Natural, Rational, log2, primes};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::ast::Function;

/// The value of a function of numbers.
pub(crate) fn apply(function: Function, arguments: &[Rational], control: &Control) -> Result<Rational> {
    use Function as F;
    let call = Call { function, arguments, control };
    Ok(match (function, arguments) {
        (F::Floor, [x]) => x.floor().into(),
        (F::Ceiling, [x]) => x.ceiling().into(),
        // Halves go away from zero.
        (F::Round, [x]) => negated_if(*x < 0u32, (x.abs() + Rational::from_signeds(1, 2)).floor()),
        (F::Abs, [x]) => x.abs(),
        (F::Sign, [x]) => (x.sign() as i8).into(),
        (F::Mod, [_, modulus]) if *modulus == 0u32 => return Err(call.undefined("the modulus is 0")),
        (F::Mod, [x, modulus]) => x.mod_op(modulus.abs()),
        (F::Min, [first, rest @ ..]) => rest.iter().fold(first, Ord::min).clone(),
        (F::Max, [first, rest @ ..]) => rest.iter().fold(first, Ord::max).clone(),
        (F::Gcd, [_, ..]) => arguments.iter().fold(Rational::ZERO, Gcd::gcd),
        (F::Lcm, [first, rest @ ..]) => rest.iter().fold(first.abs(), |lcm, x| {
            let denominator = lcm.denominator_ref().gcd(x.denominator_ref());
            Rational::from_naturals(lcm.into_numerator().lcm(x.numerator_ref()), denominator)
        }),

        (F::Factorial, [n]) => products::factorial(&call, n)?,
        (F::Gamma, [n]) => products::factorial(&call, &(n - Rational::ONE))?,
        (F::DoubleFactorial, [n]) => products::double_factorial(&call, n)?,
        (F::Binomial, [n, k]) => products::binomial(&call, n, k)?,
        (F::Pochhammer, [x, n]) => products::pochhammer(&call, x, n)?,
        (F::Catalan, [n]) => {
            call.natural(n)?;
            products::binomial(&call, &(n << 1u32), n)? / (n + Rational::ONE)
        }

        (F::Totient, [n]) => {
            let powers = call.factor(n)?.into_iter();
            powers.map(|(p, count)| (&p).pow(count - 1) * (p - Natural::ONE)).product::<Natural>().into()
        }
        (F::Moebius, [n]) => {
            call.factor(n)?.iter().map(|&(_, count)| if count == 1 { -1 } else { 0 }).product::<i32>().into()
        }
        (F::Sigma, [n]) => sigma(&call, n, &Rational::ONE)?,
        (F::Sigma, [n, power]) => sigma(&call, n, power)?,
        (F::DivisorCount, [n]) => sigma(&call, n, &Rational::ZERO)?,
        (F::Omega, [n]) => call.factor(n)?.len().into(),
        (F::BigOmega, [n]) => call.factor(n)?.iter().map(|(_, count)| count).sum::<u64>().into(),
        (F::Prime, [n]) if *n < 1u32 => return Err(call.undefined("the first prime has the index 1")),
        (F::Prime, [n]) => primes::nth_prime(call.natural(n)?, control)?.into(),
        (F::PrimePi, [x]) if *x < 2u32 => Rational::ZERO,
        (F::PrimePi, [x]) => primes::prime_count(call.natural(&x.floor().into())?, control)?.into(),

        (F::Fibonacci | F::Lucas, [n]) => {
            let index = call.natural(&n.abs())?;
            call.allow(0.7 * index as f64)?;
            match function {
                F::Fibonacci => negated_if(*n < 0u32 && index.even(), Natural::fibonacci(index)),
                _ => negated_if(*n < 0u32 && index.odd(), Natural::lucas_number(index)),
            }
        }
        (F::Bell, [n]) => tables::bell(&call, call.natural(n)?)?.into(),
        (F::Bernoulli, [n]) => tables::bernoulli(&call, call.natural(n)?)?,
        (F::Harmonic, [n]) => tables::harmonic(&call, call.natural(n)?)?,
        (F::Partitions, [n]) if call.integer(n)? < 0 => Rational::ZERO,
        (F::Partitions, [n]) => tables::partitions(&call, call.natural(n)?)?.into(),
        (F::Stirling1 | F::Stirling2, [n, k]) => {
            let (size, parts) = (call.natural(n)?, call.integer(k)?);
            match u64::try_from(&parts).ok().filter(|&parts| parts <= size) {
                None => Rational::ZERO,
                Some(parts) => {
                    let cycles = function == F::Stirling1;
                    negated_if(cycles && (size - parts).odd(), tables::stirling(&call, cycles, size, parts)?)
                }
            }
        }
        _ => return Err(call.not_rational()),
    })
}

/// The sum of a power of the divisors.
fn sigma(call: &Call, n: &Rational, power: &Rational) -> Result<Rational> {
    let (factors, size) = (call.factor(n)?, call.natural(&power.abs())?);
    call.allow(log2(n.numerator_ref()) * size as f64)?;
    let sums = factors.into_iter().map(|(prime, count)| match (prime.pow(size), size) {
        (_, 0) => Natural::from(count + 1),
        (ratio, _) if count == 1 => ratio + Natural::ONE,
        (ratio, _) => ((&ratio).pow(count + 1) - Natural::ONE) / (ratio - Natural::ONE),
    });
    let sum = Rational::from(sums.product::<Natural>());
    Ok(if *power < 0u32 { sum / n.pow(size) } else { sum })
}

fn negated_if(negative: bool, value: impl Into<Rational>) -> Rational {
    if negative { -value.into() } else { value.into() }
}

/// A call under evaluation: it checks arguments and sizes, and names itself in errors.
struct Call<'a> {
    function: Function,
    arguments: &'a [Rational],
    control: &'a Control,
}

impl Call<'_> {
    fn text(&self) -> String {
        let arguments: Vec<String> = self.arguments.iter().map(|x| Constant::from(x.clone()).brief()).collect();
        format!("{}({})", format!("{:?}", self.function).to_lowercase(), arguments.join(", "))
    }

    fn undefined(&self, reason: &str) -> Error {
        Error::no_answer(format!("{} is not defined: {reason}", self.text()))
            .with_hint("check the range of the index, or give this term as an initial value")
    }

    fn not_rational(&self) -> Error {
        Error::unsupported(format!("cannot compute {} as a rational number", self.text()))
            .with_hint("write it with whole arguments; a quotient of gamma values is a pochhammer(a, n)")
    }

    fn too_large(&self, limit: &str) -> Error {
        Error::limit(format!("{} is too large: {limit}", self.text())).with_hint("use a smaller argument")
    }

    fn integer(&self, x: &Rational) -> Result<Integer> {
        Integer::try_from(x).map_err(|_| self.undefined("it takes whole numbers"))
    }

    fn natural(&self, x: &Rational) -> Result<u64> {
        u64::try_from(x).or_else(|_| match self.integer(x)? < 0 {
            true => Err(self.undefined("the argument is negative")),
            false => Err(self.too_large("the argument must be under 2^64")),
        })
    }

    /// Fails unless a value of about this size may be computed.
    fn allow(&self, bits: f64) -> Result<()> {
        if bits > MAX_CONSTANT_BITS as f64 {
            return Err(self.too_large(&format!("a constant may have at most {MAX_CONSTANT_BITS} bits")));
        }
        self.control.reserve(bits / 2.0, "a function's value")
    }

    fn factor(&self, n: &Rational) -> Result<Vec<(Natural, u64)>> {
        if self.integer(n)? < 1 {
            return Err(self.undefined("it takes positive numbers"));
        }
        let factors = primes::split(n.numerator_ref());
        if factors.last().is_some_and(|(base, _)| *base > u64::MAX) {
            return Err(self.too_large("after its small primes, a number to be factored must be under 2^64"));
        }
        Ok(factors)
    }
}
