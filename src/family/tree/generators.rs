//! The five generators that Siltaneva and Mäkinen compare. Each makes its own code word, with whole draws alone.

use super::source::Source;
use super::tally::{Tally, count};
use super::{Links, NONE, Parens, rotation};

/// A way to draw a tree. All are exactly uniform and take linear time.
///
/// ```
/// # use genfun::{Options, tree::{self, Method}};
/// assert_eq!(tree::random(9, Method::Korsh, None, &Options::new())?.next().unwrap().len(), 9);
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Fair bits, a few flips and one rotation, a word at a time.
    #[default]
    Auto,
    /// Arnold and Sleep: each parenthesis with its own probability.
    ArnoldSleep,
    /// Atkinson and Sack: any word with n of each parenthesis, then put right.
    AtkinsonSack,
    /// Korsh: any sequence of pairs of bits, then rotated.
    Korsh,
    /// Martin and Orr: an inversion table.
    MartinOrr,
    /// Rémy: a node grafted at a time.
    Remy,
}

impl Method {
    /// Every method, with its name on the command line.
    pub const NAMES: &[(&str, Self)] = &[
        ("auto", Self::Auto),
        ("arnold-sleep", Self::ArnoldSleep),
        ("atkinson-sack", Self::AtkinsonSack),
        ("korsh", Self::Korsh),
        ("martin-orr", Self::MartinOrr),
        ("remy", Self::Remy),
    ];

    /// The peak for each node.
    pub(crate) fn bytes(self) -> f64 {
        match self {
            Self::Auto => 0.5,
            Self::ArnoldSleep | Self::Korsh => 3.0,
            Self::AtkinsonSack => 5.0,
            Self::MartinOrr => 9.0,
            Self::Remy => 17.0,
        }
    }

    /// The tallies are for the code word, and for building the tree from it.
    pub(crate) fn draw<T: Tally>(self, nodes: usize, source: &mut impl Source, [code, build]: &mut [T; 2]) -> Parens {
        let packed = |word: Vec<bool>, build: &mut T| {
            count!(build, LOA 6 * word.len(), STO 2 * word.len(), CMP word.len(), ADD word.len(), ARR 2 * word.len());
            word.into_iter().collect()
        };
        match self {
            _ if nodes == 0 => Parens::default(),
            Self::Auto => rotation::rotated(rotation::word(nodes, source, code), nodes, build),
            Self::ArnoldSleep => packed(arnold_sleep(nodes, source, code), build),
            Self::AtkinsonSack => packed(atkinson_sack(nodes, source, code), build),
            Self::Korsh => Parens::of_pairs(korsh(nodes, source, code).chunks(2).map(|pair| [pair[0], pair[1]]), build),
            Self::MartinOrr => Parens::of_depths(&martin_orr(nodes, source, code), build),
            Self::Remy => {
                let (root, links) = remy(nodes, source, code);
                Parens::of_links(root, &links, build)
            }
        }
    }
}

/// With `open` parentheses to close and `left` to write, the share of the ways on that start with `)`.
pub(super) fn closing_share(open: usize, left: usize) -> (u128, u128) {
    let (open, left) = (open as u128, left as u128);
    (open * (left + open + 2), 2 * left * (open + 1))
}

fn arnold_sleep(nodes: usize, source: &mut impl Source, tally: &mut impl Tally) -> Vec<bool> {
    let mut open = 0;
    let symbol = |left: usize| {
        count!(tally, LOA 11, STO 4, CMP 3, ADD 3, ARR 1);
        let is_open = open == 0
            || open < left && {
                count!(tally, LOA 8, CMP 1, ADD 3, MUL 3, RAN 1);
                let (closing, all) = closing_share(open, left);
                source.below(all) >= closing
            };
        open = if is_open { open + 1 } else { open - 1 };
        is_open
    };
    (1..=2 * nodes).rev().map(symbol).collect()
}

/// A uniform set of places, with one draw for each (Floyd).
fn subset(places: usize, chosen: usize, source: &mut impl Source, tally: &mut impl Tally) -> Vec<bool> {
    let mut word = vec![false; places];
    count!(tally, LOA 4 * places, STO 2 * places, CMP places, ADD places, ARR places);
    for last in places - chosen..places {
        count!(tally, LOA 9, STO 3, CMP 2, ADD 2, ARR 2, RAN 1);
        let place = source.below(last as u128 + 1) as usize;
        let free = if word[place] { last } else { place };
        word[free] = true;
    }
    word
}

/// A balanced factor is kept. Any other is `)` t `(`, and gives `(`, then the rest, then `)` and the complement of t.
fn atkinson_sack(nodes: usize, source: &mut impl Source, tally: &mut impl Tally) -> Vec<bool> {
    let any = subset(2 * nodes, nodes, source, tally);
    let (mut word, mut front, mut back, mut start, mut height) = (vec![false; 2 * nodes], 0, 2 * nodes, 0, 0isize);
    for (position, &is_open) in any.iter().enumerate() {
        // Each symbol is read here, and copied once below.
        count!(tally, LOA 15, STO 5, CMP 4, ADD 4, ARR 3);
        height += if is_open { 1 } else { -1 };
        if height != 0 {
            continue;
        }
        count!(tally, LOA 8, STO 3, CMP 1, ADD 4, ARR 1);
        let factor = &any[std::mem::replace(&mut start, position + 1)..=position];
        if factor[0] {
            word[front..front + factor.len()].copy_from_slice(factor);
            front += factor.len();
        } else {
            word[front] = true;
            (front, back) = (front + 1, back + 1 - factor.len());
            word[back + 1..]
                .iter_mut()
                .zip(&factor[1..factor.len() - 1])
                .for_each(|(symbol, is_open)| *symbol = !is_open);
        }
    }
    word
}

/// n pairs with n - 1 ones, rotated once, after the first minimum of the prefix sums.
fn korsh(nodes: usize, source: &mut impl Source, tally: &mut impl Tally) -> Vec<bool> {
    let mut word = subset(2 * nodes, nodes - 1, source, tally);
    let (mut height, mut least, mut cut) = (0isize, 0, 0);
    for (position, pair) in word.chunks(2).enumerate() {
        // With the pair's share of the rotation.
        count!(tally, LOA 22, STO 6, CMP 4, ADD 9, ARR 6);
        height += isize::from(pair[0]) + isize::from(pair[1]) - 1;
        if height < least {
            count!(tally, LOA 3, STO 2, ADD 1);
            (least, cut) = (height, position + 1);
        }
    }
    word.rotate_left(2 * cut);
    word
}

/// Each item is tried from the highest down. Given that it is at most k, it is k with the paper's P(n, k - 1, j, k). One
/// whole draw for each try is exact, where the paper's one real draw for each item is not.
fn martin_orr(nodes: usize, source: &mut impl Source, tally: &mut impl Tally) -> Vec<usize> {
    let mut table = Vec::with_capacity(nodes);
    table.push(0);
    for left in (1..nodes as u128).rev() {
        count!(tally, LOA 9, STO 3, CMP 1, ADD 3, ARR 2);
        let mut item = table[table.len() - 1] as u128 + 1;
        while item > 0 {
            count!(tally, LOA 10, CMP 2, ADD 3, MUL 3, RAN 1);
            if source.below((item + 1) * (2 * left + item)) < (item + 2) * left {
                break;
            }
            count!(tally, LOA 2, STO 1, ADD 1);
            item -= 1;
        }
        table.push(item as usize);
    }
    table
}

/// Martin and Orr's procedure in floating point, with the counts that the paper prints beside it.
pub(super) fn martin_orr_as_printed(nodes: usize, source: &mut impl Source, tally: &mut impl Tally) -> Vec<usize> {
    let mut table = vec![0; nodes];
    count!(tally, LOA 4 * nodes + 1, STO nodes + 1, CMP nodes, ADD nodes - 1, ARR 1);
    for j in 1..nodes {
        count!(tally, LOA 23, STO 6, CMP 1, ADD 11, MUL 2, DIV 1, ARR 2, RAN 1);
        let (left, last, mut item) = ((nodes - j) as f64, table[j - 1] as f64, table[j - 1] + 1);
        let mut probability = (last + 3.0) * left / ((last + 2.0) * (2.0 * left + last + 1.0));
        let (mut sum, random) = (probability, 1.0 - source.real());
        while random > sum && item > 0 {
            count!(tally, LOA 22, STO 4, CMP 1, ADD 12, MUL 3, DIV 1);
            let k = item as f64;
            probability *= (k + 1.0) * (left + k + 1.0) / ((k + 2.0) * (2.0 * left + k - 1.0));
            (sum, item) = (sum + probability, item - 1);
        }
        table[j] = item;
    }
    table
}

/// The root and the links. A node of the full tree is named by the link that leads to it, so no parent is needed.
fn remy(nodes: usize, source: &mut impl Source, tally: &mut impl Tally) -> (usize, Links) {
    let (mut root, mut links): (_, Links) = (NONE, Vec::with_capacity(nodes));
    for node in 0..nodes {
        count!(tally, LOA 18, STO 7, CMP 2, ADD 4, MUL 1, ARR 4, RAN 2);
        let (chosen, side) = (source.below(2 * node as u128 + 1) as usize, source.below(2) as usize);
        let mut children = [NONE; 2];
        children[side] = std::mem::replace(links.as_flattened_mut().get_mut(chosen).unwrap_or(&mut root), node);
        links.push(children);
    }
    (root, links)
}
