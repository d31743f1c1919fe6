//! Each kind of formula against an identity, a plain computation or known terms.

mod equations;
mod explicit;
mod far;
mod loops;
mod sequences;

use genfun::{Error, ErrorKind, Formula, Method, Number, Options};

fn terms_with(text: &str, options: &Options) -> Result<Vec<Number>, Error> {
    Ok(Formula::parse(text)?.terms(options)?.into_vec())
}

fn terms(text: &str, count: u64) -> Vec<Number> {
    terms_with(text, &Options::new().count(count)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn starts(text: &str, expected: &str) {
    let expected: Vec<Number> = expected.split(", ").map(|term| term.parse().unwrap()).collect();
    assert_eq!(terms(text, expected.len() as u64), expected, "{text}");
}

/// Both formulas give the same terms: exactly, by residues, and modulo numbers that break the fast methods.
#[track_caller]
fn same(left: &str, right: &str, count: u64) {
    let options = Options::new().count(count).from(0);
    let expected =
        terms_with(right, &options.clone().method(Method::Series)).unwrap_or_else(|e| panic!("{right}: {e}"));
    for method in [Method::Auto, Method::Series] {
        let found = terms_with(left, &options.clone().method(method)).unwrap_or_else(|e| panic!("{left}: {e}"));
        assert_eq!(found, expected, "{left} by {method:?}");
    }
    let polynomial: Vec<String> = expected.iter().enumerate().map(|(n, term)| format!("({term})*x^{n}")).collect();
    let polynomial = polynomial.join("+");
    for modulus in [2, 7, 12, 998_244_353, (1 << 61) - 1, 1 << 64, (1u128 << 89) - 1] {
        let options = options.clone().modulus(modulus);
        let reduce = |text: &str, options: &Options| terms_with(text, options).map_err(|error| error.kind());
        assert_eq!(
            reduce(left, &options),
            reduce(&polynomial, &options.clone().method(Method::Series)),
            "{left} modulo {modulus}"
        );
    }
}

#[track_caller]
fn refused(text: &str, kind: ErrorKind, reason: &str) {
    let error = terms_with(text, &Options::new()).expect_err(text);
    assert_eq!(error.kind(), kind, "{text}: {error}");
    assert!(error.to_string().contains(reason), "{text}: {error}");
}
