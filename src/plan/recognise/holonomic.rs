//! A series that is built from algebraic and D-finite parts, as an element of a tower.

use std::collections::HashMap;

use malachite_base::num::arithmetic::traits::{Floor, UnsignedAbs};

use super::terms::{Form, Reader};
use crate::arith::{Constant, Constants, Rational, Ring};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::eval::Program;
use crate::eval::graph::{Graph, INDICES, Id, Loop, Op, Values};
use crate::poly::{Polynomial, Ratio};
use crate::recurrence::{Element, Kind, Relation, Tower};

/// A whole power is written out up to this degree in x, or this exponent if its base has generators.
const WRITTEN_DEGREE: u64 = 2000;
const WRITTEN_EXPONENT: u64 = 64;
/// A root up to this one is an algebraic generator, so that sums with it can be divided by.
const MAX_ROOT: u64 = 8;
/// The most terms of a sum or product that are written out.
const WRITTEN_TERMS: i64 = 500;

pub(super) fn relation(program: &Program, goal: Id, budget: f64, control: &Control) -> Result<Relation> {
    let mut builder = Builder {
        program,
        graph: &program.source.graph,
        control,
        tower: Tower::new(budget, control),
        frame: Frame::new(Ratio::variable().into()),
        indices: vec![],
        known: vec![],
        reading: None,
    };
    let series = builder.convert(goal)?;
    builder.tower.relation(series)
}

/// One value of the variable, and what is known at it.
pub(super) struct Frame {
    variable: Element,
    pub values: HashMap<Id, Element>,
}

impl Frame {
    pub(super) fn new(variable: Element) -> Self {
        Self { variable, values: HashMap::new() }
    }
}

/// What a generator, or an element made of some, was made for.
#[derive(PartialEq)]
pub(super) enum Origin {
    Root(Element, u64),
    Sine(Element),
    Cosine(Element),
    Constant(Constant),
    /// An unknown, at a value of the variable.
    Unknown(usize, Element),
}

/// Equations under way: the generators to eliminate, and the relations that they obey.
#[derive(Default)]
pub(super) struct Reading {
    pub auxiliaries: Vec<usize>,
    pub equations: Vec<Element>,
}

pub(super) struct Builder<'a> {
    pub program: &'a Program,
    pub graph: &'a Graph,
    control: &'a Control,
    pub tower: Tower<'a>,
    pub frame: Frame,
    indices: Vec<(usize, i64)>,
    pub known: Vec<(Origin, Element)>,
    pub reading: Option<Reading>,
}

pub(super) fn beyond(what: &str) -> Error {
    Error::unsupported(format!("no recurrence with polynomial coefficients can be proved: {what}"))
}

impl Builder<'_> {
    pub(super) fn convert(&mut self, id: Id) -> Result<Element> {
        if let Some(value) = self.frame.values.get(&id) {
            return Ok(value.clone());
        }
        self.tower.spend(2000.0)?;
        let value = self.compute(id).map_err(|error| error.at(self.graph[id].span.clone()))?;
        if self.graph[id].inputs & INDICES == 0 {
            self.frame.values.insert(id, value.clone());
        }
        Ok(value)
    }

    pub(super) fn variable(&self) -> Element {
        self.frame.variable.clone()
    }

    pub(super) fn in_frame<T>(&mut self, frame: Frame, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = work(self);
        self.frame = outer;
        result
    }

    pub(super) fn remembered(
        &mut self,
        origin: Origin,
        make: impl FnOnce(&mut Self) -> Result<Element>,
    ) -> Result<Element> {
        if let Some((_, value)) = self.known.iter().find(|(known, _)| *known == origin) {
            return Ok(value.clone());
        }
        make(self).inspect(|value| self.known.push((origin, value.clone())))
    }

    fn scalar(&self, id: Id) -> Result<Constant> {
        self.program.scalar(id, &self.indices, self.control)
    }

    fn rational(&self, id: Id) -> Result<Rational> {
        self.scalar(id)?.into_rational().map_err(|_| beyond("this parameter is irrational"))
    }

    fn compute(&mut self, id: Id) -> Result<Element> {
        let graph = self.graph;
        match &graph[id].op {
            _ if graph[id].scalar => self.constant(&self.scalar(id)?),
            Op::X => Ok(self.variable()),
            Op::Add(terms) => terms.iter().try_fold(Element::default(), |sum, &term| {
                self.convert(term).and_then(|term| self.tower.add(sum, &term))
            }),
            Op::Mul(factors) => factors.iter().try_fold(Element::constant(1), |product, &f| {
                self.convert(f).and_then(|f| self.tower.mul(&product, &f))
            }),
            Op::Inv(a) => self.convert(*a).and_then(|a| self.inverse(&a)),
            Op::Pow(base, exponent) => self.convert(*base).and_then(|base| self.power(&base, &self.scalar(*exponent)?)),
            Op::Exp(a) => {
                let speed = self.convert(*a).and_then(|a| self.speed(&a))?;
                self.exponential(&speed)
            }
            Op::Log(a) => {
                let derivative = self.convert(*a).and_then(|a| self.logarithmic_derivative(&a))?;
                Ok(self.primitive(derivative))
            }
            Op::Sin(a) => self.convert(*a).and_then(|a| self.circular(a, Origin::Sine)),
            Op::Cos(a) => self.convert(*a).and_then(|a| self.circular(a, Origin::Cosine)),
            Op::Derivative(a) => {
                let (a, speed) = (self.convert(*a)?, self.tower.derivative(&self.variable())?);
                let inverse = self.inverse(&speed)?;
                self.tower.mul(&self.tower.derivative(&a)?, &inverse)
            }
            Op::Integral(a) => {
                let a = self.convert(*a)?;
                Ok(self.primitive(self.tower.mul(&a, &self.tower.derivative(&self.variable())?)?))
            }
            Op::Compose(outer, inner) => {
                let inner = self.convert(*inner)?;
                self.in_frame(Frame::new(inner), |builder| builder.convert(*outer))
            }
            Op::Hypergeometric(upper, lower, _) => {
                let rising = |parameters: &[Id], first| {
                    let factor = |id| {
                        Ok::<_, Error>(&Ratio::from(Polynomial::linear(1, -1)) + &Ratio::constant(self.rational(id)?))
                    };
                    parameters.iter().try_fold(first, |product, &id| factor(id).map(|factor| &product * &factor))
                };
                // Not in lowest terms: a common factor may vanish where the series ends.
                let (p, q) = (rising(upper, Ratio::constant(1))?, rising(lower, Ratio::variable())?);
                self.hypergeometric(
                    &(p.numerator() * q.denominator()),
                    &(q.numerator() * p.denominator()),
                    &self.variable(),
                )
            }
            Op::Sum(each) => self.sum(each),
            Op::Product(each) => {
                self.written_out(each, self.ends(each)?, Element::constant(1), |tower, a, b| tower.mul(&a, b))
            }
            Op::Unknown(unknown) => self.unknown(*unknown),
            Op::Reversion(f) => self.reversion(*f),
            _ => Err(beyond("this is not known to be D-finite")),
        }
    }

    /// Each irrational monomial is a generator: algebraic if a small power of it is rational.
    fn constant(&mut self, value: &Constant) -> Result<Element> {
        let (ring, mut sum) = (Constants::new(self.control), Element::default());
        for (monomial, scale) in value.terms() {
            let mut atom = Constant::default();
            atom.add_term(monomial, 1.into());
            let rational_power = |k: u64| Some((k, ring.pow(&atom, &k.into()).into_rational().ok()?));
            let kind = (1..=MAX_ROOT)
                .find_map(rational_power)
                .map_or(Kind::Plain, |(k, power)| Kind::Algebraic(k as i64, Element::constant(power)));
            let atom = self.remembered(Origin::Constant(atom.clone()), |builder| {
                Ok(Element::generator(builder.tower.adjoin(kind)))
            })?;
            sum = self.tower.add(sum, &self.tower.mul(&atom, &Element::constant(scale.clone()))?)?;
        }
        Ok(sum)
    }

    fn has_free(&self, a: &Element) -> bool {
        a.generators().any(|generator| self.tower.is_free(generator))
    }

    /// A new unknown for the equations under way, with the relation that `equation` makes of it.
    fn auxiliary(&mut self, equation: impl FnOnce(&Tower, &Element) -> Result<Element>) -> Result<(usize, Element)> {
        let generator = self.tower.adjoin(Kind::Free);
        let equation = equation(&self.tower, &Element::generator(generator))?;
        let reading = self.reading.as_mut().ok_or_else(|| beyond("an unknown is left in this"))?;
        reading.auxiliaries.push(generator);
        reading.equations.push(equation);
        Ok((generator, Element::generator(generator)))
    }

    fn inverse(&mut self, a: &Element) -> Result<Element> {
        if !self.has_free(a) {
            return self.tower.inverse(a)?.ok_or_else(|| beyond("the divisor is not algebraic"));
        }
        let (generator, inverse) = self.auxiliary(|tower, z| tower.add(tower.mul(z, a)?, &Element::constant(-1)))?;
        let derivative = self.tower.mul(&self.tower.pow(&inverse, 2)?, &self.tower.derivative(a)?)?.neg();
        self.tower.define(generator, Kind::Free, derivative);
        Ok(inverse)
    }

    /// The derivative of an argument of exp, sin or cos, which must be algebraic.
    fn speed(&self, a: &Element) -> Result<Element> {
        let speed = self.tower.derivative(a)?;
        Some(speed)
            .filter(|speed| self.tower.is_algebraic(speed) && !self.has_free(a))
            .ok_or_else(|| beyond("the argument's derivative is not algebraic"))
    }

    fn logarithmic_derivative(&self, a: &Element) -> Result<Element> {
        let inverse = self.tower.inverse(a)?.ok_or_else(|| beyond("the argument is not algebraic"))?;
        self.tower.mul(&self.tower.derivative(a)?, &inverse)
    }

    fn exponential(&mut self, speed: &Element) -> Result<Element> {
        let generator = self.tower.adjoin(Kind::Unit);
        let derivative = self.tower.mul(speed, &Element::generator(generator))?;
        self.tower.define(generator, Kind::Unit, derivative);
        Ok(Element::generator(generator))
    }

    fn primitive(&mut self, derivative: Element) -> Element {
        let generator = self.tower.adjoin(Kind::Plain);
        self.tower.define(generator, if self.has_free(&derivative) { Kind::Free } else { Kind::Plain }, derivative);
        Element::generator(generator)
    }

    fn circular(&mut self, a: Element, origin: fn(Element) -> Origin) -> Result<Element> {
        self.remembered(Origin::Sine(a.clone()), |builder| {
            let speed = builder.speed(&a)?;
            let [sine, cosine] = [(); 2].map(|()| builder.tower.adjoin(Kind::Plain));
            let slopes = [
                builder.tower.mul(&speed, &Element::generator(cosine))?,
                builder.tower.mul(&speed, &Element::generator(sine))?.neg(),
            ];
            [sine, cosine]
                .into_iter()
                .zip(slopes)
                .for_each(|(generator, slope)| builder.tower.define(generator, Kind::Plain, slope));
            builder.known.push((Origin::Cosine(a.clone()), Element::generator(cosine)));
            Ok(Element::generator(sine))
        })?;
        self.remembered(origin(a), |_| unreachable!("both were just made"))
    }

    fn power(&mut self, base: &Element, exponent: &Constant) -> Result<Element> {
        let most = base.as_ratio().map_or(WRITTEN_EXPONENT, |ratio| WRITTEN_DEGREE / ratio.degree().max(1) as u64);
        let small = exponent.as_rational().filter(|e| e.floor().unsigned_abs() <= most).and_then(|exponent| {
            let root = u64::try_from(exponent.denominator_ref()).ok().filter(|&root| root <= MAX_ROOT)?;
            let whole = i64::try_from(&exponent.floor()).ok()?;
            Some((whole, u64::try_from(&((exponent - Rational::from(whole)) * Rational::from(root))).ok()?, root))
        });
        let Some((whole, part, root)) =
            small.filter(|&(_, _, root)| root == 1 || self.tower.is_algebraic(base) || self.has_free(base))
        else {
            let (exponent, slope) = (self.constant(exponent)?, self.logarithmic_derivative(base)?);
            let speed = self.tower.mul(&exponent, &slope)?;
            return if self.tower.is_algebraic(&speed) {
                self.exponential(&speed)
            } else {
                Err(beyond("the exponent is not algebraic"))
            };
        };
        let signed = if whole < 0 { self.inverse(base)? } else { base.clone() };
        let power = self.tower.pow(&signed, whole.unsigned_abs())?;
        if root == 1 {
            return Ok(power);
        }
        let root = self.remembered(Origin::Root(base.clone(), root), |builder| builder.root(base, root))?;
        self.tower.mul(&power, &self.tower.pow(&root, part)?)
    }

    fn root(&mut self, base: &Element, degree: u64) -> Result<Element> {
        if self.has_free(base) {
            let (generator, root) = self.auxiliary(|tower, z| tower.add(tower.pow(z, degree)?, &base.neg()))?;
            // Its derivative is an unknown without an equation, so that an equation that needs it is refused.
            let slope = Element::generator(self.tower.adjoin(Kind::Free));
            self.tower.define(generator, Kind::Free, slope);
            return Ok(root);
        }
        let slope = self
            .tower
            .mul(&self.logarithmic_derivative(base)?, &Element::constant(Rational::from_unsigneds(1, degree)))?;
        let kind = Kind::Algebraic(degree as i64, base.clone());
        let generator = self.tower.adjoin(kind.clone());
        let derivative = self.tower.mul(&slope, &Element::generator(generator))?;
        self.tower.define(generator, kind, derivative);
        Ok(Element::generator(generator))
    }

    fn hypergeometric(&mut self, p: &Polynomial, q: &Polynomial, z: &Element) -> Result<Element> {
        self.tower.hypergeometric(p, q, z)?.ok_or_else(|| beyond("the argument is not algebraic"))
    }

    fn ends(&self, each: &Loop) -> Result<(i64, Option<i64>)> {
        let whole =
            |id| i32::try_from(&self.rational(id)?).map(i64::from).map_err(|_| beyond("this range is too long"));
        match each.values {
            Values::From(from) => Ok((whole(from)?, None)),
            Values::Between(from, to) => Ok((whole(from)?, Some(whole(to)?))),
            Values::Divisors(_) => Err(beyond("a sum over divisors is not D-finite")),
        }
    }

    fn at(&mut self, each: &Loop, index: i64) -> Result<Element> {
        self.indices.push((each.slot, index));
        let value = self.convert(each.body);
        self.indices.pop();
        value
    }

    fn written_out(
        &mut self,
        each: &Loop,
        (first, last): (i64, Option<i64>),
        empty: Element,
        join: impl Fn(&Tower, Element, &Element) -> Result<Element>,
    ) -> Result<Element> {
        let last = last
            .filter(|last| last - first < WRITTEN_TERMS)
            .ok_or_else(|| beyond("this has too many terms to write out"))?;
        (first..=last)
            .try_fold(empty, |all, index| self.at(each, index).and_then(|value| join(&self.tower, all, &value)))
    }

    /// An infinite sum of c(k) z^k, where c is hypergeometric and z algebraic.
    fn sum(&mut self, each: &Loop) -> Result<Element> {
        let (graph, add) = (self.graph, |tower: &Tower, a, b: &Element| tower.add(a, b));
        let (first, None) = self.ends(each)? else {
            return self.written_out(each, self.ends(each)?, Element::default(), add);
        };
        let indices = self.indices.clone();
        let reader = Reader {
            program: self.program,
            control: self.control,
            slot: each.slot,
            indices: &indices,
            from: (first + 1).into(),
            visited: 0.into(),
        };
        let not_hypergeometric = || beyond("the terms of this sum are not hypergeometric");
        let (mut step, mut z) = (Ratio::constant(1), Element::constant(1));
        let factors =
            if let Op::Mul(factors) = &graph[each.body].op { &factors[..] } else { std::slice::from_ref(&each.body) };
        let moves = |id: Id| graph[id].inputs & 1 << each.slot != 0;
        for &factor in factors.iter().filter(|&&factor| moves(factor)) {
            match graph[factor].op {
                _ if graph[factor].scalar => {
                    let form = reader.read(factor).ok_or_else(not_hypergeometric)?;
                    let own = form.single().and_then(|term| reader.avoid(&term.factor).and(term.step()));
                    step = &step * &own.ok_or_else(not_hypergeometric)?;
                }
                Op::Pow(base, exponent) if !moves(base) => {
                    let (slope, _) =
                        reader.read(exponent).as_ref().and_then(Form::as_line).ok_or_else(not_hypergeometric)?;
                    let power = self.convert(base).and_then(|base| self.power(&base, &slope.into()))?;
                    z = self.tower.mul(&z, &power)?;
                }
                _ => return Err(not_hypergeometric()),
            }
        }
        reader.avoid(&step).ok_or_else(not_hypergeometric)?;
        let start = reader.from.get() - 1;
        let head = self.written_out(each, (first, Some(start - 1)), Element::default(), add)?;
        let (step, leading) = (step.shifted(start), self.at(each, start)?);
        let tail = self.hypergeometric(step.numerator(), step.denominator(), &z)?;
        self.tower.add(head, &self.tower.mul(&leading, &tail)?)
    }
}
