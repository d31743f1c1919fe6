//! The coprime parts of a modulus, each with the method that suits it.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::basic::traits::One;

use super::jump::Jump;
use super::periods::PrimePower;
use super::residues::{Prices, Residues, fits_word};
use super::task::{Emit, Task};
use super::valuation::{factor_product, valuation};
use super::{Way, first_order, lifted, unroll};
use crate::arith::{BigMod, Natural, Word, primes};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};

/// The most bits that a modulus may gain in order to outlast the divisions by its prime.
const MAX_LIFT_BITS: f64 = (1u64 << 22) as f64;
/// Nanoseconds to set up a part.
const PART_COST: f64 = 5000.0;
/// Nanoseconds to add a term to the result.
const JOIN_COST: f64 = 5.0;

/// A modulus, as far as it is quick to factor.
pub(super) struct Factors {
    powers: Vec<PrimePower>,
    /// The rest, which is taken to have only large primes until an inversion fails.
    rest: Natural,
}

pub(super) struct Part {
    pub modulus: Natural,
    method: Method,
}

enum Method {
    /// Every denominator is a unit.
    Divide(Option<Jump>),
    FirstOrder(PrimePower, Way),
    Lift {
        prime: u64,
        modulus: Natural,
        jump: Option<Jump>,
    },
}

impl Factors {
    pub(super) fn new(modulus: &Natural) -> Self {
        let is_prime = u64::try_from(modulus).is_ok_and(primes::is_prime);
        let mut factors = Self { powers: Vec::new(), rest: Natural::ONE };
        for (base, exponent) in if is_prime { vec![(modulus.clone(), 1)] } else { primes::split(modulus) } {
            match u64::try_from(&base) {
                Ok(prime) => factors.powers.push(PrimePower { prime, exponent }),
                Err(_) => factors.rest *= base.pow(exponent),
            }
        }
        factors
    }

    pub(super) fn parts(&self, task: &Task, way: Way) -> Result<Vec<Part>> {
        let (shape, denominator) = (task.shape(), task.denominator());
        let (mut parts, mut shared, mut least_prime) = (Vec::new(), self.rest.clone(), u64::MAX);
        let jumps = way == Way::Sqrt && task.skip > 0;
        for &power in &self.powers {
            let PrimePower { prime, exponent } = power;
            let modulus = Natural::from(prime).pow(exponent);
            let leads = factor_product(&task.lead, task.steps(), prime)
                .ok_or_else(|| Error::unsupported("the leading coefficient of the recurrence vanishes"))?;
            let lost = leads.valuation + i128::from(valuation(&denominator, prime));
            let method = if lost > 0 && shape.order == 1 {
                Method::FirstOrder(power, way)
            } else if lost > 0 {
                if lost as f64 * (prime as f64).log2() > MAX_LIFT_BITS {
                    return Err(Error::limit(format!(
                        "the recurrence divides {lost} times by {prime}, a factor of the modulus, which is too often to follow"
                    ))
                    .with_hint("use a modulus whose primes are larger than the index, or a smaller index"));
                }
                let power = PrimePower { prime, exponent: exponent + lost as u64 };
                let modulus = Natural::from(prime).pow(power.exponent);
                let jump = jumps.then(|| Jump::modulo(shape, task.skip, power, Prices::new(&modulus)));
                Method::Lift { prime, modulus, jump }
            } else if jumps && prime < task.skip {
                Method::Divide(Some(Jump::modulo(shape, task.skip, power, Prices::new(&modulus))))
            } else {
                (shared, least_prime) = (shared * modulus, least_prime.min(prime));
                continue;
            };
            parts.push(Part { modulus, method });
        }
        if shared > 1u32 {
            let jump = jumps.then(|| Jump::new(shape, task.skip, least_prime, Prices::new(&shared)));
            parts.push(Part { modulus: shared, method: Method::Divide(jump) });
        }
        Ok(parts)
    }
}

impl Part {
    /// The prime that a denominator may have in common with this part.
    pub(super) fn prime(&self) -> Option<u64> {
        match self.method {
            Method::Divide(_) => None,
            Method::FirstOrder(PrimePower { prime, .. }, _) | Method::Lift { prime, .. } => Some(prime),
        }
    }

    pub(super) fn cost(&self, task: &Task) -> f64 {
        let prices = Prices::new(&self.modulus);
        let work = match &self.method {
            Method::Divide(jump) => {
                let step = unroll::price(task.shape(), prices);
                jump.map_or(task.skip as f64 * step, |jump| jump.cost) + task.count as f64 * step
            }
            Method::FirstOrder(power, way) => first_order::cost(task, *way, *power, prices),
            Method::Lift { modulus, jump, .. } => lifted::cost(task, jump.as_ref(), Prices::new(modulus)),
        };
        PART_COST + work + task.count as f64 * JOIN_COST
    }

    pub(super) fn run(&self, task: &Task, control: &Control, emit: Emit) -> Result<()> {
        let result = match fits_word(&self.modulus) {
            true => self.run_in::<Word>(task, control, emit),
            false => self.run_in::<BigMod>(task, control, emit),
        };
        result.map_err(|error| match error.kind() {
            ErrorKind::NotInvertible => {
                Error::unsupported("the recurrence divides by a factor of the modulus, which is too large to factor")
                    .with_hint("work modulo each of its prime powers in turn")
            }
            _ => error,
        })
    }

    fn run_in<R: Residues>(&self, task: &Task, control: &Control, emit: Emit) -> Result<()> {
        let r = R::modulo(&self.modulus, control);
        match &self.method {
            Method::Divide(jump) => unroll::run(&r, task, jump.as_ref(), emit),
            Method::FirstOrder(power, way) => {
                first_order::run(&r, task, *way, *power, Prices::new(&self.modulus), emit)
            }
            Method::Lift { prime, modulus, jump } if fits_word(modulus) => {
                lifted::run(&Word::modulo(modulus, control), &r, task, *prime, jump.as_ref(), emit)
            }
            Method::Lift { prime, modulus, jump } => {
                lifted::run(&BigMod::modulo(modulus, control), &r, task, *prime, jump.as_ref(), emit)
            }
        }
    }
}
