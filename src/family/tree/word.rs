//! The balanced word, one bit a parenthesis, and the other codes that a tree is built from.

use super::tally::{Tally, count};

/// In [`Links`], no child.
pub(crate) const NONE: usize = usize::MAX;

/// The left and right child of each node.
pub(crate) type Links = Vec<[usize; 2]>;

/// `(` is 1, and each word is filled from its top bit. The bits past the end are 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Parens {
    pub(super) words: Vec<u64>,
    pub(super) len: usize,
}

impl FromIterator<bool> for Parens {
    fn from_iter<T: IntoIterator<Item = bool>>(bits: T) -> Self {
        let mut word = Self::default();
        bits.into_iter().for_each(|bit| word.push(bit));
        word
    }
}

impl Parens {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub(crate) fn push(&mut self, is_open: bool) {
        if self.len.is_multiple_of(64) {
            self.words.push(0);
        }
        self.words[self.len / 64] |= u64::from(is_open) << (63 - self.len % 64);
        self.len += 1;
    }

    /// False past the end.
    #[inline]
    pub(crate) fn get(&self, position: usize) -> bool {
        self.words.get(position / 64).is_some_and(|word| word << (position % 64) >> 63 == 1)
    }

    pub(crate) fn bits(&self) -> impl Iterator<Item = bool> {
        (0..self.len).map(|position| self.get(position))
    }

    /// The position that closes the one given. Whole words are skipped while they cannot hold it.
    pub(crate) fn closing(&self, open: usize) -> usize {
        let (mut position, mut depth) = (open, 1);
        while depth > 0 {
            position += 1;
            if position.is_multiple_of(64) && depth > 64 {
                (depth, position) = (depth + 2 * self.words[position / 64].count_ones() as usize - 64, position + 63);
            } else {
                depth = if self.get(position) { depth + 1 } else { depth - 1 };
            }
        }
        position
    }

    /// With the nodes numbered in preorder.
    pub(crate) fn links(&self) -> Links {
        let (mut links, mut open, mut slot): (Links, _, Option<(usize, usize)>) =
            (Vec::with_capacity(self.len / 2), vec![], None);
        for is_open in self.bits() {
            if is_open {
                let node = links.len();
                slot.into_iter().for_each(|(parent, side)| links[parent][side] = node);
                links.push([NONE; 2]);
                open.push(node);
                slot = Some((node, 0));
            } else {
                slot = open.pop().map(|node| (node, 1));
            }
        }
        links
    }

    pub(crate) fn of_links(root: usize, links: &[[usize; 2]], tally: &mut impl Tally) -> Self {
        let (mut word, mut rights, mut node) = (Self::default(), vec![], root);
        loop {
            count!(tally, LOA 2, CMP 1);
            if let Some(&[left, right]) = links.get(node) {
                count!(tally, LOA 7, STO 5, ADD 2, ARR 4);
                word.push(true);
                rights.push(right);
                node = left;
            } else {
                let Some(right) = rights.pop() else { return word };
                count!(tally, LOA 5, STO 4, CMP 1, ADD 2, ARR 2);
                word.push(false);
                node = right;
            }
        }
    }

    /// From an inversion table: for each node in preorder, the number of left edges above it.
    pub(crate) fn of_depths(depths: &[usize], tally: &mut impl Tally) -> Self {
        let (mut word, mut open) = (Self::default(), 0);
        for &depth in depths {
            count!(tally, LOA 9, STO 4, CMP 2, ADD 3, ARR 2);
            for _ in depth..open {
                count!(tally, LOA 4, STO 3, CMP 1, ADD 2, ARR 1);
                word.push(false);
            }
            word.push(true);
            open = depth + 1;
        }
        (0..open).for_each(|_| word.push(false));
        word
    }

    /// From Korsh's code: for each node in preorder, whether it has a left and a right child. It must be valid.
    pub(crate) fn of_pairs(pairs: impl Iterator<Item = [bool; 2]>, tally: &mut impl Tally) -> Self {
        let (mut word, mut rights) = (Self::default(), vec![]);
        for [left, right] in pairs {
            count!(tally, LOA 9, STO 5, CMP 2, ADD 3, ARR 4);
            word.push(true);
            rights.push(right);
            while let Some(has_right) = if left { None } else { rights.pop() } {
                count!(tally, LOA 5, STO 3, CMP 2, ADD 2, ARR 2);
                word.push(false);
                if has_right {
                    break;
                }
            }
        }
        word
    }
}
