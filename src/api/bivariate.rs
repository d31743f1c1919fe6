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
/// table.write(Format::List, Order::default(), &mut text)?;
/// assert_eq!(text, b"1  1  1\n1  2  3\n");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    columns: usize,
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
    pub fn variables(&self) -> &[String] {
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

    /// See [`Table`]. With [`Options::egf`], row n is multiplied by n!.
    pub fn table(&self, rows: usize, columns: usize, options: &Options) -> Result<Table> {
        let cells = (0..if columns == 0 { 0 } else { rows }).flat_map(|n| (0..columns).map(move |k| (n, k)));
        job::run(options, |control| {
            Ok(Table { columns, entries: self.cells(rows as f64 * columns as f64, cells, options, control)? })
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
    pub fn write_diagonal(&self, options: &Options, writer: &mut TermWriter<impl Write + Send>) -> Result<()> {
        job::run(options, |control| writer.print(control, |sink| self.send_diagonal(options, control, sink)))
    }

    /// See [`Recurrences`].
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
    pub fn get(&self, n: usize, k: usize) -> Option<Number> {
        self.entries.get(n.checked_mul(self.columns)?.checked_add(k)?).filter(|_| k < self.columns).cloned().map(Number)
    }

    /// Writes it aligned (which [`Format::List`] stands for), as JSON, as CSV, or as a b-file in an order.
    pub fn write(&self, format: Format, order: Order, output: impl Write + Send) -> Result<()> {
        let mut output = std::io::BufWriter::new(output);
        job::run(&Options::new(), |_| {
            Ok(grid::write_table(&mut output, &self.entries, self.columns, format, order)
                .and_then(|()| output.flush())?)
        })
    }
}

impl fmt::Display for Recurrences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "N: {}\nK: {}\nB: {}\n{}", self.in_n, self.in_k, self.in_both, self.numerator)
    }
}
