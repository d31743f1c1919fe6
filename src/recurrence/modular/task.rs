//! A request in the form that the methods take: steps counted from 0, and interlaced sequences taken apart.

use malachite_base::num::arithmetic::traits::{Gcd, Lcm};
use malachite_base::num::basic::traits::One;

use crate::arith::{Integer, Natural, Rational};
use crate::error::{Error, Result};
use crate::poly::Polynomial;
use crate::recurrence::Recurrence;

/// Interlaced sequences are taken apart if at most this many of them are wanted.
const MAX_CLASSES: usize = 64;

/// Receives the terms in order. A method stops before the first term that has no residue.
pub(super) type Emit<'a> = &'a mut dyn FnMut(Natural);

/// Step t gives b(t) by `lead(t) b(t) = sum of coefficient(t) b(t - lag)`.
pub(super) struct Task {
    pub lead: Polynomial,
    /// Lags in increasing order with their coefficients, at least one.
    pub lags: Vec<(usize, Polynomial)>,
    /// As many terms before b(0) as the last lag, the oldest first.
    pub initial: Vec<Rational>,
    /// The steps before the first term wanted.
    pub skip: u64,
    pub count: usize,
}

/// What the cost of a step depends on.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub order: usize,
    pub lags: usize,
    pub degree: usize,
    /// Whether the leading coefficient varies.
    pub divides: bool,
}

impl Task {
    pub(super) fn shape(&self) -> Shape {
        let degree = self.lags.iter().map(|(_, c)| c.degree()).fold(self.lead.degree(), usize::max);
        Shape { order: self.initial.len(), lags: self.lags.len(), degree, divides: self.lead.degree() > 0 }
    }

    pub(super) fn steps(&self) -> u64 {
        self.skip + self.count as u64
    }

    /// The common denominator of the initial terms.
    pub(super) fn denominator(&self) -> Natural {
        self.initial.iter().fold(Natural::ONE, |common, term| common.lcm(term.denominator_ref()))
    }
}

/// The terms wanted: some initial terms, and then those of each task in turn.
pub(super) struct Window<'a> {
    recurrence: &'a Recurrence,
    pub from: i64,
    pub count: usize,
    pub given: &'a [Rational],
    /// The distance between two terms of one task. It divides every lag.
    pub stride: usize,
    lags: Vec<usize>,
}

impl<'a> Window<'a> {
    pub(super) fn new(recurrence: &'a Recurrence, from: i64, count: usize) -> Result<Self> {
        let last = i128::from(from) + count as i128 - 1;
        if last.max(last - i128::from(recurrence.start())) > i128::from(i64::MAX) {
            return Err(Error::limit("a recurrence with polynomial coefficients reaches only indices under 2^63")
                .with_hint("ask for an earlier term"));
        }
        let given = recurrence.initial.get(from.abs_diff(recurrence.first) as usize..).unwrap_or(&[]);
        let given = &given[..given.len().min(count)];
        let lags: Vec<usize> = (1..=recurrence.order()).filter(|&j| !recurrence.coefficients[j].is_zero()).collect();
        let gcd = lags.iter().fold(0, |gcd: usize, &lag| gcd.gcd(lag)).max(1);
        let stride = if gcd.min(count) <= MAX_CLASSES { gcd } else { 1 };
        Ok(Self { recurrence, from, count, given, stride, lags })
    }

    /// The number of tasks. A recurrence of order 0 has none, since its terms are 0.
    pub(super) fn classes(&self) -> usize {
        if self.lags.is_empty() { 0 } else { self.stride.min(self.count - self.given.len()) }
    }

    pub(super) fn tasks(&self) -> impl Iterator<Item = Task> {
        (self.given.len()..self.given.len() + self.classes()).map(|place| self.task(place))
    }

    fn task(&self, place: usize) -> Task {
        let (Recurrence { coefficients, initial, .. }, stride) = (self.recurrence, self.stride);
        let distance = (self.from + place as i64).abs_diff(self.recurrence.start());
        let class = (distance % stride as u64) as usize;
        let along = |lag: usize| along(&coefficients[lag], self.recurrence.start() + class as i64, stride as u64);
        let oldest = initial.len() + class - self.lags[self.lags.len() - 1];
        Task {
            lead: along(0),
            lags: self.lags.iter().map(|&lag| (lag / stride, -&along(lag))).collect(),
            initial: initial[oldest..].iter().step_by(stride).cloned().collect(),
            skip: distance / stride as u64,
            count: (self.count - place).div_ceil(stride),
        }
    }
}

/// The polynomial at `offset + stride * x`.
pub(super) fn along(polynomial: &Polynomial, offset: i64, stride: u64) -> Polynomial {
    let mut power = Integer::ONE;
    let dilate = |c: &Integer| {
        let scaled = c * &power;
        power *= Integer::from(stride);
        scaled
    };
    Polynomial::new(polynomial.shifted(offset).coefficients().iter().map(dilate).collect())
}
