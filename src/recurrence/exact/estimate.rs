//! How large the terms of a recurrence grow, and what reaching them costs. No result rests on these estimates.

use super::matrix::step_bits;
use super::rule::Rule;
use super::split::{LEAP_MIN_BITS, PEAK_FACTOR};
use super::stream::Stepper;
use super::window::Window;
use crate::arith::{Integer, log2};
use crate::poly::Polynomial;
use crate::recurrence::Recurrence;

/// Growth is measured on this many steps, where the order is a small part of them.
const PROBE_STEPS: i64 = 256;
const PROBE_MAX_ORDER: usize = 32;
/// A probe is given up once its steps have touched this many bytes.
const PROBE_MAX_BYTES: usize = 1 << 24;

/// Nanoseconds for each factor of a step: to start, and for each limb of the term.
const FACTOR_COST: f64 = 30.0;
const FACTOR_LIMB_COST: f64 = 0.9;
/// A division by a word costs as much as this many factors.
const DIVISION_FACTORS: f64 = 7.0;
/// Nanoseconds for each step and entry in the leaves of the splitting.
const LEAF_COST: f64 = 12.0;
/// A division and a gcd, in products of the same size.
const DIVISION_PRODUCTS: f64 = 2.5;
const GCD_PRODUCTS: f64 = 25.0;
/// Sums over a range of indices are taken at this many points.
const SAMPLES: usize = 8;

/// The vectors of a term's size that a step and the printing of its term take, beside the window.
const WORKING_TERMS: f64 = 12.0;

pub(super) struct Estimate<'a> {
    rule: &'a Rule,
    start: i64,
    /// At the index `anchor`, a numerator and its denominator have `size` bits together.
    anchor: i64,
    size: f64,
    /// The bits that each step then adds, and how many more each time the index doubles.
    rate: f64,
    acceleration: f64,
    /// The exponent of polynomial growth.
    power: f64,
    is_integral: bool,
}

impl<'a> Estimate<'a> {
    /// The rule is for the indices before `end`.
    pub(super) fn new(recurrence: &Recurrence, rule: &'a Rule, end: i64) -> Self {
        let (start, terms) = (recurrence.start(), &recurrence.initial[recurrence.initial.len() - rule.order..]);
        let size = terms.iter().map(|t| log2(t.numerator_ref()) + log2(t.denominator_ref())).fold(0.0, f64::max);
        let is_integral = terms.iter().all(|term| *term.denominator_ref() == 1u32);
        let rough = Self { rule, start, anchor: start, size, rate: 0.0, acceleration: 0.0, power: 0.0, is_integral };
        let is_probed = rule.order <= PROBE_MAX_ORDER && end.abs_diff(start) > PROBE_STEPS as u64;
        let probed = is_probed.then(|| rough.probed(Window::over_common_denominator(terms))).flatten();
        probed.unwrap_or(Self { rate: dominant_rate(rule, end - 1), ..rough })
    }

    fn probed(&self, mut window: Window) -> Option<Self> {
        let (rule, mut largest, mut work, mut sizes) = (self.rule, 0, 0, Vec::new());
        for index in self.start..self.start + PROBE_STEPS {
            window.step_over_common_denominator(rule, index, true);
            largest = largest.max(window.bits() + window.denominator_bits());
            sizes.push(largest as f64);
            work += window.newest_bytes() * rule.lags.len();
            if work > PROBE_MAX_BYTES {
                return None;
            }
        }
        let [quarter, half, size] = [4, 2, 1].map(|part| sizes[sizes.len() / part - 1]);
        let (early, late, span) = (half - quarter, size - half, PROBE_STEPS as f64 / 2.0);
        let excess = |(c, lag): (&Polynomial, &usize)| (c.degree() as f64 - rule.divisor.degree() as f64) / *lag as f64;
        let factorial_power = rule.factors.iter().zip(&rule.lags).map(excess).fold(0.0, f64::max);
        let base = Self { anchor: self.start + PROBE_STEPS, size, is_integral: window.is_integral(), ..*self };
        Some(match (late <= 1.4 * early + 2.0, base.is_integral) {
            (true, _) => Self { power: late, ..base },
            (false, true) => Self { rate: late / span, acceleration: factorial_power, ..base },
            (false, false) => {
                Self { rate: late / span, acceleration: factorial_power.max((late - 2.0 * early) / span), ..base }
            }
        })
    }

    /// The size of the term at an index.
    fn bits(&self, index: i64) -> f64 {
        let steps = (index as f64 - self.anchor as f64).max(0.0);
        let doublings = (1.0 + steps / (self.anchor as f64).abs().max(PROBE_STEPS as f64)).log2();
        self.size + self.power * doublings + steps * (self.rate + self.acceleration * (doublings - 1.0).max(0.0))
    }

    /// The peak in bytes, for the indices before `end`.
    pub(super) fn memory(&self, end: i64, splits: bool) -> f64 {
        let (order, bytes) = (self.rule.order as f64, self.bits(end) / 8.0);
        let terms = if splits { PEAK_FACTOR * (3.0 * order + 2.0) } else { order + WORKING_TERMS };
        terms * (bytes + size_of::<Integer>() as f64)
    }

    /// The nanoseconds of the steps from `from` to `end`, with or without bringing their terms to lowest terms.
    pub(super) fn unrolling(&self, from: i64, end: i64, reduces: bool) -> f64 {
        if from >= end {
            return 0.0;
        }
        let rule = self.rule;
        let divides = rule.divisor.degree() > 0 || rule.divisor.bits() > 1;
        let factors = rule.lags.len() as f64 + if divides { DIVISION_FACTORS } else { 0.0 };
        let factor_limbs = step_bits(rule, &(from..end)).div_ceil(64) as f64;
        let has_gcds = !self.is_integral && rule.lags.len() > 1 && (reduces || rule.order > PROBE_MAX_ORDER);
        self.sum(from, end, |bits| {
            let passes = if self.is_integral { 1.0 } else { 2.0 };
            let gcd = if has_gcds { GCD_PRODUCTS * product_cost(bits / 4.0) } else { 0.0 };
            FACTOR_COST + passes * factors * (FACTOR_COST + FACTOR_LIMB_COST * factor_limbs * bits / 64.0) + gcd
        })
    }

    /// The nanoseconds of reaching `from` in leaps.
    pub(super) fn splitting(&self, from: i64) -> f64 {
        if from <= self.start {
            return 0.0;
        }
        let (order, step_bits) = (self.rule.order as f64, step_bits(self.rule, &(self.start..from)) as f64);
        let threads = (rayon::current_num_threads() as f64).powf(0.8);
        self.sum(self.start, from, |bits| {
            let leap = (2.0 * bits / order.max(2.0)).max(LEAP_MIN_BITS as f64);
            let sizes = std::iter::successors(Some(leap / 2.0), |size| Some(size / 2.0));
            let tree: f64 = sizes.take_while(|&size| size >= 256.0).map(|size| product_cost(size) / (2.0 * size)).sum();
            let gcd = if self.is_integral { 0.0 } else { GCD_PRODUCTS * threads };
            let applying = (order * (order + DIVISION_PRODUCTS) + gcd) * product_cost(bits.max(leap)) / leap;
            (LEAF_COST * (order * order + 1.0) + step_bits * ((order.powi(3) + 1.0) * tree + applying)) / threads
        })
    }

    /// The sum over the indices of a function of the size of their terms.
    fn sum(&self, from: i64, end: i64, of_bits: impl Fn(f64) -> f64) -> f64 {
        let width = end.abs_diff(from) as f64 / SAMPLES as f64;
        (0..SAMPLES).map(|k| width * of_bits(self.bits((from as f64 + (k as f64 + 0.5) * width) as i64))).sum()
    }
}

/// The nanoseconds of a product of two numbers of this size.
fn product_cost(bits: f64) -> f64 {
    let limbs = (bits / 64.0).max(1.0);
    FACTOR_COST + (2.5 * limbs.powf(1.65)).min(5.0 * limbs * (limbs.log2() + 4.0))
}

/// The bits that a step would add if the rule stayed as it is at an index, and nothing cancelled.
fn dominant_rate(rule: &Rule, index: i64) -> f64 {
    let (divisor, factors) = rule.at(index);
    let ratios: Vec<(f64, f64)> = (factors.zip(&rule.lags).filter(|(factor, _)| *factor != 0))
        .map(|(factor, &lag)| (log2(factor.unsigned_abs_ref()) - log2(&divisor), lag as f64))
        .collect();
    let (mut low, mut high) = (0.0, 1.0 + ratios.iter().map(|(bits, lag)| bits / lag).fold(0.0, f64::max));
    while high - low > 1e-9 + high / 16.0 {
        let rate = (low + high) / 2.0;
        let grows = ratios.iter().map(|(bits, lag)| (bits - rate * lag).exp2()).sum::<f64>() > 1.0;
        (low, high) = if grows { (rate, high) } else { (low, rate) };
    }
    high
}
