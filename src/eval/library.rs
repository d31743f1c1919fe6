//! The named functions, written in the graph's primitive operations.

use super::graph::{Graph, Id, Loop, Op, Values};
use super::lower::Lowering;
use crate::arith::Constant;
use crate::error::Result;
use crate::formula::ast::{Expr, Function};

impl<'t> Lowering<'t> {
    pub(super) fn call(&mut self, function: Function, arguments: &'t [Expr]) -> Result<Id> {
        match function {
            Function::Reversion => return self.operator(&arguments[0], |graph, f| graph.node(Op::Reversion(f))),
            Function::Compose => {
                let inner = self.lower(&arguments[1])?;
                return self.substituted(&arguments[0], inner);
            }
            _ => {}
        }
        let ids = arguments.iter().map(|argument| self.lower(argument)).collect::<Result<Vec<_>>>()?;
        if let Some(id) = elementary(&mut self.graph, function, ids[0]) {
            return Ok(id);
        }
        if let Some(id) = self.special(function, &ids)? {
            return Ok(id);
        }
        for (&id, argument) in ids.iter().zip(arguments) {
            self.require_scalar(id, "this function's argument").map_err(|error| error.at(argument.span.clone()))?;
        }
        Ok(self.graph.node(Op::Call(function, ids)))
    }

    /// Functions that are sums or products. Their own index takes the next slot.
    fn special(&mut self, function: Function, arguments: &[Id]) -> Result<Option<Id>> {
        let (first, last) = (arguments[0], arguments[arguments.len() - 1]);
        let (slot, k) = self.next_slot()?;
        let of_series = !self.graph[first].scalar;
        match function {
            Function::BesselI | Function::BesselJ | Function::Polylog => self.require_scalar(first, "the order")?,
            Function::Root | Function::Binomial | Function::Pochhammer => {
                self.require_scalar(last, "the second argument")?
            }
            _ => first,
        };
        let g = &mut self.graph;
        let (x, zero, one) = (g.node(Op::X), g.number(0), g.number(1));
        let monomial = g.pow(x, k);
        let sum = |g: &mut Graph, from, factors: &[Id]| {
            let body = g.mul(factors);
            let series = g.node(Op::Sum(Loop { slot, values: Values::From(from), body }));
            g.compose(series, last)
        };
        Ok(Some(match function {
            Function::Root => {
                let exponent = g.inv(last);
                g.pow(first, exponent)
            }
            Function::LambertW if !of_series => g.node(Op::Call(function, vec![last])),
            // With w = W(z(0)), the rest u solves (w + u) e^u - w = z e^-w - w.
            Function::LambertW if is_exponential(g, last) => {
                let head = g.node(Op::Head(last));
                let w = g.node(Op::Call(function, vec![head]));
                let (minus_w, shifted, exp) = (g.neg(w), g.add(&[w, x]), g.node(Op::Exp(x)));
                let decay = g.node(Op::Exp(minus_w));
                let [forward, target] = [[shifted, exp], [last, decay]].map(|factors| {
                    let product = g.mul(&factors);
                    g.add(&[minus_w, product])
                });
                let backward = g.node(Op::Reversion(forward));
                let rest = g.compose(backward, target);
                g.add(&[w, rest])
            }
            Function::LambertW => {
                let (base, exponent) = (g.neg(k), g.offset(-1, k));
                let (power, factorial) = (g.pow(base, exponent), g.node(Op::Call(Function::Factorial, vec![k])));
                let coefficient = g.div(power, factorial);
                sum(g, one, &[coefficient, monomial])
            }
            Function::Polylog => {
                let exponent = g.neg(first);
                let coefficient = g.pow(k, exponent);
                sum(g, one, &[coefficient, monomial])
            }
            Function::Theta2 => {
                let (next, two) = (g.offset(1, k), g.number(2));
                let exponent = g.mul(&[k, next]);
                let monomial = g.pow(x, exponent);
                let (series, root) = (sum(g, zero, &[two, monomial]), g.power(last, 1, 4));
                g.mul(&[root, series])
            }
            Function::Theta3 | Function::Theta4 => {
                let (sign, two) = (g.number(if function == Function::Theta3 { 1 } else { -1 }), g.number(2));
                let (sign, square) = (g.pow(sign, k), g.mul(&[k, k]));
                let monomial = g.pow(x, square);
                let series = sum(g, one, &[two, sign, monomial]);
                g.offset(1, series)
            }
            Function::Eta => {
                self.uses_eta = true;
                let body = g.sub(one, monomial);
                let product = g.node(Op::Product(Loop { slot, values: Values::From(one), body }));
                let product = g.compose(product, last);
                let factor = if self.dedekind { g.power(last, 1, 24) } else { one };
                g.mul(&[factor, product])
            }
            // (z/2)^v / v! * 0F1(; v + 1; +-z^2/4). A negative whole order is the positive one, up to sign.
            Function::BesselI | Function::BesselJ => {
                let sign = if function == Function::BesselI { 1 } else { -1 };
                let order = g.node(Op::Call(Function::Abs, vec![first]));
                let (excess, base) = (g.sub(order, first), g.number(sign));
                let flips = g.scale(1, 2, excess);
                let (half, square) = (g.scale(1, 2, last), g.power(last, 2, 1));
                let (argument, lower) = (g.scale(sign, 4, square), g.offset(1, order));
                let (power, factorial) = (g.pow(half, order), g.node(Op::Call(Function::Factorial, vec![order])));
                let (factor, sign) = (g.div(power, factorial), g.pow(base, flips));
                let series = self.hypergeometric(vec![], vec![lower], argument);
                self.graph.mul(&[sign, factor, series])
            }
            Function::Erf | Function::Erfi => {
                let square = g.power(last, 2, 1);
                let argument = if function == Function::Erf { g.neg(square) } else { square };
                let (upper, lower, pi) = (g.fraction(1, 2), g.fraction(3, 2), g.node(Op::Number(Constant::pi())));
                let (two, root) = (g.number(2), g.power(pi, -1, 2));
                let series = self.hypergeometric(vec![upper], vec![lower], argument);
                self.graph.mul(&[two, root, last, series])
            }
            Function::Binomial | Function::Pochhammer if of_series => {
                let (rising, next) = (g.add(&[first, k]), g.offset(1, k));
                let falling = g.sub(first, k);
                let body = if function == Function::Binomial { g.div(falling, next) } else { rising };
                let values = Values::Between(zero, g.offset(-1, last));
                let product = g.node(Op::Product(Loop { slot, values, body }));
                // binomial(0, k) is 0 for k < 0, where the product is empty; binomial(k, k) is 1 otherwise.
                let size = g.node(Op::Call(Function::Abs, vec![last]));
                let guard = g.node(Op::Call(Function::Binomial, vec![size, last]));
                if function == Function::Binomial { g.mul(&[guard, product]) } else { self.nonnegative(last, product) }
            }
            _ => return Ok(None),
        }))
    }

    /// `value`, after a check that `count` is a whole number and not negative.
    fn nonnegative(&mut self, count: Id, value: Id) -> Id {
        let factorial = self.graph.node(Op::Call(Function::Factorial, vec![count]));
        let one = self.graph.node(Op::Call(Function::Sign, vec![factorial]));
        self.graph.mul(&[one, value])
    }
}

/// Whether a series is an exponential times numbers and sums, and so is likely not to be zero at 0.
fn is_exponential(g: &Graph, z: Id) -> bool {
    let factors = if let Op::Mul(factors) = &g[z].op { &factors[..] } else { &[z] };
    let series = || factors.iter().filter(|&&factor| !g[factor].scalar).map(|&factor| &g[factor].op);
    series().any(|op| matches!(op, Op::Exp(_))) && series().all(|op| matches!(op, Op::Exp(_) | Op::Add(_)))
}

/// The sine and cosine of a constant angle that is written as an inverse function, where they are algebraic.
fn named_angle(g: &mut Graph, angle: Id) -> Option<[Id; 2]> {
    match g[angle].op.clone() {
        Op::Mul(factors) if factors.len() == 2 && g.small_integer(factors[0]) == Some(-1) => {
            named_angle(g, factors[1]).map(|[sin, cos]| [g.neg(sin), cos])
        }
        Op::Call(function @ (Function::Atan | Function::Asin), arguments) => {
            let (value, sign) = (arguments[0], if function == Function::Atan { 1 } else { -1 });
            let square = g.power(value, 2, 1);
            let square = g.scale(sign, 1, square);
            let base = g.offset(1, square);
            let cos = g.power(base, -sign, 2);
            Some([if function == Function::Atan { g.mul(&[value, cos]) } else { value }, cos])
        }
        _ => None,
    }
}

/// The sine and cosine of a sum with such an angle in it, as in tan(x + arctan(2)).
fn by_addition(g: &mut Graph, z: Id) -> Option<[Id; 2]> {
    let mut terms = if let Op::Add(terms) = &g[z].op { terms.clone() } else { vec![z] };
    let (at, [sin, cos]) = (0..terms.len()).find_map(|at| Some((at, named_angle(g, terms[at])?)))?;
    terms.remove(at);
    let rest = g.add(&terms);
    let (s, c) = (g.node(Op::Sin(rest)), g.node(Op::Cos(rest)));
    let [sc, cs, cc, ss] = [[sin, c], [cos, s], [cos, c], [sin, s]].map(|factors| g.mul(&factors));
    Some([g.add(&[sc, cs]), g.sub(cc, ss)])
}

fn elementary(g: &mut Graph, function: Function, z: Id) -> Option<Id> {
    let inverse_of = |g: &mut Graph, function| elementary(g, function, z).map(|value| g.inv(value));
    let at_inverse = |g: &mut Graph, function| {
        let inverse = g.inv(z);
        elementary(g, function, inverse)
    };
    Some(match function {
        Function::Exp => g.node(Op::Exp(z)),
        Function::Log => g.node(Op::Log(z)),
        Function::Sqrt => g.power(z, 1, 2),
        Function::Cbrt => g.power(z, 1, 3),
        Function::Sin => by_addition(g, z).map_or_else(|| g.node(Op::Sin(z)), |[sin, _]| sin),
        Function::Cos => by_addition(g, z).map_or_else(|| g.node(Op::Cos(z)), |[_, cos]| cos),
        Function::Tan | Function::Cot => {
            let [sin, cos] = by_addition(g, z).unwrap_or_else(|| [g.node(Op::Sin(z)), g.node(Op::Cos(z))]);
            if function == Function::Tan { g.div(sin, cos) } else { g.div(cos, sin) }
        }
        Function::Sinh | Function::Cosh => {
            let up = g.node(Op::Exp(z));
            let down = g.inv(up);
            let twice = if function == Function::Cosh { g.add(&[up, down]) } else { g.sub(up, down) };
            g.scale(1, 2, twice)
        }
        Function::Tanh | Function::Coth => {
            let double = g.scale(2, 1, z);
            let exp = g.node(Op::Exp(double));
            let (less, more) = (g.offset(-1, exp), g.offset(1, exp));
            if function == Function::Tanh { g.div(less, more) } else { g.div(more, less) }
        }
        Function::Sec => inverse_of(g, Function::Cos)?,
        Function::Csc => inverse_of(g, Function::Sin)?,
        Function::Sech => inverse_of(g, Function::Cosh)?,
        Function::Csch => inverse_of(g, Function::Sinh)?,
        Function::Asin => by_derivative(g, function, z, -1, 2),
        Function::Asinh => by_derivative(g, function, z, 1, 2),
        Function::Atan => by_derivative(g, function, z, 1, 1),
        Function::Atanh => by_derivative(g, function, z, -1, 1),
        Function::Acos => {
            let (pi, asin) = (g.node(Op::Number(Constant::pi())), elementary(g, Function::Asin, z)?);
            let right_angle = g.scale(1, 2, pi);
            g.sub(right_angle, asin)
        }
        Function::Acosh => {
            let roots = [-1, 1].map(|constant| {
                let shifted = g.offset(constant, z);
                g.power(shifted, 1, 2)
            });
            let root = g.mul(&roots);
            let sum = g.add(&[z, root]);
            g.node(Op::Log(sum))
        }
        Function::Acot => at_inverse(g, Function::Atan)?,
        Function::Asec => at_inverse(g, Function::Acos)?,
        Function::Acsc => at_inverse(g, Function::Asin)?,
        Function::Acoth => at_inverse(g, Function::Atanh)?,
        Function::Asech => at_inverse(g, Function::Acosh)?,
        Function::Acsch => at_inverse(g, Function::Asinh)?,
        _ => return None,
    })
}

/// f(z(0)) plus the integral of z' (1 + sign z^2)^(-1/root).
fn by_derivative(g: &mut Graph, function: Function, z: Id, sign: i64, root: i64) -> Id {
    if g[z].scalar {
        return g.node(Op::Call(function, vec![z]));
    }
    let head = g.node(Op::Head(z));
    let constant = g.node(Op::Call(function, vec![head]));
    let square = g.power(z, 2, 1);
    let square = g.scale(sign, 1, square);
    let base = g.offset(1, square);
    let (outer, inner) = (g.power(base, -1, root), g.derivative(z));
    let integrand = g.mul(&[inner, outer]);
    let integral = g.node(Op::Integral(integrand));
    if g[z].op == Op::X { integral } else { g.add(&[constant, integral]) }
}
