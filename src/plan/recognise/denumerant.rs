//! A polynomial over a product of factors 1 - x^a.

use super::Fraction;
use crate::arith::{Constants, Natural, Rational};
use crate::control::Control;
use crate::eval::Program;
use crate::eval::graph::{Id, Op, Values};

const MAX_COINS: usize = 1000;
const MAX_NUMERATOR: usize = 1 << 20;

/// Terms, with their exponents.
type Numerator = Vec<(i64, Rational)>;

/// The numerator and the coins.
pub(in crate::plan) fn denumerant(program: &Program, control: &Control) -> Option<(Numerator, Vec<Natural>)> {
    let (goal, mut graph) = (program.goal()?, program.source.graph.clone());
    let factors = if let Op::Mul(factors) = &graph[goal].op { factors.clone() } else { vec![goal] };
    let (mut coins, mut rest) = (vec![], vec![]);
    for factor in factors {
        let mut reader = Reader { program, control, indices: vec![], coins: vec![], negative: false };
        if reader.read(factor, 1).is_some() {
            coins.append(&mut reader.coins);
            rest.extend(reader.negative.then(|| graph.number(-1)));
        } else {
            rest.push(factor);
        }
    }
    let numerator = graph.mul(&rest);
    let numerator = Some(numerator)
        .filter(|&id| graph[id].inputs == 0 && !coins.is_empty())
        .map(|id| program.derived(graph, id))?;
    let fraction = Fraction::recognise(&numerator, control)
        .filter(|fraction| fraction.lengths().1 == 1 && fraction.lengths().0 <= MAX_NUMERATOR)?;
    let coefficients = numerator.terms(&Constants::new(control), fraction.first, fraction.lengths().0).ok()?;
    let terms = (fraction.first..)
        .zip(coefficients)
        .filter(|(_, c)| !c.is_zero())
        .map(|(exponent, c)| Some((exponent, c.into_rational().ok()?)));
    Some((terms.collect::<Option<_>>()?, coins))
}

struct Reader<'a> {
    program: &'a Program,
    control: &'a Control,
    indices: Vec<(usize, i64)>,
    coins: Vec<Natural>,
    negative: bool,
}

impl Reader<'_> {
    fn scalar(&self, id: Id) -> Option<Rational> {
        self.program.scalar(id, &self.indices, self.control).ok()?.into_rational().ok()
    }

    fn small(&self, id: Id) -> Option<i64> {
        i64::try_from(&self.scalar(id)?).ok().filter(|value| value.unsigned_abs() <= MAX_COINS as u64)
    }

    /// Takes a power of a node if it is, up to sign, 1 over a product of factors 1 - x^a.
    fn read(&mut self, id: Id, power: i64) -> Option<()> {
        let graph = &self.program.source.graph;
        match &graph[id].op {
            Op::Inv(a) => self.read(*a, -power),
            Op::Pow(base, exponent) => self.read(*base, power.checked_mul(self.small(*exponent)?)?),
            Op::Mul(factors) => factors.iter().try_for_each(|&factor| self.read(factor, power)),
            Op::Product(each) => {
                let Values::Between(from, to) = each.values else { return None };
                (self.small(from)?..=self.small(to)?).try_for_each(|index| {
                    self.indices.push((each.slot, index));
                    self.read(each.body, power).map(|()| self.indices.truncate(self.indices.len() - 1))
                })
            }
            Op::Add(terms)
                if terms.len() == 2
                    && power < 0
                    && self.coins.len() as u64 + power.unsigned_abs() <= MAX_COINS as u64 =>
            {
                let monomial = match (graph.small_integer(terms[0])?, &graph[terms[1]].op) {
                    (1, Op::Mul(parts)) if parts.len() == 2 && graph.small_integer(parts[0]) == Some(-1) => parts[1],
                    (-1, _) => {
                        self.negative ^= power % 2 != 0;
                        terms[1]
                    }
                    _ => return None,
                };
                let coin = match graph[monomial].op {
                    Op::X => 1u32.into(),
                    Op::Pow(base, exponent) if graph[base].op == Op::X => {
                        Natural::try_from(self.scalar(exponent)?).ok().filter(|coin| *coin != 0u32)?
                    }
                    _ => return None,
                };
                self.coins.extend(std::iter::repeat_n(coin, power.unsigned_abs() as usize));
                Some(())
            }
            _ => None,
        }
    }
}
