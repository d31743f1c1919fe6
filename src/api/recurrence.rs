//! A linear recurrence with its initial terms, and the forms in which it is written.

use std::fmt;

use super::{Formula, Number};
use crate::arith::Natural;
use crate::error::{Error, Result};
use crate::format::Syntax;
use crate::recurrence;

/// What describes the sequence of a [`Recurrence`].
///
/// ```
/// use genfun::{Form, Formula, Options, Syntax};
///
/// let recurrence = Formula::parse("a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1")?.recurrence(&Options::new())?;
/// assert_eq!(recurrence.write(Form::Rational, Syntax::Text)?, "x/(1-x-x^2)");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// The recurrence and its initial terms.
    #[default]
    Recurrence,
    /// A linear differential equation of the ordinary generating function, and its conditions.
    Differential,
    /// The ordinary generating function as a fraction in lowest terms. It needs constant coefficients.
    Rational,
}

impl Form {
    /// Every form, with its name on the command line.
    pub const NAMES: &[(&str, Self)] =
        &[("recurrence", Self::Recurrence), ("differential", Self::Differential), ("rational", Self::Rational)];
}

/// A sequence given by its initial terms and, after them, by c_0(n) a(n) + ... + c_r(n) a(n - r) = 0.
///
/// It displays as a formula that [`Formula::parse`] reads. Two are equal if they are written alike.
///
/// ```
/// use genfun::{Formula, Number, Options};
///
/// let catalan = Formula::parse("A = 1 + x*A^2")?.recurrence(&Options::new())?;
/// assert_eq!(catalan.to_string(), "(n+1)*a(n) = 2*(2*n-1)*a(n-1), a(0) = 1");
/// assert_eq!((catalan.order(), catalan.degree(), catalan.first_index()), (1, 1, 0));
/// assert_eq!(catalan.coefficients(), [[1, 1].map(Number::from), [2, -4].map(Number::from)]);
/// assert_eq!(catalan.initial_terms(), [Number::from(1)]);
/// assert_eq!(catalan.formula()?.coeff(10, &Options::new())?, 16796.into());
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Recurrence {
    pub(super) exact: recurrence::Recurrence,
    /// The prime modulo which it was guessed.
    pub(super) prime: Option<Natural>,
}

impl Recurrence {
    /// How far back the recurrence reaches.
    ///
    /// ```
    /// # use genfun::{Form, Formula, Number, Options, Syntax};
    /// let recurrence = Formula::parse("a(n) = n*a(n-1), a(1) = 1")?.recurrence(&Options::new())?;
    /// assert_eq!(recurrence.order(), 1);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn order(&self) -> usize {
        self.exact.order()
    }

    /// The highest degree of a coefficient.
    ///
    /// ```
    /// # use genfun::{Form, Formula, Number, Options, Syntax};
    /// let recurrence = Formula::parse("a(n) = n*a(n-1), a(1) = 1")?.recurrence(&Options::new())?;
    /// assert_eq!(recurrence.degree(), 1);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn degree(&self) -> usize {
        self.exact.degree()
    }

    /// The index of the first term.
    ///
    /// ```
    /// # use genfun::{Form, Formula, Number, Options, Syntax};
    /// let recurrence = Formula::parse("a(n) = n*a(n-1), a(1) = 1")?.recurrence(&Options::new())?;
    /// assert_eq!(recurrence.first_index(), 1);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn first_index(&self) -> i64 {
        self.exact.first
    }

    /// The prime modulo which it was guessed. The formula gives the terms only with the same modulus.
    ///
    /// ```
    /// # use genfun::{Form, Formula, Number, Options, Syntax};
    /// let recurrence = Formula::parse("a(n) = n*a(n-1), a(1) = 1")?.recurrence(&Options::new())?;
    /// assert_eq!(recurrence.modulus(), None);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn modulus(&self) -> Option<Number> {
        self.prime.as_ref().map(|prime| Number(prime.into()))
    }

    /// The polynomials c_0 to c_r, each as its whole coefficients from the constant term up. Zero has none.
    ///
    /// ```
    /// # use genfun::{Form, Formula, Number, Options, Syntax};
    /// let recurrence = Formula::parse("a(n) = n*a(n-1), a(1) = 1")?.recurrence(&Options::new())?;
    /// assert_eq!(format!("{:?}", recurrence.coefficients()), "[[1], [0, -1]]");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn coefficients(&self) -> Vec<Vec<Number>> {
        self.exact.coefficients.iter().map(|c| c.coefficients().iter().map(|c| Number(c.into())).collect()).collect()
    }

    /// The terms before the recurrence takes over: at least as many as the order.
    ///
    /// ```
    /// # use genfun::{Form, Formula, Number, Options, Syntax};
    /// let recurrence = Formula::parse("a(n) = n*a(n-1), a(1) = 1")?.recurrence(&Options::new())?;
    /// assert_eq!(recurrence.initial_terms(), [Number::from(1)]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn initial_terms(&self) -> Vec<Number> {
        self.exact.initial.iter().cloned().map(Number).collect()
    }

    /// The formula to ask for terms. It fails only if the text is past the limits on a formula's size.
    ///
    /// ```
    /// # use genfun::{Form, Formula, Number, Options, Syntax};
    /// let recurrence = Formula::parse("a(n) = n*a(n-1), a(1) = 1")?.recurrence(&Options::new())?;
    /// assert_eq!(recurrence.formula()?.coeff(5, &Options::new())?, 120.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn formula(&self) -> Result<Formula> {
        Formula::parse(&self.to_string())
    }

    /// One line that describes the sequence. See [`Form`] and [`Syntax`].
    ///
    /// ```
    /// # use genfun::{Form, Formula, Number, Options, Syntax};
    /// let recurrence = Formula::parse("a(n) = n*a(n-1), a(1) = 1")?.recurrence(&Options::new())?;
    /// assert_eq!(recurrence.write(Form::Recurrence, Syntax::Maple)?, "{a(n) = n*a(n-1), a(1) = 1}");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn write(&self, form: Form, syntax: Syntax) -> Result<String> {
        match form {
            Form::Recurrence => Ok(syntax.recurrence(&self.exact)),
            Form::Differential => Ok(syntax.series_equation(&self.exact.differential(self.prime.as_ref()))),
            Form::Rational if self.degree() == 0 => Ok(syntax.fraction(&self.exact.differential(self.prime.as_ref()))),
            Form::Rational => {
                Err(Error::no_answer("the recurrence's coefficients depend on n, so it gives no fraction")
                    .with_hint("use --as differential or --as recurrence"))
            }
        }
    }
}

impl fmt::Display for Recurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Syntax::Text.recurrence(&self.exact))
    }
}

impl fmt::Debug for Recurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Recurrence").field(&self.to_string()).finish()
    }
}
