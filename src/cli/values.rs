//! The values of options: whole numbers, sizes and names.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::failure::{Failure, Outcome};
use crate::{ErrorKind, Number, Options};

const NUMBER_HINT: &str = "write a whole number like 1000000, 1_000_000, 10^6, 1e6 or 10^9+7";

/// Reads the value of the option or operand called `name`.
pub(super) fn whole_number(name: &str, text: &str) -> Outcome<Number> {
    match text.parse::<Number>() {
        Ok(number) if number.is_integer() => Ok(number),
        Err(error) if error.kind() == ErrorKind::Limit => Err(Failure::in_text(error, text).about(name)),
        _ => Err(Failure::usage(format!("`{}` is not a whole number", shortened(text))).about(name).hint(NUMBER_HINT)),
    }
}

/// Reads how many of something are wanted.
pub(super) fn count(name: &str, text: &str) -> Outcome<u64> {
    let number = whole_number(name, text)?;
    if number.is_negative() {
        return Err(Failure::usage("a count cannot be negative").about(name));
    }
    u64::try_from(number).map_err(|_| Failure::refusal("a count is limited to 2^64 - 1").about(name))
}

/// Reads a number of bytes. `kB`, `MB` and so on are powers of 1000; `K`, `KiB`, `M`, `MiB` are powers of 1024.
pub fn parse_size(text: &str) -> Option<u64> {
    let lower = text.trim().to_ascii_lowercase();
    let amount = lower.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let unit = match &lower[amount.len()..] {
        "" | "b" => Some(1.0),
        unit => "kmgtp".find(&unit[..1]).and_then(|rank| match &unit[1..] {
            "" | "i" | "ib" => Some(1024f64.powi(rank as i32 + 1)),
            "b" => Some(1000f64.powi(rank as i32 + 1)),
            _ => None,
        }),
    };
    let whole = || u64::try_from(amount.parse::<Number>().ok()?).ok().map(|amount| amount as f64);
    let bytes = amount.trim().parse().ok().or_else(whole).zip(unit).map(|(amount, unit)| amount * unit);
    bytes.filter(|&bytes| bytes >= 1.0).map(|bytes| bytes as u64)
}

pub(super) fn size(name: &str, text: &str) -> Outcome<u64> {
    parse_size(text).ok_or_else(|| {
        let failure = Failure::usage(format!("`{}` is not a size", shortened(text)));
        failure.about(name).hint("write a positive size like 500M, 1.5G, 2GB or 10^9")
    })
}

/// A parser for one of a list of names, which the help shows.
pub(super) fn one_of<T>(names: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(names.iter().map(|(name, _)| *name))
        .try_map(|given| names.iter().find(|(name, _)| *name == given).map(|(_, value)| *value).ok_or("unknown name"))
}

/// The start of an argument, short enough to quote.
fn shortened(text: &str) -> String {
    const QUOTED_LETTERS: usize = 40;
    text.char_indices().nth(QUOTED_LETTERS).map_or(text.to_string(), |(end, _)| format!("{}...", &text[..end]))
}

/// The options with `--mod`, if it is given.
pub(super) fn modulus(options: Options, text: Option<&str>) -> Outcome<Options> {
    let Some(text) = text else { return Ok(options) };
    Ok(options.modulus(whole_number("--mod", text)?))
}

pub(super) fn seed(text: Option<&str>) -> Outcome<Option<u64>> {
    let word =
        |text| u64::try_from(whole_number("--seed", text)?).map_err(|_| Failure::usage("a seed is from 0 to 2^64 - 1"));
    text.map(word).transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_binary_and_decimal_units() {
        let sizes = [("512", 512), ("2k", 2048), ("2 kB", 2000), ("1.5GiB", 3 << 29), ("1e3", 1000), ("2^20", 1 << 20)];
        for (text, bytes) in sizes {
            assert_eq!(size("size", text).ok(), Some(bytes), "{text}");
        }
        for text in ["", "G", "0", "-1G", "5 parsecs", "nan", "inf", "1é"] {
            assert!(size("size", text).is_err(), "{text}");
        }
    }
}
