//! Options, operands and the errors in them.

use super::*;

#[test]
fn a_formula_may_begin_with_a_minus_sign_anywhere() {
    let spellings: [&[&str]; 7] = [
        &["terms", "-x", "-n", "3"],
        &["terms", "-n", "3", "-x"],
        &["terms", "-n3", "-x", "--ogf"],
        &["terms", "--count=3", "--", "-x"],
        &["terms", "-n*1", "--var", "n", "-n=3"],
        &["terms", "--from", "0", "-1*x", "-n", "3"],
        &["terms", "-(x)", "--threads", "1", "-n", "3"],
    ];
    for arguments in spellings {
        assert_eq!(run(arguments).answer(), "0, -1, 0\n", "{arguments:?}");
    }
}

#[test]
fn indices_may_be_negative() {
    assert_eq!(run(&["terms", "5/x", "--from", "-2", "-n", "3", "--format", "bfile"]).answer(), "-2 0\n-1 5\n0 0\n");
    assert_eq!(run(&["coeff", "-5/x^2", "-2"]).answer(), "-5\n");
}

#[test]
fn whole_numbers_have_many_spellings() {
    for modulus in ["1000000007", "1_000_000_007", "10^9+7", "1e9+7"] {
        assert_eq!(run(&["coeff", "-x", "1", "--mod", modulus]).answer(), "1000000006\n");
    }
}

#[test]
fn the_flags_overrule_the_text() {
    assert_eq!(run(&["terms", "E.g.f.: exp(x)", "-n", "3"]).answer(), "1, 1, 1\n");
    assert_eq!(run(&["terms", "E.g.f.: exp(x)", "-n", "3", "--ogf"]).answer(), "1, 1, 1/2\n");
    assert_eq!(run(&["terms", "exp(x)", "-n", "3", "--egf"]).answer(), "1, 1, 1\n");
}

#[test]
fn no_terms_are_still_a_document() {
    assert_eq!(run(&["terms", "x", "-n", "0", "--format", "json"]).answer(), "{\"from\": 0, \"terms\": []}\n");
}

#[test]
fn invalid_arguments_exit_with_2() {
    let mistakes: [(&[&str], &str); 14] = [
        (&[], "Usage"),
        (&["term", "x"], "'terms'"),
        (&["terms"], "FORMULA is missing"),
        (&["terms", "x", "--file", "f"], "both"),
        (&["terms", "x", "--formt", "csv"], "'--format'"),
        (&["terms", "x", "--mod", "--egf"], "value is required"),
        (&["terms", "x", "--mod", "0"], "at least 1"),
        (&["terms", "x", "-n", "-1"], "negative"),
        (&["terms", "x", "-n", "many"], "not a whole number"),
        (&["terms", "x", "--threads", "0"], "threads"),
        (&["terms", "x", "--max-memory", "lots"], "not a size"),
        (&["terms", "x", "--egf", "--ogf"], "cannot be used with"),
        (&["coeff", "x"], "an index"),
        (&["coeff", "x", "1/2"], "not a whole number"),
    ];
    for (arguments, expected) in mistakes {
        let message = run(arguments).refusal(2);
        assert!(message.contains(expected), "{arguments:?}: {message}");
    }
}

#[test]
fn requests_without_an_answer_exit_with_1() {
    run(&["terms", "1/(x-x)"]).refusal(1);
    run(&["terms", "exp(x)", "--mod", "7", "--format", "json"]).refusal(1);
    run(&["terms", "x", "-n", "10^30"]).refusal(1);
    run(&["terms", "exp(exp(x)-1)", "-n", "10^6", "--mod", "998244353", "--max-memory", "1M"]).refusal(1);
}

#[test]
fn an_error_marks_its_place_in_a_long_formula() {
    let padding = "x+".repeat(2000);
    let message = run(&["terms", &format!("{padding}sqtr(1-x)+{padding}1")]).refusal(2);
    let lines: Vec<&str> = message.lines().collect();
    let marks = lines.iter().position(|line| line.contains("^^^^")).unwrap();
    assert_eq!(lines[marks].find('^'), lines[marks - 1].find("sqtr"));
    assert!(message.len() < 1000, "{message}");
}

#[test]
fn help_has_examples() {
    for arguments in [&["--help"][..], &["terms", "-h"], &["coeff", "--help"], &["help", "terms"]] {
        assert!(run(arguments).answer().contains("Examples:"));
    }
}
