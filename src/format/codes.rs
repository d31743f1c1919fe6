//! Compact Huffman codes as text, in each of their equivalent forms.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use malachite_base::num::arithmetic::traits::{CheckedLogBase, Pow};

use crate::arith::{Natural, Rational};
use crate::error::{Error, Result};

/// The most leaves, and the greatest length, of a code that is read.
const MAX_READ: u64 = 1 << 28;
/// The Kraft sum is shown in a message for lengths up to this.
const SHOWN_LENGTH: u64 = 64;

/// A way to write a code. The examples are one binary code with five words.
///
/// ```
/// # use genfun::huffman::{Codes, Form};
/// assert_eq!(Codes::new(2)?.parse("110", Form::ProperWord)?.display(Form::Degrees).to_string(), "1 1 2");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// The lengths of the words, rising: `1 3 3 3 3`.
    #[default]
    Lengths,
    /// The words, shorter ones first: `0 100 101 110 111`. Past ten letters, letters are numbers joined by dots.
    Codewords,
    /// The level-greedy tree, a leaf as a dot: `(.((..)(..)))`.
    Tree,
    /// Unit fractions with the sum 1: `1/2 + 1/8 + 1/8 + 1/8 + 1/8`.
    Fractions,
    /// The inner nodes on each level: `1 1 2`.
    Degrees,
    /// For each level one 0 fewer than its inner nodes, joined by single 1s: `110`.
    ProperWord,
}

impl Form {
    /// Every form, with its name on the command line.
    pub const NAMES: &[(&str, Self)] = &[
        ("lengths", Self::Lengths),
        ("codewords", Self::Codewords),
        ("tree", Self::Tree),
        ("fractions", Self::Fractions),
        ("degrees", Self::Degrees),
        ("proper-word", Self::ProperWord),
    ];
}

/// The length of each word, rising.
pub(crate) fn lengths(arity: u64, degrees: &[u64]) -> impl Iterator<Item = u64> {
    (0..=degrees.len()).flat_map(move |level| {
        let nodes = level.checked_sub(1).map_or(1, |above| degrees[above] * arity);
        std::iter::repeat_n(level as u64, (nodes - degrees.get(level).unwrap_or(&0)) as usize)
    })
}

fn joined<T, W: Write>(
    out: &mut W,
    items: impl Iterator<Item = T>,
    separator: &str,
    mut write: impl FnMut(&mut W, T) -> fmt::Result,
) -> fmt::Result {
    items.enumerate().try_for_each(|(position, item)| {
        out.write_str(if position == 0 { "" } else { separator }).and_then(|()| write(out, item))
    })
}

pub(crate) fn write(out: &mut impl Write, arity: u64, degrees: &[u64], form: Form) -> fmt::Result {
    match form {
        Form::Lengths => joined(out, lengths(arity, degrees), " ", |out, length| write!(out, "{length}")),
        Form::Degrees => joined(out, degrees.iter(), " ", |out, width| write!(out, "{width}")),
        Form::ProperWord => {
            joined(out, degrees.iter(), "1", |out, &width| (1..width).try_for_each(|_| out.write_char('0')))
        }
        Form::Fractions => {
            let mut last = (0, "1".to_string());
            joined(out, lengths(arity, degrees), " + ", |out, length| {
                if length != last.0 {
                    last = (length, format!("1/{}", Natural::from(arity).pow(length)));
                }
                out.write_str(&last.1)
            })
        }
        Form::Codewords => {
            let mut word: Vec<u64> = vec![];
            joined(out, lengths(arity, degrees), " ", |out, length| {
                // Each word is the one before plus 1, padded with zeros.
                while word.pop_if(|letter| *letter + 1 == arity).is_some() {}
                word.last_mut().into_iter().for_each(|letter| *letter += 1);
                word.resize(length as usize, 0);
                joined(out, word.iter(), if arity > 10 { "." } else { "" }, |out, letter| write!(out, "{letter}"))
            })
        }
        Form::Tree => {
            // For each open node, the children that it has so far.
            let mut open: Vec<u64> = vec![];
            lengths(arity, degrees).try_for_each(|length| {
                (open.len() as u64..length).try_for_each(|_| out.write_char('('))?;
                open.resize(length as usize, 0);
                out.write_char('.')?;
                while open
                    .pop_if(|children| {
                        *children += 1;
                        *children == arity
                    })
                    .is_some()
                {
                    out.write_char(')')?;
                }
                Ok(())
            })
        }
    }
}

/// The degrees of the code that a text gives, or of the canonical one with the same lengths.
pub(crate) fn read(text: &str, arity: u64, form: Form) -> Result<Vec<u64>> {
    let is_separator = |letter: char| {
        letter.is_whitespace() || ",;+[]{}\"".contains(letter) || form != Form::Tree && "()".contains(letter)
    };
    let items = text.split(is_separator).filter(|item| !item.is_empty());
    let fault = |item: &str, what: &str| {
        let start = item.as_ptr().addr() - text.as_ptr().addr();
        Error::syntax(format!("this is not {what}"))
            .at(start..start + item.len())
            .with_hint("name the form with --from, and the number of letters with --arity")
    };
    let number = |item: &str| item.parse::<u64>().map_err(|_| fault(item, "a whole number that is not negative"));
    match form {
        Form::Lengths => of_lengths(arity, items.map(number).collect::<Result<_>>()?),
        Form::Degrees => checked(arity, items.map(number).collect::<Result<_>>()?),
        Form::ProperWord => {
            let word: String = items
                .map(|item| {
                    Some(item)
                        .filter(|item| item.bytes().all(|b| b"01".contains(&b)))
                        .ok_or_else(|| fault(item, "a word of 0s and 1s"))
                })
                .collect::<Result<_>>()?;
            checked(arity, word.split('1').map(|zeros| zeros.len() as u64 + 1).collect())
        }
        Form::Fractions => {
            let length = |item: &str| match item.strip_prefix("1/").map(|below| below.split_once('^').ok_or(below)) {
                None => (item == "1").then_some(0),
                Some(Ok((base, exponent))) => exponent.parse().ok().filter(|_| base.parse() == Ok(arity)),
                Some(Err(below)) => {
                    below.parse::<Natural>().ok().filter(|below| *below != 0u32)?.checked_log_base(&arity.into())
                }
            };
            let lengths = items
                .filter(|item| *item != "=")
                .map(|item| length(item).ok_or_else(|| fault(item, &format!("1 over a power of {arity}"))));
            of_lengths(arity, lengths.collect::<Result<_>>()?)
        }
        Form::Codewords => {
            let letters = |item: &str| -> Option<Vec<u64>> {
                let letters: Option<Vec<u64>> = match arity {
                    ..=10 => item.chars().map(|letter| letter.to_digit(10).map(u64::from)).collect(),
                    _ => item.split('.').map(|letter| letter.parse().ok()).collect(),
                };
                letters.filter(|letters| letters.iter().all(|&letter| letter < arity))
            };
            let words = items.map(|item| {
                Ok((letters(item).ok_or_else(|| fault(item, &format!("a word over {arity} letters")))?, item))
            });
            let mut words: Vec<_> = words.collect::<Result<_>>()?;
            words.sort();
            if let Some(pair) = words.windows(2).find(|pair| pair[1].0.starts_with(&pair[0].0)) {
                return Err(not_compact(format!("the word {} is a prefix of {}", pair[0].1, pair[1].1)));
            }
            of_lengths(
                arity,
                if words.is_empty() { vec![0] } else { words.iter().map(|(word, _)| word.len() as u64).collect() },
            )
        }
        Form::Tree => of_lengths(arity, depths(text, arity)?),
    }
}

fn not_compact(reason: String) -> Error {
    Error::no_answer(format!("this is no compact code: {reason}"))
}

fn depths(text: &str, arity: u64) -> Result<Vec<u64>> {
    let (mut open, mut depths) = (vec![0u64], vec![]);
    for (position, letter) in text.char_indices().filter(|(_, letter)| !letter.is_whitespace() && *letter != ',') {
        let here = position..position + letter.len_utf8();
        match letter {
            '(' => open.push(0),
            '.' => depths.push(open.len() as u64 - 1),
            ')' if open.len() > 1 => match open.pop() {
                Some(children) if children != arity => {
                    return Err(not_compact(format!("a node has {children} children, not {arity}")).at(here));
                }
                _ => {}
            },
            _ => return Err(Error::syntax("a tree is a dot, or its subtrees in parentheses").at(here)),
        }
        open.last_mut().into_iter().for_each(|children| *children += u64::from(letter != '('));
    }
    if open == [1] { Ok(depths) } else { Err(Error::syntax("this is not one whole tree").at(text.len()..text.len())) }
}

fn checked(arity: u64, degrees: Vec<u64>) -> Result<Vec<u64>> {
    let mut most = 1;
    for (level, &width) in degrees.iter().enumerate() {
        if !(1..=most).contains(&width) {
            return Err(not_compact(format!(
                "level {level} has {width} inner nodes, where there is room for 1 to {most}"
            )));
        }
        most = width.saturating_mul(arity);
    }
    let leaves = degrees.iter().fold(0u64, |sum, &width| sum.saturating_add(width)).saturating_mul(arity - 1);
    if leaves > MAX_READ { Err(Error::limit(format!("a code may have at most {MAX_READ} words"))) } else { Ok(degrees) }
}

/// Fills the levels from the top. No level of a compact code has more nodes than there are words left.
fn of_lengths(arity: u64, lengths: Vec<u64>) -> Result<Vec<u64>> {
    let mut counts = BTreeMap::new();
    lengths.iter().for_each(|&length| *counts.entry(length).or_insert(0u64) += 1);
    let (mut degrees, mut nodes, mut left) = (vec![], 1u64, lengths.len() as u64);
    let is_over = loop {
        let leaves = counts.get(&(degrees.len() as u64)).copied().unwrap_or(0);
        if nodes > left || leaves > nodes || leaves == nodes && left > leaves {
            break nodes <= left;
        } else if leaves == nodes {
            return Ok(degrees);
        }
        degrees.push(nodes - leaves);
        (nodes, left) = ((nodes - leaves).saturating_mul(arity), left - leaves);
    };
    let term =
        |(&length, &count): (&u64, &u64)| Rational::from_naturals(count.into(), Natural::from(arity).pow(length));
    let sum = match counts.last_key_value() {
        Some((&longest, _)) if longest > SHOWN_LENGTH => String::new(),
        _ => format!(" {},", counts.iter().map(term).sum::<Rational>()),
    };
    Err(not_compact(match is_over {
        true => format!("its Kraft sum is{sum} over 1, so no prefix code has these lengths"),
        false => format!("its Kraft sum is{sum} under 1, so a word can be added"),
    }))
}
