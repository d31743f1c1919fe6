//! Binary trees, through the library.

use genfun::Options;
use genfun::tree::{self, Format, Method, Tree};

fn written(tree: &Tree, format: Format) -> Vec<u8> {
    let mut text = Vec::new();
    tree.write(&Options::new(), format, &mut text).map(|()| text).unwrap()
}

fn draws(nodes: usize, method: Method) -> impl Iterator<Item = Tree> {
    tree::random(nodes, method, Some(1), &Options::new()).unwrap()
}

/// These trees are a promise to users.
#[test]
fn a_seed_keeps_its_trees() {
    let ranks: Vec<String> = Method::NAMES
        .iter()
        .map(|&(_, method)| draws(40, method).nth(1).unwrap().rank(&Options::new()).unwrap().to_string())
        .collect();
    assert_eq!(
        ranks,
        [
            "1259510225954172067423",
            "2549807907627129396481",
            "1482499508500148746664",
            "1927206580703809778202",
            "273520264094444512734",
            "1471379904326209724528",
        ]
    );
}

#[test]
fn every_format_reads_back() {
    let small = (1..=5).flat_map(|nodes| tree::list(nodes, &Options::new()).unwrap());
    let trees: Vec<Tree> =
        small.chain([32, 64, 100].into_iter().flat_map(|nodes| draws(nodes, Method::Auto).take(3))).collect();
    for &(name, format) in &Format::NAMES[..7] {
        let text: Vec<u8> = trees.iter().flat_map(|tree| written(tree, format)).collect();
        assert_eq!(tree::read(&text, format).unwrap(), trees, "{name}");
        assert_eq!(tree::read(&written(&Tree::default(), format), format).unwrap(), [Tree::default()], "{name}");
    }
}

#[test]
fn other_programs_trees_are_read_and_faults_have_a_place() {
    let expected = ["(())()".parse().unwrap()];
    let texts = [
        (Format::Newick, "[note] (('a, b':0.1,c)x:2,\n(d,e));"),
        (Format::Json, "{\"right\": {}, \"val\": 3,\n \"left\": {\"left\": null}}"),
        (Format::Json, "// saved\n{\"left\": {}, \"right\": {}}\n# end"),
        (Format::LevelOrder, "[5, -3, 8, None, None]"),
    ];
    texts
        .into_iter()
        .for_each(|(format, text)| assert_eq!(tree::read(text.as_bytes(), format).unwrap(), expected, "{text}"));
    let faults = [
        (Format::Parens, "()\n())", 5),
        (Format::Korsh, "00 00", 3),
        (Format::Inversion, "0 1 3", 4),
        (Format::Newick, "(a,b,c);", 4),
        (Format::Json, "{\"left\": 1}", 9),
        (Format::LevelOrder, "[1,null,null,2]", 13),
        (Format::LevelOrder, "[1,2] [1,null,2]", 6),
        (Format::LevelOrder, "[1,\n2]", 3),
        (Format::Inversion, "0 1]", 3),
    ];
    faults.into_iter().for_each(|(format, text, start)| {
        assert_eq!(tree::read(text.as_bytes(), format).unwrap_err().span().unwrap().start, start, "{text}")
    });
}

#[test]
fn a_long_path_needs_no_stack() {
    const NODES: usize = 300_000;
    for path in ["(".repeat(NODES) + &")".repeat(NODES), "()".repeat(NODES)] {
        let tree: Tree = path.parse().unwrap();
        assert_eq!((tree.height(), tree.leaves(), tree.root().unwrap().children().count()), (NODES, 1, 1));
        Format::NAMES[..7]
            .iter()
            .for_each(|&(_, format)| assert!(tree::read(&written(&tree, format), format).unwrap()[0] == tree));
    }
}

/// A tree has about n/4 leaves, and a height of about 2 sqrt(pi n) (Flajolet and Odlyzko).
#[test]
fn large_trees_have_the_expected_shape() {
    for &(name, method) in Method::NAMES {
        let (heights, leaves) = draws(10_000, method)
            .take(100)
            .fold((0, 0), |(heights, leaves), tree| (heights + tree.height(), leaves + tree.leaves()));
        assert!(
            (32_000..37_500).contains(&heights) && (249_000..251_000).contains(&leaves),
            "{name}: {heights}, {leaves}"
        );
    }
}
