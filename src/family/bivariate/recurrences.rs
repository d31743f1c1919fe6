//! Recurrences for c(n, k) that move in one index alone.
//!
//! With s = x d/dx and t = y d/dy, each s^u t^v (1/Q) of total degree at most D is a polynomial over Q^(D + 1). There are
//! about D^2/2 of them, and their degree in y grows only as D. So from some D on they are dependent over Q(x), and a
//! dependence is the recurrence N. It is found in exact arithmetic, so it is proved. K is N of the transposed Q.

use std::cell::Cell as Counter;

use super::{Bivariate, Cell};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::poly::Ratio;
use crate::recurrence::{Element, Kind, Tower};

/// The sum over the steps ((a, b), p) of p(n, k) c(n - a, k - b) is 0. The first step is (0, 0).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rule(pub Vec<(Cell, Bivariate)>);

impl Rule {
    /// B, which holds everywhere but at the origin.
    pub(crate) fn of_denominator(q: &Bivariate) -> Self {
        Self(q.terms().map(|(cell, c)| (cell, Bivariate::term((0, 0), c.clone()))).collect())
    }

    pub(crate) fn transposed(&self) -> Self {
        Self(self.0.iter().map(|((a, b), p)| ((*b, *a), p.transposed())).collect())
    }

    /// The longest step in each index.
    pub(crate) fn reach(&self) -> Cell {
        self.0.iter().fold((0, 0), |(n, k), ((a, b), _)| (n.max(*a), k.max(*b)))
    }
}

/// N and K, each in about `budget` word operations. They hold at all integers n and k.
pub(crate) fn derive(q: &Bivariate, budget: f64, control: &Control) -> Result<[Rule; 2]> {
    let (n, k) = rayon::join(|| along_x(q, budget, control), || along_x(&q.transposed(), budget, control));
    Ok([n?, k?.transposed()])
}

fn along_x(q: &Bivariate, budget: f64, control: &Control) -> Result<Rule> {
    let mut tower = Tower::new(budget, control);
    let y = Element::generator(tower.adjoin(Kind::Plain));
    let theta = |p: &Bivariate, by_y: bool| p.weighted(|(a, b)| if by_y { b.into() } else { a.into() });
    // The exponents (u, v), and the numerator over Q^(degree + 1).
    let mut members = vec![((0, 0), Bivariate::term((0, 0), 1))];
    for degree in 1.. {
        tower.spend(200.0 * (members.len() * members[members.len() - 1].1.len() * q.len()) as f64)?;
        let raised = |((u, v), p): &(Cell, Bivariate), by_y: bool| {
            let numerator = theta(p, by_y).mul(q).add(&p.mul(&theta(q, by_y)).weighted(|_| (-degree).into()));
            (if by_y { (*u, v + 1) } else { (u + 1, *v) }, numerator)
        };
        let top = &members[members.len() - degree as usize..];
        let new: Vec<_> = top[..1]
            .iter()
            .map(|member| raised(member, false))
            .chain(top.iter().map(|member| raised(member, true)))
            .collect();
        members.iter_mut().for_each(|(_, p)| *p = p.mul(q));
        members.extend(new);
        let taken = Counter::new(0);
        let next = |_: &Element| {
            let (_, p) = members
                .get(taken.replace(taken.get() + 1))
                .ok_or_else(|| Error::unsupported("they are independent"))?;
            tower.evaluate(&p.columns().into_iter().map(|column| Ratio::from(column).into()).collect::<Vec<_>>(), &y)
        };
        match tower.dependence(next(&y)?, next, false) {
            Ok((factors, _)) => return Ok(rule(&members, &factors)),
            Err(error) if error.kind() == ErrorKind::Unsupported => {}
            Err(error) => return Err(error),
        }
    }
    unreachable!("the budget ends the search")
}

/// The term x^a s^u t^v gives (n - a)^u k^v c(n - a, k).
fn rule(members: &[(Cell, Bivariate)], factors: &[Ratio]) -> Rule {
    let factors = Ratio::cleared(factors).0;
    let step = |a: usize| {
        let terms = members
            .iter()
            .zip(&factors)
            .filter_map(|((cell, _), factor)| Some((*cell, factor.coefficients().get(a)?.clone())));
        ((a, 0), terms.collect::<Bivariate>().shifted((-(a as i64), 0)))
    };
    let order = factors.iter().map(|factor| factor.degree()).max().unwrap_or(0);
    let steps: Vec<_> = (0..=order).map(step).filter(|(_, p)| p.len() > 0).collect();
    // The factors have no common divisor, so the first step is 0.
    let sign = if steps[0].1.terms().next_back().is_some_and(|(_, c)| *c < 0) { -1 } else { 1 };
    Rule(steps.into_iter().map(|(cell, p)| (cell, p.weighted(|_| sign.into()))).collect())
}
