//! Lattice reduction (Lenstra, Lenstra and Lovász), with Gram and Schmidt's process in floating point.
//!
//! Rounding decides only which exact steps are taken. The result is a basis of the same lattice in any case.

/// Lovász's constant.
const DELTA: f64 = 0.85;
/// Coefficients up to this count as reduced.
const ETA: f64 = 0.51;

/// An integer whose operations fail where they would overflow.
pub(super) trait Whole: Clone + Ord + From<i8> + Send {
    /// `self - a * b`.
    fn sub_mul(&self, a: &Self, b: &Self) -> Option<Self>;
    /// `(a * b - c * d) / divisor`, which is whole. Divisors and moduli are positive.
    fn cross(a: &Self, b: &Self, c: &Self, d: &Self, divisor: &Self) -> Option<Self>;
    fn nearest(&self, divisor: &Self) -> Self;
    fn modulo(&self, modulus: &Self) -> Self;
    fn to_f64(&self) -> f64;
    fn from_f64(value: f64) -> Option<Self>;

    fn negated(&self) -> Option<Self> {
        Self::from(0).sub_mul(self, &Self::from(1))
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Reduces rows of `dimension` coordinates and one class modulo `period`. The coordinates are about as large as `scale`.
pub(super) fn reduce<W: Whole>(basis: &mut [W], dimension: usize, scale: &W, period: &W) -> Option<()> {
    let (width, scale) = (dimension + 1, scale.to_f64());
    // The orthogonal vectors, and their squared lengths.
    let (mut stars, mut norms) = (vec![0.0; dimension * dimension], vec![0.0; dimension]);
    let mut row = 0;
    // Rounding could make it cycle, and any basis will do.
    for _ in 0..(dimension * dimension + 8) * (16 + 4 * scale.log2().min(1000.0) as usize) {
        if row == dimension {
            break;
        }
        let (earlier, star) = stars[..(row + 1) * dimension].split_at_mut(row * dimension);
        let (settled, current) = basis[..(row + 1) * width].split_at_mut(row * width);
        star.iter_mut().zip(&*current).for_each(|(star, entry)| *star = entry.to_f64() / scale.sqrt());
        let (mut last, mut is_rough) = (0.0, false);
        for j in (0..row).rev() {
            let other = &earlier[j * dimension..][..dimension];
            let mut mu = dot(star, other) / norms[j];
            if !mu.is_finite() {
                return Some(());
            } else if mu.abs() > ETA {
                let (rounded, lower) = (mu.round_ties_even(), &settled[j * width..][..width]);
                let multiple = W::from_f64(rounded)?;
                current
                    .iter_mut()
                    .zip(lower)
                    .try_for_each(|(entry, other)| entry.sub_mul(&multiple, other).map(|rest| *entry = rest))?;
                current[dimension] = current[dimension].modulo(period);
                star.iter_mut().zip(lower).for_each(|(star, other)| *star -= rounded * other.to_f64() / scale.sqrt());
                (mu, is_rough) = (mu - rounded, is_rough || rounded.abs() > 1e6);
            }
            star.iter_mut().zip(other).for_each(|(star, other)| *star -= mu * other);
            last = if j + 1 == row { mu } else { last };
        }
        norms[row] = dot(star, star);
        if is_rough {
            continue;
        } else if row > 0 && norms[row] < (DELTA - last * last) * norms[row - 1] {
            settled[(row - 1) * width..].swap_with_slice(current);
            row -= 1;
        } else {
            row += 1;
        }
    }
    Some(())
}
