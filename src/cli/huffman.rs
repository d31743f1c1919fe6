//! `genfun huffman`.

use std::path::PathBuf;

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::sequence::{PrintOptions, RangeOptions};
use super::{input, values};
use crate::Options;
use crate::huffman::{Code, Codes, Form, Method, Size};

const EXAMPLES: &str = "\
Examples:
  genfun huffman terms --arity 3 -n 12
  genfun huffman count 10^6
  genfun huffman list --leaves 5 --as codewords
  genfun huffman random --leaves 26 --seed 1 --as tree
  genfun huffman convert '1 3 3 3 3' --as fractions
  genfun huffman growth --digits 50";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Print the numbers of codes with 0, 1, 2, ... inner nodes
    Terms {
        #[command(flatten)]
        range: RangeOptions,
        #[command(flatten)]
        printing: PrintOptions,
        /// Multiply the nth term by n!
        #[arg(long, conflicts_with = "ogf")]
        egf: bool,
        /// Do not, which is the default
        #[arg(long)]
        ogf: bool,
        #[command(flatten)]
        method: MethodOption,
        #[command(flatten)]
        shared: Shared,
    },
    /// Print the number of codes of one size
    Count {
        #[command(flatten)]
        size: SizeOptions,
        /// Reduce it modulo M
        #[arg(long = "mod", value_name = "M")]
        modulus: Option<String>,
        #[command(flatten)]
        method: MethodOption,
        #[command(flatten)]
        shared: Shared,
    },
    /// Print every code of one size, in lexicographic order of lengths
    List {
        #[command(flatten)]
        size: SizeOptions,
        #[command(flatten)]
        form: FormOption,
        #[command(flatten)]
        shared: Shared,
    },
    /// Draw codes of one size, exactly uniformly
    Random {
        #[command(flatten)]
        size: SizeOptions,
        /// How many codes
        #[arg(short = 'n', long, default_value = "1")]
        count: String,
        /// The same seed gives the same codes [default: a fresh one, which --explain shows]
        #[arg(long)]
        seed: Option<String>,
        #[command(flatten)]
        form: FormOption,
        #[command(flatten)]
        shared: Shared,
    },
    /// Print the position of each code in the list of its size, from 0
    Rank {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        shared: Shared,
    },
    /// Print the code at a position in the list of a size
    #[command(
        override_usage = "genfun huffman unrank [OPTIONS] <NODES> <RANK>\n       genfun huffman unrank [OPTIONS] --leaves <N> <RANK>"
    )]
    Unrank {
        #[command(flatten)]
        size: SizeOptions,
        /// The position, from 0
        rank: Option<String>,
        #[command(flatten)]
        form: FormOption,
        #[command(flatten)]
        shared: Shared,
    },
    /// Translate codes from one form to another
    Convert {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        form: FormOption,
        #[command(flatten)]
        shared: Shared,
    },
    /// Print the constants of g(n) = R rho^n + R_2 rho_2^n + ...
    Growth {
        /// Decimal places, all of them correct
        #[arg(long, default_value = "20")]
        digits: String,
        #[command(flatten)]
        shared: Shared,
    },
}

#[derive(clap::Args)]
struct Shared {
    /// The number of letters
    #[arg(long, value_name = "T", default_value = "2")]
    arity: String,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct MethodOption {
    /// Force a method
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::one_of(Method::NAMES))]
    method: Method,
}

#[derive(clap::Args)]
struct FormOption {
    /// How to write a code
    #[arg(long = "as", value_name = "FORM", default_value = "lengths", value_parser = values::one_of(Form::NAMES))]
    form: Form,
}

#[derive(clap::Args)]
struct SizeOptions {
    /// The number of inner nodes
    nodes: Option<String>,
    /// The number of leaves, which are the words, instead
    #[arg(long, value_name = "N")]
    leaves: Option<String>,
}

#[derive(clap::Args)]
struct Source {
    /// A code, or - for standard input with one code a line [default: -]
    code: Option<String>,
    /// Read the codes from a file
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
    /// How the codes are written
    #[arg(long, value_name = "FORM", default_value = "lengths", value_parser = values::one_of(Form::NAMES))]
    from: Form,
}

fn size(nodes: Option<&String>, leaves: Option<&String>) -> Outcome<Size> {
    match (nodes, leaves) {
        (Some(nodes), None) => values::count("NODES", nodes).map(Size::Nodes),
        (None, Some(leaves)) => values::count("--leaves", leaves).map(Size::Leaves),
        _ => Err(Failure::usage("give the size once: as a number of inner nodes, or with --leaves")),
    }
}

impl SizeOptions {
    fn get(&self) -> Outcome<Size> {
        size(self.nodes.as_ref(), self.leaves.as_ref())
    }
}

impl Source {
    /// Blank lines and comments are skipped. A text with nothing else is the one code that its form writes so.
    fn read(&self, codes: Codes) -> Outcome<Vec<Code>> {
        let text = input::text(
            "CODE",
            self.code.as_deref().or(Some("-").filter(|_| self.file.is_none())),
            self.file.as_deref(),
        )?;
        let mut lines: Vec<_> = text
            .lines()
            .zip(1..)
            .filter(|(line, _)| !line.trim().is_empty() && !line.trim().starts_with('#'))
            .collect();
        lines.extend(lines.is_empty().then_some(("", 1)));
        let about =
            |failure: Failure, number| if lines.len() > 1 { failure.about(&format!("line {number}")) } else { failure };
        lines
            .iter()
            .map(|&(line, number)| {
                codes.parse(line, self.from).map_err(|error| about(Failure::in_text(error, line), number))
            })
            .collect()
    }
}

impl Shared {
    fn codes(&self) -> Outcome<Codes> {
        Ok(Codes::new(values::count("--arity", &self.arity)?)?)
    }

    /// Prints the codes that `find` gives, one a line.
    fn print<I: Iterator<Item = Code>>(
        &self,
        form: &FormOption,
        find: impl FnOnce(Codes, &Options) -> Outcome<I>,
    ) -> Outcome {
        let codes = self.codes()?;
        self.common.run(Options::new(), |options, output| {
            output.lines(find(codes, options)?.map(|code| Ok(Written(code, form.form))))
        })
    }
}

struct Written(Code, Form);

impl std::fmt::Display for Written {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.display(self.1).fmt(f)
    }
}

impl Arguments {
    pub(super) fn run(&self) -> Outcome {
        match &self.action {
            Action::Terms { range, printing, egf, method, shared, .. } => {
                let (codes, options) =
                    (shared.codes()?.method(method.method), range.apply(printing.apply(Options::new().egf(*egf))?)?);
                shared.common.run(options, |options, output| {
                    printing.print(output, "", |writer| codes.write_to(options, writer))
                })
            }
            Action::Count { size, modulus, method, shared } => {
                let (codes, size) = (shared.codes()?.method(method.method), size.get()?);
                let options = values::modulus(Options::new(), modulus.as_deref())?;
                shared.common.run(options, |options, output| output.lines([Ok(codes.count(size, options)?)]))
            }
            Action::List { size, form, shared } => shared.print(form, |codes, _| Ok(codes.list(size.get()?)?)),
            Action::Random { size, count, seed, form, shared } => shared.print(form, |codes, options| {
                let (count, seed) = (values::count("--count", count)?, values::seed(seed.as_deref())?);
                Ok(codes.random(size.get()?, seed, options)?.take(count as usize))
            }),
            Action::Rank { source, shared } => {
                let codes = source.read(shared.codes()?)?;
                shared.common.run(Options::new(), |options, output| {
                    output.lines(codes.iter().map(|code| Ok(code.rank(options)?)))
                })
            }
            Action::Unrank { size: SizeOptions { nodes, leaves }, rank, form, shared } => {
                shared.print(form, |codes, options| {
                    let (nodes, rank) = if rank.is_none() && leaves.is_some() { (&None, nodes) } else { (nodes, rank) };
                    let rank = values::whole_number(
                        "RANK",
                        rank.as_ref().ok_or_else(|| Failure::usage("unrank needs a size and a rank"))?,
                    )?;
                    Ok(std::iter::once(codes.unrank(size(nodes.as_ref(), leaves.as_ref())?, rank, options)?))
                })
            }
            Action::Convert { source, form, shared } => {
                shared.print(form, |codes, _| Ok(source.read(codes)?.into_iter()))
            }
            Action::Growth { digits, shared } => {
                let (codes, digits) = (shared.codes()?, values::count("--digits", digits)?);
                shared.common.run(Options::new(), |options, output| {
                    let growth = codes.growth(digits, options)?;
                    let named = [("rho", growth.rho), ("R", growth.r), ("rho_2", growth.rho_2), ("R_2", growth.r_2)];
                    output.lines(named.map(|(name, value)| Ok(format!("{name} = {value}"))))
                })
            }
        }
    }
}
