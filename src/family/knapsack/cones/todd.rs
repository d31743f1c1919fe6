//! The series of one unimodular cone, times that of the coins with a pole.
//!
//! An edge with the amount b, the slack w and the class c gives e^(z {c t/f}) / (1 - e^z), with z = s (b + w eps). A coin
//! with a pole is an edge with no slack and the class 0. That is -e^(z ({c t/f} - 1/2)) T(z) / z, where the Todd series
//! T(z) = (z/2) / sinh(z/2) is even. So all of t is in e^(s (L + eps M)), for two linear forms L and M in the fractional
//! parts, and the rest is the kernel. If r amounts are 0, the limit is the coefficient of eps^r.

use malachite_base::num::arithmetic::traits::Factorial;
use malachite_base::num::basic::traits::{One, Zero};

use crate::arith::{Natural, Rational, Rationals, Ring};
use crate::control::Control;
use crate::error::Result;
use crate::series;

/// For k = 0, 1, ..., k times the coefficient of z^(2k) in log T.
pub(super) fn logarithm(orders: usize, control: &Control) -> Result<Vec<Rational>> {
    let length = orders.div_ceil(2);
    let sinh: Vec<_> = (0..length as u64)
        .map(|k| Rational::from_naturals(Natural::ONE, Natural::factorial(2 * k + 1) << (2 * k)))
        .collect();
    let mut log = series::log(&Rationals::new(control), &sinh, length)?;
    log.resize(length, Rational::ZERO);
    Ok(log.into_iter().zip(0..).map(|(c, k)| c * Rational::from(-k)).collect())
}

/// What all cones of one period share in one ring.
pub(super) struct Todd<R: Ring> {
    pub ring: R,
    logarithm: Vec<R::Elem>,
    /// 1/k, from k = 0, whose entry is not used.
    inverses: Vec<R::Elem>,
    /// The sums of the even powers of the coins with a pole.
    powers: Vec<R::Elem>,
    /// Their product, with the sign that the number of all coins gives.
    product: R::Elem,
    /// How many coefficients in s are wanted.
    pub orders: usize,
}

/// The coefficient of s^(2k) eps^e is `values[k * width + e] / denominator`.
pub(super) struct Kernel<E> {
    values: Vec<E>,
    /// r + 1.
    pub width: usize,
    pub denominator: E,
}

impl<E> Kernel<E> {
    /// What multiplies L^i M^j / (i! j!) in the coefficient of s^order.
    pub(super) fn get(&self, order: usize, i: usize, j: usize) -> Option<&E> {
        let rest = order.checked_sub(i + j).filter(|rest| rest % 2 == 0)?;
        Some(&self.values[rest / 2 * self.width + (self.width - 1).checked_sub(j)?])
    }
}

impl<R: Ring> Todd<R> {
    pub(super) fn new(ring: R, logarithm: &[Rational], poles: &[Natural], coins: usize, orders: usize) -> Result<Self> {
        let logarithm = logarithm[..orders.div_ceil(2)].iter().map(|c| ring.rational(c)).collect::<Result<Vec<_>>>()?;
        let inverses = (0..=orders.max(coins) as i64).map(|k| ring.inv(&ring.int(k.max(1)))).collect::<Result<_>>()?;
        let (mut powers, mut product) =
            (vec![ring.zero(); logarithm.len()], ring.int(if coins.is_multiple_of(2) { 1 } else { -1 }));
        for coin in poles.iter().map(|coin| ring.integer(&coin.into())) {
            let (square, mut power) = (ring.mul(&coin, &coin), ring.one());
            for sum in &mut powers[1..] {
                power = ring.mul(&power, &square);
                ring.add_assign(sum, &power);
            }
            product = ring.mul(&product, &coin);
        }
        Ok(Self { ring, logarithm, inverses, powers, product, orders })
    }

    /// Multiplies a series in eps by b + w eps.
    fn times_edge(&self, series: &mut [R::Elem], (b, w): (&R::Elem, &R::Elem)) {
        for e in (0..series.len()).rev() {
            let mut sum = self.ring.mul(&series[e], b);
            if e > 0 {
                self.ring.add_mul(&mut sum, &series[e - 1], w);
            }
            series[e] = sum;
        }
    }

    /// `is_flat` tells the edges whose exact amount is 0. Nothing is divided by, so the denominator may be 0 in the ring.
    pub(super) fn kernel(&self, amounts: &[R::Elem], slacks: &[R::Elem], is_flat: &[bool]) -> Kernel<R::Elem> {
        let (ring, length) = (&self.ring, self.logarithm.len());
        let width = 1 + is_flat.iter().filter(|&&flat| flat).count();
        let unit = |first: R::Elem| {
            std::iter::once(first).chain(std::iter::repeat_n(ring.zero(), width - 1)).collect::<Vec<_>>()
        };
        let (mut sums, mut divisor, mut power) =
            (vec![ring.zero(); length * width], unit(self.product.clone()), unit(ring.one()));
        sums.iter_mut().step_by(width).zip(&self.powers).for_each(|(sum, own)| *sum = own.clone());
        for (edge, &flat) in amounts.iter().zip(slacks).zip(is_flat) {
            self.times_edge(&mut divisor, if flat { (edge.1, edge.0) } else { edge });
            power.fill(ring.zero());
            power[0] = ring.one();
            for sum in sums.chunks_mut(width).skip(1) {
                self.times_edge(&mut power, edge);
                self.times_edge(&mut power, edge);
                sum.iter_mut().zip(&power).for_each(|(sum, term)| ring.add_assign(sum, term));
            }
        }
        for (sum, c) in sums.chunks_mut(width).zip(&self.logarithm) {
            sum.iter_mut().for_each(|sum| *sum = ring.mul(sum, c));
        }
        // With D the divisor, 1/D times D(0)^width has no denominators: each step of the division is exact in turn.
        let mut values = vec![ring.zero(); length * width];
        let mut denominator = ring.one();
        for e in 0..width {
            let mut next = if e == 0 { ring.one() } else { ring.zero() };
            (0..e).for_each(|lower| next = ring.sub(&next, &ring.mul(&values[lower], &divisor[e - lower])));
            values[..e].iter_mut().for_each(|value| *value = ring.mul(value, &divisor[0]));
            (values[e], denominator) = (next, ring.mul(&denominator, &divisor[0]));
        }
        // The exponential, by k V_k = Sum_j (j log_j) V_(k-j).
        for (k, e) in (1..length).flat_map(|k| (0..width).map(move |e| (k, e))) {
            let mut sum = ring.zero();
            for (j, lower) in (1..=k).flat_map(|j| (0..=e).map(move |lower| (j, lower))) {
                ring.add_mul(&mut sum, &sums[j * width + lower], &values[(k - j) * width + e - lower]);
            }
            values[k * width + e] = ring.mul(&sum, &self.inverses[k]);
        }
        Kernel { values, width, denominator }
    }

    /// value^k / k! for k below `count`.
    fn exponential(&self, value: &R::Elem, count: usize) -> impl Iterator<Item = R::Elem> {
        (0..count).scan(self.ring.one(), move |power, k| {
            *power =
                if k == 0 { power.clone() } else { self.ring.mul(&self.ring.mul(power, value), &self.inverses[k]) };
            Some(power.clone())
        })
    }

    /// The coefficients of s^order for the given orders, times the kernel's denominator, at values of L and M.
    pub(super) fn values(
        &self,
        kernel: &Kernel<R::Elem>,
        [l, m]: [&R::Elem; 2],
        orders: &[usize],
        mut take: impl FnMut(R::Elem),
    ) {
        let powers: Vec<_> = self.exponential(l, self.orders).collect();
        for &order in orders {
            let mut sum = self.ring.zero();
            for (j, factor) in self.exponential(m, kernel.width).enumerate() {
                let mut inner = self.ring.zero();
                powers.iter().enumerate().for_each(|(i, power)| {
                    kernel.get(order, i, j).into_iter().for_each(|c| self.ring.add_mul(&mut inner, c, power))
                });
                self.ring.add_mul(&mut sum, &inner, &factor);
            }
            take(sum);
        }
    }
}
