//! `genfun coeff`.

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::sequence::{FormulaOptions, PrintOptions};
use super::values;
use crate::Options;

const USAGE: &str =
    "genfun coeff [OPTIONS] <FORMULA> <INDEX> [SECOND]\n       genfun coeff [OPTIONS] --file <PATH> <INDEX> [SECOND]";

const EXAMPLES: &str = "\
Examples:
  genfun coeff '1/(1-x-x^2)' 1000
  genfun coeff 'E.g.f.: 1/(2-exp(x))' 10^5 --mod 10^9+7
  genfun coeff 'cot(x)' -1
  genfun coeff '1/(1-x-y-x*y)' 10^6 10^6 --mod 998244353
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

    /// For a formula in two variables, the index of the second
    second: Option<String>,

    #[command(flatten)]
    printing: PrintOptions,

    #[command(flatten)]
    reading: FormulaOptions,

    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub(super) fn run(&self) -> Outcome {
        let operands: Vec<&str> =
            [&self.formula, &self.index, &self.second].into_iter().flatten().map(String::as_str).collect();
        let (formula, index, second) = match (self.reading.file.is_some(), &operands[..]) {
            (true, &[index]) => (None, index, None),
            (true, &[index, second]) => (None, index, Some(second)),
            (_, &[formula, index, ..]) => (Some(formula), index, operands.get(2).copied()),
            _ => {
                let failure = Failure::usage("coeff needs a formula and an index");
                return Err(failure.hint("for example: genfun coeff '1/(1-x-x^2)' 100"));
            }
        };
        let index = values::whole_number("INDEX", index)?;
        let second = second.map(|second| values::whole_number("SECOND", second)).transpose()?;
        let options = Options::new().from(&index).count(1);
        let options = self.printing.apply(self.reading.apply(options))?;
        let text = self.reading.text(formula)?;
        self.common.run(options, |options, output| {
            let formula = self.reading.parse(&text)?;
            if let Some(second) = second {
                return output
                    .lines([formula.coeff2(index, second, options).map_err(|error| Failure::in_text(error, &text))]);
            }
            self.printing.print(output, &text, |writer| formula.write_to(options, writer))
        })
    }
}
