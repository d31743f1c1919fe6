//! Glued words are split (`2xA`, `tz`), and each word is labelled: a function, a callee or a plain name.

use super::outline::{self, is_capital, is_letter, is_usual_index, is_usual_variable};
use super::{Sheet, constant};
use crate::error::{Error, Result};
use crate::formula::functions::{self, Notation};
use crate::formula::limits::MAX_NAMES;
use crate::formula::token::{self, Bracket, Gap, Symbol, Token, symbol_at};
use Symbol::*;
use std::collections::{HashMap, HashSet};

/// The most letters in a word that is read as a product.
const MAX_GLUED: usize = 4;
/// Words with a meaning inside a range, or after a function.
const GRAMMAR: [&str; 5] = ["of", "in", "to", "from", "divides"];

/// Splits and labels the words of all the clauses.
pub(super) fn label(sheet: &mut Sheet) -> Result<()> {
    join_subscripts(sheet);
    let declared = declared_names(sheet)?;
    let mut known = letters(sheet);
    known.extend(&declared);
    for clause in &mut sheet.document.clauses {
        mark_functions(&mut clause.tokens, &declared);
        mark_differentials(&mut clause.tokens, &declared)?;
        split_words(&mut clause.tokens, &known);
        token::pair_brackets(&mut clause.tokens)?;
        pair_differentials(&mut clause.tokens);
    }
    mark_callees(sheet)
}

/// Labels a formula whose names are single letters that take no arguments.
pub(in crate::formula) fn label_plain(tokens: &mut [Token]) {
    mark_functions(tokens, &HashSet::new());
}

/// `A_1` is one name, unless `A_n` occurs too.
fn join_subscripts(sheet: &mut Sheet) {
    let mut sequences = HashSet::from(["a", "I", "J"]);
    for tokens in sheet.document.clauses.iter().map(|clause| &clause.tokens) {
        let pairs = tokens.windows(3).map(|three| (three[0].symbol, three[1].symbol, three[2].symbol));
        sequences.extend(pairs.filter_map(|three| match three {
            (Word(name), Underscore | Open(_), Word(index)) if is_usual_index(index) => Some(name),
            (Word(name), Underscore, Word(_) | Open(_)) => Some(name),
            _ => None,
        }));
    }
    for clause in &mut sheet.document.clauses {
        let mut joined: Vec<Token> = Vec::with_capacity(clause.tokens.len());
        for &token in &clause.tokens {
            if let [.., name, mark] = &mut joined[..]
                && let (Word(letter), Underscore, Number(digits)) = (name.symbol, mark.symbol, token.symbol)
                && let spelling = &sheet.text[name.start as usize..token.end as usize]
                && spelling == format!("{letter}_{digits}")
                && letter.len() == 1
                && letter != "F"
                && !sequences.contains(letter)
            {
                (name.symbol, name.end) = (Word(spelling), token.end);
                joined.pop();
            } else {
                joined.push(token);
            }
        }
        // Only balanced tokens come here.
        if token::pair_brackets(&mut joined).is_ok() {
            clause.tokens = joined;
        }
    }
}

/// The letters that stand alone somewhere.
fn letters<'a>(sheet: &Sheet<'a>) -> HashSet<&'a str> {
    let tokens = sheet.document.clauses.iter().flat_map(|clause| &clause.tokens);
    tokens.filter_map(Token::name).filter(|name| is_letter(name)).chain(["x"]).collect()
}

/// The names that the text or the options introduce.
fn declared_names<'a>(sheet: &Sheet<'a>) -> Result<HashSet<&'a str>> {
    let document = &sheet.document;
    let mut declared: HashSet<_> = document.variables.iter().chain(&document.unknowns).copied().collect();
    declared.extend(document.subjects.iter().flat_map(|subject| subject.parameters.iter().chain([&subject.name])));
    let letters = letters(sheet);
    let is_glued = |name: &str| {
        let alone = |(at, letter): (usize, char)| letters.contains(&name[at..at + letter.len_utf8()]);
        name.len() == 2 && name.char_indices().all(alone)
    };
    for clause in &document.clauses {
        declared.extend(outline::indices(&clause.tokens).into_iter().filter(|name| !is_glued(name)));
        declared.extend(outline::points(&clause.tokens).iter().map(|point| point.name));
        if let Some(head) =
            outline::head(&clause.tokens, &document.variables).filter(|head| !functions::is_reserved(head.name))
        {
            declared.extend(Some(head.name).filter(|name| !is_glued(name)));
            declared.extend(head.parameters.into_iter().filter(|name| !is_glued(name)));
        }
        check_count(declared.len())?;
    }
    declared.retain(|name| !functions::is_reserved(name));
    Ok(declared)
}

fn check_count(names: usize) -> Result<()> {
    if names > MAX_NAMES {
        return Err(Error::limit(format!("the formula has more than {MAX_NAMES} names")));
    }
    Ok(())
}

fn mark_functions(tokens: &mut [Token], declared: &HashSet<&str>) {
    for at in 0..tokens.len() {
        let Word(name) = tokens[at].symbol else { continue };
        let next = symbol_at(tokens, at + 1);
        let arguments = || token::inside(tokens, at + 1).map_or(0, |inner| token::items(inner).len());
        let is_function = match name {
            // `C(n,k)` stays a binomial beside a series `C(x)`.
            "C" => arguments() == 2 && !(declared.contains(name) && takes_variables(tokens, at)),
            "F" => (arguments() > 2 || at > 0 && follows_subscript(&tokens[..at])) && !declared.contains(name),
            "D" => arguments() > 1 && !declared.contains(name),
            "I" | "J" => next == Some(Underscore) && !declared.contains(name),
            "S" => token::inside(tokens, at + 1).and_then(token::lone_integer).is_some() && !declared.contains(name),
            _ => functions::is_known(name) && !declared.contains(name),
        };
        if is_function {
            tokens[at].symbol = Function(name);
        }
    }
}

fn takes_variables(tokens: &[Token], at: usize) -> bool {
    let has_variable = |item: &&[Token]| item.iter().filter_map(Token::name).any(is_usual_variable);
    token::inside(tokens, at + 1).is_some_and(|inner| token::items(inner).iter().all(has_variable))
}

/// Whether the tokens end in `_2` or `_{2}`.
fn follows_subscript(tokens: &[Token]) -> bool {
    let last = |back: usize| tokens.len().checked_sub(back).map(|at| tokens[at].symbol);
    matches!((last(2), last(1)), (Some(Underscore), Some(Number(_))))
        || matches!((last(4), last(2)), (Some(Underscore), Some(Number(_))))
}

fn is_integral(token: &Token) -> bool {
    matches!(token.symbol, Function(name) if functions::notation(name) == Some(Notation::Integral))
}

/// Finds `dx`, and `d x` after an integral sign. A `d` alone becomes a differential without a letter.
fn mark_differentials(tokens: &mut Vec<Token>, declared: &HashSet<&str>) -> Result<()> {
    let has_integral = tokens.iter().any(is_integral);
    let is_glued = |name: &str| name.strip_prefix('d').is_some_and(is_letter) && !declared.contains(name);
    let has_quotient = tokens
        .windows(2)
        .any(|two| matches!(two[0].symbol, Slash | Open(Bracket::Curly)) && two[1].name().is_some_and(is_glued));
    if !has_integral && !has_quotient {
        return Ok(());
    }
    let mut marked: Vec<Token> = Vec::with_capacity(tokens.len());
    for mut token in tokens.iter().copied() {
        match (token.symbol, marked.last_mut()) {
            (Word(name), Some(last)) if last.symbol == Differential("") && is_usual_variable(name) => {
                (last.symbol, last.end) = (Differential(name), token.end);
                continue;
            }
            (Word("d"), _) if !declared.contains("d") => token.symbol = Differential(""),
            (Word(name), _) if is_glued(name) => token.symbol = Differential(&name[1..]),
            _ => {}
        }
        marked.push(token);
    }
    *tokens = marked;
    token::pair_brackets(tokens)
}

/// Gives each integral sign its reach: the `dx` that ends it, in the same brackets.
fn pair_differentials(tokens: &mut [Token]) {
    let mut open: Vec<Option<usize>> = Vec::new();
    for at in 0..tokens.len() {
        match tokens[at].symbol {
            Open(_) => open.push(None),
            Close(_) => while open.pop().flatten().is_some() {},
            Function(_) if is_integral(&tokens[at]) => open.push(Some(at)),
            Differential(letter) if !letter.is_empty() && at > 0 && tokens[at - 1].symbol != Slash => {
                if let Some(&Some(sign)) = open.last() {
                    tokens[sign].reach = (at - sign) as u32;
                    open.pop();
                }
            }
            _ => {}
        }
    }
}

fn split_words(tokens: &mut Vec<Token>, known: &HashSet<&str>) {
    let mut split = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        let whole = |word: &str| word.len() == 1 || known.contains(word) || constant(word).is_some();
        let pieces = match token.symbol {
            Word(word) if !whole(word) && !GRAMMAR.contains(&word) => pieces(word, symbol_at(tokens, at + 1), known),
            _ => None,
        };
        let Some(pieces) = pieces else {
            split.push(*token);
            continue;
        };
        let (mut start, mut gap) = (token.start, token.gap);
        for piece in pieces {
            let symbol =
                if functions::is_known(piece) && !known.contains(piece) { Function(piece) } else { Word(piece) };
            let end = token.end.min(start + piece.len() as u32);
            split.push(Token { symbol, start, end, gap, reach: 0 });
            (start, gap) = (end, Gap::None);
        }
    }
    *tokens = split;
}

/// The factors of a glued word. Each is a name that occurs elsewhere or a usual variable, and occurs once, so that
/// prose and slips of the hand are not read as products.
fn pieces<'a>(word: &'a str, next: Option<Symbol>, known: &HashSet<&str>) -> Option<Vec<&'a str>> {
    if !word.is_ascii() || word.len() > 24 {
        return None;
    }
    let applied = next.is_some_and(Symbol::opens_arguments);
    let (stem, last) = word.split_at(word.len() - 1);
    if functions::is_reserved(stem) && known.contains(last) && !applied {
        return Some(vec![stem, last]);
    }
    let is_ending = |ending: &str| {
        (ending.len() > 1 && known.contains(ending))
            || (functions::is_known(ending) && (applied || functions::is_reserved(ending)))
            || (ending == "e" && next == Some(Caret))
    };
    let ending = (1..word.len()).find(|&at| is_ending(&word[at..]));
    let letters: Vec<_> = (0..ending.unwrap_or(word.len())).map(|at| &word[at..=at]).collect();
    let is_new = |letter: &&&str| !known.contains(**letter);
    let distinct = letters.iter().enumerate().all(|(at, letter)| !letters[..at].contains(letter));
    let plausible = letters.iter().filter(is_new).all(|letter| "yztqw".contains(*letter) || word == "uv");
    let few = letters.len() <= MAX_GLUED && (letters.len() <= 2 || letters.iter().filter(is_new).count() <= 1);
    let is_slip = || ending.is_none() && applied && functions::nearest(word).is_some();
    let pieces = letters.iter().copied().chain(ending.map(|at| &word[at..]));
    (distinct && plausible && few && !is_slip()).then(|| pieces.collect())
}

/// How a name is used across the text.
#[derive(Clone, Copy, Debug, Default)]
struct Usage {
    /// It occurs with no brackets after it.
    bare: bool,
    /// It is given by `A(x) = ...` or `a(0) = ...`.
    declared_applied: bool,
    /// It is known to be a series.
    series: bool,
    /// It is known to be a variable, an index or a constant.
    scalar: bool,
    /// It comes before brackets that would be needless in a product: `A(x^2)`.
    before_monomial: bool,
    /// It comes before brackets that hold the index of a sequence: `u(n+1)`.
    before_index: bool,
}

/// The brackets after a name, past any primes or a literal power as in `A^2(x)`.
fn brackets_after<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> Option<&'t [Token<'a>]> {
    let mut next = at + 1 + tokens[at + 1..].iter().take_while(|token| token.symbol == Prime).count();
    if symbol_at(tokens, next) == Some(Caret) {
        let exponent = tokens.get(next + 1)?;
        let width = if exponent.symbol == Minus { 2 } else { exponent.width() };
        let mut literal = tokens.get(next + 1..next + 1 + width).filter(|literal| literal.len() <= 6)?;
        while let Some(inner) = token::unwrapped(literal) {
            literal = inner;
        }
        token::lone_integer(literal)?;
        next += 1 + width;
        return token::inside(tokens, next).filter(|inner| tokens[next].gap == Gap::None && !outline::has_sign(inner));
    }
    token::inside(tokens, next).filter(|_| tokens[next].symbol.opens_arguments())
}

fn usages<'a>(sheet: &Sheet<'a>) -> Result<HashMap<&'a str, Usage>> {
    let document = &sheet.document;
    let mut usages = HashMap::<_, Usage>::new();
    for name in document.subjects.iter().map(|subject| subject.name).chain(document.unknowns.iter().copied()) {
        usages.entry(name).or_default().series = true;
    }
    for name in document.subjects.iter().flat_map(|subject| &subject.parameters).chain(&document.variables) {
        usages.entry(name).or_default().scalar = true;
    }
    for tokens in document.clauses.iter().map(|clause| &clause.tokens) {
        let indices = outline::indices(tokens);
        indices.iter().for_each(|index| usages.entry(index).or_default().scalar = true);
        outline::points(tokens).iter().for_each(|point| usages.entry(point.name).or_default().series = true);
        if let Some(head) = outline::head(tokens, &document.variables) {
            let varies = tokens[1..].iter().filter_map(Token::name).any(|name| constant(name).is_none());
            let usage = usages.entry(head.name).or_default();
            usage.declared_applied |= !head.parameters.is_empty();
            usage.scalar |= head.parameters.is_empty() && !varies;
            usage.series |= head.name != "x";
        }
        let is_free_index = |name: &str| is_usual_index(name) && !indices.contains(&name);
        for (at, name) in tokens.iter().enumerate().filter_map(|(at, token)| Some((at, token.name()?))) {
            let usage = usages.entry(name).or_default();
            usage.series |= symbol_at(tokens, at + 1) == Some(Prime) || (is_capital(name) && constant(name).is_none());
            if let Some(inner) = brackets_after(tokens, at) {
                usage.before_monomial |= !outline::has_sign(inner) && symbol_at(tokens, at + 1) != Some(Caret);
                usage.before_index |= inner.iter().take(3).filter_map(Token::name).any(is_free_index);
                usage.series |= "yfgh".contains(name) && token::lone_name(inner).is_some_and(is_usual_variable);
            } else {
                usage.bare |= symbol_at(tokens, at + 1) != Some(Underscore);
            }
            check_count(usages.len())?;
        }
    }
    Ok(usages)
}

impl Usage {
    /// Whether the name is applied to these brackets, and not multiplied by them.
    fn applies(self, name: &str, inner: &[Token]) -> bool {
        let multiplies_by_habit = is_usual_variable(name) || constant(name).is_some() || name == "n";
        if self.declared_applied {
            true
        } else if self.scalar {
            false
        } else if self.bare {
            self.series && !outline::has_sign(inner)
        } else if multiplies_by_habit && !self.series {
            self.before_index || (self.before_monomial && name != "x")
        } else {
            true
        }
    }
}

fn mark_callees(sheet: &mut Sheet) -> Result<()> {
    let usages = usages(sheet)?;
    // The first doubtful place of each reading.
    let mut doubtful = [None, None];
    for tokens in sheet.document.clauses.iter_mut().map(|clause| &mut clause.tokens) {
        for at in 0..tokens.len() {
            let Word(name) = tokens[at].symbol else { continue };
            let usage = usages[name];
            let inner = brackets_after(tokens, at).filter(|_| !GRAMMAR.contains(&name));
            let applied = inner.is_some_and(|inner| usage.applies(name, inner));
            if let Some(inner) = inner.filter(|_| usage.bare && usage.series && !usage.scalar) {
                let argument_like = inner.first().and_then(Token::name).is_some_and(is_usual_variable);
                if inner.len() > 1 && (applied != usage.declared_applied || (!applied && argument_like)) {
                    doubtful[usize::from(applied)].get_or_insert((name, applied, token::span_of(inner)));
                }
            }
            if applied || symbol_at(tokens, at + 1) == Some(Underscore) {
                // `W` is Lambert's function wherever nothing else defines it.
                let is_lambert = name == "W" && !usage.declared_applied && !usage.bare;
                tokens[at].symbol = if is_lambert && !sheet.document.satisfies { Function(name) } else { Callee(name) };
            }
        }
    }
    for (name, applied, span) in doubtful.into_iter().flatten() {
        let inner = crate::formula::quote(sheet.text, span);
        sheet.document.notes.push(if applied {
            format!("`{name}({inner})` is read as {name} at {inner}; for a product, write `{name}*({inner})`")
        } else {
            format!("`{name}({inner})` is read as a product; for a substitution, give {name} its argument throughout")
        });
    }
    Ok(())
}
