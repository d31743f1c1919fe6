//! Indices that count in decimal, so that they are not converted for every line.

use crate::arith::Integer;
use crate::arith::decimal::padded_text;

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

/// An index under [`ShortCounter::LIMIT`] that counts down, and whose text stays in registers.
pub(super) struct ShortCounter {
    /// Sixteen digits, with leading zeros.
    pub text: u128,
    /// Without them.
    pub length: usize,
    value: u64,
    /// The steps until the text is converted afresh.
    steps_left: u64,
}

impl ShortCounter {
    pub(super) const LIMIT: u64 = 10u64.pow(15);

    /// It has no text until it has stepped back from `end`.
    pub(super) fn before(end: u64) -> Self {
        Self { text: 0, length: 0, value: end, steps_left: 0 }
    }

    #[inline(always)]
    pub(super) fn step_back(&mut self) {
        self.value -= 1;
        if self.steps_left == 0 {
            self.text = u128::from_le_bytes(padded_text(self.value));
            (self.length, self.steps_left) = (self.value.max(1).ilog10() as usize + 1, self.value % 10);
        } else {
            self.text -= 1 << 120;
            self.steps_left -= 1;
        }
    }
}
