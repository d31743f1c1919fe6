//! `genfun guess`.

use std::path::PathBuf;

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::recurrence::{WriteOptions, print_line};
use super::{input, values};
use crate::{GuessKind, GuessOptions, Options, guess, parse_terms};

const EXAMPLES: &str = "\
Examples:
  genfun guess 1,1,2,5,14,42,132,429,1430,4862
  genfun guess 1 2 6 24 120 720 5040 40320 --from 1
  genfun guess 0,1,1,2,3,5,8,13,21,34 --as rational
  genfun guess --file b001006.txt | genfun coeff - 1000";

/// Guess a recurrence or an algebraic equation from terms
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The terms, or - for standard input
    terms: Vec<String>,

    /// Read the terms from a list, a b-file, JSON or CSV
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,

    /// The index of the first term [default: as the file says, else 0]
    #[arg(long, value_name = "N")]
    from: Option<String>,

    /// Take the terms modulo a prime
    #[arg(long = "mod", value_name = "P")]
    modulus: Option<String>,

    /// Try one kind only [default: each in turn]
    #[arg(long, value_parser = values::one_of(GuessKind::NAMES))]
    kind: Option<GuessKind>,

    /// How many terms must confirm a guess, beyond those that determine it [default: 3]
    #[arg(long, value_name = "COUNT")]
    spare: Option<String>,

    /// The largest (order + 1) * (degree + 1) to try [default: 400]
    #[arg(long, value_name = "COUNT")]
    max_unknowns: Option<String>,

    #[command(flatten)]
    writing: WriteOptions,

    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub(super) fn run(&self) -> Outcome {
        let (search, mut options) = (self.search()?, Options::new());
        if let Some(text) = &self.modulus {
            options = options.modulus(values::whole_number("--mod", text)?);
        }
        let from = self.from.as_ref().map(|text| values::whole_number("--from", text)).transpose()?;
        let operand = (!self.terms.is_empty()).then(|| self.terms.join(" "));
        let text = input::text("TERMS", operand.as_deref(), self.file.as_deref())?;
        let (first, terms) = parse_terms(&text).map_err(|error| match operand {
            Some(name) if PathBuf::from(&name).is_file() => Failure::from(error).hint(format!("try --file {name}")),
            _ => Failure::in_text(error, &text),
        })?;
        self.common.run(options.from(from.or(first).unwrap_or_default()), |options, output| {
            let (guess, syntax) = (guess(&terms, &search, options)?, self.writing.format);
            let line = match (self.writing.form, guess.recurrence()) {
                (None, _) => guess.write(syntax),
                (Some(form), Some(recurrence)) => recurrence.write(form, syntax)?,
                (Some(form), None) => guess.formula()?.recurrence(options)?.write(form, syntax)?,
            };
            print_line(output, &line).map(|()| None)
        })
    }

    fn search(&self) -> Outcome<GuessOptions> {
        let count = |name, text| values::count(name, text).map(|count| usize::try_from(count).unwrap_or(usize::MAX));
        let mut search = self.kind.into_iter().fold(GuessOptions::new(), GuessOptions::kind);
        if let Some(text) = &self.spare {
            search = search.spare(count("--spare", text)?);
        }
        if let Some(text) = &self.max_unknowns {
            search = search.max_unknowns(count("--max-unknowns", text)?);
        }
        Ok(search)
    }
}
