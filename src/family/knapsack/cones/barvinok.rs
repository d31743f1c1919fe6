//! Barvinok's signed decomposition of the dual of a denumerant cone.
//!
//! The points x >= 0 with a.x = t modulo f form a coset of a lattice of index f. Its dual is Z^d + Z a/f, and the dual
//! cone is again the orthant. A cone is split at a short vector of that lattice, found by LLL, until its generators
//! are a basis. Lower-dimensional cones are dropped, since their duals hold a line (Brion).
//!
//! Everything is in the coordinates of the cone's generators, times its index, so that it stays whole. The class of a
//! dual vector u is the c for which u - c a/f is in Z^d: then u.x is c t/f modulo 1 on the whole coset.

use malachite_base::num::arithmetic::traits::{DivExact, DivRound, ExtendedGcd, Mod};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::rounding_modes::RoundingMode::Nearest;

use super::lll::{Whole, reduce};
use crate::arith::{Integer, Natural};

#[derive(Clone, Debug)]
pub(super) struct Cone<W> {
    pub negative: bool,
    pub index: W,
    /// A basis of the lattice: d vectors, each followed by its class.
    basis: Vec<W>,
    /// Of the generators.
    pub classes: Vec<W>,
    /// The coordinates of the coins. At index 1 they are the amounts that the edges of the primal cone add.
    pub amounts: Vec<W>,
    /// The same of a vector in general position, for the limit where an amount is 0.
    pub slacks: Vec<W>,
}

/// In machine words while those suffice.
pub(super) enum Either {
    Narrow(Cone<i128>),
    Wide(Cone<Integer>),
}

impl<W: Whole> Cone<W> {
    pub(super) fn map<V>(&self, convert: impl Fn(&W) -> Option<V>) -> Option<Cone<V>> {
        let all = |values: &[W]| values.iter().map(&convert).collect::<Option<Vec<V>>>();
        let (basis, classes) = (all(&self.basis)?, all(&self.classes)?);
        Some(Cone {
            negative: self.negative,
            index: convert(&self.index)?,
            basis,
            classes,
            amounts: all(&self.amounts)?,
            slacks: all(&self.slacks)?,
        })
    }

    /// A lattice vector with coordinates of at most half the index, not all 0, and their sum small. `None` on overflow.
    fn short_vector(&mut self, period: &W) -> Option<Vec<W>> {
        let dimension = self.classes.len();
        reduce(&mut self.basis, dimension, &self.index, period)?;
        let rows = || self.basis.chunks(dimension + 1);
        let index = self.index.to_f64();
        let scaled: Vec<f64> = rows().flat_map(|row| row[..dimension].iter().map(|k| k.to_f64() / index)).collect();
        let size = |first: usize, second: usize, sign: f64| {
            let sum = |k| scaled[first * dimension + k] + sign * scaled[second * dimension + k];
            let size: f64 = (0..dimension).map(sum).map(|k: f64| (k - k.round_ties_even()).abs()).sum();
            if size * index < 0.5 { f64::INFINITY } else { size }
        };
        let pairs = (0..dimension)
            .flat_map(|first| (0..first).flat_map(move |second| [(first, second, 1), (first, second, -1)]));
        let candidates = (0..dimension).map(|row| (row, row, 0)).chain(pairs);
        let best = candidates
            .map(|(first, second, sign)| (size(first, second, sign.into()), first, second, sign))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        // Rounding may have misled the choice. Some basis vector is no whole combination of the generators.
        for (first, second, sign) in
            [(best.1, best.2, best.3)].into_iter().chain((0..dimension).map(|row| (row, row, 0)))
        {
            let sums = rows().nth(first)?.iter().zip(rows().nth(second)?).map(|(a, b)| a.sub_mul(b, &W::from(-sign)));
            let mut vector = sums.collect::<Option<Vec<W>>>()?;
            for k in 0..dimension {
                let multiple = vector[k].nearest(&self.index);
                vector[k] = vector[k].sub_mul(&multiple, &self.index)?;
                vector[dimension] = vector[dimension].sub_mul(&multiple, &self.classes[k])?.modulo(period);
            }
            if vector[..dimension].iter().any(|k| *k != W::from(0)) {
                return Some(vector);
            }
        }
        None
    }

    /// The cones in which one generator gives way to a short vector. `None` on overflow.
    fn split(&mut self, period: &W) -> Option<Vec<Self>> {
        let (dimension, zero) = (self.classes.len(), W::from(0));
        let mut vector = self.short_vector(period)?;
        if vector[..dimension].iter().all(|k| *k <= zero) {
            vector = vector.iter().map(Whole::negated).collect::<Option<_>>()?;
            vector[dimension] = vector[dimension].modulo(period);
        }
        let child = |replaced: usize| {
            let (pivot, negative) = (&vector[replaced], vector[replaced] < zero);
            let signed = |value: W| if negative { value.negated() } else { Some(value) };
            let transform = |row: &mut [W]| {
                for k in (0..dimension).filter(|&k| k != replaced) {
                    row[k] = signed(W::cross(pivot, &row[k], &vector[k], &row[replaced], &self.index)?)?;
                }
                signed(row[replaced].clone()).map(|value| row[replaced] = value)
            };
            let mut child = Self { negative: self.negative ^ negative, index: signed(pivot.clone())?, ..self.clone() };
            child.classes[replaced] = vector[dimension].clone();
            if child.index == W::from(1) {
                child.basis.clear();
            }
            child
                .basis
                .chunks_mut(dimension + 1)
                .chain([&mut child.amounts[..], &mut child.slacks])
                .try_for_each(transform)?;
            Some(child)
        };
        (0..dimension).filter(|&k| vector[k] != zero).map(child).collect()
    }
}

impl Either {
    /// The orthant. The period and the coins have no common factor.
    pub(super) fn orthant(period: &Natural, coins: &[Natural], slacks: &[Integer]) -> Self {
        // The lattice is spanned by f e_k, of class 0, and by a, of class 1. Euclid's algorithm on each coordinate in
        // turn takes one vector of a triangular basis out of the last.
        let (f, dimension) = (Integer::from(period), coins.len());
        let mut rest: Vec<Integer> =
            coins.iter().map(|coin| Integer::from(coin % period)).chain([Integer::ONE]).collect();
        let mut basis = vec![];
        for k in 0..dimension {
            let (gcd, factor, _) = (&rest[k]).extended_gcd(&f);
            basis.extend(rest.iter().map(|entry| (entry * &factor).mod_op(&f)));
            basis[k * (dimension + 1) + k] = Integer::from(&gcd);
            let multiple = Integer::from(period / gcd);
            rest.iter_mut().for_each(|entry| *entry = (&*entry * &multiple).mod_op(&f));
        }
        let (amounts, slacks) = (
            coins.iter().map(|coin| Integer::from(coin * period)).collect(),
            slacks.iter().map(|slack| slack * &f).collect(),
        );
        Self::narrowed(Cone {
            negative: false,
            index: f,
            basis,
            classes: vec![Integer::ZERO; dimension],
            amounts,
            slacks,
        })
    }

    fn narrowed(cone: Cone<Integer>) -> Self {
        cone.map(|value| i128::try_from(value).ok()).map_or(Self::Wide(cone), Self::Narrow)
    }

    pub(super) fn wide(&self) -> Cone<Integer> {
        match self {
            Self::Narrow(cone) => cone.map(|&value| Some(value.into())).expect("each word is an integer"),
            Self::Wide(cone) => cone.clone(),
        }
    }

    pub(super) fn is_unimodular(&self) -> bool {
        match self {
            Self::Narrow(cone) => cone.index == 1,
            Self::Wide(cone) => cone.index == 1,
        }
    }

    pub(super) fn split(self, period: &Natural) -> Vec<Self> {
        if let (Self::Narrow(cone), Ok(period)) = (&self, i128::try_from(period))
            && let Some(children) = cone.clone().split(&period)
        {
            return children.into_iter().map(Self::Narrow).collect();
        }
        self.wide().split(&period.into()).expect("integers do not overflow").into_iter().map(Self::narrowed).collect()
    }
}

impl Whole for Integer {
    fn sub_mul(&self, a: &Self, b: &Self) -> Option<Self> {
        Some(self - a * b)
    }

    fn cross(a: &Self, b: &Self, c: &Self, d: &Self, divisor: &Self) -> Option<Self> {
        Some((a * b - c * d).div_exact(divisor))
    }

    fn nearest(&self, divisor: &Self) -> Self {
        self.div_round(divisor, Nearest).0
    }

    fn modulo(&self, modulus: &Self) -> Self {
        self.mod_op(modulus)
    }

    fn to_f64(&self) -> f64 {
        crate::arith::log2(self.unsigned_abs_ref()).exp2() * f64::from(i8::from(*self > 0) - i8::from(*self < 0))
    }

    fn from_f64(value: f64) -> Option<Self> {
        Self::try_from(value).ok()
    }
}

impl Whole for i128 {
    #[inline]
    fn sub_mul(&self, a: &Self, b: &Self) -> Option<Self> {
        self.checked_sub(product(*a, *b)?)
    }

    #[inline]
    fn cross(a: &Self, b: &Self, c: &Self, d: &Self, divisor: &Self) -> Option<Self> {
        Some(quotient(product(*a, *b)?.checked_sub(product(*c, *d)?)?, *divisor))
    }

    #[inline]
    fn nearest(&self, divisor: &Self) -> Self {
        let whole = quotient(*self, *divisor);
        let rest = self - whole * divisor;
        if rest.unsigned_abs() > divisor.unsigned_abs() / 2 { whole + rest.signum() } else { whole }
    }

    #[inline]
    fn modulo(&self, modulus: &Self) -> Self {
        let rest = self - quotient(*self, *modulus) * modulus;
        if rest < 0 { rest + modulus } else { rest }
    }

    #[inline]
    fn to_f64(&self) -> f64 {
        i64::try_from(*self).map_or_else(|_| *self as f64, |short| short as f64)
    }

    #[inline]
    fn from_f64(value: f64) -> Option<Self> {
        (value.abs() < 1e18).then(|| (value as i64).into())
    }
}

#[inline]
fn product(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

/// By a positive divisor.
#[inline]
fn quotient(a: i128, divisor: i128) -> i128 {
    match (i64::try_from(a), i64::try_from(divisor)) {
        (Ok(a), Ok(divisor)) => (a / divisor).into(),
        _ => a / divisor,
    }
}
