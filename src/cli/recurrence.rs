//! `genfun recurrence`.

use std::io::Write;

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::output::Output;
use super::sequence::FormulaOptions;
use super::values;
use crate::{Form, Options, Syntax};

const EXAMPLES: &str = "\
Examples:
  genfun recurrence 'A = 1 + x*A^2'
  genfun recurrence 'E.g.f.: exp(x+x^2/2)' --format maple
  genfun recurrence 'exp(x)/sqrt(1-4*x)' --as differential
  genfun recurrence '(1-x-sqrt(1-2*x-3*x^2))/(2*x^2)' | genfun coeff - 1000";

/// Derive a proved linear recurrence for a formula's sequence
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("method", |method| method.hide(true)))]
pub(super) struct Arguments {
    /// The formula, in quotes, or - for standard input
    formula: Option<String>,

    #[command(flatten)]
    writing: WriteOptions,

    #[command(flatten)]
    reading: FormulaOptions,

    #[command(flatten)]
    common: Common,
}

/// How a recurrence is printed.
#[derive(clap::Args)]
pub(super) struct WriteOptions {
    /// Print the recurrence, or the ordinary generating function as a differential equation or a fraction
    #[arg(long = "as", value_name = "FORM", value_parser = values::one_of(Form::NAMES))]
    pub form: Option<Form>,

    /// The syntax to print in; `terms` and `coeff` read text
    #[arg(long, default_value = "text", value_parser = values::one_of(Syntax::NAMES))]
    pub format: Syntax,
}

pub(super) fn print_line(output: &mut Output, line: &str) -> Outcome {
    writeln!(output, "{line}").map_err(|cause| output.failure(cause.into()))
}

impl Arguments {
    pub(super) fn run(&self) -> Outcome {
        let text = self.reading.text(self.formula.as_deref())?;
        self.common.run(self.reading.apply(Options::new()), |options, output| {
            let formula = self.reading.parse(&text)?;
            if formula.vars().len() == 2 {
                if self.writing.form.is_some() || self.writing.format != crate::Syntax::default() {
                    return Err(Failure::usage("in two variables, the recurrences are written only as text"));
                }
                return output.lines([formula.recurrences(options).map_err(|error| Failure::in_text(error, &text))]);
            }
            let recurrence = formula.recurrence(options).map_err(|error| Failure::in_text(error, &text))?;
            print_line(output, &recurrence.write(self.writing.form.unwrap_or_default(), self.writing.format)?)?;
            Ok(None)
        })
    }
}
