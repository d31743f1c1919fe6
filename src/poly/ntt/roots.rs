//! Tables of roots of unity.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use super::arena::Arena;
use super::field::{Factor, Field, MODULUS_LIMIT, negated_inverse, pow_mod};
use super::simd::{Lanes, MAX_LANES, Simd, with_lanes};
use crate::error::Result;

/// A thread keeps the tables of this many moduli: the fixed primes and two more.
const CACHED_TABLES: usize = 8;
/// Longer tables are built anew for each use, at a fraction of the cost of one transform.
const MAX_CACHED_LEN: usize = 1 << 18;
/// Bases tried in the search for a quadratic non-residue. A modulus that has none among them takes the fixed primes.
const MAX_BASE: u32 = 128;

thread_local! {
    static TABLES: RefCell<Vec<Arc<Roots>>> = const { RefCell::new(Vec::new()) };
    /// The latest argument and result of [`principal_root`].
    static LATEST_ROOT: Cell<(u32, Option<u32>)> = const { Cell::new((0, None)) };
}

/// The longest block, half a transform, that works modulo `modulus` itself, or 0.
pub(in crate::poly) fn max_direct_block(modulus: u128) -> usize {
    match u32::try_from(modulus) {
        Ok(p @ 2..MODULUS_LIMIT) if p % 64 == 1 && principal_root(p).is_some() => 1 << ((p - 1).trailing_zeros() - 1),
        _ => 0,
    }
}

/// For p = k 2^j + 1 with k odd, a w with w^(2^(j-1)) = -1. Transforms need no more than that, so p need not be prime.
fn principal_root(p: u32) -> Option<u32> {
    if LATEST_ROOT.get().0 != p {
        let mut symbols = (3..MAX_BASE).map(|base| (base, pow_mod(base, p / 2, p)));
        let base = symbols.find(|&(_, symbol)| symbol != 1).filter(|&(_, symbol)| symbol == p - 1);
        LATEST_ROOT.set((p, base.map(|(base, _)| pow_mod(base, (p - 1) >> (p - 1).trailing_zeros(), p))));
    }
    LATEST_ROOT.get().1
}

/// Roots in bit-reversed order: w[0] = 1, w[2t]^2 = w[t] and w[2t + 1]^2 = -w[t]. A table of m entries serves every
/// transform of length up to 2m.
pub(super) struct Roots {
    pub modulus: u32,
    /// -1/p modulo 2^32.
    pub negated_inverse: u32,
    len: usize,
    /// The values, then their quotients.
    table: Arena,
}

impl Roots {
    /// `len` is a power of two from `MAX_LANES` to [`max_direct_block`].
    pub(super) fn get(simd: Simd, modulus: u32, len: usize) -> Result<Arc<Self>> {
        let fits = |roots: &&Arc<Self>| roots.modulus == modulus && roots.len >= len;
        if let Some(roots) = TABLES.with_borrow(|tables| tables.iter().find(fits).cloned()) {
            return Ok(roots);
        }
        let roots = Arc::new(Self::new(simd, modulus, len)?);
        if len <= MAX_CACHED_LEN {
            TABLES.with_borrow_mut(|tables| {
                tables.retain(|other| other.modulus != modulus);
                tables.truncate(CACHED_TABLES - 1);
                tables.insert(0, roots.clone());
            });
        }
        Ok(roots)
    }

    pub(super) fn new(simd: Simd, p: u32, len: usize) -> Result<Self> {
        let mul = |a: u32, b: u32| (u64::from(a) * u64::from(b) % u64::from(p)) as u32;
        // steps[k] has order 2^(k + 2), and w[2^k + t] = steps[k] w[t].
        let mut steps = [0; 32];
        let mut root = principal_root(p).expect("the modulus has roots of unity");
        for step in steps[..(p - 1).trailing_zeros() as usize - 1].iter_mut().rev() {
            (*step, root) = (root, mul(root, root));
        }
        let mut table = Arena::new(2 * len)?;
        let (values, quotients) = table.split_at_mut(len);
        values[0] = 1;
        for t in 1..MAX_LANES {
            values[t] = mul(values[t - (1 << t.ilog2())], steps[t.ilog2() as usize]);
        }
        with_lanes!(simd, |s| fill(s, p, negated_inverse(p), &steps, values, quotients));
        Ok(Self { modulus: p, negated_inverse: negated_inverse(p), len, table })
    }

    /// The values and their quotients.
    #[inline(always)]
    pub(super) fn columns(&self) -> (&[u32], &[u32]) {
        self.table.split_at(self.len)
    }
}

/// Extends the first `MAX_LANES` values to the whole table.
#[inline(always)]
fn fill<S: Lanes>(s: S, p: u32, negated_inverse: u32, steps: &[u32], values: &mut [u32], quotients: &mut [u32]) {
    let field = Field::new(s, p);
    for level in MAX_LANES.ilog2()..values.len().ilog2() {
        let step = field.splat(Factor::new(steps[level as usize].into(), p));
        let (known, rest) = values.split_at_mut(1 << level);
        for (source, target) in known.chunks_exact(S::LANES).zip(rest.chunks_exact_mut(S::LANES)) {
            s.store(target, field.normalise(field.mul(s.load(source), step)));
        }
    }
    // The quotient is (w 2^32 - (w 2^32 mod p))/p, an exact division that can be done modulo 2^32.
    let (shift, negated_inverse) = (field.splat(Factor::new(1 << 32, p)), s.splat(negated_inverse));
    for (source, target) in values.chunks_exact(S::LANES).zip(quotients.chunks_exact_mut(S::LANES)) {
        s.store(target, s.mul_low(field.normalise(field.mul(s.load(source), shift)), negated_inverse));
    }
}
