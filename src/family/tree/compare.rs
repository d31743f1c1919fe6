//! Siltaneva and Mäkinen's experiment.

use std::hint::black_box;
use std::time::Instant;

use super::Parens;
use super::generators::{Method, martin_orr_as_printed};
use super::source::{Drawing, ParkMiller, Source};
pub(crate) use super::tally::OPERATIONS;
use super::tally::Tally;
use crate::arith::random;
use crate::control::Control;
use crate::error::Result;

/// What one generator costs for each node.
///
/// ```
/// # use genfun::{Options, tree};
/// let costs = &tree::compare(100, 1, 1, false, &Options::new())?[0];
/// assert_eq!(costs.code.len(), tree::OPERATIONS.len());
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Costs {
    /// The generator's name.
    pub method: &'static str,
    /// The operations that make the code word, by type, in the order of [`OPERATIONS`](crate::tree::OPERATIONS).
    pub code: Vec<f64>,
    /// Those that build the tree from it.
    pub build: Vec<f64>,
    /// The time of both, with the counters off.
    pub nanoseconds: f64,
    /// The random bits drawn.
    pub random_bits: f64,
}

pub(crate) fn compare(nodes: usize, trees: u64, seed: u64, park_miller: bool, control: &Control) -> Result<Vec<Costs>> {
    let room = control.reserve(Method::Remy.bytes() * nodes as f64, "a tree of this size");
    room.map_err(|error| error.with_hint("ask for fewer nodes, or raise --max-memory"))?;
    let methods =
        Method::NAMES.iter().map(|&(name, method)| (name, Some(method))).chain([("martin-orr-printed", None)]);
    let row = |(name, method)| match park_miller {
        true => measure(name, method, (nodes, trees), || ParkMiller::new(seed), control),
        false => measure(name, method, (nodes, trees), || Drawing(random::seeded(seed), 0), control),
    };
    methods.map(row).collect()
}

fn draw<T: Tally>(method: Option<Method>, nodes: usize, source: &mut impl Source, tallies: &mut [T; 2]) -> Parens {
    match method {
        Some(method) => method.draw(nodes, source, tallies),
        None => Parens::of_depths(&martin_orr_as_printed(nodes, source, &mut tallies[0]), &mut tallies[1]),
    }
}

fn measure<S: Source>(
    name: &'static str,
    method: Option<Method>,
    (nodes, trees): (usize, u64),
    source: impl Fn() -> S,
    control: &Control,
) -> Result<Costs> {
    let (mut counted, mut timed, mut tallies) = (source(), source(), [[0; OPERATIONS.len()]; 2]);
    for done in 0..trees {
        control.progress(name, done, trees)?;
        draw(method, nodes, &mut counted, &mut tallies);
    }
    let (start, all) = (Instant::now(), nodes as f64 * trees as f64);
    (0..trees)
        .try_for_each(|_| control.check().map(|()| drop(black_box(draw(method, nodes, &mut timed, &mut [(); 2])))))?;
    let nanoseconds = start.elapsed().as_secs_f64() * 1e9 / all;
    let [code, build] = tallies.map(|tally| tally.iter().map(|&count| count as f64 / all).collect());
    Ok(Costs { method: name, code, build, nanoseconds, random_bits: counted.used() as f64 / all })
}
