//! Products of polynomials over irrational constants, as one rational product for each pair of monomials.

use std::collections::BTreeMap;

use super::{Meter, PolyRing, mul_range, reserve, window};
use crate::arith::{Constant, Constants, Monomial, Rational, Rationals, Ring};
use crate::error::Result;

/// The rational polynomial that multiplies one monomial, as its nonzero terms in order.
type Component<'a> = Vec<(usize, &'a Rational)>;

impl PolyRing for Constants {
    const GROWS: bool = true;

    fn mul_dense(&self, a: &[Constant], b: &[Constant], lo: usize, hi: usize) -> Result<Vec<Constant>> {
        reserve(self, hi - lo, 2)?;
        let (a, b) = (components(window(a, 0, hi)), components(window(b, 0, hi)));
        let mut product = vec![self.zero(); hi - lo];
        for (left_monomial, left) in &a {
            for (right_monomial, right) in &b {
                self.control().check()?;
                // Components can be short and far from x^0, as when each term brings a new power of Pi.
                let shift = left[0].0 + right[0].0;
                let (from, to) = (lo.max(shift), hi.min(left[left.len() - 1].0 + right[right.len() - 1].0 + 1));
                if from >= to {
                    continue;
                }
                let rationals = Rationals::new(self.control());
                let part = mul_range(&rationals, &dense(left), &dense(right), from - shift, to - shift)?;
                let (factor, sums) = (left_monomial.times(right_monomial), product[from - lo..].iter_mut());
                if factor == self.one() {
                    sums.zip(part).for_each(|(sum, term)| add_rational(self, sum, term));
                } else {
                    sums.zip(&part).for_each(|(sum, term)| sum.add_scaled(&factor, term));
                }
            }
            Meter::new(self, product.len())?.count_all(&product)?;
        }
        Ok(product)
    }

    fn crossover(&self) -> usize {
        Rationals::new(self.control()).crossover()
    }
}

fn add_rational(ring: &Constants, sum: &mut Constant, term: Rational) {
    if sum.is_zero() {
        *sum = term.into();
    } else {
        ring.add_assign(sum, &term.into());
    }
}

fn components(a: &[Constant]) -> BTreeMap<&Monomial, Component<'_>> {
    let mut components = BTreeMap::<_, Component>::new();
    for (exponent, coefficient) in a.iter().enumerate() {
        coefficient
            .terms()
            .for_each(|(monomial, scale)| components.entry(monomial).or_default().push((exponent, scale)));
    }
    components
}

/// The coefficients from the component's first term to its last.
fn dense(component: &Component) -> Vec<Rational> {
    let mut coefficients = Vec::new();
    for &(exponent, scale) in component {
        coefficients.resize(exponent - component[0].0, Rational::default());
        coefficients.push(scale.clone());
    }
    coefficients
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::tests::naive;

    #[test]
    fn products_match_the_definition() {
        let ring = Constants::default();
        let sqrt = |a: &Constant| ring.power(a, &Rational::from_signeds(1, 2).into()).unwrap();
        let nested = sqrt(&ring.add(&sqrt(&5.into()), &2.into()));
        let units = [ring.one(), Constant::i(), sqrt(&5.into()), nested, Constant::pi()];
        let polynomial = |kinds: usize, len: usize| -> Vec<Constant> {
            let scale = |n: usize| Constant::from(Rational::from_signeds((n * n % 11) as i64 - 4, n as i64 % 3 + 1));
            (0..len).map(|n| ring.mul(&ring.add(&units[n % kinds], &units[n / 9 % kinds]), &scale(n))).collect()
        };
        for kinds in 1..=units.len() {
            let (a, b) = (polynomial(kinds, 70), polynomial(kinds.max(2) - 1, 45));
            for (lo, hi) in [(0, 114), (0, 1), (30, 60), (110, 120), (7, 7)] {
                assert_eq!(ring.mul_dense(&a, &b, lo, hi).unwrap(), naive(&ring, &a, &b, lo, hi));
            }
        }
    }
}
