//! Equations that can be put as B = x phi(B), where B is the unknown less its constant term.
//!
//! By Lagrange and Bürmann, the coefficient of x^n in H(B) is that of t^(n-1) in H'(t) phi(t)^n / n. Here x itself is
//! t / phi(t), so any formula in x and the unknown is such an H.

use std::collections::{BTreeMap, HashMap};

use crate::arith::{Constant, Constants, Integer, Rational};
use crate::control::Control;
use crate::eval::Program;
use crate::eval::graph::{Graph, Id, Loop, Op, UNKNOWNS};

/// The most powers of x that a side of the equation may have while its denominators are cleared.
const MAX_POWERS: usize = 4;

pub(in crate::plan) struct Inversion<'a> {
    program: &'a Program,
    /// Here x stands for t.
    graph: Graph,
    /// H'(t).
    slope: Id,
    phi: Id,
    /// phi(0).
    pub constant: Rational,
}

impl<'a> Inversion<'a> {
    pub(in crate::plan) fn recognise(program: &'a Program, control: &Control) -> Option<Self> {
        let (mut graph, goal) = (program.source.graph.clone(), program.goal()?);
        let (x, ring) = (graph.node(Op::X), Constants::new(control));
        let (goal, unknown, value, inverse) = if program.residuals().is_empty() {
            let mut reversions = graph.reachable(&[goal]).into_iter().rev();
            let (unknown, f) =
                reversions.find_map(|id| if let Op::Reversion(f) = graph[id].op { Some((id, f)) } else { None })?;
            (goal, unknown, x, f)
        } else {
            let (goal, unknown, residual) = one_equation(&mut graph, program, goal)?;
            let constant = program.series(&ring, unknown, 0, 1).ok()?.pop()?;
            let constant = graph.node(Op::Number(constant));
            let value = graph.add(&[constant, x]);
            let [numerator, _] = fraction(&mut graph, residual, &mut HashMap::new())?;
            let [(low, free), (high, factor)] = numerator.into_iter().collect::<Vec<_>>().try_into().ok()?;
            let inverse = graph.div(free, factor);
            let inverse = graph.neg(inverse);
            (goal, unknown, value, substitute(&mut graph, inverse, &[(unknown, value)]).filter(|_| high == low + 1)?)
        };
        let outer = substitute(&mut graph, goal, &[(unknown, value), (x, inverse)])?;
        let (slope, phi) = (graph.derivative(outer), graph.div(x, inverse));
        let derived = program.derived(graph.clone(), phi);
        derived
            .valuation(phi, control)
            .ok()
            .filter(|&start| start == 0 && graph[outer].inputs | graph[phi].inputs == 0)?;
        let constant = derived.series(&ring, phi, 0, 1).ok()?.pop()?.into_rational().ok().filter(|c| *c != 0u32)?;
        Some(Self { program, graph, slope, phi, constant })
    }

    /// H'(t) (phi(t) / scale)^n / divisor.
    pub(in crate::plan) fn series(&self, n: &Integer, scale: &Rational, divisor: &Integer) -> Program {
        let mut graph = self.graph.clone();
        let [n, scale, divisor] = [n.into(), scale.clone(), divisor.into()]
            .map(|value: Rational| graph.node(Op::Number(Constant::from(value))));
        let base = graph.div(self.phi, scale);
        let power = graph.pow(base, n);
        let product = graph.mul(&[self.slope, power]);
        let goal = graph.div(product, divisor);
        self.program.derived(graph, goal)
    }
}

/// The goal, the unknown and the equation that are left once the unknowns that others define are written out.
fn one_equation(graph: &mut Graph, program: &Program, goal: Id) -> Option<(Id, Id, Id)> {
    let unknowns = |graph: &Graph, roots: &[Id]| -> Vec<Id> {
        graph.reachable(roots).into_iter().filter(|&id| matches!(graph[id].op, Op::Unknown(_))).collect()
    };
    if let (&[residual], &[unknown]) = (program.residuals(), &unknowns(graph, program.residuals())[..]) {
        return Some((goal, unknown, residual));
    }
    let sides = program.explicit_sides()?.iter().enumerate();
    let (mut sides, mut goal): (Vec<(Id, Id)>, _) =
        (sides.map(|(k, &side)| (graph.node(Op::Unknown(k)), side)).collect(), goal);
    while sides.len() > 1 {
        let defined =
            sides.remove(sides.iter().rposition(|&(unknown, side)| !unknowns(graph, &[side]).contains(&unknown))?);
        for id in sides.iter_mut().map(|(_, side)| side).chain([&mut goal]) {
            *id = substitute(graph, *id, &[defined])?;
        }
    }
    let (unknown, side) = sides.pop()?;
    Some((goal, unknown, graph.sub(unknown, side)))
}

/// The node with others in the place of some. `None` if one of those is under an operation on whole series.
fn substitute(graph: &mut Graph, root: Id, replacements: &[(Id, Id)]) -> Option<Id> {
    let x = graph.node(Op::X);
    // `None` for a node that cannot be rewritten, which matters only if the root needs it.
    let mut images: HashMap<Id, Option<Id>> = replacements.iter().map(|&(old, new)| (old, Some(new))).collect();
    let new_x = images.get(&x).copied().flatten().unwrap_or(x);
    for id in graph.reachable(&[root]) {
        if !images.contains_key(&id) {
            let image = rewritten(graph, id, &images, new_x);
            images.insert(id, image);
        }
    }
    images[&root]
}

fn rewritten(graph: &mut Graph, id: Id, images: &HashMap<Id, Option<Id>>, new_x: Id) -> Option<Id> {
    let all = |ids: &[Id]| ids.iter().map(|id| images[id]).collect::<Option<Vec<Id>>>();
    let is_known = |graph: &Graph, id: Id| graph[id].inputs & UNKNOWNS == 0;
    Some(match graph[id].op.clone() {
        _ if graph[id].scalar => Some(id).filter(|_| is_known(graph, id))?,
        Op::X => id,
        Op::Unknown(_) => graph.compose(id, new_x),
        Op::Add(terms) => graph.add(&all(&terms)?),
        Op::Mul(factors) => graph.mul(&all(&factors)?),
        Op::Inv(a) => graph.inv(images[&a]?),
        Op::Pow(base, exponent) => graph.pow(images[&base]?, images[&exponent]?),
        Op::Exp(a) => graph.node(Op::Exp(images[&a]?)),
        Op::Log(a) => graph.node(Op::Log(images[&a]?)),
        Op::Sin(a) => graph.node(Op::Sin(images[&a]?)),
        Op::Cos(a) => graph.node(Op::Cos(images[&a]?)),
        Op::Sum(each) => graph.node(Op::Sum(Loop { body: images[&each.body]?, ..each })),
        Op::Product(each) => graph.node(Op::Product(Loop { body: images[&each.body]?, ..each })),
        Op::Compose(outer, inner) if is_known(graph, outer) => graph.compose(outer, images[&inner]?),
        _ if is_known(graph, id) => graph.compose(id, new_x),
        _ => return None,
    })
}

/// Coefficients that are free of x, by power of x.
type Powers = BTreeMap<usize, Id>;

/// The node as a quotient of two polynomials in x.
fn fraction(graph: &mut Graph, id: Id, known: &mut HashMap<Id, [Powers; 2]>) -> Option<[Powers; 2]> {
    if let Some(parts) = known.get(&id) {
        return Some(parts.clone());
    }
    let one = Powers::from([(0, graph.number(1))]);
    let parts = match graph[id].op.clone() {
        _ if !has_x(graph, id) => [[(0, id)].into(), one],
        Op::X => [[(1, one[&0])].into(), one],
        Op::Inv(a) => fraction(graph, a, known).map(|[above, below]| [below, above])?,
        Op::Mul(factors) => factors.into_iter().try_fold([one.clone(), one], |[above, below], factor| {
            let [a, b] = fraction(graph, factor, known)?;
            Some([product(graph, &above, &a)?, product(graph, &below, &b)?])
        })?,
        Op::Add(terms) => terms.into_iter().try_fold([Powers::new(), one], |[above, below], term| {
            let [a, b] = fraction(graph, term, known)?;
            let mut sum = product(graph, &above, &b)?;
            product(graph, &a, &below)?.into_iter().for_each(|(power, c)| add_to(graph, &mut sum, power, c));
            Some([sum, product(graph, &below, &b)?])
        })?,
        _ => return None,
    };
    known.insert(id, parts.clone());
    Some(parts)
}

/// Whether x stands in a node other than as the argument of an unknown, or inside the outer series of a composition.
fn has_x(graph: &Graph, root: Id) -> bool {
    let (mut pending, mut seen) = (vec![root], std::collections::HashSet::new());
    while let Some(id) = pending.pop() {
        match &graph[id].op {
            Op::X => return true,
            _ if !seen.insert(id) => {}
            Op::Compose(_, inner) => pending.push(*inner),
            op => pending.extend(op.children()),
        }
    }
    false
}

fn add_to(graph: &mut Graph, sum: &mut Powers, power: usize, term: Id) {
    let total = sum.get(&power).map_or(term, |&own| graph.add(&[own, term]));
    sum.insert(power, total);
}

fn product(graph: &mut Graph, a: &Powers, b: &Powers) -> Option<Powers> {
    let mut sum = Powers::new();
    for ((i, &left), (j, &right)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
        let term = graph.mul(&[left, right]);
        add_to(graph, &mut sum, i + j, term);
    }
    Some(sum).filter(|sum| sum.len() <= MAX_POWERS)
}
