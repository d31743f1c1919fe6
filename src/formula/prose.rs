//! The words around the mathematics: prefixes, endings, and the clauses that they join.

use super::functions::{self, Notation};
use super::remarks;
use super::token::{self, Bracket, Gap, Symbol, Token, symbol_at};
use crate::error::{Error, Result};
use Symbol::*;

/// Words that may lead up to a formula and cannot change its meaning.
const FILLERS: &str = "the an of is are be by also has have satisfies satisfy satisfying expansion series taylor \
    maclaurin coefficient coefficients formula equation equations relation functional differential algebraic \
    empirical empirically conjecture conjectures conjectured conjectural conjecturally apparently linear homogeneous \
    triangle triangular square rectangular array table read rows antidiagonals whose bivariate ordinary defined given \
    such that all every starting initial values value conditions condition thereafter alternatively we this sequence";
const RECURRENCE: &[&str] = &["recurrence", "recurrences", "recursion", "holonomic"];
const SATISFIES: &[&str] = &["satisfies", "satisfy", "satisfying"];
const RANGE: &[&str] = &["for", "if", "when"];
const ASIDE: &[&str] = &["where", "with", "let", "here"];
const OTHERWISE: &[&str] = &["otherwise", "else"];
const JOINING: &[&str] = &["and", "then", "thereafter", "starting", "given", "such", "in"];
/// The most tokens among the parameters in `A(x, y) satisfies`.
const MAX_PARAMETERS: usize = 7;

/// Whether the word is dropped at the start of a formula, so that it cannot name a variable.
pub(super) fn is_filler(word: &str) -> bool {
    FILLERS.split(' ').any(|filler| filler.eq_ignore_ascii_case(word))
}

/// A text with its prose read.
#[derive(Debug, Default)]
pub(super) struct Document<'a> {
    pub egf: Option<bool>,
    /// `Some(true)` if the words announce a recurrence, `Some(false)` if a series.
    pub is_sequence: Option<bool>,
    /// Whether the words announce an equation.
    pub satisfies: bool,
    /// The names before `satisfies`.
    pub subjects: Vec<Subject<'a>>,
    /// From `in powers of x`.
    pub variables: Vec<&'a str>,
    /// From `in the unknowns A, B`.
    pub unknowns: Vec<&'a str>,
    pub clauses: Vec<Clause<'a>>,
    pub notes: Vec<String>,
}

#[derive(Debug)]
pub(super) struct Subject<'a> {
    pub name: &'a str,
    pub parameters: Vec<&'a str>,
    pub aside: bool,
}

/// A stretch of mathematics: an expression, an equation, a value or a range.
#[derive(Clone, Debug, Default)]
pub(super) struct Clause<'a> {
    pub tokens: Vec<Token<'a>>,
    /// It follows `where`, `with` or `let`.
    pub aside: bool,
    pub is_range: bool,
    pub otherwise: bool,
    /// The number of full stops and semicolons before it.
    pub sentence: usize,
}

pub(super) fn read<'a>(text: &'a str, tokens: Vec<Token<'a>>) -> Result<Document<'a>> {
    let mut tokens = remarks::without_remarks(tokens);
    remarks::close_fraction(&mut tokens);
    token::pair_brackets(&mut tokens)?;
    let mut reader = Reader { text, tokens, at: 0, document: Document::default(), next: Clause::default() };
    while reader.at < reader.tokens.len() {
        if !reader.lead()? {
            reader.clause();
        }
    }
    let last = reader.tokens.iter().rfind(|token| !matches!(token.symbol, Stop | Comma | Semicolon | Colon));
    if let Some(word) = last.filter(|word| word.is_any(ASIDE) || word.is_any(RANGE) || word.is_any(&["and"])) {
        return Err(Error::syntax("nothing follows this word").at(word.span()).with_hint("is the formula cut short?"));
    }
    if reader.document.clauses.is_empty() {
        return Err(Error::syntax("there is no formula").at(0..text.len()).with_hint("try `1/(1-x-x^2)`"));
    }
    Ok(reader.document)
}

struct Reader<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    at: usize,
    document: Document<'a>,
    /// What is known of the coming clause.
    next: Clause<'a>,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &[Token<'a>] {
        &self.tokens[self.at..]
    }

    /// Takes the phrase if it comes next. Its words are separated by spaces, and its marks count as words.
    fn phrase(&mut self, phrase: &str) -> bool {
        let matches = |(word, token): (&str, &Token)| word.eq_ignore_ascii_case(&self.text[token.span()]);
        let length = phrase.split(' ').count();
        let found = length <= self.rest().len() && phrase.split(' ').zip(self.rest()).all(matches);
        self.at += if found { length } else { 0 };
        found
    }

    fn any_phrase(&mut self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.phrase(phrase))
    }

    /// Takes a mark or some words that lead up to a clause, if any come next.
    fn lead(&mut self) -> Result<bool> {
        match self.rest()[0].symbol {
            Comma | Colon => self.at += 1,
            Stop | Semicolon => {
                self.next.sentence += 1;
                self.at += 1;
            }
            Open(_) => return Ok(self.dissolve_brackets()),
            Number(_) => return Ok(self.phrase("2 - variable")),
            Word(_) => return Ok(self.prefix()? || self.declaration()? || self.keyword() || self.subject()),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// `G.f.` and its kin.
    fn prefix(&mut self) -> Result<bool> {
        let start = self.at;
        if self.any_phrase(&["l . g . f", "d . g . f", "dirichlet"]) {
            let error = Error::syntax("only ordinary and exponential generating functions are read");
            let hint = "for the plain coefficients of the formula, remove the prefix";
            return Err(error.at(token::span_of(&self.tokens[start..self.at])).with_hint(hint));
        }
        let egf = self.any_phrase(&["e . g . f", "egf", "exponential generating function", "exponential g . f"]);
        if !egf && !self.any_phrase(&["o . g . f", "g . f", "ogf", "gf", "generating function"]) {
            return Ok(false);
        }
        // The g.f. of a series that is only used says nothing of the goal.
        if !self.next.aside || self.document.egf.is_none() {
            if self.document.egf.replace(egf) == Some(!egf) {
                let error = Error::syntax("the text gives both an ordinary and an exponential generating function");
                return Err(error.at(token::span_of(&self.tokens[start..self.at])).with_hint("keep one of them"));
            }
            self.next.aside = false;
        }
        self.document.is_sequence = Some(false);
        self.phrase(".");
        self.any_phrase(&["( x ) =", ": =", "="]);
        Ok(true)
    }

    /// `in powers of x` and `in the unknowns A, B`.
    fn declaration(&mut self) -> Result<bool> {
        let are_variables = self.phrase("in powers of");
        if !are_variables && !self.any_phrase(&["in the unknowns", "in the unknown"]) {
            return Ok(self.phrase("in expansion") || self.phrase("in the expansion"));
        }
        let mut names = Vec::new();
        while let Some((name, length)) = self.listed_name(usize::from(!names.is_empty()))
            && (names.is_empty() || self.any_phrase(&[",", "and"]))
        {
            names.push(name);
            self.at += length;
        }
        if names.is_empty() {
            let place = self.rest().first().unwrap_or(&self.tokens[self.at - 1]).span();
            return Err(Error::syntax("a name alone must follow").at(place).with_hint("as in `in powers of x`"));
        }
        if are_variables {
            self.document.is_sequence = Some(false);
            self.document.variables.extend(names);
        } else {
            self.document.unknowns.extend(names);
        }
        Ok(true)
    }

    /// The name that stands alone so many tokens ahead, and its number of tokens.
    fn listed_name(&self, ahead: usize) -> Option<(&'a str, usize)> {
        let rest = self.rest().get(ahead..)?;
        let word = rest.first().filter(|token| !joins(token))?.name()?;
        let (name, length) = match rest.get(1..3) {
            Some([mark, _]) if mark.symbol == Underscore => (&self.text[token::span_of(&rest[..3])], 3),
            _ => (word, 1),
        };
        let ends = |token: &Token| matches!(token.symbol, Comma | Stop | Semicolon | Colon) || joins(token);
        rest.get(length).is_none_or(ends).then_some((name, length))
    }

    /// Writes A for y throughout, after `y = A(x) satisfies` or `A(x) = y satisfies`.
    fn second_name(&mut self) {
        let symbols: Vec<_> = self.rest().iter().take(6).map(|token| token.symbol).collect();
        let (second, name) = match symbols[..] {
            _ if !self.document.subjects.is_empty() => return,
            _ if !self.rest().get(6).is_some_and(|verb| verb.is_any(SATISFIES)) => return,
            [second @ Word(_), Equals, name @ Word(_), Open(_), Word(_), Close(_)] => (second, name),
            [name @ Word(_), Open(_), Word(_), Close(_), Equals, second @ Word(_)] => {
                self.tokens[self.at..self.at + 6].rotate_right(2);
                self.tokens.swap(self.at, self.at + 1);
                (second, name)
            }
            _ => return,
        };
        self.tokens.iter_mut().filter(|token| token.symbol == second).for_each(|token| token.symbol = name);
    }

    fn keyword(&mut self) -> bool {
        let (word, after) = (self.rest()[0], self.rest().get(1).copied());
        let is_filler = |token: &Token| FILLERS.split(' ').any(|filler| token.is_any(&[filler]));
        if self.any_phrase(&["d - finite", "p - recursive", "p - finite"]) {
            self.document.is_sequence = Some(true);
            return true;
        }
        if self.any_phrase(&["power series", "continued fraction"]) {
            return true;
        }
        if word.is_any(&["order"]) && matches!(symbol_at(self.rest(), 1), Some(Number(_))) {
            self.at += 1;
        } else if word.is_any(RECURRENCE) {
            self.document.is_sequence = Some(true);
        } else if word.is_any(RANGE) {
            self.next.is_range = true;
        } else if word.is_any(ASIDE) {
            self.next.aside |= !word.is_any(&["with"]) || !self.document.clauses.is_empty();
        } else if word.is_any(OTHERWISE) {
            match self.document.clauses.last_mut() {
                Some(clause) if after.is_none_or(|after| !after.symbol.starts_operand()) => clause.otherwise = true,
                _ => self.next.otherwise = true,
            }
        } else if word.is_any(&["then"]) {
            self.next.aside = false;
        } else if word.is_any(&["array", "triangle", "table"]) {
            // The name of the entries, as in `Triangle T(n,k) read by rows`.
            let indices = token::inside(self.rest(), 2).filter(|inner| token::items(inner).len() == 2);
            self.at += indices.map_or(0, |inner| inner.len() + 3);
        } else if !word.is_any(&["and"]) && (!is_filler(&word) || after.is_some_and(is_applied)) {
            return false;
        }
        self.document.satisfies |= word.is_any(SATISFIES) && !self.next.aside;
        self.at += 1;
        true
    }

    /// `A(x) satisfies`, `G = G(z) satisfies`, `A(x) is given by`, and the `C =` in `C = C(x) = ...`.
    fn subject(&mut self) -> bool {
        self.second_name();
        let rest = self.rest();
        let Some(name) = rest[0].name() else { return false };
        let repeated = symbol_at(rest, 1) == Some(Equals) && symbol_at(rest, 2) == Some(Word(name));
        let mut end = if repeated { 3 } else { 1 };
        let mut parameters = Vec::new();
        if let Some(inner) = token::inside(rest, end).filter(|inner| inner.len() <= MAX_PARAMETERS) {
            let Some(names) = token::items(inner).into_iter().map(token::lone_name).collect() else { return false };
            (parameters, end) = (names, end + inner.len() + 2);
        }
        let Some(verb) = rest.get(end) else { return false };
        if repeated && verb.symbol == Equals && !parameters.is_empty() {
            self.at += 2;
            return true;
        }
        let is_verb = verb.is_any(SATISFIES) || verb.is_any(&["is", "such", "defined", "given"]);
        let describes = rest.get(end + 2).is_some_and(|word| word.is_any(&["series", "reversion"]));
        if !is_verb || describes || (name.chars().count() > 2 && parameters.is_empty()) {
            return false;
        }
        self.document.subjects.push(Subject { name, parameters, aside: self.next.aside });
        self.at += end;
        true
    }

    /// Turns into commas the brackets around whole clauses: `(with a(0)=1)`, `{a(0)=1, a(n)=2*a(n-1)}`.
    fn dissolve_brackets(&mut self) -> bool {
        let Some(inner) = token::inside(&self.tokens, self.at) else { return false };
        let (open, close) = (self.at, self.at + inner.len() + 1);
        let holds_clauses = token::find(inner, Symbol::is_relation).is_some();
        if holds_clauses {
            self.tokens[open].symbol = Comma;
            self.tokens[close].symbol = Comma;
        }
        holds_clauses
    }

    fn clause(&mut self) {
        let start = self.at;
        let (mut has_equals, mut has_inequality) = (false, false);
        loop {
            let token = self.rest()[0];
            has_equals |= token.symbol == Equals;
            has_inequality |= token.symbol.is_inequality();
            self.at += token.width();
            if self.at == self.tokens.len() || self.ends_clause(self.next.is_range || has_inequality) {
                break;
            }
        }
        let mut tokens = self.tokens[start..self.at].to_vec();
        unwrap_equation(&mut tokens);
        let following = Clause { aside: self.next.aside, sentence: self.next.sentence, ..Clause::default() };
        let clause = std::mem::replace(&mut self.next, following);
        self.document.clauses.push(Clause { tokens, is_range: clause.is_range || has_inequality, ..clause });
        if has_equals && clause.aside {
            self.description();
        }
    }

    fn ends_clause(&mut self, is_range: bool) -> bool {
        let (previous, token, after) = (self.tokens[self.at - 1], self.rest()[0], symbol_at(self.rest(), 1));
        let adjoins = previous.symbol.ends_operand() && token.symbol.starts_operand();
        match token.symbol {
            // A range may list its values: `n = 2, 3, ...`.
            Comma => {
                !(self.next.is_range
                    && (after == Some(Ellipsis) || (matches!(after, Some(Number(_))) && self.lists_values())))
            }
            Semicolon | Colon | Stop => true,
            _ if joins(&token) || token.is_any(&["is"]) => true,
            _ if adjoins && token.gap == Gap::Line && self.line_has_relation() => true,
            // `for n > 0 a(n) = ...`
            _ if is_range && adjoins && token.gap != Gap::None && matches!(previous.symbol, Number(_)) => true,
            Open(_) if previous.name().is_some_and(|name| functions::notation(name).is_some()) => false,
            // With no space before it, `2[n>3]` is a factor sooner than a range.
            Open(_) if token.gap == Gap::None && !self.rest().get(1).is_some_and(joins) => false,
            // So is one before a `*`, or at the start of the body of a sum.
            Open(Bracket::Square)
                if previous.symbol == Close(Bracket::Curly) || symbol_at(self.rest(), token.width()) == Some(Star) =>
            {
                false
            }
            Open(_) if previous.symbol.ends_operand() && previous.name().is_none_or(|name| name.len() <= 2) => {
                self.dissolve_brackets()
            }
            _ => false,
        }
    }

    fn lists_values(&self) -> bool {
        self.rest().get(2).is_none_or(|next| matches!(next.symbol, Comma | Stop | Semicolon) || joins(next))
    }

    fn line_has_relation(&self) -> bool {
        let rest = self.rest();
        let mut line = token::outer(rest).take_while(|&at| at == 0 || rest[at].gap != Gap::Line);
        line.any(|at| rest[at].symbol.is_relation())
    }

    /// What a definition is said to be: `C(x) = ... is the g.f. of A000108`.
    fn description(&mut self) {
        let start = self.at;
        if !self.any_phrase(&["is the", "is a", "is g . f"]) {
            return;
        }
        let ends = |token: &Token| matches!(token.symbol, Comma | Semicolon | Equals) || joins(token);
        while let Some(token) = self.rest().first()
            && (!ends(token) || token.is_any(&["for"]))
            && matches!(token.symbol, Word(_) | Stop | Open(_) | Prime)
        {
            self.at += token.width();
        }
        let words = &self.text[token::span_of(&self.tokens[start..self.at])];
        self.document.notes.push(format!("`{words}` is taken as a remark"));
    }
}

fn joins(token: &Token) -> bool {
    token.name().is_some_and(|word| word.len() > 1)
        && [RANGE, ASIDE, OTHERWISE, JOINING].iter().any(|words| token.is_any(words))
}

/// Whether a word before this token is used as a name.
fn is_applied(token: Token) -> bool {
    token.symbol == Equals || (token.symbol.opens_arguments() && token.gap == Gap::None)
}

/// SymPy's `Eq(f, g)` becomes `f = g`.
fn unwrap_equation(tokens: &mut Vec<Token>) {
    if tokens[0].name().and_then(functions::notation) == Some(Notation::Equation)
        && symbol_at(tokens, 1) == Some(Open(Bracket::Round))
        && let Some(inner) = token::unwrapped(&tokens[1..])
        && let Some(comma) = token::find(inner, |symbol| symbol == Comma)
    {
        *tokens = inner.to_vec();
        tokens[comma].symbol = Equals;
    }
}
