//! Lists of coins, and LattE's input file.

use crate::arith::{Integer, Natural};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::whole_number;

const MAX_COINS: usize = 1_000_000;

pub(crate) fn require_coin(coin: Integer) -> Result<Natural> {
    match Natural::try_from(coin) {
        Ok(coin) if coin == 0u32 => {
            Err(Error::invalid("a coin of 0 gives infinitely many solutions").with_hint("leave it out"))
        }
        Ok(coin) => Ok(coin),
        Err(_) => Err(Error::invalid("a coin cannot be negative")),
    }
}

/// The words of a text with their places. `#` starts a comment.
fn words(text: &str) -> impl Iterator<Item = (&str, std::ops::Range<usize>)> {
    let lines = text.lines().filter_map(|line| line.split('#').next());
    let words =
        lines.flat_map(|line| line.split(|letter: char| letter.is_whitespace() || ",;[](){}\"".contains(letter)));
    words.filter(|word| !word.is_empty()).map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (word, start..start + word.len())
    })
}

fn coin(word: &str) -> Result<Natural> {
    let is_fraction =
        word.contains(['.', '/']) && word.bytes().all(|byte| byte.is_ascii_digit() || b"./-".contains(&byte));
    match whole_number(word) {
        Ok(coin) => require_coin(coin),
        Err(error) if error.kind() == ErrorKind::Limit => Err(Error::limit(error.message())),
        Err(_) if is_fraction => Err(Error::invalid("a coin cannot be a fraction")
            .with_hint("multiply the coins and the amount by their common denominator")),
        Err(_) => {
            Err(Error::syntax("this is not a coin")
                .with_hint("write whole numbers, as in 6,9,20, or a range, as in 1..70"))
        }
    }
}

pub(crate) fn read_coins(text: &str) -> Result<Vec<Natural>> {
    let mut coins = vec![];
    for (word, place) in words(text) {
        let (first, last) = word.split_once("..").unwrap_or((word, word));
        let read = |word| coin(word).map_err(|error| error.at(place.clone()));
        let (first, last) = (read(first)?, read(last)?);
        if last < first {
            return Err(Error::invalid("this range is empty").at(place));
        }
        let more = usize::try_from(&(last - &first)).ok().filter(|&more| more < MAX_COINS - coins.len());
        let more = more.ok_or_else(|| Error::limit(format!("there may be at most {MAX_COINS} coins")))?;
        coins.extend((0..=more).map(|step| &first + Natural::from(step)));
    }
    Ok(coins)
}

/// The number of coins, then the coins.
pub(crate) fn read_latte(text: &str) -> Result<Vec<Natural>> {
    let mut all = read_coins(text)?;
    let count = (!all.is_empty()).then(|| all.remove(0)).ok_or_else(|| Error::syntax("the file is empty"))?;
    if count != all.len() {
        let error = Error::invalid(format!("the file announces {count} coins, and has {}", all.len()));
        return Err(error.with_hint("LattE's file starts with the number of coins; a plain list is read with --file"));
    }
    Ok(all)
}
