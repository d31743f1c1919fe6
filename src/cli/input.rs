//! Where a formula or a list comes from: an argument, standard input or a file.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

use super::failure::{Failure, Outcome, say};
use crate::{Error, ErrorKind, read_text};

/// The text of the operand called `name`, given as itself, as `-` or with `--file`.
pub(super) fn text(name: &str, operand: Option<&str>, file: Option<&Path>) -> Outcome<String> {
    match (operand, file) {
        (Some("-"), None) => read("-".as_ref()),
        (Some(text), None) => Ok(text.to_string()),
        (None, Some(path)) => read(path),
        (Some(_), Some(_)) => Err(Failure::usage(format!("{name} and --file are both given")).hint("give only one")),
        (None, None) => Err(Failure::usage(format!("{name} is missing"))
            .hint("give it as an argument in quotes, as - for standard input, or with --file PATH")),
    }
}

/// Reads a file, or standard input for `-`.
pub(super) fn read(path: &Path) -> Outcome<String> {
    let (source, text) = if path == Path::new("-") {
        if io::stdin().is_terminal() {
            say(&format!("note: reading standard input; end it with Ctrl-{}", if cfg!(windows) { 'Z' } else { 'D' }));
        }
        ("standard input".to_string(), read_text(io::stdin().lock()))
    } else {
        (path.display().to_string(), File::open(path).map_err(Error::from).and_then(read_text))
    };
    if text.as_ref().is_ok_and(String::is_empty) {
        return Err(Failure::usage(format!("{source} is empty")));
    }
    text.map_err(|error| {
        let failure = if error.kind() == ErrorKind::Io { Failure::usage(error.message()) } else { error.into() };
        failure.about(&format!("cannot read {source}"))
    })
}
