//! Formulas in two variables.

use std::fmt;
use std::io::Write;

use super::{Formula, Number, Options, TermWriter, Terms, job};
use crate::arith::{Block, Rational, Sink};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::family::bivariate::Cell;
use crate::format::Format;
use crate::format::grid::{self, Order};
use crate::plan::bivariate as plan;

/// The largest index in two variables.
const MAX_INDEX: usize = 1 << 48;

/// The coefficients of x^n y^k for n and k below two bounds.
///
/// ```
/// # use genfun::{Format, Formula, Options, Order};
/// let table = Formula::parse("1/(1-x-y)")?.table(2, 3, &Options::new())?;
/// assert_eq!(table.get(1, 2), Some(3.into()));
/// let mut text = Vec::new();
/// table.write(&Options::new(), Format::List, Order::default(), &mut text)?;
/// assert_eq!(text, b"1  1  1\n1  2  3\n");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    cols: usize,
    entries: Vec<Rational>,
}

/// The recurrences of a rational function P/Q in two variables, as text. c(n, k) is the coefficient of 1/Q, and 0 at a
/// negative index. It displays as all four, one a line.
///
/// ```
/// # use genfun::{Formula, Options};
/// let all = Formula::parse("1/(1-x-y)")?.recurrences(&Options::new())?;
/// assert_eq!(all.in_n, "(n)*c(n,k) + (-n - k)*c(n-1,k) = 0");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Recurrences {
    /// N, which moves in n alone.
    pub in_n: String,
    /// K, which moves in k alone.
    pub in_k: String,
    /// B, with the constant coefficients of Q.
    pub in_both: String,
    /// The formula's own coefficients, in terms of c.
    pub numerator: String,
}

fn index(value: &Number) -> Result<usize> {
    match value.integer("an index")? {
        value if value < 0 => Err(Error::invalid("in two variables an index cannot be negative")),
        value => usize::try_from(&value)
            .ok()
            .filter(|&index| index <= MAX_INDEX)
            .ok_or_else(|| Error::limit("in two variables an index is at most 2^48")),
    }
}

impl Formula {
    /// The variables, in the order of the indices.
    ///
    /// ```
    /// assert_eq!(genfun::Formula::parse("1/(1-y-x)")?.vars(), ["x", "y"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn vars(&self) -> &[String] {
        &self.0.variables
    }

    fn cells(
        &self,
        count: f64,
        cells: impl Iterator<Item = Cell>,
        options: &Options,
        control: &Control,
    ) -> Result<Vec<Rational>> {
        control.reserve(count * 160.0, "this many coefficients")?;
        self.introduce(control);
        plan::coefficients(&self.0, &cells.collect::<Vec<_>>(), &options.request()?, control)
    }

    /// The coefficient of x^i y^j.
    ///
    /// ```
    /// # use genfun::{Formula, Options};
    /// assert_eq!(Formula::parse("1/(1-x-y-x*y)")?.coeff2(3, 3, &Options::new())?, 63.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn coeff2(&self, i: impl Into<Number>, j: impl Into<Number>, options: &Options) -> Result<Number> {
        let cell = (index(&i.into())?, index(&j.into())?);
        job::run(options, |control| Ok(Number(self.cells(1.0, [cell].into_iter(), options, control)?.swap_remove(0))))
    }

    /// The coefficients of x^n y^k for n below `rows` and k below `cols`. With [`Options::egf`], row n is multiplied by n!.
    ///
    /// ```
    /// # use genfun::{Format, Formula, Options, Order};
    /// let table = Formula::parse("1/(1-x-x*y)")?.table(3, 3, &Options::new())?;
    /// assert_eq!(table.get(2, 1), Some(2.into()));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn table(&self, rows: usize, cols: usize, options: &Options) -> Result<Table> {
        let cells = (0..if cols == 0 { 0 } else { rows }).flat_map(|n| (0..cols).map(move |k| (n, k)));
        job::run(options, |control| {
            Ok(Table { cols, entries: self.cells(rows as f64 * cols as f64, cells, options, control)? })
        })
    }

    fn send_diagonal(&self, options: &Options, control: &Control, sink: &mut dyn Sink) -> Result<()> {
        let request = options.request()?;
        let from = index(&Number(request.from.unwrap_or_default().into()))?;
        let terms =
            self.cells(request.count as f64, (from..).take(request.count as usize).map(|n| (n, n)), options, control)?;
        sink.start(&from.into()).and_then(|()| sink.put(Block::Rationals(terms)))
    }

    /// The coefficients of (x y)^n.
    ///
    /// ```
    /// # use genfun::{Formula, Number, Options};
    /// assert_eq!(*Formula::parse("1/(1-x-y)")?.diagonal(&Options::new().count(4))?, [1, 2, 6, 20].map(Number::from));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn diagonal(&self, options: &Options) -> Result<Terms> {
        job::run(options, |control| {
            let mut gatherer = super::terms::Gatherer::new(0, control)?;
            self.send_diagonal(options, control, &mut gatherer).map(|()| gatherer.into_terms())
        })
    }

    /// Writes [`Self::diagonal`] as text.
    ///
    /// ```
    /// # use genfun::{Format, Formula, Options, Order};
    /// let mut text = Vec::new();
    /// Formula::parse("1/(1-x-y)")?.write_diagonal(&Options::new().count(4), Format::List, &mut text)?;
    /// assert_eq!(text, b"1, 2, 6, 20\n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn write_diagonal(&self, options: &Options, format: Format, output: impl Write + Send) -> Result<()> {
        self.write_diagonal_to(options, &mut TermWriter::new(format, output))
    }

    pub(crate) fn write_diagonal_to(
        &self,
        options: &Options,
        writer: &mut TermWriter<impl Write + Send>,
    ) -> Result<()> {
        job::run(options, |control| writer.print(control, |sink| self.send_diagonal(options, control, sink)))
    }

    /// Derives the proved [`Recurrences`] of a rational function in two variables.
    ///
    /// ```
    /// # use genfun::{Format, Formula, Options, Order};
    /// assert_eq!(Formula::parse("1/(1-x-y)")?.recurrences(&Options::new())?.to_string().lines().count(), 4);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn recurrences(&self, options: &Options) -> Result<Recurrences> {
        if options.request()?.egf.or(self.0.egf) == Some(true) {
            return Err(Error::unsupported("in two variables, recurrences are those of the plain coefficients")
                .with_hint("use --ogf"));
        }
        let (numerator, rules) = job::run(options, |control| plan::recurrences(&self.0, control))?;
        let [in_n, in_k, in_both, numerator] = grid::recurrences(&numerator, &rules);
        Ok(Recurrences { in_n, in_k, in_both, numerator })
    }
}

impl Table {
    /// The coefficient of x^n y^k, if it is in the table.
    ///
    /// ```
    /// # use genfun::{Format, Formula, Options, Order};
    /// let table = Formula::parse("1/(1-x-x*y)")?.table(3, 3, &Options::new())?;
    /// assert_eq!((table.get(2, 2), table.get(0, 3)), (Some(1.into()), None));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn get(&self, n: usize, k: usize) -> Option<Number> {
        self.entries.get(n.checked_mul(self.cols)?.checked_add(k)?).filter(|_| k < self.cols).cloned().map(Number)
    }

    /// Writes it aligned (which [`Format::List`] stands for), as JSON, as CSV, or as a b-file in an order.
    ///
    /// ```
    /// # use genfun::{Format, Formula, Options, Order};
    /// let table = Formula::parse("1/(1-x-x*y)")?.table(3, 3, &Options::new())?;
    /// let mut text = Vec::new();
    /// table.write(&Options::new(), Format::Bfile, Order::Triangle, &mut text)?;
    /// assert_eq!(text, b"0 1\n1 1\n2 1\n3 1\n4 2\n5 1\n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn write(&self, options: &Options, format: Format, order: Order, output: impl Write + Send) -> Result<()> {
        let mut output = std::io::BufWriter::new(output);
        job::run(options, |_| {
            Ok(grid::write_table(&mut output, &self.entries, self.cols, format, order).and_then(|()| output.flush())?)
        })
    }
}

impl fmt::Display for Recurrences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "N: {}\nK: {}\nB: {}\n{}", self.in_n, self.in_k, self.in_both, self.numerator)
    }
}
