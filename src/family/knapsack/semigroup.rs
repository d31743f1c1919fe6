//! Which amounts can be paid at all: the Frobenius number, the gaps, and one solution.

use malachite_base::num::arithmetic::traits::{DivisibleBy, Gcd};
use malachite_base::num::basic::traits::{One, Zero};

use super::reduced;
use super::three::Three;
use crate::arith::{Block, Integer, Natural, Sink};
use crate::control::Control;
use crate::error::{Error, Result};

/// Gaps are sent in blocks of this many.
const BLOCK: usize = 1 << 16;

/// The least amount that can be paid in each class modulo the least coin (Böcker and Lipták, "A fast and simple algorithm
/// for the money changing problem").
struct Least(Vec<u128>);

impl Least {
    /// The coins rise, and have no common factor.
    fn new(coins: &[&Natural], control: &Control) -> Result<Self> {
        let hint = |error: Error| {
            error.with_hint("with four or more coins the least one must be small; up to three may have any size")
        };
        control
            .reserve(16.0 * crate::arith::log2(coins[0]).exp2(), "a table as long as the least coin")
            .map_err(hint)?;
        let length = usize::try_from(coins[0]).expect("its memory was reserved");
        let mut least = vec![u128::MAX; length];
        least[0] = 0;
        for (done, &coin) in coins.iter().enumerate().skip(1) {
            control.progress("round robin", done as u64, coins.len() as u64)?;
            let shift = usize::try_from(&(coin % coins[0])).expect("it is below a length");
            if *coin >= least[shift] && least[shift] < u128::MAX {
                continue;
            }
            let coin = u128::try_from(coin).ok().filter(|coin| coin.checked_mul(2 * length as u128).is_some());
            let coin = coin.ok_or_else(|| hint(Error::limit("the product of two of these coins is past 2^127")))?;
            let cycles = shift.gcd(length);
            for class in 0..cycles {
                // The least entry of a cycle cannot fall, so one round from there is enough.
                let mut position =
                    (class..length).step_by(cycles).min_by_key(|&position| least[position]).unwrap_or(class);
                let mut amount = least[position];
                for _ in 1..length / cycles {
                    position = if position + shift < length { position + shift } else { position + shift - length };
                    amount = amount.saturating_add(coin).min(least[position]);
                    least[position] = amount;
                }
            }
        }
        Ok(Self(least))
    }

    fn frobenius(&self) -> Integer {
        Integer::from(self.0.iter().copied().max().unwrap_or(0)) - Integer::from(self.0.len())
    }

    fn gaps(&self) -> Natural {
        self.0.iter().map(|least| Natural::from(least / self.0.len() as u128)).sum()
    }

    /// The coins are those of the table, in any order.
    fn solve(&self, coins: &[Natural], amount: &Natural) -> Option<Vec<Natural>> {
        let length = self.0.len() as u128;
        let mut rest =
            Some(self.0[usize::try_from(&(amount % Natural::from(length))).ok()?]).filter(|least| *amount >= *least)?;
        let mut counts = vec![Natural::ZERO; coins.len()];
        counts[coins.iter().position(|coin| *coin == length)?] = (amount - Natural::from(rest)) / Natural::from(length);
        // A least amount less one of its coins is a least amount.
        for (coin, count) in
            coins.iter().zip(&mut counts).filter_map(|(coin, count)| Some((u128::try_from(coin).ok()?, count)))
        {
            while let Some(lower) = rest.checked_sub(coin).filter(|lower| self.0[(lower % length) as usize] == *lower) {
                rest = lower;
                *count += Natural::ONE;
            }
        }
        Some(counts)
    }
}

enum Solver {
    Three(Box<Three>),
    Table(Least),
}

/// The coins that matter, rising: a multiple of the least one does not.
fn essential(coins: &[Natural]) -> Vec<&Natural> {
    let mut sorted: Vec<&Natural> = coins.iter().collect();
    sorted.sort();
    sorted.dedup();
    let least = sorted[0];
    sorted.retain(|coin| *coin == least || !(*coin).divisible_by(least));
    sorted
}

impl Solver {
    /// With fewer than three coins, the last stands for the rest.
    fn new(coins: &[&Natural], control: &Control) -> Result<Self> {
        if coins.len() > 3 {
            control.explain("method: a round-robin table");
            return Least::new(coins, control).map(Self::Table);
        }
        control.explain("method: a continued fraction");
        Ok(Self::Three(Three::new([0, 1, 2].map(|k| coins[k.min(coins.len() - 1)])).into()))
    }
}

fn require_finite(coins: &[Natural]) -> Result<()> {
    match reduced(coins).0 {
        divisor if divisor == 1u32 => Ok(()),
        divisor => Err(Error::no_answer(format!("there are infinitely many gaps, since {divisor} divides every coin"))
            .with_hint(format!("divide the coins by {divisor}"))),
    }
}

/// The largest amount that cannot be paid, or -1.
pub(crate) fn frobenius(coins: &[Natural], control: &Control) -> Result<Integer> {
    require_finite(coins)?;
    Ok(match Solver::new(&essential(coins), control)? {
        Solver::Three(three) => three.frobenius(),
        Solver::Table(table) => table.frobenius(),
    })
}

pub(crate) fn gap_count(coins: &[Natural], control: &Control) -> Result<Natural> {
    require_finite(coins)?;
    Ok(match Solver::new(&essential(coins), control)? {
        Solver::Three(three) => three.gaps(),
        Solver::Table(table) => table.gaps(),
    })
}

/// The gaps, rising, numbered from 1.
pub(crate) fn gaps(coins: &[Natural], control: &Control, sink: &mut dyn Sink) -> Result<()> {
    let too_many = || Error::limit("there are over 2^40 gaps, too many to list").with_hint("count them with --count");
    let end = u64::try_from(&(frobenius(coins, &control.quiet())? + Integer::ONE))
        .ok()
        .filter(|&end| end <= 1 << 41)
        .ok_or_else(too_many)?;
    let table = Least::new(&essential(coins), control)?;
    sink.start(&Integer::ONE)?;
    let mut all = (0..end)
        .zip(table.0.iter().cycle())
        .filter(|&(amount, &least)| u128::from(amount) < least)
        .map(|(amount, _)| amount)
        .peekable();
    while let Some(&next) = all.peek() {
        control.progress("listing gaps", next, end)?;
        sink.put(Block::Words(all.by_ref().take(BLOCK).collect()))?;
    }
    Ok(())
}

/// How many of each coin pay the amount, if any do.
pub(crate) fn solve(coins: &[Natural], amount: &Natural, control: &Control) -> Result<Option<Vec<Natural>>> {
    let mut counts = vec![Natural::ZERO; coins.len()];
    let (positions, usable): (Vec<usize>, Vec<Natural>) =
        coins.iter().cloned().enumerate().filter(|(_, coin)| coin <= amount).unzip();
    if usable.is_empty() {
        return Ok((*amount == 0u32).then_some(counts));
    }
    let (divisor, usable) = reduced(&usable);
    if !amount.divisible_by(&divisor) {
        return Ok(None);
    }
    let (amount, essential) = (amount / divisor, essential(&usable));
    let found = match Solver::new(&essential, control)? {
        Solver::Three(three) => three.solve(&amount).map(Vec::from),
        Solver::Table(table) => table.solve(&essential.iter().copied().cloned().collect::<Vec<_>>(), &amount),
    };
    Ok(found.map(|found| {
        for (k, count) in found.into_iter().enumerate().filter(|(_, count)| *count != 0u32) {
            let coin = essential[k.min(essential.len() - 1)];
            positions
                .iter()
                .zip(&usable)
                .find(|(_, own)| *own == coin)
                .into_iter()
                .for_each(|(&position, _)| counts[position] += &count);
        }
        counts
    }))
}
