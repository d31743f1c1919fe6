//! The four formats of a sequence, as the text that surrounds its terms.

use crate::arith::Integer;

/// A JSON reader that uses doubles keeps integers exact up to here.
const JSON_EXACT_LIMIT: u64 = 1 << 53;

/// How a sequence is written.
///
/// ```
/// # use genfun::{Format, Formula, Options};
/// let mut text = Vec::new();
/// Formula::parse("exp(x)")?.write_terms(&Options::new().count(3), Format::Csv, &mut text)?;
/// assert_eq!(text, b"n,a(n)\n0,1\n1,1\n2,1/2\n");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `1, 1, 2` on one line.
    #[default]
    List,
    /// The OEIS b-file: `n a(n)` and a line feed for each term.
    Bfile,
    /// `{"from": 0, "terms": ["1", "1", "2"]}`. A first index past 2^53 in size is a string too.
    Json,
    /// The header `n,a(n)`, then a row for each term.
    Csv,
}

/// What stands between two terms on one line. Every `opening` that is not empty starts with it.
pub(super) const SEPARATOR: &str = ", ";

/// A term is written as `opening`, or its index and `after_index`; then its digits, then `closing`.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub after_index: Option<u8>,
    pub opening: &'static str,
    pub closing: &'static str,
}

impl Format {
    /// Every format, with its name on the command line.
    pub const NAMES: &[(&str, Self)] =
        &[("list", Self::List), ("bfile", Self::Bfile), ("json", Self::Json), ("csv", Self::Csv)];

    pub(super) fn head(self, from: &Integer) -> String {
        match self {
            Self::List | Self::Bfile => String::new(),
            Self::Json if *from.unsigned_abs_ref() <= JSON_EXACT_LIMIT => format!(r#"{{"from": {from}, "terms": ["#),
            Self::Json => format!(r#"{{"from": "{from}", "terms": ["#),
            Self::Csv => "n,a(n)\n".to_string(),
        }
    }

    pub(super) const fn layout(self) -> Layout {
        match self {
            Self::List => Layout { after_index: None, opening: SEPARATOR, closing: "" },
            Self::Bfile => Layout { after_index: Some(b' '), opening: "", closing: "\n" },
            Self::Json => Layout { after_index: None, opening: ", \"", closing: "\"" },
            Self::Csv => Layout { after_index: Some(b','), opening: "", closing: "\n" },
        }
    }

    pub(super) fn tail(self) -> &'static str {
        match self {
            Self::List => "\n",
            Self::Json => "]}\n",
            Self::Bfile | Self::Csv => "",
        }
    }
}
