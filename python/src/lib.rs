//! `genfun._core`: the library's calls with plain arguments. The package in `python/genfun` checks the arguments,
//! and gives the calls their names, defaults and documentation.

mod error;
mod huffman;
mod job;
mod knapsack;
mod number;
mod output;
mod recurrence;
mod sequence;
mod split;
mod tree;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

/// The exit status of a Rust program that panics.
const PANICKED: u8 = 101;

/// Runs the command, and returns its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status = std::panic::catch_unwind(|| genfun::cli::run(arguments)).unwrap_or(PANICKED);
        // As at the end of a Rust program, where nobody is left to tell of a failure.
        let _ = std::io::stdout().flush();
        status
    })
}

/// Reads a size such as `4G`.
#[pyfunction]
fn parse_size(text: &str) -> Option<u64> {
    genfun::cli::parse_size(text)
}

#[pymodule]
mod _core {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use crate::huffman::{Code, Codes};
    #[pymodule_export]
    use crate::job::{Request, Stream};
    #[pymodule_export]
    use crate::knapsack::{Coins, QuasiPolynomial};
    #[pymodule_export]
    use crate::number::Words;
    #[pymodule_export]
    use crate::output::decimal;
    #[pymodule_export]
    use crate::recurrence::{Guess, Recurrence, guess, parse_terms, recurrence, recurrences};
    #[pymodule_export]
    use crate::sequence::{coeff, read_text, stream, table, terms, words, write_table, write_terms};
    #[pymodule_export]
    use crate::sequence::{diagonal, write_diagonal};
    #[pymodule_export]
    use crate::split::Split;
    #[pymodule_export]
    use crate::tree::{Tree, compare_generators};
    #[pymodule_export]
    use crate::{command, parse_size};
}
