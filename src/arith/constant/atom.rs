//! The irrational building blocks of constants, and their products.

use std::sync::Arc;

use malachite_base::num::logic::traits::SignificantBits;

use super::Constant;
use crate::arith::{Natural, Rational};
use crate::error::{Error, Result};

/// How deeply roots, logarithms and exponentials of constants may nest.
const MAX_DEPTH: u32 = 32;

/// The largest argument of an atom. It bounds every walk through nested atoms.
const MAX_ARGUMENT_BITS: u64 = 1 << 22;

/// What an atom counts for in the size of a constant, besides its argument.
const ATOM_BITS: u64 = 256;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Atom {
    /// Its exponent is 1.
    I,
    /// A prime, or a number too large to factor. Its exponent lies strictly between 0 and 1.
    Base(Natural),
    Pi,
    E,
    Symbol(u32),
    /// To the exponent q it is exp(q log c), for the principal logarithm of an argument that is not zero. The
    /// exponent is under 1, and negative only if the argument has no inverse among the constants.
    Root(Arc<Argument>),
    /// The principal logarithm. Its exponent is fractional only if it is positive.
    Log(Arc<Argument>),
    /// To the exponent q it is exp(q m), for a monomial m. The argument counts as positive if it is real.
    Exp(Arc<Argument>),
}

/// A constant inside an atom, with what would be slow to find out again.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Argument {
    depth: u32,
    bits: u64,
    pub value: Constant,
    /// Whether it is proved to be a positive real number.
    pub positive: bool,
    symbols: Vec<u32>,
}

impl Argument {
    pub(super) fn new(value: Constant, positive: bool) -> Result<Arc<Self>> {
        let depth = 1 + value.factors().map(|(atom, _)| atom.depth()).max().unwrap_or(0);
        let bits = value.bits();
        if depth > MAX_DEPTH || bits > MAX_ARGUMENT_BITS {
            return Err(Error::limit(format!(
                "an irrational constant nests more than {MAX_DEPTH} deep or has more than {MAX_ARGUMENT_BITS} bits"
            ))
            .with_hint("simplify the constants"));
        }
        Ok(Arc::new(Self { depth, bits, symbols: value.symbols(), value, positive }))
    }
}

impl Atom {
    fn argument(&self) -> Option<&Argument> {
        match self {
            Self::Root(inner) | Self::Log(inner) | Self::Exp(inner) => Some(inner),
            _ => None,
        }
    }

    /// Greater than the depth of every atom inside this one.
    pub(super) fn depth(&self) -> u32 {
        self.argument().map_or(0, |argument| argument.depth)
    }

    pub(super) fn symbols(&self) -> &[u32] {
        match self {
            Self::Symbol(symbol) => std::slice::from_ref(symbol),
            _ => self.argument().map_or(&[], |argument| &argument.symbols),
        }
    }

    /// The size of the number under the atom.
    pub(super) fn inner_bits(&self) -> u64 {
        match self {
            Self::Base(base) => base.significant_bits(),
            _ => self.argument().map_or(0, |argument| argument.bits),
        }
    }

    /// Whether the atom is proved to be real, at any exponent that it may have.
    pub(super) fn is_real(&self) -> bool {
        match self {
            Self::Base(_) | Self::Pi | Self::E => true,
            Self::Root(inner) | Self::Log(inner) | Self::Exp(inner) => inner.positive,
            Self::I | Self::Symbol(_) => false,
        }
    }

    pub(super) fn is_positive(&self) -> bool {
        match self {
            Self::Log(inner) => inner.positive && inner.value.exceeds_one(),
            _ => self.is_real(),
        }
    }
}

/// An atom and its exponent, which is not zero.
pub(super) type Factor = (Atom, Rational);

/// A product of distinct atoms, in order. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial(Option<Arc<[Factor]>>);

impl Monomial {
    pub(super) const ONE: Self = Self(None);

    pub(super) fn new(factors: Vec<Factor>) -> Self {
        Self((!factors.is_empty()).then(|| factors.into()))
    }

    pub(super) fn factors(&self) -> &[Factor] {
        self.0.as_deref().unwrap_or_default()
    }

    pub(super) fn exponent(&self, atom: &Atom) -> Rational {
        self.factors().iter().find(|(own, _)| own == atom).map(|(_, exponent)| exponent.clone()).unwrap_or_default()
    }

    pub(super) fn without(&self, atom: &Atom) -> Self {
        Self::new(self.factors().iter().filter(|(own, _)| own != atom).cloned().collect())
    }

    pub(super) fn bits(&self) -> u64 {
        self.factors().iter().map(|(atom, exponent)| ATOM_BITS + atom.inner_bits() + exponent.significant_bits()).sum()
    }

    pub(super) fn is_real(&self) -> bool {
        self.factors().iter().all(|(atom, _)| atom.is_real())
    }

    pub(super) fn is_positive(&self) -> bool {
        self.factors().iter().all(|(atom, _)| atom.is_positive())
    }

    /// The product, which is a sum if a root of a sum becomes whole.
    pub(crate) fn times(&self, other: &Self) -> Constant {
        let mut factors = self.factors().to_vec();
        for (atom, exponent) in other.factors() {
            match factors.binary_search_by(|(own, _)| own.cmp(atom)) {
                Ok(place) => factors[place].1 += exponent,
                Err(place) => factors.insert(place, (atom.clone(), exponent.clone())),
            }
        }
        Constant::from_factors(factors)
    }
}
