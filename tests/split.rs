//! A job in parts gives the terms that it gives whole.

use genfun::split::{self, Rebuilt, Split};
use genfun::{Formula, Method, Number, Options};

struct Parts {
    formula: Formula,
    options: Options,
    count: usize,
    block: usize,
    /// The pieces of each batch, those of the check last.
    batches: Vec<Vec<Vec<u8>>>,
}

impl Parts {
    fn new(text: &str, from: u64, count: usize, block: usize) -> Self {
        let (formula, options) = (Formula::parse(text).unwrap(), Options::new().from(from).count(count as u64));
        let options = options.method(Method::Residues);
        let mut plan = Split::new(&formula, &options).unwrap().unwrap();
        let mut batches = Vec::new();
        while let primes @ [_, ..] = &plan.next_primes(3).unwrap().unwrap()[..] {
            let (witnesses, pieces) = split::evaluate(&formula, &options, primes, block).unwrap();
            plan.record(&witnesses.iter().map(|&(prime, witness)| (prime as u32, witness)).collect::<Vec<_>>());
            batches.push(pieces);
        }
        batches.push(split::evaluate(&formula, &options, &plan.check_primes(0).unwrap(), block).unwrap().1);
        Self { formula, options, count, block, batches }
    }

    fn rebuild(&self, block: usize) -> genfun::Result<Rebuilt> {
        let pieces: Vec<_> = self.batches.iter().map(|pieces| &pieces[block]).collect();
        let positions = block * self.block..self.count.min((block + 1) * self.block);
        split::rebuild(&self.formula, &self.options, positions, &pieces, 0)
    }
}

#[test]
fn blocks_join_to_the_terms_of_plain_series() {
    let jobs = [("E.g.f.: exp(exp(x)-1)", 0, 150, 37), ("x/(exp(x)-1)", 20, 70, 16), ("sqrt(1-x/3+x^3)", 90, 1, 5)];
    for (text, from, count, block) in jobs {
        let parts = Parts::new(text, from, count, block);
        let blocks = (0..count.div_ceil(block)).flat_map(|block| match parts.rebuild(block).unwrap() {
            Rebuilt::Verified(terms) => terms,
            other => panic!("{text}: {other:?}"),
        });
        let plain = parts.formula.terms(&parts.options.clone().method(Method::Series)).unwrap();
        assert_eq!(blocks.collect::<Vec<Number>>(), *plain, "{text}");
    }
}

#[test]
fn a_block_is_not_trusted_with_a_wrong_check_too_few_primes_or_no_check() {
    let mut parts = Parts::new("E.g.f.: exp(exp(x)-1)", 0, 200, 200);
    parts.batches.last_mut().unwrap()[0][8] ^= 1;
    assert_eq!(parts.rebuild(0).unwrap(), Rebuilt::Refuted);
    parts.batches.last_mut().unwrap()[0][8] ^= 1;
    parts.batches.remove(0);
    assert_eq!(parts.rebuild(0).unwrap(), Rebuilt::TooLarge);
    parts.batches.pop();
    assert!(parts.rebuild(0).is_err());
}

#[test]
fn only_jobs_that_go_by_residues_split() {
    let splits = |text, options: Options| Split::new(&Formula::parse(text).unwrap(), &options).unwrap().is_some();
    assert!(splits("E.g.f.: exp(exp(x)-1)", Options::new().count(1000)));
    assert!(!splits("E.g.f.: exp(exp(x)-1)", Options::new().count(1000).modulus(1_000_003)));
    assert!(!splits("A = 1 + x*A^2", Options::new().count(10_000)));
}
