//! Indices that count in decimal, so that they are not converted for every line.

use crate::arith::Integer;
use crate::arith::decimal::short_text;

/// An index of any size and sign.
pub(super) struct Counter {
    text: Vec<u8>,
}

impl Counter {
    pub(super) fn new(index: &Integer) -> Self {
        Self { text: index.to_string().into_bytes() }
    }

    pub(super) fn text(&self) -> &[u8] {
        &self.text
    }

    pub(super) fn advance(&mut self) {
        let negative = self.text[0] == b'-';
        let (wraps, wraps_to) = if negative { (b'0', b'9') } else { (b'9', b'0') };
        let kept = self.text.iter().rposition(|&digit| digit != wraps).map_or(0, |place| place + 1);
        self.text[kept..].fill(wraps_to);
        match kept {
            0 => self.text.insert(0, b'1'),
            _ if negative => self.text[kept - 1] -= 1,
            _ => self.text[kept - 1] += 1,
        }
        if self.text.starts_with(b"-0") {
            // -0 is 0, and -099 is -99.
            self.text.remove(usize::from(self.text.len() > 2));
        }
    }
}

/// An index from 0 to [`ShortCounter::LIMIT`], whose text stays in registers.
pub(super) struct ShortCounter {
    pub text: u128,
    pub length: usize,
    value: u64,
    /// The next multiple of ten, where the text is converted afresh.
    next_carry: u64,
    /// 1 in the byte of the last digit.
    unit: u128,
}

impl ShortCounter {
    pub(super) const LIMIT: u64 = 10u64.pow(15);

    #[inline(always)]
    pub(super) fn new(value: u64) -> Self {
        let (text, length) = short_text(value);
        Self { text, length, value, next_carry: value / 10 * 10 + 10, unit: 1 << (8 * (length - 1)) }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.value += 1;
        if self.value == self.next_carry {
            *self = Self::new(self.value);
        } else {
            self.text += self.unit;
        }
    }
}
