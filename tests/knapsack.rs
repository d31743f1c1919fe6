//! Knapsacks, through the library.

use std::io::Write;
use std::process::{Command, Stdio};

use genfun::knapsack::{Coins, Format, Method};
use genfun::{ErrorKind, Formula, Number, Options};

const SAMPLES: [&str; 5] = ["2,3,3,6", "6,10,14", "7", "67,71,134,5", "1..6,15"];

fn by_series(coins: &str, t: u64) -> Number {
    let factor = |coin: &str| {
        coin.split_once("..").map_or(format!("(1-x^{coin})"), |(a, b)| format!("(Product_{{k={a}..{b}}} (1-x^k))"))
    };
    let text = format!("1/({})", coins.split(',').map(factor).collect::<Vec<_>>().join("*"));
    Formula::parse(&text).unwrap().coeff(t, &Options::new().method(genfun::Method::Series)).unwrap()
}

#[test]
fn every_method_counts_as_the_series_does() {
    for (text, t) in SAMPLES.into_iter().flat_map(|text| [0, 1, 70, 2001, 2002].map(|t| (text, t))) {
        let expected = by_series(text, t);
        for &(_, method) in Method::NAMES {
            let coins = Coins::parse(text).unwrap().method(method);
            assert_eq!(coins.count(t, &Options::new()).unwrap(), expected, "{text} at {t}, {method:?}");
            assert_eq!(
                coins.count(t, &Options::new().modulus(12)).unwrap(),
                (u128::try_from(&expected).unwrap() % 12).into()
            );
        }
    }
}

#[test]
fn a_formula_over_binomials_is_a_knapsack() {
    let text = "(2-x^5/3)/((x^12-1)*(1-x^7)^2*(1-x^9)*(1-x^16))";
    let (formula, options) = (Formula::parse(text).unwrap(), Options::new().from(10u64.pow(15)).count(3));
    assert_eq!(formula.terms(&options).unwrap(), formula.terms(&options.method(genfun::Method::Halving)).unwrap());
    let far = Formula::parse("1/((1-x^1000000007)*(1-x^999999937))")
        .unwrap()
        .coeff(1_000_000_007u128 * 999_999_937 * 5, &Options::new());
    assert_eq!(far.unwrap(), 6.into());
}

/// What a program prints, if it is installed.
fn run(program: &[&str], input: &[u8]) -> Option<String> {
    let child = Command::new(program[0]).args(&program[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    assert!(child.is_ok() || std::env::var_os("CI").is_none(), "{} is not installed", program[0]);
    let mut child = child.ok()?;
    child.stdin.take()?.write_all(input).unwrap();
    Some(String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap())
}

#[test]
fn printed_formulas_give_the_counts_in_their_languages() {
    // LattE's statements are PARI's too, once `:=` is `=` and MOD is defined.
    let languages = [
        (Format::Python, &["python3"][..], "", "print(count(2001), count(2002))"),
        (Format::Pari, &["gp", "-q", "-f"], "", "print(count(2001), \" \", count(2002))"),
        (Format::Latte, &["gp", "-q", "-f"], "MOD(x, m) = x - m*floor(x/m);\nt = T = 2002;\n", "print(topKPolynomial)"),
    ];
    for (text, method) in SAMPLES.into_iter().flat_map(|text| [(text, Method::Waves), (text, Method::Cones)]) {
        let formula = Coins::parse(text).unwrap().method(method).formula(None, &Options::new()).unwrap();
        assert_eq!(formula.at(2002).unwrap(), by_series(text, 2002));
        for (format, program, before, after) in languages {
            let mut script = Vec::new();
            formula.write(&Options::new(), format, &mut script).unwrap();
            let script = format!("{before}{}\n{after}\n", String::from_utf8(script).unwrap().replace(":=", "="));
            let points = if format == Format::Latte { &[2002][..] } else { &[2001, 2002] };
            let expected: Vec<String> = points.iter().map(|&t| by_series(text, t).to_string()).collect();
            if let Some(printed) = run(program, script.as_bytes()) {
                assert_eq!(printed.trim(), expected.join(" "), "{text}, {method:?}, {format:?}");
            }
        }
    }
}

#[test]
fn three_coins_may_have_any_size() {
    // For a, a + 1 and a + 2 with a even, the Frobenius number is a^2/2 - 1 (Roberts).
    let (a, options) = (10u128.pow(18), Options::new());
    let coins = Coins::new([a + 2, a, a + 1]).unwrap();
    assert_eq!(coins.frobenius(&options).unwrap(), (a * a / 2 - 1).into());
    assert_eq!(coins.solve(a * a / 2 - 1, &options).unwrap(), None);
    let counts = coins.solve(a * a / 2 + 12_345, &options).unwrap().unwrap();
    assert_eq!(
        counts.iter().zip([a + 2, a, a + 1]).map(|(count, coin)| u128::try_from(count).unwrap() * coin).sum::<u128>(),
        a * a / 2 + 12_345
    );
}

#[test]
fn each_bad_input_has_its_message() {
    for (text, reason) in [
        ("3,0", "coin of 0"),
        ("3,-2", "negative"),
        ("1.5,2", "fraction"),
        ("5..1", "empty"),
        ("a", "not a coin"),
        ("", "no coin"),
    ] {
        assert!(Coins::parse(text).unwrap_err().message().contains(reason), "{text}");
    }
    assert!(Coins::parse_latte("3\n1 2").unwrap_err().message().contains("announces 3"));
    assert!(Coins::parse("4,6").unwrap().gap_count(&Options::new()).unwrap_err().message().contains("infinitely many"));
    let error = Coins::parse("10^12..10^12+40").unwrap().formula(None, &Options::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.hint().unwrap().contains("--top"), "{error}");
}
