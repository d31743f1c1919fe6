//! Bytes to text, whatever editor or shell saved them.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

/// The longest input that is read.
const MAX_INPUT_BYTES: u64 = 256 << 20;

/// Reads a file or a stream as text with line feeds.
///
/// The input may be UTF-8 or UTF-16, with or without a byte order mark; anything else is read as Windows-1252.
/// CRLF and CR become LF, and a Markdown fence around the whole is dropped.
/// Binary data and input over 256 MiB are refused.
///
/// ```
/// assert_eq!(genfun::read_text(&b"\xff\xfe1\0+\0x\0\r\0\n\0"[..])?, "1+x\n");
/// assert_eq!(genfun::read_text(&b"x\xb2"[..])?, "x²");
/// assert!(genfun::read_text(&b"\x1f\x8b\x08\0\0\0\0"[..]).is_err());
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn read_text(input: impl Read) -> Result<String> {
    decode(&read_at_most(input, MAX_INPUT_BYTES)?)
}

pub(super) fn read_at_most(input: impl Read, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if input.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(Error::limit(format!("the input is longer than the limit of {} MiB", limit >> 20)));
    }
    Ok(bytes)
}

fn decode(bytes: &[u8]) -> Result<String> {
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
        .filter(|text| !text.contains('\0'))
        .ok_or_else(|| Error::syntax("the input is not text, or is damaged").with_hint("save it as UTF-8 text"))?;
    // Files that were joined keep a mark each, and DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a').replace('\u{feff}', "").replace("\r\n", "\n").replace('\r', "\n");
    Ok(unfenced(&text).unwrap_or(text))
}

/// The inside of a text that is one block of Markdown code, with its lines where they were.
fn unfenced(text: &str) -> Option<String> {
    const FENCE: &str = "```";
    let (above, rest) = text.split_at(text.len() - text.trim_start().len());
    let (_language, inside) = rest.trim_end().strip_prefix(FENCE)?.strip_suffix(FENCE)?.split_once('\n')?;
    (!inside.contains(FENCE)).then(|| format!("{above}\n{inside}"))
}

/// What follows the blank lines and the `#` and `//` comments at the start.
pub(super) fn after_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with('#') || rest.starts_with("//") {
        rest = rest.trim_start_matches(|letter| letter != '\n').trim_start();
    }
    rest
}

/// Formulas and numbers are mostly ASCII, which in UTF-16 has a zero in every other byte.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros_from = |start| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros_from(0), zeros_from(1));
    if bytes.len().is_multiple_of(2) && even.abs_diff(odd) > bytes.len() / 8 {
        if odd > even { UTF_16LE } else { UTF_16BE }
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
