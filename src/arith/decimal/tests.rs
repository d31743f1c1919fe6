use malachite_base::num::arithmetic::traits::Pow;

use super::huge::text_in_parts;
use super::{Decimal, MAX_WEIGHT};
use crate::arith::{Integer, Natural};

#[test]
fn huge_numbers_keep_their_inner_zeros() {
    let power = |base: u32, exponent| Natural::from(base).pow(exponent);
    let one = || power(1, 1);
    for number in [power(10, 70_000), power(10, 70_001) - one(), power(10, 90_000) + one(), power(7, 170_001), one()] {
        for parts in [1, 2, 7] {
            assert_eq!(text_in_parts(&number, parts), number.to_string().into_bytes());
        }
    }
}

#[test]
fn decimal_limbs_agree_with_binary_ones() {
    let power = |base: u32, exponent| Integer::from(base).pow(exponent);
    let sizes = [0.into(), 1.into(), power(10, 16), power(10, 48) - Integer::from(1), power(3, 5000)];
    let values: Vec<Integer> = sizes.into_iter().flat_map(|size| [-&size, size]).collect();
    let half = (MAX_WEIGHT / 2) as i64;
    let factors = [0, 1, -1, 460, 461, -460, -461, 10i64.pow(16), half, -half];
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        let (left, right) = (Decimal::new(a), Decimal::new(b));
        for (f, g) in factors.into_iter().flat_map(|f| factors.map(|g| (f, g))) {
            let sum = Decimal::combination([(f, &left), (g, &right)].into_iter());
            let expected = a * Integer::from(f) + b * Integer::from(g);
            assert_eq!(sum.text(), expected.to_string().into_bytes());
            for divisor in [1, 3, 460, half as u64, u64::MAX] {
                let quotient = (&expected % Integer::from(divisor) == 0).then(|| &expected / Integer::from(divisor));
                assert_eq!(sum.clone().divided(divisor).map(|q| q.to_integer()), quotient);
            }
        }
    }
}
