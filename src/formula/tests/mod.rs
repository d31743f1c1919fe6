//! Tests of the language, by what the printer shows of each reading.

mod limits;
mod properties;
mod readings;
mod refusals;

use super::ast::Tree;
use super::{Reading, parse};
use crate::error::Error;

fn tree(text: &str) -> Tree {
    parse(text, &Reading::default()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn refusal(text: &str) -> Error {
    parse(text, &Reading::default()).map(|tree| tree.to_string()).expect_err(text)
}

fn without_notes(tree: Tree) -> Tree {
    Tree { notes: Vec::new(), ..tree }
}

/// Whether the printed form reads back as the same tree.
fn reads_back(tree: &Tree) -> bool {
    parse(&tree.to_string(), &Reading::default()).is_ok_and(|again| without_notes(again) == without_notes(tree.clone()))
}

/// Checks lines of the form `text => reading`.
fn assert_readings(cases: &str) {
    for (text, expected) in cases.lines().filter_map(|line| line.trim().split_once(" => ")) {
        let tree = tree(text);
        assert_eq!(tree.to_string(), expected, "{text}");
        assert!(reads_back(&tree), "{text}");
    }
}
