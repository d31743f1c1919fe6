use std::collections::HashMap;

use super::generators::Method;
use super::source::Source;
use super::*;
use crate::arith::{Rational, random};
use crate::control::Control;

fn all(nodes: usize) -> Vec<Parens> {
    std::iter::successors(Some(order::first(nodes)), order::next).collect()
}

/// Makes given choices, then zeros, and notes each with its bound.
#[derive(Default)]
struct Scripted(Vec<(u128, u128)>, usize);

impl Source for Scripted {
    fn below(&mut self, bound: u128) -> u128 {
        self.0.extend((self.1 == self.0.len()).then_some((0, bound)));
        self.1 += 1;
        self.0[self.1 - 1].0
    }
}

#[test]
fn every_sequence_of_choices_adds_up_to_uniform() {
    for (&(name, method), nodes) in
        Method::NAMES[1..].iter().flat_map(|method| (1..=4).map(move |nodes| (method, nodes)))
    {
        let (mut source, mut chances) = (Scripted::default(), HashMap::<Parens, Rational>::new());
        // Arnold and Sleep's bounds multiply up too fast for 4 nodes.
        let nodes = if method == Method::ArnoldSleep { nodes.min(3) } else { nodes };
        loop {
            let tree = method.draw(nodes, &mut source, &mut [(); 2]);
            *chances.entry(tree).or_default() +=
                Rational::from_unsigneds(1, source.0.iter().map(|(_, bound)| bound).product::<u128>());
            while source.0.pop_if(|(choice, bound)| *choice + 1 == *bound).is_some() {}
            let Some((choice, _)) = source.0.last_mut() else { break };
            (*choice, source.1) = (*choice + 1, 0);
        }
        let each = Rational::from_unsigneds(1, all(nodes).len());
        assert_eq!(chances, all(nodes).into_iter().map(|tree| (tree, each.clone())).collect(), "{name}");
    }
}

/// The flips of `auto` have no bound, so its rotation is checked alone: on every word, and across word boundaries.
#[test]
fn each_tree_is_the_rotation_of_as_many_words() {
    for nodes in 1..=7 {
        let (len, mut counts) = (2 * nodes + 1, HashMap::new());
        let words = (0u64..1 << len).filter(|word| word.count_ones() as usize == nodes);
        words.for_each(|word| {
            *counts.entry(rotation::rotated(vec![word << (64 - len)], nodes, &mut ())).or_default() += 1
        });
        assert_eq!(counts, all(nodes).into_iter().map(|tree| (tree, len)).collect());
    }
    for nodes in 30..100 {
        let tree = Method::Remy.draw(nodes, &mut Drawing(random::seeded(1), 0), &mut [(); 2]);
        for shift in 0..=2 * nodes {
            let word: Parens = (0..=2 * nodes).map(|position| tree.get((position + shift) % (2 * nodes + 1))).collect();
            assert_eq!(rotation::rotated(word.words, nodes, &mut ()), tree);
        }
    }
}

fn chi_square(mut draw: impl FnMut() -> Parens) -> f64 {
    let mut counts: HashMap<Parens, f64> = all(6).into_iter().map(|tree| (tree, 0.0)).collect();
    (0..132 * 300).for_each(|_| *counts.get_mut(&draw()).unwrap() += 1.0);
    counts.values().map(|count| (count - 300.0).powi(2) / 300.0).sum()
}

#[test]
fn a_chi_square_test_tells_fair_from_biased() {
    // With 131 degrees of freedom, 200 is passed once in 10^4.
    let mut source = Drawing(random::seeded(2), 0);
    for &(name, method) in Method::NAMES {
        assert!(chi_square(|| method.draw(6, &mut source, &mut [(); 2])) < 200.0, "{name}");
    }
    let mut fair = || Method::Auto.draw(6, &mut source, &mut [(); 2]);
    assert!(chi_square(|| Some(fair()).filter(|tree| tree.get(1) || fair().get(1)).unwrap_or_else(&mut fair)) > 200.0);
}

#[test]
fn ranks_follow_the_list() {
    let control = Control::default();
    for nodes in 0..=7 {
        assert_eq!(order::count(nodes, &control).unwrap(), all(nodes).len());
        assert!(all(nodes).is_sorted_by(|a, b| a.words > b.words));
        for (rank, tree) in all(nodes).into_iter().enumerate() {
            assert_eq!(
                (order::rank(&tree, &control).unwrap(), order::unrank(nodes, rank.into(), &control).unwrap()),
                (rank.into(), tree)
            );
        }
    }
}

#[test]
fn the_counts_are_the_papers() {
    let near = |found: f64, printed: f64| (found - printed).abs() <= 0.015 + printed / 200.0;
    // Rows of Table 4, and the RAN column of Tables 1, 2, 3 and 5.
    let printed = [
        (4, [32.61, 7.77, 2.26, 15.06, 3.02, 1.26, 1.75, 0.0, 0.0, 0.75, 0.0], [1.0, 1.0, 0.75, 2.0]),
        (100, [48.13, 10.83, 2.96, 23.53, 4.89, 1.96, 1.99, 0.0, 0.0, 0.99, 0.0], [1.94, 1.0, 0.99, 2.0]),
    ];
    for (nodes, table, draws) in printed {
        let rows = compare::compare(nodes, 80_000 / nodes as u64, 1, true, &Control::default()).unwrap();
        assert!(rows[6].code.iter().zip(table).all(|(&found, printed)| near(found, printed)), "{:?}", rows[6]);
        assert!([1, 2, 3, 5].into_iter().zip(draws).all(|(row, printed)| near(rows[row].code[9], printed)), "{rows:?}");
    }
}
