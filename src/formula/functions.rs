//! The one table of functions and their aliases.

use super::ast::Function::{self, *};
use Meaning::{Form, Plain, Shorthand};
use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    /// A function that the tree has a node for.
    Plain(Function),
    /// A formula in the arguments `a`, `b`, `c` and the spare index `j`.
    Shorthand(&'static str),
    /// A notation with a grammar of its own.
    Form(Notation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    Sum,
    Product,
    /// PARI's `sumdiv(n, d, f)`.
    DivisorSum,
    ContinuedFraction,
    Derivative,
    Integral,
    Hypergeometric,
    /// Jacobi's functions, with the number first.
    Theta,
    /// SymPy's `Eq(f, g)`.
    Equation,
}

/// Any number of arguments but none.
pub(super) const MANY: usize = usize::MAX;

/// The spellings, the number of arguments and the meaning. The printer uses the first spelling.
///
/// Case does not matter unless it tells two rows apart. A spelling that ends in `_` takes its first argument as
/// a subscript, and one that ends in `[` holds with square brackets only, where Mathematica differs from the rest.
pub(super) type Row = (&'static str, usize, Meaning);

/// Names that a formula cannot define anew.
const RESERVED: &[Row] = &[
    ("exp", 1, Plain(Exp)),
    ("log ln", 1, Plain(Log)),
    ("log_ log[", 2, Shorthand("log(b)/log(a)")),
    ("log", 2, Shorthand("log(a)/log(b)")),
    ("log2", 1, Shorthand("log(a)/log(2)")),
    ("log10", 1, Shorthand("log(a)/log(10)")),
    ("log1p", 1, Shorthand("log(1+a)")),
    ("expm1", 1, Shorthand("exp(a)-1")),
    ("sqrt", 1, Plain(Sqrt)),
    ("cbrt CubeRoot", 1, Plain(Cbrt)),
    ("root surd sqrtn real_root", 2, Plain(Root)),
    ("pow", 2, Shorthand("a^b")),
    ("Rational", 2, Shorthand("a/b")),
    ("Integer S", 1, Shorthand("a")),
    ("sin", 1, Plain(Sin)),
    ("cos", 1, Plain(Cos)),
    ("tan", 1, Plain(Tan)),
    ("cot cotan", 1, Plain(Cot)),
    ("sec", 1, Plain(Sec)),
    ("csc cosec", 1, Plain(Csc)),
    ("sinh", 1, Plain(Sinh)),
    ("cosh", 1, Plain(Cosh)),
    ("tanh", 1, Plain(Tanh)),
    ("coth cotanh", 1, Plain(Coth)),
    ("sech", 1, Plain(Sech)),
    ("csch cosech", 1, Plain(Csch)),
    ("arcsin asin", 1, Plain(Asin)),
    ("arccos acos", 1, Plain(Acos)),
    ("arctan atan", 1, Plain(Atan)),
    ("arccot acot", 1, Plain(Acot)),
    ("arcsec asec", 1, Plain(Asec)),
    ("arccsc acsc", 1, Plain(Acsc)),
    ("arcsinh asinh arsinh", 1, Plain(Asinh)),
    ("arccosh acosh arcosh", 1, Plain(Acosh)),
    ("arctanh atanh artanh", 1, Plain(Atanh)),
    ("arccoth acoth arcoth", 1, Plain(Acoth)),
    ("arcsech asech arsech", 1, Plain(Asech)),
    ("arccsch acsch arcsch", 1, Plain(Acsch)),
    ("reversion Series_Reversion SeriesReversion serreverse InverseSeries revert", 1, Plain(Reversion)),
    ("compose", 2, Plain(Compose)),
    ("LambertW Lambert_W ProductLog W", 1, Plain(LambertW)),
    ("erf", 1, Plain(Erf)),
    ("erfc", 1, Shorthand("1-erf(a)")),
    ("erfi", 1, Plain(Erfi)),
    ("BesselI Bessel_I BesselI_ I_", 2, Plain(BesselI)),
    ("BesselJ Bessel_J BesselJ_ J_", 2, Plain(BesselJ)),
    ("polylog Li_", 2, Plain(Polylog)),
    ("EllipticK[", 1, Shorthand("Pi/2*hypergeom([1/2,1/2],[1],a)")),
    ("EllipticK", 1, Shorthand("Pi/2*hypergeom([1/2,1/2],[1],a^2)")),
    ("EllipticE[", 1, Shorthand("Pi/2*hypergeom([-1/2,1/2],[1],a)")),
    ("EllipticE", 1, Shorthand("Pi/2*hypergeom([-1/2,1/2],[1],a^2)")),
    ("agm ArithmeticGeometricMean", 2, Shorthand("(a+b)/2/hypergeom([1/2,1/2],[1],((a-b)/(a+b))^2)")),
    ("theta2 JacobiTheta2", 1, Plain(Theta2)),
    ("theta3 JacobiTheta3", 1, Plain(Theta3)),
    ("theta4 JacobiTheta4", 1, Plain(Theta4)),
    ("theta_ EllipticTheta jtheta", MANY, Form(Notation::Theta)),
    ("QPochhammer qp", 1, Shorthand("Product(j=1..oo, 1-a^j)")),
    ("QPochhammer qp", 2, Shorthand("Product(j=0..oo, 1-a*b^j)")),
    ("QPochhammer qp", 3, Shorthand("Product(j=0..c-1, 1-a*b^j)")),
    ("hypergeom hyper hypergeometric HypergeometricPFQ pFq F", MANY, Form(Notation::Hypergeometric)),
    ("Sum add summation suminf", MANY, Form(Notation::Sum)),
    ("Product prod mul prodinf", MANY, Form(Notation::Product)),
    ("sumdiv", MANY, Form(Notation::DivisorSum)),
    ("ContinuedFraction", MANY, Form(Notation::ContinuedFraction)),
    ("derivative diff deriv D", MANY, Form(Notation::Derivative)),
    ("integral int integrate intformal", MANY, Form(Notation::Integral)),
    ("Eq", MANY, Form(Notation::Equation)),
    ("factorial", 1, Plain(Factorial)),
    ("doublefactorial factorial2", 1, Plain(DoubleFactorial)),
    ("binomial binom comb C", 2, Plain(Binomial)),
    ("pochhammer RisingFactorial rising_factorial rf", 2, Plain(Pochhammer)),
    ("FallingFactorial falling_factorial FactorialPower ff", 2, Shorthand("binomial(a,b)*b!")),
    ("floor", 1, Plain(Floor)),
    ("ceiling ceil", 1, Plain(Ceiling)),
    ("round", 1, Plain(Round)),
    ("abs", 1, Plain(Abs)),
    ("sign sgn signum", 1, Plain(Sign)),
    ("mod", 2, Plain(Mod)),
    ("min", MANY, Plain(Min)),
    ("max", MANY, Plain(Max)),
    ("gcd igcd", MANY, Plain(Gcd)),
    ("lcm ilcm", MANY, Plain(Lcm)),
];

/// Names that give way to a formula's own definition.
const YIELDING: &[Row] = &[
    ("eta DedekindEta", 1, Plain(Eta)),
    ("Gamma", 1, Plain(Gamma)),
    ("phi totient EulerPhi euler_phi", 1, Plain(Totient)),
    ("mu moebius mobius MoebiusMu", 1, Plain(Moebius)),
    ("sigma divisor_sigma", 1, Plain(Sigma)),
    ("sigma divisor_sigma", 2, Plain(Sigma)),
    ("sigma_ DivisorSigma", 2, Shorthand("sigma(b,a)")),
    ("tau numdiv divisor_count", 1, Plain(DivisorCount)),
    ("omega PrimeNu", 1, Plain(Omega)),
    ("bigomega PrimeOmega Omega", 1, Plain(BigOmega)),
    ("prime ithprime", 1, Plain(Prime)),
    ("primepi prime_pi", 1, Plain(PrimePi)),
    ("Fibonacci Fib", 1, Plain(Fibonacci)),
    ("Lucas LucasL", 1, Plain(Lucas)),
    ("Catalan CatalanNumber", 1, Plain(Catalan)),
    ("Bell BellB", 1, Plain(Bell)),
    ("Bernoulli BernoulliB bernfrac", 1, Plain(Bernoulli)),
    ("harmonic HarmonicNumber", 1, Plain(Harmonic)),
    ("numbpart partitions PartitionsP npartitions", 1, Plain(Partitions)),
    ("Stirling1 StirlingS1", 2, Plain(Stirling1)),
    ("Stirling2 StirlingS2", 2, Plain(Stirling2)),
];

pub(super) fn rows() -> impl Iterator<Item = &'static Row> {
    RESERVED.iter().chain(YIELDING)
}

struct Spelling {
    name: &'static str,
    /// `_`, `[` or nothing.
    mark: &'static str,
    row: &'static Row,
}

/// The spellings, by name in lower case.
static SPELLINGS: LazyLock<HashMap<String, Vec<Spelling>>> = LazyLock::new(|| {
    let mut spellings = HashMap::<_, Vec<_>>::with_capacity(256);
    for (row, spelling) in rows().flat_map(|row| row.0.split(' ').map(move |spelling| (row, spelling))) {
        let (name, mark) = spelling.split_at(spelling.trim_end_matches(['_', '[']).len());
        spellings.entry(name.to_ascii_lowercase()).or_default().push(Spelling { name, mark, row });
    }
    spellings
});

fn spellings(name: &str) -> impl Iterator<Item = &'static Spelling> {
    let all = SPELLINGS.get(&name.to_ascii_lowercase()).map_or(&[][..], Vec::as_slice);
    let exact = name.len() == 1 || all.iter().any(|spelling| spelling.name == name);
    all.iter().filter(move |spelling| !exact || spelling.name == name)
}

/// Whether a word of several letters names a function. A single letter does only in the right company.
pub(super) fn is_known(name: &str) -> bool {
    name.len() > 1 && (spellings(name).next().is_some() || hypergeometric_orders(name).is_some())
}

pub(super) fn is_reserved(name: &str) -> bool {
    is_known(name) && name != "theta" && !spellings(name).any(|spelling| YIELDING.contains(spelling.row))
}

/// The rows for a name written with this mark: `_` for a subscript, `[` for square brackets, or nothing.
pub(super) fn lookup(name: &str, mark: &str) -> Vec<&'static Row> {
    let marked = spellings(name).filter(|spelling| !mark.is_empty() && spelling.mark == mark);
    let unmarked = spellings(name).filter(|spelling| mark != "_" && spelling.mark.is_empty());
    marked.chain(unmarked).map(|spelling| spelling.row).collect()
}

pub(super) fn notation(name: &str) -> Option<Notation> {
    let listed = spellings(name).find_map(|spelling| if let Form(form) = spelling.row.2 { Some(form) } else { None });
    listed.or(hypergeometric_orders(name).map(|_| Notation::Hypergeometric))
}

/// The numbers p and q in `2F1`, `Hypergeometric2F1` or `hyp2f1`.
pub(super) fn hypergeometric_orders(name: &str) -> Option<(usize, usize)> {
    let (prefix, orders) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let (upper, lower) = orders.split_once(['F', 'f'])?;
    let known = ["", "hyp", "hypergeom", "hypergeometric"].iter().any(|known| known.eq_ignore_ascii_case(prefix));
    upper.parse().ok().zip(lower.parse().ok()).filter(|_| known)
}

/// The spellings of a function, the usual one first.
pub(super) fn names_of(function: Function) -> impl Iterator<Item = &'static str> {
    rows().filter(move |row| row.2 == Plain(function)).flat_map(|row| row.0.split(' '))
}

/// The function whose name is a slip of the hand away from the word.
pub(super) fn nearest(word: &str) -> Option<&'static str> {
    let allowed = match word.len() {
        3..=5 => 1,
        6..=30 => 2,
        _ => return None,
    };
    let word = word.to_ascii_lowercase();
    let names = rows().flat_map(|row| row.0.split(' ')).filter(|name| name.len() > 2 && !name.ends_with(['_', '[']));
    let distances = names.map(|name| (strsim::osa_distance(&word, &name.to_ascii_lowercase()), name));
    distances.filter(|(distance, _)| *distance <= allowed).min_by_key(|(distance, _)| *distance).map(|(_, name)| name)
}
