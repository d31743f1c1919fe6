//! The Frobenius problem for three coins of any size, by a continued fraction (Rødseth, "On a linear Diophantine
//! problem of Frobenius").
//!
//! With gcd(a, b) = 1, the least amounts b y + c z in the classes modulo a have their (y, z) in an L-shaped region.

use malachite_base::num::arithmetic::traits::{DivRound, Gcd, ModInverse};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::rounding_modes::RoundingMode::Ceiling;

use crate::arith::{Integer, Natural};

pub(super) struct Three {
    /// The first two coins are a and b times this.
    divisor: Natural,
    a: Natural,
    b: Natural,
    c: Natural,
    /// The L is the union of two rectangles at the origin, each a bound on y and one on z: the wide and the tall one.
    wide: [Natural; 2],
    tall: [Natural; 2],
}

/// value / divisor modulo a modulus that is prime to the divisor.
fn divide(value: &Natural, divisor: &Natural, modulus: &Natural) -> Natural {
    if *modulus == 1u32 {
        Natural::ZERO
    } else {
        value * (divisor % modulus).mod_inverse(modulus).expect("they are coprime") % modulus
    }
}

impl Three {
    /// The three have no common factor.
    pub(super) fn new([first, second, c]: [&Natural; 3]) -> Self {
        let divisor = first.gcd(second);
        let (a, b, c) = (first / &divisor, second / &divisor, c.clone());
        // Pairs (s, p) with b s = c p modulo a. As s falls and p rises, stop at the first with b s <= c p.
        let (mut before, mut pair) = ([a.clone(), Natural::ZERO], [divide(&c, &b, &a), Natural::ONE]);
        while &b * &pair[0] > &c * &pair[1] {
            let quotient = (&before[0]).div_round(&pair[0], Ceiling).0;
            if quotient == 2u32 {
                // A run of twos moves both by equal steps, and can be as long as a is large.
                let (down, up) = (&before[0] - &pair[0], &pair[1] - &before[1]);
                let steps =
                    (&pair[0] / &down).min((&b * &pair[0] - &c * &pair[1]).div_round(&b * &down + &c * &up, Ceiling).0);
                pair = [&pair[0] - &steps * &down, &pair[1] + &steps * &up];
                before = [&pair[0] + down, &pair[1] - up];
            } else {
                let next = [&quotient * &pair[0] - &before[0], &quotient * &pair[1] - &before[1]];
                before = std::mem::replace(&mut pair, next);
            }
        }
        let (wide, tall) = ([before[0].clone(), &pair[1] - &before[1]], [&before[0] - &pair[0], pair[1].clone()]);
        Self { divisor, a, b, c, wide, tall }
    }

    /// Taking the factor d out of all coins but c changes the Frobenius number F to d F + (d - 1) c (Johnson).
    pub(super) fn frobenius(&self) -> Integer {
        let corner = |[y, z]: &[Natural; 2]| &self.b * (y - Natural::ONE) + &self.c * (z - Natural::ONE);
        let reduced = Integer::from(corner(&self.wide).max(corner(&self.tall))) - Integer::from(&self.a);
        reduced * Integer::from(&self.divisor) + Integer::from((&self.divisor - Natural::ONE) * &self.c)
    }

    /// By Selmer's formula, from the sum of the least amounts.
    pub(super) fn gaps(&self) -> Natural {
        let twice_sum =
            |y: &Natural, z: &Natural| y * z * (&self.b * (y - Natural::ONE) + &self.c * (z - Natural::ONE));
        let twice = twice_sum(&self.wide[0], &self.wide[1]) + twice_sum(&self.tall[0], &self.tall[1])
            - twice_sum(&self.tall[0], &self.wide[1]);
        let twice_reduced = twice / &self.a + Natural::ONE - &self.a;
        (twice_reduced * &self.divisor + (&self.divisor - Natural::ONE) * (&self.c - Natural::ONE)) >> 1u32
    }

    pub(super) fn solve(&self, amount: &Natural) -> Option<[Natural; 3]> {
        // Modulo the divisor only the third coin counts.
        let fixed = divide(amount, &self.c, &self.divisor);
        let amount =
            Some(&fixed * &self.c).filter(|paid| paid <= amount).map(|paid| (amount - paid) / &self.divisor)?;
        let (start, step) =
            (divide(&amount, &self.b, &self.a), (&self.a - divide(&self.c, &self.b, &self.a)) % &self.a);
        let (y, z) = [&self.wide, &self.tall].into_iter().find_map(|[width, height]| {
            let z = if start < *width {
                Natural::ZERO
            } else {
                first_hit(step.clone(), self.a.clone(), &self.a - &start, &self.a - &start + width - Natural::ONE)?
            };
            (z < *height).then(|| ((&start + &step * &z) % &self.a, z))
        })?;
        let paid = Some(&self.b * &y + &self.c * &z).filter(|paid| *paid <= amount)?;
        Some([(amount - paid) / &self.a, y, fixed + z * &self.divisor])
    }
}

/// The least k for which step * k modulo the modulus lies from `low` to `high`, with 0 < low <= high < modulus.
///
/// If no multiple of the step lies there, the number of turns round the modulus solves a like problem modulo the step.
fn first_hit(mut step: Natural, mut modulus: Natural, mut low: Natural, mut high: Natural) -> Option<Natural> {
    let mut levels = vec![];
    let innermost = loop {
        let k = Some(&step).filter(|step| **step != 0u32).map(|step| (&low).div_round(step, Ceiling).0)?;
        if &k * &step <= high {
            break k;
        }
        levels.push((step.clone(), modulus.clone(), low.clone()));
        (low, high) = (&step - &high % &step, &step - &low % &step);
        (step, modulus) = (&modulus % &step, step);
    };
    Some(
        levels
            .into_iter()
            .rev()
            .fold(innermost, |turns, (step, modulus, low)| (low + modulus * turns).div_round(step, Ceiling).0),
    )
}
