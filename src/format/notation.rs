//! How each syntax spells numbers, polynomials, sums and products.

use std::fmt::Display;

use malachite_base::num::arithmetic::traits::Abs;

use crate::arith::{Integer, Rational, rational_roots, signed_numerator};
use crate::poly::Polynomial;

/// Linear factors are sought in polynomials of up to this degree and size of coefficients.
const MAX_FACTORED_DEGREE: usize = 64;
const MAX_FACTORED_BITS: u64 = 4096;

/// The language in which a recurrence or an equation is written.
///
/// ```
/// use genfun::{Form, Formula, Options, Syntax};
///
/// let recurrence = Formula::parse("1/(1-2*x)")?.recurrence(&Options::new())?;
/// assert_eq!(recurrence.write(Form::Recurrence, Syntax::Mathematica)?, "{a[n] == 2*a[n-1], a[0] == 1}");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// What [`Formula::parse`](crate::Formula::parse) reads.
    #[default]
    Text,
    /// A set, as Maple's gfun takes it.
    Maple,
    /// A list, as `RecurrenceTable` and `DSolve` take it.
    Mathematica,
    /// Declarations and a list of symbolic equations.
    Sage,
    /// The inside of a formula in LaTeX.
    Latex,
}

/// A product with its sign apart. No factor at all stands for 1.
pub(super) struct Product {
    pub is_negative: bool,
    pub factors: Vec<String>,
}

impl Product {
    /// An empty factor stands for 1.
    pub(super) fn times(mut self, factor: String) -> Self {
        self.factors.extend((!factor.is_empty()).then_some(factor));
        self
    }
}

/// Polynomials in the index are written from the highest power, and those in x from the lowest.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variable {
    Index,
    Series,
}

impl Syntax {
    /// Every syntax, with its name on the command line.
    pub const NAMES: &[(&str, Self)] = &[
        ("text", Self::Text),
        ("maple", Self::Maple),
        ("mathematica", Self::Mathematica),
        ("sage", Self::Sage),
        ("latex", Self::Latex),
    ];

    pub(super) fn number(self, value: &Rational) -> String {
        if self != Self::Latex || *value.denominator_ref() == 1u32 {
            return value.to_string();
        }
        let sign = if *value < 0 { "-" } else { "" };
        format!("{sign}\\frac{{{}}}{{{}}}", value.numerator_ref(), value.denominator_ref())
    }

    /// Empty for the exponent 0.
    pub(super) fn power(self, base: &str, exponent: i64) -> String {
        match (exponent, self) {
            (0, _) => String::new(),
            (1, _) => base.to_string(),
            (_, Self::Latex) => format!("{base}^{{{exponent}}}"),
            (..0, _) => format!("{base}^({exponent})"),
            _ => format!("{base}^{exponent}"),
        }
    }

    pub(super) fn call(self, name: &str, argument: impl Display) -> String {
        if self == Self::Mathematica { format!("{name}[{argument}]") } else { format!("{name}({argument})") }
    }

    pub(super) fn equation(self, left: &str, right: &str) -> String {
        format!("{left} {} {right}", if matches!(self, Self::Mathematica | Self::Sage) { "==" } else { "=" })
    }

    /// `gap` stands on each side of a sign between two products.
    pub(super) fn sum(self, products: impl IntoIterator<Item = Product>, gap: &str) -> String {
        let mut text = String::new();
        for Product { is_negative, factors } in products {
            let sign = if is_negative { "-" } else { "+" };
            if !text.is_empty() {
                text.extend([gap, sign, gap]);
            } else if is_negative {
                text += sign;
            }
            text += &if factors.is_empty() {
                "1".into()
            } else {
                factors.join(if self == Self::Latex { " " } else { "*" })
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }

    pub(super) fn monomials(self, polynomial: &Polynomial, variable: Variable) -> Vec<Product> {
        let name = if variable == Variable::Index { "n" } else { "x" };
        let terms = polynomial.coefficients().iter().zip(0..).filter(|(c, _)| **c != 0);
        let mut monomials: Vec<_> = terms.map(|(c, exponent)| constant(c).times(self.power(name, exponent))).collect();
        if variable == Variable::Index {
            monomials.reverse();
        }
        monomials
    }

    /// A polynomial other than zero as its content, its linear factors and the rest.
    pub(super) fn factored(self, polynomial: &Polynomial, variable: Variable) -> Product {
        // The first monomial of each factor is made positive.
        let upright =
            |factor: Polynomial| if self.monomials(&factor, variable)[0].is_negative { -&factor } else { factor };
        let mut roots = vec![];
        if polynomial.degree() <= MAX_FACTORED_DEGREE && polynomial.bits() <= MAX_FACTORED_BITS {
            roots = rational_roots(&polynomial.coefficients().iter().map(Rational::from).collect::<Vec<_>>());
            roots.sort_by_key(|root| *root != 0u32);
        }
        let (mut rest, mut factors) = (polynomial.clone(), vec![]);
        for root in roots {
            let (factor, mut count) =
                (upright(Polynomial::linear(root.denominator_ref(), -signed_numerator(&root))), 0);
            while let Some(quotient) = rest.divided(&factor) {
                (rest, count) = (quotient, count + 1);
            }
            factors.push((factor, count));
        }
        let primitive = upright(rest.primitive());
        let content = constant(&rest.over(&primitive).coefficients()[0]);
        factors.extend((primitive.degree() > 0).then_some((primitive, 1)));
        factors.into_iter().fold(content, |product, (factor, count)| {
            let monomials = self.monomials(&factor, variable);
            let (is_sum, text) = (monomials.len() > 1, self.sum(monomials, ""));
            product.times(self.power(&if is_sum { format!("({text})") } else { text }, count))
        })
    }
}

fn constant(value: &Integer) -> Product {
    let size = value.abs();
    Product { is_negative: *value < 0, factors: (size != 1).then(|| size.to_string()).into_iter().collect() }
}
