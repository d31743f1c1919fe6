//! The clauses of a text, parsed and put together as a tree.

use super::ast::{Condition, Definition, Equation, Expr, Goal, Kind, Place, Tree};
use super::initial::{self, Given};
use super::limits::{self, MAX_DEPTH};
use super::names::{self, Cast, Purpose, Role, Sheet};
use super::parser::{self, Binding, Parser};
use super::prose::Clause;
use super::token::{self, Symbol};
use super::{build, fraction, quote};
use crate::arith::Integer;
use crate::error::{Error, Result, Span};

pub(super) fn tree(sheet: &Sheet, cast: &Cast, initial: &[Given]) -> Result<Tree> {
    let names = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
    let tree = Tree {
        egf: sheet.document.egf,
        variables: names(&cast.variables),
        definitions: Vec::new(),
        unknowns: names(&cast.unknowns),
        equations: Vec::new(),
        conditions: Vec::new(),
        goal: Goal::Series(Vec::new()),
        notes: sheet.document.notes.clone(),
    };
    let (clauses, parser) = (&sheet.document.clauses[..], Parser::new(sheet.text, cast));
    let mut assembly = Assembly { clauses, cast, parser, tree, spellings: Vec::new(), sources: Vec::new() };
    cast.definitions.iter().try_for_each(|&at| assembly.definition(at))?;
    let with_purpose = |purpose| (0..clauses.len()).filter(move |&at| cast.parts[at].purpose == purpose);
    with_purpose(Purpose::Equation).try_for_each(|at| assembly.equation(at))?;
    assembly.goal(with_purpose(Purpose::Goal).next())?;
    with_purpose(Purpose::Range).try_for_each(|at| assembly.range(at))?;
    assembly.otherwise();
    with_purpose(Purpose::Condition).try_for_each(|at| assembly.conditions(at))?;
    initial.iter().try_for_each(|given| assembly.give(given))?;
    assembly.tree.notes.append(&mut assembly.parser.notes);
    if cast.is_sequence {
        build::roots(&mut assembly.tree).try_for_each(|root| check_discrete(root))?;
    }
    Ok(assembly.tree)
}

struct Assembly<'a> {
    clauses: &'a [Clause<'a>],
    cast: &'a Cast<'a>,
    parser: Parser<'a>,
    tree: Tree,
    /// The further spellings of the goal, from `A = f = g`.
    spellings: Vec<Expr>,
    /// The clause of each equation.
    sources: Vec<usize>,
}

impl<'a> Assembly<'a> {
    fn span(&self, at: usize) -> Span {
        token::span_of(&self.clauses[at].tokens)
    }

    fn enter(&mut self, at: usize) {
        self.parser.scope = self.cast.parts[at].alias.map(|alias| (alias, Binding::Variable(0))).into_iter().collect();
    }

    fn definition(&mut self, at: usize) -> Result<()> {
        let Purpose::Definition(name) = self.cast.parts[at].purpose else { return Ok(()) };
        self.enter(at);
        let parameters = if let Role::Inline { parameters } = &self.cast.roles[name] { &parameters[..] } else { &[] };
        self.parser.scope.extend(parameters.iter().map(|&name| (name, Binding::Index(build::parameter(name)))));
        let tokens = &self.clauses[at].tokens[..];
        let equals = token::find(tokens, |symbol| symbol == Symbol::Equals).unwrap_or(0);
        let mut sides = self.parser.sides(&tokens[equals + 1..])?.into_iter();
        let body = sides.next().ok_or_else(|| Error::syntax("nothing follows `=`").at(tokens[equals].span()))?;
        if self.cast.goal == Some(name) && parameters.is_empty() && self.cast.parts[at].alias.is_none() {
            self.spellings.extend(sides);
        } else if let Some(other) = sides.next() {
            self.parser.note(|text| {
                format!("{name} is read from its first spelling; `{}` is not checked", quote(text, other.span))
            });
        }
        if parameters.is_empty() {
            self.tree.definitions.push(Definition { name: name.to_owned(), body });
        } else {
            fraction::check_recursion(&body, parameters[0])?;
            self.parser.inlined.insert(name, body);
        }
        Ok(())
    }

    fn equation(&mut self, at: usize) -> Result<()> {
        self.enter(at);
        let mut sides = self.parser.sides(&self.clauses[at].tokens)?;
        // Mathematica remembers values by `a[n_] := a[n] = ...`.
        if sides.len() > 2 && sides[0] == sides[1] {
            sides.remove(0);
        }
        let states_goal = matches!(&sides[0].kind, Kind::Unknown { unknown, derivative: 0, argument }
            if argument.kind == Kind::Variable(0) && Some(self.cast.unknowns[*unknown]) == self.cast.goal);
        if states_goal && !self.cast.is_sequence && self.cast.parts[at].alias.is_none() {
            self.spellings.extend(sides.drain(2..));
        }
        let left = sides.remove(0);
        if sides.len() > 1 {
            self.parser.grow(build::size(&left).saturating_mul(sides.len()))?;
        }
        for (left, right) in std::iter::repeat_n(left, sides.len()).zip(sides) {
            self.tree.equations.push(Equation { left, right, from: None, to: None });
            self.sources.push(at);
        }
        Ok(())
    }

    fn goal(&mut self, clause: Option<usize>) -> Result<()> {
        let stated = clause.map(|at| {
            self.enter(at);
            self.parser.sides(&self.clauses[at].tokens)
        });
        let stated = stated.transpose()?;
        self.parser.scope.clear();
        self.tree.goal = match (self.cast.goal, stated) {
            (Some(name), stated) if self.cast.is_sequence => self.sequence_goal(name, stated)?,
            (Some(name), _) => {
                let first =
                    self.clauses.iter().flat_map(|clause| &clause.tokens).find(|token| token.name() == Some(name));
                self.spellings.insert(0, self.parser.apply(name, Vec::new(), &first.map_or(0..0, token::Token::span))?);
                Goal::Series(std::mem::take(&mut self.spellings))
            }
            (None, stated) => Goal::Series(stated.unwrap_or_default()),
        };
        Ok(())
    }

    fn sequence_goal(&self, name: &str, stated: Option<Vec<Expr>>) -> Result<Goal> {
        let is_term =
            |expr: &Expr| matches!(&expr.kind, Kind::Unknown { argument, .. } if argument.kind == Kind::Variable(0));
        if let Some(other) = stated.iter().flatten().find(|expr| !is_term(expr)) {
            let error = Error::syntax("this expression is not given a name").at(other.span.clone());
            return Err(error.with_hint(format!("begin with `s({}) =`", self.cast.variables[0])));
        }
        Ok(Goal::Sequence(self.cast.unknowns.iter().position(|&unknown| unknown == name).unwrap_or(0)))
    }

    /// Gives a range to the equation before it in its sentence, or else to the one after it.
    fn range(&mut self, at: usize) -> Result<()> {
        let (from, to) = self.range_ends(at)?;
        let split = self.sources.partition_point(|&source| source < at);
        let is_free =
            |number: &usize| self.tree.equations[*number].from.is_none() && self.tree.equations[*number].to.is_none();
        let is_near = |number: &usize| self.clauses[self.sources[*number]].sentence == self.clauses[at].sentence;
        let (before, after) = (split.checked_sub(1), Some(split).filter(|&next| next < self.sources.len()));
        let completes = before.filter(|_| at > 0 && self.clauses[at - 1].is_range);
        let completes = completes.filter(|&number| self.tree.equations[number].to.is_none() && from.is_none());
        let chosen = before.filter(is_free).filter(is_near).or(completes.filter(is_near)).or(after).or(before);
        let source = self.sources[chosen.ok_or_else(|| stray_range(self.span(at)))?];
        let shared = self.sources.partition_point(|&other| other < source)
            ..self.sources.partition_point(|&other| other <= source);
        for equation in &mut self.tree.equations[shared] {
            if (from.is_some() && equation.from.is_some()) || (to.is_some() && equation.to.is_some()) {
                let span = token::span_of(&self.clauses[at].tokens);
                return Err(Error::syntax("the recurrence has a range already").at(span));
            }
            equation.from = equation.from.take().or(from.clone());
            equation.to = equation.to.take().or(to.clone());
        }
        Ok(())
    }

    fn range_ends(&mut self, at: usize) -> Result<(Option<Integer>, Option<Integer>)> {
        let (items, span) = (token::items(&self.clauses[at].tokens), self.span(at));
        let is_index =
            |name: &str| self.cast.variables[0] == name || self.cast.parts.iter().any(|part| part.alias == Some(name));
        let ends = parser::bounds(items[0]).filter(|ends| self.cast.is_sequence && ends.index.is_some_and(is_index));
        let ends =
            ends.filter(|ends| ends.from.is_some() || ends.to.is_some()).ok_or_else(|| stray_range(span.clone()))?;
        let whole =
            |end: Option<Expr>| end.map(|end| build::as_integer(&end).ok_or_else(|| stray_range(end.span))).transpose();
        self.parser.scope.clear();
        let from = whole(self.parser.end(ends.from, ends.strict.0, 1)?)?;
        let mut to = if ends.is_single { from.clone() } else { whole(self.parser.end(ends.to, ends.strict.1, -1)?)? };
        // `n = 2, 3, ...`
        for (place, item) in items.iter().enumerate().skip(1) {
            let next = to.map(|last| last + Integer::from(1)).filter(|_| ends.is_single);
            let continues = next.is_some() && token::lone_integer(item).map(Integer::from) == next;
            let is_open =
                next.is_some() && place + 1 == items.len() && matches!(item, [dots] if dots.symbol == Symbol::Ellipsis);
            if !continues && !is_open {
                return Err(stray_range(span));
            }
            to = next.filter(|_| continues);
        }
        Ok((from, to))
    }

    /// Gives a recurrence that holds `otherwise` the indices that the others leave.
    fn otherwise(&mut self) {
        let above = self.tree.equations.iter().filter_map(|equation| equation.to.clone()).max();
        let below = self.tree.equations.iter().filter_map(|equation| equation.from.clone()).min();
        for (equation, &source) in self.tree.equations.iter_mut().zip(&self.sources) {
            if self.clauses[source].otherwise && equation.from.is_none() && equation.to.is_none() {
                equation.from = above.clone().map(|last| last + Integer::from(1));
                equation.to = below.clone().filter(|_| above.is_none()).map(|first| first - Integer::from(1));
            }
        }
    }

    fn conditions(&mut self, at: usize) -> Result<()> {
        let (tokens, span) = (&self.clauses[at].tokens[..], self.span(at));
        let (points, sides) = (names::points(tokens), token::split(tokens, |symbol| symbol == Symbol::Equals));
        self.parser.scope.clear();
        self.parser.last = span.clone();
        let values =
            sides[points.len()..].iter().map(|side| self.parser.expression(side)).collect::<Result<Vec<_>>>()?;
        for value in values {
            if self.varies(&value) {
                return Err(Error::syntax("an initial value must be a constant").at(value.span));
            }
            self.parser.grow(build::size(&value).saturating_mul(points.len() - 1))?;
            for point in &points {
                let place = initial::place(point).map_err(|error| error.at(span.clone()))?;
                if !self.cast.is_sequence && point.at != 0 && self.cast.unknowns.contains(&point.name) {
                    let (name, at) = (point.name, point.at);
                    self.parser
                        .note(|_| format!("`{name}({at})` is read as term {at} of {name}, not as its value at {at}"));
                }
                let given = Given { name: Some(point.name.to_owned()), place, value: value.clone() };
                self.give(&given).map_err(|error| error.at(span.clone()))?;
            }
        }
        Ok(())
    }

    fn varies(&self, value: &Expr) -> bool {
        build::contains(value, &mut |kind| match kind {
            Kind::Defined { definition, argument: None } => {
                let name = self.tree.definitions[*definition].name.as_str();
                !matches!(self.cast.roles[name], Role::Definition { is_constant: true, .. })
            }
            _ => matches!(kind, Kind::Variable(_)),
        })
    }

    fn give(&mut self, given: &Given) -> Result<()> {
        if self.cast.is_sequence && matches!(given.place, Place::Derivative(_)) {
            return Err(Error::syntax("a sequence has no derivative"));
        }
        let unknown = self.receiver(given.name.as_deref())?;
        self.tree.conditions.push(Condition { unknown, place: given.place, value: given.value.clone() });
        Ok(())
    }

    /// The unknown of this name, in any case; or that of the goal, for `a` or no name.
    fn receiver(&mut self, name: Option<&str>) -> Result<usize> {
        let unknowns = &self.tree.unknowns;
        let exact = unknowns.iter().position(|unknown| Some(unknown.as_str()) == name);
        let is_like = |unknown: &str| name.is_some_and(|name| name.eq_ignore_ascii_case(unknown));
        if let Some(unknown) = exact.or_else(|| unknowns.iter().position(|unknown| is_like(unknown))) {
            return Ok(unknown);
        }
        if let Some(name) = name.filter(|name| !matches!(*name, "a" | "A") && !self.cast.goal.is_some_and(is_like)) {
            let known = if unknowns.is_empty() { "a".to_owned() } else { unknowns.join(" or ") };
            let error = Error::invalid(format!("a value is given to `{name}`, which is not an unknown of the formula"));
            return Err(error.with_hint(format!("give it to {known}")));
        }
        let spellings = match &mut self.tree.goal {
            Goal::Sequence(unknown) => return Ok(*unknown),
            Goal::Series(spellings) => spellings,
        };
        if let Kind::Unknown { unknown, derivative: 0, argument } = &spellings[0].kind
            && argument.kind == Kind::Variable(0)
        {
            return Ok(*unknown);
        }
        // The goal becomes an unknown, so that the values are checked against it.
        let (unknown, span) = (unknowns.len(), spellings[0].span.clone());
        let argument = Box::new(build::node(Kind::Variable(0), &span));
        let left = build::node(Kind::Unknown { unknown, derivative: 0, argument }, &span);
        let right = std::mem::replace(&mut spellings[0], left.clone());
        self.tree.unknowns.push(self.cast.unused(&["A", "G", "H"]));
        self.tree.equations.push(Equation { left, right, from: None, to: None });
        Ok(unknown)
    }
}

fn check_discrete(expr: &Expr) -> Result<()> {
    if matches!(expr.kind, Kind::Derivative(..) | Kind::Integral(..) | Kind::Unknown { derivative: 1.., .. }) {
        return Err(Error::syntax("a sequence has no derivative or integral").at(expr.span.clone()));
    }
    build::children(expr).into_iter().try_for_each(check_discrete)
}

fn stray_range(span: Span) -> Error {
    let error = Error::syntax("this is not a range of the index of a recurrence").at(span);
    error.with_hint("a range reads `for n > 2` or `for 1 <= n <= 5`, and follows an equation in a(n)")
}

pub(super) fn check_depth(tree: &mut Tree) -> Result<()> {
    let mut depths = Vec::new();
    for root in build::roots(tree) {
        let depth = build::depth(root, &depths);
        if depth > MAX_DEPTH {
            return Err(limits::too_deep().at(root.span.clone()));
        }
        depths.push(depth);
    }
    Ok(())
}
