//! Guessing a formula from terms.

use std::fmt;

use super::{Formula, Number, Options, Recurrence, job};
use crate::arith::{Natural, Rational};
use crate::error::{Error, Result};
use crate::format::{Syntax, read_list};
use crate::recurrence::guess::{Description, GuessKind, Limits, search};

const DEFAULT_SPARE: usize = 3;
const DEFAULT_UNKNOWNS: usize = 400;

/// The first index is at most 10 to this power in size.
const MAX_INDEX_DIGITS: u32 = 15;

/// How far [`guess`] searches, and what convinces it.
///
/// ```
/// use genfun::{GuessOptions, Number, Options, guess};
///
/// let terms = [1, 3, 9].map(Number::from);
/// assert!(guess(&terms, &GuessOptions::new(), &Options::new()).is_err());
/// assert_eq!(guess(&terms, &GuessOptions::new().spare(1), &Options::new())?.to_string(), "a(n) = 3*a(n-1), a(0) = 1");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct GuessOptions(Limits);

impl Default for GuessOptions {
    fn default() -> Self {
        Self(Limits { kind: None, spare: DEFAULT_SPARE, unknowns: DEFAULT_UNKNOWNS })
    }
}

impl GuessOptions {
    /// Every kind, 3 terms to spare and up to 400 unknowns.
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// assert!(genfun::guess(&terms, &GuessOptions::new(), &Options::new()).is_ok());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Tries one kind only.
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// assert!(genfun::guess(&terms, &GuessOptions::new().kind(GuessKind::Constant), &Options::new()).is_ok());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn kind(self, kind: GuessKind) -> Self {
        Self(Limits { kind: Some(kind), ..self.0 })
    }

    /// How many terms must confirm a guess beyond those that determine it: at least 1. A prime under 256 multiplies it.
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// assert!(genfun::guess(&terms, &GuessOptions::new().spare(5), &Options::new()).is_err());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn spare(self, spare: usize) -> Self {
        Self(Limits { spare, ..self.0 })
    }

    /// The most unknowns, (order + 1) (degree + 1), with polynomial coefficients. An algebraic equation gets half.
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 1, 2, 6, 24, 120, 720, 5040].map(Number::from);
    /// assert!(genfun::guess(&terms, &GuessOptions::new().max_unknowns(3), &Options::new()).is_err());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn max_unknowns(self, unknowns: usize) -> Self {
        Self(Limits { unknowns, ..self.0 })
    }
}

/// A formula that fits some terms and is not proved. It displays as text that [`Formula::parse`] reads. See [`guess`].
///
/// ```
/// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
/// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
/// let guess = genfun::guess(&terms, &GuessOptions::new(), &Options::new())?;
/// assert_eq!(guess.to_string(), "a(n) = 2*a(n-1), a(0) = 1");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guess {
    pub(super) description: Description,
    pub(super) confirmations: usize,
    pub(super) first: i64,
    pub(super) prime: Option<Natural>,
}

/// Finds the simplest recurrence or algebraic equation that fits the terms, with some to spare.
///
/// Of `options`, `from` is the index of the first term, 0 by default, and the modulus must be prime. If nothing fits,
/// the error is of kind [`NoAnswer`](crate::ErrorKind::NoAnswer) and says what was ruled out.
///
/// ```
/// use genfun::{GuessKind, GuessOptions, Number, Options};
///
/// let terms = [1, 2, 6, 24, 120, 720, 5040, 40320].map(Number::from);
/// let guess = genfun::guess(&terms, &GuessOptions::new(), &Options::new().from(1))?;
/// assert_eq!(guess.to_string(), "a(n) = n*a(n-1), a(1) = 1");
/// assert_eq!((guess.kind(), guess.confirmations()), (GuessKind::Polynomial, 4));
/// assert_eq!(guess.recurrence().map(|recurrence| recurrence.order()), Some(1));
/// assert_eq!(guess.formula()?.coeff(10, &Options::new())?, 3628800.into());
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn guess(terms: &[Number], search_options: &GuessOptions, options: &Options) -> Result<Guess> {
    let (request, limits) = (options.request()?, search_options.0);
    if limits.spare == 0 {
        return Err(Error::invalid("at least 1 term must be to spare, since anything fits with none"));
    }
    let first = i64::try_from(&request.from.unwrap_or_default()).ok();
    let first = first.filter(|first| first.unsigned_abs() <= 10u64.pow(MAX_INDEX_DIGITS)).ok_or_else(|| {
        Error::limit(format!("the first index of a guess is limited to 10^{MAX_INDEX_DIGITS} in size"))
            .with_hint("number the terms from 0 with --from 0")
    })?;
    job::run(options, |control| {
        let digits = |term: &Number| term.0.numerator_ref().limb_count() + term.0.denominator_ref().limb_count();
        let bytes: f64 = terms.iter().map(|term| size_of::<Rational>() as f64 + 8.0 * digits(term) as f64).sum();
        control.reserve(3.0 * bytes, "the terms of a guess")?;
        let terms: Vec<Rational> = terms.iter().map(|term| term.0.clone()).collect();
        let (description, confirmations) = search(&terms, first, request.modulus.as_ref(), limits, control)?;
        Ok(Guess { description, confirmations, first, prime: request.modulus.clone() })
    })
}

/// Reads a pasted list, a b-file, or the JSON or CSV that [`Format`](crate::Format) writes. Returns the first index,
/// if the text gives one, and the terms. The span of an error refers to `text`.
///
/// ```
/// use genfun::{Number, parse_terms};
///
/// assert_eq!(parse_terms("[1, 1, 2, ...]")?, (None, [1, 1, 2].map(Number::from).to_vec()));
/// assert_eq!(parse_terms("# squares\n3 9\n4 16\n")?, (Some(3.into()), vec![9.into(), 16.into()]));
/// assert!(parse_terms("1, 1.2E+15").is_err());
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn parse_terms(text: &str) -> Result<(Option<Number>, Vec<Number>)> {
    let (first, terms) = read_list(text)?;
    Ok((first.map(|first| Number(first.into())), terms.into_iter().map(Number).collect()))
}

impl Guess {
    /// What was found.
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// let guess = genfun::guess(&terms, &GuessOptions::new(), &Options::new())?;
    /// assert_eq!(guess.kind(), GuessKind::Constant);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn kind(&self) -> GuessKind {
        match &self.description {
            Description::Recurrence(recurrence) if recurrence.degree() == 0 => GuessKind::Constant,
            Description::Recurrence(_) => GuessKind::Polynomial,
            Description::Algebraic(_) => GuessKind::Algebraic,
        }
    }

    /// The evidence: how many terms agree with the guess beyond those that determine it.
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// let guess = genfun::guess(&terms, &GuessOptions::new(), &Options::new())?;
    /// assert_eq!(guess.confirmations(), 4);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn confirmations(&self) -> usize {
        self.confirmations
    }

    /// The index of the first term that was given. An algebraic equation does not say it, so pass it to
    /// [`Options::from`].
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// assert_eq!(genfun::guess(&terms, &GuessOptions::new(), &Options::new().from(3))?.first_index(), 3);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn first_index(&self) -> i64 {
        self.first
    }

    /// The prime modulo which it was guessed. The formula gives the terms only with the same modulus.
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// let guess = genfun::guess(&terms, &GuessOptions::new(), &Options::new().modulus(1009))?;
    /// assert_eq!(guess.modulus(), Some(1009.into()));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn modulus(&self) -> Option<Number> {
        self.prime.as_ref().map(|prime| Number(prime.into()))
    }

    /// The recurrence, unless the guess is an algebraic equation. Then [`Formula::recurrence`] derives one.
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// let guess = genfun::guess(&terms, &GuessOptions::new(), &Options::new())?;
    /// assert_eq!(guess.recurrence().unwrap().order(), 1);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn recurrence(&self) -> Option<Recurrence> {
        match &self.description {
            Description::Recurrence(recurrence) => {
                Some(Recurrence { exact: recurrence.clone(), prime: self.prime.clone() })
            }
            Description::Algebraic(_) => None,
        }
    }

    /// The formula to ask for terms. It fails only if the text is past the limits on a formula's size.
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// let guess = genfun::guess(&terms, &GuessOptions::new(), &Options::new())?;
    /// assert_eq!(guess.formula()?.coeff(10, &Options::new())?, 1024.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn formula(&self) -> Result<Formula> {
        Formula::parse(&self.to_string())
    }

    /// The recurrence or equation on one line, in any [`Syntax`].
    ///
    /// ```
    /// # use genfun::{GuessKind, GuessOptions, Number, Options, Syntax};
    /// let terms = [1, 2, 4, 8, 16, 32].map(Number::from);
    /// let guess = genfun::guess(&terms, &GuessOptions::new(), &Options::new())?;
    /// assert_eq!(guess.write(Syntax::Maple), "{a(n) = 2*a(n-1), a(0) = 1}");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn write(&self, syntax: Syntax) -> String {
        match &self.description {
            Description::Recurrence(recurrence) => syntax.recurrence(recurrence),
            Description::Algebraic(equation) => syntax.series_equation(equation),
        }
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.write(Syntax::Text))
    }
}
