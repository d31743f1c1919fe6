use std::io::{self, Write};

use proptest::prelude::*;

use super::counter::Counter;
use super::input::read_at_most;
use super::*;
use crate::arith::decimal::{Padded, WORD_BYTES};
use crate::arith::{Block, Integer, Rational, Sink};
use crate::control::Control;
use crate::error::ErrorKind;

fn word_text(word: u64) -> String {
    let mut out = [0; WORD_BYTES];
    let start = WORD_BYTES - Padded::new(word).write(&mut out);
    String::from_utf8(out[start..].to_vec()).unwrap()
}

fn print(format: Format, from: &Integer, blocks: &[Block]) -> String {
    let (mut text, control) = (Vec::new(), Control::default());
    let mut printer = Printer::new(format, &mut text, &control);
    printer.start(from).unwrap();
    blocks.iter().for_each(|block| printer.put(block.clone()).unwrap());
    printer.finish().unwrap();
    String::from_utf8(text).unwrap()
}

fn print_plainly(format: Format, from: &Integer, blocks: &[Block]) -> String {
    let texts = |block: &Block| -> Vec<String> {
        match block {
            Block::Words(words) => words.iter().map(u64::to_string).collect(),
            Block::Rationals(terms) => terms.iter().map(Rational::to_string).collect(),
            Block::Decimal(terms) => terms.iter().map(|text| String::from_utf8(text.clone()).unwrap()).collect(),
        }
    };
    let terms: Vec<String> = blocks.iter().flat_map(texts).collect();
    let rows = |separator| -> String {
        terms.iter().enumerate().map(|(k, term)| format!("{}{separator}{term}\n", from + Integer::from(k))).collect()
    };
    let quote = if *from.unsigned_abs_ref() > 1u64 << 53 { "\"" } else { "" };
    match format {
        Format::List => terms.join(", ") + "\n",
        Format::Bfile => rows(' '),
        Format::Csv => format!("n,a(n)\n{}", rows(',')),
        Format::Json => format!("{{\"from\": {quote}{from}{quote}, \"terms\": {terms:?}}}\n"),
    }
}

fn assert_prints_plainly(from: i128, blocks: &[Block]) {
    for &(name, format) in Format::NAMES {
        let from = Integer::from(from);
        assert!(print(format, &from, blocks) == print_plainly(format, &from, blocks), "{name} from {from}");
    }
}

fn words(count: u64) -> Block {
    Block::Words((0..count).map(|k| k.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (k % 64)).collect())
}

#[test]
fn words_of_every_length_have_their_digits() {
    let near_powers = (0..20).flat_map(|exponent| [0, 1, 2].map(|k| 10u64.pow(exponent) - 1 + k));
    for word in (0..20_000).chain(near_powers).chain([u64::MAX]) {
        assert_eq!(word_text(word), word.to_string());
    }
}

proptest! {
    #[test]
    fn any_word_has_its_digits(word: u64, shift in 0..64u32) {
        prop_assert_eq!(word_text(word >> shift), (word >> shift).to_string());
    }
}

#[test]
fn a_counter_passes_zero_and_powers_of_ten() {
    let mut counter = Counter::new(&Integer::from(-1100));
    for index in -1100..1100 {
        assert_eq!(counter.text(), index.to_string().as_bytes());
        counter.advance();
    }
}

#[test]
fn blocks_of_each_kind_follow_one_another_from_any_index() {
    let fractions = ["-3/4", "0", "18446744073709551616", "-1/340282366920938463463374607431768211456"];
    let blocks = [
        words(0),
        words(120),
        Block::Rationals(fractions.map(|text| text.parse().unwrap()).to_vec()),
        Block::Decimal(vec![b"-12".to_vec(), b"7".repeat(300)]),
        Block::Words(vec![u64::MAX; 3]),
    ];
    let limit = 10i128.pow(15);
    for from in [0, 7, -1, -105, limit - 121, limit - 60, 1 << 53, (1 << 53) + 1, (1 << 64) - 5, -(10i128.pow(30))] {
        (0..=blocks.len()).for_each(|start| assert_prints_plainly(from, &blocks[start..]));
    }
}

#[test]
fn long_blocks_keep_their_order_across_waves() {
    let large = (0..300u64).map(|k| Rational::from(-7) << (50 * k)).collect();
    let blocks = [words(70_000), Block::Rationals(large), Block::Decimal(vec![b"5".repeat(200_000); 20]), words(9)];
    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| assert_prints_plainly(-3, &blocks));
    }
}

#[test]
fn the_last_index_is_one_that_the_output_took() {
    let (mut disk, control) = (vec![0; 500_000], Control::default());
    let mut output = io::Cursor::new(&mut disk[..]);
    let mut printer = Printer::new(Format::Bfile, &mut output, &control);
    printer.start(&Integer::from(10)).unwrap();
    assert_eq!(printer.put(words(100_000)).unwrap_err().kind(), ErrorKind::Io);
    let last_index = printer.last_index().unwrap();
    assert!(output.write_all(b"full").is_err());
    let lines = disk.iter().filter(|&&byte| byte == b'\n').count();
    assert!(last_index > 10 && last_index < 10 + lines);
}

#[test]
fn text_is_read_in_every_encoding() {
    for (saved, read) in [("1/(1−x²)\r\n+x\r", "1/(1−x²)\n+x\n"), ("x", "x"), ("", "")] {
        for text in [saved.to_string(), format!("\u{feff}{saved}")] {
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
            for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(read_text(&bytes[..]).unwrap(), read);
            }
        }
    }
    assert_eq!(read_text(&b"1\x96x\xb2\x1a"[..]).unwrap(), "1–x²");
}

#[test]
fn damaged_and_endless_input_is_refused() {
    for bytes in [&b"\xff\xfe1\0+"[..], b"\xef\xbb\xbf\xb2", b"\0\0\0\0", b"1+x\0 and more"] {
        assert_eq!(read_text(bytes).unwrap_err().kind(), ErrorKind::Syntax);
    }
    assert_eq!(read_at_most(io::repeat(b'1'), 100).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(read_at_most(&[b'1'; 100][..], 100).unwrap().len(), 100);
}
