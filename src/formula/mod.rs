//! The language: text to a syntax tree with spans. Nothing is evaluated here.
//!
//! The stages, in order: [`lexer`] makes tokens, [`prose`] cuts them into clauses, [`names`] gives each word a
//! role, [`parser`] reads expressions, [`assemble`] makes the tree, and [`ellipsis`] writes out what dots leave
//! unsaid. [`printer`] goes back to text. `docs/formulas.md` is the manual.

mod assemble;
pub(crate) mod ast;
mod build;
mod ellipsis;
mod fraction;
mod functions;
mod initial;
mod lexer;
mod limits;
mod names;
mod parser;
mod printer;
mod prose;
mod remarks;
#[cfg(test)]
mod tests;
mod token;
mod whole;

use crate::arith::Integer;
use crate::error::{Error, Result, Span};
use ast::Tree;
use limits::MAX_LENGTH;

/// A text shorter than this cannot be deep enough to need a stack of its own.
const SHALLOW_LENGTH: usize = 160;
/// The stack for reading a text that may be deep, in bytes.
const DEEP_STACK: usize = 64 << 20;
/// The most characters of the text that a message repeats.
const QUOTE_LENGTH: usize = 60;

/// What the user said about a formula beside its text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// The variables, in order. If empty, they are told from the text.
    pub variables: Vec<String>,
    /// The name whose terms are wanted, in a system.
    pub unknown: Option<String>,
    /// Initial values: `a(0)=1, a(1)=3`, or a bare list from index 0.
    pub initial: Option<String>,
}

/// Reads a formula.
pub(crate) fn parse(text: &str, reading: &Reading) -> Result<Tree> {
    let length = text.len().max(reading.initial.as_ref().map_or(0, String::len));
    with_stack_for(length, || read(text, reading))
}

/// Reads a whole number such as `1_000_000`, `10^6` or `1e9+7`.
pub(crate) fn whole_number(text: &str) -> Result<Integer> {
    with_stack_for(text.len(), || whole::read(text))
}

fn read(text: &str, reading: &Reading) -> Result<Tree> {
    let initial = reading.initial.as_deref().map_or(Ok(Vec::new()), initial::read)?;
    let mut document = prose::read(text, lexer::tokens(text)?)?;
    let given = checked_variables(&reading.variables)?;
    document.variables.retain(|name| !given.contains(name));
    document.variables.splice(0..0, given);
    let initialised = initial.iter().filter_map(|given| given.name.as_deref()).collect();
    let mut sheet = names::Sheet { text, document, wanted: reading.unknown.as_deref(), initialised };
    let cast = names::resolve(&mut sheet)?;
    let mut tree = assemble::tree(&sheet, &cast, &initial)?;
    ellipsis::expand(&mut tree, text, &cast.spare_index())?;
    assemble::check_depth(&mut tree)?;
    Ok(tree)
}

fn checked_variables(names: &[String]) -> Result<Vec<&str>> {
    let names: Vec<_> = names.iter().map(|name| name.trim()).collect();
    if names.len() > 2 || matches!(names[..], [first, second] if first == second) {
        return Err(Error::invalid("name one variable, or two different ones").with_hint("as in --vars x,y"));
    }
    let is_name = |name: &str| {
        let is_word = |tokens: Vec<token::Token>| token::lone_name(&tokens) == Some(name);
        lexer::tokens(name).is_ok_and(is_word) && !functions::is_reserved(name)
    };
    match names.iter().find(|name| !is_name(name)) {
        Some(name) => Err(Error::invalid(format!("`{name}` cannot name a variable")).with_hint("use a letter")),
        None => Ok(names),
    }
}

/// Runs the reading of a text of this length on a stack that is large enough.
fn with_stack_for<T: Send>(length: usize, read: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if length > MAX_LENGTH {
        return Err(Error::limit(format!("the text is longer than {} MB", MAX_LENGTH >> 20)));
    }
    if length < SHALLOW_LENGTH {
        return read();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(DEEP_STACK).spawn_scoped(scope, read);
        let thread = thread.map_err(|cause| Error::limit(format!("there is no room to read the text: {cause}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// A piece of the text for a message: on one line, and with its middle left out if it is long.
fn quote(text: &str, span: Span) -> String {
    let piece = text.get(span).unwrap_or_default().trim();
    let half = QUOTE_LENGTH / 2;
    let head = piece.char_indices().nth(half).map(|(at, _)| at);
    let tail = piece.char_indices().nth_back(half).map(|(at, _)| at);
    let short = match head.zip(tail) {
        Some((head, tail)) if head + 8 < tail => format!("{} [..] {}", &piece[..head], &piece[tail..]),
        _ => piece.to_owned(),
    };
    short.replace(char::is_control, " ")
}
