//! Tokens, and ways to look across them without parsing.

use crate::error::{Error, Result, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol<'a> {
    Number(&'a str),
    /// Any word, from the lexer; once labelled, a name that takes no argument here.
    Word(&'a str),
    /// A name of the user's that is applied to what follows.
    Callee(&'a str),
    /// A name in the table of functions.
    Function(&'a str),
    /// `dx`, holding the letter.
    Differential(&'a str),
    Open(Bracket),
    Close(Bracket),
    Plus,
    Minus,
    Star,
    Slash,
    /// `//`, and PARI's `\`.
    FloorSlash,
    Percent,
    Mod,
    Choose,
    Caret,
    Bang,
    Prime,
    Underscore,
    Bar,
    Equals,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Comma,
    Semicolon,
    Colon,
    Stop,
    /// `..`
    Through,
    Ellipsis,
    Infinity,
    /// LaTeX's `\frac`.
    Fraction,
    /// LaTeX's `\binom`.
    Binomial,
    /// A character with no meaning in a formula.
    Other,
}

impl Symbol<'_> {
    pub fn is_inequality(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Greater | Self::AtLeast)
    }

    pub fn is_relation(self) -> bool {
        self == Self::Equals || self.is_inequality()
    }

    pub fn starts_operand(self) -> bool {
        use Symbol::*;
        matches!(self, Number(_) | Word(_) | Callee(_) | Function(_) | Open(_) | Fraction | Binomial | Ellipsis)
    }

    pub fn ends_operand(self) -> bool {
        use Symbol::*;
        matches!(self, Number(_) | Word(_) | Close(_) | Bang | Prime | Ellipsis)
    }

    /// Whether this can open a list of arguments.
    pub fn opens_arguments(self) -> bool {
        matches!(self, Self::Open(Bracket::Round | Bracket::Square))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
    Floor,
    Ceiling,
}

/// The white space before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub symbol: Symbol<'a>,
    pub start: u32,
    pub end: u32,
    pub gap: Gap,
    /// How far ahead the partner is: an opening bracket's closing one, or an integral's differential.
    pub reach: u32,
}

impl<'a> Token<'a> {
    pub fn span(&self) -> Span {
        self.start as usize..self.end as usize
    }

    /// The name, if this is one of the user's.
    pub fn name(&self) -> Option<&'a str> {
        match self.symbol {
            Symbol::Word(name) | Symbol::Callee(name) => Some(name),
            _ => None,
        }
    }

    /// Whether this is one of the words, in any case.
    pub fn is_any(&self, words: &[&str]) -> bool {
        self.name().is_some_and(|name| words.iter().any(|word| word.eq_ignore_ascii_case(name)))
    }

    /// The number of tokens that this one, or the group that it opens, takes.
    pub fn width(&self) -> usize {
        if matches!(self.symbol, Symbol::Open(_)) { self.reach as usize + 1 } else { 1 }
    }
}

pub(super) fn symbol_at<'a>(tokens: &[Token<'a>], at: usize) -> Option<Symbol<'a>> {
    tokens.get(at).map(|token| token.symbol)
}

pub(super) fn span_of(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.start as usize..last.end as usize)
}

/// The tokens between the bracket that opens at `at` and its partner.
pub(super) fn inside<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> Option<&'t [Token<'a>]> {
    let open = tokens.get(at).filter(|token| matches!(token.symbol, Symbol::Open(_)))?;
    tokens.get(at + 1..at + open.reach as usize)
}

/// The inside, if the tokens are one group and nothing else.
pub(super) fn unwrapped<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    inside(tokens, 0).filter(|inner| inner.len() + 2 == tokens.len())
}

/// The positions outside all brackets; a group counts by its opening bracket.
pub(super) fn outer(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let next = |&at: &usize| Some(at + tokens[at].width()).filter(|&next| next < tokens.len());
    std::iter::successors((!tokens.is_empty()).then_some(0), next)
}

pub(super) fn find<'a>(tokens: &[Token<'a>], wanted: impl Fn(Symbol<'a>) -> bool) -> Option<usize> {
    outer(tokens).find(|&at| wanted(tokens[at].symbol))
}

/// The parts between the separators that are outside all brackets. No tokens make no parts.
pub(super) fn split<'t, 'a>(tokens: &'t [Token<'a>], separator: impl Fn(Symbol<'a>) -> bool) -> Vec<&'t [Token<'a>]> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for at in outer(tokens).filter(|&at| separator(tokens[at].symbol)) {
        parts.push(&tokens[start..at]);
        start = at + 1;
    }
    if !tokens.is_empty() {
        parts.push(&tokens[start..]);
    }
    parts
}

/// The parts between commas or semicolons.
pub(super) fn items<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    split(tokens, |symbol| matches!(symbol, Symbol::Comma | Symbol::Semicolon))
}

/// The name, if the tokens are one name and nothing else.
pub(super) fn lone_name<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    if let [token] = tokens { token.name() } else { None }
}

/// The value, if the tokens are one small integer, with or without a sign.
pub(super) fn lone_integer(tokens: &[Token]) -> Option<i64> {
    let (sign, token) = match tokens {
        [token] => (1, token),
        [sign, token] if sign.symbol == Symbol::Minus => (-1, token),
        _ => return None,
    };
    let Symbol::Number(digits) = token.symbol else { return None };
    digits.parse::<i64>().ok().map(|value| sign * value)
}

/// Gives each opening bracket its reach.
pub(super) fn pair_brackets(tokens: &mut [Token]) -> Result<()> {
    let mut open = Vec::new();
    for at in 0..tokens.len() {
        match tokens[at].symbol {
            Symbol::Open(bracket) => open.push((at, bracket)),
            Symbol::Close(bracket) => match open.pop() {
                Some((start, opened)) if opened == bracket => tokens[start].reach = (at - start) as u32,
                Some((start, _)) => {
                    let error = Error::syntax("these brackets do not match").at(span_of(&tokens[start..=at]));
                    return Err(error.with_hint("close each bracket with one of its own kind"));
                }
                None => {
                    let error = Error::syntax("this bracket closes nothing").at(tokens[at].span());
                    return Err(error.with_hint("remove it, or add the opening bracket"));
                }
            },
            _ => {}
        }
        if open.len() > super::limits::MAX_DESCENT {
            return Err(super::limits::too_deep().at(tokens[at].span()));
        }
    }
    open.pop().map_or(Ok(()), |(at, _)| {
        Err(Error::syntax("this bracket is never closed").at(tokens[at].span()).with_hint("add the closing bracket"))
    })
}
