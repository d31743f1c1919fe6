//! Lists of terms as people paste and save them.
//!
//! A text is our JSON, a table of indices and terms, or the terms alone. What could be read in two ways is refused.

mod fields;
#[cfg(test)]
mod tests;

use serde_json::Value;

use self::fields::Field;
use super::input::after_comments;
use crate::arith::{Integer, Rational};
use crate::error::{Error, Result};

/// The first index, if the text has one, and the terms.
type List = (Option<Integer>, Vec<Rational>);

pub(crate) fn read_list(text: &str) -> Result<List> {
    let body = after_comments(text);
    if body.strip_prefix('{').is_some_and(|rest| rest.contains("\"terms\"")) {
        return json(body);
    }
    let (text, from) = unwrapped(text);
    let mut rows = fields::rows(text, from);
    let headings: Vec<_> = rows.drain(..count_headings(&rows)).collect();
    let has_heading = !headings.is_empty();
    drop_ending(&mut rows);
    if rows.is_empty() {
        return Err(Error::syntax("there are no terms").with_hint("give them like 1, 1, 2, 5, 14, or as a b-file"));
    }
    let has_index = headings.last().is_some_and(|row| row.len() > 1 && row[0].text == "n");
    if has_index || is_table(text, &rows, has_heading) {
        table(&rows)
    } else {
        Ok((None, plain(text, &rows.concat())?))
    }
}

/// The text and the offset of its list, without quotes around the whole and a label such as `a =` or `A000045:`.
fn unwrapped(text: &str) -> (&str, usize) {
    let start = text.len() - text.trim_start().len();
    let inner = ['"', '\'']
        .into_iter()
        .find_map(|quote| text.trim().strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote)));
    let (text, start) = inner.map_or((text, start), |inner| (&text[..start + 1 + inner.len()], start + 1));
    let line = text[start..].split(['\n', '\r', '#']).next().unwrap_or_default();
    let is_list = |rest: &str| rest.contains([',', '[', '{']) && !rest.contains(char::is_alphabetic);
    let label = line.rfind([':', '=']).filter(|&end| line.starts_with(char::is_alphabetic) && is_list(&line[end..]));
    (text, start + label.map_or(0, |end| end + 1))
}

/// How many rows are titles and headings. A title may have a number in it, but then a heading must follow, or else it
/// could be a row with a damaged first field.
fn count_headings(rows: &[Vec<Field>]) -> usize {
    let is_words = |row: &&Vec<Field>| !row[0].is_numeric() && !row[0].is_missing();
    let count = rows[..rows.len().saturating_sub(1)].iter().take_while(is_words).count();
    rows[..count].iter().rposition(|row| !row.iter().any(Field::is_numeric)).map_or(0, |last| last + 1)
}

/// Removes a final ellipsis or full stop.
fn drop_ending(rows: &mut Vec<Vec<Field>>) {
    while let Some(row) = rows.last_mut() {
        let Some(last) = row.last_mut() else {
            rows.pop();
            continue;
        };
        last.text = last.text.trim_end_matches(['.', '…']);
        if !["", "\\dots", "\\ldots", "\\cdots"].contains(&last.text) {
            return;
        }
        row.pop();
    }
}

/// Whether the rows are those of a table, and not the lines of a wrapped list.
fn is_table(text: &str, rows: &[Vec<Field>], has_heading: bool) -> bool {
    let between = |pair: &[Vec<Field>]| &text[pair[0][pair[0].len() - 1].span().end..pair[1][0].start];
    let is_wrapped = rows.windows(2).all(|pair| between(pair).trim_start().starts_with(','));
    let counts_on =
        |pair: &&[Vec<Field>]| matches!((pair[0][0].number(), pair[1][0].number()), (Ok(a), Ok(b)) if &b - &a == 1u32);
    let most = |count: usize| 2 * count >= rows.len();
    if rows.len() < 2 || !most(rows.iter().filter(|row| row.len() > 1).count()) {
        return false;
    }
    let is_even = rows.iter().all(|row| row.len() == rows[0].len());
    is_even && !is_wrapped && (rows[0].len() == 2 || has_heading)
        || rows.len() > 2 && most(rows.windows(2).filter(counts_on).count())
}

fn table(rows: &[Vec<Field>]) -> Result<List> {
    const HINT: &str = "give an index and its term on each line, or the terms alone with commas between them";
    let whole = |field: &Field| Integer::try_from(field.number()?).map_err(|_| field.error("is not an index", HINT));
    let (first, mut terms) = (whole(&rows[0][0])?, vec![]);
    for row in rows {
        let (index, expected) = (whole(&row[0])?, &first + Integer::from(terms.len()));
        match &row[..] {
            [_, term] if index == expected => terms.push(term.number()?),
            [_, _] => return Err(row[0].error(&format!("stands where the index {expected} should"), HINT)),
            [_, term, extra, ..] => {
                // A decimal comma cuts a rounded number in two.
                term.number().and(extra.number())?;
                return Err(extra.error("is in a third column", HINT));
            }
            _ => return Err(row[0].error("is an index without a term", HINT)),
        }
    }
    Ok((Some(first), terms))
}

fn plain(text: &str, fields: &[Field]) -> Result<Vec<Rational>> {
    let terms = fields.iter().map(Field::number).collect::<Result<Vec<_>>>()?;
    let gaps = || fields.windows(2).map(|pair| (&text[pair[0].span().end..pair[1].start], &pair[1]));
    // In `1, 25, 1,250` the bare commas, and in `1, 25, 1 250` the bare spaces, may group digits.
    for marks in [&[","][..], &[" "], &["\u{a0}", "\u{202f}", "\u{2009}"]] {
        let bare: Vec<_> = gaps().filter(|(gap, _)| marks.contains(gap)).map(|(_, field)| field).collect();
        let is_group = |field: &&Field| field.text.split('/').next().is_some_and(|digits| digits.len() == 3);
        if (1..fields.len() - 1).contains(&bare.len()) && bare.iter().all(is_group) {
            let hint = "write numbers without separators, and put the same separator between all terms";
            return Err(bare[0].error("may be a term, or three more digits of the term before it", hint));
        }
    }
    for (gap, field) in gaps() {
        let line = gap.split(['\n', '\r', '#']).next().unwrap_or_default();
        if line.len() == gap.len() && gap.matches([',', ';']).count() > 1 {
            return Err(field.error("comes after an empty place", "give every term, with 0 for a zero"));
        } else if line.contains(['(', '[', '{', ')', ']', '}']) {
            return Err(field.error("comes after a bracket inside the list", "give one flat list of terms"));
        }
    }
    Ok(terms)
}

fn json(text: &str) -> Result<List> {
    const HINT: &str = r#"write it like {"from": 0, "terms": ["1", "1", "2"]}"#;
    let invalid = |message: String| Error::syntax(message).with_hint(HINT);
    let value: Value = serde_json::from_str(text).map_err(|cause| invalid(format!("the JSON is damaged: {cause}")))?;
    let number = |value: &Value| {
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_string);
        Field { text: &text, start: 0 }.number().map_err(|cause| match value {
            Value::Number(_) => invalid(format!("the JSON number {text} is not exact: it must be a string")),
            _ => invalid(cause.message().to_string()),
        })
    };
    let whole = |from| Integer::try_from(number(from)?).map_err(|_| invalid("\"from\" is not a whole number".into()));
    let terms = value["terms"].as_array().ok_or_else(|| invalid("\"terms\" is not a list".into()))?;
    Ok((value.get("from").map(whole).transpose()?, terms.iter().map(number).collect::<Result<_>>()?))
}
