//! `genfun knapsack`.

use std::path::PathBuf;

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::{input, values};
use crate::api::TermWriter;
use crate::knapsack::{self, Coins, Method};
use crate::{Format, Number, Options};

const EXAMPLES: &str = "\
Examples:
  genfun knapsack count 6,9,20 10^30
  genfun knapsack formula 2,3,3,6
  genfun knapsack formula 1..70 --top 3 --format latex
  genfun knapsack formula -f coins.txt --all-k 3 -o top.mpl
  genfun knapsack frobenius 6,9,20
  genfun knapsack solve 6,9,20 44";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Print the number of ways to pay an amount
    Count {
        #[command(flatten)]
        source: Source,
        /// The amount
        amount: Option<String>,
        /// Reduce the count modulo M
        #[arg(long = "mod", value_name = "M")]
        modulus: Option<String>,
        /// Force a method
        #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::one_of(Method::NAMES))]
        method: Method,
    },
    /// Print the count as a quasi-polynomial in the amount t
    Formula(Formula),
    /// Print the largest amount that cannot be paid, or -1
    Frobenius(Source),
    /// Print the amounts that cannot be paid
    Gaps {
        #[command(flatten)]
        source: Source,
        /// Print only how many there are
        #[arg(long)]
        count: bool,
        /// How to print them; they are numbered from 1
        #[arg(long, default_value = "list", value_parser = values::one_of(Format::NAMES))]
        format: Format,
    },
    /// Print how many of each coin pay an amount in one way
    Solve {
        #[command(flatten)]
        source: Source,
        /// The amount
        amount: Option<String>,
    },
}

#[derive(clap::Args)]
struct Source {
    /// A list such as 6,9,20 or 1..70, or - for standard input
    coins: Option<String>,
    /// Read the list from a file
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
    /// Read LattE's file: the number of coins, then the coins
    #[arg(long, value_name = "PATH", conflicts_with = "file")]
    latte: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Formula {
    /// Only the K highest coefficients
    #[arg(long, value_name = "K", group = "extent")]
    top: Option<String>,
    /// Print the values of the coefficients at this amount, highest first
    #[arg(long, value_name = "T", conflicts_with_all = ["format", "kth", "all_k"])]
    at: Option<String>,
    /// How to write the formula [default: text]
    #[arg(long, value_parser = values::one_of(knapsack::Format::NAMES), conflicts_with_all = ["latte_file", "kth", "all_k"])]
    format: Option<knapsack::Format>,
    /// Force a method
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::one_of(&Method::NAMES[..3]))]
    method: Method,
    /// As in LattE: read its file, and write Maple statements with its names
    #[arg(short = 'f', value_name = "FILE", conflicts_with_all = ["file", "latte"])]
    latte_file: Option<PathBuf>,
    /// As in LattE: the Kth highest coefficient alone
    #[arg(short = 'k', value_name = "K", group = "extent")]
    kth: Option<String>,
    /// As in LattE: the K highest coefficients
    #[arg(long, value_name = "K", group = "extent")]
    all_k: Option<String>,
    #[command(flatten)]
    source: Source,
}

impl Source {
    fn read(&self, coins: Option<&str>, latte: Option<&PathBuf>) -> Outcome<Coins> {
        let (text, parse): (_, fn(&str) -> _) = match (latte.or(self.latte.as_ref()), coins) {
            (Some(path), None) => (input::read(path)?, Coins::parse_latte),
            (Some(_), Some(_)) => {
                return Err(Failure::usage("COINS and a LattE file are both given").hint("give only one"));
            }
            (None, _) => (input::text("COINS", coins, self.file.as_deref())?, Coins::parse),
        };
        parse(&text).map_err(|error| Failure::in_text(error, &text))
    }

    fn coins(&self) -> Outcome<Coins> {
        self.read(self.coins.as_deref(), None)
    }

    /// With the coins in a file, the first operand is the amount.
    fn with_amount(&self, amount: Option<&str>) -> Outcome<(Coins, Number)> {
        let (coins, amount) = match (self.coins.as_deref(), amount) {
            (coins, Some(amount)) => (coins, amount),
            (Some(amount), None) if self.file.is_some() || self.latte.is_some() => (None, amount),
            _ => return Err(Failure::usage("the coins and an amount are needed").hint("for example: 6,9,20 100")),
        };
        Ok((self.read(coins, None)?, values::whole_number("AMOUNT", amount)?))
    }

    /// Prints numbers on one line.
    fn print(&self, options: Options, find: impl FnOnce(&Options) -> Outcome<Vec<Number>>) -> Outcome {
        self.common.run(options, |options, output| {
            output.lines([Ok(find(options)?.iter().map(Number::to_string).collect::<Vec<_>>().join(", "))])
        })
    }
}

impl Formula {
    fn run(&self) -> Outcome {
        let coins = self.source.read(self.source.coins.as_deref(), self.latte_file.as_ref())?.method(self.method);
        let top = [&self.top, &self.kth, &self.all_k]
            .into_iter()
            .flatten()
            .next()
            .map(|text| values::count("K", text))
            .transpose()?;
        let top = top.map(|top| usize::try_from(top).unwrap_or(usize::MAX));
        if let Some(t) = &self.at {
            let t = values::whole_number("--at", t)?;
            return self.source.print(Options::new(), |options| Ok(coins.coefficients_at(top, t, options)?));
        }
        let as_latte = (self.all_k.is_some() || self.latte_file.is_some()).then_some(knapsack::Format::Latte);
        let format =
            self.kth.as_ref().map(|_| knapsack::Format::LatteLast).or(as_latte).or(self.format).unwrap_or_default();
        self.source.common.run(Options::new(), |options, output| {
            let (formula, computed_at) = (coins.formula(top, options)?, std::time::Instant::now());
            if self.kth.is_some() && top > Some(formula.degree() + 1) {
                return Err(Failure::usage(format!("-k: the formula has only {} coefficients", formula.degree() + 1)));
            }
            formula
                .write(options, format, &mut *output)
                .map(|()| Some(computed_at))
                .map_err(|error| output.failure(error))
        })
    }
}

impl Arguments {
    pub(super) fn run(&self) -> Outcome {
        match &self.action {
            Action::Count { source, amount, modulus, method } => {
                let (coins, amount) = source.with_amount(amount.as_deref())?;
                source.print(values::modulus(Options::new(), modulus.as_deref())?, |options| {
                    Ok(vec![coins.method(*method).count(amount, options)?])
                })
            }
            Action::Formula(formula) => formula.run(),
            Action::Frobenius(source) => {
                source.print(Options::new(), |options| Ok(vec![source.coins()?.frobenius(options)?]))
            }
            Action::Gaps { source, count: true, .. } => {
                source.print(Options::new(), |options| Ok(vec![source.coins()?.gap_count(options)?]))
            }
            Action::Gaps { source, format, .. } => source.common.run(Options::new(), |options, output| {
                let (coins, mut writer) = (source.coins()?, TermWriter::new(*format, &mut *output));
                coins
                    .write_gaps_to(options, &mut writer)
                    .map(|()| writer.first_term_at())
                    .map_err(|error| output.failure(error))
            }),
            Action::Solve { source, amount } => source.print(Options::new(), |options| {
                let (coins, amount) = source.with_amount(amount.as_deref())?;
                coins.solve(amount, options)?.ok_or_else(|| Failure::refusal("these coins cannot pay this amount"))
            }),
        }
    }
}
