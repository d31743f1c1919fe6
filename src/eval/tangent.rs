//! Linearisation: the first-order change of a node when each unknown series moves by its correction.

use super::graph::{Graph, Id, Loop, Op, UNKNOWNS};

/// The tangent of each root, or `None` if an unknown stands where there is no rule.
pub(super) fn tangents(graph: &mut Graph, roots: &[Id]) -> Option<Vec<Id>> {
    let mut known: Vec<Option<Id>> = vec![None; graph.len()];
    for id in graph.reachable(roots) {
        if graph[id].inputs & UNKNOWNS != 0 && !graph[id].scalar {
            graph.span = graph[id].span.clone();
            known[id] = Some(tangent(graph, id, &known)?);
        }
    }
    roots.iter().map(|&root| known[root]).collect()
}

/// `known` has the tangents of the children, and `None` for those that do not move.
fn tangent(g: &mut Graph, id: Id, known: &[Option<Id>]) -> Option<Id> {
    let chain = |g: &mut Graph, outer: &[Id], inner: Id| Some(g.mul(&[outer, &[known[inner]?]].concat()));
    Some(match g[id].op.clone() {
        Op::Unknown(unknown) => g.node(Op::Correction(unknown)),
        Op::Add(terms) => g.add(&terms.iter().filter_map(|&term| known[term]).collect::<Vec<_>>()),
        Op::Mul(factors) => {
            let others = |k: usize| [&factors[..k], &factors[k + 1..]].concat();
            let moving = (0..factors.len()).filter(|&k| known[factors[k]].is_some());
            let terms: Vec<Id> = moving.filter_map(|k| chain(g, &others(k), factors[k])).collect();
            g.add(&terms)
        }
        Op::Inv(a) => {
            let minus = g.number(-1);
            chain(g, &[minus, id, id], a)?
        }
        Op::Pow(base, exponent) => {
            let lower = g.offset(-1, exponent);
            let power = g.pow(base, lower);
            chain(g, &[exponent, power], base)?
        }
        Op::Exp(a) => chain(g, &[id], a)?,
        Op::Log(a) => g.div(known[a]?, a),
        Op::Sin(a) => {
            let cos = g.node(Op::Cos(a));
            chain(g, &[cos], a)?
        }
        Op::Cos(a) => {
            let (minus, sin) = (g.number(-1), g.node(Op::Sin(a)));
            chain(g, &[minus, sin], a)?
        }
        Op::Derivative(a) => g.derivative(known[a]?),
        Op::Integral(a) => g.node(Op::Integral(known[a]?)),
        Op::Compose(outer, inner) => {
            let moved = known[outer].map(|tangent| g.compose(tangent, inner));
            let slope = known[inner].and_then(|_| {
                let derivative = g.derivative(outer);
                let slope = g.compose(derivative, inner);
                chain(g, &[slope], inner)
            });
            g.add(&moved.into_iter().chain(slope).collect::<Vec<_>>())
        }
        // From f(R) = x.
        Op::Reversion(f) => {
            let (minus, moved, slope) = (g.number(-1), g.compose(known[f]?, id), g.derivative(id));
            g.mul(&[minus, moved, slope])
        }
        Op::Sum(each) => g.node(Op::Sum(Loop { body: known[each.body]?, ..each })),
        Op::Product(each) => {
            let body = g.div(known[each.body]?, each.body);
            let sum = g.node(Op::Sum(Loop { body, ..each }));
            g.mul(&[id, sum])
        }
        _ => return None,
    })
}
