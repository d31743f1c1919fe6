//! Formulas in two variables, through the library.

use genfun::{ErrorKind, Format, Formula, Method, Options, Order, Table};

fn table(text: &str, options: &Options) -> Table {
    Formula::parse(text)
        .and_then(|formula| formula.table(9, 7, options))
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn every_method_gives_the_same_rational_table() {
    let texts = ["(1+x^7*y-3*y^2)/(2-x-3*y+x*y)", "(x^2-y^2)/((x-y)*(1-x-y)^2)", "y/(1-2*x)", "1/(-1+x*y^2) + 1/(1-y)"];
    for (text, modulus) in texts
        .into_iter()
        .flat_map(|text| [None, Some(7), Some(225), Some(998_244_353), Some(u128::MAX)].map(|m| (text, m)))
    {
        let options = modulus.map_or(Options::new(), |modulus| Options::new().modulus(modulus));
        let expected = table(text, &options.clone().method(Method::Series));
        for method in [Method::Auto, Method::Walk, Method::Halving, Method::Table] {
            assert_eq!(table(text, &options.clone().method(method)), expected, "{text}, {method:?}, {modulus:?}");
        }
    }
}

#[test]
fn other_formulas_obey_their_identities() {
    let pairs = [
        ("1/sqrt((1-x-y)^2)", "1/(1-x-y)"),
        ("exp(x+y)", "Sum_{n>=0} Sum_{k>=0} x^n*y^k/(n!*k!)"),
        ("A = x*(1+A)*(y+A)", "reversion(x/((1+x)*(y+x)))"),
        ("Product_{k>=1} (1+y*x^k)", "Sum_{n>=0} y^n*x^(n*(n+1)/2)/Product_{k=1..n} (1-x^k)"),
        ("A'(x) = y*A(x), A(0) = 1", "exp(x*y)"),
        ("(1-x)^(-y)", "Sum_{n>=0} pochhammer(y,n)*x^n/n!"),
    ];
    for ((left, right), options) in
        pairs.into_iter().flat_map(|pair| [Options::new(), Options::new().egf(true).modulus(101)].map(|o| (pair, o)))
    {
        assert_eq!(table(left, &options), table(right, &options), "{left}");
    }
    assert_eq!(table("E.g.f.: exp(y*(exp(x)-1))", &Options::new().modulus(1000)).get(8, 4), Some(701.into()));
}

#[test]
fn a_bfile_reads_the_table_in_either_order() {
    let table = Formula::parse("1/((1-2*x)*(1-3*y))").unwrap().table(3, 2, &Options::new()).unwrap();
    let text = |format, order| {
        let mut text = Vec::new();
        table.write(&Options::new(), format, order, &mut text).map(|()| String::from_utf8(text).unwrap()).unwrap()
    };
    assert_eq!(text(Format::Bfile, Order::Triangle), "0 1\n1 2\n2 6\n3 4\n4 12\n");
    assert_eq!(text(Format::Bfile, Order::Antidiagonals), "0 1\n1 3\n2 2\n");
    assert_eq!(text(Format::Csv, Order::Triangle), "n,0,1\n0,1,3\n1,2,6\n2,4,12\n");
}

#[test]
fn what_has_no_expansion_is_refused() {
    for text in ["1/(x+y)", "exp(x)*x^2/(x-y)", "exp(x/y)", "sqrt(1+x^2/y)", "sqrt(x^2+y^2)"] {
        assert_eq!(
            Formula::parse(text).unwrap().coeff2(2, 2, &Options::new()).map_err(|error| error.kind()),
            Err(ErrorKind::NoAnswer),
            "{text}"
        );
    }
    assert_eq!(
        Formula::parse("1/(1-x-y)").unwrap().coeff(2, &Options::new()).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
}
