//! A quasi-polynomial as text, in the syntax of several systems.

use std::fmt::Write as _;
use std::io::{self, Write};

use malachite_base::num::arithmetic::traits::{Abs, Pow};
use rayon::prelude::*;

use crate::arith::{Integer, Natural, Rational};
use crate::family::knapsack::quasi::{Form, Part, Steps, Table};

/// Entries or parts that one thread writes at a time, and how many such chunks are held at once.
const CHUNK: usize = 1 << 9;
const CHUNKS: usize = 64;
/// In text, a table up to this long shows its entries in lowest terms, and not over one denominator.
const SHORT_TABLE: usize = 12;

/// How a quasi-polynomial is written.
///
/// ```
/// # use genfun::{Options, knapsack::{Coins, Format}};
/// let (options, mut text) = (Options::new(), Vec::new());
/// Coins::new([2, 3])?.formula(None, &options)?.write(&options, Format::Python, &mut text)?;
/// assert!(String::from_utf8_lossy(&text).contains("def count(t"));
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For people. `{r}` is the fractional part, and `[a, b, c][t mod 3]` an entry, counted from 0.
    #[default]
    Text,
    /// LaTeX, to be set in mathematics.
    Latex,
    /// JSON, with the parts of each coefficient.
    Json,
    /// A Maple function `count`.
    Maple,
    /// A PARI/GP function `count`.
    Pari,
    /// A Python module that defines `count(t)`.
    Python,
    /// Maple statements with the names of LattE's `top-ehrhart-knapsack --all-k`.
    #[doc(hidden)]
    Latte,
    /// The same for the lowest of the coefficients alone, as its `-k` gives.
    #[doc(hidden)]
    LatteLast,
}

impl Format {
    /// The formats that `--format` names.
    pub const NAMES: &[(&str, Self)] = &[
        ("text", Self::Text),
        ("latex", Self::Latex),
        ("json", Self::Json),
        ("maple", Self::Maple),
        ("pari", Self::Pari),
        ("python", Self::Python),
    ];
}

/// With `divisor` d, the value is 0 unless d divides t, and else the sum of `coefficients[k]` (t/d)^(lowest + k), at t/d.
pub(crate) struct Writer<'a> {
    pub divisor: &'a Natural,
    pub lowest: usize,
    pub coefficients: &'a [Vec<Part>],
    pub format: Format,
}

/// Writes the texts of the items in order, making them in parallel.
fn stream<T: Sync>(out: &mut dyn Write, items: &[T], text: impl Fn(&mut String, usize, &T) + Sync) -> io::Result<()> {
    let chunk = |(position, items): (usize, &[T])| {
        let mut written = String::new();
        items.iter().zip(position * CHUNK..).for_each(|(item, position)| text(&mut written, position, item));
        written
    };
    let chunks: Vec<_> = items.chunks(CHUNK).enumerate().collect();
    for batch in chunks.chunks(CHUNKS) {
        let texts: Vec<String> =
            if let [only] = batch { vec![chunk(*only)] } else { batch.par_iter().copied().map(chunk).collect() };
        texts.iter().try_for_each(|text| out.write_all(text.as_bytes()))?;
    }
    Ok(())
}

fn comma(position: usize) -> &'static str {
    if position == 0 { "" } else { ", " }
}

impl Writer<'_> {
    fn is_maple(&self) -> bool {
        matches!(self.format, Format::Maple | Format::Latte | Format::LatteLast)
    }

    /// Highest first, with their powers of t.
    fn powers(&self) -> impl Iterator<Item = (usize, &[Part])> {
        self.coefficients.iter().enumerate().rev().map(|(k, parts)| (self.lowest + k, &parts[..]))
    }

    fn number(&self, value: &Rational) -> String {
        let (sign, above, below) = (if *value < 0 { "-" } else { "" }, value.numerator_ref(), value.denominator_ref());
        if self.format == Format::Latex && *below != 1u32 {
            format!("{sign}\\frac{{{above}}}{{{below}}}")
        } else {
            value.to_string()
        }
    }

    fn group(&self, text: &str) -> String {
        if self.format == Format::Latex { format!("\\left({text}\\right)") } else { format!("({text})") }
    }

    fn power(&self, base: &str, exponent: u64) -> String {
        match (exponent, self.format) {
            (0, _) => String::new(),
            (1, _) => base.to_string(),
            (_, Format::Latex) => format!("{base}^{{{exponent}}}"),
            _ => format!("{base}^{exponent}"),
        }
    }

    fn times(&self) -> &'static str {
        if self.format == Format::Latex { " " } else { "*" }
    }

    /// Appends ` + coefficient*factors`, without the plus if it is the first.
    fn term(&self, sum: &mut String, is_first: bool, coefficient: &Rational, factors: &[String]) {
        let mut all: Vec<String> = factors.iter().filter(|factor| !factor.is_empty()).cloned().collect();
        if coefficient.abs() != 1u32 || all.is_empty() {
            all.insert(0, self.number(&coefficient.abs()));
        }
        sum.push_str([[" + ", " - "], ["", "-"]][usize::from(is_first)][usize::from(*coefficient < 0)]);
        sum.push_str(&all.join(self.times()));
    }

    /// The fractional part of multiplier t / period, where t has not been divided by the divisor.
    fn step(&self, multiplier: &Natural, period: &Natural) -> String {
        let (above, below) =
            Rational::from_naturals(multiplier.clone(), period * self.divisor).into_numerator_and_denominator();
        let times_t = if above == 1u32 { "t".to_string() } else { format!("{above}{}t", self.times()) };
        match self.format {
            Format::Text => format!("{{{times_t}/{below}}}"),
            Format::Latex => format!("\\left\\{{\\frac{{{times_t}}}{{{below}}}\\right\\}}"),
            Format::Pari => format!("frac({times_t}/{below})"),
            _ => format!("MOD(t*({above}/{below}), 1)"),
        }
    }

    fn form(&self, form: &Form, period: &Natural) -> String {
        let mut sum = String::new();
        for (position, (multiplier, weight)) in form.steps.iter().enumerate() {
            self.term(&mut sum, position == 0, &weight.into(), &[self.step(multiplier, period)]);
        }
        if form.offset != 0u32 || sum.is_empty() {
            self.term(&mut sum, form.steps.is_empty(), &form.offset, &[]);
        }
        if form.offset == 0u32 && matches!(&form.steps[..], [(_, weight)] if *weight == 1) {
            sum
        } else {
            self.group(&sum)
        }
    }

    fn steps(&self, sum: &mut String, is_first: bool, steps: &Steps, scale: &Rational) {
        let forms: Vec<String> = steps.forms.iter().map(|form| self.form(form, &steps.period)).collect();
        for (position, (exponents, c)) in steps.terms.iter().enumerate() {
            let factors: Vec<String> =
                forms.iter().zip(exponents).map(|(form, &exponent)| self.power(form, exponent)).collect();
            self.term(sum, is_first && position == 0, &(c * scale), &factors);
        }
    }

    fn table(&self, out: &mut dyn Write, is_first: bool, table: &Table, scale: &Rational) -> io::Result<()> {
        let (length, mut text) = (table.numerators.len(), String::new());
        let denominator = &table.denominator * scale.denominator_ref();
        if length == 1 {
            self.term(&mut text, is_first, &(table.entry(0) * scale), &[]);
            return out.write_all(text.as_bytes());
        }
        out.write_all(if is_first { b"" } else { b" + " })?;
        let t = if *self.divisor == 1u32 { "t".to_string() } else { format!("t/{}", self.divisor) };
        if self.is_maple() {
            // A table h is its mean plus the sum of (h(j - 1) - h(j)) {(t - j) / length}.
            write!(out, "({}", Rational::from_integers(table.numerators.iter().sum(), length.into()))?;
            stream(out, &table.numerators, |text, j, entry| {
                let jump: Integer = &table.numerators[(j + length - 1) % length] - entry;
                let _ = if jump == 0 { Ok(()) } else { write!(text, " + ({jump})*MOD(({t} - {j})*(1/{length}), 1)") };
            })?;
            return write!(out, ")/{denominator}");
        }
        let is_short = length <= SHORT_TABLE;
        out.write_all(b"[")?;
        stream(out, &table.numerators, |text, j, entry| {
            let _ = if is_short {
                write!(text, "{}{}", comma(j), self.number(&(table.entry(j) * scale)))
            } else {
                write!(text, "{}{entry}", comma(j))
            };
        })?;
        match self.format {
            Format::Latex => write!(out, "]_{{{t} \\bmod {length}}}")?,
            Format::Pari => write!(out, "][{t} % {length} + 1]")?,
            _ => write!(out, "][{t} mod {length}]")?,
        }
        if is_short || denominator == 1u32 { Ok(()) } else { write!(out, "/{denominator}") }
    }

    /// The coefficient of t^power, where the divisor divides t.
    fn coefficient(&self, out: &mut dyn Write, power: usize, parts: &[Part]) -> io::Result<()> {
        let scale = Rational::from(self.divisor).pow(-(power as i64));
        let tables = parts.iter().take_while(|part| matches!(part, Part::Table(_))).count();
        for (position, part) in parts[..tables].iter().enumerate() {
            if let Part::Table(table) = part {
                self.table(out, position == 0, table, &scale)?;
            }
        }
        out.write_all(if parts.is_empty() { b"0" } else { b"" })?;
        stream(out, &parts[tables..], |text, position, part| {
            if let Part::Steps(steps) = part {
                self.steps(text, tables + position == 0, steps, &scale);
            }
        })
    }

    /// The sum of the powers of t, with `separator` before each but the first.
    fn sum(&self, out: &mut dyn Write, separator: &str) -> io::Result<()> {
        let [open, close] = if self.format == Format::Latex { ["\\left(", "\\right)"] } else { ["(", ")"] };
        for (position, (power, parts)) in self.powers().filter(|(_, parts)| !parts.is_empty()).enumerate() {
            let is_bare =
                matches!(parts, [Part::Table(table)] if table.numerators.len() > 1 || table.numerators[0] > 0);
            write!(out, "{}{}", if position == 0 { "" } else { separator }, if is_bare { "" } else { open })?;
            self.coefficient(out, power, parts)?;
            write!(
                out,
                "{}{}{}",
                if is_bare { "" } else { close },
                if power == 0 { "" } else { self.times() },
                self.power("t", power as u64)
            )?;
        }
        Ok(())
    }

    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (divisor, degree) = (self.divisor, self.lowest + self.coefficients.len() - 1);
        let conditional = |text: String| if *divisor == 1u32 { String::new() } else { text };
        let indicator = conditional(format!("*(1 - MOD(t*(1/{divisor}), 1) - MOD(t*(-1/{divisor}), 1))"));
        match self.format {
            Format::Text | Format::Latex => {
                let is_text = self.format == Format::Text;
                self.sum(out, if is_text { "\n+ " } else { " + " })?;
                if self.lowest > 0 {
                    write!(
                        out,
                        "{}+ O({})",
                        if is_text { "\n" } else { " " },
                        if self.lowest == 1 { "1".into() } else { self.power("t", self.lowest as u64 - 1) }
                    )?;
                }
                let (text, latex) = (
                    format!("\nif {divisor} divides t, else 0"),
                    format!(" \\quad \\text{{if }} {divisor} \\mid t, \\text{{ else }} 0"),
                );
                writeln!(out, "{}", conditional(if is_text { text } else { latex }))
            }
            Format::Pari => {
                write!(out, "count(t) = if(t < 0 || t % {divisor}, 0, ")?;
                self.sum(out, " + ")?;
                writeln!(out, ");")
            }
            Format::Maple => {
                write!(out, "MOD := (x, m) -> x - m*floor(x/m):\ncount := t -> (")?;
                self.sum(out, " + ")?;
                writeln!(out, "){indicator};")
            }
            Format::Latte | Format::LatteLast => {
                for (power, parts) in
                    self.powers().filter(|(power, _)| self.format == Format::Latte || *power == self.lowest)
                {
                    write!(out, "coeff{degree}minus{}:= (", degree - power)?;
                    self.coefficient(out, power, parts)?;
                    writeln!(out, "){indicator};")?;
                }
                let terms: Vec<_> = self
                    .powers()
                    .map(|(power, _)| format!("(coeff{degree}minus{})*T^({power})", degree - power))
                    .collect();
                if self.format == Format::Latte {
                    writeln!(out, "\ntopKPolynomial:={};", terms.join(" + "))
                } else {
                    Ok(())
                }
            }
            Format::Json => self.data(out).and_then(|()| writeln!(out)),
            Format::Python => {
                write!(
                    out,
                    "\"\"\"The number of ways to pay t.\"\"\"\n\nfrom fractions import Fraction\n\nFORMULA = "
                )?;
                self.data(out)?;
                out.write_all(PYTHON.as_bytes())
            }
        }
    }

    /// JSON, which is Python too. Data, unlike one long expression, is no strain on Python's parser.
    fn data(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\"divisor\": \"{}\", \"coefficients\": [", self.divisor)?;
        for (position, (power, parts)) in self.powers().enumerate() {
            write!(out, "{}{{\"power\": {power}, \"tables\": [", comma(position))?;
            let tables = parts.iter().filter_map(|part| if let Part::Table(table) = part { Some(table) } else { None });
            for (position, table) in tables.enumerate() {
                write!(out, "{}{{\"denominator\": \"{}\", \"numerators\": [", comma(position), table.denominator)?;
                stream(out, &table.numerators, |text, j, entry| text.push_str(&format!("{}\"{entry}\"", comma(j))))?;
                write!(out, "]}}")?;
            }
            write!(out, "], \"steps\": [")?;
            let steps: Vec<&Steps> = parts
                .iter()
                .filter_map(|part| if let Part::Steps(steps) = part { Some(steps) } else { None })
                .collect();
            stream(out, &steps, |text, position, steps| {
                let form = |form: &Form| {
                    let steps: Vec<_> = form
                        .steps
                        .iter()
                        .map(|(multiplier, weight)| [multiplier.to_string(), weight.to_string()])
                        .collect();
                    serde_json::json!({ "offset": form.offset.to_string(), "steps": steps })
                };
                let terms: Vec<_> = steps
                    .terms
                    .iter()
                    .map(|(exponents, c)| serde_json::json!([c.to_string(), exponents[..steps.forms.len()]]))
                    .collect();
                let all = serde_json::json!({ "period": steps.period.to_string(), "forms": steps.forms.iter().map(form).collect::<Vec<_>>(), "terms": terms });
                let _ = write!(text, "{}{all}", comma(position));
            })?;
            write!(out, "]}}")?;
        }
        write!(out, "]}}")
    }
}

const PYTHON: &str = r#"


def count(t):
    t, rest = divmod(t, int(FORMULA["divisor"]))
    if rest or t < 0:
        return 0
    total = Fraction(0)
    for coefficient in FORMULA["coefficients"]:
        value = Fraction(0)
        for table in coefficient["tables"]:
            entries = table["numerators"]
            value += Fraction(int(entries[t % len(entries)]), int(table["denominator"]))
        for part in coefficient["steps"]:
            period = int(part["period"])
            forms = [
                Fraction(form["offset"]) + Fraction(sum(int(c) * t % period * int(w) for c, w in form["steps"]), period)
                for form in part["forms"]
            ]
            for factor, exponents in part["terms"]:
                term = Fraction(factor)
                for form, exponent in zip(forms, exponents):
                    term *= form**exponent
                value += term
        total += value * t ** coefficient["power"]
    return int(total) if total.denominator == 1 else total
"#;
