//! A parsed formula, and the ways to ask for its terms.

use std::fmt::{self, Write as _};
use std::io::Write;
use std::ops::ControlFlow;
use std::str::FromStr;
use std::sync::Arc;

use super::terms::{Callback, Gatherer};
use super::{Number, Options, Recurrence, TermWriter, Terms, job};
use crate::arith::Sink;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::formula::{self, Reading, ast::Tree};
use crate::plan::{self, Request};

/// An explanation quotes at most this much of the formula.
const QUOTED_BYTES: usize = 2000;

/// What a formula's text leaves unsaid.
///
/// ```
/// use genfun::{Formula, Options, ParseOptions};
///
/// let formula = Formula::parse_with("1/(1-3*t)", &ParseOptions::new().vars(["t"]))?;
/// assert_eq!(formula.coeff(2, &Options::new())?, 9.into());
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct ParseOptions(Reading);

impl ParseOptions {
    /// Everything is told from the text.
    ///
    /// ```
    /// # use genfun::{Formula, Options, ParseOptions};
    /// assert_eq!(Formula::parse_with("1/(1-q)", &ParseOptions::new())?.vars(), ["q"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// The variables, in order.
    ///
    /// ```
    /// # use genfun::{Formula, Options, ParseOptions};
    /// let formula = Formula::parse_with("x + 5*y", &ParseOptions::new().vars(["y", "x"]))?;
    /// assert_eq!(formula.coeff2(1, 0, &Options::new())?, 5.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn vars(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.variables = names.into_iter().map(Into::into).collect();
        self
    }

    /// The unknown of a system whose terms are wanted. By default the first.
    ///
    /// ```
    /// # use genfun::{Formula, Options, ParseOptions};
    /// let formula = Formula::parse_with("A = 1 + x*B; B = A^2", &ParseOptions::new().unknown("B"))?;
    /// assert_eq!(formula.coeff(2, &Options::new())?, 5.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn unknown(mut self, name: impl Into<String>) -> Self {
        self.0.unknown = Some(name.into());
        self
    }

    /// A recurrence's initial values, or the leading terms that pick an equation's solution: `a(0)=1, a(1)=3`.
    ///
    /// ```
    /// # use genfun::{Formula, Options, ParseOptions};
    /// let formula = Formula::parse_with("a(n) = 2*a(n-1)", &ParseOptions::new().initial("a(0)=3"))?;
    /// assert_eq!(formula.coeff(2, &Options::new())?, 12.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn initial(mut self, values: impl Into<String>) -> Self {
        self.0.initial = Some(values.into());
        self
    }
}

/// A formula that has been read. It displays as it was understood, and is cheap to clone.
///
/// ```
/// use genfun::{ErrorKind, Formula};
///
/// assert!(Formula::parse("E.g.f.: exp(exp(x)-1)").is_ok());
/// let error = Formula::parse("sqtr(1-x)").unwrap_err();
/// assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, Some(0..4)));
/// ```
#[derive(Clone)]
pub struct Formula(pub(super) Arc<Tree>);

impl Formula {
    /// Reads a formula. The spans of errors, here and from later jobs, refer to `text`.
    ///
    /// ```
    /// assert_eq!(genfun::Formula::parse("G.f.: 1/(1-2z)")?.vars(), ["z"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_with(text, &ParseOptions::new())
    }

    /// Reads a formula with its variables, unknown or initial values given apart. See [`ParseOptions`].
    ///
    /// ```
    /// # use genfun::{Formula, Options, ParseOptions};
    /// let formula = Formula::parse_with("A^2 = 1 + 2*x", &ParseOptions::new().initial("-1"))?;
    /// assert_eq!(formula.coeff(1, &Options::new())?, (-1).into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parse_with(text: &str, options: &ParseOptions) -> Result<Self> {
        job::on_large_stack(|| formula::parse(text, &options.0)).map(|tree| Self(Arc::new(tree)))
    }

    /// Computes terms and keeps them all.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// let terms = Formula::parse("log(1+x)")?.terms(&Options::new().count(4))?;
    /// assert_eq!(format!("{:?}", &terms[..]), "[0, 1, -1/2, 1/3]");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn terms(&self, options: &Options) -> Result<Terms> {
        self.gather(options, &options.request()?)
    }

    /// Computes terms as machine words, with no allocation for each. Needs a modulus of at most 2^64.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// let formula = Formula::parse("1/(1+x)")?;
    /// assert_eq!(*formula.words(&Options::new().count(3).modulus(7))?, [1, 6, 1]);
    /// assert!(formula.words(&Options::new()).is_err());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn words(&self, options: &Options) -> Result<Terms<u64>> {
        let request = options.request()?;
        if request.modulus.as_ref().is_none_or(|modulus| *modulus > 1u128 << 64) {
            return Err(Error::invalid("words need a modulus of at most 2^64").with_hint("set one, or call `terms`"));
        }
        self.gather(options, &request)
    }

    /// Computes the term of one index. The options' `from` and `count` are ignored.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert_eq!(Formula::parse("1/(1-x-x^2)")?.coeff(10, &Options::new())?, 89.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn coeff(&self, index: impl Into<Number>, options: &Options) -> Result<Number> {
        let mut terms = self.terms(&options.clone().from(index).count(1))?.into_vec();
        Ok(terms.pop().expect("a method sends as many terms as were asked for"))
    }

    /// Passes each index and term to `visit`, in order, until it breaks. No term is kept. `visit` runs on one of
    /// the job's threads, and may have seen some terms before an error.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// use std::ops::ControlFlow;
    ///
    /// let mut first_large = None;
    /// Formula::parse("1/(1-2*x)")?.for_each_term(&Options::new().count(50), |index, term| {
    ///     if term < 1000.into() {
    ///         return ControlFlow::Continue(());
    ///     }
    ///     first_large = Some(index.clone());
    ///     ControlFlow::Break(())
    /// })?;
    /// assert_eq!(first_large, Some(10.into()));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn for_each_term(
        &self,
        options: &Options,
        visit: impl FnMut(&Number, Number) -> ControlFlow<()> + Send,
    ) -> Result<()> {
        let (request, mut callback) = (options.request()?, Callback::new(visit));
        let outcome = job::run(options, |control| self.send(&request, control, &mut callback));
        if callback.has_stopped() { Ok(()) } else { outcome }
    }

    /// Writes terms as text, in large pieces, so `output` needs no buffer. It is the fastest way to decimal digits.
    ///
    /// ```
    /// # use genfun::{Format, Formula, Options};
    /// let mut text = Vec::new();
    /// Formula::parse("1/(1-3*x)")?.write_terms(&Options::new().count(3), Format::Bfile, &mut text)?;
    /// assert_eq!(text, b"0 1\n1 3\n2 9\n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn write_terms(&self, options: &Options, format: Format, output: impl Write + Send) -> Result<()> {
        self.write_to(options, &mut TermWriter::new(format, output))
    }

    /// As [`write_terms`](Self::write_terms), through a writer that can say afterwards how far it got.
    pub(crate) fn write_to(&self, options: &Options, writer: &mut TermWriter<impl Write + Send>) -> Result<()> {
        let request = options.request()?;
        job::run(options, |control| writer.print(control, |sink| self.send(&request, control, sink)))
    }

    /// Derives a linear recurrence with polynomial coefficients that is proved to give all the exact terms. Of the
    /// options, `egf` and the resources apply.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// let involutions = Formula::parse("E.g.f.: exp(x+x^2/2)")?.recurrence(&Options::new())?;
    /// assert_eq!(involutions.to_string(), "a(n) = a(n-1) + (n-1)*a(n-2), a(0) = 1, a(1) = 1");
    /// assert!(Formula::parse("exp(exp(x)-1)")?.recurrence(&Options::new()).is_err());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn recurrence(&self, options: &Options) -> Result<Recurrence> {
        let egf = options.request()?.egf;
        job::run(options, |control| {
            self.introduce(control);
            plan::recurrence(&self.0, egf, control).map(|exact| Recurrence { exact, prime: None })
        })
    }

    fn gather<T>(&self, options: &Options, request: &Request) -> Result<Terms<T>>
    where
        T: Send,
        for<'a> Gatherer<'a, T>: Sink,
    {
        job::run(options, |control| {
            let mut gatherer = Gatherer::new(request.count, control)?;
            self.send(request, control, &mut gatherer)?;
            Ok(gatherer.into_terms())
        })
    }

    fn send(&self, request: &Request, control: &Control, sink: &mut dyn Sink) -> Result<()> {
        self.introduce(control);
        plan::terms(&self.0, request, control, sink)
    }

    /// Says how the text was read.
    pub(super) fn introduce(&self, control: &Control) {
        self.0.notes.iter().for_each(|note| control.note(note));
        let mut quotation = Quotation(String::new());
        let ellipsis = if write!(quotation, "{}", self.0).is_ok() { "" } else { " ..." };
        control.explain(&format!("formula: {}{ellipsis}", quotation.0));
    }
}

/// Text that refuses to grow past [`QUOTED_BYTES`].
struct Quotation(String);

impl fmt::Write for Quotation {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|letter| (self.0.len() < QUOTED_BYTES).then(|| self.0.push(letter)).ok_or(fmt::Error))
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = job::on_large_stack(|| Ok(self.0.to_string()));
        f.pad(&text.unwrap_or_else(|_| self.0.to_string()))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Formula").field(&self.to_string()).finish()
    }
}
