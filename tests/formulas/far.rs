use genfun::{ErrorKind, Formula, Method, Number, Options};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::{terms, terms_with};

const RECURRENCES: [Method; 3] = [Method::Unroll, Method::Sqrt, Method::Splitting];

/// Each method gives what plain series give, or the same refusal, far enough out to leave the initial terms.
#[track_caller]
fn agree(text: &str, methods: &[Method]) {
    for modulus in [None, Some(998_244_353u128), Some(13), Some(1_000_000_000), Some((1 << 89) - 1)] {
        for (from, count, egf) in [(0, 6, false), (57, 3, false), (41, 2, true)] {
            let options = Options::new().from(from).count(count).egf(egf);
            let options = modulus.map_or(options.clone(), |modulus| options.modulus(modulus));
            let by = |method| terms_with(text, &options.clone().method(method));
            let expected = by(Method::Series).map_err(|error| error.kind());
            for &method in methods {
                let suits = modulus == Some(998_244_353) || modulus.is_none() && method != Method::Sqrt;
                match by(method) {
                    Err(error)
                        if error.kind() == ErrorKind::Unsupported && (!suits || egf && method == Method::Halving) => {}
                    found => {
                        let message = found.as_ref().err().map(ToString::to_string);
                        assert_eq!(
                            found.map_err(|e| e.kind()),
                            expected,
                            "{text}, {method:?}, {modulus:?}, from {from}: {message:?}"
                        );
                    }
                }
            }
        }
    }
}

fn for_random(seed: u64, shapes: &[&str], methods: &[Method]) {
    let config =
        ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Default::default() };
    let shapes: Vec<String> = shapes.iter().map(ToString::to_string).collect();
    let cases = (prop::sample::select(shapes), 1..5i32, prop::sample::select(vec![-3, -2, -1, 1, 2, 3]));
    let check = |(shape, a, b): (String, i32, i32)| {
        agree(&shape.replace('#', &a.to_string()).replace('@', &format!("({b})")), methods);
        Ok(())
    };
    TestRunner::new(config).run(&cases, check).unwrap();
}

#[test]
fn rational_functions_and_constant_coefficients() {
    let shapes = [
        "(#+x^9)/(1-#*x+@*x^3)",
        "1/(1-x/(1+@*x^2))^# + x/(#-x)",
        "derivative(1/(1+@*x-x^#)) + (x^2+x^3)/(x^2-x^7)",
        "a(n) = #*a(n-1) + @*a(n-3) + n^2*2^n - 1, a(0) = 1, a(1) = 0, a(2) = 1/3",
        "a(n) = n^# + @^n",
    ];
    for_random(3, &shapes, &[&RECURRENCES[..], &[Method::Halving]].concat());
}

#[test]
fn d_finite_expressions() {
    let shapes = [
        "exp(@*x)*log(1+#*x)/sqrt(1-x)",
        "(1+@*x+x^2)^(#/3) + sin(x)*cos(#*x)",
        "1/(#+sqrt(1+@*x))^2 + x^30",
        "hypergeom([1/2,#],[4/3],@*x/(1-x))*atan(x)",
        "Sum_{k>=1} (binomial(2*k,k)*x^(#*k)/(1+@*x)^k/k)",
        "exp(1-sqrt(1+@*x))*integral(exp(x^#))",
        "cosh(sqrt(2)*#*x)*(1+@*x)^(10^4)",
    ];
    for_random(4, &shapes, &RECURRENCES);
}

#[test]
fn equations_and_polynomial_coefficients() {
    let shapes = [
        "A = 1 + #*x*A^2 + @*x^2*A^3",
        "A = 1 + x*A*B; B = 1 + @*x*A*B + #*x*B",
        "A = 1 + @*x*A^(3/2) + #*x^2",
        "A''(x) = @*x*A(x) + exp(#*x), A(0) = 1, A'(0) = 0",
        "A = # + Integral (@+x)*A dx",
        "a(n) = (n+#)*a(n-1) + @^n + n!, a(0) = 1",
        "(2*n+1)*a(n+1) = @*n*a(n) + a(n-1)/(n+#), a(0) = 1, a(1) = 2",
        "a(n) = binomial(3*n+#,n)*@^n/(n+1) + binomial(1/2,n)",
    ];
    for_random(5, &shapes, &RECURRENCES);
}

#[test]
fn lagrange_inversion() {
    let shapes = [
        "A = x*(#+@*A+A^2)^2",
        "C = 1 + @*x*C^#",
        "T = x*exp(@*T)/(1-#*T)",
        "A = x*(1+A+B)^2; B = #*A + @*A^2",
        "C^#/(1+@*x*C), where C = 1/(1-x*C)",
        "reversion(x*(1+@*x)^#)/x",
    ];
    for_random(6, &shapes, &[Method::Lagrange]);
}

#[test]
fn an_index_may_be_any_integer() {
    let far = |text: &str, options: Options| Formula::parse(text).unwrap().coeff(10u128.pow(30), &options).unwrap();
    assert_eq!(far("1/(1-x)^2", Options::new()), Number::from(10u128.pow(30) + 1));
    assert_eq!(far("E.g.f.: x*exp(x)", Options::new()), Number::from(10u128.pow(30)));
    // Fibonacci numbers have the period 60 modulo 10, and 10^30 is 40 modulo 60.
    assert_eq!(far("a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1", Options::new().modulus(10)), Number::from(5));
    assert_eq!(far("(2-x)/(2-3*x+x^2)", Options::new().modulus(4)), Number::from(1));
}

#[test]
fn a_proved_recurrence_reads_back_and_has_a_low_order() {
    for (text, order) in [
        ("(1-x-sqrt(1-2*x-3*x^2))/(2*x^2)", 2),
        ("A = 1 + x*A^5", 1),
        ("1/(1-x) + x^70", 1),
        ("E.g.f.: exp(-x)/(1-x)", 2),
        ("1/x^2 + exp(x)", 1),
    ] {
        let recurrence = Formula::parse(text).unwrap().recurrence(&Options::new()).unwrap();
        assert_eq!(recurrence.order(), order, "{text}: {recurrence}");
        assert_eq!(terms(&recurrence.to_string(), 90), terms(text, 90), "{text}");
    }
}

#[test]
fn a_recurrence_is_not_lowered_by_what_only_its_first_terms_obey() {
    let formula = Formula::parse("A = 1 + x*A + x^450*A^2").unwrap();
    let recurrence = formula.recurrence(&Options::new()).unwrap();
    assert_eq!((recurrence.order(), recurrence.degree()), (450, 1));
}
