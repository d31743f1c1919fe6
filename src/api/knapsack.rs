//! Knapsacks: the number of ways to pay an amount with given coins, its formula, and the amounts that cannot be paid.
//!
//! ```
//! use genfun::{Options, knapsack::Coins};
//!
//! let (coins, options) = (Coins::new([6, 9, 20])?, Options::new());
//! assert_eq!(coins.count(100, &options)?, 5.into());
//! assert_eq!(coins.formula(None, &options)?.at(100)?, 5.into());
//! assert_eq!((coins.frobenius(&options)?, coins.gap_count(&options)?), (43.into(), 22.into()));
//! assert_eq!(coins.solve(49, &options)?, Some(vec![0.into(), 1.into(), 2.into()]));
//! # Ok::<(), genfun::Error>(())
//! ```

use std::fmt;
use std::io::Write;

use malachite_base::num::arithmetic::traits::{DivisibleBy, Pow};

use super::terms::Gatherer;
use super::{Number, Options, TermWriter, job};
use crate::arith::{Natural, Rational};
use crate::error::{Error, Result};
use crate::family::knapsack::quasi::Part;
use crate::family::knapsack::{reduced, semigroup};
pub use crate::format::knapsack::Format;
use crate::format::knapsack::{Writer, read_coins, read_latte, require_coin};
use crate::plan::knapsack as plan;
pub use crate::plan::knapsack::Method;

/// One or more positive whole numbers, which may repeat.
///
/// ```
/// # use genfun::{Number, Options, knapsack::{Coins, Method}};
/// assert_eq!(Coins::new([1, 5, 10, 25, 50])?.count(100, &Options::new())?, 292.into());
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coins {
    coins: Vec<Natural>,
    method: Method,
}

/// The count as a polynomial in t with periodic coefficients, or the highest of its terms. It displays as text.
///
/// ```
/// # use genfun::{Options, knapsack::Coins};
/// let formula = Coins::new([1, 2])?.formula(None, &Options::new())?;
/// assert_eq!(formula.to_string(), "1/2*t\n+ [1, 1/2][t mod 2]");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuasiPolynomial {
    pub(super) divisor: Natural,
    pub(super) lowest: usize,
    pub(super) coefficients: Vec<Vec<Part>>,
}

/// `None` for a negative one.
fn amount(amount: impl Into<Number>) -> Result<Option<Natural>> {
    Ok(Natural::try_from(amount.into().integer("the amount")?).ok())
}

fn point(t: impl Into<Number>) -> Result<Natural> {
    amount(t)?.ok_or_else(|| Error::invalid("the formula is for amounts that are not negative"))
}

fn top_count(top: Option<usize>) -> Result<usize> {
    Some(top.unwrap_or(usize::MAX))
        .filter(|&top| top > 0)
        .ok_or_else(|| Error::invalid("at least one coefficient must be asked for"))
}

impl Coins {
    /// Fails unless there is a coin, and each is whole and positive.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// assert!(Coins::new([2, 2, 3]).is_ok() && Coins::new([0, 1]).is_err());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn new(coins: impl IntoIterator<Item = impl Into<Number>>) -> Result<Self> {
        Self::of(coins.into_iter().map(|coin| require_coin(coin.into().integer("a coin")?)).collect::<Result<_>>()?)
    }

    fn of(coins: Vec<Natural>) -> Result<Self> {
        if coins.is_empty() {
            Err(Error::invalid("there is no coin"))
        } else {
            Ok(Self { coins, method: Method::Auto })
        }
    }

    /// Reads a list such as `6,9,20`, `[6, 9, 20]` or `1..70`.
    ///
    /// ```
    /// # use genfun::knapsack::Coins;
    /// assert_eq!(Coins::parse("1..3, 10^2")?, Coins::new([1, 2, 3, 100])?);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Self::of(read_coins(text)?)
    }

    /// Reads LattE's file: the number of coins, then the coins.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// assert_eq!(Coins::parse_latte("2\n5 7")?, Coins::new([5, 7])?);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parse_latte(text: &str) -> Result<Self> {
        Self::of(read_latte(text)?)
    }

    /// The coins, in the order given.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// assert_eq!(Coins::parse("7, 1..2")?.values(), [7, 1, 2].map(Number::from));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn values(&self) -> Vec<Number> {
        self.coins.iter().map(|coin| Number(coin.into())).collect()
    }

    /// Forces the method of counts and formulas.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// assert_eq!(Coins::new([2, 3])?.method(Method::Cones).count(12, &Options::new())?, 3.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The number of ways to pay an amount, modulo the options' modulus if there is one.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// assert_eq!(Coins::new([1, 1])?.count(1000, &Options::new().modulus(10))?, 1.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn count(&self, t: impl Into<Number>, options: &Options) -> Result<Number> {
        let modulus = options.request()?.modulus;
        let Some(t) = amount(t)? else { return Ok(0.into()) };
        job::run(options, |control| {
            Ok(Number(plan::count(&self.coins, &t, modulus.as_ref(), self.method, control)?.into()))
        })
    }

    /// The quasi-polynomial: whole, or its `top` highest coefficients.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// assert_eq!(Coins::new([1, 2])?.formula(Some(1), &Options::new())?.to_string(), "1/2*t\n+ O(1)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn formula(&self, top: Option<usize>, options: &Options) -> Result<QuasiPolynomial> {
        let (top, (divisor, coins)) = (top_count(top)?, reduced(&self.coins));
        let coefficients = job::run(options, |control| plan::formula(&coins, top, self.method, control))?;
        Ok(QuasiPolynomial { divisor, lowest: coins.len() - coefficients.len(), coefficients })
    }

    /// The values at t of the formula's coefficients, highest first, without building the formula.
    ///
    /// ```
    /// # use genfun::{Options, knapsack::Coins};
    /// let values = Coins::new([2, 3, 3, 6])?.coefficients_at(Some(2), 8, &Options::new())?;
    /// assert_eq!(format!("{values:?}"), "[1/648, 7/216]");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// let formula = Coins::new([1, 2])?.formula(None, &Options::new())?;
    /// assert_eq!(format!("{:?}", formula.coefficients_at(4)?), "[1/2, 1]");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn coefficients_at(&self, top: Option<usize>, t: impl Into<Number>, options: &Options) -> Result<Vec<Number>> {
        let (top, t) = (top_count(top)?, point(t)?);
        Ok(job::run(options, |control| plan::coefficients_at(&self.coins, top, &t, self.method, control))?
            .into_iter()
            .map(Number)
            .collect())
    }

    /// The largest amount that cannot be paid, or -1. Fails if the coins have a common factor.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// assert_eq!(Coins::new([3, 5])?.frobenius(&Options::new())?, 7.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn frobenius(&self, options: &Options) -> Result<Number> {
        job::run(options, |control| Ok(Number(semigroup::frobenius(&self.coins, control)?.into())))
    }

    /// How many amounts cannot be paid.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// assert_eq!(Coins::new([3, 5])?.gap_count(&Options::new())?, 4.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn gap_count(&self, options: &Options) -> Result<Number> {
        job::run(options, |control| Ok(Number(semigroup::gap_count(&self.coins, control)?.into())))
    }

    /// The amounts that cannot be paid, rising.
    ///
    /// ```
    /// # use genfun::{Options, knapsack::Coins};
    /// assert_eq!(Coins::new([3, 5])?.gaps(&Options::new())?, [1, 2, 4, 7]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn gaps(&self, options: &Options) -> Result<Vec<u64>> {
        job::run(options, |control| {
            let count = u64::try_from(&semigroup::gap_count(&self.coins, &control.quiet())?).unwrap_or(u64::MAX);
            let mut gatherer = Gatherer::<u64>::new(count, control)?;
            semigroup::gaps(&self.coins, control, &mut gatherer).map(|()| gatherer.into_terms().into_vec())
        })
    }

    /// Writes the gaps as text, numbered from 1, without keeping them.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// let mut text = Vec::new();
    /// Coins::new([3, 5])?.write_gaps(&Options::new(), genfun::Format::List, &mut text)?;
    /// assert_eq!(text, b"1, 2, 4, 7\n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn write_gaps(&self, options: &Options, format: crate::Format, output: impl Write + Send) -> Result<()> {
        self.write_gaps_to(options, &mut TermWriter::new(format, output))
    }

    pub(crate) fn write_gaps_to(&self, options: &Options, writer: &mut TermWriter<impl Write + Send>) -> Result<()> {
        job::run(options, |control| writer.print(control, |sink| semigroup::gaps(&self.coins, control, sink)))
    }

    /// How many of each coin pay the amount in one way, if there is one.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// assert_eq!(Coins::new([3, 5])?.solve(11, &Options::new())?, Some(vec![2.into(), 1.into()]));
    /// assert_eq!(Coins::new([3, 5])?.solve(7, &Options::new())?, None);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn solve(&self, t: impl Into<Number>, options: &Options) -> Result<Option<Vec<Number>>> {
        let Some(t) = amount(t)? else { return Ok(None) };
        let counts = job::run(options, |control| semigroup::solve(&self.coins, &t, control))?;
        Ok(counts.map(|counts| counts.into_iter().map(|count| Number(count.into())).collect()))
    }
}

impl QuasiPolynomial {
    /// One less than the number of coins.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// let formula = Coins::new([1, 2])?.formula(None, &Options::new())?;
    /// assert_eq!(formula.degree(), 1);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn degree(&self) -> usize {
        self.lowest + self.coefficients.len() - 1
    }

    /// The values of the coefficients at t, highest first.
    pub fn coefficients_at(&self, t: impl Into<Number>) -> Result<Vec<Number>> {
        let t = point(t)?;
        let (is_paid, t) = ((&t).divisible_by(&self.divisor), t / &self.divisor);
        let value = |(k, parts): (usize, &Vec<Part>)| {
            let sum: Rational = parts.iter().filter(|_| is_paid).map(|part| part.at(&t)).sum();
            Number(sum / Rational::from((&self.divisor).pow((self.lowest + k) as u64)))
        };
        Ok(self.coefficients.iter().enumerate().rev().map(value).collect())
    }

    /// The value at t, which is the count if no coefficient was left out.
    ///
    /// ```
    /// # use genfun::{Number, Options, knapsack::{Coins, Method}};
    /// let formula = Coins::new([1, 2])?.formula(None, &Options::new())?;
    /// assert_eq!(formula.at(101)?, 51.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn at(&self, t: impl Into<Number>) -> Result<Number> {
        let t = t.into();
        let sum = self.coefficients_at(&t)?.into_iter().fold(Rational::default(), |sum, c| sum * &t.0 + c.0);
        Ok(Number(sum * (&t.0).pow(self.lowest as u64)))
    }

    /// Writes it in a format, with a line feed at the end.
    ///
    /// ```
    /// # use genfun::{Options, knapsack::{Coins, Format}};
    /// let (options, mut text) = (Options::new(), Vec::new());
    /// Coins::new([1, 1])?.formula(None, &options)?.write(&options, Format::Pari, &mut text)?;
    /// assert_eq!(text, b"count(t) = if(t < 0 || t % 1, 0, 1*t + 1);\n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn write(&self, options: &Options, format: Format, output: impl Write + Send) -> Result<()> {
        let writer = Writer { divisor: &self.divisor, lowest: self.lowest, coefficients: &self.coefficients, format };
        let mut output = std::io::BufWriter::new(output);
        job::run(options, |_| Ok(writer.write(&mut output).and_then(|()| output.flush())?))
    }
}

impl fmt::Display for QuasiPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = vec![];
        self.write(&Options::new(), Format::Text, &mut text).map_err(|_| fmt::Error)?;
        f.write_str(String::from_utf8_lossy(&text).trim_end())
    }
}
