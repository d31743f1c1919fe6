//! A tree as text, which reads back as the same tree.

use super::ast::{Condition, Equation, Expr, Function, Goal, Iteration, Kind, Place, Range, Tree};
use super::{build, functions};
use crate::arith::{Natural, Rational};
use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::logic::traits::SignificantBits;
use std::collections::HashSet;
use std::fmt::{self, Formatter, Result};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sum,
    Term,
    Factor,
    Postfix,
    Atom,
}

fn level(expr: &Expr) -> Level {
    match expr.kind {
        Kind::Add(_) | Kind::Negate(_) => Level::Sum,
        Kind::Multiply(_) | Kind::Reciprocal(_) => Level::Term,
        Kind::Power(..) => Level::Factor,
        Kind::Call(Function::Factorial | Function::DoubleFactorial, _) => Level::Postfix,
        _ => Level::Atom,
    }
}

pub(super) struct Printer<'t> {
    tree: &'t Tree,
    /// The names that the tree gives a meaning of its own, which functions and constants must avoid.
    taken: HashSet<String>,
    /// The definitions that are written with a parameter.
    applied: HashSet<usize>,
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Printer::new(self).whole(f)
    }
}

impl<'t> Printer<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        let definitions = tree.definitions.iter().map(|definition| &definition.name);
        let mut taken: HashSet<_> = tree.variables.iter().chain(&tree.unknowns).chain(definitions).cloned().collect();
        let mut applied = HashSet::new();
        let goal = if let Goal::Series(spellings) = &tree.goal { &spellings[..] } else { &[] };
        let roots = (tree.definitions.iter().map(|definition| &definition.body))
            .chain(tree.equations.iter().flat_map(|equation| [&equation.left, &equation.right]))
            .chain(tree.conditions.iter().map(|condition| &condition.value));
        for (number, root) in roots.chain(goal).enumerate() {
            build::contains(root, &mut |kind| {
                match kind {
                    Kind::Sum(iteration) | Kind::Product(iteration) => drop(taken.insert(iteration.index.clone())),
                    Kind::ContinuedFraction { index, .. } => drop(taken.insert(index.clone())),
                    Kind::Defined { definition, argument: Some(_) } => applied.extend([*definition]),
                    Kind::Defined { definition, .. } if applied.contains(definition) => applied.extend([number]),
                    Kind::Variable(_) => applied.extend([number]),
                    _ => {}
                }
                false
            });
        }
        Self { tree, taken, applied }
    }

    /// One expression of the tree.
    pub fn text(&self, expr: &Expr) -> String {
        struct Shown<'p>(&'p Printer<'p>, &'p Expr);
        impl fmt::Display for Shown<'_> {
            fn fmt(&self, f: &mut Formatter<'_>) -> Result {
                self.0.expr(f, self.1, Level::Sum)
            }
        }
        Shown(self, expr).to_string()
    }

    fn whole(&self, f: &mut Formatter) -> Result {
        let (tree, variable) = (self.tree, &self.tree.variables[0]);
        let is_sequence = matches!(tree.goal, Goal::Sequence(_));
        f.write_str(match tree.egf {
            Some(true) => "E.g.f.: ",
            Some(false) => "G.f.: ",
            None if is_sequence && variable != "n" => "Recurrence: ",
            None => "",
        })?;
        let is_term = |expr: &Expr| matches!(&expr.kind, Kind::Unknown { unknown: 0, derivative: 0, argument } if argument.kind == Kind::Variable(0));
        let is_plain = tree.unknowns.len() == 1
            && matches!(&tree.equations[..], [only] if self.shows_unknown(only, is_sequence))
            && (!matches!(&tree.goal, Goal::Series(spellings) if spellings.len() > 1 || !is_term(&spellings[0])));
        let mut separators = ["", ", where "].into_iter().chain(std::iter::repeat(", "));
        let mut separate = |f: &mut Formatter| f.write_str(separators.next().unwrap_or_default());
        separate(f)?;
        match &tree.goal {
            _ if is_plain => self.equation(f, &tree.equations[0], false)?,
            Goal::Series(spellings) => self.list(f, spellings, " = ")?,
            Goal::Sequence(unknown) => write!(f, "{}({variable})", tree.unknowns[*unknown])?,
        }
        for (number, definition) in tree.definitions.iter().enumerate() {
            separate(f)?;
            self.defined(f, number, None)?;
            f.write_str(" = ")?;
            self.expr(f, &definition.body, Level::Sum)?;
        }
        for equation in &tree.equations[usize::from(is_plain)..] {
            separate(f)?;
            self.equation(f, equation, true)?;
        }
        for condition in &tree.conditions {
            separate(f)?;
            self.condition(f, condition)?;
        }
        if !is_plain && !tree.unknowns.is_empty() {
            write!(
                f,
                ", in the unknown{} {}",
                if tree.unknowns.len() > 1 { "s" } else { "" },
                tree.unknowns.join(", ")
            )?;
        }
        if !is_sequence && tree.variables != ["x"] {
            write!(f, ", in powers of {}", tree.variables.join(" and "))?;
        }
        Ok(())
    }

    /// Whether the equation is read as one for the tree's only unknown without being announced so.
    fn shows_unknown(&self, equation: &Equation, is_sequence: bool) -> bool {
        let is_at_variable = |kind: &Kind| matches!(kind, Kind::Unknown { argument, .. } if build::contains(argument, &mut |kind| *kind == Kind::Variable(0)));
        let has_unknown = |side: &Expr| build::contains(side, &mut |kind| is_at_variable(kind));
        let is_head = matches!(&equation.left.kind, Kind::Unknown { derivative: 0, argument, .. } if argument.kind == Kind::Variable(0));
        let is_named = self.tree.unknowns[0].len() <= 2 && self.tree.definitions.is_empty();
        if is_head {
            is_sequence || has_unknown(&equation.right)
        } else {
            is_named && (has_unknown(&equation.left) || has_unknown(&equation.right))
        }
    }

    fn equation(&self, f: &mut Formatter, equation: &Equation, is_aside: bool) -> Result {
        // Without brackets, these would read as a definition of the variable and as an initial value.
        let is_misread = match &equation.left.kind {
            Kind::Variable(_) => is_aside || matches!(self.tree.goal, Goal::Sequence(_)),
            Kind::Unknown { argument, .. } => build::as_integer(argument).is_some(),
            _ => false,
        };
        let (open, close) = if is_misread { ("(", ") = ") } else { ("", " = ") };
        self.around(f, open, [&equation.left], close)?;
        self.expr(f, &equation.right, Level::Sum)?;
        let index = &self.tree.variables[0];
        match (&equation.from, &equation.to) {
            (Some(from), Some(to)) => write!(f, " for {from} <= {index} <= {to}"),
            (Some(from), None) => write!(f, " for {index} >= {from}"),
            (None, Some(to)) => write!(f, " for {index} <= {to}"),
            (None, None) => Ok(()),
        }
    }

    fn condition(&self, f: &mut Formatter, condition: &Condition) -> Result {
        let name = &self.tree.unknowns[condition.unknown];
        match condition.place {
            Place::Term(at) => write!(f, "{name}({at}) = ")?,
            Place::Derivative(order) => write!(f, "{name}{}(0) = ", "'".repeat(order as usize))?,
        }
        self.expr(f, &condition.value, Level::Sum)
    }

    fn list<'e>(&self, f: &mut Formatter, exprs: impl IntoIterator<Item = &'e Expr>, separator: &str) -> Result {
        exprs.into_iter().enumerate().try_for_each(|(place, expr)| {
            f.write_str(if place > 0 { separator } else { "" })?;
            self.expr(f, expr, Level::Sum)
        })
    }

    fn around<'e>(
        &self,
        f: &mut Formatter,
        before: &str,
        exprs: impl IntoIterator<Item = &'e Expr>,
        after: &str,
    ) -> Result {
        f.write_str(before)?;
        self.list(f, exprs, ", ")?;
        f.write_str(after)
    }

    fn spelling(&self, mut spellings: impl Iterator<Item = &'static str>) -> &'static str {
        spellings.find(|spelling| !self.taken.contains(*spelling)).unwrap_or("?")
    }

    fn expr(&self, f: &mut Formatter, expr: &Expr, least: Level) -> Result {
        if level(expr) < least {
            return self.around(f, "(", [expr], ")");
        }
        let variable = |number: &usize| &self.tree.variables[*number];
        match &expr.kind {
            Kind::Number(value) => f.write_str(&decimal(value)),
            Kind::Pi => f.write_str(self.spelling(["Pi", "pi", "%pi"].into_iter())),
            Kind::E => f.write_str(self.spelling(["e", "E", "%e"].into_iter())),
            Kind::I => f.write_str(self.spelling(["I", "i", "%i"].into_iter())),
            Kind::Variable(number) => f.write_str(variable(number)),
            Kind::Index(name) => f.write_str(name),
            Kind::Defined { definition, argument } => self.defined(f, *definition, argument.as_deref()),
            Kind::Unknown { unknown, derivative, argument } => {
                write!(f, "{}{}", self.tree.unknowns[*unknown], "'".repeat(*derivative as usize))?;
                self.around(f, "(", [&**argument], ")")
            }
            Kind::Add(terms) => terms.iter().enumerate().try_for_each(|(place, term)| match &term.kind {
                Kind::Negate(inner) => self.after(f, if place > 0 { " - " } else { "-" }, inner, Level::Term),
                _ => self.after(f, if place > 0 { " + " } else { "" }, term, Level::Term),
            }),
            Kind::Multiply(factors) => factors.iter().enumerate().try_for_each(|(place, factor)| match &factor.kind {
                Kind::Reciprocal(inner) => self.after(f, if place > 0 { "/" } else { "1/" }, inner, Level::Factor),
                _ => self.after(f, if place > 0 { "*" } else { "" }, factor, Level::Factor),
            }),
            Kind::Negate(inner) => self.after(f, "-", inner, Level::Term),
            Kind::Reciprocal(inner) => self.after(f, "1/", inner, Level::Factor),
            Kind::Power(base, exponent) => {
                self.expr(f, base, Level::Postfix).and_then(|()| self.after(f, "^", exponent, Level::Atom))
            }
            Kind::Call(function, arguments) => self.call(f, *function, arguments),
            Kind::Hypergeometric { upper, lower, argument } => {
                self.around(f, "hypergeom([", upper, "], ")?;
                self.around(f, "[", lower, "], ")?;
                self.around(f, "", [&**argument], ")")
            }
            Kind::Derivative(inner, by) => self.around(f, "diff(", [&**inner], &format!(", {})", variable(by))),
            Kind::Integral(inner, by) => self.around(f, "integral(", [&**inner], &format!(", {})", variable(by))),
            Kind::Sum(iteration) => self.iteration(f, "Sum", iteration),
            Kind::Product(iteration) => self.iteration(f, "Product", iteration),
            Kind::ContinuedFraction { index, from, partial, numerator } => {
                self.around(f, &format!("ContinuedFraction({index} >= {from}, "), [&**partial, numerator], ")")
            }
        }
    }

    fn after(&self, f: &mut Formatter, operator: &str, expr: &Expr, least: Level) -> Result {
        f.write_str(operator)?;
        self.expr(f, expr, least)
    }

    fn defined(&self, f: &mut Formatter, number: usize, argument: Option<&Expr>) -> Result {
        f.write_str(&self.tree.definitions[number].name)?;
        match argument {
            Some(argument) => self.around(f, "(", [argument], ")"),
            None if self.applied.contains(&number) => write!(f, "({})", self.tree.variables[0]),
            None => Ok(()),
        }
    }

    fn call(&self, f: &mut Formatter, function: Function, arguments: &[Expr]) -> Result {
        match function {
            Function::Factorial => self.expr(f, &arguments[0], Level::Atom).and_then(|()| f.write_str("!")),
            Function::DoubleFactorial => self.expr(f, &arguments[0], Level::Atom).and_then(|()| f.write_str("!!")),
            _ => {
                f.write_str(self.spelling(functions::names_of(function)))?;
                self.around(f, "(", arguments, ")")
            }
        }
    }

    fn iteration(&self, f: &mut Formatter, name: &str, iteration: &Iteration) -> Result {
        write!(f, "{name}({}", iteration.index)?;
        match &iteration.range {
            Range::Divisors(number) => self.after(f, " | ", number, Level::Sum)?,
            Range::Between(Some(from), None) => self.after(f, " >= ", from, Level::Sum)?,
            Range::Between(from, to) => {
                match from {
                    Some(from) => self.after(f, " = ", from, Level::Sum)?,
                    None => f.write_str(" = -oo")?,
                }
                match to {
                    Some(to) => self.after(f, "..", to, Level::Sum)?,
                    None => f.write_str("..oo")?,
                }
            }
        }
        self.around(f, ", ", [&iteration.body], ")")
    }
}

/// A literal in full. Its denominator divides a power of ten, since it was written as a decimal.
fn decimal(value: &Rational) -> String {
    let (numerator, denominator) = value.numerator_and_denominator_ref();
    if *denominator == 1u32 {
        return numerator.to_string();
    }
    let places = denominator.significant_bits();
    let digits = (numerator * Natural::from(10u32).pow(places) / denominator).to_string();
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, decimals) = digits.split_at(digits.len() - places as usize);
    format!("{whole}.{}", decimals.trim_end_matches('0'))
}
