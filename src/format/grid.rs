//! Tables of coefficients, and recurrences in two indices, as text.

use std::fmt::Write as _;
use std::io::{self, Write};

use malachite_base::num::arithmetic::traits::UnsignedAbs;
use rayon::prelude::*;

use super::Format;
use crate::arith::Rational;
use crate::family::bivariate::recurrences::Rule;
use crate::family::bivariate::{Bivariate, Cell};

/// How a b-file reads a table.
///
/// ```
/// # use genfun::{Format, Formula, Options, Order};
/// let (options, mut text) = (Options::new(), Vec::new());
/// let table = Formula::parse("1 + 2*x + 3*y")?.table(2, 2, &options)?;
/// table.write(&options, Format::Bfile, Order::Antidiagonals, &mut text)?;
/// assert_eq!(text, b"0 1\n1 3\n2 2\n");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// By rows of the triangle k <= n.
    #[default]
    Triangle,
    /// By the whole antidiagonals, each from (0, d) to (d, 0).
    Antidiagonals,
}

impl Order {
    /// Every order, with its name on the command line.
    pub const NAMES: &[(&str, Self)] = &[("triangle", Self::Triangle), ("antidiagonals", Self::Antidiagonals)];
}

/// `entries` holds one row after another.
pub(crate) fn write_table(
    out: &mut impl Write,
    entries: &[Rational],
    columns: usize,
    format: Format,
    order: Order,
) -> io::Result<()> {
    let texts: Vec<String> = entries.par_iter().map(Rational::to_string).collect();
    let rows: Vec<&[String]> = texts.chunks(columns.max(1)).collect();
    match format {
        Format::Json => writeln!(
            out,
            "{{\"rows\": [{}]}}",
            rows.iter().map(|row| format!("[\"{}\"]", row.join("\", \""))).collect::<Vec<_>>().join(", ")
        ),
        Format::Csv => {
            writeln!(out, "n{}", (0..columns).map(|k| format!(",{k}")).collect::<String>())?;
            rows.iter().enumerate().try_for_each(|(n, row)| writeln!(out, "{n},{}", row.join(",")))
        }
        Format::Bfile => {
            let lines = if order == Order::Triangle { rows.len() } else { rows.len().min(columns) };
            let cells = (0..lines).flat_map(|line| {
                (0..=line).map(move |k| if order == Order::Triangle { (line, k) } else { (k, line - k) })
            });
            cells
                .filter_map(|(n, k)| rows[n].get(k))
                .enumerate()
                .try_for_each(|(index, text)| writeln!(out, "{index} {text}"))
        }
        Format::List => {
            let widths: Vec<usize> =
                (0..columns).map(|k| rows.iter().map(|row| row[k].len()).max().unwrap_or(0)).collect();
            let padded = |(text, width): (&String, &usize)| " ".repeat(width - text.len()) + text;
            rows.iter().try_for_each(|row| {
                writeln!(out, "{}", row.iter().zip(&widths).map(padded).collect::<Vec<_>>().join("  "))
            })
        }
    }
}

/// A sum of terms, each a whole factor and a text that may be empty.
fn sum(terms: impl Iterator<Item = (crate::arith::Integer, String)>) -> String {
    let mut text = String::new();
    for (factor, rest) in terms {
        let sign = [[" + ", " - "], ["", "-"]][usize::from(text.is_empty())][usize::from(factor < 0)];
        let _ = match factor.unsigned_abs() {
            size if rest.is_empty() => write!(text, "{sign}{size}"),
            size if size == 1u32 => write!(text, "{sign}{rest}"),
            size => write!(text, "{sign}{size}*{rest}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

fn monomial((u, v): Cell) -> String {
    let power =
        |(name, exponent): (&str, usize)| if exponent == 1 { name.to_string() } else { format!("{name}^{exponent}") };
    [("n", u), ("k", v)].into_iter().filter(|(_, exponent)| *exponent > 0).map(power).collect::<Vec<_>>().join("*")
}

/// The sum of p(n, k) c(n - a, k - b).
fn combination<'a>(steps: impl Iterator<Item = (Cell, &'a Bivariate)>) -> String {
    let index = |name: &str, step: usize| if step == 0 { name.to_string() } else { format!("{name}-{step}") };
    sum(steps.map(|((a, b), p)| {
        let term = format!("c({},{})", index("n", a), index("k", b));
        match p.terms().next() {
            Some(((0, 0), c)) if p.len() == 1 => (c.clone(), term),
            _ => (1.into(), format!("({})*{term}", sum(p.terms().rev().map(|(cell, c)| (c.clone(), monomial(cell)))))),
        }
    }))
}

/// The recurrences N, K and B of the coefficients c of 1/Q, and the coefficients a of P/Q in terms of c.
pub(crate) fn recurrences(numerator: &Bivariate, rules: &[Rule; 3]) -> [String; 4] {
    let [n, k, b] = rules.each_ref().map(|rule| combination(rule.0.iter().map(|(cell, p)| (*cell, p))));
    let constants: Vec<_> = numerator.terms().map(|(cell, c)| (cell, Bivariate::term((0, 0), c.clone()))).collect();
    let origin = Rational::from_integers(1.into(), rules[2].0[0].1.constant());
    let a = combination(constants.iter().map(|(cell, p)| (*cell, p)));
    [format!("{n} = 0"), format!("{k} = 0"), format!("{b} = 0, except that c(0,0) = {origin}"), format!("a(n,k) = {a}")]
}
