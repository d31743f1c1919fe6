//! Reads trees, without recursion. A fault has its place in the text.

use super::Format;
use crate::error::{Error, Result, Span};
use crate::family::tree::{Links, NONE, Parens};
use crate::format::input::after_comments;

/// Every tree of the input. Blank lines and comments between them are skipped. In the formats of one tree a line, a blank
/// input is the empty tree.
pub(crate) fn read(input: &[u8], format: Format) -> Result<Vec<Parens>> {
    let text = || {
        str::from_utf8(input).map_err(|_| Error::syntax("this is not text").with_hint("for bits, use --from packed"))
    };
    let by_lines = |one: fn(Tokens) -> Result<Parens>| {
        let text = text()?;
        let lines = text.lines().filter(|line| !after_comments(line).is_empty());
        let trees = lines
            .map(|line| one(Tokens { rest: line, end: line.as_ptr().addr() - text.as_ptr().addr() + line.len() }))
            .collect::<Result<Vec<_>>>()?;
        Ok(if text.trim().is_empty() { vec![Parens::default()] } else { trees })
    };
    let in_turn = |one: fn(&mut Tokens) -> Result<Parens>| {
        let (mut tokens, mut trees) = (Tokens { rest: after_comments(text()?), end: input.len() }, vec![]);
        while !tokens.rest.is_empty() {
            trees.push(one(&mut tokens)?);
            tokens.rest = after_comments(tokens.rest);
        }
        Ok(trees)
    };
    let trees = match format {
        Format::Parens => by_lines(parens),
        Format::Korsh => by_lines(korsh),
        Format::Inversion => by_lines(inversion),
        Format::LevelOrder => by_lines(level_order),
        Format::Newick => in_turn(newick),
        Format::Json => in_turn(json),
        Format::Packed => packed(input),
        Format::Dot | Format::Svg | Format::Ascii => Err(Error::invalid("a picture is not read back")),
    }?;
    if trees.is_empty() { Err(Error::syntax("there is no tree")) } else { Ok(trees) }
}

/// Brackets and separators one by one, quoted strings, and runs of anything else.
#[derive(Clone)]
struct Tokens<'a> {
    rest: &'a str,
    /// Where the rest ends in the whole text.
    end: usize,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (&'a str, Span);

    fn next(&mut self) -> Option<Self::Item> {
        const SINGLE: &str = "()[]{},;:";
        let rest = self.rest.trim_start();
        let length = match rest.chars().next()? {
            quote @ ('"' | '\'') => rest[1..].find(quote).map_or(rest.len(), |inside| inside + 2),
            letter if SINGLE.contains(letter) => 1,
            _ => rest.find(|letter: char| letter.is_whitespace() || SINGLE.contains(letter)).unwrap_or(rest.len()),
        };
        self.rest = &rest[length..];
        Some((&rest[..length], self.end - rest.len()..self.end - self.rest.len()))
    }
}

impl<'a> Tokens<'a> {
    fn cut_short(&self) -> Error {
        Error::syntax("the tree is not complete").at(self.end..self.end)
    }

    fn require(&mut self) -> Result<(&'a str, Span)> {
        self.next().ok_or_else(|| self.cut_short())
    }

    /// The items of one whole list, however it is set off.
    fn items(self) -> Result<impl Iterator<Item = (&'a str, Span)>> {
        const HINT: &str = "write each tree on a line of its own";
        let (mut depth, mut is_closed) = (0usize, false);
        for (token, place) in self.clone() {
            match token {
                "," => {}
                _ if is_closed => return Err(fault("this comes after the end of the list", place).with_hint(HINT)),
                "[" => depth += 1,
                "]" => {
                    depth = depth.checked_sub(1).ok_or_else(|| fault("this closes nothing", place).with_hint(HINT))?;
                    is_closed = depth == 0;
                }
                _ => {}
            }
        }
        if depth > 0 {
            return Err(self.cut_short().with_hint(HINT));
        }
        Ok(self.filter(|(token, _)| !["[", "]", ","].contains(token)))
    }
}

fn fault(message: &str, place: Span) -> Error {
    Error::syntax(message).at(place)
}

fn parens(tokens: Tokens) -> Result<Parens> {
    let (mut word, mut depth) = (Parens::default(), 0usize);
    for (token, place) in tokens.clone() {
        depth = match token {
            "(" => depth + 1,
            ")" => depth.checked_sub(1).ok_or_else(|| fault("this closes nothing", place))?,
            _ => return Err(fault("this is not a parenthesis", place).with_hint("name another format with --from")),
        };
        word.push(token == "(");
    }
    if depth == 0 { Ok(word) } else { Err(tokens.cut_short()) }
}

fn korsh(tokens: Tokens) -> Result<Parens> {
    // Each pair takes one free place, and each 1 makes one.
    let (mut bits, mut free) = (vec![], 1usize);
    for (letter, position) in tokens
        .clone()
        .items()?
        .flat_map(|(token, place)| token.char_indices().map(move |(k, letter)| (letter, place.start + k)))
    {
        let place = position..position + letter.len_utf8();
        if bits.len().is_multiple_of(2) {
            free = free.checked_sub(1).ok_or_else(|| fault("the tree has ended before this", place.clone()))?;
        }
        bits.push(letter.to_digit(2).ok_or_else(|| fault("this is not a bit", place))? == 1);
        free += usize::from(letter == '1');
    }
    if free > 0 || bits.len() % 2 == 1 {
        return Err(tokens.cut_short());
    }
    Ok(Parens::of_pairs(bits.chunks(2).map(|pair| [pair[0], pair[1]]), &mut ()))
}

fn inversion(tokens: Tokens) -> Result<Parens> {
    let mut depths: Vec<usize> = vec![];
    for (token, place) in tokens.items()? {
        let most = depths.last().map_or(0, |last| last + 1);
        depths.push(
            token
                .parse()
                .ok()
                .filter(|&depth| depth <= most)
                .ok_or_else(|| fault(&format!("this must be a number from 0 to {most}"), place))?,
        );
    }
    Ok(Parens::of_depths(&depths, &mut ()))
}

fn level_order(tokens: Tokens) -> Result<Parens> {
    let mut links: Links = vec![];
    for (slot, (token, place)) in tokens.items()?.enumerate() {
        if ["null", "none", "nil", "#"].iter().any(|null| token.eq_ignore_ascii_case(null)) {
            continue;
        } else if token.parse::<f64>().is_err() && !token.starts_with(['"', '\'']) {
            return Err(fault("this is neither a value nor null", place));
        } else if let Some(slot) = slot.checked_sub(1) {
            let node = links.len();
            *links.as_flattened_mut().get_mut(slot).ok_or_else(|| fault("this node has no parent", place))? = node;
        }
        links.push([NONE; 2]);
    }
    Ok(Parens::of_links(0, &links, &mut ()))
}

/// Labels, branch lengths and comments are passed over.
fn newick(tokens: &mut Tokens) -> Result<Parens> {
    // For each node above, whether its comma has come.
    let (mut word, mut above, mut may_open) = (Parens::default(), vec![], true);
    loop {
        let (token, place) = tokens.require()?;
        match (token, above.last_mut()) {
            ("(", _) if may_open => above.push(false),
            (",", Some(has_comma @ false)) => *has_comma = true,
            (")", Some(true)) => above.truncate(above.len() - 1),
            (";", None) => return Ok(word),
            ("," | ")", Some(_)) => return Err(fault("each inner node must have exactly two children", place)),
            ("(" | "," | ")" | ";" | "]" | "{" | "}", _) => return Err(fault("this does not belong here", place)),
            ("[", _) => {
                tokens.find(|(token, _)| *token == "]");
                continue;
            }
            _ => {}
        }
        may_open = ["(", ","].contains(&token);
        if may_open {
            word.push(token == "(");
        }
    }
}

/// The keys may come in any order, or be missing. Other keys with plain values are passed over.
fn json(tokens: &mut Tokens) -> Result<Parens> {
    let (mut links, mut above, mut side): (Links, Vec<usize>, _) = (vec![], vec![], Some(0));
    loop {
        let (value, place) = tokens.require()?;
        match (value, side) {
            ("{", Some(side)) => {
                let node = links.len();
                above.last().into_iter().for_each(|&parent| links[parent][side] = node);
                above.push(node);
                links.push([NONE; 2]);
            }
            ("null", _) => {}
            ("{" | "[" | "]" | "}" | "," | ":", _) | (_, Some(_)) => {
                return Err(fault("a tree is null, or an object with the trees `left` and `right`", place));
            }
            _ => {}
        }
        let mut needs_comma = value != "{";
        side = loop {
            let Some(&node) = above.last() else { return Ok(Parens::of_links(0, &links, &mut ())) };
            match tokens.require()? {
                ("}", _) => (needs_comma, _) = (true, above.pop()),
                (",", _) if needs_comma => needs_comma = false,
                (key, place) => {
                    let side = ["\"left\"", "\"right\""].iter().position(|name| *name == key);
                    if needs_comma
                        || !key.starts_with('"')
                        || tokens.require()?.0 != ":"
                        || side.is_some_and(|side| links[node][side] != NONE)
                    {
                        return Err(fault("a new key and a colon, or a closing brace, must come here", place));
                    }
                    break side;
                }
            }
        };
    }
}

fn packed(input: &[u8]) -> Result<Vec<Parens>> {
    let (mut trees, mut word, mut depth) = (vec![], Parens::default(), 0usize);
    for (position, &byte) in input.iter().enumerate() {
        for bit in 0..8 {
            let is_open = byte << bit >= 128;
            if !is_open && depth == 0 {
                if byte << bit != 0 {
                    return Err(Error::syntax(format!("byte {position} has a 1 after the end of a tree")));
                }
                trees.push(std::mem::take(&mut word));
                break;
            }
            depth = if is_open { depth + 1 } else { depth - 1 };
            word.push(is_open);
        }
    }
    if word.len() > 0 || trees.is_empty() {
        Err(Error::syntax(format!("the bits end at byte {}, inside a tree", input.len())))
    } else {
        Ok(trees)
    }
}
