//! Picks the method for a knapsack's counts and for its quasi-polynomial.

use malachite_base::num::arithmetic::traits::{DivisibleBy, Pow};
use malachite_base::num::basic::traits::{One, Zero};

use super::Task;
use crate::arith::{Integer, Natural, Rational, Rationals, Sink, Word, log2};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::family::knapsack::quasi::Part;
use crate::family::knapsack::{Period, cones, periods, reduced, table, waves};
use crate::poly::PolyRing;
use crate::recurrence::halving;

/// Costs are in nanoseconds. A method that is not forced is refused above this: about three hours.
const MAX_COST: f64 = 1e13;
/// The most counts that the terms of a formula are made of.
const MAX_AMOUNTS: u64 = 1 << 16;
/// What each amount of a [`Combination`] costs in big-number bookkeeping, whatever the method.
const AMOUNT_COST: f64 = 1200.0;
/// Writing one entry of a table.
const ENTRY_COST: f64 = 200.0;

/// A way to count a knapsack's solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The planner's choice.
    #[default]
    Auto,
    /// Barvinok's decomposition, as in Xin and Zhang's CT-Knapsack. The coins may have any size.
    Cones,
    /// Periodic tables, one for each gcd of coins.
    Waves,
    /// Every amount up to the one that is wanted. It gives no formula.
    Table,
    /// Halving the amount. It gives no formula.
    Halving,
}

impl Method {
    /// Every method, with its name on the command line.
    pub const NAMES: &[(&str, Self)] = &[
        ("auto", Self::Auto),
        ("cones", Self::Cones),
        ("waves", Self::Waves),
        ("table", Self::Table),
        ("halving", Self::Halving),
    ];

    /// The method itself, or the cheapest of those with a cost.
    fn among(self, costs: &[(Self, f64)], control: &Control) -> Result<Self> {
        let (chosen, cost) = match costs
            .iter()
            .filter(|(method, _)| [Self::Auto, *method].contains(&self))
            .min_by(|a, b| a.1.total_cmp(&b.1))
        {
            Some(&(_, cost)) if cost > MAX_COST && self == Self::Auto => {
                return Err(Error::limit("these coins are too many for cones, and too large for waves")
                    .with_hint("`knapsack formula --top K` gives the highest coefficients; --method runs a method however long it takes"));
            }
            Some(&found) => found,
            None => return Err(Error::unsupported("only cones and waves give the coefficients of the formula")),
        };
        let name = Self::NAMES.iter().find(|(_, own)| *own == chosen).map_or("", |(name, _)| name);
        control.explain(&format!("method: {name}, estimated at {:.1e} s", cost / 1e9));
        Ok(chosen)
    }
}

/// The top coefficients for coins without a common factor.
struct Top {
    periods: Vec<Period>,
    lowest: usize,
    degree: usize,
}

impl Top {
    fn new(coins: &[Natural], top: usize, control: &Control) -> Result<Self> {
        let top = top.min(coins.len());
        Ok(Self { periods: periods(coins, top, control)?, lowest: coins.len() - top, degree: coins.len() - 1 })
    }

    /// For the formula, or for the values at some points.
    fn costs(&self, points: Option<usize>, control: &Control) -> [(Method, f64); 2] {
        let (time, bytes) = waves::cost(&self.periods, self.lowest);
        let written = if points.is_none() { bytes / 120.0 * ENTRY_COST } else { 0.0 };
        let cones =
            cones::cost(&self.periods, self.lowest, points.is_none()) * (0.8 + 0.2 * points.unwrap_or(1) as f64);
        [
            (Method::Waves, if bytes > control.memory() as f64 { f64::INFINITY } else { time + written }),
            (Method::Cones, cones),
        ]
    }

    fn values(&self, method: Method, points: &[Natural], control: &Control) -> Result<Vec<Vec<Rational>>> {
        if method == Method::Cones {
            return cones::values(&self.periods, self.lowest, self.degree, points, control);
        }
        let formula = waves::coefficients(&self.periods, self.lowest, self.degree, control)?;
        Ok(points
            .iter()
            .map(|t| formula.iter().map(|parts| parts.iter().map(|part| part.at(t)).sum()).collect())
            .collect())
    }
}

/// The parts of the `top` highest coefficients, lowest first, for coins without a common factor.
pub(crate) fn formula(coins: &[Natural], top: usize, method: Method, control: &Control) -> Result<Vec<Vec<Part>>> {
    let top = Top::new(coins, top, control)?;
    let compute = if method.among(&top.costs(None, control), control)? == Method::Cones {
        cones::coefficients
    } else {
        waves::coefficients
    };
    compute(&top.periods, top.lowest, top.degree, control)
}

/// The values of those coefficients at one amount, highest first, for any coins.
pub(crate) fn coefficients_at(
    coins: &[Natural],
    top: usize,
    t: &Natural,
    method: Method,
    control: &Control,
) -> Result<Vec<Rational>> {
    let (divisor, coins) = reduced(coins);
    if !t.divisible_by(&divisor) {
        return Ok(vec![Rational::ZERO; top.min(coins.len())]);
    }
    let top = Top::new(&coins, top, control)?;
    let values =
        top.values(method.among(&top.costs(Some(1), control), control)?, &[t / &divisor], control)?.swap_remove(0);
    Ok(values
        .into_iter()
        .zip(top.lowest..top.degree + 1)
        .map(|(value, m)| value / Rational::from((&divisor).pow(m as u64)))
        .rev()
        .collect())
}

/// Counts to be made, with the coins that can be used.
struct Counts<'a> {
    coins: Vec<Natural>,
    divisor: Natural,
    amounts: &'a [Natural],
    word: Option<Word>,
    costs: Vec<(Method, f64)>,
}

impl<'a> Counts<'a> {
    fn new(coins: &[Natural], amounts: &'a [Natural], modulus: Option<&Natural>, control: &Control) -> Self {
        let largest = amounts.iter().max().cloned().unwrap_or_default();
        // One coin is kept even if it is too large, so that there is a knapsack.
        let least = coins.iter().min().cloned().unwrap_or(Natural::ONE).max(largest.clone());
        let (divisor, coins) = reduced(&coins.iter().filter(|coin| **coin <= least).cloned().collect::<Vec<_>>());
        let word = modulus
            .and_then(|modulus| u128::try_from(modulus).ok())
            .filter(|word| (2..=1 << 64).contains(word))
            .map(|word| Word::new(word, control));
        let (bits, count) = (log2(&(largest / &divisor + Natural::ONE)), coins.len() as f64);
        let (length, degree) = (bits.exp2(), log2(&coins.iter().sum()).exp2());
        let words = coins
            .iter()
            .map(|coin| (bits - log2(coin)).max(0.0) + 1.0)
            .sum::<f64>()
            .min(4.0 * length.sqrt() * count.log2().max(1.0))
            / 64.0;
        let (step, bytes) = if word.is_some() { (1.0, 8.0) } else { (15.0 + 2.0 * words, 64.0 + 8.0 * words) };
        let fitting =
            |cost: f64, entries: f64| if entries * bytes > control.memory() as f64 { f64::INFINITY } else { cost };
        let halvings = amounts.len() as f64
            * bits
            * degree
            * (degree + 2.0).log2()
            * if word.is_some() { 8.0 } else { 30.0 * step };
        let mut costs = vec![
            (Method::Table, fitting(length * count * step, length)),
            (Method::Halving, fitting(halvings + degree * count * step, 16.0 * degree)),
        ];
        // With too many gcds, neither has a cost.
        let by_formula = Top::new(&coins, coins.len(), control).map(|top| top.costs(Some(amounts.len()), control));
        costs.extend(by_formula.unwrap_or([Method::Waves, Method::Cones].map(|method| (method, f64::INFINITY))));
        Self { coins, divisor, amounts, word, costs }
    }

    fn in_ring<R: PolyRing>(&self, ring: &R, method: Method, points: &[Natural]) -> Result<Vec<R::Elem>> {
        let (control, bytes) = (ring.control(), 2.0 * ring.bytes(&ring.zero()) as f64);
        let end = if method == Method::Table {
            points.iter().max().cloned().unwrap_or_default()
        } else {
            self.coins.iter().sum()
        };
        control.reserve(log2(&end).exp2() * bytes, "a table this long")?;
        let position = |value: &Natural| usize::try_from(value).expect("its memory was reserved");
        if method == Method::Table {
            let ways = table(ring, &self.coins, position(&end) + 1)?;
            return Ok(points.iter().map(|t| ways[position(t)].clone()).collect());
        }
        let mut denominator = vec![ring.one()];
        for coin in self.coins.iter().map(position) {
            control.check()?;
            denominator.resize(denominator.len() + coin, ring.zero());
            (coin..denominator.len())
                .rev()
                .for_each(|k| denominator[k] = ring.sub(&denominator[k], &denominator[k - coin]));
        }
        points.iter().map(|t| Ok(halving::window(ring, &[ring.one()], &denominator, t, 1)?.swap_remove(0))).collect()
    }

    /// Each count, or a number congruent to it modulo the modulus.
    fn run(self, method: Method, control: &Control) -> Result<Vec<Rational>> {
        let points: Vec<Natural> = self.amounts.iter().map(|t| t / &self.divisor).collect();
        let method = method.among(&self.costs, control)?;
        let counts = match (method, &self.word) {
            (Method::Cones | Method::Waves, _) => {
                let top = Top::new(&self.coins, self.coins.len(), control)?;
                let sum = |(values, t): (Vec<Rational>, &Natural)| {
                    values.into_iter().rev().fold(Rational::ZERO, |sum, c| sum * Rational::from(t) + c)
                };
                top.values(method, &points, control)?.into_iter().zip(&points).map(sum).collect()
            }
            (_, Some(word)) => self.in_ring(word, method, &points)?.into_iter().map(Rational::from).collect(),
            (_, None) => self.in_ring(&Rationals::new(control), method, &points)?,
        };
        Ok(self
            .amounts
            .iter()
            .zip(counts)
            .map(|(t, count)| if t.divisible_by(&self.divisor) { count } else { Rational::ZERO })
            .collect())
    }
}

pub(crate) fn count(
    coins: &[Natural],
    amount: &Natural,
    modulus: Option<&Natural>,
    method: Method,
    control: &Control,
) -> Result<Natural> {
    let count = Counts::new(coins, std::slice::from_ref(amount), modulus, control)
        .run(method, control)?
        .swap_remove(0)
        .into_numerator();
    Ok(modulus.map_or(count.clone(), |modulus| count % modulus))
}

/// The terms of a polynomial over a product of factors 1 - x^a, as sums of counts.
pub(super) struct Combination {
    coins: Vec<Natural>,
    amounts: Vec<Natural>,
    /// For each term, its factors and the positions of their amounts.
    terms: Vec<Vec<(Rational, usize)>>,
}

impl Combination {
    /// `None` also if it could not cost less than `budget`.
    pub(super) fn new(task: &Task, budget: f64) -> Option<Self> {
        if task.egf || task.request.count > MAX_AMOUNTS || task.request.count as f64 * AMOUNT_COST > budget {
            return None;
        }
        let (numerator, coins) = super::recognise::denumerant(task.program, &task.control.quiet())?;
        let mut amounts = vec![];
        let term = |position: u64| {
            let amount = |(exponent, c): &(i64, Rational)| {
                amounts.push(Natural::try_from(&task.from + Integer::from(position) - Integer::from(*exponent)).ok()?);
                Some((c.clone(), amounts.len() - 1))
            };
            numerator.iter().filter_map(amount).collect()
        };
        let is_short = task.request.count.saturating_mul(numerator.len() as u64) <= MAX_AMOUNTS;
        let terms = is_short.then(|| (0..task.request.count).map(term).collect())?;
        Some(Self { coins, amounts, terms })
    }

    fn counts(&self, task: &Task) -> Counts<'_> {
        // Counts are exact, since the numerator may have denominators.
        Counts::new(&self.coins, &self.amounts, None, task.control)
    }

    pub(super) fn cost(&self, task: &Task) -> f64 {
        let counting = self.counts(task).costs.iter().map(|(_, cost)| *cost).fold(f64::MAX, f64::min);
        counting + self.amounts.len() as f64 * AMOUNT_COST
    }

    pub(super) fn send(&self, task: &Task, sink: &mut dyn Sink) -> Result<()> {
        task.control
            .explain(&format!("a polynomial over a product of 1 - x^a: a knapsack of {} coins", self.coins.len()));
        let counts = self.counts(task).run(Method::Auto, task.control)?;
        task.put(
            self.terms.iter().map(|term| term.iter().map(|(c, position)| c * &counts[*position]).sum()).collect(),
            sink,
        )
    }
}
