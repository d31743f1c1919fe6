//! `genfun table`.

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::sequence::{FormulaOptions, PrintOptions};
use super::values;
use crate::{Options, Order};

const EXAMPLES: &str = "\
Examples:
  genfun table '1/(1-x-y)' --rows 5 --cols 5
  genfun table 'E.g.f.: exp(y*(exp(x)-1))' --rows 20 --format bfile
  genfun table 'A = x*(1+A)*(y+A)' --format json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A formula in two variables, or - for standard input
    formula: Option<String>,

    /// How many powers of the first variable
    #[arg(long, value_name = "COUNT", default_value = "10")]
    rows: String,

    /// How many powers of the second [default: as many as rows]
    #[arg(long, value_name = "COUNT")]
    cols: Option<String>,

    /// How a b-file reads the table
    #[arg(long, default_value = "triangle", value_parser = values::one_of(Order::NAMES))]
    order: Order,

    #[command(flatten)]
    printing: PrintOptions,

    #[command(flatten)]
    reading: FormulaOptions,

    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub(super) fn run(&self) -> Outcome {
        let rows = values::count("--rows", &self.rows)? as usize;
        let columns = self.cols.as_ref().map_or(Ok(rows as u64), |text| values::count("--cols", text))? as usize;
        let (options, text) =
            (self.printing.apply(self.reading.apply(Options::new()))?, self.reading.text(self.formula.as_deref())?);
        self.common.run(options, |options, output| {
            let table = self
                .reading
                .parse(&text)?
                .table(rows, columns, options)
                .map_err(|error| Failure::in_text(error, &text))?;
            let computed_at = Some(std::time::Instant::now());
            table
                .write(options, self.printing.format, self.order, &mut *output)
                .map(|()| computed_at)
                .map_err(|error| output.failure(error))
        })
    }
}
