//! Guesses, and the forms of a recurrence, read back as formulas.

use genfun::{ErrorKind, Form, Formula, Guess, GuessKind, GuessOptions, Number, Options, Syntax};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

fn terms(formula: &str, options: &Options) -> Vec<Number> {
    let terms = Formula::parse(formula).and_then(|formula| formula.terms(options));
    terms.unwrap_or_else(|error| panic!("{formula}: {error}")).into_vec()
}

fn guess(formula: &str, count: u64, search: &GuessOptions, options: &Options) -> genfun::Result<Guess> {
    genfun::guess(&terms(formula, &options.clone().count(count)), search, options)
}

/// Checks that a guess from `count` terms gives the next 100 too.
fn predicts(formula: &str, count: u64, search: &GuessOptions, options: &Options) -> Guess {
    let guess = guess(formula, count, search, options).unwrap_or_else(|error| panic!("{formula}: {error}"));
    let options = options.clone().count(count + 100);
    assert!(terms(&guess.to_string(), &options) == terms(formula, &options), "{formula} is not {guess}");
    guess
}

/// Checks every form that a guessed recurrence has.
fn reads_back(guess: &Guess, options: &Options) {
    let (recurrence, options) = (guess.recurrence().unwrap(), options.clone().count(30));
    for &(_, form) in Form::NAMES.iter().filter(|(_, form)| *form != Form::Rational || recurrence.degree() == 0) {
        let text = recurrence.write(form, Syntax::Text).unwrap();
        assert!(terms(&text, &options) == terms(&guess.to_string(), &options), "{text} is not {guess}");
    }
}

#[test]
fn a_random_recurrence_is_found_and_every_form_reads_back() {
    let part = (-4..5i32, -4..5i32, -9..10i32);
    let recurrences = (prop::collection::vec(part, 1..4), 0..3u32, -3..4i32, any::<bool>());
    let config =
        ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() };
    let check = |(parts, degree, first, is_modular): (Vec<(i32, i32, i32)>, u32, i32, bool)| {
        let sum: Vec<_> =
            parts.iter().zip(1..).map(|((p, q, _), j)| format!("({p}*(n+5)^{degree}+({q}))*a(n-{j})")).collect();
        let initial: Vec<_> = parts.iter().zip(first..).map(|((_, _, value), n)| format!("a({n}) = {value}")).collect();
        let formula = format!("(2*n+9)^{degree}*a(n) = {}, {}", sum.join(" + "), initial.join(", "));
        let options = if is_modular { Options::new().modulus(998_244_353) } else { Options::new() }.from(first);
        reads_back(&predicts(&formula, 40, &GuessOptions::new(), &options), &options);
        Ok(())
    };
    TestRunner::new(config).run(&recurrences, check).unwrap();
}

#[test]
fn awkward_sequences_get_their_simplest_recurrence() {
    let cases = [
        ("x^7/(1-2*x)", 6, "a(n) = 2*a(n-1), a(6) = 0, a(7) = 1"),
        ("1/sqrt(1-4*x^2)", 0, "n*a(n) = 4*(n-1)*a(n-2), a(0) = 1, a(1) = 0"),
        ("5 + 7*x + exp(x)", 0, "n*a(n) = a(n-1), a(0) = 6, a(1) = 8, a(2) = 1/2"),
        ("(1-x)^2*log(1-x)", 1, "n*a(n) = (n-3)*a(n-1), a(1) = -1, a(2) = 3/2, a(3) = -1/3"),
        ("a(n) = n!", 100, "a(n) = n*a(n-1), a(100) = 9332"),
        ("1 + 2*x", 0, "a(n) = 0, a(0) = 1, a(1) = 2"),
        ("0", 4, "a(n) = 0, a(4) = 0"),
    ];
    for (formula, first, expected) in cases {
        let options = Options::new().from(first);
        let guess = predicts(formula, 24, &GuessOptions::new(), &options);
        assert!(guess.to_string().starts_with(expected), "{guess}");
        reads_back(&guess, &options);
    }
}

#[test]
fn a_singular_index_is_given_or_stops_the_terms() {
    let formula = "(n-15)*a(n) = (2*n+1)*a(n-1), a(0) = 1, a(15) = 7";
    reads_back(&predicts(formula, 60, &GuessOptions::new(), &Options::new()), &Options::new());
    let early = guess(formula, 12, &GuessOptions::new(), &Options::new()).unwrap().formula().unwrap();
    assert!(early.coeff(14, &Options::new()).is_ok());
    assert!(early.coeff(20, &Options::new()).unwrap_err().message().contains("15"));
}

#[test]
fn an_algebraic_equation_picks_its_branch() {
    let search = GuessOptions::new().kind(GuessKind::Algebraic);
    let formulas = [
        ("A = 1 + x*A^5 + x^2*A^2", 0),
        ("A = x*(1+3*A+A^2)^2", 1),
        ("-x*sqrt(1+x)", 0),
        ("1 + x - x^2*sqrt(1+x/3)", 0),
        ("sqrt(1-4*x)/x^2", -2),
        ("x^20*(1+x)^(1/3)", 20),
        ("A = 123456789 + 987654*x*A^2", 0),
    ];
    for (formula, first) in formulas {
        for options in [Options::new(), Options::new().modulus(1_000_000_007)] {
            assert_eq!(predicts(formula, 45, &search, &options.from(first)).kind(), GuessKind::Algebraic);
        }
    }
}

#[test]
fn every_size_of_prime_gives_the_small_coefficients() {
    for prime in ["101", "998244353", "2^127-1"] {
        let options = Options::new().modulus(prime.parse::<Number>().unwrap());
        let guess = predicts("A = 1 + x*A + x^2*A^2", 120, &GuessOptions::new(), &options);
        assert_eq!(guess.to_string(), "(n+2)*a(n) = (2*n+1)*a(n-1) + 3*(n-1)*a(n-2), a(0) = 1, a(1) = 1");
    }
    let composite = guess("1/(1-x)", 20, &GuessOptions::new(), &Options::new().modulus(1000));
    assert_eq!(composite.unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn zeros_runs_and_a_wrong_last_term_fool_no_guess() {
    let formulas = ["Sum_{k>=0} x^(k^2)", "a(n) = floor(sqrt(n))", "1/(1-x-x^2) + x^89", "sqrt(1-4*x) + x^89"];
    for formula in formulas.into_iter().chain(["Product_{k>=1} (1-x^k)", "Sum_{k>=0} x^(2^k)", "E.g.f.: exp(exp(x)-1)"])
    {
        let error = guess(formula, 90, &GuessOptions::new(), &Options::new()).expect_err(formula);
        assert!(error.kind() == ErrorKind::NoAnswer && error.message().contains("up to order 43"), "{error}");
    }
}

#[test]
fn a_fraction_guessed_modulo_a_prime_has_a_small_numerator() {
    let guess = predicts("1/(1-3*x-x^200)", 500, &GuessOptions::new(), &Options::new().modulus(998_244_353));
    assert_eq!(guess.recurrence().unwrap().write(Form::Rational, Syntax::Text).unwrap(), "1/(1-3*x-x^200)");
}
