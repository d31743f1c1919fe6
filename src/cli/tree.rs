//! `genfun tree`.

use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::{input, values};
use crate::tree::{self, Costs, Format, Method, OPERATIONS, Tree};
use crate::{ErrorKind, Options};

/// The most bytes of packed trees that are read.
const MAX_PACKED: u64 = 1 << 30;
/// `compare` draws about this many nodes with each generator, unless it is told how many trees.
const COMPARED_NODES: u64 = 2_000_000;

const EXAMPLES: &str = "\
Examples:
  genfun tree random 1000 --count 10 --seed 1 --format newick
  genfun tree random 30 --format ascii
  genfun tree unrank 3 0
  genfun tree list 3 | genfun tree convert --format level-order
  genfun tree compare --nodes 10^4";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Draw trees of one size, exactly uniformly
    Random {
        /// The number of nodes
        nodes: String,
        /// How many trees
        #[arg(short = 'n', long, default_value = "1")]
        count: String,
        /// The same seed gives the same trees [default: a fresh one, which --explain shows]
        #[arg(long)]
        seed: Option<String>,
        /// The generator
        #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::one_of(Method::NAMES))]
        method: Method,
        #[command(flatten)]
        printing: Printing,
    },
    /// Print the number of trees of one size
    Count {
        /// The number of nodes
        nodes: String,
        #[command(flatten)]
        common: Common,
    },
    /// Print every tree of one size, in the order of their ranks
    List {
        /// The number of nodes
        nodes: String,
        #[command(flatten)]
        printing: Printing,
    },
    /// Print the position of each tree among those of its size, from 0
    Rank {
        /// A tree, or - for standard input [default: -]
        tree: Option<String>,
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        common: Common,
    },
    /// Print the tree at a position among those of a size
    Unrank {
        /// The number of nodes
        nodes: String,
        /// The position, from 0
        rank: String,
        #[command(flatten)]
        printing: Printing,
    },
    /// Translate trees from one format to another
    Convert {
        /// The file to read [default: standard input]
        #[arg(conflicts_with = "file")]
        path: Option<PathBuf>,
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        printing: Printing,
    },
    /// Count the operations of each generator, and time it
    Compare(Compare),
}

#[derive(clap::Args)]
struct Printing {
    /// How to write a tree
    #[arg(long, default_value = "parens", value_parser = values::one_of(Format::NAMES))]
    format: Format,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Source {
    /// Read the trees from a file
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
    /// How the trees are written
    #[arg(long, value_name = "FORMAT", default_value = "parens", value_parser = values::one_of(&Format::NAMES[..7]))]
    from: Format,
}

#[derive(clap::Args)]
struct Compare {
    /// The number of nodes in a tree
    #[arg(long, default_value = "10^4")]
    nodes: String,
    /// How many trees each generator draws [default: about 2*10^6 nodes in all]
    #[arg(long)]
    count: Option<String>,
    /// The seed
    #[arg(long)]
    seed: Option<String>,
    /// Use Park and Miller's random numbers, as the paper does
    #[arg(long)]
    park_miller: bool,
    /// Weights in place of the paper's, as in RAN=8,DIV=20
    #[arg(long, value_delimiter = ',')]
    weights: Vec<String>,
    #[command(flatten)]
    common: Common,
}

fn size(text: &str) -> Outcome<usize> {
    values::count("NODES", text).map(|nodes| usize::try_from(nodes).unwrap_or(usize::MAX))
}

impl Printing {
    fn print<I: IntoIterator<Item = Tree>>(&self, find: impl FnOnce(&Options) -> Outcome<I>) -> Outcome {
        self.common.run(Options::new(), |options, output| {
            let (trees, mut buffer) = (find(options)?, BufWriter::with_capacity(1 << 16, &mut *output));
            let outcome = trees
                .into_iter()
                .try_for_each(|tree| tree.write(options, self.format, &mut buffer))
                .and_then(|()| Ok(buffer.flush()?));
            drop(buffer.into_parts());
            outcome
                .map(|()| None)
                .map_err(|error| if error.kind() == ErrorKind::Io { output.failure(error) } else { error.into() })
        })
    }
}

impl Source {
    fn read(&self, text: Option<&str>, path: Option<&Path>) -> Outcome<Vec<Tree>> {
        let (text, path) = (text.filter(|text| *text != "-"), path.or(self.file.as_deref()));
        if self.from != Format::Packed {
            let text = input::text("TREE", text, path.or(text.is_none().then_some("-".as_ref())))?;
            return tree::read(text.as_bytes(), self.from).map_err(|error| Failure::in_text(error, &text));
        } else if text.is_some() {
            return Err(Failure::usage("packed trees come from standard input or --file"));
        }
        let mut bytes = vec![];
        let outcome = match path.filter(|path| *path != Path::new("-")) {
            Some(path) => std::fs::File::open(path).and_then(|file| file.take(MAX_PACKED + 1).read_to_end(&mut bytes)),
            None => std::io::stdin().take(MAX_PACKED + 1).read_to_end(&mut bytes),
        };
        match outcome.map_err(|cause| Failure::usage(format!("cannot read the trees: {cause}")))? {
            length if length as u64 > MAX_PACKED => Err(Failure::refusal("at most 1 GiB of packed trees is read")),
            _ => Ok(tree::read(&bytes, Format::Packed)?),
        }
    }
}

impl Compare {
    fn weights(&self) -> Outcome<Vec<f64>> {
        let mut weights: Vec<f64> = OPERATIONS.iter().map(|(_, weight)| *weight).collect();
        for text in &self.weights {
            let read = |(name, value): (&str, &str)| {
                let position = OPERATIONS.iter().position(|(own, _)| own.eq_ignore_ascii_case(name.trim()))?;
                Some((position, value.trim().parse::<f64>().ok().filter(|value| value.is_finite())?))
            };
            let (position, weight) = text
                .split_once('=')
                .and_then(read)
                .ok_or_else(|| Failure::usage(format!("`{text}` is not a weight")).hint("write it as RAN=8"))?;
            weights[position] = weight;
        }
        Ok(weights)
    }

    fn run(&self) -> Outcome {
        let (nodes, weights, seed) =
            (size(&self.nodes)?, self.weights()?, values::seed(self.seed.as_deref())?.unwrap_or(1));
        let trees = self
            .count
            .as_ref()
            .map_or(Ok(COMPARED_NODES.div_ceil(nodes.max(1) as u64)), |text| values::count("--count", text))?;
        self.common.run(Options::new(), |options, output| {
            let rows = tree::compare(nodes, trees, seed, self.park_miller, options)?;
            let total = |counts: &[f64]| counts.iter().zip(&weights).map(|(count, weight)| count * weight).sum::<f64>();
            let table = |title: &str, columns: &[&str], values: &dyn Fn(&Costs) -> Vec<f64>| {
                let line = |row: &Costs| {
                    format!(
                        "\n{:18}{}",
                        row.method,
                        values(row).iter().map(|value| format!("{value:8.2}")).collect::<String>()
                    )
                };
                format!(
                    "{title:18}{}{}",
                    columns.iter().map(|name| format!("{name:>8}")).collect::<String>(),
                    rows.iter().map(line).collect::<String>()
                )
            };
            let names: Vec<&str> = OPERATIONS.iter().map(|(name, _)| *name).collect();
            let totals = |row: &Costs| {
                vec![
                    total(&row.code),
                    total(&row.build),
                    total(&row.code) + total(&row.build),
                    row.nanoseconds,
                    row.random_bits,
                ]
            };
            let tables = [
                format!("For each node, over {trees} trees of {nodes} nodes."),
                table("code word", &names, &|row| row.code.clone()),
                table("building the tree", &names, &|row| row.build.clone()),
                table("weighted", &["code", "tree", "total", "ns", "bits"], &totals),
            ];
            output.lines([Ok(tables.join("\n\n"))])
        })
    }
}

impl Arguments {
    pub(super) fn run(&self) -> Outcome {
        match &self.action {
            Action::Random { nodes, count, seed, method, printing } => printing.print(|options| {
                let (count, seed) = (values::count("--count", count)?, values::seed(seed.as_deref())?);
                Ok(tree::random(size(nodes)?, *method, seed, options)?.take(count as usize))
            }),
            Action::Count { nodes, common } => {
                common.run(Options::new(), |options, output| output.lines([Ok(tree::count(size(nodes)?, options)?)]))
            }
            Action::List { nodes, printing } => printing.print(|options| Ok(tree::list(size(nodes)?, options)?)),
            Action::Rank { tree, source, common } => {
                let trees = source.read(tree.as_deref(), None)?;
                common.run(Options::new(), |options, output| {
                    output.lines(trees.iter().map(|tree| Ok(tree.rank(options)?)))
                })
            }
            Action::Unrank { nodes, rank, printing } => printing
                .print(|options| Ok([Tree::unrank(size(nodes)?, values::whole_number("RANK", rank)?, options)?])),
            Action::Convert { path, source, printing } => printing.print(|_| source.read(None, path.as_deref())),
            Action::Compare(compare) => compare.run(),
        }
    }
}
