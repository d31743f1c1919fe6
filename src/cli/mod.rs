//! The command: arguments, progress and the rendering of errors, on top of `api` alone.
//!
//! A subcommand is a file with an `Arguments` struct and its `run`, and an entry in `Subcommand` below.

mod coeff;
mod common;
mod failure;
mod guess;
mod huffman;
mod input;
mod knapsack;
mod manual;
mod operands;
mod output;
mod recurrence;
mod replacement;
mod reporter;
mod sequence;
mod table;
mod terms;
mod tree;
mod values;

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser};
pub use values::parse_size;

const EXAMPLES: &str = "\
Examples:
  genfun terms '1/(1-x-x^2)'
  genfun terms 'E.g.f.: exp(exp(x)-1)' -n 10^6 --mod 998244353 --format bfile
  genfun coeff 'A = x*(1+3A+A^2)^2' 9e8 --mod 998244353
  genfun guess 1,1,2,4,9,21,51,127,323,835,2188,5798,15511,41835,113634,310572
  genfun knapsack count 6,9,20 10^30
  genfun tree random 30 --format ascii

Exit status: 0 for an answer, 1 if the request has none, 2 if it cannot be read.";

/// Exact terms of generating functions, over the integers, the rationals or any modulus
#[derive(Parser)]
#[command(name = "genfun", bin_name = "genfun", version, after_help = EXAMPLES, max_term_width = 120)]
enum Subcommand {
    Terms(terms::Arguments),
    Coeff(coeff::Arguments),
    /// Print the coefficients of a formula in two variables
    Table(table::Arguments),
    Recurrence(recurrence::Arguments),
    Guess(guess::Arguments),
    /// Count, list and convert compact Huffman codes
    Huffman(huffman::Arguments),
    /// Count the ways to pay an amount with coins, and find the amounts that cannot be paid
    Knapsack(knapsack::Arguments),
    /// Draw, count, rank and convert binary trees
    Tree(tree::Arguments),
    Completions(manual::Completions),
    Man(manual::Page),
}

/// Runs the command and returns its exit status. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let outcome = match parse(arguments.into_iter().map(Into::into).collect()) {
        Ok(Subcommand::Terms(arguments)) => arguments.run(),
        Ok(Subcommand::Coeff(arguments)) => arguments.run(),
        Ok(Subcommand::Recurrence(arguments)) => arguments.run(),
        Ok(Subcommand::Guess(arguments)) => arguments.run(),
        Ok(Subcommand::Huffman(arguments)) => arguments.run(),
        Ok(Subcommand::Knapsack(arguments)) => arguments.run(),
        Ok(Subcommand::Table(arguments)) => arguments.run(),
        Ok(Subcommand::Tree(arguments)) => arguments.run(),
        Ok(Subcommand::Completions(arguments)) => arguments.run(Subcommand::command()),
        Ok(Subcommand::Man(arguments)) => arguments.run(Subcommand::command()),
        Err(usage) => {
            // There is nowhere to report that the help could not be printed.
            let _ = usage.print();
            return if usage.use_stderr() { failure::UNREADABLE } else { 0 };
        }
    };
    outcome.map_or_else(failure::Failure::report, |()| 0)
}

fn parse(arguments: Vec<OsString>) -> Result<Subcommand, clap::Error> {
    let command = Subcommand::command();
    let arguments = operands::separate(&command, arguments);
    Subcommand::from_arg_matches(&command.try_get_matches_from(arguments)?)
}
