//! Exact terms of generating functions, equations and recurrences.
//!
//! Parse a [`Formula`], say what is wanted in [`Options`], and ask for terms:
//!
//! ```
//! use genfun::{Formula, Number, Options};
//!
//! let bell = Formula::parse("E.g.f.: exp(exp(x)-1)")?;
//! assert_eq!(*bell.terms(&Options::new().count(6))?, [1, 1, 2, 5, 15, 52].map(Number::from));
//! assert_eq!(bell.coeff(10, &Options::new().modulus(1000))?, Number::from(975));
//! # Ok::<(), genfun::Error>(())
//! ```
//!
//! | for | call |
//! |---|---|
//! | a list of exact numbers | [`Formula::terms`] |
//! | one term | [`Formula::coeff`] |
//! | residues as `u64` | [`Formula::words`] |
//! | each term in turn, none kept | [`Formula::for_each_term`] |
//! | a b-file, JSON, CSV or a list as text | [`Formula::write_terms`] |
//! | a proved recurrence | [`Formula::recurrence`] |
//! | a formula that fits given terms | [`guess`] |
//! | coefficients in two variables | [`Formula::table`] |
//! | compact Huffman codes, knapsacks, binary trees | [`huffman`], [`knapsack`], [`tree`] |
//!
//! Every failure is an [`Error`], with a kind and often a span and a hint. A [`Monitor`] follows a long job and can
//! cancel it. Each job starts threads of its own and shares no pool with the caller.
//!
//! The default feature `cli` builds the command. A library can do without it.

mod api;
mod arith;
mod control;
mod error;
mod eval;
mod family;
mod format;
mod formula;
mod plan;
mod poly;
mod recurrence;
mod series;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use api::{
    Form, Formula, Guess, GuessOptions, Number, Options, ParseOptions, Recurrence, Terms, guess, parse_terms,
};
pub use api::{Recurrences, Table, huffman, knapsack, tree};
#[doc(hidden)]
pub use api::{split, stored};
pub use control::{Event, Monitor};
pub use error::{Error, ErrorKind, Result};
pub use format::{Format, Order, Syntax, read_text};
pub use plan::Method;
pub use recurrence::guess::GuessKind;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
