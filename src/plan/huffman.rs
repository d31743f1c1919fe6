//! Picks the method for the numbers of compact Huffman codes.

use super::direct::times_factorials;
use super::reduce::Reduction;
use super::{Request, residues};
use crate::arith::{BigMod, Block, Collector, Integer, Rational, Rationals, Sink, Word, signed_numerator};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::eval::Domain;
use crate::family::huffman::{additive, bits_per_index, fraction};
use crate::recurrence::halving;
use crate::series;

/// One term by halving costs about as much as all terms by additions, at this index.
const HALVING_FROM: usize = 10_000;

/// A way to count codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The planner's choice.
    #[default]
    Auto,
    /// One division of series, as in the paper of Elsholtz, Heuberger and Krenn.
    Division,
    /// Each term from earlier ones, by about 2 log N additions.
    Additive,
    /// Each term alone, by halving its index.
    Halving,
}

impl Method {
    /// Every method, with its name on the command line.
    pub const NAMES: &[(&str, Self)] =
        &[("auto", Self::Auto), ("division", Self::Division), ("additive", Self::Additive), ("halving", Self::Halving)];
}

struct Job<'a> {
    arity: u64,
    method: Method,
    from: usize,
    length: usize,
    control: &'a Control,
}

pub(crate) fn terms(
    arity: u64,
    method: Method,
    request: &Request,
    control: &Control,
    sink: &mut dyn Sink,
) -> Result<()> {
    let first = request.from.clone().unwrap_or_default();
    if first < 0 {
        return Err(Error::invalid("a number of inner nodes cannot be negative"));
    }
    let end = &first + Integer::from(request.count);
    let length = usize::try_from(&end).unwrap_or(usize::MAX);
    let bytes = match &request.modulus {
        Some(modulus) => 4.0 * if *modulus <= 1u128 << 64 { 8.0 } else { 48.0 + 8.0 * modulus.limb_count() as f64 },
        None => 400.0,
    };
    control.reserve(length as f64 * bytes, "the generating function up to this size")?;
    let (from, egf) = (length - request.count as usize, request.egf == Some(true));
    let is_far = request.modulus.is_none() && from >= HALVING_FROM && request.count <= (from / HALVING_FROM) as u64;
    let method = match method {
        Method::Auto if is_far => Method::Halving,
        Method::Auto => Method::Additive,
        forced => forced,
    };
    control.explain(&format!(
        "method: {}",
        Method::NAMES.iter().find(|(_, own)| *own == method).map_or("", |(name, _)| name)
    ));
    let job = Job { arity, method, from, length, control };
    sink.start(&first)?;
    match request.modulus.as_ref().map(|modulus| (modulus, u128::try_from(modulus))) {
        Some((modulus, Ok(1))) => Reduction::new(modulus, &first, sink).put(Block::Words(vec![0; length - from])),
        Some((_, Ok(word))) if word <= 1 << 64 => sink.put(Block::Words(job.in_ring(&Word::new(word, control), egf)?)),
        Some((modulus, _)) => sink.put(Block::Rationals(
            job.in_ring(&BigMod::new(modulus.clone(), control), egf)?.into_iter().map(Rational::from).collect(),
        )),
        None if egf => {
            let (ring, mut plain) = (crate::arith::Constants::new(control), Collector::default());
            control
                .reserve(request.count as f64 * length as f64 * (length as f64).log2() / 4.0, "these terms times n!")?;
            job.exact(&mut plain)?;
            let mut terms: Vec<_> = plain.terms.into_iter().map(Into::into).collect();
            times_factorials(&ring, from as i64, &mut terms)?;
            sink.put(Block::Rationals(terms.into_iter().filter_map(|term| term.into_rational().ok()).collect()))
        }
        None => job.exact(sink),
    }
}

impl Job<'_> {
    fn in_ring<R: Domain>(&self, ring: &R, egf: bool) -> Result<Vec<R::Elem>> {
        let mut terms = match self.method {
            Method::Auto | Method::Additive => additive::in_ring(ring, self.arity, self.length)?.split_off(self.from),
            Method::Division => {
                let [p, q] = fraction(ring, self.arity, self.length)?;
                let mut all = series::div(ring, &p, &q, self.length)?;
                all.resize(self.length, ring.zero());
                all.split_off(self.from)
            }
            Method::Halving => {
                let [p, q] = fraction(ring, self.arity, self.length.max(1))?;
                halving::window(ring, &p, &q, &self.from.into(), self.length - self.from)?
            }
        };
        if egf {
            times_factorials(ring, self.from as i64, &mut terms)?;
        }
        Ok(terms)
    }

    fn exact(&self, sink: &mut dyn Sink) -> Result<()> {
        let (control, count) = (self.control, self.length - self.from);
        match self.method {
            Method::Auto | Method::Additive => additive::exact(self.arity, self.from, self.length, control, sink),
            Method::Division => {
                let bits = self.length as f64 * bits_per_index(self.arity);
                let evaluate = |ring: &Word| self.in_ring(ring, false);
                let (length, most_bits) = (self.length, f64::INFINITY);
                residues::rebuild(
                    &residues::Job {
                        control,
                        count,
                        length,
                        evaluate: &evaluate,
                        expected_bits: bits,
                        most_bits,
                        denominators: None,
                    },
                    sink,
                )
                .map(drop)
            }
            Method::Halving => {
                let whole =
                    |terms: Vec<Rational>| terms.into_iter().map(|term| signed_numerator(&term)).collect::<Vec<_>>();
                let [p, q] = fraction(&Rationals::new(control), self.arity, self.length.max(1))?.map(whole);
                (self.from..self.length).try_for_each(|index| halving::exact(&p, &q, &index.into(), 1, control, sink))
            }
        }
    }
}
