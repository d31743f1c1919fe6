//! What is done with an input, and what must hold of the outcome.

use std::sync::Arc;
use std::time::{Duration, Instant};

use genfun::huffman::{Codes, Form};
use genfun::knapsack::Coins;
use genfun::{Formula, GuessOptions, Method, Monitor, Number, Options, Result, tree};

/// Each job is cancelled after this time.
const PATIENCE: Duration = Duration::from_millis(150);
const MEMORY: u64 = 100 << 20;
const TERMS: u64 = 14;
const MODULI: [u64; 4] = [2, 12, 101, 998_244_353];

#[derive(Clone, Copy, Debug)]
pub enum Target {
    Formula,
    Terms,
    Coins,
    Trees(tree::Format),
    Code(u64, Form),
}

struct Deadline(Instant);

impl Monitor for Deadline {
    fn is_cancelled(&self) -> bool {
        Instant::now() > self.0
    }
}

fn options() -> Options {
    Options::new().count(TERMS).threads(1).max_memory(MEMORY).monitor(Arc::new(Deadline(Instant::now() + PATIENCE)))
}

/// An error has a message, and its place can be cut from the text.
fn sound<T>(text: &str, outcome: Result<T>) -> Option<T> {
    if let Err(error) = &outcome {
        assert!(!error.message().is_empty() && text.get(error.span().unwrap_or(0..0)).is_some(), "{error:?}");
    }
    outcome.ok()
}

impl Target {
    /// Panics on a fault.
    pub fn run(self, input: &[u8]) {
        if let Self::Trees(format) = self {
            for tree in tree::read(input, format).unwrap_or_default() {
                let mut written = vec![];
                tree.write(&Options::new(), format, &mut written).unwrap();
                assert_eq!(tree::read(&written, format).unwrap(), [tree]);
            }
        }
        let Ok(text) = &genfun::read_text(input) else { return };
        match self {
            Self::Formula => drop(formula(text)),
            Self::Terms => drop(terms(text)),
            Self::Coins => drop(coins(text)),
            Self::Trees(tree::Format::Packed) => {}
            Self::Trees(format) => drop(sound(text, tree::read(text.as_bytes(), format))),
            Self::Code(arity, form) => {
                let codes = Codes::new(arity).unwrap();
                if let Some(code) = sound(text, codes.parse(text, form)).filter(|code| code.degrees().len() < 100) {
                    assert_eq!(codes.parse(&code.display(form).to_string(), form).unwrap(), code);
                }
            }
        }
    }
}

/// The formula as it is printed, its plainest method, its recurrence and its residues all give the same terms.
fn formula(text: &str) -> Option<()> {
    let formula = sound(text, Formula::parse(text))?;
    if formula.vars().len() == 2 {
        let table = sound(text, formula.table(4, 4, &options()))?;
        assert_eq!(table.get(3, 2), Some(sound(text, formula.coeff2(3, 2, &options()))?));
        return Some(());
    }
    let terms = sound(text, formula.terms(&options()))?;
    let (first, terms) = (terms.first_index().clone(), terms.into_vec());
    // One operation on huge numbers cannot be cancelled, and would pass for a hang.
    terms.iter().all(|term| term.numerator_le_bytes().len() + term.denominator_le_bytes().len() < 1000).then_some(())?;
    let agrees = |other: &Formula, options: Options, expected: &[Number], what: &str| {
        if let Ok(found) = other.terms(&options.from(&first)) {
            assert!(*found == *expected, "{what} gives {found:?}, not {expected:?}");
        }
    };
    if let Ok(printed) = Formula::parse(&formula.to_string()) {
        agrees(&printed, options().method(Method::Series), &terms, "the printed formula");
    }
    if let Some(recurrence) = sound(text, formula.recurrence(&options())).and_then(|found| found.formula().ok()) {
        agrees(&recurrence, options(), &terms, "the recurrence");
    }
    let modulus = MODULI[text.len() % MODULI.len()];
    let listed: Vec<String> = terms.iter().enumerate().map(|(n, term)| format!("({term})*x^{n}")).collect();
    match Formula::parse(&listed.join("+")).ok()?.terms(&options().modulus(modulus)) {
        Ok(residues) => agrees(&formula, options().modulus(modulus), &residues, "a modulus"),
        Err(error) if error.kind() == genfun::ErrorKind::NotInvertible => {
            agrees(&formula, options().modulus(modulus), &[], "a modulus without an inverse");
        }
        Err(_) => {}
    }
    Some(())
}

/// A guess gives the terms back.
fn terms(text: &str) -> Option<()> {
    let (_, terms) = sound(text, genfun::parse_terms(text))?;
    let guess = genfun::guess(&terms, &GuessOptions::new(), &options()).ok()?;
    assert_eq!(*guess.formula().ok()?.terms(&options().from(0).count(terms.len() as u64)).ok()?, terms);
    Some(())
}

/// An amount has a solution just if it has a count.
fn coins(text: &str) -> Option<()> {
    sound(text, Coins::parse_latte(text));
    let coins = sound(text, Coins::parse(text))?;
    sound(text, coins.frobenius(&options()));
    let count = sound(text, coins.count(43, &options()))?;
    assert_eq!(sound(text, coins.solve(43, &options()))?.is_some(), count != Number::from(0));
    Some(())
}
