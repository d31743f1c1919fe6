//! The default generator, which works a word at a time.
//!
//! Draw 2n + 1 fair bits, flip surplus bits at uniform places until n are set, and rotate after the first minimum of the
//! prefix sums. It is exactly uniform. The first two steps treat all places alike, so the word's distribution is unchanged by
//! any permutation of them, and is thus uniform on the words with n ones. The 2n + 1 rotations of such a word are distinct,
//! since 2n + 1 and n are coprime, and by the cycle lemma exactly one is a balanced word and a 0: the one that is taken. So each
//! tree comes from exactly 2n + 1 words.

use super::Parens;
use super::source::Source;
use super::tally::{Tally, count};

/// For each byte, the least prefix sum and the length of the first prefix that has it.
const LOWEST: [(i8, u8); 256] = {
    let (mut table, mut byte) = ([(i8::MAX, 0); 256], 0);
    while byte < 256 {
        let (mut height, mut length) = (0, 1);
        while length <= 8 {
            height += if byte >> (8 - length) & 1 == 1 { 1 } else { -1 };
            if height < table[byte].0 {
                table[byte] = (height, length);
            }
            length += 1;
        }
        byte += 1;
    }
    table
};

/// 2n + 1 bits, n of them set.
pub(super) fn word(nodes: usize, source: &mut impl Source, tally: &mut impl Tally) -> Vec<u64> {
    let len = 2 * nodes + 1;
    // The second half is touched only as far as the rotation needs it.
    let (mut words, mut ones) = (Vec::with_capacity(len / 32 + 3), 0);
    let fair = |start: usize| source.bits(64.min(len - start));
    words.extend((0..len).step_by(64).map(fair).inspect(|word| ones += word.count_ones() as usize));
    count!(tally, LOA 6 * words.len(), STO 3 * words.len(), CMP words.len(), ADD 2 * words.len(), ARR words.len(), RAN words.len(), OTH words.len());
    while ones != nodes {
        count!(tally, LOA 12, STO 3, CMP 3, ADD 1, ARR 2, RAN 1, OTH 4);
        let position = source.below(len as u128) as usize;
        let (word, mask) = (&mut words[position / 64], 1 << (63 - position % 64));
        if (*word & mask != 0) == (ones > nodes) {
            *word ^= mask;
            ones = if ones > nodes { ones - 1 } else { ones + 1 };
        }
    }
    words
}

/// The length of the first prefix with the least sum. Bits past the end are taken as ones, which cannot lower it.
fn first_minimum(words: &[u64], len: usize, tally: &mut impl Tally) -> usize {
    let (mut height, mut least, mut cut) = (0i64, 0, 0);
    for (position, &word) in words.iter().enumerate() {
        count!(tally, LOA 9, STO 3, CMP 2, ADD 4, ARR 1, OTH 1);
        let word = if position == len / 64 { word | u64::MAX >> (len % 64) } else { word };
        let ones = i64::from(word.count_ones());
        if height + ones - 64 < least {
            count!(tally, LOA 72, STO 16, CMP 8, ADD 24, ARR 8, OTH 16);
            let mut inner = height;
            for (byte, start) in word.to_be_bytes().into_iter().zip((64 * position..).step_by(8)) {
                let (lowest, length) = LOWEST[usize::from(byte)];
                if inner + i64::from(lowest) < least {
                    (least, cut) = (inner + i64::from(lowest), start + usize::from(length));
                }
                inner += 2 * i64::from(byte.count_ones()) - 8;
            }
        }
        height += 2 * ones - 64;
    }
    cut
}

/// The rotation that is balanced, without its last 0.
pub(super) fn rotated(mut words: Vec<u64>, nodes: usize, tally: &mut impl Tally) -> Parens {
    let len = 2 * nodes + 1;
    let cut = first_minimum(&words, len, tally);
    // Repeat the head after the end, then move everything down. The length is odd, so the shift is not 0.
    let (last, shift) = (len / 64, len % 64);
    let tail = words[last];
    words.resize(last + cut / 64 + 3, 0);
    for k in 0..=cut / 64 {
        let word = if k == last { tail } else { words[k] };
        words[last + k] |= word >> shift;
        words[last + k + 1] = word << (64 - shift);
    }
    let (skipped, shift, length) = (cut / 64, cut % 64, (2 * nodes).div_ceil(64));
    for k in 0..length {
        words[k] = words[skipped + k] << shift | words[skipped + k + 1] >> 1 >> (63 - shift);
    }
    count!(tally, LOA 10 * (length + skipped), STO 2 * (length + skipped), CMP length + skipped, ADD 3 * (length + skipped), ARR 3 * (length + skipped), OTH 3 * (length + skipped));
    words.truncate(length);
    words.last_mut().into_iter().for_each(|word| *word &= u64::MAX << (64 * length - 2 * nodes));
    Parens { words, len: 2 * nodes }
}
