use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::recurrences::{Rule, derive};
use super::*;
use crate::arith::{Integer, Rationals, Ring, Word, random};
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::poly::PolyRing;

fn polynomial(terms: &[(usize, usize, i64)]) -> Bivariate {
    terms.iter().map(|&(a, b, c)| ((a, b), c)).collect()
}

fn rules(q: &Bivariate) -> [Rule; 3] {
    let [n, k] = derive(q, 1e11, &Control::default()).unwrap();
    [n, k, Rule::of_denominator(q)]
}

/// The paper's Example 3.10.
fn example() -> Bivariate {
    polynomial(&[(0, 0, 1), (2, 1, -1), (1, 3, -1)])
}

#[test]
fn the_three_methods_agree() {
    let (control, mut rng) = (Control::default(), random::seeded(7));
    let mut draw = |bound: u128| random::wide_below(&mut rng, bound) as usize;
    let large = Word::new((1 << 61) - 1, &control);
    for _ in 0..60 {
        let mut sparse = |count, degree| {
            (0..count).map(|_| ((draw(degree), draw(degree)), draw(7) as i64 - 3)).collect::<Bivariate>()
        };
        let (p, q) = (
            sparse(3, 20),
            sparse(3, 3).weighted(|cell| i32::from(cell != (0, 0)).into()).add(&Bivariate::term((0, 0), 1)),
        );
        let (rules, cells) =
            (rules(&q), [(0, 0), (draw(90), 0), (0, draw(90)), (40, 40), (draw(90), draw(90)), (60, 30)]);
        let exact = table::coefficients(&Rationals::default(), &p, &q, &cells).unwrap();
        for (cell, expected) in cells.into_iter().zip(exact) {
            assert_eq!(
                walk::coefficient(&Rationals::default(), &large, &p, &rules, cell).unwrap(),
                expected,
                "{p:?} / {q:?} at {cell:?}"
            );
            assert_eq!(
                halving::coefficient(&Rationals::default(), &p, &q, cell).unwrap(),
                expected,
                "{p:?} / {q:?} at {cell:?}"
            );
            for ring in [3, 101, 998_244_353].map(|prime| Word::new(prime, &control)) {
                let expected = ring.rational(&expected).unwrap();
                assert_eq!(halving::coefficient(&ring, &p, &q, cell).unwrap(), expected);
                match walk::coefficient(&ring, &ring, &p, &rules, cell) {
                    Err(error) => assert!(error.kind() == ErrorKind::Unsupported && ring.modulus() < 200, "{error}"),
                    Ok(found) => assert_eq!(found, expected, "{p:?} / {q:?} at {cell:?}"),
                }
            }
        }
    }
}

#[derive(Clone)]
struct Counting(Word, Arc<AtomicU64>);

impl Counting {
    fn count(&self, value: u64) -> u64 {
        self.1.fetch_add(1, Ordering::Relaxed);
        value
    }
}

impl Ring for Counting {
    type Elem = u64;

    fn control(&self) -> &Control {
        self.0.control()
    }

    fn zero(&self) -> u64 {
        0
    }

    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.count(self.0.add(a, b))
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.count(self.0.sub(a, b))
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.count(self.0.mul(a, b))
    }

    fn inv(&self, a: &u64) -> Result<u64> {
        self.0.inv(a).map(|inverse| self.count(inverse))
    }

    fn integer(&self, value: &Integer) -> u64 {
        self.0.integer(value)
    }
}

impl PolyRing for Counting {
    fn mul_dense(&self, _: &[u64], _: &[u64], _: usize, _: usize) -> Result<Vec<u64>> {
        unreachable!("the walk multiplies no polynomials")
    }
}

#[test]
fn the_walk_is_linear() {
    let (ring, rules) = (Counting(Word::new((1 << 61) - 1, &Control::default()), Arc::default()), rules(&example()));
    let run = |cell| {
        (
            walk::coefficient(&ring, &ring.0, &Bivariate::term((0, 0), 1), &rules, cell).unwrap(),
            ring.1.swap(0, Ordering::Relaxed),
        )
    };
    assert_eq!(run((60, 60)).0, 1_251_677_700);
    // The second and third directions lie on singular lines.
    for (i, j) in [(5, 5), (10, 5), (5, 15), (15, 20)] {
        let [small, large] = [100, 10_000].map(|scale| run((i * scale, j * scale)).1);
        assert!(small > 0 && large <= 105 * small, "towards ({i}, {j}): {small}, then {large}");
    }
}

#[test]
fn a_walk_of_many_batches_agrees_with_halving() {
    let ring = Word::new(998_244_353, &Control::default());
    let delannoy = polynomial(&[(0, 0, 1), (1, 0, -1), (0, 1, -1), (1, 1, -1)]);
    let p = polynomial(&[(0, 0, 1), (1, 0, 3), (0, 1, -2), (2, 2, 5)]);
    for (q, cell) in [(&delannoy, (20_000, 20_000)), (&delannoy, (9_001, 30_011)), (&example(), (50_000, 40_000))] {
        let walked = walk::coefficient(&ring, &ring, &p, &rules(q), cell).unwrap();
        assert!(walked != 0 && walked == halving::coefficient(&ring, &p, q, cell).unwrap(), "{q:?} at {cell:?}");
    }
}

#[test]
fn a_common_factor_cancels() {
    let (p, q, common) = (polynomial(&[(1, 0, 3), (0, 2, 1)]), example(), polynomial(&[(2, 0, 2), (1, 1, -2)]));
    let [above, below] = Bivariate::cancelled(&p.mul(&common), &q.mul(&common));
    assert_eq!((above.mul(&q), below.degrees()), (below.mul(&p), q.degrees()));
}
