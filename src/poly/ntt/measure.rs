//! How near the transform comes to the limits of one core:
//! `cargo test --release --lib ntt::measure -- --ignored --nocapture`.

use std::hint::black_box;
use std::time::Instant;

use super::arena::Arena;
use super::butterflies::Walk;
use super::field::{Factor, Field};
use super::roots::Roots;
use super::simd::{Lanes, Simd, with_lanes};

const PRIME: u32 = 998_244_353;
const LONGEST: usize = 1 << 22;

/// The least time of many runs in nanoseconds, for each of `count` items.
fn time(count: usize, mut work: impl FnMut()) -> f64 {
    let once = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64() * 1e9 / count as f64
    };
    (0..(200_000_000 / count).clamp(10, 2000)).map(once).fold(f64::INFINITY, f64::min)
}

/// Butterflies on vectors that never leave the registers, in enough chains to fill the pipelines.
#[inline(always)]
fn in_registers<S: Lanes>(s: S, butterflies: usize) {
    let field = Field::new(s, PRIME);
    let root = field.splat(black_box(Factor::new(3, PRIME)));
    let mut pairs = black_box([[s.splat(1); 2]; 5]);
    for _ in 0..butterflies / (pairs.len() * S::LANES) {
        for pair in &mut pairs {
            let [a, b] = field.butterfly::<true>(pair[0], pair[1], root);
            *pair = [b, a];
        }
    }
    black_box(pairs);
}

#[test]
#[ignore = "a measurement"]
fn limits() {
    let mut data = Arena::new(64 * LONGEST).unwrap();
    data.fill(1);
    for simd in Simd::available() {
        let floor = time(1 << 20, || with_lanes!(simd, |s| in_registers(s, 1 << 20)));
        println!("{}: {floor:.3} ns for a butterfly in registers", simd.name());
        let roots = Roots::get(simd, PRIME, LONGEST).unwrap();
        for levels in [8, 12, 16, 20, 22] {
            let [forward, backward] = [true, false].map(|forward| {
                let at_leaf = |_: &mut [u32], _| {};
                let walk = Walk { simd, roots: &roots, forward, at_leaf, backward: !forward, parallel: false };
                time(levels << (levels - 1), || walk.run(&mut data[..1 << levels], 1, 0))
            });
            println!("  length 2^{levels}: {forward:.3} ns forward, {backward:.3} ns back");
        }
        for len in [LONGEST, data.len()] {
            let pass = time(4 * len, || with_lanes!(simd, |_s| data[..len].iter_mut().for_each(|lane| *lane ^= 1)));
            println!("  a pass that reads and writes {} MiB: {:.1} GB/s", len >> 18, 1.0 / pass);
        }
    }
}
