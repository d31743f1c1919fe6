//! Compact Huffman codes over t letters, counted by inner nodes.
//!
//! With [j] = 1 + t + ... + t^(j-1) and D_j the product of q^[i] / (1 - q^[i]) for i = 1..j, the generating function
//! is P/Q, where P is the sum of (-1)^j q^[j] D_j and Q that of (-1)^j D_j (Elsholtz, Heuberger and Krenn,
//! "Algorithmic counting of nonequivalent compact Huffman codes", formula (3.4)).
//!
//! A code is held as its degrees: the number of inner nodes on each level.

pub(crate) mod additive;
pub(crate) mod growth;
pub(crate) mod order;
pub(crate) mod random;
#[cfg(test)]
mod tests;

use crate::arith::Ring;
use crate::error::Result;

/// The [j] for which D_j has a term below q^length.
pub(crate) fn periods(arity: u64, length: usize) -> Vec<usize> {
    let all = std::iter::successors(Some(1u64), |period| period.checked_mul(arity)?.checked_add(1));
    let mut start = 0u64;
    all.take_while(|&period| {
        start = start.saturating_add(period);
        start < length as u64
    })
    .map(|period| period as usize)
    .collect()
}

/// `length` coefficients of P and of Q, by additions alone.
pub(crate) fn fraction<R: Ring>(ring: &R, arity: u64, length: usize) -> Result<[Vec<R::Elem>; 2]> {
    let mut product = vec![ring.zero(); length];
    product.first_mut().into_iter().for_each(|constant| *constant = ring.one());
    let [mut numerator, mut denominator] = [product.clone(), product.clone()];
    // `product` is D_j divided by q^start.
    let mut start = 0;
    for (j, period) in periods(arity, length).into_iter().enumerate() {
        ring.control().check()?;
        start += period;
        product.truncate(length - start);
        for n in period..product.len() {
            let (earlier, later) = product.split_at_mut(n);
            ring.add_assign(&mut later[0], &earlier[n - period]);
        }
        let add = |sum: &mut [R::Elem], shift: usize| {
            for (sum, term) in sum.iter_mut().skip(shift).zip(&product) {
                if j % 2 == 0 { *sum = ring.sub(sum, term) } else { ring.add_assign(sum, term) }
            }
        };
        add(&mut numerator, start + period);
        add(&mut denominator, start);
    }
    Ok([numerator, denominator])
}

/// An upper bound on the bits that a term gains at each index.
pub(crate) fn bits_per_index(arity: u64) -> f64 {
    if arity == 2 { 0.844 } else { 1.0 }
}
