//! Primality, factorisation and the sequence of primes.

use malachite_base::num::arithmetic::traits::DivisibleBy;
use malachite_base::num::factorization::traits::{ExpressAsPower, Factor, IsPrime, Primes, RemovePowerAssign};
use malachite_base::num::logic::traits::SignificantBits;

use super::{Cache, Natural};
use crate::control::Control;
use crate::error::{Error, Result};

/// Numbers under this are factored from a table.
const MAX_TABLE: u64 = 1 << 22;

/// Primes are listed and counted up to this.
const MAX_SIEVE: u64 = 1 << 31;

/// The number of primes under [`MAX_SIEVE`].
const MAX_PRIME_INDEX: u64 = 105_097_565;

/// The most numbers that are sieved at once.
const SEGMENT: u64 = 1 << 19;

/// Numbers of up to this many bits get long trial division and a test for perfect powers.
const THOROUGH_BITS: u64 = 1 << 13;

/// A prime factor of each composite index, and 0 at the primes.
static FACTOR_TABLE: Cache<Vec<u16>> = Cache::new(Vec::new);

/// A bound, and all the primes under it.
static PRIMES: Cache<(u64, Vec<u32>)> = Cache::new(|| (2, Vec::new()));

/// Deterministic.
pub(crate) fn is_prime(n: u64) -> bool {
    n.is_prime()
}

/// The primes that divide `n`, in increasing order, with their multiplicities. None for 0 and 1.
pub(crate) fn factor(n: u64) -> Vec<(u64, u32)> {
    let mut factors: Vec<(u64, u32)> = Vec::new();
    if n >= MAX_TABLE {
        factors.extend(n.factor().into_iter().map(|(prime, count)| (prime, count.into())));
    } else {
        let mut table = FACTOR_TABLE.read();
        while table.len() as u64 <= n {
            drop(table);
            grow_table(n as usize);
            table = FACTOR_TABLE.read();
        }
        let mut rest = n as u32;
        while rest > 1 {
            let prime = Some(u32::from(table[rest as usize])).filter(|&prime| prime != 0).unwrap_or(rest);
            let mut count = 0;
            while rest.is_multiple_of(prime) {
                (rest, count) = (rest / prime, count + 1);
            }
            factors.push((prime.into(), count));
        }
    }
    factors.sort_unstable();
    factors
}

fn grow_table(n: usize) {
    let mut table = FACTOR_TABLE.write();
    if table.len() > n {
        return;
    }
    let length = (n + 1).next_power_of_two();
    *table = vec![0; length];
    for prime in 2..=length.isqrt() {
        if table[prime] == 0 {
            (prime * prime..length).step_by(prime).for_each(|multiple| table[multiple] = prime as u16);
        }
    }
}

/// The positive divisors of a positive number, in increasing order.
pub(crate) fn divisors(n: u64) -> Vec<u64> {
    let mut divisors = vec![1];
    for (prime, count) in factor(n) {
        for place in 0..divisors.len() * count as usize {
            divisors.push(divisors[place] * prime);
        }
    }
    divisors.sort_unstable();
    divisors
}

/// A positive number as powers of coprime bases, as far as that is quick. The bases that fit a word are prime;
/// the last may be larger, and then nothing is known of it.
pub(crate) fn split(n: &Natural) -> Vec<(Natural, u64)> {
    let thorough = n.significant_bits() <= THOROUGH_BITS;
    let (mut powers, mut rest, mut multiplicity) = (Vec::new(), n.clone(), 1);
    if rest > u64::MAX {
        for prime in u32::primes_less_than(&if thorough { 1 << 16 } else { 1 << 8 }).map(Natural::from) {
            if (&rest).divisible_by(&prime) {
                let count = rest.remove_power_assign(&prime);
                powers.push((prime, count));
            }
        }
    }
    while let Some((base, count)) = (thorough && rest > u64::MAX).then(|| rest.express_as_power()).flatten() {
        (rest, multiplicity) = (base, multiplicity * count);
    }
    match u64::try_from(&rest) {
        Ok(word) => {
            powers.extend(factor(word).into_iter().map(|(p, count)| (p.into(), u64::from(count) * multiplicity)))
        }
        Err(_) => powers.push((rest, multiplicity)),
    }
    powers
}

/// The prime with a positive index: the first is 2.
pub(crate) fn nth_prime(index: u64, control: &Control) -> Result<u64> {
    if index > MAX_PRIME_INDEX {
        return Err(past_the_sieve());
    }
    with_primes(control, |_, primes| primes.get(index as usize - 1).map(|&prime| prime.into()))
}

/// How many primes are at most `n`.
pub(crate) fn prime_count(n: u64, control: &Control) -> Result<u64> {
    if n >= MAX_SIEVE {
        return Err(past_the_sieve());
    }
    with_primes(control, |bound, primes| (n < bound).then(|| primes.partition_point(|&p| u64::from(p) <= n) as u64))
}

fn past_the_sieve() -> Error {
    Error::limit(format!("primes are listed and counted only below {MAX_SIEVE}")).with_hint("use a smaller argument")
}

/// Extends the list of primes until `read` finds its answer there.
fn with_primes(control: &Control, read: impl Fn(u64, &[u32]) -> Option<u64>) -> Result<u64> {
    loop {
        let known = PRIMES.read();
        if let Some(answer) = read(known.0, &known.1) {
            return Ok(answer);
        }
        control.check()?;
        control.reserve(8.0 * known.1.len() as f64, "the list of primes")?;
        drop(known);
        let (bound, primes) = &mut *PRIMES.write();
        let (start, end) = (*bound, (*bound + SEGMENT).min(2 * *bound));
        let mut composite = vec![false; (end - start) as usize];
        for prime in primes.iter().map(|&prime| u64::from(prime)).take_while(|prime| prime * prime < end) {
            let first = (start.next_multiple_of(prime) - start) as usize;
            composite.iter_mut().skip(first).step_by(prime as usize).for_each(|flag| *flag = true);
        }
        primes.extend((start..end).zip(composite).filter(|(_, composite)| !composite).map(|(n, _)| n as u32));
        *bound = end;
    }
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::Pow;

    use super::*;

    #[test]
    fn small_numbers_agree_with_trial_division() {
        let (control, mut count) = (Control::default(), 0);
        for n in 1..2000 {
            let plain: Vec<u64> = (1..=n).filter(|d| n % d == 0).collect();
            assert_eq!(divisors(n), plain);
            assert_eq!(is_prime(n), plain.len() == 2);
            if is_prime(n) {
                count += 1;
                assert_eq!(nth_prime(count, &control).unwrap(), n);
            }
            assert_eq!(prime_count(n, &control).unwrap(), count);
        }
        assert_eq!(nth_prime(100_000, &control).unwrap(), 1_299_709);
    }

    #[test]
    fn factors_are_prime_and_multiply_back() {
        for n in (MAX_TABLE - 50..MAX_TABLE + 50).chain(u64::MAX - 60..=u64::MAX).chain([3_825_123_056_546_413_051]) {
            let factors = factor(n);
            assert!(factors.iter().all(|&(prime, _)| is_prime(prime)) && factors.is_sorted());
            assert_eq!(factors.iter().map(|&(prime, count)| prime.pow(count)).product::<u64>(), n);
        }
        let n = Natural::from(12u32).pow(40) * Natural::from(1_000_003u32).pow(6);
        assert_eq!(split(&n), [(2u32.into(), 80), (3u32.into(), 40), (1_000_003u32.into(), 6)]);
    }
}
