//! What is asked of a formula, and with what resources.

use std::fmt;
use std::sync::Arc;

use super::{Number, job};
use crate::arith::Natural;
use crate::control::Monitor;
use crate::error::{Error, Result};
use crate::plan::{Method, Request};

const DEFAULT_COUNT: u64 = 20;

/// Which terms to compute, in what ring, and with what resources. The values are checked when a job starts.
///
/// ```
/// use genfun::{Formula, Options};
///
/// let options = Options::new().from(10).count(3).modulus(100).threads(1).max_memory(1 << 30);
/// assert_eq!(*Formula::parse("1/(1-2*x)")?.words(&options)?, [24, 48, 96]);
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
#[non_exhaustive]
pub struct Options {
    count: Option<u64>,
    from: Option<Number>,
    modulus: Option<Number>,
    egf: Option<bool>,
    method: Method,
    pub(super) threads: Option<usize>,
    pub(super) max_memory: Option<u64>,
    pub(super) monitor: Option<Arc<dyn Monitor>>,
}

impl Options {
    /// Twenty exact terms, on all cores, in the memory that is available.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert_eq!(Formula::parse("exp(x)")?.terms(&Options::new())?.len(), 20);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// How many terms.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert_eq!(Formula::parse("exp(x)")?.terms(&Options::new().count(3))?.len(), 3);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn count(self, count: u64) -> Self {
        Self { count: Some(count), ..self }
    }

    /// The first index. By default 0, the lowest exponent if that is negative, or a recurrence's first index.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert_eq!(Formula::parse("1/(1-2*x)")?.terms(&Options::new().from(10))?[0], 1024.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn from(self, index: impl Into<Number>) -> Self {
        Self { from: Some(index.into()), ..self }
    }

    /// Reduces the exact terms modulo a whole number, at least 1 and of any size.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert_eq!(Formula::parse("exp(x)")?.coeff(2, &Options::new().modulus(7))?, 4.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn modulus(self, modulus: impl Into<Number>) -> Self {
        Self { modulus: Some(modulus.into()), ..self }
    }

    /// Whether to multiply the nth coefficient by n!. By default as the text says, else not.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert_eq!(Formula::parse("1/(1-x)")?.coeff(5, &Options::new().egf(true))?, 120.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn egf(self, egf: bool) -> Self {
        Self { egf: Some(egf), ..self }
    }

    /// Forces a method. All methods that apply give the same terms.
    ///
    /// ```
    /// # use genfun::{Formula, Method, Options};
    /// assert_eq!(Formula::parse("1/(1-2*x)")?.coeff(5, &Options::new().method(Method::Halving))?, 32.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// How many threads the job starts, from 1 to 1024. By default one for each core.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert!(Formula::parse("exp(x)")?.terms(&Options::new().threads(0)).is_err());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Refuses work estimated to need more bytes than this. By default, most of what is available.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Formula, Options};
    /// let outcome = Formula::parse("exp(x)")?.terms(&Options::new().count(1 << 20).max_memory(1 << 20));
    /// assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Limit);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Receives notes, explanations and progress, and may cancel the job.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use genfun::{ErrorKind, Formula, Monitor, Options};
    ///
    /// struct Impatient;
    /// impl Monitor for Impatient {
    ///     fn is_cancelled(&self) -> bool {
    ///         true
    ///     }
    /// }
    /// let outcome = Formula::parse("exp(x)")?.terms(&Options::new().monitor(Arc::new(Impatient)));
    /// assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn monitor(self, monitor: Arc<dyn Monitor>) -> Self {
        Self { monitor: Some(monitor), ..self }
    }

    /// Fails if `what` does not fit in a job's memory. For the Python package, and no part of the stable API.
    #[doc(hidden)]
    pub fn reserve(&self, bytes: f64, what: &str) -> Result<()> {
        job::control(self)?.0.reserve(bytes, what)
    }

    pub(super) fn request(&self) -> Result<Request> {
        let modulus = self.modulus.as_ref().map(|modulus| {
            let positive = Natural::try_from(modulus.integer("the modulus")?).ok().filter(|modulus| *modulus != 0u32);
            positive.ok_or_else(|| {
                Error::invalid("the modulus must be at least 1").with_hint("leave the modulus out for exact terms")
            })
        });
        Ok(Request {
            from: self.from.as_ref().map(|from| from.integer("an index")).transpose()?,
            count: self.count.unwrap_or(DEFAULT_COUNT),
            modulus: modulus.transpose()?,
            egf: self.egf,
            method: self.method,
        })
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("count", &self.count)
            .field("from", &self.from)
            .field("modulus", &self.modulus)
            .field("egf", &self.egf)
            .field("method", &self.method)
            .field("threads", &self.threads)
            .field("max_memory", &self.max_memory)
            .finish_non_exhaustive()
    }
}
