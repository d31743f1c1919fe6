//! The one error type.

use std::fmt;
use std::ops::Range;

/// The result of every fallible call in this crate.
///
/// ```
/// fn catalan(n: u64) -> genfun::Result<genfun::Number> {
///     genfun::Formula::parse("A = 1 + x*A^2")?.coeff(n, &genfun::Options::new())
/// }
/// assert_eq!(catalan(4)?, 14.into());
/// # Ok::<(), genfun::Error>(())
/// ```
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A range of bytes in the text that was read.
pub(crate) type Span = Range<usize>;

/// Why a request failed.
///
/// ```
/// # use genfun::{ErrorKind, Formula, Options};
/// let outcome = Formula::parse("exp(x)")?.coeff(2, &Options::new().modulus(2));
/// assert_eq!(outcome.unwrap_err().kind(), ErrorKind::NotInvertible);
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input cannot be read.
    Syntax,
    /// An argument is missing or invalid.
    InvalidArgument,
    /// The request is readable and has no answer: a division by zero, a divergent sum, no solution.
    NoAnswer,
    /// The request has several answers, or a value is missing that would pick one.
    Undetermined,
    /// A denominator has no inverse modulo the modulus.
    NotInvertible,
    /// The request is readable, but no method, or not the method asked for, applies to it.
    Unsupported,
    /// The request is past a limit of size or memory.
    Limit,
    /// The [`Monitor`](crate::Monitor) asked to stop.
    Cancelled,
    /// Reading or writing failed.
    Io,
}

/// An error: its kind, what went wrong, where in the text, and what to try.
///
/// ```
/// # use genfun::{ErrorKind, Formula};
/// let error = Formula::parse("1/sqtr(1-x)").unwrap_err();
/// assert_eq!(error.to_string(), format!("{} ({})", error.message(), error.hint().unwrap()));
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    span: Option<Span>,
    hint: Option<String>,
    io: Option<std::io::ErrorKind>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), span: None, hint: None, io: None }))
    }

    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn no_answer(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NoAnswer, message)
    }

    pub(crate) fn undetermined(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Undetermined, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// Marks the place, unless a narrower one is marked already.
    pub(crate) fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    pub(crate) fn prefixed(mut self, context: &str) -> Self {
        self.0.message.insert_str(0, context);
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// The kind of failure.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Formula};
    /// let error = Formula::parse("1/sqtr(1-x)").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Syntax);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without the hint.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Formula};
    /// let error = Formula::parse("1/sqtr(1-x)").unwrap_err();
    /// assert!(error.message().contains("sqtr"));
    /// ```
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The bytes of the input text at fault, if one place is.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Formula};
    /// let error = Formula::parse("1/sqtr(1-x)").unwrap_err();
    /// assert_eq!(error.span(), Some(2..6));
    /// ```
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    /// What to try instead.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Formula};
    /// let error = Formula::parse("1/sqtr(1-x)").unwrap_err();
    /// assert!(error.hint().unwrap().contains("sqrt"));
    /// ```
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The operating system's reason, for an error of kind [`ErrorKind::Io`].
    ///
    /// ```
    /// # use genfun::{Format, Formula, Options};
    /// let outcome = Formula::parse("exp(x)")?.write_terms(&Options::new(), Format::List, &mut [0; 4][..]);
    /// assert_eq!(outcome.unwrap_err().io_kind(), Some(std::io::ErrorKind::WriteZero));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn io_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.io
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(f, " ({hint})"))
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(cause: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, cause.to_string());
        error.0.io = Some(cause.kind());
        error
    }
}
