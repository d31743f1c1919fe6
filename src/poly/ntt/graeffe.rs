//! Halves the index of a coefficient of p/q without leaving the values at the roots of unity.
//!
//! Both polynomials have at most m coefficients, and are kept as their values at 2m roots. The transform ends on pairs
//! of vectors, with the values at w and at -w. They give the next polynomials at w^2: m values, which one transform back
//! and one forward extend to 2m. So a level takes four transforms of length m.

use super::arena::Arena;
use super::butterflies::Walk;
use super::field::{Factor, Field, pow_mod};
use super::pointwise::fold;
use super::roots::Roots;
use super::simd::{Lanes, Simd, with_lanes};
use crate::arith::{Ring, Word};
use crate::error::Result;

/// From this block on, the numerator and the denominator have a thread each.
const PARALLEL_MIN_BLOCK: usize = 1 << 13;

/// [`PolyRing::halve`](crate::poly::PolyRing::halve), for a `block` that is a power of two from `MIN_BLOCK` to
/// `max_direct_block`, and no shorter than either polynomial.
pub(in crate::poly) fn halve(
    ring: &Word,
    simd: Simd,
    block: usize,
    fraction: [&[u64]; 2],
    odd: &[bool],
) -> Result<[Vec<u64>; 2]> {
    let (modulus, control) = (ring.modulus() as u32, ring.control());
    control.reserve(56.0 * block as f64, "the transforms")?;
    let roots = Roots::get(simd, modulus, block)?;
    let power_of_half = |exponent: u32| pow_mod(modulus.div_ceil(2), exponent, modulus);
    let kernel = Kernel { simd, roots: &roots, shrink: Factor::new(power_of_half(block.ilog2()).into(), modulus) };
    let mut arena = Arena::new(8 * block)?;
    let (mut now, mut next) = arena.split_at_mut(4 * block);
    for (part, data) in now.chunks_mut(block).enumerate() {
        fold(simd, modulus, ring.modulus(), fraction[part / 2], part % 2 == 1, data);
        kernel.transform(data, part % 2, true);
    }
    for (level, &is_odd) in odd.iter().enumerate() {
        control.progress("halving the index", level as u64, odd.len() as u64)?;
        let ((p, q), (next_p, next_q)) = (now.split_at(2 * block), next.split_at_mut(2 * block));
        let mut numerator = || kernel.level(if is_odd { Half::Odd } else { Half::Even }, p, q, next_p);
        let mut denominator = || kernel.level(Half::Norm, q, q, next_q);
        if block >= PARALLEL_MIN_BLOCK {
            rayon::join(numerator, denominator);
        } else {
            numerator();
            denominator();
        }
        std::mem::swap(&mut now, &mut next);
    }
    let [mut p, mut q] = [0, 2 * block].map(|start| {
        let data = &mut now[start..start + block];
        kernel.coefficients(data);
        data.iter().map(|&value| u64::from(value)).collect::<Vec<_>>()
    });
    // Each level left the same power of 2^32 in both, and a factor 2 in the numerator.
    let unit = ring.inv(&q[0])?;
    let halves = ring.pow(&modulus.div_ceil(2).into(), &odd.len().into());
    super::scale(simd, modulus, &mut p, ring.mul(&unit, &halves));
    super::scale(simd, modulus, &mut q, unit);
    Ok([p, q])
}

/// What is kept of u(x) = p(x) q(-x), as a polynomial in x^2.
#[derive(Clone, Copy, PartialEq)]
enum Half {
    /// u, for p = q.
    Norm,
    /// u(x) + u(-x).
    Even,
    /// x (u(x) - u(-x)), which needs no inverse root.
    Odd,
}

struct Kernel<'a> {
    simd: Simd,
    roots: &'a Roots,
    /// 1/m.
    shrink: Factor,
}

impl Kernel<'_> {
    fn transform(&self, data: &mut [u32], node: usize, forward: bool) {
        let (simd, roots, at_leaf) = (self.simd, self.roots, |_: &mut [u32], _| {});
        Walk { simd, roots, forward, at_leaf, backward: !forward, parallel: false }.run(data, node, 0);
    }

    /// From the values modulo x^m - 1 to the coefficients, under p.
    fn coefficients(&self, data: &mut [u32]) {
        #[inline(always)]
        fn finish<S: Lanes>(s: S, modulus: u32, shrink: Factor, data: &mut [u32]) {
            let field = Field::new(s, modulus);
            let shrink = field.splat(shrink);
            for data in data.chunks_exact_mut(S::LANES) {
                s.store(data, field.normalise(field.mul(s.load(data), shrink)));
            }
            data[1..].reverse();
        }
        self.transform(data, 0, false);
        with_lanes!(self.simd, |s| finish(s, self.roots.modulus, self.shrink, data));
    }

    fn level(&self, half: Half, p: &[u32], q: &[u32], out: &mut [u32]) {
        let (low, high) = out.split_at_mut(out.len() / 2);
        with_lanes!(self.simd, |s| products(s, self.roots, half, p, q, low));
        high.copy_from_slice(low);
        self.coefficients(high);
        self.transform(high, 1, true);
    }
}

/// Writes the values of `half` / 2^32 at the squares of the roots. All values are under p.
#[inline(always)]
fn products<S: Lanes>(s: S, roots: &Roots, half: Half, p: &[u32], q: &[u32], out: &mut [u32]) {
    let (field, (values, quotients)) = (Field::new(s, roots.modulus), roots.columns());
    let (modulus, negated_inverse) = (s.splat(roots.modulus), s.splat(roots.negated_inverse));
    for (index, out) in out.chunks_exact_mut(2 * S::LANES).enumerate() {
        let mut results = [modulus; 2];
        for (offset, result) in results.iter_mut().enumerate() {
            let root = (2 * index + offset) * S::LANES;
            let (p, q) = (&p[2 * root..][..2 * S::LANES], &q[2 * root..][..2 * S::LANES]);
            let (a, b) = (s.load(p), s.load(&q[S::LANES..]));
            let mut sum = [s.mul_even(a, b), s.mul_even(s.odd(a), s.odd(b))];
            if half != Half::Norm {
                let a = s.load(&p[S::LANES..]);
                let b = if half == Half::Odd { s.sub(modulus, s.load(q)) } else { s.load(q) };
                sum = [s.add_wide(sum[0], s.mul_even(a, b)), s.add_wide(sum[1], s.mul_even(s.odd(a), s.odd(b)))];
            }
            let mut value = field.reduce_wide(sum, negated_inverse);
            if half == Half::Odd {
                value = field.mul(value, field.factors(s.load(&values[root..]), s.load(&quotients[root..])));
            }
            *result = field.normalise(value);
        }
        let [a, b] = s.unzip(results[0], results[1]);
        s.store(out, a);
        s.store(&mut out[S::LANES..], b);
    }
}
