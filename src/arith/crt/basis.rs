//! A set of primes, and what can be told of an integer from its residues without writing it out.

use std::array;

use malachite_base::num::arithmetic::traits::{AddMul, DivExact, ModInverse, ModMulPrecomputed};
use malachite_base::num::basic::traits::One;

use super::kernel::vectorised;
use super::{LEAST_PRIME, MARGIN_BITS, Row, TILE};
use crate::arith::{Integer, Natural, Ring, Word};

/// Sums of y/p have this many bits after the point, the most for which each 1/p fits a word. Each summand is too
/// small by less than 2^30 units, so 2^22 primes err by less than 2^-34.
const POINT: u32 = 64 + LEAST_PRIME.ilog2();

/// Cofactors of up to this many primes are multiplied out one by one.
const TREE_LEAF: usize = 16;

#[derive(Clone, Copy)]
struct Entry {
    prime: u32,
    /// 1 / (M/p) modulo p.
    weight: u32,
    /// floor(weight * 2^32 / p).
    weight_ratio: u32,
    /// floor(2^POINT / p).
    reciprocal: u64,
}

impl Entry {
    /// y, by Shoup's product: the estimated quotient is at most one too small.
    #[inline(always)]
    fn scale(&self, residue: u32) -> u32 {
        let quotient = ((u64::from(residue) * u64::from(self.weight_ratio)) >> 32) as u32;
        let rest = residue.wrapping_mul(self.weight).wrapping_sub(quotient.wrapping_mul(self.prime));
        rest.min(rest.wrapping_sub(self.prime))
    }
}

/// Distinct primes. Methods read one row of residues for each, and ignore further rows.
pub(crate) struct Basis {
    entries: Vec<Entry>,
    tree: ProductTree,
}

/// The y_i of a tile, and then its q as one more row.
pub(crate) type Coordinates = Vec<[u64; TILE]>;

impl Basis {
    pub(crate) fn new(primes: &[u32]) -> Self {
        let (tree, mut entries) = (ProductTree::new(primes), Vec::with_capacity(primes.len()));
        tree.push_entries(primes, &Natural::ONE, &mut entries);
        Self { entries, tree }
    }

    pub(super) fn primes(&self) -> impl ExactSizeIterator<Item = u32> {
        self.entries.iter().map(|entry| entry.prime)
    }

    pub(super) fn product(&self) -> &Natural {
        &self.tree.product
    }

    /// Whether one term of a tile is far smaller than the product of the primes.
    pub(crate) fn fits(&self, rows: &[Row], tile: usize, lane: usize) -> bool {
        let summands =
            self.entries.iter().zip(rows).map(|(e, row)| wide(e.scale(row[tile][lane]).into(), e.reciprocal));
        is_near_integer(summands.sum())
    }

    /// The coordinates of a tile, or else the lane of a term that does not fit.
    pub(crate) fn coordinates(&self, rows: &[Row], tile: usize) -> Result<Coordinates, usize> {
        let mut coordinates = Vec::with_capacity(self.entries.len() + 1);
        vectorised(
            #[inline(always)]
            || {
                for (entry, row) in self.entries.iter().zip(rows) {
                    let mut scaled = [0; TILE];
                    for (scaled, &residue) in scaled.iter_mut().zip(&row[tile]) {
                        *scaled = entry.scale(residue).into();
                    }
                    coordinates.push(scaled);
                }
            },
        );
        let sums = weighted_sums(&coordinates, self.entries.iter().map(|entry| entry.reciprocal));
        if let Some(lane) = sums.iter().rposition(|&sum| !is_near_integer(sum)) {
            return Err(lane);
        }
        coordinates.push(sums.map(|sum| ((sum + (1 << (POINT - 1))) >> POINT) as u64));
        Ok(coordinates)
    }

    /// One term of a tile, by the product tree.
    pub(super) fn combine(&self, coordinates: &Coordinates, lane: usize) -> Integer {
        let (scaled, quotient) = coordinates.split_at(self.entries.len());
        let sum = self.tree.combine(&self.entries, scaled, lane);
        Integer::from(sum) - Integer::from(self.product() * Natural::from(quotient[0][lane]))
    }

    pub(crate) fn projection(&self, ring: &Word) -> Projection {
        let (mut weights, mut before, mut after) = (Vec::new(), ring.one(), ring.one());
        for prime in self.primes() {
            weights.push(before);
            before = ring.mul(&before, &ring.reduce(prime.into()));
        }
        for (weight, entry) in weights.iter_mut().zip(&self.entries).rev() {
            *weight = ring.mul(weight, &after);
            after = ring.mul(&after, &ring.reduce(entry.prime.into()));
        }
        weights.push(ring.neg(&before));
        Projection { ring: ring.clone(), weights }
    }
}

/// Takes coordinates in a basis to residues modulo another number.
pub(crate) struct Projection {
    ring: Word,
    /// Each M/p_i, and then -M.
    weights: Vec<u64>,
}

impl Projection {
    pub(crate) fn apply(&self, coordinates: &Coordinates) -> [u64; TILE] {
        weighted_sums(coordinates, self.weights.iter().copied()).map(|sum| self.ring.reduce_wide(sum))
    }
}

#[inline]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// Four lanes at a time, so that their sums stay in registers.
fn weighted_sums(rows: &[[u64; TILE]], weights: impl Iterator<Item = u64> + Clone) -> [u128; TILE] {
    let mut sums = [0; TILE];
    for (group, sums) in sums.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        *sums = rows.iter().zip(weights.clone()).fold([0; 4], |sums, (row, weight)| {
            array::from_fn(|lane| sums[lane] + wide(row[4 * group + lane], weight))
        });
    }
    sums
}

fn is_near_integer(sum: u128) -> bool {
    let tolerance = 1 << (POINT - MARGIN_BITS);
    (sum + tolerance) % (1 << POINT) < 2 * tolerance
}

struct ProductTree {
    product: Natural,
    halves: Option<Box<[Self; 2]>>,
}

impl ProductTree {
    fn new(primes: &[u32]) -> Self {
        if primes.len() <= TREE_LEAF {
            return Self { product: primes.iter().map(|&prime| Natural::from(prime)).product(), halves: None };
        }
        let (left, right) = primes.split_at(primes.len() / 2);
        let halves = [Self::new(left), Self::new(right)];
        Self { product: &halves[0].product * &halves[1].product, halves: Some(Box::new(halves)) }
    }

    /// The sum of y_i times the product of this tree's other primes.
    fn combine(&self, entries: &[Entry], rows: &[[u64; TILE]], lane: usize) -> Natural {
        let Some([left, right]) = self.halves.as_deref() else {
            let cofactors = entries.iter().map(|entry| (&self.product).div_exact(Natural::from(entry.prime)));
            return cofactors.zip(rows).map(|(cofactor, row)| cofactor * Natural::from(row[lane])).sum();
        };
        let half = entries.len() / 2;
        let first = left.combine(&entries[..half], &rows[..half], lane) * &right.product;
        first.add_mul(right.combine(&entries[half..], &rows[half..], lane), &left.product)
    }

    /// `outside` is congruent to the product of all other primes, modulo the product of these.
    fn push_entries(&self, primes: &[u32], outside: &Natural, entries: &mut Vec<Entry>) {
        if let Some([left, right]) = self.halves.as_deref() {
            let (first, second) = primes.split_at(primes.len() / 2);
            for (own, other, primes) in [(left, right, first), (right, left, second)] {
                own.push_entries(primes, &(outside % &own.product * &other.product % &own.product), entries);
            }
            return;
        }
        entries.extend(primes.iter().map(|&prime| {
            let start = u32::try_from(&(outside % Natural::from(prime))).expect("a remainder is under its modulus");
            let (others, data) = (primes.iter().filter(|&&other| other != prime), u32::precompute_mod_mul_data(&prime));
            let cofactor =
                others.fold(start, |product, other| product.mod_mul_precomputed(other % prime, prime, &data));
            let weight = cofactor.mod_inverse(prime).expect("the primes are distinct");
            let weight_ratio = ((u64::from(weight) << 32) / u64::from(prime)) as u32;
            Entry { prime, weight, weight_ratio, reciprocal: ((1u128 << POINT) / u128::from(prime)) as u64 }
        }));
    }
}
