//! The measurements behind the crossovers: `cargo test --release --lib series::measure -- --ignored --nocapture`.

use std::time::Instant;

use super::*;
use crate::arith::{Rational, Ring};
use crate::poly::tests::{random, word};

const MODULI: [u128; 3] = [998_244_353, 1_000_000_007, (1 << 61) - 1];

/// The least time of several runs, in nanoseconds for each of `n` terms.
fn time<T>(n: usize, job: impl Fn() -> Result<T>) -> f64 {
    let once = || {
        let start = Instant::now();
        std::hint::black_box(job().unwrap());
        start.elapsed().as_secs_f64() * 1e9 / n as f64
    };
    (0..(3_000_000 / n).clamp(3, 300)).map(|_| once()).fold(f64::INFINITY, f64::min)
}

#[test]
#[ignore = "a measurement"]
fn operations() {
    println!("ns per term: modulus, terms, mul, inv, sqrt, log, exp, exp(x), sin_cos, compose, reversion");
    for r in MODULI.map(word) {
        for n in [16, 256, 4000, 1 << 17, 1_000_000, (1 << 20) + 1, 10_000_000] {
            let (mut unit, mut small) = (random(&r, n, 1), random(&r, n, 2));
            (unit[0], small[0]) = (1, 0);
            let mut times = vec![
                time(n, || mul(&r, &unit, &small, n)),
                time(n, || inv(&r, &unit, n)),
                time(n, || pow(&r, &unit, &Rational::from_signeds(1, 2), n)),
                time(n, || log(&r, &unit, n)),
                time(n, || exp(&r, &small, n)),
                time(n, || exp(&r, &[0, 1], n)),
            ];
            if n <= 1 << 17 {
                times.push(time(n, || sin_cos(&r, &small, n)));
                times.push(time(8 * n, || compose(&r, &unit, &small, n)) * 8.0);
                times.push(time(8 * n, || reversion(&r, &small, n)) * 8.0);
            }
            println!("{:>20} {n:>9} {times:>7.1?}", r.modulus());
        }
    }
}

/// Where a crossover is right, the time has no step as the operand grows.
#[test]
#[ignore = "a measurement"]
fn crossovers() {
    const N: usize = 20_000;
    println!("ns per term: modulus, length, square by dot, by transform; long mul, inv, exp, cube root; compose");
    for r in MODULI.map(word) {
        for len in [4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192] {
            let (mut unit, mut small, mut long) = (random(&r, len, 1), random(&r, len, 2), random(&r, N, 3));
            (unit[0], small[0], long[0]) = (r.one(), 0, 0);
            let dots = || (0..len).map(|k| r.dot(unit.iter().zip(small[..=k].iter().rev()))).collect::<Vec<_>>();
            let times = [
                time(len, || Ok(dots())),
                time(len, || r.mul_dense(&unit, &small, 0, len)),
                time(N, || mul(&r, &unit, &long, N)),
                time(N, || inv(&r, &unit, N)),
                time(N, || exp(&r, &small, N)),
                time(N, || pow(&r, &unit, &Rational::from_signeds(1, 3), N)),
                time(16 * N, || compose(&r, &unit, &long, N)) * 16.0,
            ];
            println!("{:>20} {len:>4} {times:>7.1?}", r.modulus());
        }
    }
}
