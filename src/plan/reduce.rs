//! Reduces exact terms on their way to a sink.

use rayon::prelude::*;

use crate::arith::{BigMod, Block, Integer, Natural, Rational, Ring, Sink};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};

/// Digits of a denominator that a message shows.
const SHOWN_DIGITS: usize = 40;

pub(super) struct Reduction<'a> {
    ring: BigMod,
    next: Integer,
    sink: &'a mut dyn Sink,
}

impl<'a> Reduction<'a> {
    /// The sink has been started at `from`.
    pub(super) fn new(modulus: &Natural, from: &Integer, sink: &'a mut dyn Sink) -> Self {
        Self { ring: BigMod::new(modulus.clone(), &Control::default()), next: from.clone(), sink }
    }

    fn refusal(&self, position: usize, term: &Rational) -> Error {
        let (index, modulus) = (&self.next + Integer::from(position), self.ring.modulus());
        let digits = term.denominator_ref().to_string();
        let denominator = match digits.len() {
            ..=SHOWN_DIGITS => format!("the denominator {digits}"),
            length => format!("a denominator of {length} digits"),
        };
        let message = format!("the term at index {index} has {denominator}, which has no inverse modulo {modulus}");
        Error::new(ErrorKind::NotInvertible, message)
            .with_hint("use --egf for n! times the coefficient, fewer terms, or another modulus")
    }
}

impl Sink for Reduction<'_> {
    fn start(&mut self, from: &Integer) -> Result<()> {
        self.next = from.clone();
        self.sink.start(from)
    }

    fn put(&mut self, block: Block) -> Result<()> {
        let terms = match block {
            Block::Rationals(terms) => terms,
            Block::Words(words) => words.into_iter().map(Rational::from).collect(),
            Block::Decimal(_) => unreachable!("a reduction does not ask for decimal text"),
        };
        let ring = &self.ring;
        let reduce = |term| if *ring.modulus() == 1u32 { Some(Natural::default()) } else { ring.rational(term).ok() };
        let residues: Vec<Option<Natural>> = terms.par_iter().map(reduce).collect();
        if let Some(position) = residues.iter().position(Option::is_none) {
            return Err(self.refusal(position, &terms[position]));
        }
        self.next += Integer::from(terms.len());
        let residues = residues.into_iter().flatten();
        self.sink.put(match *ring.modulus() <= 1u128 << 64 {
            true => Block::Words(residues.map(|residue| residue.limbs().next().unwrap_or(0)).collect()),
            false => Block::Rationals(residues.map(Rational::from).collect()),
        })
    }
}
