use super::{reads_back, refusal, tree};
use crate::ErrorKind;
use crate::formula::ast::{Goal, Kind};
use crate::formula::limits::{MAX_DEPTH, MAX_LENGTH, MAX_NAMES};
use crate::formula::whole_number;

fn wrapped(open: &str, close: &str, times: usize) -> String {
    format!("{}x{}", open.repeat(times), close.repeat(times))
}

#[test]
fn depth_is_limited_whatever_makes_it() {
    assert!(reads_back(&tree(&wrapped("sin(", ")", MAX_DEPTH - 1))));
    let layers =
        [("sin(", ")"), ("sin ", ""), ("x^", ""), ("1/(1-", ")"), ("", "%2"), ("Sum_{k>0} ", ""), (r"\frac{x}", "")];
    for (open, close) in layers.into_iter().chain([("d/dx ", ""), ("Integral ", " dx"), ("|", "|"), ("(", ")'''''")]) {
        for times in [MAX_DEPTH, 20_000] {
            assert_eq!(refusal(&wrapped(open, close, times)).kind(), ErrorKind::Limit, "{open}x{close}");
        }
    }
    let chain: String = (1..MAX_DEPTH).map(|level| format!(", f{level} = 1 + f{}", level + 1)).collect();
    assert_eq!(refusal(&format!("f1{chain}, f{MAX_DEPTH} = x")).kind(), ErrorKind::Limit);
}

#[test]
fn sizes_are_limited() {
    let names: String = (0..=MAX_NAMES).map(|number| format!(", c{number} = 1")).collect();
    for text in [" ".repeat(MAX_LENGTH + 1), "1e999999999".to_owned(), wrapped("agm(1, ", ")", 40), format!("x{names}")]
    {
        assert_eq!(refusal(&text).kind(), ErrorKind::Limit);
    }
    for text in ["9^9^9^9", "10^10^9", "1e999999999"] {
        assert_eq!(whole_number(text).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_long_sum_stays_flat() {
    let text: String = (0..100_000).map(|power| format!("+{power}x^{power}")).collect();
    let Goal::Series(spellings) = tree(&text).goal else { panic!("not a series") };
    assert!(matches!(&spellings[0].kind, Kind::Add(terms) if terms.len() == 100_000));
}
