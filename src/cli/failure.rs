//! Why the command stops: the message with its place marked, and the exit status.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Error, ErrorKind};

/// The exit status when a readable request has no answer.
const REFUSED: u8 = 1;
/// The exit status when the input cannot be read, or an argument is missing or invalid.
pub(super) const UNREADABLE: u8 = 2;

/// An excerpt shows this many letters of the marked place, and as many on each side of it.
const EXCERPT_LETTERS: usize = 36;

pub(super) type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub(super) struct Failure {
    /// 0 is a quiet end.
    status: u8,
    message: String,
    excerpt: Option<Box<Excerpt>>,
    hint: Option<String>,
    note: Option<String>,
}

/// A piece of one line of the input.
#[derive(Debug, PartialEq)]
struct Excerpt {
    text: String,
    mark: Range<usize>,
    /// The line's number, if the input has several.
    line: Option<usize>,
}

impl Failure {
    fn new(status: u8, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), excerpt: None, hint: None, note: None }
    }

    /// An argument is missing or invalid, or the input cannot be read.
    pub(super) fn usage(message: impl Into<String>) -> Self {
        Self::new(UNREADABLE, message)
    }

    /// A readable request has no answer.
    pub(super) fn refusal(message: impl Into<String>) -> Self {
        Self::new(REFUSED, message)
    }

    /// An error whose span, if it has one, lies in `text`.
    pub(super) fn in_text(error: Error, text: &str) -> Self {
        let excerpt = error.span().and_then(|span| Excerpt::around(text, span)).map(Box::new);
        Self { excerpt, ..error.into() }
    }

    /// Says what the failure concerns, before its message.
    pub(super) fn about(self, subject: &str) -> Self {
        Self { message: format!("{subject}: {}", self.message), ..self }
    }

    pub(super) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(super) fn note(self, note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..self }
    }

    /// Prints the failure and returns the exit status.
    pub(super) fn report(self) -> u8 {
        if self.status != 0 {
            let colour = io::stderr().is_terminal()
                && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                && std::env::var_os("TERM").is_some_and(|terminal| terminal != "dumb");
            say(&self.render(if colour { Renderer::styled() } else { Renderer::plain() }));
        }
        self.status
    }

    fn render(&self, renderer: Renderer) -> String {
        let snippet = self.excerpt.as_ref().map(|excerpt| {
            Snippet::source(&excerpt.text)
                .line_numbering(excerpt.line.is_some())
                .line_start(excerpt.line.unwrap_or(1))
                .annotation(AnnotationKind::Primary.span(excerpt.mark.clone()))
        });
        let group = Group::with_title(Level::ERROR.primary_title(&self.message))
            .elements(snippet)
            .elements(self.note.as_ref().map(|note| Level::NOTE.message(note)))
            .elements(self.hint.as_ref().map(|hint| Level::HELP.message(hint)));
        renderer.render(&[group])
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Syntax | ErrorKind::InvalidArgument => UNREADABLE,
            // The reader has seen all that it wanted.
            ErrorKind::Io if error.io_kind() == Some(io::ErrorKind::BrokenPipe) => 0,
            _ => REFUSED,
        };
        Self { hint: error.hint().map(String::from), ..Self::new(status, error.message()) }
    }
}

impl Excerpt {
    /// The window around the start of `span`, or `None` if the span is not a place in `text`.
    fn around(text: &str, span: Range<usize>) -> Option<Self> {
        text.get(span.clone())?;
        // A mark at the end of the input goes just after its last word.
        let text = Some(text.trim_end()).filter(|text| !text.is_empty())?;
        let (start, end) = (span.start.min(text.len()), span.end.min(text.len()));
        let before = text[..start].rsplit('\n').next()?;
        let rest = text[start..].split('\n').next()?;
        let (marked, after) = rest.split_at(rest.len().min(end - start));

        let (before, marked, after) = (last_letters(before), first_letters(marked), first_letters(after));
        Some(Self {
            mark: before.len()..before.len() + marked.len(),
            text: before + &marked + &after,
            line: text.contains('\n').then(|| text[..start].matches('\n').count() + 1),
        })
    }
}

fn first_letters(text: &str) -> String {
    text.char_indices().nth(EXCERPT_LETTERS).map_or(text.to_string(), |(end, _)| format!("{}...", &text[..end]))
}

fn last_letters(text: &str) -> String {
    let cut = text.char_indices().nth_back(EXCERPT_LETTERS);
    cut.map_or(text.to_string(), |(place, letter)| format!("...{}", &text[place + letter.len_utf8()..]))
}

/// Prints a line on standard error. If that is closed, there is nobody left to tell.
pub(super) fn say(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_is_a_window_on_one_line() {
        let text = format!("1 +\n{}bad{}\n+ 2", "é".repeat(1000), "y".repeat(1000));
        let excerpt = Excerpt::around(&text, 2004..2007).unwrap();
        assert_eq!(excerpt.text, format!("...{}bad{}...", "é".repeat(36), "y".repeat(36)));
        assert_eq!((&excerpt.text[excerpt.mark], excerpt.line), ("bad", Some(2)));
    }

    #[test]
    fn every_span_renders() {
        let text = "1/(é\n\n−\tx \n";
        for (start, end) in (0..16).flat_map(|start| (0..16).map(move |end| (start, end))) {
            let excerpt = Excerpt::around(text, start..end).map(Box::new);
            assert_eq!(excerpt.is_some(), text.get(start..end).is_some());
            assert!(Failure { excerpt, ..Failure::usage("no") }.render(Renderer::plain()).starts_with("error: no"));
        }
    }
}
