use genfun::{ErrorKind, Method, Options};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::{refused, same, starts, terms, terms_with};

#[test]
fn functions_obey_their_identities() {
    same("exp(log(1+x+3*x^2))", "1+x+3*x^2", 60);
    same("sin(x/(1-x))^2+cos(x/(1-x))^2", "1", 60);
    same("tan(atan(x+x^2))+sinh(asinh(2*x))+atanh(tanh(x^3))+asin(sin(x))", "4*x+x^2+x^3", 30);
    same("sec(x)^2", "derivative(tan(x))", 60);
    same("coth(x)*tanh(x)+csc(x)*sin(x)+sech(x)*cosh(x)", "3", 20);
    same("(1+x)^(x/2)*(1+x)^(x/2)", "exp(x*log(1+x))", 25);
    same("reversion(x*exp(x))", "LambertW(x)", 55);
    same("reversion(x/(1+x)^2)", "(1-2*x-sqrt(1-4*x))/(2*x)", 70);
    same("hypergeom([1/2,1/2],[3/2],x^2)*x", "asin(x)", 40);
    same("BesselJ(1,2*x)", "-derivative(BesselJ(0,2*x))/2", 30);
    same("sqrt(Pi)*erf(x)/2", "integral(exp(-x^2))", 20);
}

#[test]
fn poles_and_cancellation_lose_no_term() {
    assert_eq!(terms("1/(x^3-x^4)", 2), terms("1/(1-x)", 2));
    same("x^2/(1-cos(x))*(1-cos(x))/x^2", "1", 20);
    same("(exp(x^40)-1-x^40)/x^80", "1/2+x^40/6", 70);
    same("x^(10^14)/x^(10^14-2)", "x^2", 5);
    starts("x^(10^40)+1", "1, 0, 0");
}

#[test]
fn roots_take_the_exact_branch() {
    starts("(x-8)^(1/3)", "-2, 1/12");
    starts("sqrt((x-3)^2)", "3, -1, 0");
    same("sqrt(4+4*x)", "2*sqrt(1+x)", 30);
    same("cosh(sqrt(x))", "hypergeom([],[1/2],x/4)", 30);
    same("sqrt(2+x)*sqrt(8+4*x)", "4+2*x", 20);
    same("exp(1+x)/e+log(2+x)-log(2)", "exp(x)+log(1+x/2)", 20);
}

#[test]
fn what_vanishes_modulo_the_modulus_still_counts() {
    same("integral(7*x^6)", "x^7", 12);
    same("sqrt(1+4*x)", "(1+4*x)/sqrt(1+4*x)", 40);
    same("(2*x+2*x^2)/(2*x+14*x^3)", "(1+x)/(1+7*x^2)", 20);
    same("7*exp(x)", "exp(x)*14/2", 8);
    same("(2+x)^40", "(4+4*x+x^2)^20", 45);
    let error = terms_with("log(1+x)", &Options::new().count(1_000_000).modulus(5)).unwrap_err();
    assert!(error.message().contains("index 5 has the denominator 5"), "{error}");
}

#[test]
fn what_has_no_expansion_is_refused() {
    refused("1/(exp(x)*exp(-x)-1)", ErrorKind::NoAnswer, "zero");
    refused("x^50*exp(1/x)", ErrorKind::NoAnswer, "pole");
    refused("log(x+x^2)", ErrorKind::NoAnswer, "logarithm");
    refused("sqrt(x-x^3)", ErrorKind::NoAnswer, "substitute x^2 for x");
    refused("exp(1+x)", ErrorKind::NoAnswer, "not rational");
    refused("integral(1/x)", ErrorKind::NoAnswer, "integral");
    refused("reversion(1+x)", ErrorKind::NoAnswer, "reversion");
    refused("7^7^7^7+x", ErrorKind::Limit, "bits");
}

#[test]
fn a_long_sum_is_read_in_any_order() {
    let text: Vec<String> = (0..100_000).rev().map(|n| format!("{n}*x^{n}")).collect();
    let options = Options::new().count(100_000).modulus(1_000_003);
    assert_eq!(terms_with(&text.join("+"), &options).unwrap(), terms_with("x/(1-x)^2", &options).unwrap());
}

/// Series that are zero at 0.
fn vanishing() -> impl Strategy<Value = String> {
    let leaf = (-3..4i32, 1..4u32, -2..3i32).prop_map(|(c, k, d)| format!("(({c})*x^{k}+({d})*x)"));
    leaf.prop_recursive(3, 8, 2, |inner| {
        let unary =
            ["exp(#)-1", "log(1+#)", "sin(#)", "tan(#)", "atan(#)", "sqrt(4+#)-2", "(1+#)^(-2/3)-1", "integral(#)"];
        let binary = ["#+@", "#*@", "#/(1-@)", "#/(3+@)", "compose(#,@)", "(1+#)^@-1", "reversion(x+x*#)-@"];
        let shapes = prop::sample::select([&unary[..], &binary[..]].concat());
        (shapes, inner.clone(), inner)
            .prop_map(|(shape, a, b)| format!("({})", shape.replace('#', &a).replace('@', &b)))
    })
}

#[test]
fn every_ring_and_method_agrees_on_random_formulas() {
    let config =
        ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() };
    let check = |text: String| {
        same(&text, &text, 14);
        let options = Options::new().count(56).egf(true);
        prop_assert_eq!(
            terms_with(&text, &options).unwrap(),
            terms_with(&text, &options.method(Method::Series)).unwrap()
        );
        Ok(())
    };
    TestRunner::new(config).run(&vanishing(), check).unwrap();
}

#[test]
fn a_root_of_what_is_out_of_reach_is_not_zero() {
    refused("(x^(2^70))^(1/2^70)", ErrorKind::Limit, "starts past");
    starts("1+sqrt(x^(2^70))", "1, 0, 0");
}

#[test]
fn functions_expand_around_constants() {
    same("(x-1)/2 - LambertW(-exp((x-1)/2)/2)", "reversion(2*x+1-exp(x))", 20);
    same("LambertW((1+x)*exp(1+x))", "1+x", 20);
    refused("LambertW(exp(x))", ErrorKind::Unsupported, "LambertW");
    same("tan(x-arctan(2))", "(tan(x)-2)/(1+2*tan(x))", 20);
    same("cos(arcsin(3/5)+x)", "(4*cos(x)-3*sin(x))/5", 20);
    same("a(n) = 4^n*Gamma(n-1/2)/(sqrt(Pi)*n!)", "-2*sqrt(1-4*x)", 20);
}
