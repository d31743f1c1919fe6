//! Compact Huffman codes, through the library.

use std::collections::HashSet;

use genfun::huffman::{Codes, Form, Method, Size};
use genfun::{ErrorKind, Format, Formula, Number, Options};

#[test]
fn every_method_gives_the_typed_generating_function() {
    for arity in [2u64, 3, 5, 12] {
        let period = |j: &str| format!("(({arity}^{j}-1)/{})", arity - 1);
        let product = format!("Product_{{i=1..j}} (q^{0}/(1-q^{0}))", period("i"));
        let text = format!("(Sum_{{j>=0}} (-1)^j*q^{}*{product}) / (Sum_{{j>=0}} (-1)^j*{product})", period("j"));
        let formula = Formula::parse(&text).unwrap();
        let base = Options::new().from(150).count(4);
        for options in [
            base.clone(),
            base.clone().egf(true),
            base.clone().modulus(1u128 << 64),
            base.modulus(u128::MAX),
            Options::new(),
        ] {
            let expected = formula.terms(&options).unwrap();
            let mut text = Vec::new();
            formula.write_terms(&options, Format::Bfile, &mut text).unwrap();
            for &(_, method) in Method::NAMES {
                let (codes, mut written) = (Codes::new(arity).unwrap().method(method), Vec::new());
                assert_eq!(codes.terms(&options).unwrap(), expected, "arity {arity}, {method:?}");
                codes.write_terms(&options, Format::Bfile, &mut written).unwrap();
                assert_eq!(written, text);
            }
        }
    }
}

#[test]
fn each_form_lists_distinct_codes_that_read_back() {
    for (arity, nodes) in [2, 3, 12].into_iter().flat_map(|arity| (1..=7).map(move |nodes| (arity, nodes))) {
        let (codes, size, options) = (Codes::new(arity).unwrap(), Size::Nodes(nodes), Options::new().threads(1));
        let all: Vec<_> = codes.list(size).unwrap().collect();
        assert!(all.is_sorted_by(|a, b| a.lengths().lt(b.lengths())));
        for &(_, form) in Form::NAMES {
            let texts: HashSet<String> = all.iter().map(|code| code.display(form).to_string()).collect();
            assert_eq!(Number::from(texts.len()), codes.count(size, &options).unwrap());
            all.iter().for_each(|code| assert_eq!(&codes.parse(&code.display(form).to_string(), form).unwrap(), code));
        }
        let last = &all[all.len() - 1];
        assert_eq!(&codes.unrank(size, last.rank(&options).unwrap(), &options).unwrap(), last);
    }
}

#[test]
fn what_is_no_compact_code_is_refused_with_the_reason() {
    let cases = [
        ("1 2 3", Form::Lengths, "7/8, under 1"),
        ("1 1 2", Form::Lengths, "5/4, over 1"),
        ("1 99999999999", Form::Lengths, "under 1"),
        ("0 01 1", Form::Codewords, "0 is a prefix of 01"),
        ("(.(...))", Form::Tree, "3 children"),
        ("1 3", Form::Degrees, "room for 1 to 2"),
        ("01", Form::ProperWord, "level 0"),
    ];
    for (text, form, reason) in cases {
        let error = Codes::new(2).unwrap().parse(text, form).unwrap_err();
        assert!(error.kind() == ErrorKind::NoAnswer && error.message().contains(reason), "{text}: {error}");
    }
    assert_eq!(Codes::new(2).unwrap().parse("1/2 + 1/3", Form::Fractions).unwrap_err().span(), Some(6..9));
}

#[test]
fn a_seed_keeps_its_codes() {
    let mut codes = Codes::new(2).unwrap().random(Size::Nodes(20), Some(1), &Options::new()).unwrap();
    assert_eq!(codes.nth(1).unwrap().display(Form::ProperWord).to_string(), "1101000110111101001");
}
