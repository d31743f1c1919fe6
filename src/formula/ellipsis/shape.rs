//! Anti-unification: the one expression that covers several, with a slot for each integer that varies.

use crate::arith::Rational;
use crate::formula::ast::{Expr, Function, Kind};
use crate::formula::build;
use std::collections::BTreeMap;

/// The most nodes in the terms that are compared.
const MAX_SIZE: usize = 20_000;
/// The most comparisons, since a failed one may be tried again in another way.
const MAX_STEPS: usize = 5_000;

/// A constant plus multiples of the enclosing indices, by name. The index of a sequence has the empty name.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Affine {
    pub constant: Rational,
    pub multiples: BTreeMap<String, Rational>,
}

impl Affine {
    pub fn scaled(mut self, factor: &Rational) -> Self {
        self.constant *= factor;
        self.multiples.values_mut().for_each(|multiple| *multiple *= factor);
        self.multiples.retain(|_, multiple| *multiple != 0);
        self
    }

    pub fn plus(mut self, other: Self) -> Self {
        self.constant += other.constant;
        for (name, multiple) in other.multiples {
            *self.multiples.entry(name).or_default() += multiple;
        }
        self.multiples.retain(|_, multiple| *multiple != 0);
        self
    }
}

impl From<Rational> for Affine {
    fn from(constant: Rational) -> Self {
        Self { constant, multiples: BTreeMap::new() }
    }
}

/// The values that one place takes in the listed terms.
pub(super) struct Slot {
    pub values: Vec<Affine>,
    pub is_sign: bool,
}

/// One body for each list of terms. In them, slot i is the index [`slot_name`]`(i)`.
pub(super) struct Shape {
    pub bodies: Vec<Expr>,
    pub slots: Vec<Slot>,
    /// The length of the shortest list.
    pub terms: usize,
}

pub(super) fn slot_name(number: usize) -> String {
    format!("#{number}")
}

pub(super) fn common(lists: &[Vec<Expr>], is_sequence: bool) -> Option<Shape> {
    if lists.iter().flatten().map(build::size).sum::<usize>() > MAX_SIZE {
        return None;
    }
    let mut unifier = Unifier { slots: Vec::new(), is_sequence, steps: 0 };
    let bodies = lists.iter().map(|list| unifier.unify(list)).collect::<Option<_>>()?;
    Some(Shape { bodies, slots: unifier.slots, terms: lists.iter().map(Vec::len).min()? })
}

struct Unifier {
    slots: Vec<Slot>,
    is_sequence: bool,
    steps: usize,
}

/// `base^exponent`, above or below the stroke.
#[derive(Clone)]
struct Factor {
    base: Expr,
    exponent: Expr,
    divides: bool,
}

fn literal(value: i32) -> Expr {
    build::integer(value, &(0..0))
}

fn as_power(expr: &Expr) -> (Expr, Expr) {
    match &expr.kind {
        Kind::Power(base, exponent) => ((**base).clone(), (**exponent).clone()),
        _ => (expr.clone(), literal(1)),
    }
}

fn raised(base: Expr, exponent: Expr) -> Expr {
    if exponent == literal(1) { base } else { build::power(base, exponent) }
}

impl Unifier {
    fn affine(&self, expr: &Expr) -> Option<Affine> {
        let named = |name: &str| Affine {
            constant: Rational::from(0),
            multiples: BTreeMap::from([(name.to_owned(), Rational::from(1))]),
        };
        match &expr.kind {
            Kind::Number(value) => Some(value.clone().into()),
            Kind::Index(name) => Some(named(name)),
            Kind::Variable(_) if self.is_sequence => Some(named("")),
            Kind::Negate(inner) => Some(self.affine(inner)?.scaled(&Rational::from(-1))),
            Kind::Add(terms) => {
                terms.iter().try_fold(Affine::default(), |sum, term| Some(sum.plus(self.affine(term)?)))
            }
            Kind::Multiply(factors) => match &factors[..] {
                [Expr { kind: Kind::Number(factor), .. }, other] => {
                    Some(self.affine(other).filter(|other| !other.multiples.is_empty())?.scaled(factor))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn slot(&mut self, values: Vec<Affine>, is_sign: bool) -> Expr {
        self.slots.push(Slot { values, is_sign });
        build::node(Kind::Index(slot_name(self.slots.len() - 1)), &(0..0))
    }

    fn unify(&mut self, items: &[Expr]) -> Option<Expr> {
        let first = items.first()?;
        self.steps += 1;
        if items.iter().all(|item| item == first) {
            return Some(first.clone());
        }
        if self.steps > MAX_STEPS {
            return None;
        }
        if let Some(values) = items.iter().map(|item| self.affine(item)).collect() {
            return Some(self.slot(values, false));
        }
        let before = self.slots.len();
        [Self::as_powers, Self::as_products, Self::pointwise].into_iter().find_map(|way| {
            self.slots.truncate(before);
            way(self, items)
        })
    }

    /// `1, f, f^2`
    fn as_powers(&mut self, items: &[Expr]) -> Option<Expr> {
        let (model, _) = as_power(items.iter().rfind(|item| matches!(item.kind, Kind::Power(..)))?);
        let is_scalar = self.affine(&model).is_some();
        let split =
            |item: &Expr| if *item == literal(1) && !is_scalar { (model.clone(), literal(0)) } else { as_power(item) };
        let (bases, exponents): (Vec<_>, Vec<_>) = items.iter().map(split).unzip();
        if is_scalar || items.iter().any(|item| *item == literal(1)) && bases.iter().any(|base| *base != model) {
            return None;
        }
        Some(raised(self.unify(&bases)?, self.unify(&exponents)?))
    }

    /// Nodes of one kind, child by child.
    fn pointwise(&mut self, items: &[Expr]) -> Option<Expr> {
        let is_plain =
            matches!(items[0].kind, Kind::Add(_) | Kind::Call(..) | Kind::Unknown { .. } | Kind::Defined { .. });
        if !is_plain || !items.iter().all(|item| same_head(item, &items[0])) {
            return None;
        }
        let items: Vec<_> = items.iter().map(with_argument).collect();
        let rows: Vec<_> = items.iter().map(build::children).collect();
        let mut body = items[0].clone();
        for (place, child) in build::children_mut(&mut body).into_iter().enumerate() {
            *child = self.unify(&rows.iter().map(|row| row[place].clone()).collect::<Vec<_>>())?;
        }
        Some(body)
    }

    /// Adds the factors of an expression to the list, and tells whether it is negated.
    fn factors(&self, expr: &Expr, divides: bool, list: &mut Vec<Factor>) -> bool {
        match &expr.kind {
            Kind::Negate(inner) => return !self.factors(inner, divides, list),
            Kind::Reciprocal(inner) => return self.factors(inner, !divides, list),
            Kind::Multiply(all) => {
                return all.iter().fold(false, |negated, factor| negated ^ self.factors(factor, divides, list));
            }
            _ if *expr == literal(1) => return false,
            _ => {}
        }
        let (base, exponent) = as_power(expr);
        // The `2*n` of `2*n*x` is one coefficient.
        if let Some(last) = list.last_mut().filter(|last| last.divides == divides && last.exponent == literal(1))
            && let joined = build::multiply(vec![last.base.clone(), expr.clone()])
            && self.affine(&joined).is_some()
        {
            last.base = joined;
        } else {
            list.push(Factor { base, exponent, divides });
        }
        false
    }

    /// Products, where a coefficient 1 or a power with exponent 0 may be left out.
    fn as_products(&mut self, items: &[Expr]) -> Option<Expr> {
        let is_compound = |item: &Expr| matches!(item.kind, Kind::Negate(_) | Kind::Multiply(_) | Kind::Power(..));
        if !items.iter().any(is_compound) {
            return None;
        }
        let mut lists = vec![Vec::new(); items.len()];
        let signs: Vec<_> = items.iter().zip(&mut lists).map(|(item, list)| self.factors(item, false, list)).collect();
        let model = lists.iter().max_by_key(|list| list.len())?.clone();
        let rows = lists.into_iter().map(|list| self.align(list, &model)).collect::<Option<Vec<_>>>()?;
        let mut factors = Vec::new();
        if signs.iter().any(|&sign| sign != signs[0]) {
            let values = signs.iter().map(|&negated| Rational::from(if negated { -1 } else { 1 }).into());
            factors.push(self.slot(values.collect(), true));
        }
        for (place, model) in model.iter().enumerate() {
            let factor = self.column(&rows.iter().map(|row| row[place].as_ref()).collect::<Vec<_>>(), model)?;
            factors.push(if model.divides { build::reciprocal(factor) } else { factor });
        }
        let product = build::multiply(factors);
        Some(if signs.iter().all(|&negated| negated) { build::negate(product) } else { product })
    }

    /// Puts each factor under the first factor of the model that is like it.
    fn align(&self, list: Vec<Factor>, model: &[Factor]) -> Option<Vec<Option<Factor>>> {
        let mut row = vec![None; model.len()];
        for factor in list {
            let is_scalar = self.affine(&factor.base).is_some();
            let is_like = |&place: &usize| {
                let other = &model[place];
                let alike = if self.affine(&other.base).is_some() {
                    is_scalar
                } else {
                    !is_scalar && same_head(&other.base, &factor.base)
                };
                row[place].is_none() && other.divides == factor.divides && alike
            };
            let place = (0..model.len()).find(is_like)?;
            row[place] = Some(factor);
        }
        Some(row)
    }

    /// The factors in one place of the products, some of them left out.
    fn column(&mut self, column: &[Option<&Factor>], model: &Factor) -> Option<Expr> {
        let same_base = column.iter().flatten().all(|factor| factor.base == model.base);
        let same_exponent = column.iter().flatten().all(|factor| factor.exponent == model.exponent);
        let first_present = column.iter().position(Option::is_some)?;
        let missing = |place: usize| match &model.base.kind {
            Kind::Call(Function::Factorial, _) if same_exponent => {
                let argument = literal(i32::from(place + 1 == first_present));
                Some((build::call(Function::Factorial, vec![argument], &(0..0)), model.exponent.clone()))
            }
            _ if self.affine(&model.base).is_some() && same_exponent => Some((literal(1), model.exponent.clone())),
            _ => same_base.then(|| (model.base.clone(), literal(0))),
        };
        let mut pairs = Vec::new();
        for (place, factor) in column.iter().enumerate() {
            pairs.push(factor.map(|factor| (factor.base.clone(), factor.exponent.clone())).or_else(|| missing(place))?);
        }
        let (bases, exponents): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        Some(raised(self.unify(&bases)?, self.unify(&exponents)?))
    }
}

/// Whether two nodes differ at most in their children.
fn same_head(first: &Expr, second: &Expr) -> bool {
    match (&first.kind, &second.kind) {
        (Kind::Add(first), Kind::Add(second)) => first.len() == second.len(),
        (Kind::Multiply(_), Kind::Multiply(_)) => true,
        (Kind::Call(function, first), Kind::Call(other, second)) => function == other && first.len() == second.len(),
        (Kind::Unknown { unknown, derivative, .. }, Kind::Unknown { unknown: other, derivative: order, .. }) => {
            (unknown, derivative) == (other, order)
        }
        (Kind::Defined { definition, .. }, Kind::Defined { definition: other, .. }) => definition == other,
        (first, second) => first == second,
    }
}

/// The expression, with the implied argument of a definition written out.
fn with_argument(expr: &Expr) -> Expr {
    let mut expr = expr.clone();
    if let Kind::Defined { argument, .. } = &mut expr.kind {
        argument.get_or_insert_with(|| Box::new(build::node(Kind::Variable(0), &(0..0))));
    }
    expr
}
