use super::{assert_readings, tree};
use crate::formula::ast::{Goal, Place};
use crate::formula::{Reading, functions, parse, whole_number};

#[test]
fn operators_bind_as_the_manual_says() {
    assert_readings(
        "-x^2^3 + 2^-1 => -x^(2^3) + 2^(-1)
        2x(1-x)^2/[1-x]/{2} => 2*x*(1 - x)^2/(1 - x)/2
        x/2 (1+x) => x/2*(1 + x)
        z**2 - -z => z^2 + z, in powers of z
        0.25x + 1.5e3 + 1_000 => 0.25*x + 1500 + 1000
        sinh 2x cos x + sin^2 x => sinh(2*x)*cos(x) + sin(x)^2
        xexp(x) + xe^x + sinx => x*exp(x) + x*e^x + sin(x)
        a(n) = n!!/n!^2 + (n mod 3) + n//2 => a(n) = n!!/n!^2 + mod(n, 3) + floor(n/2)",
    );
}

#[test]
fn dialects_agree() {
    let spellings = [
        "Sum_{k>=1} x^k/k!",
        "Sum{k>0} x^k/k!",
        "sum(x^k/k!, k=1..infinity);",
        "Sum[x^k/k!, {k, 1, Infinity}] (* Mathematica *)",
        "suminf(k=1, x^k/k!) \\\\ PARI",
        "Sum(x**k/factorial(k), (k, 1, oo)) # SymPy",
        "sum(x^k/k!, k, 1, inf) /* Maxima */",
        r"$\displaystyle\sum\limits_{k=1}^{\infty} \frac{x^k}{k!}$",
        "\u{feff}∑_{k≥1}\u{a0}xᵏ∕k!\r\n",
    ];
    for spelling in spellings {
        assert_eq!(tree(spelling).to_string(), "Sum(k >= 1, x^k/k!)", "{spelling}");
    }
    assert_readings(
        r"(1 − √(1 − 4·x))/(2x) + x¹² => (1 - sqrt(1 - 4*x))/(2*x) + x^12
        \sqrt[3]{1+x}\left(1+\frac12 x\right) => root(1 + x, 3)*(1 + (1/2)*x)
        Eq(T(x), Rational(1, 2)*x*exp(T(x))) => T(x) = (1/2)*x*exp(T(x))
        ₂F₁(1,2;3;x) + Hypergeometric0F1[1, x] => hypergeom([1, 2], [3], x) + hypergeom([], [1], x)
        log(1+x, 2) - Log[2, 1+x] => log(1 + x)/log(2) - log(1 + x)/log(2)
        theta_3^2 + eta => theta3(x)^2 + eta(x)
        Sum_{n>0} sigma_2(n) x^n/(x;x)_n => Sum(n >= 1, sigma(n, 2)*x^n/Product(k = 0..n - 1, 1 - x*x^k))
        Integral_{t=0..x} exp(t) dt + d/dx tan x => integral(exp(x), x) + diff(tan(x), x)
        Integrate[Exp[t], {t, 0, x^2}] => compose(integral(exp(x), x), x^2)",
    );
}

#[test]
fn ranges_and_bodies_end_where_they_should() {
    assert_readings(
        "Sum_{0<k<5} x^k + 1 => Sum(k = 1..4, x^k) + 1
        Sum_{n>0} x^n Sum_{0<=k<n/2} k => Sum(n >= 1, x^n*Sum(k = 0..ceiling(n/2) - 1, k))
        Sum_{i,j>=0} x^(i+2j) => Sum(i >= 0, Sum(j >= 0, x^(i + 2*j)))
        Sum_{p prime} x^p - Sum_{n in Z} x^n^2 => Sum(p >= 1, x^prime(p)) - Sum(n = -oo..oo, x^(n^2))
        sum(n=1, 9, x^n*sumdiv(n, d, d)) => Sum(n = 1..9, x^n*Sum(d | n, d))
        Prod_{k>0} (1+x^k) / Prod_{k>0} (1-x^k) => Product(k >= 1, 1 + x^k)/Product(k >= 1, 1 - x^k)
        Sum_{k>=0} t/(1-t), t = x^2^k => Sum(k >= 0, x^(2^k)/(1 - x^(2^k)))",
    );
}

#[test]
fn prose_is_read() {
    assert_readings(
        "Expansion of e.g.f.: tan(q) in powers of q. => E.g.f.: tan(q), in powers of q
        Empirical g.f. = 1/(1-x) (conjectured). - _Name_, Jan 01 2000 => G.f.: 1/(1 - x)
        O.g.f. is the series reversion of x - x^5. => G.f.: reversion(x - x^5)
        G.f. y = A(x) satisfies y = x + y^3. => G.f.: A(x) = x + A(x)^3
        G.f. A(x) = y satisfies y = x + y^3. => G.f.: A(x) = x + A(x)^3
        Recurrence: {a(1) = 2, a(n+1) = 3a(n)} => a(n + 1) = 3*a(n), where a(1) = 2
        a(0) = a(1) = 1; for n > 1, a(n) = na(n-2). => a(n) = n*a(n - 2) for n >= 2, where a(0) = 1, a(1) = 1
        u_k = u_{k-1} for k = 2, 3, ... (with u_1 = 4) => Recurrence: u(k) = u(k - 1) for k >= 2, where u(1) = 4
        a(n) = 1 if n < 3, otherwise a(n) = a(n-3) => a(n), where a(n) = 1 for n <= 2, a(n) = a(n - 3) for n >= 3, in the unknown a",
    );
    assert_eq!(tree("a(n) = a(n-1) +\n  a(n-2)\na(0) = 1 # start\n"), { tree("a(n) = a(n-1) + a(n-2), a(0) = 1") });
}

#[test]
fn names_get_their_roles() {
    assert_readings(
        "1/(1-tz-t(1+z)) => 1/(1 - t*z - t*(1 + z)), in powers of z and t
        (zM)^2 + M(1-z), where M = 1+z => (z*M(z))^2 + M(z)*(1 - z), where M(z) = 1 + z, in powers of z
        G = G(z) satisfies G = 1 + zG[G-1] => G(z) = 1 + z*G(z)*(G(z) - 1), in powers of z
        A = 1 + xA(x^2) => A(x) = 1 + x*A(x^2)
        A(x) = 1 + x*A^3(x) => A(x) = 1 + x*A(x)^3
        x*y^3 - y + 1 = 0 => x*y(x)^3 - y(x) + 1 = 0
        dy/dx = y(1-y), y(0) = 2 => y'(x) = y(x)*(1 - y(x)), where y(0) = 2
        A(y) = 1+x where y = x-x^3 => A(x), where y(x) = x - x^3, A(y(x)) = 1 + x, in the unknown A
        A_1 = x+A_2^2; A_2 = x*A_1 => A_1(x), where A_1(x) = x + A_2(x)^2, A_2(x) = x*A_1(x), in the unknowns A_1, A_2
        C(x) Sum_{k=0..3} C(3,k) where C(t) = 1+t => C(x)*Sum(k = 0..3, binomial(3, k)), where C(x) = 1 + x
        f(2x) where f(t) = t + x => 2*x + x
        e*x + exp(I*Pi) where e = 3 => e*x + exp(I*Pi), where e = 3
        G(t,z) = 1 + z*G(t,t*z) => G(z) = 1 + z*G(t*z), in powers of z and t
        f(x+1) = 2f(x) => Recurrence: f(x + 1) = 2*f(x)",
    );
    assert!(matches!(tree("x/(1-x) = 1/(1-x) - 1").goal, Goal::Series(spellings) if spellings.len() == 2));
    assert!(tree("A(x) = 1/(1-x)").unknowns.is_empty());
    assert_eq!(tree("a(n) = n^2").goal, Goal::Sequence(0));
}

#[test]
fn dots_are_read_and_echoed() {
    let cases = "x - x^3/3! + x^5/5! - ... => Sum(k >= 0, (-1)^k*x^(2*k + 1)/(2*k + 1)!)
        1 + x + x^2/2 + x^3/6 + ... => Sum(k >= 0, x^k/k!)
        x + x^3 + x^9 + ... => Sum(k >= 0, x^(3^k))
        1 + x + x^3 + x^6 + x^10 + ... => Sum(k >= 0, x^((k^2 + k)/2))
        7 + x^4 + x^5 + ... + x^9 + x^20 => 7 + Sum(k = 4..9, x^k) + x^20
        (1+x)(1+x^2)(1+x^4)...(1+x^64) => Product(k = 0..6, 1 + x^(2^k))
        Sum_{n>0} x^n (1+x)(1+3x)...(1+(2n-1)x) => Sum(n >= 1, x^n*Product(k = 0..n - 1, 1 + (2*k + 1)*x))
        a(n) = a(0)a(n-1) + a(1)a(n-2) + ... + a(n-1)a(0) => a(n) = Sum(k = 0..n - 1, a(k)*a(n - k - 1))
        A(x) = x + x*(A(x) + A(x^2)/2 + A(x^3)/3 + ...) => A(x) = x + x*Sum(k >= 1, A(x^k)/k)
        1/(1+x/(1+x^2/(1+x^3/(1+... (continued fraction). => 1/ContinuedFraction(k >= 1, 1, x^k)
        1/(1-x/(1-x/(1-2x/(1-2x/(1-3x/(1-...)))))) => 1/ContinuedFraction(k >= 0, 1, -(floor(k/2) + 1)*x)
        1/(1-5x/(1-x/(1-x/(1-x/...)))) => 1/(1 + (-5*x)/ContinuedFraction(k >= 0, 1, -x))";
    assert_readings(cases);
    for (text, _) in cases.lines().filter_map(|line| line.split_once(" => ")) {
        assert!(tree(text).notes[0].contains("is read as"), "{text}");
    }
    assert_readings("1/G(1) where G(j) = 1 - j*x/G(j+1) => 1/ContinuedFraction(k >= 1, 1, -k*x)");
}

#[test]
fn doubtful_readings_get_a_note() {
    assert_eq!(tree("1/(1-x)(1-2x)").notes, ["read as `(1/(1-x))*(1-2x)`; for `1/((1-x)*(1-2x))`, write the brackets"]);
    for text in ["1/2x", "e^2x", "sin x/2", "A = 1 + x*A(x^2)", "1/(1-lambda)"] {
        assert_eq!(tree(text).notes.len(), 1, "{text}");
    }
    for text in ["1/2 x", "x^2y", "x/(1-x)*(1+x)", "A(x) = 1 + x*A(x^2)"] {
        assert!(tree(text).notes.is_empty(), "{text}");
    }
}

#[test]
fn options_shape_the_tree() {
    let with = |initial: &str| Reading { initial: Some(initial.to_owned()), ..Reading::default() };
    for initial in ["a(0)=1, a(1)=1", "A(0) = A(1) = 1", "1, 1", "[1,1]", "1 1"] {
        assert_eq!(
            parse("A = x + A^2", &with(initial)).unwrap().to_string(),
            "A(x) = x + A(x)^2, where A(0) = 1, A(1) = 1"
        );
    }
    let system =
        parse("A = x + B^2; B = x*A", &Reading { unknown: Some("B".to_owned()), ..with("a(2)=0, b'(0)=0") }).unwrap();
    let places: Vec<_> = system.conditions.iter().map(|condition| (condition.unknown, condition.place)).collect();
    assert_eq!(places, [(0, Place::Term(2)), (1, Place::Derivative(1))]);
    assert!(system.to_string().starts_with("B(x), where"));
    assert_eq!(parse("1/(1-x)", &with("2")).unwrap().equations.len(), 1);
    let error = parse("A = x + A^2", &with("a(0)=")).unwrap_err();
    assert!(error.span().is_none() && error.message().contains("'a(0)='"));
    let variables = vec!["y".to_owned(), "x".to_owned()];
    assert_eq!(
        parse("1/(1-x)", &Reading { variables: variables.clone(), ..Reading::default() }).unwrap().variables,
        variables
    );
}

#[test]
fn every_function_reads_and_is_in_the_manual() {
    let manual = include_str!("../../../docs/formulas.md");
    for (spellings, count, meaning) in functions::rows() {
        for spelling in spellings.split(' ') {
            assert!(manual.contains(&format!("`{}", spelling.trim_end_matches('['))), "{spelling}");
            let arguments = vec!["x/2"; (*count).min(3)].join(", ");
            let text = match (spelling.chars().last(), meaning) {
                (_, functions::Meaning::Form(_)) => continue,
                (Some('_'), _) => format!("{spelling}2(x)"),
                (Some('['), _) => format!("{spelling}{arguments}]"),
                _ if spelling == "S" => "S(1)".to_owned(),
                _ => format!("{spelling}({arguments})"),
            };
            assert!(super::reads_back(&tree(&text)), "{text}");
        }
    }
}

#[test]
fn whole_numbers_take_every_spelling() {
    let cases = [("1_000_000", 1_000_000), ("10^6", 1_000_000), ("1e9+7", 1_000_000_007), ("2^61-1", (1i64 << 61) - 1)];
    for (text, value) in
        cases.into_iter().chain([("9*10^8", 900_000_000), ("-5", -5), ("2.5e3", 2500), ("119*2**23+1", 998_244_353)])
    {
        assert_eq!(whole_number(text).unwrap(), value);
    }
    for text in ["", "ten", "1.5", "1,000", "2^-1", "1/0", "1 2", "x"] {
        assert_eq!(whole_number(text).unwrap_err().kind(), crate::ErrorKind::InvalidArgument, "{text}");
    }
}
