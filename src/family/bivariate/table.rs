//! Coefficients by the recurrence B over the whole rectangle, keeping only the rows that it reaches back to.

use super::{Bivariate, Cell};
use crate::arith::Ring;
use crate::error::Result;

/// The coefficients of P/Q at the cells.
pub(crate) fn coefficients<R: Ring>(ring: &R, p: &Bivariate, q: &Bivariate, cells: &[Cell]) -> Result<Vec<R::Elem>> {
    let (height, width) = cells.iter().fold((0, 0), |(height, width), &(n, k)| (height.max(n + 1), width.max(k + 1)));
    if width > height {
        return coefficients(
            ring,
            &p.transposed(),
            &q.transposed(),
            &cells.iter().map(|&(n, k)| (k, n)).collect::<Vec<_>>(),
        );
    }
    let steps: Vec<_> = q.in_ring(ring).into_iter().skip(1).map(|(cell, c)| (cell, ring.neg(&c))).collect();
    let mut order: Vec<usize> = (0..cells.len()).collect();
    order.sort_by_key(|&position| cells[position]);
    let (mut order, mut numerator) = (order.into_iter().peekable(), p.in_ring(ring).into_iter().peekable());
    let (mut rows, mut found) = (std::collections::VecDeque::<Vec<R::Elem>>::new(), vec![ring.zero(); cells.len()]);
    for n in 0..height {
        ring.control().progress("filling a table", n as u64, height as u64)?;
        let mut row = vec![ring.zero(); width];
        while let Some(((_, k), c)) = numerator.next_if(|((a, _), _)| *a == n) {
            row.get_mut(k).into_iter().for_each(|entry| *entry = c.clone());
        }
        for ((a, b), c) in steps.iter().filter(|((a, _), _)| (1..=n).contains(a)) {
            row.iter_mut().skip(*b).zip(&rows[a - 1]).for_each(|(entry, above)| ring.add_mul(entry, c, above));
        }
        for k in 1..width {
            let (earlier, later) = row.split_at_mut(k);
            steps
                .iter()
                .take_while(|((a, b), _)| *a == 0 && *b <= k)
                .for_each(|((_, b), c)| ring.add_mul(&mut later[0], c, &earlier[k - b]));
        }
        while let Some(position) = order.next_if(|&position| cells[position].0 == n) {
            found[position] = row[cells[position].1].clone();
        }
        rows.push_front(row);
        rows.truncate(q.degrees().0);
    }
    Ok(found)
}
