//! Name resolution: which words are variables, definitions and unknowns, and what each clause is for.
//!
//! It comes before parsing, because `x(1-x)^2` and `A(1-x)^2` have different trees.

mod casting;
mod outline;
mod survey;
mod words;

pub(super) use outline::{Point, points, range_index};
pub(super) use words::label_plain;

use super::ast::Kind;
use super::functions;
use super::prose::Document;
use crate::error::{Error, Result, Span};
use std::collections::{HashMap, HashSet};

/// A text, with what the options add to it.
pub(super) struct Sheet<'a> {
    pub text: &'a str,
    pub document: Document<'a>,
    /// The name given by `--unknown`.
    pub wanted: Option<&'a str>,
    /// The names to which `--initial` gives values.
    pub initialised: Vec<&'a str>,
}

/// The meaning of every name and clause.
#[derive(Debug, Default)]
pub(super) struct Cast<'a> {
    pub is_sequence: bool,
    pub variables: Vec<&'a str>,
    pub unknowns: Vec<&'a str>,
    pub roles: HashMap<&'a str, Role<'a>>,
    /// One for each clause.
    pub parts: Vec<Part<'a>>,
    /// The clauses that define names, each after those that it uses.
    pub definitions: Vec<usize>,
    /// The name whose terms are wanted, unless a clause is the goal.
    pub goal: Option<&'a str>,
    /// The names that sums and products bind.
    pub indices: HashSet<&'a str>,
    /// Every name in the text.
    pub used: HashSet<&'a str>,
}

#[derive(Clone, Debug)]
pub(super) enum Role<'a> {
    Variable(usize),
    Definition {
        number: usize,
        signature: Signature,
        is_constant: bool,
    },
    Unknown {
        number: usize,
        signature: Signature,
    },
    /// A definition that is copied into each use, since the tree cannot tell its parameters from the variables.
    Inline {
        parameters: Vec<&'a str>,
    },
}

/// What the arguments of a series stand for.
#[derive(Clone, Debug)]
pub(super) enum Signature {
    /// One argument, in place of the first variable. Without it, this variable is meant.
    Single(usize),
    /// These variables, in this order.
    Listed(Vec<usize>),
}

/// What a clause is for.
#[derive(Clone, Debug)]
pub(super) struct Part<'a> {
    pub purpose: Purpose<'a>,
    /// The clause's own letter for the first variable.
    pub alias: Option<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose<'a> {
    /// The series wanted, in one spelling or several.
    Goal,
    Definition(&'a str),
    Equation,
    Condition,
    Range,
}

pub(super) fn resolve<'a>(sheet: &mut Sheet<'a>) -> Result<Cast<'a>> {
    words::label(sheet)?;
    casting::cast(sheet)
}

/// The constant that a name stands for, unless the text gives it another meaning.
pub(super) fn constant(name: &str) -> Option<Kind> {
    match name {
        "e" | "E" | "%e" => Some(Kind::E),
        "I" | "i" | "%i" => Some(Kind::I),
        "Pi" | "pi" | "PI" | "%pi" => Some(Kind::Pi),
        _ => None,
    }
}

impl Cast<'_> {
    /// The first of the candidates that the text does not use, or else a numbered one.
    pub fn unused(&self, candidates: &[&str]) -> String {
        let numbered = (1..).map(|number| format!("{}{number}", candidates[0]));
        let mut names = candidates.iter().map(|&name| name.to_owned()).chain(numbered);
        names.find(|name| !self.used.contains(name.as_str())).unwrap_or_default()
    }

    /// A name for the index of a sum that the text does not spell out.
    pub fn spare_index(&self) -> String {
        self.unused(&["k", "j", "m", "l"])
    }
}

/// The error for a name that has no meaning.
pub(super) fn undefined(name: &str, applied: bool, span: Span) -> Error {
    let digits = name.trim_start_matches(char::is_alphabetic);
    let letters = &name[..name.len() - digits.len()];
    let (message, hint) = if letters == "A" && digits.len() == 6 {
        (format!("`{name}` refers to an entry of the OEIS"), "put that entry's formula in its place".to_owned())
    } else if matches!(name, "odd" | "even") {
        (
            format!("`{name}` is read only after the range of a sum or product"),
            format!("write `Sum_{{k>=1, k {name}}}`"),
        )
    } else if let Some(near) = functions::nearest(name) {
        (format!("`{name}` is not a known function"), format!("did you mean `{near}`?"))
    } else if !applied && letters.len() == 1 && digits.parse::<u32>().is_ok() {
        (format!("`{name}` is not defined"), format!("did you mean `{letters}^{digits}` or `{letters}*{digits}`?"))
    } else if applied {
        let hint = match name {
            "O" => "remove the order term; the number of terms is set by -n".to_owned(),
            "C" => "write `Catalan(n)` or `C(n,k)`, or define it with `where C(x) = ...`".to_owned(),
            "F" => "write `Fibonacci(n)`, or define it with `where F(x) = ...`".to_owned(),
            "d" => "the number of divisors is `tau(n)`".to_owned(),
            _ => format!("define it with `where {name}(x) = ...`, or write `{name}*(...)` for a product"),
        };
        (format!("`{name}` is not a known function"), hint)
    } else if outline::is_letter(name) {
        (format!("`{name}` is not defined"), format!("define it with `where {name} = ...`, or name it in --vars"))
    } else {
        (format!("the word `{name}` is not understood"), "remove it, or put `#` before a comment".to_owned())
    };
    Error::syntax(message).at(span).with_hint(hint)
}
