//! The syntax tree, with every name resolved.

use crate::arith::{Integer, Rational};
use crate::error::Span;

/// A whole text, understood.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tree {
    /// `Some(true)` if the text says that it is an e.g.f., `Some(false)` if it says g.f. or o.g.f.
    pub egf: Option<bool>,
    /// One or two variables for a series (`x` if the text has none); the index, alone, for a sequence.
    pub variables: Vec<String>,
    /// Names given explicitly. One may use the unknowns and earlier definitions, never itself.
    pub definitions: Vec<Definition>,
    /// The series or sequences that the equations determine, in the order in which they appear.
    pub unknowns: Vec<String>,
    pub equations: Vec<Equation>,
    pub conditions: Vec<Condition>,
    pub goal: Goal,
    /// What the user should be told: how an ellipsis or an ambiguous quotient was read.
    pub notes: Vec<String>,
}

/// What the text asks for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Goal {
    /// A series, in one or more spellings that the text says are equal (`f = g`). For a bare equation or
    /// system it is an `Unknown` at the variable.
    Series(Vec<Expr>),
    /// The terms of this unknown sequence. The equations are recurrences or closed forms in `Variable(0)`.
    Sequence(usize),
}

/// `name = body` or `name(x) = body`. A parameter of any name is written as `Variable(0)` in the body.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Definition {
    pub name: String,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Equation {
    pub left: Expr,
    pub right: Expr,
    /// The least value of the index for which a recurrence is claimed: 3 for `n > 2`.
    pub from: Option<Integer>,
    /// The greatest one: 5 for `n < 6`.
    pub to: Option<Integer>,
}

/// A value given to an unknown. The value has no variable in it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub unknown: usize,
    pub place: Place,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// `a(3) = ...`: a term of a sequence, or a coefficient of a series scaled as the output is.
    Term(i64),
    /// `A''(0) = ...`: a derivative of a series at 0.
    Derivative(u32),
}

/// An expression. Equality ignores spans.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    /// Never negative.
    Number(Rational),
    Pi,
    E,
    I,
    /// An entry of [`Tree::variables`].
    Variable(usize),
    /// The index of the innermost enclosing sum, product or continued fraction that has this name.
    Index(String),
    /// An entry of [`Tree::definitions`], with the argument, if any, in place of `Variable(0)`.
    Defined {
        definition: usize,
        argument: Option<Box<Expr>>,
    },
    /// A derivative of an unknown series at an argument (a bare `A` has `Variable(0)`), or the term of an
    /// unknown sequence at an index.
    Unknown {
        unknown: usize,
        derivative: u32,
        argument: Box<Expr>,
    },
    /// Flat, so that a long sum is not deep. A subtracted term is a `Negate`.
    Add(Vec<Expr>),
    Negate(Box<Expr>),
    /// Flat too. A divisor is a `Reciprocal`.
    Multiply(Vec<Expr>),
    Reciprocal(Box<Expr>),
    Power(Box<Expr>, Box<Expr>),
    /// The number of arguments is checked already.
    Call(Function, Vec<Expr>),
    /// The series pFq(upper; lower; argument).
    Hypergeometric {
        upper: Vec<Expr>,
        lower: Vec<Expr>,
        argument: Box<Expr>,
    },
    /// The derivative by an entry of [`Tree::variables`].
    Derivative(Box<Expr>, usize),
    /// The integral from 0 in an entry of [`Tree::variables`].
    Integral(Box<Expr>, usize),
    Sum(Box<Iteration>),
    Product(Box<Iteration>),
    /// T(from), where T(k) = partial(k) + numerator(k) / T(k + 1) without end.
    ContinuedFraction {
        index: String,
        from: i64,
        partial: Box<Expr>,
        numerator: Box<Expr>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Iteration {
    pub index: String,
    pub range: Range,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Range {
    /// Both ends count; `None` is infinite.
    Between(Option<Expr>, Option<Expr>),
    /// The positive divisors.
    Divisors(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    // Of one series.
    Exp,
    Log,
    Sqrt,
    Cbrt,
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
    Sinh,
    Cosh,
    Tanh,
    Coth,
    Sech,
    Csch,
    Asin,
    Acos,
    Atan,
    Acot,
    Asec,
    Acsc,
    Asinh,
    Acosh,
    Atanh,
    Acoth,
    Asech,
    Acsch,
    Reversion,
    LambertW,
    Erf,
    Erfi,
    /// Jacobi's theta constants, of the nome.
    Theta2,
    Theta3,
    Theta4,
    /// Dedekind's eta, of the nome.
    Eta,
    // Of two arguments, the order first.
    BesselI,
    BesselJ,
    Polylog,
    /// `root(f, k)`.
    Root,
    /// `compose(f, g)`: f with g in place of the variable.
    Compose,
    // Of numbers, which may depend on an index.
    Factorial,
    DoubleFactorial,
    Gamma,
    /// Its upper argument may be a series.
    Binomial,
    /// The rising factorial; its first argument may be a series.
    Pochhammer,
    Floor,
    Ceiling,
    Round,
    Abs,
    Sign,
    /// `mod(a, b)` and `a mod b`.
    Mod,
    /// These four take one or more arguments.
    Min,
    Max,
    Gcd,
    Lcm,
    Totient,
    Moebius,
    /// `sigma(n)`, or `sigma(n, k)` for the sum of the kth powers of the divisors.
    Sigma,
    DivisorCount,
    /// The number of distinct prime factors.
    Omega,
    BigOmega,
    Prime,
    PrimePi,
    Fibonacci,
    Lucas,
    Catalan,
    Bell,
    Bernoulli,
    Harmonic,
    Partitions,
    /// Signed.
    Stirling1,
    Stirling2,
}
