use super::{reads_back, tree};
use crate::formula::{Reading, parse, whole_number};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Expressions over the leaves, by filling in the `@` of patterns.
fn expression(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    const PATTERNS: &[&str] = &[
        "@ + @",
        "@ - @",
        "-@",
        "@*@",
        "@/(@)",
        "(@)(@)",
        "(@)^(@)",
        "2^-(@)",
        "(@)!",
        "(@)!!",
        "[@]",
        "exp(@)",
        "binomial(@, @)",
        "log(@, 3)",
        "(@ + Sum_{j=1..4} j*@)",
        "prod(j=0, 3, j + @)",
        "sumdiv(6, d, d*@)",
        "hypergeom([1/2], [], @)",
        "qp(@, @)",
        "⌊@⌋",
    ];
    select(leaves).prop_map(str::to_owned).prop_recursive(4, 24, 2, |inner| {
        (select(PATTERNS), inner.clone(), inner)
            .prop_map(|(pattern, first, second)| pattern.replacen('@', &first, 1).replacen('@', &second, 1))
    })
}

fn statement() -> impl Strategy<Value = String> {
    const PLAIN: &[&str] = &["x", "3", "0.125", "Pi", "e", "I"];
    const SERIES: &[&str] = &["x", "y", "2", "A(x)", "A(x^2)", "A'(x)", "B(x)", "B(A(x))", "integral(A(x))"];
    const TERMS: &[&str] = &["n", "2", "a(n-1)", "a(n+2)", "b(n)", "a(0)"];
    prop_oneof![
        expression(PLAIN).prop_map(|f| format!("E.g.f.: {f}")),
        (expression(SERIES), expression(SERIES)).prop_map(|(f, g)| format!("A(x) = {f}, B(x) = {g}")),
        (expression(SERIES), expression(PLAIN)).prop_map(|(f, g)| format!("A(x)*({f}) = x where B(x) = {g}, A(0) = 1")),
        (expression(TERMS), expression(TERMS)).prop_map(|(f, g)| format!("a(n) = {f} for n > 1, b(n) = {g}, a(0) = 1")),
    ]
}

/// Pieces of the language in any order.
fn jumble() -> impl Strategy<Value = String> {
    const PIECES: &str = r"x x y n k A a A(x) a(n) a(n-1) a(0) 0 1 2 1.5 + - * / ^ ! ' _ ( ) ( ) [ ] { } = = , , ; . .. ... > <= | oo
        where with for G.f.: satisfies in of mod Sum Sum_{k>0} prod Integral dx d/dx sin sqrt theta_3 2F1 C diff \frac \sqrt ² ₂ √ e
        (x) (1-x) (k=1..n) (x;x) [] %e // # ë";
    let pieces: Vec<_> = PIECES.split_whitespace().chain([" ", " ", " ", "\n"]).collect();
    proptest::collection::vec((select(pieces), any::<bool>()), 0..10).prop_map(|pieces| {
        pieces.into_iter().flat_map(|(piece, spaced)| [piece, if spaced { " " } else { "" }]).collect()
    })
}

/// Any text is read or refused, and a refusal marks a place in it.
fn check_any(text: &str) {
    let span = parse(text, &Reading::default()).map(|tree| tree.to_string()).err().and_then(|error| error.span());
    assert!(span.is_none_or(|span| text.get(span).is_some()), "{text}");
    assert!(whole_number(text).err().is_none_or(|error| error.span().is_none()), "{text}");
    let as_initial = parse("a(n) = a(n-1)", &Reading { initial: Some(text.to_owned()), ..Reading::default() });
    assert!(as_initial.err().is_none_or(|error| error.span().is_none()), "{text}");
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn a_printed_tree_reads_back(text in statement()) {
        let tree = tree(&text);
        prop_assert!(reads_back(&tree), "{tree}");
    }

    #[test]
    fn random_text_is_read_or_refused(jumble in jumble(), characters in proptest::collection::vec(any::<char>(), 0..12)) {
        check_any(&jumble);
        check_any(&String::from_iter(characters));
    }

    #[test]
    fn a_damaged_formula_is_read_or_refused(text in statement(), jumble in jumble(), cut in any::<(usize, u8)>()) {
        let start = cut.0 % text.chars().count();
        let rest = text.chars().skip(start + usize::from(cut.1 % 4));
        check_any(&text.chars().take(start).chain(jumble.chars().take(4)).chain(rest).collect::<String>());
    }
}
