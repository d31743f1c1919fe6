use super::refusal;
use crate::ErrorKind;

#[test]
fn errors_mark_the_place_and_suggest() {
    let cases = [
        ("1 + sqtr(1-x)", "sqtr", "`sqrt`"),
        ("√(1−x) + epx(x)", "epx", "`exp`"),
        ("1/(1-x", "(", "closing"),
        ("1/(1-x]", "(1-x]", "own kind"),
        ("1/(1-x) +", "+", "cut short"),
        ("1/(1-x), where", "where", "cut short"),
        ("1/(1-x) roughly", "roughly", "remove"),
        ("1/(1-x) 1999", "1999", "`*`"),
        ("1 + x2", "x2", "`x^2`"),
        ("1/(1-x*B)", "B", "where B ="),
        ("x*A000001(x)", "A000001", "entry"),
        ("Product_{k>0} 1+x^k", "k", "brackets"),
        ("x + y + w", "w", "two variables"),
        ("a(n) = a(n-1) + n mod 2", "mod", "(a + b) mod m"),
        ("1/(1-value)", "value", ""),
        ("a(n) = a(n-1) + 2*(n>3)", ">", "operator"),
        ("A(x) = x + A^-1(x)", "1", "reversion"),
        ("1/(1-x)\n(1-2x)", "(", "one formula"),
        ("L.g.f.: log(1+x)", "L.g.f", "prefix"),
        ("G. A(x) = 1/(1-x)", "G", "remove"),
        ("1 + x ? 2", "?", "no meaning"),
    ];
    for (text, place, hint) in cases {
        let error = refusal(text);
        assert_eq!(error.kind(), ErrorKind::Syntax, "{text}");
        assert_eq!(&text[error.span().unwrap()], place, "{text}");
        assert!(error.hint().unwrap().contains(hint), "{text}: {error}");
    }
}

#[test]
fn dots_without_a_plain_pattern_are_refused() {
    let cases = [
        "...",
        "1 + x + ...",
        "1 + x + 2x^2 + 4x^3 + ...",
        "1 + x + 2x^2 + 5x^3 + 14x^4 + ...",
        "1 + x + 2x^2 + 3x^3 + 5x^4 + 7x^5 + ...",
        "x + x^3 + ... + x^10",
        "1/(1-x/(1-5x/(1-2x/(1-...))))",
    ];
    for text in cases {
        assert!(refusal(text).message().contains("not plain"), "{text}");
    }
}

#[test]
fn what_the_tree_cannot_say_is_refused() {
    let cases = [
        "Sum_{n>=0} a(n)*x^n = 1/(1-x)",
        "Integral_{t=0..x} x*t dt",
        "Integral_{t=1..x} t dt",
        "A(x,y) = 1 + x*A(x, x*y)",
        "G(0) where G(k) = 1 + x*G(k+1)",
        "Sum_{j>0} f(j) where f(t) = x*Sum_{j=0..t} j",
    ];
    for text in cases {
        assert_eq!(refusal(text).kind(), ErrorKind::Unsupported, "{text}");
    }
}
