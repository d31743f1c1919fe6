use Function as F;

use super::*;
use crate::error::ErrorKind;

fn call(function: Function, arguments: &str) -> Result<Rational> {
    let arguments: Vec<Rational> = arguments.split(' ').map(|text| text.parse().unwrap()).collect();
    apply(function, &arguments, &Control::default())
}

fn at(function: Function, arguments: &[i64]) -> Rational {
    let arguments: Vec<Rational> = arguments.iter().map(|&x| x.into()).collect();
    apply(function, &arguments, &Control::default()).unwrap()
}

#[test]
fn conventions() {
    for (function, arguments, expected) in [
        (F::Round, "-5/2", "-3"),
        (F::Floor, "-5/2", "-3"),
        (F::Ceiling, "-5/2", "-2"),
        (F::Sign, "-5/2", "-1"),
        (F::Mod, "-7 -3", "2"),
        (F::Mod, "7/2 1", "1/2"),
        (F::Min, "3 -1 2", "-1"),
        (F::Gcd, "-12 0 18", "6"),
        (F::Lcm, "-4 6 1/5", "12"),
        (F::Gamma, "5", "24"),
        (F::DoubleFactorial, "-1", "1"),
        (F::DoubleFactorial, "-5", "1/3"),
        (F::DoubleFactorial, "7", "105"),
        (F::Binomial, "1/2 3", "1/16"),
        (F::Binomial, "5/2 1/2", "15/8"),
        (F::Binomial, "-1 100000000000000000000001", "-1"),
        (F::Binomial, "3 -1", "0"),
        (F::Pochhammer, "1/2 3", "15/8"),
        (F::Pochhammer, "5 -2", "1/12"),
        (F::Pochhammer, "-3 1000000000000", "0"),
        (F::Catalan, "10", "16796"),
        (F::Sigma, "6 -1", "2"),
        (F::Totient, "100000000000000000000000", "40000000000000000000000"),
        (F::Omega, "360", "3"),
        (F::BigOmega, "360", "6"),
        (F::PrimePi, "23/2", "5"),
        (F::Partitions, "100", "190569292"),
        (F::Bernoulli, "12", "-691/2730"),
    ] {
        assert_eq!(call(function, arguments).unwrap().to_string(), expected, "{function:?} {arguments}");
    }
}

#[test]
fn refusals() {
    for (function, arguments) in
        [(F::Factorial, "-1"), (F::Gamma, "0"), (F::Mod, "1 0"), (F::Totient, "0"), (F::Prime, "0")]
    {
        assert_eq!(call(function, arguments).unwrap_err().kind(), ErrorKind::NoAnswer);
    }
    for huge in ["1000000000000", "18446744073709551614", "1000000000000000000000000000000"] {
        let growing = [F::Factorial, F::DoubleFactorial, F::Catalan, F::Fibonacci, F::Prime, F::PrimePi];
        for function in growing.into_iter().chain([F::Bell, F::Bernoulli, F::Harmonic, F::Partitions]) {
            assert_eq!(call(function, huge).unwrap_err().kind(), ErrorKind::Limit, "{function:?}");
        }
        for (function, arguments) in [(F::Stirling2, format!("{huge} 5")), (F::Sigma, format!("6 {huge}"))] {
            assert_eq!(call(function, &arguments).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}

#[test]
fn identities() {
    for n in -20..40 {
        assert_eq!(at(F::Fibonacci, &[n + 1]), at(F::Fibonacci, &[n]) + at(F::Fibonacci, &[n - 1]));
        assert_eq!(at(F::Lucas, &[n]), at(F::Fibonacci, &[n + 1]) + at(F::Fibonacci, &[n - 1]));
        for k in -3..25 {
            assert_eq!(at(F::Binomial, &[n + 1, k]), at(F::Binomial, &[n, k]) + at(F::Binomial, &[n, k - 1]));
        }
    }
    for n in 1..70 {
        let over_divisors = |f: &dyn Fn(i64) -> Rational| (1..=n).filter(|d| n % d == 0).map(f).sum::<Rational>();
        assert_eq!(over_divisors(&|d| at(F::Totient, &[d])), n);
        assert_eq!(over_divisors(&|d| at(F::Moebius, &[d])), i64::from(n == 1));
        assert_eq!(over_divisors(&|d| (d * d).into()), at(F::Sigma, &[n, 2]));
        assert_eq!(over_divisors(&|_| Rational::ONE), at(F::DivisorCount, &[n]));
        assert_eq!((0..=n).map(|k| at(F::Binomial, &[n + 1, k]) * at(F::Bernoulli, &[k])).sum::<Rational>(), 0);
        let convolution: Rational = (1..=n).map(|k| at(F::Sigma, &[k]) * at(F::Partitions, &[n - k])).sum();
        assert_eq!(convolution, at(F::Partitions, &[n]) * Rational::from(n));
    }
}

#[test]
fn stirling_numbers_across_the_kept_rows() {
    for n in [0, 1, 2, 9, 8, 511, 512, 513, 520, 515] {
        assert_eq!((0..=n).map(|k| at(F::Stirling2, &[n, k])).sum::<Rational>(), at(F::Bell, &[n]));
        assert_eq!((0..=n).map(|k| at(F::Stirling1, &[n, k]).abs()).sum::<Rational>(), at(F::Factorial, &[n]));
        assert_eq!(at(F::Stirling1, &[n + 1, 2]).abs(), at(F::Factorial, &[n]) * at(F::Harmonic, &[n]));
    }
}
