//! The sum over the cones at given amounts, modulo enough primes for a proved bound.
//!
//! Write each 1 / (1 - w^a e^(a s)) over 1 - e^(l s), where l = lcm(a, f). The sum over the roots, divided by f, is then
//! at most Product (l/a) exponentials e^(y s), with y <= Sum l, over the product of those denominators. So its coefficient of
//! order k, times Product l, is at most Product (l/a) (2 Sum l)^k in size, and has a denominator that divides the product of
//! p^floor(k / (p - 1)) over the primes, as those of y^k/k! and of the Bernoulli series do.

use malachite_base::num::arithmetic::traits::{Lcm, Pow};
use malachite_base::num::basic::traits::{One, Zero};

use super::Job;
use super::todd::Todd;
use crate::arith::{Integer, Natural, Rational, Ring, Word, log2, primes};
use crate::error::Result;

/// Sums of fractions with one denominator, so that no cone needs an inversion.
#[derive(Clone)]
struct Sums {
    numerators: Vec<u64>,
    denominator: u64,
}

impl Job<'_> {
    /// For each of the job's powers of t, its share of the coefficient at each point.
    pub(super) fn evaluate(&self, slacks: &[Integer], points: &[Natural]) -> Result<Vec<Vec<Rational>>> {
        let (f, orders) = (&self.period.value, self.order_count());
        let coins = || self.period.multiples.iter().chain(&self.period.others);
        let multiples: Vec<Natural> = coins().map(|coin| coin.lcm(f)).collect();
        let todd = (2..=orders as u64)
            .filter(|&p| primes::is_prime(p))
            .map(|p| Natural::from(p).pow((orders as u64 - 1) / (p - 1)))
            .product::<Natural>();
        let bits = log2(&todd)
            + self.period.others.len() as f64 * log2(f)
            + orders as f64 * (1.0 + log2(&multiples.iter().sum()))
            + 8.0;
        let scale = Integer::from(multiples.into_iter().product::<Natural>() * todd);
        // The primes differ from one attempt to the next, as the slacks do.
        let below = (1 << 63)
            - slacks.first().and_then(|slack| u64::try_from(&(slack % Integer::from(1u64 << 40))).ok()).unwrap_or(0);
        let rings = (0..below)
            .rev()
            .filter(|&p| primes::is_prime(p))
            .take((bits / 62.0) as usize + 1)
            .map(|p| Word::new(p.into(), self.control));
        let todds = rings
            .map(|ring| Todd::new(ring, self.logarithm, &self.period.multiples, self.coins(), orders))
            .collect::<Result<Vec<_>>>()?;
        let halves = todds
            .iter()
            .map(|todd| todd.ring.inv(&todd.ring.integer(&(f << 1u32).into())))
            .collect::<Result<Vec<_>>>()?;
        let (points, poles): (Vec<Integer>, Natural) =
            (points.iter().map(|t| (t % f).into()).collect(), self.period.multiples.iter().sum());
        let (f, poles) = (Integer::from(f), Integer::from(poles * f));
        let empty =
            || vec![Sums { numerators: vec![0; points.len() * self.orders.len()], denominator: 1 }; todds.len()];
        let groups = self.fold(slacks, empty, |all, cone| {
            let is_flat: Vec<bool> = cone.amounts.iter().map(|amount| *amount == 0).collect();
            let has_flat = is_flat.contains(&true);
            // L and M, times 2f.
            let forms = |t: &Integer| {
                let steps: Vec<Integer> = cone.classes.iter().map(|class| ((class * t % &f) << 1u32) - &f).collect();
                let form = |weights: &[Integer]| {
                    weights.iter().zip(&steps).map(|(weight, step)| weight * step).sum::<Integer>()
                };
                [form(&cone.amounts) - &poles, if has_flat { form(&cone.slacks) } else { Integer::ZERO }]
            };
            let forms: Vec<[Integer; 2]> = points.iter().map(forms).collect();
            for ((todd, half), sums) in todds.iter().zip(&halves).zip(all) {
                let ring = &todd.ring;
                let reduce = |values: &[Integer]| values.iter().map(|value| ring.integer(value)).collect::<Vec<_>>();
                let kernel = todd.kernel(&reduce(&cone.amounts), &reduce(&cone.slacks), &is_flat);
                let factor = if cone.negative { ring.neg(&sums.denominator) } else { sums.denominator };
                let mut numerators = sums.numerators.iter_mut();
                for form in &forms {
                    let [l, m] = form.each_ref().map(|value| ring.mul(&ring.integer(value), half));
                    todd.values(&kernel, [&l, &m], &self.orders, |value| {
                        numerators.next().into_iter().for_each(|sum| {
                            *sum = ring.add(&ring.mul(sum, &kernel.denominator), &ring.mul(&value, &factor))
                        });
                    });
                }
                sums.denominator = ring.mul(&sums.denominator, &kernel.denominator);
            }
            Ok(())
        })?;
        // Garner's algorithm, with residues of either sign.
        let (mut values, mut modulus) = (vec![Integer::ZERO; points.len() * self.orders.len()], Integer::ONE);
        for (position, ring) in todds.iter().map(|todd| &todd.ring).enumerate() {
            let mut residues = vec![0; values.len()];
            for sums in groups.iter().map(|group| &group[position]) {
                let factor = ring.div(&ring.integer(&scale), &sums.denominator)?;
                residues
                    .iter_mut()
                    .zip(&sums.numerators)
                    .for_each(|(residue, numerator)| ring.add_mul(residue, numerator, &factor));
            }
            let (inverse, prime) = (ring.inv(&ring.integer(&modulus))?, ring.modulus() as i128);
            for (value, residue) in values.iter_mut().zip(residues) {
                let digit = i128::from(ring.mul(&ring.sub(&residue, &ring.integer(value)), &inverse));
                *value += &modulus * Integer::from(if digit > prime / 2 { digit - prime } else { digit });
            }
            modulus *= Integer::from(prime);
        }
        let share = |(position, (_, factor)): (usize, &(usize, Rational))| {
            let own = values.iter().skip(position).step_by(self.orders.len());
            own.map(|value| Rational::from_integers_ref(value, &scale) * factor).collect()
        };
        Ok(self.powers.iter().enumerate().map(share).collect())
    }
}
