//! Pictures of a tree. Each node has a column of its own, in symmetric order, so left is always to the left.

use std::io::{self, Write};

use crate::error::{Error, Result};
use crate::family::tree::{Links, NONE, Parens};

/// A picture in text takes its width times its height.
const MAX_ASCII_NODES: usize = 10_000;
/// The width of a column and the height of a row, in pixels.
const COLUMN: usize = 18;
const ROW: usize = 36;

/// The column and the row of each node.
fn places(tree: &Parens, links: &Links) -> Vec<(usize, usize)> {
    let (mut places, mut open, mut nodes) = (vec![(0, 0); links.len()], vec![], 0..);
    for (position, is_open) in tree.bits().enumerate() {
        if is_open {
            open.extend(nodes.next());
        } else if let Some(node) = open.pop() {
            places[node].0 = position - nodes.start;
        }
    }
    edges(links).for_each(|(parent, child)| places[child].1 = places[parent].1 + 1);
    places
}

fn edges(links: &Links) -> impl Iterator<Item = (usize, usize)> {
    links.iter().enumerate().flat_map(|(parent, children)| {
        children.iter().filter(|&&child| child != NONE).map(move |&child| (parent, child))
    })
}

/// An only child gets an invisible sibling, which keeps it to its side.
pub(super) fn dot(out: &mut impl Write, links: &Links) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  graph [ordering=out];\n  node [shape=circle];")?;
    for (node, children) in links.iter().enumerate() {
        writeln!(out, "  {node};")?;
        for (&child, port) in children.iter().zip(["sw", "se"]).filter(|_| *children != [NONE; 2]) {
            match child {
                NONE => writeln!(
                    out,
                    "  gap{node} [style=invis, label=\"\"];\n  {node}:{port} -> gap{node} [style=invis];"
                )?,
                _ => writeln!(out, "  {node}:{port} -> {child};")?,
            }
        }
    }
    write!(out, "}}")
}

pub(super) fn svg(out: &mut impl Write, tree: &Parens) -> io::Result<()> {
    let links = tree.links();
    let points: Vec<_> =
        places(tree, &links).into_iter().map(|(column, row)| ((column + 1) * COLUMN, row * ROW + COLUMN)).collect();
    let (width, height) = ((links.len() + 1) * COLUMN, points.iter().map(|(_, y)| *y).max().unwrap_or(0) + COLUMN);
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">"
    )?;
    writeln!(
        out,
        "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<g stroke=\"#334\" stroke-width=\"1.5\" fill=\"#9bd\">"
    )?;
    for ((x1, y1), (x2, y2)) in edges(&links).map(|(parent, child)| (points[parent], points[child])) {
        writeln!(out, "<line x1=\"{x1}\" y1=\"{y1}\" x2=\"{x2}\" y2=\"{y2}\"/>")?;
    }
    points.iter().try_for_each(|(x, y)| writeln!(out, "<circle cx=\"{x}\" cy=\"{y}\" r=\"6\"/>"))?;
    write!(out, "</g>\n</svg>")
}

pub(super) fn ascii(out: &mut impl Write, tree: &Parens) -> Result<()> {
    if tree.len() > 2 * MAX_ASCII_NODES {
        return Err(
            Error::limit(format!("a picture in text has at most {MAX_ASCII_NODES} nodes")).with_hint("use svg or dot")
        );
    }
    let links = tree.links();
    let places = places(tree, &links);
    let mut lines = vec![vec![]; places.iter().map(|(_, row)| 2 * row + 1).max().unwrap_or(0)];
    let mut put = |line: usize, columns: std::ops::Range<usize>, letter: u8| {
        let line: &mut Vec<u8> = &mut lines[line];
        line.resize(line.len().max(columns.end), b' ');
        line[columns].fill(letter);
    };
    places.iter().for_each(|&(column, row)| put(2 * row, 2 * column..2 * column + 1, b'o'));
    for ((from, row), (to, _)) in edges(&links).map(|(parent, child)| (places[parent], places[child])) {
        let (bar, slant, letter) = if to < from {
            (2 * to + 2..2 * from, 2 * to + 1, b'/')
        } else {
            (2 * from + 1..2 * to - 1, 2 * to - 1, b'\\')
        };
        put(2 * row, bar, b'_');
        put(2 * row + 1, slant..slant + 1, letter);
    }
    Ok(lines.iter().try_for_each(|line| out.write_all(line).and_then(|()| out.write_all(b"\n")))?)
}
