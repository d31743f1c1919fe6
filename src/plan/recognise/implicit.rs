//! Unknown series in a tower: algebraic systems, linear differential equations and reversions.

use super::holonomic::{Builder, Frame, Origin, Reading, beyond};
use crate::error::Result;
use crate::eval::graph::{Id, Op};
use crate::poly::Ratio;
use crate::recurrence::{Element, Kind};

/// How often an equation is differentiated to be rid of its integrals.
const MAX_INTEGRALS: usize = 4;

impl Builder<'_> {
    /// Reads equations in fresh free generators, and eliminates `others` and whatever the reading added.
    fn equation(&mut self, others: &[usize], read: impl FnOnce(&mut Self) -> Result<Vec<Element>>) -> Result<Element> {
        if self.reading.replace(Reading::default()).is_some() {
            return Err(beyond("an unknown is taken at another argument"));
        }
        let remembered = self.known.len();
        let equations = read(self);
        self.known.truncate(remembered);
        let reading = self.reading.take().unwrap_or_default();
        let mut equations = [equations?, reading.equations].concat();
        for &generator in reading.auxiliaries.iter().rev().chain(others) {
            equations = self.tower.eliminate(equations, generator)?;
        }
        equations.pop().ok_or_else(|| beyond("the other unknowns cannot be eliminated"))
    }

    fn algebraic(&mut self, equation: &Element, generator: usize) -> Result<Element> {
        let is_alone = equation.generators().all(|other| other == generator || !self.tower.is_free(other));
        let root = if is_alone { self.tower.root(equation.coefficients(generator))? } else { None };
        root.ok_or_else(|| beyond("the equation is neither algebraic nor a linear differential equation"))
    }

    /// A generator whose derivatives, up to an order, are free generators too.
    fn chain(&mut self, order: usize) -> Vec<usize> {
        let chain: Vec<usize> = (0..=order).map(|_| self.tower.adjoin(Kind::Free)).collect();
        chain.windows(2).for_each(|pair| self.tower.define(pair[0], Kind::Free, Element::generator(pair[1])));
        chain
    }

    pub(super) fn reversion(&mut self, f: Id) -> Result<Element> {
        let generator = self.chain(1)[0];
        let (value, frame) = (self.variable(), Frame::new(Element::generator(generator)));
        if self.graph.reachable(&[f]).iter().any(|&id| matches!(self.graph[id].op, Op::Derivative(_) | Op::Integral(_)))
        {
            return Err(beyond("only the reversion of an algebraic series is algebraic"));
        }
        let equation = self.equation(&[], |builder| {
            let image = builder.in_frame(frame, |builder| builder.convert(f))?;
            Ok(vec![builder.tower.add(image, &value.neg())?])
        })?;
        self.algebraic(&equation, generator)
    }

    pub(super) fn unknown(&mut self, unknown: usize) -> Result<Element> {
        self.remembered(Origin::Unknown(unknown, self.variable()), |builder| builder.solve(unknown))
    }

    fn solve(&mut self, unknown: usize) -> Result<Element> {
        let (graph, residuals) = (self.graph, self.program.residuals());
        let nodes = graph.reachable(residuals);
        let derivatives = nodes.iter().filter(|&&id| matches!(graph[id].op, Op::Derivative(_))).count();
        let (mut frame, mut own, mut others) = (Frame::new(self.variable()), vec![], vec![]);
        for &id in &nodes {
            if let Op::Unknown(which) = graph[id].op {
                let chain = self.chain(derivatives + MAX_INTEGRALS + 1);
                frame.values.insert(id, Element::generator(chain[0]));
                if which == unknown { own = chain } else { others.push(chain[0]) }
            }
        }
        let mut equation = self.equation(&others, |builder| {
            builder.in_frame(frame, |builder| residuals.iter().map(|&residual| builder.convert(residual)).collect())
        })?;
        // What is still free and is not the unknown may be an integral of it, which differentiating can remove.
        let stranger = |builder: &Self, equation: &Element| {
            equation.generators().find(|g| builder.tower.is_free(*g) && !own.contains(g))
        };
        for _ in 0..MAX_INTEGRALS {
            let Some(integral) = stranger(self, &equation) else { break };
            let Some(scale) =
                equation.coefficients(integral).get(1).and_then(Element::as_ratio).as_ref().and_then(Ratio::inverse)
            else {
                break;
            };
            equation = self.tower.derivative(&self.tower.mul(&equation, &scale.into())?)?;
        }
        let not_linear = || beyond("the differential equation is not linear with algebraic coefficients");
        let order = own.iter().rposition(|member| equation.generators().any(|generator| generator == *member));
        match order.filter(|_| stranger(self, &equation).is_none()).ok_or_else(not_linear)? {
            0 => self.algebraic(&equation, own[0]),
            order => {
                let is_linear = equation.degree_in(|generator| own.contains(&generator)) == 1
                    && own
                        .iter()
                        .all(|&member| equation.coefficients(member).get(1).is_none_or(|c| self.tower.is_algebraic(c)));
                let parts = Some(equation.coefficients(own[order])).filter(|_| is_linear).ok_or_else(not_linear)?;
                let highest = self.tower.root(parts)?.ok_or_else(not_linear)?;
                for pair in own[..=order].windows(2) {
                    self.tower.define(
                        pair[0],
                        Kind::Plain,
                        if pair[1] == own[order] { highest.clone() } else { Element::generator(pair[1]) },
                    );
                }
                Ok(Element::generator(own[0]))
            }
        }
    }
}
