//! The law that the integers in a slot follow. A law needs one value more than it has parameters.

use super::shape::{Affine, Shape, Slot, slot_name};
use crate::arith::{Integer, Natural, Rational};
use crate::formula::ast::{Expr, Function, Kind};
use crate::formula::build;
use malachite_base::num::arithmetic::traits::{Abs, Factorial, Lcm, Pow};
use malachite_base::num::logic::traits::SignificantBits;

const MAX_DEGREE: usize = 4;
/// How far a law that is not linear is followed in search of the last term.
const MAX_SEARCH: i64 = 1000;
/// The most bits in a listed integer.
const MAX_BITS: u64 = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    Endless,
    /// The final value of each slot is that of the term after the dots.
    EndsInLast,
}

/// The general terms, for an index from `first` to `last`.
pub(super) struct Pattern {
    pub bodies: Vec<Expr>,
    pub first: i64,
    pub last: Option<Expr>,
    /// What the slots hold in the first term that is not listed.
    pub next: Vec<Option<Rational>>,
}

/// A function of the position, which counts from 0.
#[derive(Clone, Debug)]
enum Law {
    /// By its coefficients, the constant first.
    Polynomial(Vec<Rational>),
    /// `scale * ratio^position + shift`
    Geometric { scale: Rational, ratio: Rational, shift: Rational },
    /// `(position + offset)!`
    Factorial(i64),
    /// Another law with alternating signs.
    Alternating(Box<Law>),
    /// One law for the even positions and one for the odd.
    Interleaved(Box<[Law; 2]>),
}

pub(super) fn fit(shape: Shape, evidence: Evidence, index: &str) -> Option<Pattern> {
    let Shape { mut bodies, slots, terms } = shape;
    let listed = |slot: &Slot| slot.values.len() - usize::from(evidence == Evidence::EndsInLast);
    let is_plain = |slot: &Slot| {
        let is_small = slot.values.iter().all(|value| value.constant.significant_bits() <= MAX_BITS);
        is_small && slot.values[..listed(slot)].iter().all(|value| value.multiples == slot.values[0].multiples)
    };
    if terms < 2 || !slots.iter().all(is_plain) {
        return None;
    }
    let constants =
        |slot: &Slot| slot.values[..listed(slot)].iter().map(|value| value.constant.clone()).collect::<Vec<_>>();
    let (laws, last) = match evidence {
        Evidence::Endless => {
            (slots.iter().map(|slot| endless(&constants(slot), slot.is_sign)).collect::<Option<Vec<_>>>()?, None)
        }
        Evidence::EndsInLast => {
            let candidates: Vec<_> = slots.iter().map(|slot| toward_last(&constants(slot), slot)).collect();
            let (laws, last) = ending(&slots, &candidates, terms - 1)?;
            (laws, Some(last))
        }
    };
    let first = natural_start(&laws);
    let position = Position { index: build::node(Kind::Index(index.to_owned()), &(0..0)), first };
    for (number, (law, slot)) in laws.iter().zip(&slots).enumerate() {
        let outer = multiples(&slot.values[0])?;
        let value = law.expr(&position);
        let value =
            if outer.is_empty() { value } else { build::add(outer.into_iter().chain(terms_of(value)).collect()) };
        for body in &mut bodies {
            build::replace(body, &slot_name(number), &mut |place| *place = value.clone());
        }
    }
    let last = match last.map(|last| last.plus(Rational::from(first).into())) {
        Some(last) => {
            let constant = Some(Integer::try_from(&last.constant).ok()?).filter(|constant| *constant != 0);
            Some(build::add(
                multiples(&last)?
                    .into_iter()
                    .chain(constant.map(|constant| build::integer(constant, &(0..0))))
                    .collect(),
            ))
        }
        None => None,
    };
    let next = laws.iter().map(|law| law.at(terms as i64)).collect();
    Some(Pattern { bodies, first, last, next })
}

/// The law of values that go on without end. Two values are enough if they are 1 and 2, or signs.
fn endless(values: &[Rational], is_sign: bool) -> Option<Law> {
    let counts = values == [Rational::from(1), Rational::from(2)];
    laws(values, usize::from(!counts && !is_sign), is_sign).into_iter().next()
}

/// The laws that the last term could confirm. From one value, the step is 1 toward the last.
fn toward_last(values: &[Rational], slot: &Slot) -> Vec<Law> {
    let [only] = values else { return laws(values, 0, slot.is_sign) };
    let distance = slot.values[1].clone().plus(slot.values[0].clone().scaled(&Rational::from(-1)));
    let step = distance.multiples.values().next().unwrap_or(&distance.constant);
    let is_unit = distance.multiples.values().all(|multiple| multiple.abs() == 1);
    let step = Rational::from(i32::from(*step > 0) - i32::from(*step < 0));
    Vec::from_iter((is_unit && !slot.is_sign).then(|| Law::Polynomial(vec![only.clone(), step])))
}

/// The laws that fit with `spare` values to spare, the simplest first.
fn laws(values: &[Rational], spare: usize, is_sign: bool) -> Vec<Law> {
    let fits = |law: &Law| (0..).zip(values).all(|(position, value)| law.at(position).as_ref() == Some(value));
    let allows = |parameters: usize| values.len() >= parameters + spare;
    let mut found = Vec::new();
    let alternates = values.len() > 1 && values.windows(2).all(|two| &two[0] * &two[1] < 0);
    if alternates {
        let unsigned: Vec<_> =
            (0..).zip(values).map(|(at, value)| if at % 2 == 0 { value.clone() } else { -value }).collect();
        found.extend(laws(&unsigned, spare, false).into_iter().map(|law| Law::Alternating(Box::new(law))));
    }
    if is_sign {
        return found;
    }
    let polynomials = |degrees: std::ops::RangeInclusive<usize>| {
        degrees.filter(|degree| allows(degree + 1)).map(|degree| interpolate(&values[..=degree]))
    };
    found.extend(polynomials(0..=1));
    if allows(2) {
        found.extend(geometric(values, Rational::from(0)));
        found.extend((2..=MAX_DEGREE).flat_map(|degree| (0..4).map(move |offset| shifted_power(degree, offset))));
        found.extend((0..4).map(Law::Factorial));
    }
    found.extend(polynomials(2..=2));
    if allows(3)
        && let [first, second, third, ..] = values
        && first + third != second + second
    {
        found.extend(geometric(values, (first * third - second * second) / (first + third - second - second)));
    }
    found.extend(interleaved(values, spare));
    found.extend(polynomials(3..=MAX_DEGREE).filter(|_| values.len() > MAX_DEGREE));
    found.retain(fits);
    found
}

/// The polynomial through the values, by Newton's differences.
fn interpolate(values: &[Rational]) -> Law {
    let (mut differences, mut basis) = (values.to_vec(), vec![Rational::from(1)]);
    let mut coefficients = vec![Rational::from(0); values.len()];
    for order in 0..values.len() {
        coefficients.iter_mut().zip(&basis).for_each(|(coefficient, term)| *coefficient += term * &differences[0]);
        differences = differences.windows(2).map(|two| &two[1] - &two[0]).collect();
        basis =
            times_linear(&basis, -(order as i64)).into_iter().map(|term| term / Rational::from(order + 1)).collect();
    }
    Law::Polynomial(coefficients)
}

/// The polynomial times `position + constant`.
fn times_linear(polynomial: &[Rational], constant: i64) -> Vec<Rational> {
    let mut product = [&[Rational::from(0)], polynomial].concat();
    product.iter_mut().zip(polynomial).for_each(|(term, lower)| *term += lower * Rational::from(constant));
    product
}

fn shifted_power(degree: usize, offset: i64) -> Law {
    Law::Polynomial((0..degree).fold(vec![Rational::from(1)], |power, _| times_linear(&power, offset)))
}

/// With a whole ratio only: other fits are coincidences.
fn geometric(values: &[Rational], shift: Rational) -> Option<Law> {
    let scale = Some(&values[0] - &shift).filter(|scale| *scale != 0)?;
    let ratio = (values.get(1)? - &shift) / &scale;
    (ratio > 1 && *ratio.denominator_ref() == 1u32 && *shift.denominator_ref() == 1u32).then_some(Law::Geometric {
        scale,
        ratio,
        shift,
    })
}

/// As in 1, 1, 2, 2, 3 or 1, 2, 1, 4, 1, 6.
fn interleaved(values: &[Rational], spare: usize) -> Option<Law> {
    let half = |parity: usize| values.iter().skip(parity).step_by(2).cloned().collect::<Vec<_>>();
    let [even, odd] = [half(0), half(1)];
    let step = |half: &[Rational]| Some(half.get(1)? - &half[0]);
    let is_confirmed = |half: &[Rational]| half.len() >= 2 + spare || step(half).is_some_and(|step| step == 0);
    let steps_agree = step(&even)? == step(&odd)? && values.len() > 4;
    (steps_agree || (is_confirmed(&even) && is_confirmed(&odd)))
        .then(|| Law::Interleaved(Box::new([interpolate(&even[..2]), interpolate(&odd[..2])])))
}

/// A law for each slot, and the one position at which all of them take the values of the last term.
fn ending(slots: &[Slot], candidates: &[Vec<Law>], listed: usize) -> Option<(Vec<Law>, Affine)> {
    let positions =
        slots.iter().zip(candidates).flat_map(|(slot, laws)| laws.iter().filter_map(move |law| law.position_of(slot)));
    positions.filter(|position| !position.multiples.is_empty() || position.constant >= listed).find_map(|position| {
        let laws = slots
            .iter()
            .zip(candidates)
            .map(|(slot, laws)| laws.iter().find(|law| law.ends_at(slot, &position)).cloned());
        Some((laws.collect::<Option<_>>()?, position))
    })
}

/// The first value of the index that makes some slot a plain multiple of it.
fn natural_start(laws: &[Law]) -> i64 {
    let starts = laws.iter().rev().filter_map(|law| {
        let (constant, step) = law.linear().filter(|(_, step)| *step != 0)?;
        i32::try_from(&(constant / step)).ok().filter(|start| *start >= 0)
    });
    starts.min().map_or(0, i64::from)
}

/// The index, which is the position plus `first`.
struct Position {
    index: Expr,
    first: i64,
}

impl Position {
    /// The position plus a constant.
    fn plus(&self, constant: i64) -> Expr {
        let constant = Some(constant - self.first).filter(|constant| *constant != 0);
        build::add(
            [self.index.clone()]
                .into_iter()
                .chain(constant.map(|constant| build::integer(constant, &(0..0))))
                .collect(),
        )
    }
}

impl Law {
    fn linear(&self) -> Option<(Rational, Rational)> {
        match self {
            Self::Polynomial(all) if all.len() <= 2 => Some((all[0].clone(), all.get(1).cloned().unwrap_or_default())),
            _ => None,
        }
    }

    fn at(&self, position: i64) -> Option<Rational> {
        let is_near = position <= MAX_SEARCH;
        match self {
            Self::Polynomial(all) => {
                Some(all.iter().rev().fold(Rational::from(0), |sum, next| sum * Rational::from(position) + next))
            }
            Self::Geometric { scale, ratio, shift } => is_near.then(|| scale * ratio.pow(position) + shift),
            Self::Factorial(offset) => is_near.then(|| Natural::factorial((position + offset) as u64).into()),
            Self::Alternating(law) => law.at(position).map(|value| if position % 2 == 0 { value } else { -value }),
            Self::Interleaved(laws) => laws[(position % 2) as usize].at(position / 2),
        }
    }

    /// Where the law takes the last value of the slot, if it takes it once.
    fn position_of(&self, slot: &Slot) -> Option<Affine> {
        let last = slot.values.last().filter(|_| !slot.is_sign)?;
        if let Some((_, step)) = self.linear() {
            let distance = last.clone().plus(slot.values[0].clone().scaled(&Rational::from(-1)));
            let position = distance.scaled(&(Rational::from(1) / Some(step).filter(|step| *step != 0)?));
            let is_whole =
                position.multiples.values().chain([&position.constant]).all(|part| *part.denominator_ref() == 1u32);
            return is_whole.then_some(position);
        }
        let values = (0..=MAX_SEARCH)
            .map_while(|position| self.at(position).filter(|value| value.significant_bits() <= MAX_BITS));
        let matches: Vec<_> = (0i64..).zip(values).filter(|(_, value)| *value == last.constant).take(2).collect();
        if let [(position, _)] = matches[..] { Some(Rational::from(position).into()) } else { None }
    }

    fn ends_at(&self, slot: &Slot, position: &Affine) -> bool {
        let (first, last) = (&slot.values[0], &slot.values[slot.values.len() - 1]);
        match self.linear() {
            Some((_, step)) => position.clone().scaled(&step).plus(first.clone()) == *last,
            None => {
                let value = i64::try_from(&position.constant)
                    .ok()
                    .filter(|_| position.multiples.is_empty())
                    .and_then(|at| self.at(at));
                first.multiples == last.multiples && value.as_ref() == Some(&last.constant)
            }
        }
    }

    fn expr(&self, position: &Position) -> Expr {
        let span = &(0..0);
        match self {
            Self::Polynomial(all) => {
                // Horner's rule at index - first.
                let shifted = all.iter().rev().fold(Vec::new(), |sum, next| {
                    let mut sum = times_linear(&sum, -position.first);
                    sum[0] += next;
                    sum
                });
                polynomial(&shifted, &position.index)
            }
            Self::Geometric { scale, ratio, shift } => {
                let absorbed = (0..4).find(|&exponent| ratio.pow(exponent) == *scale);
                let power = build::power(rational(ratio), position.plus(absorbed.unwrap_or(0)));
                let term = if absorbed.is_some() { power } else { build::multiply(vec![rational(scale), power]) };
                build::add([term].into_iter().chain((*shift != 0).then(|| rational(shift))).collect())
            }
            Self::Factorial(offset) => build::call(Function::Factorial, vec![position.plus(*offset)], span),
            Self::Alternating(law) => {
                let sign = |offset| build::power(build::integer(-1, span), position.plus(offset));
                match law.linear() {
                    Some((size, step)) if step == 0 && (&size).abs() == 1 => sign(i64::from(size < 0)),
                    _ => build::multiply(vec![sign(0), law.expr(position)]),
                }
            }
            Self::Interleaved(laws) => {
                let half = |offset| {
                    let quotient =
                        build::multiply(vec![position.plus(offset), build::reciprocal(build::integer(2, span))]);
                    Position { index: build::call(Function::Floor, vec![quotient], span), first: 0 }
                };
                let parity =
                    |offset| build::call(Function::Mod, vec![position.plus(offset), build::integer(2, span)], span);
                if laws[0].linear() == laws[1].linear() {
                    return laws[0].expr(&half(0));
                }
                let part = |law: &Self, offset| build::multiply(vec![parity(offset), law.expr(&half(0))]);
                build::add(vec![part(&laws[0], 1), part(&laws[1], 0)])
            }
        }
    }
}

fn rational(value: &Rational) -> Expr {
    let denominator = value.denominator_ref();
    let whole = Integer::from_sign_and_abs(*value >= 0, value.to_numerator());
    over(build::integer(whole, &(0..0)), denominator)
}

fn over(numerator: Expr, denominator: &Natural) -> Expr {
    let divisor = (*denominator != 1u32).then(|| build::reciprocal(build::integer(denominator, &(0..0))));
    build::multiply([numerator].into_iter().chain(divisor).collect())
}

/// `coefficient * factor`, with the sign outside and no factor 1.
fn multiple(coefficient: &Rational, factor: Option<Expr>) -> Expr {
    let size = Some(coefficient.abs()).filter(|size| *size != 1);
    let product = build::multiply(size.iter().map(rational).chain(factor).collect());
    if *coefficient < 0 { build::negate(product) } else { product }
}

fn polynomial(coefficients: &[Rational], variable: &Expr) -> Expr {
    let denominator = coefficients.iter().fold(Natural::from(1u32), |common, next| common.lcm(next.denominator_ref()));
    let terms = coefficients.iter().enumerate().rev().filter(|(_, coefficient)| **coefficient != 0).map(
        |(degree, coefficient)| {
            let power = match degree {
                0 => None,
                1 => Some(variable.clone()),
                _ => Some(build::power(variable.clone(), build::integer(degree, &(0..0)))),
            };
            multiple(&(coefficient * Rational::from(&denominator)), power)
        },
    );
    over(build::add(terms.collect()), &denominator)
}

/// The multiples of the enclosing indices, as terms.
fn multiples(value: &Affine) -> Option<Vec<Expr>> {
    let name = |name: &String| {
        build::node(if name.is_empty() { Kind::Variable(0) } else { Kind::Index(name.clone()) }, &(0..0))
    };
    value
        .multiples
        .iter()
        .map(|(index, factor)| (index != super::DOTS).then(|| multiple(factor, Some(name(index)))))
        .collect()
}

fn terms_of(expr: Expr) -> Vec<Expr> {
    if let Kind::Add(terms) = expr.kind { terms } else { vec![expr] }
}
