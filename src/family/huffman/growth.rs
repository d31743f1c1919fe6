//! The constants of g(n) = R rho^n + R_2 rho_2^n + ..., with every digit proved.
//!
//! 1/rho and 1/rho_2 are the two least positive zeros of Q, and R is -P / (q Q') there. P, Q and q Q' are alternating
//! sums of terms that grow with q. So each is enclosed, over an interval of q, by its terms rounded down at the lower end
//! and rounded up at the upper one. Numbers are integers times 2^-precision.

use malachite_base::num::arithmetic::traits::{DivRound, Pow, PowerOf2, ShrRound};
use malachite_base::num::basic::traits::Zero;
use malachite_base::rounding_modes::RoundingMode::{self, Ceiling, Floor};

use crate::arith::Integer;
use crate::control::Control;
use crate::error::{Error, Result};

pub(crate) const MAX_DIGITS: u64 = 1_000_000;
/// rho is within 2^-arity of 2, and its digits need that precision.
pub(crate) const MAX_ARITY: u64 = 100_000;
/// Bits that rounding and the steepness of Q may cost.
const GUARD: u64 = 160;

#[derive(Clone, Copy)]
struct Fixed {
    precision: u64,
    rounding: RoundingMode,
}

impl Fixed {
    fn one(self) -> Integer {
        Integer::power_of_2(self.precision)
    }

    fn mul(self, a: &Integer, b: &Integer) -> Integer {
        (a * b).shr_round(self.precision, self.rounding).0
    }

    fn div(self, a: &Integer, b: &Integer) -> Integer {
        (a << self.precision).div_round(b, self.rounding).0
    }

    fn pow(self, base: &Integer, exponent: u64) -> Integer {
        (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// For P, Q and q Q', the sums of the even terms and of the odd ones.
    ///
    /// They stop at a j where q^[j] is under 2^-precision. From there on each term is under half the one before, so
    /// the last one, taken twice for both signs, bounds the rest.
    fn sums(self, arity: u64, q: &Integer) -> [[Integer; 2]; 3] {
        let mut sums = [self.one(), self.one(), Integer::ZERO].map(|first| [first, Integer::ZERO]);
        let (mut power, mut period, mut product, mut slope) = (q.clone(), Integer::from(1), self.one(), Integer::ZERO);
        for parity in [1, 0].into_iter().cycle() {
            let inverse = self.div(&self.one(), &(self.one() - &power));
            product = self.mul(&product, &self.mul(&power, &inverse));
            slope += &period * inverse;
            let terms = [self.mul(&product, &power), product.clone(), self.mul(&product, &slope)];
            for (sum, term) in sums.iter_mut().zip(terms) {
                if power <= 1 && self.rounding == Ceiling {
                    sum.iter_mut().for_each(|sum| *sum += &term);
                }
                sum[parity] += term;
            }
            if power <= 1 {
                break;
            }
            (power, period) = (self.mul(&self.pow(&power, arity), q), period * Integer::from(arity) + Integer::from(1));
        }
        sums
    }

    fn values(self, arity: u64, q: &Integer) -> [Integer; 3] {
        self.sums(arity, q).map(|[even, odd]| even - odd)
    }
}

/// Lower and upper bounds on P, Q and q Q' between two points.
fn enclose(arity: u64, precision: u64, [low, high]: [&Integer; 2]) -> [[Integer; 2]; 3] {
    let sums = |rounding, q| Fixed { precision, rounding }.sums(arity, q);
    let (least, most) = rayon::join(|| sums(Floor, low), || sums(Ceiling, high));
    std::array::from_fn(|k| [&least[k][0] - &most[k][1], &most[k][0] - &least[k][1]])
}

/// The zero of Q between two points where its signs differ, by bisection and then Newton's method.
fn zero(arity: u64, [mut low, mut high]: [Integer; 2], precision: u64, control: &Control) -> Result<Integer> {
    let mut fixed = Fixed { precision: 2 * GUARD, rounding: Floor };
    let is_positive = |q: &Integer| fixed.values(arity, q)[1] > 0;
    let sign = is_positive(&low);
    for _ in 0..GUARD {
        let middle: Integer = (&low + &high) >> 1;
        if is_positive(&middle) == sign { low = middle } else { high = middle }
    }
    let mut precisions = vec![precision; 2];
    while let Some(&last) = precisions.last().filter(|&&last| last > 2 * GUARD) {
        precisions.push((last + GUARD) / 2);
    }
    for next in precisions.into_iter().rev() {
        control.progress("refining a zero", next, precision)?;
        low = (low << next) >> fixed.precision;
        fixed.precision = next;
        let [_, value, slope] = fixed.values(arity, &low);
        low -= fixed.mul(&low, &fixed.div(&value, &slope));
    }
    Ok(low)
}

/// rho and R times 10^digits, rounded towards zero, if this precision settles them.
fn pair(arity: u64, zero: &Integer, precision: u64, digits: u64) -> Option<[Integer; 2]> {
    let radius = Integer::power_of_2(GUARD / 2);
    let (low, high) = (zero - &radius, zero + &radius);
    let sign = |q: &Integer| {
        let [_, [least, most], _] = enclose(arity, precision, [q, q]);
        if least > 0 { Some(true) } else { (most < 0).then_some(false) }
    };
    let ([p, _, slope], scale) = (enclose(arity, precision, [&low, &high]), Integer::from(10).pow(digits));
    if sign(&low)? == sign(&high)? || slope[0] <= 0 && slope[1] >= 0 {
        return None;
    }
    let agreed = |all: Vec<Integer>| all.iter().all(|one| *one == all[0]).then(|| all[0].clone());
    let rho = agreed([low, high].map(|q| (&scale << precision) / q).to_vec())?;
    Some([
        rho,
        agreed(p.iter().flat_map(|p| slope.iter().map(|slope| -(p * &scale) / slope).collect::<Vec<_>>()).collect())?,
    ])
}

/// rho, R, rho_2 and R_2, each times 10^digits and rounded towards zero.
pub(crate) fn constants(arity: u64, digits: u64, control: &Control) -> Result<[Integer; 4]> {
    if digits > MAX_DIGITS || arity > MAX_ARITY {
        return Err(Error::limit(format!(
            "the growth is computed to at most {MAX_DIGITS} digits, for an arity up to {MAX_ARITY}"
        )));
    }
    // Q falls through 0 just past 1/2, and rises through it again near where q^(t + 1) is 1/2.
    let point = |q: f64| Integer::from((q * 2f64.powi(60)) as u64) << (2 * GUARD - 60);
    let brackets = [[0.45, 0.65], [0.65, 0.6f64.powf(1.0 / (arity + 1) as f64)]].map(|ends| ends.map(point));
    let mut precision = digits * 10 / 3 + 2 * GUARD;
    while precision < 8 * (4 * MAX_DIGITS + MAX_ARITY) {
        let find = |ends: &[Integer; 2]| {
            Ok::<_, Error>(pair(arity, &zero(arity, ends.clone(), precision, control)?, precision, digits))
        };
        let (first, second) = rayon::join(|| find(&brackets[0]), || find(&brackets[1]));
        if let (Some([rho, r]), Some([rho_2, r_2])) = (first?, second?) {
            return Ok([rho, r, rho_2, r_2]);
        }
        precision *= 2;
    }
    Err(Error::limit("these digits could not be proved").with_hint("ask for another number of digits"))
}
