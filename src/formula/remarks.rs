//! What ends a line of the OEIS: a signature, a remark, or dots with their brackets left open.

use super::functions;
use super::token::{Bracket, Symbol::*, Token, symbol_at};

const MONTHS: &[&str] = &["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const REMARKS: &[&str] = &["conjectured", "conjecture", "conjectural", "empirical", "start", "end"];
/// The most tokens in a signature.
const LOOKAHEAD: usize = 60;

/// Drops signatures, and remarks such as `(conjectured)`.
pub(super) fn without_remarks(mut tokens: Vec<Token>) -> Vec<Token> {
    let (mut at, mut kept) = (0, 0);
    while at < tokens.len() {
        let after_stop = kept > 0 && tokens[kept - 1].symbol == Stop;
        match remark_length(&tokens[at..tokens.len().min(at + LOOKAHEAD)], after_stop) {
            Some(length) => at += length,
            None => {
                tokens[kept] = tokens[at];
                (at, kept) = (at + 1, kept + 1);
            }
        }
    }
    tokens.truncate(kept);
    tokens
}

/// Closes the brackets that a continued fraction leaves open at the end of the text: `1/(1-x/(1-x/(1-...`.
pub(super) fn close_fraction(tokens: &mut Vec<Token>) {
    let Some(dots) = tokens.iter().rposition(|token| !matches!(token.symbol, Close(Bracket::Round) | Stop)) else {
        return;
    };
    if tokens[dots].symbol != Ellipsis {
        return;
    }
    let mut open = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match token.symbol {
            Open(_) => open.push(at > 0 && tokens[at - 1].symbol == Slash),
            Close(_) => drop(open.pop()),
            _ => {}
        }
    }
    let divisions = tokens.windows(2).filter(|two| two[0].symbol == Slash && two[1].symbol == Open(Bracket::Round));
    if divisions.count() > 2 && open.iter().all(|&divides| divides) {
        let close = Token { symbol: Close(Bracket::Round), ..tokens[dots] };
        tokens.splice(dots + 1..dots + 1, std::iter::repeat_n(close, open.len()));
    }
}

fn remark_length(tokens: &[Token], after_stop: bool) -> Option<usize> {
    let [first, second, ..] = tokens else { return None };
    let underlined = second.symbol == Underscore && tokens.get(2).is_some_and(|name| name.name().is_some());
    let credit = second.is_any(&["from", "corrected", "edited", "simplified", "added", "adapted"]);
    match first.symbol {
        Open(bracket) if second.is_any(&["continued"]) && tokens.get(2)?.is_any(&["fraction"]) => {
            let words = tokens[1..]
                .iter()
                .take_while(|token| matches!(token.symbol, Word(_) | Number(_) | Comma | Minus | Prime));
            let end = 1 + words.count();
            (symbol_at(tokens, end)? == Close(bracket)).then_some(end + 1)
        }
        Open(bracket) if second.is_any(REMARKS) => (symbol_at(tokens, 2)? == Close(bracket)).then_some(3),
        Open(bracket) if underlined || credit => {
            let end = date_end(tokens)?;
            (symbol_at(tokens, end)? == Close(bracket)).then_some(end + 1)
        }
        Minus if underlined => date_end(tokens)
            .or_else(|| Some(3 + tokens[2..].iter().take(12).position(|token| token.symbol == Underscore)?)),
        Minus if second.name().is_some() && (after_stop || second.name().is_some_and(is_capitalised)) => {
            date_end(tokens)
        }
        Word("From" | "from") if underlined => date_end(tokens),
        _ => None,
    }
}

fn is_capitalised(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && word.ends_with(char::is_lowercase) && !functions::is_known(word)
}

/// The position after a date such as `Jan 01 2000`, if no mathematics comes before it.
fn date_end(tokens: &[Token]) -> Option<usize> {
    let prose = tokens.iter().take_while(|token| !matches!(token.symbol, Equals | Plus | Star | Slash | Caret));
    tokens[..prose.count()].windows(3).enumerate().find_map(|(at, three)| {
        let month = three[0].name().and_then(|word| word.get(..3));
        let is_month = month.is_some_and(|month| MONTHS.iter().any(|known| known.eq_ignore_ascii_case(month)));
        let year = at + 2 + usize::from(three[2].symbol == Comma);
        let numbers = matches!((three[1].symbol, symbol_at(tokens, year)), (Number(_), Some(Number(_))));
        (is_month && numbers).then_some(year + 1)
    })
}
