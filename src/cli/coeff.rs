//! `genfun coeff`.

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::sequence::{FormulaOptions, PrintOptions};
use super::values;
use crate::Options;

const USAGE: &str = "genfun coeff [OPTIONS] <FORMULA> <INDEX>\n       genfun coeff [OPTIONS] --file <PATH> <INDEX>";

const EXAMPLES: &str = "\
Examples:
  genfun coeff '1/(1-x-x^2)' 1000
  genfun coeff 'E.g.f.: 1/(2-exp(x))' 10^5 --mod 10^9+7
  genfun coeff 'cot(x)' -1
  echo 'exp(x/(1-x))' | genfun coeff - 10

A whole number may be written 1000000, 1_000_000, 10^6, 1e6, 10^9+7 or 2^61-1.";

/// Print one term of a formula's sequence
#[derive(clap::Args)]
#[command(override_usage = USAGE, after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The formula, in quotes, or - for standard input
    formula: Option<String>,

    /// The index of the term
    index: Option<String>,

    #[command(flatten)]
    printing: PrintOptions,

    #[command(flatten)]
    reading: FormulaOptions,

    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub(super) fn run(&self) -> Outcome {
        let (formula, index) = match (self.formula.as_deref(), self.index.as_deref()) {
            (formula, Some(index)) => (formula, index),
            (Some(index), None) if self.reading.file.is_some() => (None, index),
            _ => {
                let failure = Failure::usage("coeff needs a formula and an index");
                return Err(failure.hint("for example: genfun coeff '1/(1-x-x^2)' 100"));
            }
        };
        let options = Options::new().from(values::whole_number("INDEX", index)?).count(1);
        let options = self.printing.apply(self.reading.apply(options))?;
        let text = self.reading.text(formula)?;
        self.common.run(options, |options, output| {
            let formula = self.reading.parse(&text)?;
            self.printing.print(output, &text, |writer| formula.write_to(options, writer))
        })
    }
}
