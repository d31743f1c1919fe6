//! The facts about each clause from which the roles of the names follow.

use super::outline::{self, Head, is_usual_index};
use crate::error::Span;
use crate::formula::prose::Clause;
use crate::formula::token::{self, Symbol, Token, symbol_at};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Expression,
    Equation,
    Condition,
    Range,
}

/// The first occurrence of a name in a clause.
#[derive(Clone, Debug)]
pub(super) struct Mention<'a> {
    pub name: &'a str,
    pub span: Span,
    /// It has arguments or primes somewhere in the clause.
    pub applied: bool,
    /// It stands without arguments somewhere in the clause.
    pub bare: bool,
    pub repeated: bool,
    /// It stands beside a word, with no operator between.
    pub like_prose: bool,
}

#[derive(Debug)]
pub(super) struct Facts<'a> {
    pub form: Form,
    pub aside: bool,
    pub span: Span,
    pub head: Option<Head<'a>>,
    /// The names that its sums bind.
    pub indices: Vec<&'a str>,
    /// The other names, in order.
    pub mentions: Vec<Mention<'a>>,
    /// The first name in the argument of a function of the user's.
    pub letter: Option<&'a str>,
    /// Some argument is a subscript, or is shifted as in `f(x+1)`.
    pub shifts: bool,
    /// Some side is a number.
    pub has_number_side: bool,
}

impl<'a> Facts<'a> {
    pub fn of(clause: &Clause<'a>, variables: &[&str]) -> Self {
        let tokens = &clause.tokens[..];
        let sides = token::split(tokens, |symbol| symbol == Symbol::Equals);
        let form = match sides.len() {
            _ if clause.is_range => Form::Range,
            1 => Form::Expression,
            _ if outline::points(tokens).is_empty() => Form::Equation,
            _ => Form::Condition,
        };
        let head = outline::head(tokens, variables).filter(|head| {
            form == Form::Equation && (head.parameters.is_empty() || matches!(tokens[0].symbol, Symbol::Callee(_)))
        });
        let mut facts = Self {
            form,
            aside: clause.aside,
            span: token::span_of(tokens),
            head,
            indices: outline::indices(tokens),
            mentions: Vec::new(),
            letter: None,
            shifts: false,
            has_number_side: sides.iter().any(|side| token::lone_integer(side).is_some()),
        };
        (0..tokens.len()).for_each(|at| facts.note(tokens, at));
        let parameter = facts.head.as_ref().and_then(|head| head.parameters.first().copied());
        facts.letter = parameter.or(facts.letter).or_else(|| facts.letter_of_sums());
        facts
    }

    /// The `n` of `Sum_{k=0..n} a(k) = 1`, where every argument is the index of a sum.
    fn letter_of_sums(&self) -> Option<&'a str> {
        let has_terms = self.form == Form::Equation && self.mentions.iter().any(|mention| mention.applied);
        match self.mentions.iter().filter(|mention| mention.bare).collect::<Vec<_>>()[..] {
            [only] if has_terms && !self.indices.is_empty() && is_usual_index(only.name) => Some(only.name),
            _ => None,
        }
    }

    fn note(&mut self, tokens: &[Token<'a>], at: usize) {
        let token = tokens[at];
        let (name, bare) = match token.symbol {
            Symbol::Word("of" | "in" | "to" | "from" | "divides") | Symbol::Differential("") => return,
            Symbol::Word("odd" | "even") if at > 1 && tokens[at - 2].symbol == Symbol::Comma => return,
            Symbol::Word("Z" | "N") if at > 0 && tokens[at - 1].is_any(&["in"]) => return,
            Symbol::Word(name) | Symbol::Differential(name) => (name, true),
            Symbol::Callee(name) => (name, false),
            _ => return,
        };
        if !bare {
            self.note_argument(tokens, at + 1);
        }
        if self.indices.contains(&name) {
            return;
        }
        let is_differentiated = match token.symbol {
            Symbol::Differential(_) => symbol_at(tokens, at + 1) == Some(Symbol::Slash),
            _ => symbol_at(tokens, at + 1) == Some(Symbol::Prime),
        };
        let applied = !bare || is_differentiated;
        let previous = at.checked_sub(1).map(|previous| tokens[previous].symbol);
        let like_prose = matches!(previous, Some(Symbol::Word(_) | Symbol::Function(_) | Symbol::Close(_)))
            || matches!(symbol_at(tokens, at + 1), Some(Symbol::Word(_) | Symbol::Number(_) | Symbol::Function(_)));
        if let Some(mention) = self.mentions.iter_mut().find(|mention| mention.name == name) {
            mention.applied |= applied;
            mention.bare |= bare;
            mention.repeated = true;
        } else {
            self.mentions.push(Mention { name, span: token.span(), applied, bare, repeated: false, like_prose });
        }
    }

    fn note_argument(&mut self, tokens: &[Token<'a>], start: usize) {
        let lowered = symbol_at(tokens, start) == Some(Symbol::Underscore);
        let start = start + usize::from(lowered);
        let Some(argument) = token::inside(tokens, start).or(tokens.get(start..=start)) else { return };
        let mut words = token::outer(argument).filter_map(|at| match argument[at].symbol {
            Symbol::Word(name) if !self.indices.contains(&name) => Some(name),
            _ => None,
        });
        let Some(letter) = words.next() else { return };
        let is_shifted = matches!(argument, [_, sign, amount]
            if matches!(sign.symbol, Symbol::Plus | Symbol::Minus) && matches!(amount.symbol, Symbol::Number(_)));
        self.shifts |= lowered || is_shifted;
        if self.letter.is_none_or(|first| !is_usual_index(first) && is_usual_index(letter)) {
            self.letter = Some(letter);
        }
    }

    pub fn name(&self) -> Option<&'a str> {
        self.head.as_ref().map(|head| head.name)
    }

    pub fn parameters(&self) -> &[&'a str] {
        self.head.as_ref().map_or(&[], |head| &head.parameters)
    }

    /// The names that the right side of a definition takes from outside.
    pub fn uses(&self) -> impl Iterator<Item = &Mention<'a>> {
        let is_only_head = |mention: &Mention| Some(mention.name) == self.name() && !mention.repeated;
        self.mentions.iter().filter(move |mention| !is_only_head(mention) && !self.parameters().contains(&mention.name))
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.mentions.iter().any(|mention| mention.name == name)
    }
}
