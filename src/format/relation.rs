//! Recurrences and equations as one line of text.

use malachite_base::num::arithmetic::traits::Factorial;

use super::notation::{Syntax, Variable};
use crate::arith::{Natural, Rational};
use crate::recurrence::Recurrence;
use crate::recurrence::equation::{Equation, Operation};

/// Derivatives up to this order are written with primes.
const MAX_PRIMES: usize = 3;

impl Syntax {
    pub(crate) fn recurrence(self, recurrence: &Recurrence) -> String {
        let term = |index: String| if self == Self::Latex { format!("a_{{{index}}}") } else { self.call("a", index) };
        let parts = recurrence.coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
        let mut products = parts.map(|(lag, c)| match lag {
            0 => self.factored(c, Variable::Index).times(term("n".into())),
            _ => self.factored(&-c, Variable::Index).times(term(format!("n-{lag}"))),
        });
        let mut items = vec![self.equation(&self.sum(products.next(), " "), &self.sum(products, " "))];
        // Only a value fixes the first index, and a recurrence that needs none is that of zeros.
        let zero = [Rational::from(0)];
        let initial = if recurrence.initial.is_empty() { &zero[..] } else { &recurrence.initial };
        let value = |(value, index): (_, i64)| self.equation(&term(index.to_string()), &self.number(value));
        items.extend(initial.iter().zip(recurrence.first..).map(value));
        self.system("n = var('n'); a = function('a')", &items)
    }

    /// A differential or algebraic equation, with its conditions.
    pub(crate) fn series_equation(self, equation: &Equation) -> String {
        let Equation { operation, coefficients, right, conditions, shift } = equation;
        let series = self.call("A", "x");
        let parts = coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        let left = parts.map(|(j, c)| {
            self.factored(c, Variable::Series).times(match operation {
                Operation::Derivative => self.derivative(j),
                Operation::Power => self.power(&series, j as i64),
            })
        });
        let mut items = vec![match operation {
            Operation::Derivative => {
                self.equation(&self.sum(left, " "), &self.sum(self.monomials(right, Variable::Series), " "))
            }
            Operation::Power => {
                self.equation(&self.sum(left.chain(self.monomials(&-right, Variable::Series)), " "), "0")
            }
        }];
        items.extend(conditions.iter().map(|(exponent, term)| self.condition(*exponent, term)));
        if *shift != 0 {
            let product = format!("{}{}{series}", self.power("x", *shift), if self == Self::Latex { " " } else { "*" });
            if self == Self::Text {
                return format!("{product}, where {}", items.join(", "));
            }
            items.insert(0, self.equation(&self.call("F", "x"), &product));
        }
        self.system(
            if *shift == 0 { "x = var('x'); A = function('A')" } else { "x = var('x'); A, F = function('A, F')" },
            &items,
        )
    }

    /// The solution of a differential equation of order 0.
    pub(crate) fn fraction(self, equation: &Equation) -> String {
        if equation.right.is_zero() {
            return "0".into();
        }
        let mut above = self.factored(&equation.right, Variable::Series).times(self.power("x", equation.shift.max(0)));
        let mut below =
            self.factored(&equation.coefficients[0], Variable::Series).times(self.power("x", -equation.shift.min(0)));
        above.is_negative ^= std::mem::take(&mut below.is_negative);
        let (count, above, below) = (below.factors.len(), self.sum([above], ""), self.sum([below], ""));
        match count {
            0 => above,
            _ if self == Self::Latex => format!("\\frac{{{above}}}{{{below}}}"),
            1 => format!("{above}/{below}"),
            _ => format!("{above}/({below})"),
        }
    }

    fn derivative(self, order: usize) -> String {
        match self {
            _ if order == 0 => self.call("A", "x"),
            Self::Maple => format!("diff(A(x){})", ", x".repeat(order)),
            Self::Sage => format!("diff(A(x), x, {order})"),
            _ => self.call(&self.primed(order), "x"),
        }
    }

    fn primed(self, order: usize) -> String {
        match self {
            Self::Latex if order > MAX_PRIMES => format!("A^{{({order})}}"),
            Self::Mathematica if order > MAX_PRIMES => format!("Derivative[{order}][A]"),
            _ => format!("A{}", "'".repeat(order)),
        }
    }

    /// Our own syntax gives a coefficient, and the others a derivative at 0.
    fn condition(self, exponent: usize, term: &Rational) -> String {
        let place = match (self, exponent) {
            (Self::Text, _) => return format!("a({exponent}) = {term}"),
            (_, 0) => self.call("A", 0),
            (Self::Maple, 1) => "D(A)(0)".into(),
            (Self::Maple, _) => format!("(D@@{exponent})(A)(0)"),
            (Self::Sage, _) => format!("{}.subs(x=0)", self.derivative(exponent)),
            _ => self.call(&self.primed(exponent), 0),
        };
        self.equation(&place, &self.number(&(term * Rational::from(Natural::factorial(exponent as u64)))))
    }

    fn system(self, sage_declarations: &str, items: &[String]) -> String {
        match self {
            Self::Text => items.join(", "),
            Self::Maple | Self::Mathematica => format!("{{{}}}", items.join(", ")),
            Self::Sage => format!("{sage_declarations}; [{}]", items.join(", ")),
            Self::Latex => items.join(", \\quad "),
        }
    }
}
