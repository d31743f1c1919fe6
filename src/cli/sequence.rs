//! What the subcommands on sequences share: reading a formula, choosing terms and printing them.

use std::path::PathBuf;
use std::time::Instant;

use super::failure::{Failure, Outcome};
use super::output::Output;
use super::{input, values};
use crate::api::TermWriter;
use crate::{Error, ErrorKind, Format, Formula, Method, Options, ParseOptions};

/// Where a formula comes from, and what its text leaves unsaid.
#[derive(clap::Args)]
#[command(next_help_heading = "Formula")]
pub(super) struct FormulaOptions {
    /// Read the formula from a file
    #[arg(long, value_name = "PATH")]
    pub file: Option<PathBuf>,

    /// Multiply the nth coefficient by n! [default: as the text says]
    #[arg(long, conflicts_with = "ogf")]
    egf: bool,

    /// Do not multiply by n!, whatever the text says
    #[arg(long)]
    ogf: bool,

    /// The variables, where they cannot be told from the text
    #[arg(long, visible_alias = "vars", value_name = "NAMES", value_delimiter = ',')]
    var: Vec<String>,

    /// A recurrence's initial values, or the leading terms that pick a solution: 'a(0)=1, a(1)=3'
    #[arg(long, value_name = "VALUES")]
    initial: Vec<String>,

    /// The unknown of a system to print [default: the first]
    #[arg(long, value_name = "NAME")]
    unknown: Option<String>,

    /// Force a method
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::one_of(Method::NAMES))]
    method: Method,
}

impl FormulaOptions {
    /// The formula's text: the operand, standard input or the file.
    pub(super) fn text(&self, operand: Option<&str>) -> Outcome<String> {
        input::text("FORMULA", operand, self.file.as_deref())
    }

    pub(super) fn parse(&self, text: &str) -> Outcome<Formula> {
        let mut options = ParseOptions::new().vars(self.var.iter().map(|name| name.trim()));
        if let Some(name) = &self.unknown {
            options = options.unknown(name);
        }
        if !self.initial.is_empty() {
            options = options.initial(self.initial.join(", "));
        }
        Formula::parse_with(text, &options).map_err(|error| Failure::in_text(error, text))
    }

    pub(super) fn apply(&self, options: Options) -> Options {
        if self.egf || self.ogf { options.egf(self.egf) } else { options }.method(self.method)
    }
}

/// Which terms are wanted.
#[derive(clap::Args)]
pub(super) struct RangeOptions {
    /// How many terms [default: 20]
    #[arg(short = 'n', long, value_name = "COUNT")]
    count: Option<String>,

    /// The first index [default: 0, the lowest exponent if that is negative, or a recurrence's first index]
    #[arg(long, value_name = "N")]
    from: Option<String>,
}

impl RangeOptions {
    pub(super) fn apply(&self, mut options: Options) -> Outcome<Options> {
        if let Some(text) = &self.count {
            options = options.count(values::count("-n", text)?);
        }
        if let Some(text) = &self.from {
            options = options.from(values::whole_number("--from", text)?);
        }
        Ok(options)
    }
}

/// How terms are printed.
#[derive(clap::Args)]
pub(super) struct PrintOptions {
    /// Reduce the terms modulo M, which may be any whole number from 1
    #[arg(long = "mod", value_name = "M")]
    modulus: Option<String>,

    /// How to write the terms
    #[arg(long, default_value = "list", value_parser = values::one_of(Format::NAMES))]
    pub format: Format,
}

impl PrintOptions {
    pub(super) fn apply(&self, options: Options) -> Outcome<Options> {
        values::modulus(options, self.modulus.as_deref())
    }

    /// Prints what `compute` writes, and returns when its first terms were ready. Its errors point into `text`.
    pub(super) fn print(
        &self,
        output: &mut Output,
        text: &str,
        compute: impl FnOnce(&mut TermWriter<&mut Output>) -> Result<(), Error>,
    ) -> Outcome<Option<Instant>> {
        let mut writer = TermWriter::new(self.format, &mut *output);
        let Err(error) = compute(&mut writer) else { return Ok(writer.first_term_at()) };
        let last_index = writer.last_index().filter(|_| output.has_streamed());
        let (failure, remark) = match error.kind() {
            ErrorKind::Io => (output.failure(error), "the last index known to be printed in full is"),
            _ => (Failure::in_text(error, text), "the last index printed is"),
        };
        Err(match last_index {
            Some(index) => failure.note(format!("the output is incomplete: {remark} {index}")),
            None => failure,
        })
    }
}
