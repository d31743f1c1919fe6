use genfun::{ErrorKind, Options};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::{refused, same, starts, terms, terms_with};

#[test]
fn each_class_has_its_known_solution() {
    same("A = 1 + x*A + x^2*A^2", "(1-x-sqrt(1-2*x-3*x^2))/(2*x^2)", 70);
    same("T = x*exp(T)", "-LambertW(-x)", 60);
    same("A = 1 + x*B; B = 1/(1-x*A)", "A = 1 + x/(1-x*A)", 60);
    same("A(x) = (1+x)*A(x^2), A(0) = 1", "1/(1-x)", 70);
    same("A(x) = 1 + x*A(x/(1-x))/(1-x)", "Sum_{k>=0} x^k/Product_{j=1..k} (1-j*x)", 55);
    same("A(A(x)) = x/(1-2*x), A(0) = 0, A'(0) = 1", "x/(1-x)", 40);
    same("A''(x) = -A(x), A(0) = 0, A'(0) = 1", "sin(x)", 60);
    same("S'(x) = C(x); C'(x) = -S(x), S(0) = 0, C(0) = 1", "sin(x)", 40);
    same("A = 1 + Integral A^2 dx", "1/(1-x)", 60);
    same("A(x) = 1 + x*A(2*x)", "Sum_{k>=0} 2^(k*(k-1)/2)*x^k", 60);
    same("(A-1)/x^3, where A = 1 + x^3*A^2", "A^2, where A = 1 + x^3*A^2", 60);
}

#[test]
fn singular_systems_are_solved_too() {
    same("A^2 = x^2 + x^3, A(0) = 0, A'(0) = 1", "x*sqrt(1+x)", 60);
    same("A(x/(1-x)) = A(x) + x^2/(1-x), A(0) = 0", "x", 30);
    same("(A-1-x)^2*(1+x) = 0", "1+x", 20);
    same("x*A'(x) = 15*A(x) + x, a(15) = 2", "-x/14 + 2*x^15", 40);
}

#[test]
fn a_solution_is_picked_by_its_terms_or_by_iteration() {
    starts("A = 2*x + A^2", "0, 2, 4");
    starts("A = 2*x + A^2, A(0) = 1", "1, -2, -4");
    starts("A = 1 - x/A", "1, -1, -1, -2");
    refused("A^2 = 1 + x", ErrorKind::Undetermined, "A = -1, -1/2");
}

#[test]
fn each_failure_has_its_message() {
    refused("x*A = 1", ErrorKind::NoAnswer, "no solution");
    refused("A^2 = 2 + x", ErrorKind::NoAnswer, "no solution");
    refused("A'(x) = A(x)", ErrorKind::Undetermined, "x^0 in A free");
    refused("x*A'(x) = 12*A(x)", ErrorKind::Undetermined, "x^12 in A free");
    refused("A = 1 + x*A, A(0) = 2", ErrorKind::NoAnswer, "contradict");
}

#[test]
fn a_solution_put_back_leaves_zero() {
    let parts = ["F(x)", "F(x)^2", "F(x^2)", "F(-x)", "F(x+x^2)", "exp(x*F(x))", "1/(1-x*F(x))", "x*derivative(F(x))"];
    let parts = [&parts[..], &["F(x*F(x))", "integral(F(x))", "sqrt(1+x*F(x))", "Sum_{k>=1} (x^k*F(x^k))"]].concat();
    let term = (-2..3i32, prop::sample::select(parts.clone()), prop::sample::select(parts));
    let side = prop::collection::vec(term.prop_map(|(c, a, b)| format!("({c})*({a})*({b})")), 1..3);
    let config =
        ProptestConfig { cases: 30, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default() };
    let check = |side: Vec<String>| {
        let side = format!("1 + x*({})", side.join(" + "));
        let equation = format!("F(x) = {side}");
        let solution: Vec<String> =
            terms(&equation, 26).iter().enumerate().map(|(n, c)| format!("({c})*x^{n}")).collect();
        prop_assert_eq!(terms(&format!("F(x) - ({side}), where F(x) = {}", solution.join("+")), 26), terms("0", 26));
        let modular = Options::new().count(26).modulus(1_000_003);
        prop_assert_eq!(terms_with(&equation, &modular).unwrap(), terms_with(&solution.join("+"), &modular).unwrap());
        Ok(())
    };
    TestRunner::new(config).run(&side, check).unwrap();
}

#[test]
fn a_huge_power_of_an_unknown_is_refused_before_it_is_multiplied_out() {
    refused("(A-1-x)^4294967296*(1+x) = 2", ErrorKind::Limit, "too large");
}
