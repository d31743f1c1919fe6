//! Writes a tree as a stream, without recursion.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::{Format, pictures};
use crate::error::Result;
use crate::family::tree::{NONE, Parens};

/// Words of a packed tree that are written at once.
const PACKED_CHUNK: usize = 1 << 13;

/// Text ends with a line feed. The output should be buffered.
pub(crate) fn write(out: &mut impl Write, tree: &Parens, format: Format) -> Result<()> {
    match format {
        Format::Parens => tree.words().iter().zip((0..tree.len()).step_by(64)).try_for_each(|(word, start)| {
            let text: [u8; 64] = std::array::from_fn(|bit| b')' - (word >> (63 - bit) & 1) as u8);
            out.write_all(&text[..64.min(tree.len() - start)])
        })?,
        Format::Korsh => tree.links().iter().enumerate().try_for_each(|(node, children)| {
            let [left, right] = children.map(|child| b'0' + u8::from(child != NONE));
            out.write_all(&[b' ', left, right][usize::from(node == 0)..])
        })?,
        Format::Inversion => {
            let mut depth = 0usize;
            for (position, is_open) in tree.bits().enumerate() {
                if is_open {
                    write!(out, "{}{depth}", if position == 0 { "" } else { " " })?;
                }
                depth = if is_open { depth + 1 } else { depth - 1 };
            }
        }
        Format::Newick => {
            nested(out, tree, ["(", ",", ")"], |out, leaf| write!(out, "{leaf}")).and_then(|()| out.write_all(b";"))?
        }
        Format::Json => nested(out, tree, ["{\"left\":", ",\"right\":", "}"], |out, _| out.write_all(b"null"))?,
        Format::LevelOrder => level_order(out, tree)?,
        Format::Packed => return Ok(packed(out, tree)?),
        Format::Dot => pictures::dot(out, &tree.links())?,
        Format::Svg => pictures::svg(out, tree)?,
        Format::Ascii => pictures::ascii(out, tree)?,
    }
    Ok(out.write_all(b"\n")?)
}

fn packed(out: &mut impl Write, tree: &Parens) -> io::Result<()> {
    let (mut left, mut bytes) = (tree.len() / 8 + 1, vec![]);
    for chunk in tree.words().chunks(PACKED_CHUNK) {
        bytes.clear();
        bytes.extend(chunk.iter().map(|word| word.to_be_bytes()));
        let length = left.min(8 * bytes.len());
        out.write_all(&bytes.as_flattened()[..length])?;
        left -= length;
    }
    out.write_all(&[0][..left])
}

/// In the full tree each `)`, and the end, is a leaf.
fn nested<W: Write>(
    out: &mut W,
    tree: &Parens,
    [open, between, close]: [&str; 3],
    leaf: impl Fn(&mut W, usize) -> io::Result<()>,
) -> io::Result<()> {
    // For each node above, whether its left subtree is done.
    let (mut above, mut leaves) = (vec![], 0);
    for is_open in tree.bits().chain([false]) {
        if is_open {
            above.push(false);
            out.write_all(open.as_bytes())?;
            continue;
        }
        leaves += 1;
        leaf(out, leaves)?;
        while above.pop_if(|done| *done).is_some() {
            out.write_all(close.as_bytes())?;
        }
        if let Some(done) = above.last_mut() {
            *done = true;
            out.write_all(between.as_bytes())?;
        }
    }
    Ok(())
}

fn level_order(out: &mut impl Write, tree: &Parens) -> io::Result<()> {
    let (links, mut queue, mut written) = (tree.links(), VecDeque::from([0]), 0);
    out.write_all(b"[")?;
    while let Some(node) = queue.pop_front().filter(|_| written < links.len()) {
        if node == NONE {
            out.write_all(b",null")?;
        } else {
            written += 1;
            write!(out, "{}{written}", if written == 1 { "" } else { "," })?;
            queue.extend(links[node]);
        }
    }
    out.write_all(b"]")
}
