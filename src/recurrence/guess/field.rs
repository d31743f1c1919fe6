//! Where a guess is made, and how a solution modulo primes becomes integers.

use malachite_base::num::arithmetic::traits::Mod;
use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::SignificantBits;

use crate::arith::primes::is_prime;
use crate::arith::{BigMod, Integer, Natural, Rational, Ring, Word, balanced, reconstruct, reconstruct_direction};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::poly::PolyRing;

/// Exact problems are solved modulo the primes below this, which is far from any number that people choose.
const PRIMES_BELOW: u64 = 0x0e5b_71c9_3d4a_86f3;

/// The most bits in a coefficient of an exact guess.
const MAX_COEFFICIENT_BITS: u64 = 1 << 17;

/// A residue is shown as a fraction if that is shorter than the prime by this many bits.
const FRACTION_MARGIN_BITS: u64 = 10;

/// A test with a given prime is repeated until it is worth this many bits.
const BITS_PER_TEST: u64 = 8;

/// A homogeneous linear problem that can be posed modulo any prime.
pub(super) trait Problem: Sync {
    /// The shortest solution, with 1 in a place that its length fixes. An unlucky prime gives a shorter one.
    fn solve<R: PolyRing>(&self, r: &R) -> Result<Option<Vec<R::Elem>>>;
}

/// The rationals, or the residues modulo a prime.
pub(super) struct Field<'a> {
    pub prime: Option<&'a Natural>,
    pub control: &'a Control,
}

impl<'a> Field<'a> {
    pub(super) fn new(prime: Option<&'a Natural>, control: &'a Control) -> Result<Self> {
        let passes_fermat = |modulus: &Natural| {
            let ring = BigMod::new(modulus.clone(), control);
            [2, 3, 5, 7].iter().all(|&base| ring.pow(&ring.int(base), &(modulus - Natural::ONE)) == 1u32)
        };
        if prime.is_some_and(|prime| !u64::try_from(prime).map_or_else(|_| passes_fermat(prime), is_prime)) {
            return Err(Error::unsupported("a guess needs a prime modulus")
                .with_hint("guess modulo a prime factor of the modulus, or from exact terms"));
        }
        Ok(Self { prime, control })
    }

    /// How many equations make one convincing test: modulo 2, a false one holds every other time.
    pub(super) fn equations_per_test(&self) -> usize {
        self.prime.map_or(1, |prime| BITS_PER_TEST.div_ceil(prime.significant_bits() - 1) as usize)
    }

    /// The value itself, or its residue.
    pub(super) fn reduce(&self, value: &Rational) -> Result<Rational> {
        let Some(prime) = self.prime else { return Ok(value.clone()) };
        Ok(BigMod::new(prime.clone(), self.control).rational(value)?.into())
    }

    pub(super) fn is_zero(&self, value: &Rational) -> bool {
        *value == 0u32 || self.prime.is_some_and(|prime| value.numerator_ref() % prime == 0u32)
    }

    /// The exact number that a result of [`Field::reduce`] most likely stands for.
    fn lift(&self, value: &Rational) -> Rational {
        let Some(prime) = self.prime else { return value.clone() };
        let is_short = |bits: u64| bits + FRACTION_MARGIN_BITS <= prime.significant_bits();
        let whole = balanced(value.numerator_ref(), prime);
        if is_short(whole.significant_bits()) {
            return whole.into();
        }
        let fraction = reconstruct(value.numerator_ref(), prime);
        fraction.filter(|fraction| is_short(fraction.significant_bits())).unwrap_or_else(|| value.clone())
    }

    /// Lifts several terms. If one stays a bare residue, a fraction among the others is chance, and all stay.
    pub(super) fn lift_all(&self, values: &[Rational]) -> Vec<Rational> {
        let lifted: Vec<Rational> = values.iter().map(|value| self.lift(value)).collect();
        let is_bare = |value: &Rational| {
            self.prime
                .is_some_and(|prime| value.significant_bits() + FRACTION_MARGIN_BITS > prime.significant_bits() + 1)
        };
        if lifted.iter().any(is_bare) { values.to_vec() } else { lifted }
    }

    /// The length of the solution, from one prime. `None` is certain.
    pub(super) fn probe(&self, problem: &impl Problem) -> Result<Option<usize>> {
        let residues = match self.prime {
            Some(prime) => self.modulo(prime, problem)?,
            None => self.next_image(&mut { PRIMES_BELOW }, problem)?.map(naturals),
        };
        Ok(residues.map(|residues| residues.len()))
    }

    /// The solution in integers. Over the rationals one further prime has confirmed it, and the caller verifies it.
    pub(super) fn solve(&self, problem: &impl Problem) -> Result<Option<Vec<Integer>>> {
        let Some(prime) = self.prime else { return self.solve_exactly(problem) };
        Ok(self.modulo(prime, problem)?.map(|residues| {
            reconstruct_direction(&residues, prime)
                .unwrap_or_else(|| residues.iter().map(|residue| balanced(residue, prime)).collect())
        }))
    }

    fn modulo(&self, prime: &Natural, problem: &impl Problem) -> Result<Option<Vec<Natural>>> {
        match u64::try_from(prime) {
            Ok(prime) => Ok(problem.solve(&Word::new(prime.into(), self.control))?.map(naturals)),
            Err(_) => problem.solve(&BigMod::new(prime.clone(), self.control)),
        }
    }

    /// Moves down to the next prime that divides no denominator, and solves there.
    fn next_image(&self, prime: &mut u64, problem: &impl Problem) -> Result<Option<Vec<u64>>> {
        loop {
            *prime -= 2;
            if is_prime(*prime) {
                match problem.solve(&Word::new((*prime).into(), self.control)) {
                    Err(error) if error.kind() == ErrorKind::NotInvertible => {}
                    outcome => return outcome,
                }
            }
        }
    }

    fn solve_exactly(&self, problem: &impl Problem) -> Result<Option<Vec<Integer>>> {
        let (mut prime, mut modulus, mut residues) = (PRIMES_BELOW, Natural::ONE, Vec::<Natural>::new());
        let (mut candidate, mut next_try) = (None::<Vec<Integer>>, 0);
        while modulus.significant_bits() <= 3 * MAX_COEFFICIENT_BITS {
            let Some(image) = self.next_image(&mut prime, problem)? else { return Ok(None) };
            let r = Word::new(prime.into(), self.control);
            if image.len() < residues.len() {
                continue;
            } else if image.len() > residues.len() {
                (modulus, residues, candidate, next_try) = (Natural::ONE, vec![0u32.into(); image.len()], None, 0);
            }
            if let Some(candidate) = candidate.take().filter(|candidate| is_multiple(&r, candidate, &image)) {
                return Ok(Some(candidate));
            }
            let word = |value: &Natural| r.integer(&value.mod_op(Natural::from(prime)).into());
            let inverse = r.inv(&word(&modulus))?;
            for (residue, image) in residues.iter_mut().zip(&image) {
                *residue += &modulus * Natural::from(r.mul(&r.sub(image, &word(residue)), &inverse));
            }
            modulus *= Natural::from(prime);
            if modulus.significant_bits() >= next_try {
                (candidate, next_try) =
                    (reconstruct_direction(&residues, &modulus), modulus.significant_bits() * 5 / 4);
            }
            self.control.progress("rebuilding the coefficients", modulus.significant_bits(), next_try)?;
        }
        Err(Error::limit(format!("a relation seems to fit, but its coefficients pass {MAX_COEFFICIENT_BITS} bits"))
            .with_hint("guess modulo a prime with --mod"))
    }
}

fn naturals(words: Vec<u64>) -> Vec<Natural> {
    words.into_iter().map(Natural::from).collect()
}

/// Whether the integers are a multiple of the residues, one of which is 1.
fn is_multiple(r: &Word, integers: &[Integer], residues: &[u64]) -> bool {
    let scale = residues.iter().position(|&residue| residue == 1).map_or(0, |place| r.integer(&integers[place]));
    integers.iter().zip(residues).all(|(integer, residue)| r.integer(integer) == r.mul(residue, &scale))
}

/// The residues of some terms.
pub(super) fn residues<R: Ring>(r: &R, terms: &[Rational]) -> Result<Vec<R::Elem>> {
    terms.iter().map(|term| r.control().check().and_then(|()| r.rational(term))).collect()
}
