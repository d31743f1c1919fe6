//! `genfun terms`.

use super::common::Common;
use super::failure::Outcome;
use super::sequence::{FormulaOptions, PrintOptions, RangeOptions};
use crate::Options;

const EXAMPLES: &str = "\
Examples:
  genfun terms '1/(1-x-x^2)'
  genfun terms '(1-sqrt(1-4*x))/(2*x)' --from 30 -n 4
  genfun terms 'tan(x) + sec(x)' --egf --format json
  genfun terms 'E.g.f.: exp(exp(x)-1)' -n 10^6 --mod 998244353 --format bfile -o bell.txt

A whole number may be written 1000000, 1_000_000, 10^6, 1e6, 10^9+7 or 2^61-1.";

/// Print consecutive terms of a formula's sequence
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The formula, in quotes, or - for standard input
    formula: Option<String>,

    /// For a formula in two variables, the coefficients of (x y)^n
    #[arg(long)]
    diagonal: bool,

    #[command(flatten)]
    range: RangeOptions,

    #[command(flatten)]
    printing: PrintOptions,

    #[command(flatten)]
    reading: FormulaOptions,

    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub(super) fn run(&self) -> Outcome {
        let options = self.range.apply(self.printing.apply(self.reading.apply(Options::new()))?)?;
        let text = self.reading.text(self.formula.as_deref())?;
        self.common.run(options, |options, output| {
            let formula = self.reading.parse(&text)?;
            self.printing.print(output, &text, |writer| {
                if self.diagonal {
                    formula.write_diagonal_to(options, writer)
                } else {
                    formula.write_to(options, writer)
                }
            })
        })
    }
}
