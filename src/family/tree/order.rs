//! The trees of one size in the lexicographic order of their words, with `(` first.

use malachite_base::num::arithmetic::traits::{BinomialCoefficient, DivExact};

use super::Parens;
use super::generators::closing_share;
use crate::arith::Natural;
use crate::control::Control;
use crate::error::{Error, Result};

/// Ranking takes quadratic time.
const MAX_RANKED: usize = 1 << 22;
const MAX_COUNTED: usize = 1 << 28;

pub(crate) fn count(nodes: usize, control: &Control) -> Result<Natural> {
    if nodes > MAX_COUNTED {
        return Err(Error::limit(format!("trees are counted up to {MAX_COUNTED} nodes"))
            .with_hint("for a residue, try `genfun coeff 'C = 1+x*C^2' N --mod M`"));
    }
    control.reserve(12.0 * nodes as f64, "this count")?;
    Ok(Natural::binomial_coefficient(Natural::from(2 * nodes), Natural::from(nodes))
        .div_exact(Natural::from(nodes + 1)))
}

pub(crate) fn first(nodes: usize) -> Parens {
    (0..2 * nodes).map(|position| position < nodes).collect()
}

/// The last `(` that can be a `)` becomes one, and what follows is as early as it can be.
pub(crate) fn next(word: &Parens) -> Option<Parens> {
    let (mut opens, mut closes) = (0, 0);
    let position = (0..word.len()).rev().find(|&position| {
        *if word.get(position) { &mut opens } else { &mut closes } += 1;
        word.get(position) && closes > opens
    })?;
    Some(word.bits().take(position).chain((0..opens + closes).map(|k| (1..=opens).contains(&k))).collect())
}

/// Walks down the words, from all `ways` of them. `choose` is told how many of those left go on with `(`.
fn descend(
    nodes: usize,
    mut ways: Natural,
    control: &Control,
    mut choose: impl FnMut(usize, &Natural) -> bool,
) -> Result<()> {
    let mut open = 0;
    for position in 0..2 * nodes {
        if position % 256 == 0 {
            control.progress("ranking", position as u64, 2 * nodes as u64)?;
        }
        let (share, all) = closing_share(open, 2 * nodes - position);
        let closing = (&ways * Natural::from(share)).div_exact(Natural::from(all));
        ways -= &closing;
        (ways, open) = if choose(position, &ways) { (ways, open + 1) } else { (closing, open - 1) };
    }
    Ok(())
}

fn ranked(nodes: usize, control: &Control) -> Result<Natural> {
    if nodes > MAX_RANKED {
        Err(Error::limit(format!("trees are ranked up to {MAX_RANKED} nodes")))
    } else {
        count(nodes, control)
    }
}

pub(crate) fn rank(word: &Parens, control: &Control) -> Result<Natural> {
    let mut rank = Natural::default();
    descend(word.len() / 2, ranked(word.len() / 2, control)?, control, |position, opening| {
        if !word.get(position) {
            rank += opening;
        }
        word.get(position)
    })?;
    Ok(rank)
}

pub(crate) fn unrank(nodes: usize, mut rank: Natural, control: &Control) -> Result<Parens> {
    let (total, mut word) = (ranked(nodes, control)?, Parens::default());
    if rank >= total {
        return Err(Error::no_answer(format!(
            "ranks count from 0, and this one is past the last tree of {nodes} nodes"
        ))
        .with_hint("`genfun tree count` gives their number"));
    }
    descend(nodes, total, control, |_, opening| {
        let is_open = rank < *opening;
        if !is_open {
            rank -= opening;
        }
        word.push(is_open);
        is_open
    })?;
    Ok(word)
}
