//! The public API, as a user of the crate sees it.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use genfun::{ErrorKind, Event, Format, Formula, Method, Monitor, Number, Options};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

#[test]
fn numbers_survive_text_and_bytes() {
    for text in ["0", "-1", "255", "256", "-3/4", "18446744073709551616/340282366920938463463374607431768211457"] {
        let value = number(text);
        assert_eq!(value.to_string(), text);
        let (numerator, denominator) = (value.numerator_le_bytes(), value.denominator_le_bytes());
        assert_eq!(Number::from_le_bytes(value.is_negative(), &numerator, &denominator).unwrap(), value);
    }
    assert_eq!(Number::from_le_bytes(true, &[0, 0], &[5, 0]).unwrap(), Number::from(0));
    assert!(Number::from_le_bytes(false, &[1], &[]).is_err());
    for text in ["", "-", "1/0", "1/", "1/2/3", "x", "1+1/2"] {
        assert!(text.parse::<Number>().is_err(), "{text}");
    }
}

#[test]
fn numbers_compare_and_convert_by_value() {
    assert!(number("-1/2") < number("1/3") && number("1/3") < number("1/2"));
    assert_eq!(HashSet::from([number("4/2"), Number::from(2u8), Number::from(2i128)]).len(), 1);
    assert_eq!(i128::try_from(Number::from(i128::MIN)).unwrap(), i128::MIN);
    assert!(u64::try_from(number("-1")).is_err() && u64::try_from(number("1/2")).is_err());
    assert_eq!(format!("{:>5}", number("-1/2")), " -1/2");
}

#[test]
fn every_way_of_asking_gives_the_same_terms() {
    let formula = formula("1/(x^2*(1-x-x^2))");
    for modulus in ["1", "1000", "998244353", "18446744073709551616"] {
        let options = Options::new().count(150).modulus(number(modulus));
        let terms = formula.terms(&options).unwrap();
        assert_eq!((terms.first_index(), terms.len()), (&Number::from(-2), 150));

        let words = formula.words(&options).unwrap();
        assert_eq!(words.into_iter().map(Number::from).collect::<Vec<_>>(), *terms);
        assert_eq!(formula.coeff(147, &options).unwrap(), terms[149]);

        let (mut visited, mut written) = (String::new(), Vec::new());
        let visit = |index: &Number, term| {
            visited += &format!("{index} {term}\n");
            ControlFlow::Continue(())
        };
        formula.for_each_term(&options, visit).unwrap();
        formula.write_terms(&options, Format::Bfile, &mut written).unwrap();
        let listed: String = (-2..).zip(&terms).map(|(index, term)| format!("{index} {term}\n")).collect();
        assert_eq!(visited, listed);
        assert_eq!(written, listed.as_bytes());
    }
}

#[test]
fn methods_and_threads_do_not_change_the_terms() {
    let (formula, options) = (formula("E.g.f.: 1/(2-exp(x))"), Options::new().count(60));
    let expected = formula.terms(&options).unwrap();
    assert_eq!(expected[..6], [1, 1, 3, 13, 75, 541].map(Number::from));
    for (method, threads) in [(Method::Series, 1), (Method::Residues, 3)] {
        assert_eq!(formula.terms(&options.clone().method(method).threads(threads)).unwrap(), expected);
    }
}

#[test]
fn bad_options_are_errors() {
    let kind = |options: Options| formula("1/(1-x)").terms(&options).unwrap_err().kind();
    let (new, half) = (Options::new, number("1/2"));
    for options in [new().modulus(0), new().modulus(-5), new().modulus(&half), new().from(&half), new().threads(0)] {
        assert_eq!(kind(options), ErrorKind::InvalidArgument);
    }
    assert_eq!(kind(new().count(u64::MAX)), ErrorKind::Limit);
    assert_eq!(kind(new().count(1_000_000).max_memory(1 << 20)), ErrorKind::Limit);
}

#[derive(Default)]
struct Explanation(Mutex<Vec<String>>);

impl Monitor for Explanation {
    fn event(&self, event: Event<'_>) {
        if let Event::Explain(text) = event {
            self.0.lock().unwrap().push(text.to_string());
        }
    }
}

#[test]
fn a_monitor_hears_the_formula_as_understood() {
    let (formula, explanation) = (formula("2x/(1-x)"), Arc::new(Explanation::default()));
    formula.terms(&Options::new().monitor(explanation.clone())).unwrap();
    assert_eq!(explanation.0.lock().unwrap()[0], format!("formula: {formula}"));
}

#[test]
fn one_formula_serves_several_threads() {
    let formula = &formula("1/(1-2*x)");
    std::thread::scope(|scope| {
        for index in 0..4 {
            scope.spawn(move || assert_eq!(formula.coeff(index, &Options::new()).unwrap(), Number::from(1 << index)));
        }
    });
}
