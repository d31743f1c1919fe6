//! Cutting a list into rows and fields, and reading a field as a number.

use std::str::FromStr;

use crate::arith::{Integer, Rational};
use crate::error::{Error, Result, Span};

/// A message quotes at most this many letters of a field.
const QUOTED_LETTERS: usize = 30;

const BRACKETS: [char; 6] = ['(', '[', '{', ')', ']', '}'];
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#NUM!", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?"];
const QUOTES: [char; 6] = ['"', '\'', '“', '”', '‘', '’'];

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub text: &'a str,
    /// The offset in the input.
    pub start: usize,
}

impl Field<'_> {
    pub(super) fn span(&self) -> Span {
        self.start..self.start + self.text.len()
    }

    pub(super) fn error(&self, complaint: &str, hint: &str) -> Error {
        let cut = self.text.char_indices().nth(QUOTED_LETTERS);
        let quoted = cut.map_or(self.text.to_string(), |(end, _)| format!("{}...", &self.text[..end]));
        Error::syntax(format!("`{quoted}` {complaint}")).at(self.span()).with_hint(hint)
    }

    /// Whether it starts as a number does.
    pub(super) fn is_numeric(&self) -> bool {
        self.text.trim_start_matches(['(', '+', '-', '−', '–']).starts_with(char::is_numeric)
    }

    /// Whether it is what a program writes for a number that it does not have.
    pub(super) fn is_missing(&self) -> bool {
        let word = self.text.trim_start_matches('-').to_lowercase();
        word.starts_with('#') || ["nan", "na", "n/a", "inf", "infinity", "null", "none", "?"].contains(&word.as_str())
    }

    pub(super) fn number(&self) -> Result<Rational> {
        let (above, below) = self.text.split_once('/').unwrap_or((self.text, "1"));
        match integer(above).zip(integer(below)) {
            Some((_, below)) if below == 0 => Err(self.error("has a zero denominator", "correct the term")),
            Some((above, below)) => Ok(Rational::from_integers(above, below)),
            None if self.text.starts_with('(') => {
                Err(self.error("is in brackets, as a spreadsheet shows a negative number", "write it with its sign"))
            }
            None if self.text.replace(',', ".").parse::<f64>().is_err() || !self.is_numeric() => Err(self
                .error("is not a whole number or a fraction", "write the terms like 1, -5, 3/4, with none left out")),
            None if self.text.contains(['e', 'E']) => Err(self.error(
                "has been rounded, as a spreadsheet does to long numbers",
                "give all its digits: in a spreadsheet, import the column as text",
            )),
            None => Err(self.error(
                "is a decimal, and may have been rounded",
                "write it as a fraction, or as a whole number without separators",
            )),
        }
    }
}

/// Digits with a sign, which may be grouped in threes or followed by `.0` or `.00`.
fn integer(text: &str) -> Option<Integer> {
    let text = text.trim();
    let (is_negative, text) = text.strip_prefix(['-', '−', '–']).map_or((false, text), |rest| (true, rest));
    let text = if is_negative { text } else { text.strip_prefix('+').unwrap_or(text) };
    let text = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros)).unwrap_or(text);
    let groups: Vec<&str> = text.split([',', '_', ' ', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}']).collect();
    let is_grouped = (1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|group| group.len() == 3);
    let digits = (groups.len() == 1 || is_grouped).then(|| groups.concat())?;
    let size = digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| Integer::from_str(&digits).ok())??;
    Some(if is_negative { -size } else { size })
}

/// The fields of each line that has any, without comments. A quoted field is kept whole.
pub(super) fn rows(text: &str, from: usize) -> Vec<Vec<Field<'_>>> {
    let mut start = from;
    let lines = text[from..].split_inclusive(['\n', '\r']).map(|line| {
        start += line.len();
        let is_comment = |&at: &usize| !SPREADSHEET_ERRORS.iter().any(|error| line[at..].starts_with(error));
        let end = line.match_indices('#').map(|(at, _)| at).find(is_comment).unwrap_or(line.len());
        fields(&line[..end], start - line.len())
    });
    lines.filter(|row| !row.is_empty()).collect()
}

fn is_separator(letter: char) -> bool {
    letter.is_whitespace() || BRACKETS.contains(&letter) || ",;|，、\u{200b}\u{feff}".contains(letter)
}

fn fields(line: &str, offset: usize) -> Vec<Field<'_>> {
    let (mut fields, mut rest) = (Vec::<Field>::new(), line.trim_start_matches(is_separator));
    while !rest.is_empty() {
        // A spreadsheet keeps a number as text in the forms ="12" and '12.
        let opened = rest.strip_prefix("=\"").or_else(|| rest.strip_prefix(QUOTES));
        let inner = opened.unwrap_or(rest);
        let quoted = opened.and_then(|inner| inner.find(QUOTES));
        let length = quoted.or_else(|| inner.find(is_separator)).unwrap_or(inner.len());
        let (start, text) = (line.len() - inner.len(), &inner[..length]);
        match fields.last_mut() {
            Some(last) if last.text.ends_with('/') || text.starts_with('/') => {
                last.text = &line[last.start - offset..start + length];
            }
            _ if text.trim().is_empty() => {}
            _ if line[..start].ends_with('(') && inner[length..].starts_with(')') && integer(text).is_some() => {
                fields.push(Field { text: &line[start - 1..start + length + 1], start: offset + start - 1 });
            }
            _ => fields.push(Field { text: text.trim(), start: offset + start + length - text.trim_start().len() }),
        }
        rest = &inner[length..];
        rest = quoted.and(rest.strip_prefix(QUOTES)).unwrap_or(rest).trim_start_matches(is_separator);
    }
    fields
}
