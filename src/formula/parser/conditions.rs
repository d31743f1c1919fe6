//! Conditions on whole numbers: Iverson's bracket `[k > 2]`, and `k odd` beside the range of a sum.

use super::{Parser, Tokens};
use crate::arith::Integer;
use crate::error::{Result, Span};
use crate::formula::ast::{Expr, Function, Iteration, Kind, Range};
use crate::formula::build;
use crate::formula::token::{self, Symbol};

impl<'a> Parser<'a> {
    /// 1 if all the relations of a chain hold, and 0 if not, written with the sign of each difference.
    pub(super) fn iverson(&mut self, inner: Tokens<'a>, span: &Span) -> Result<Expr> {
        let sides = token::split(inner, Symbol::is_relation).into_iter().map(|side| self.argument(side));
        let sides = sides.collect::<Result<Vec<_>>>()?;
        self.grow(sides.iter().map(build::size).sum())?;
        self.deepen(7)?;
        let relations = token::outer(inner).map(|at| inner[at].symbol).filter(|symbol| symbol.is_relation());
        let call = |function, arguments| build::call(function, arguments, span);
        let sign =
            |a: &Expr, b: &Expr| call(Function::Sign, vec![build::add(vec![a.clone(), build::negate(b.clone())])]);
        let exceeds = |a, b| call(Function::Max, vec![sign(a, b), build::integer(0, span)]);
        let not = |truth| build::add(vec![build::integer(1, span), build::negate(truth)]);
        let truths = relations.zip(sides.windows(2)).map(|(relation, pair)| match relation {
            Symbol::Greater => exceeds(&pair[0], &pair[1]),
            Symbol::Less => exceeds(&pair[1], &pair[0]),
            Symbol::AtMost => not(exceeds(&pair[0], &pair[1])),
            Symbol::AtLeast => not(exceeds(&pair[1], &pair[0])),
            _ => not(call(Function::Abs, vec![sign(&pair[0], &pair[1])])),
        });
        Ok(build::node(build::multiply(truths.collect()).kind, span))
    }
}

/// The index of `k odd` or `k even`, and its remainder modulo 2.
pub(super) fn parity<'a>(tokens: Tokens<'a>) -> Option<(&'a str, u8)> {
    let [index, word] = tokens else { return None };
    index.name().zip(["even", "odd"].iter().position(|name| word.is_any(&[name])).map(|remainder| remainder as u8))
}

/// Keeps the values of the index that have this remainder modulo 2.
pub(super) fn restrict(each: &mut Iteration, remainder: u8, is_product: bool, span: &Span) {
    let (index, number) = (build::node(Kind::Index(each.index.clone()), span), |value| build::integer(value, span));
    let plus = |expr, shift: i32| if shift == 0 { expr } else { build::add(vec![expr, number(shift)]) };
    let remainder = i32::from(remainder);
    let Range::Between(from, to) = &mut each.range else {
        let holds = build::call(Function::Mod, vec![plus(index, 1 - remainder), number(2)], span);
        let body = std::mem::replace(&mut each.body, number(0));
        each.body = if is_product { build::power(body, holds) } else { build::multiply(vec![holds, body]) };
        return;
    };
    for (end, rounding) in [(from, Function::Ceiling), (to, Function::Floor)] {
        *end = end.take().map(|end| match build::as_integer(&end) {
            Some(end) => build::integer(
                (end + Integer::from(i32::from(rounding == Function::Ceiling) - remainder)) >> 1u32,
                span,
            ),
            None => {
                let half = build::multiply(vec![plus(end, -remainder), build::reciprocal(number(2))]);
                build::call(rounding, vec![half], span)
            }
        });
    }
    let value = plus(build::multiply(vec![number(2), index]), remainder);
    build::replace(&mut each.body, &each.index, &mut |slot| *slot = value.clone());
}
