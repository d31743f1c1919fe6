//! Samples of each kind of input, and their mutation.

use genfun::huffman::{Codes, Form, Size};
use genfun::{Formula, Options, tree};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::targets::Target;

/// Whatever these quote is a piece to insert, and a sample if it is a formula.
const QUOTING: [(&str, char); 6] = [
    (include_str!("../../docs/formulas.md"), '`'),
    (include_str!("../../tests/formulas/equations.rs"), '"'),
    (include_str!("../../tests/formulas/explicit.rs"), '"'),
    (include_str!("../../tests/formulas/far.rs"), '"'),
    (include_str!("../../tests/formulas/loops.rs"), '"'),
    (include_str!("../../tests/formulas/sequences.rs"), '"'),
];
const LISTS: [&str; 6] = [
    "1, 1, 2, 5, 14, 42, 132, 429, 1430, ...",
    "a = [1, -1/2, 1/4, -1/8, 1/16, -1/32]",
    "# A title\n3 1\n4 3\n5 9\n6 27\n7 81\n8 243\n",
    "n,a(n)\n-1,\"1,000\"\n0,=\"2000\"\n1,3000\n2,4000\n3,5000\n4,6000\n5,7000\n",
    r#"{"from": 2, "terms": ["1", "1", "2", 3, "5", "8", "13"]}"#,
    "'0 0 1 0 1 0 1 0 1'",
];
const COINS: [&str; 5] = ["6,9,20", "[2, 3, 3, 6]", "1..7 # a range", "3\n6 9 20\n", "10^6+3; 2^20; 1e3"];
const NUMBERS: &str = "0 1 2 3 -1 -2 (1/2) (-1/3) 0.5 33 64 1000 65537 10^6 10^9 2^31 2^32 2^50 2^62 (-2^63) 2^64 10^30 \
    9223372036854775807 9223372036854775808 18446744073709551615 4294967296 1e999999 (1/10^9) 9^9^9 (1/0) oo Pi I";
const MARKS: &str = "()[]{},;:.=+-*/^!'\"_|#%\\<>& \t\n\r\0xnkaA01é²₁−…√∞∑\u{a0}\u{feff}\u{200b}\u{301}𝑥😀";

pub struct Corpus {
    formulas: Vec<String>,
    pieces: Vec<String>,
    others: Vec<(Target, Vec<u8>)>,
}

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn below(&mut self, end: usize) -> usize {
        self.0.next_u64() as usize % end
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}

impl Corpus {
    pub fn new(more_formulas: &str) -> Self {
        let quoted = QUOTING
            .iter()
            .flat_map(|(text, quote)| text.lines().flat_map(|line| line.split(*quote).skip(1).step_by(2)));
        let pieces: Vec<String> = quoted.map(String::from).collect();
        let formulas = pieces.iter().filter(|piece| piece.len() > 5 && Formula::parse(piece).is_ok()).cloned();
        let formulas = formulas.chain(more_formulas.lines().map(String::from)).collect();
        let mut others: Vec<_> = LISTS.iter().map(|list| (Target::Terms, list.as_bytes().to_vec())).collect();
        others.extend(COINS.iter().map(|coins| (Target::Coins, coins.as_bytes().to_vec())));
        others.push((Target::Terms, LISTS[2].encode_utf16().flat_map(u16::to_le_bytes).collect()));
        for &(_, format) in &tree::Format::NAMES[..7] {
            let mut bytes = vec![];
            for tree in tree::list(4, &Options::new()).unwrap().step_by(9) {
                tree.write(&Options::new(), format, &mut bytes).unwrap();
            }
            others.push((Target::Trees(format), bytes));
        }
        for (&(_, form), arity) in Form::NAMES.iter().flat_map(|form| [(form, 2), (form, 11)]) {
            let code = Codes::new(arity).unwrap().list(Size::Nodes(4)).unwrap().last().unwrap();
            others.push((Target::Code(arity, form), code.display(form).to_string().into_bytes()));
        }
        Self { formulas, pieces, others }
    }

    pub fn input(&self, seed: u64) -> (Target, Vec<u8>) {
        let dice = &mut Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
        let (target, mut input) = match dice.below(3) {
            0 => dice.pick(&self.others).clone(),
            _ => (Target::Formula, dice.pick(&self.formulas).clone().into_bytes()),
        };
        for _ in 0..*dice.pick(&[1, 1, 1, 2, 2, 3, 6]) {
            self.mutate(&mut input, dice);
        }
        (target, input)
    }

    /// Half of the changes replace a whole number or word, so that the input often stays readable.
    fn mutate(&self, input: &mut Vec<u8>, dice: &mut Dice) {
        let start = dice.below(input.len() + 1);
        let end = input.len().min(start + *dice.pick(&[0, 0, 1, 1, 2, 5, 20]));
        let run = |is_part: fn(&u8) -> bool| {
            let first = (start..input.len()).chain(0..start).find(|&at| is_part(&input[at])).unwrap_or(start);
            first..first + input[first..].iter().take_while(|byte| is_part(byte)).count()
        };
        let (digits, word) = (run(u8::is_ascii_digit), run(u8::is_ascii_alphabetic));
        let (numbers, marks): (Vec<_>, Vec<_>) = (NUMBERS.split(' ').collect(), MARKS.chars().collect());
        let (number, piece) = (dice.pick(&numbers), dice.pick(&self.pieces));
        let old = String::from_utf8_lossy(&input[word.clone()]).into_owned();
        let (place, new): (_, Vec<u8>) = match dice.below(14) {
            0 | 1 => (digits, (*number).into()),
            2 => (digits, dice.below(8).to_string().into()),
            3 => (word, piece.clone().into()),
            4 => (word, format!("({})", dice.pick(&self.formulas)).into()),
            5 => (word, format!("{piece}({old})").into()),
            6 => (word, format!("({old}{}{number})", dice.pick(&['+', '-', '*', '/', '^'])).into()),
            7 => (run(|byte| b"+-*/^".contains(byte)), vec![*dice.pick(b"+-*/^")]),
            8 | 9 => (start..end, dice.pick(&marks).to_string().into()),
            10 => (start..end, piece.clone().into()),
            11 => (start..end, input[start..end].repeat(*dice.pick(&[0, 0, 0, 2, 3, 40, 900]))),
            12 => (start..input.len(), vec![]),
            _ => (start..end, vec![dice.below(256) as u8]),
        };
        input.splice(place, new);
    }
}
