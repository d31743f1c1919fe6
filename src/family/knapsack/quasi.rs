//! Periodic coefficients, as sums of tables and step polynomials.

use malachite_base::num::arithmetic::traits::{DivExact, DivisibleBy, Gcd, Lcm, Pow};
use malachite_base::num::basic::traits::{One, Zero};

use crate::arith::{Integer, Natural, Rational, signed_numerator};

/// A table up to this long takes in those whose periods divide its own.
const MERGED_PERIOD: usize = 256;

/// One summand of a periodic coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Table(Table),
    Steps(Steps),
}

/// The entry at t modulo the length, over the denominator. A constant is a table of length 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Table {
    pub numerators: Vec<Integer>,
    pub denominator: Natural,
}

/// A polynomial in one or two linear forms in fractional parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Steps {
    pub period: Natural,
    pub forms: Vec<Form>,
    /// The exponents of the two forms, and the coefficient.
    pub terms: Vec<([u64; 2], Rational)>,
}

/// The offset, plus weight * {multiplier * t / period} for each pair (multiplier, weight).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    pub offset: Rational,
    pub steps: Vec<(Natural, Integer)>,
}

impl Table {
    /// In lowest terms.
    pub(super) fn new(mut numerators: Vec<Integer>, denominator: Natural) -> Self {
        let shrink = |gcd: Natural, entry: &Integer| {
            if gcd == 1u32 || entry.unsigned_abs_ref().divisible_by(&gcd) {
                gcd
            } else {
                gcd.gcd(entry.unsigned_abs_ref())
            }
        };
        let gcd = numerators.iter().fold(denominator.clone(), shrink);
        if gcd != 1u32 {
            let gcd = Integer::from(&gcd);
            numerators.iter_mut().for_each(|entry| *entry = (&*entry).div_exact(&gcd));
        }
        Self { numerators, denominator: denominator / gcd }
    }

    pub(super) fn of(values: &[Rational]) -> Self {
        let denominator = values.iter().fold(Natural::ONE, |common, value| common.lcm(value.denominator_ref()));
        let common = Rational::from(&denominator);
        Self { numerators: values.iter().map(|value| signed_numerator(&(value * &common))).collect(), denominator }
    }

    pub(crate) fn entry(&self, position: usize) -> Rational {
        Rational::from_integers(self.numerators[position % self.numerators.len()].clone(), (&self.denominator).into())
    }
}

impl Part {
    pub(crate) fn at(&self, t: &Natural) -> Rational {
        match self {
            Self::Table(table) => table
                .entry(usize::try_from(&(t % Natural::from(table.numerators.len()))).expect("it is below a length")),
            Self::Steps(Steps { period, forms, terms }) => {
                let value = |form: &Form| {
                    let sum: Integer = form
                        .steps
                        .iter()
                        .map(|(multiplier, weight)| Integer::from(multiplier * t % period) * weight)
                        .sum();
                    Rational::from_integers(sum, period.into()) + &form.offset
                };
                let values: Vec<Rational> = forms.iter().map(value).collect();
                terms
                    .iter()
                    .map(|(exponents, c)| {
                        values.iter().zip(exponents).fold(c.clone(), |term, (value, &k)| term * value.pow(k))
                    })
                    .sum()
            }
        }
    }
}

/// Adds short tables into the longest one that they divide, and drops what is zero.
pub(super) fn merged(parts: Vec<Part>) -> Vec<Part> {
    let (mut tables, mut rest) = (vec![], vec![]);
    parts.into_iter().for_each(|part| if let Part::Table(table) = part { tables.push(table) } else { rest.push(part) });
    tables.sort_by_key(|table| std::cmp::Reverse(table.numerators.len()));
    let mut kept: Vec<Table> = vec![];
    for table in tables {
        match kept
            .iter_mut()
            .find(|long| long.numerators.len() <= MERGED_PERIOD && long.numerators.len() % table.numerators.len() == 0)
        {
            Some(long) => {
                *long =
                    Table::of(&(0..long.numerators.len()).map(|k| long.entry(k) + table.entry(k)).collect::<Vec<_>>())
            }
            None => kept.push(table),
        }
    }
    kept.retain(|table| table.numerators.iter().any(|entry| *entry != Integer::ZERO));
    kept.into_iter().rev().map(Part::Table).chain(rest).collect()
}
