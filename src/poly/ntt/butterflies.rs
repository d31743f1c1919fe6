//! The transform.
//!
//! Node t of a binary tree holds a polynomial modulo x^len - w[t]^2, with w the table of roots. One level of butterflies
//! (low + w[t] high, low - w[t] high) splits it among the nodes 2t and 2t + 1:
//!
//! ```text
//!                    0: x^4 - 1
//!          0: x^2 - 1          1: x^2 + 1
//!     0: x - 1   1: x + 1   2: x - i   3: x + i
//! ```
//!
//! The tree is walked depth first, two levels at a time, so that every subtree is finished while it is in cache. Once a
//! node fills just two vectors, each further level starts with a perfect shuffle of the two. That puts the low halves of
//! all nodes into one vector, in an order where the roots are a repeated slice of the table. The values stay shuffled,
//! as pointwise products do not care.
//!
//! The way back is the transposed transform, on the same table. It gives N times the coefficient of x^(-k mod N) at
//! index k, for a transform of length N.

use rayon::prelude::*;

use super::field::{Factor, Factors, Field};
use super::roots::Roots;
use super::simd::{Lanes, Simd, with_lanes};

/// Nodes up to this length fit the first-level cache, and are done level by level.
const LEAF_LEN: usize = 1 << 12;
/// Nodes from this length on are shared among threads, if there are more threads than trees.
const PARALLEL_MIN_LEN: usize = 1 << 16;

/// A walk over a tree: forward on the way down, `at_leaf`, and transposed on the way up.
pub(super) struct Walk<'a, F> {
    pub simd: Simd,
    pub roots: &'a Roots,
    /// Takes values under 4p, and leaves them under p.
    pub forward: bool,
    /// Gets each leaf and the index at which it starts.
    pub at_leaf: F,
    /// Takes and leaves values under 2p.
    pub backward: bool,
    pub parallel: bool,
}

impl<F: Fn(&mut [u32], usize) + Sync> Walk<'_, F> {
    /// The length is a power of two, and at least two vectors.
    pub(super) fn run(&self, data: &mut [u32], node: usize, start: usize) {
        if data.len() <= LEAF_LEN {
            if self.forward {
                leaf::<true>(self.simd, self.roots, data, node);
            }
            (self.at_leaf)(data, start);
            if self.backward {
                leaf::<false>(self.simd, self.roots, data, node);
            }
            return;
        }
        let (quarter, parallel) = (data.len() / 4, self.parallel && data.len() >= PARALLEL_MIN_LEN);
        if self.forward {
            branch::<true>(self.simd, self.roots, data, node, parallel);
        }
        let child = |(index, data): (usize, &mut [u32])| self.run(data, 4 * node + index, start + index * quarter);
        if parallel {
            data.par_chunks_mut(quarter).enumerate().for_each(child);
        } else {
            data.chunks_mut(quarter).enumerate().for_each(child);
        }
        if self.backward {
            branch::<false>(self.simd, self.roots, data, node, parallel);
        }
    }
}

fn branch<const FORWARD: bool>(simd: Simd, roots: &Roots, data: &mut [u32], node: usize, parallel: bool) {
    let pass = |quarters| with_lanes!(simd, |s| Tree::new(s, roots).radix_4::<FORWARD>(quarters, node));
    if parallel {
        let [a, b, c, d] = quarters(data).map(|quarter| quarter.par_chunks_mut(LEAF_LEN));
        (a, b, c, d).into_par_iter().for_each(|chunks| pass(chunks.into()));
    } else {
        pass(quarters(data));
    }
}

fn leaf<const FORWARD: bool>(simd: Simd, roots: &Roots, data: &mut [u32], node: usize) {
    with_lanes!(simd, |s| if FORWARD {
        Tree::new(s, roots).forward_leaf(data, node);
    } else {
        Tree::new(s, roots).backward_leaf(data, node);
    });
}

#[inline(always)]
fn quarters(data: &mut [u32]) -> [&mut [u32]; 4] {
    let quarter = data.len() / 4;
    let (a, rest) = data.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, d) = rest.split_at_mut(quarter);
    [a, b, c, &mut d[..quarter]]
}

#[derive(Clone, Copy)]
struct Tree<'a, S: Lanes> {
    field: Field<S>,
    values: &'a [u32],
    quotients: &'a [u32],
}

impl<'a, S: Lanes> Tree<'a, S> {
    #[inline(always)]
    fn new(lanes: S, roots: &'a Roots) -> Self {
        let (values, quotients) = roots.columns();
        Self { field: Field::new(lanes, roots.modulus), values, quotients: &quotients[..values.len()] }
    }

    #[inline(always)]
    fn root(self, node: usize) -> Factors<S::Vector> {
        self.field.splat(Factor { value: self.values[node], quotient: self.quotients[node] })
    }

    #[inline(always)]
    fn forward_leaf(self, data: &mut [u32], node: usize) {
        let vectors = data.len() / S::LANES;
        let mut nodes = 1;
        if vectors.ilog2() % 2 == 1 {
            self.radix_2::<true>(data, node);
            nodes = 2;
        }
        while nodes < vectors {
            self.two_levels::<true>(data, node, nodes);
            nodes *= 4;
        }
        self.shuffled_level::<true, 2>(data, node);
        self.shuffled_level::<true, 4>(data, node);
        self.shuffled_level::<true, 8>(data, node);
        self.shuffled_level::<true, 16>(data, node);
    }

    #[inline(always)]
    fn backward_leaf(self, data: &mut [u32], node: usize) {
        self.shuffled_level::<false, 16>(data, node);
        self.shuffled_level::<false, 8>(data, node);
        self.shuffled_level::<false, 4>(data, node);
        self.shuffled_level::<false, 2>(data, node);
        let mut nodes = data.len() / S::LANES;
        while nodes >= 4 {
            nodes /= 4;
            self.two_levels::<false>(data, node, nodes);
        }
        if nodes == 2 {
            self.radix_2::<false>(data, node);
        }
    }

    #[inline(always)]
    fn radix_2<const FORWARD: bool>(self, data: &mut [u32], node: usize) {
        let (s, root) = (self.field.lanes, self.root(node));
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (low, high) in low.chunks_exact_mut(S::LANES).zip(high.chunks_exact_mut(S::LANES)) {
            let [a, b] = self.field.butterfly::<FORWARD>(s.load(low), s.load(high), root);
            s.store(low, a);
            s.store(high, b);
        }
    }

    /// The two levels that start where `node` has split into `nodes` descendants.
    #[inline(always)]
    fn two_levels<const FORWARD: bool>(self, data: &mut [u32], node: usize, nodes: usize) {
        let len = data.len() >> nodes.ilog2();
        // With a constant length, the shortest nodes need no inner loop.
        if len == 4 * S::LANES {
            for (index, data) in data.chunks_exact_mut(4 * S::LANES).enumerate() {
                self.radix_4::<FORWARD>(quarters(data), node * nodes + index);
            }
        } else {
            for (index, data) in data.chunks_exact_mut(len).enumerate() {
                self.radix_4::<FORWARD>(quarters(data), node * nodes + index);
            }
        }
    }

    #[inline(always)]
    fn radix_4<const FORWARD: bool>(self, [q0, q1, q2, q3]: [&mut [u32]; 4], node: usize) {
        let (field, s) = (self.field, self.field.lanes);
        let (top, left, right) = (self.root(node), self.root(2 * node), self.root(2 * node + 1));
        let low = q0.chunks_exact_mut(S::LANES).zip(q1.chunks_exact_mut(S::LANES));
        let high = q2.chunks_exact_mut(S::LANES).zip(q3.chunks_exact_mut(S::LANES));
        for ((q0, q1), (q2, q3)) in low.zip(high) {
            let [mut a, mut b, mut c, mut d] = [s.load(q0), s.load(q1), s.load(q2), s.load(q3)];
            if FORWARD {
                [a, c] = field.butterfly::<true>(a, c, top);
                [b, d] = field.butterfly::<true>(b, d, top);
            }
            [a, b] = field.butterfly::<FORWARD>(a, b, left);
            [c, d] = field.butterfly::<FORWARD>(c, d, right);
            if !FORWARD {
                [a, c] = field.butterfly::<false>(a, c, top);
                [b, d] = field.butterfly::<false>(b, d, top);
            }
            s.store(q0, a);
            s.store(q1, b);
            s.store(q2, c);
            s.store(q3, d);
        }
    }

    /// The level at which two vectors hold `NODES` nodes, if there is one.
    #[inline(always)]
    fn shuffled_level<const FORWARD: bool, const NODES: usize>(self, data: &mut [u32], node: usize) {
        if NODES > S::LANES {
            return;
        }
        let (field, s) = (self.field, self.field.lanes);
        let count = data.len() / (2 * S::LANES) * NODES;
        let values = self.values[node * count..][..count].chunks_exact(NODES);
        let quotients = self.quotients[node * count..][..count].chunks_exact(NODES);
        for (pair, (values, quotients)) in data.chunks_exact_mut(2 * S::LANES).zip(values.zip(quotients)) {
            let roots = field.factors(s.load_repeated::<NODES>(values), s.load_repeated::<NODES>(quotients));
            let (low, high) = pair.split_at_mut(S::LANES);
            let [mut a, mut b] = [s.load(low), s.load(high)];
            if FORWARD {
                [a, b] = s.zip(a, b);
            }
            [a, b] = field.butterfly::<FORWARD>(a, b, roots);
            if !FORWARD {
                [a, b] = s.unzip(a, b);
            } else if NODES == S::LANES {
                [a, b] = [field.normalise(field.shrink(a)), field.normalise(field.shrink(b))];
            }
            s.store(low, a);
            s.store(high, b);
        }
    }
}
