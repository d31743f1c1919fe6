//! Binary trees: exactly uniform random ones, their order, and their formats. The size of a tree is its number of nodes.
//!
//! ```
//! use genfun::Options;
//! use genfun::tree::{self, Method, Tree};
//!
//! let options = Options::new();
//! let tree = tree::random(100, Method::Auto, Some(1), &options)?.next().unwrap();
//! assert_eq!(Tree::unrank(100, tree.rank(&options)?, &options)?, tree);
//! assert_eq!(tree::count(3, &options)?, 5.into());
//! assert_eq!(tree::list(2, &options)?.map(|tree| tree.to_string()).collect::<Vec<_>>(), ["(())", "()()"]);
//! # Ok::<(), genfun::Error>(())
//! ```

use std::fmt;
use std::io::Write;
use std::str::FromStr;

/// The version of `rand_core` whose generators [`Tree::random`] takes.
pub use rand_xoshiro::rand_core;

use super::{Number, Options, job};
use crate::arith::{Natural, random as draws};
use crate::error::{Error, Result};
pub use crate::family::tree::compare::Costs;
pub use crate::family::tree::generators::Method;
use crate::family::tree::{Drawing, Parens, compare as experiment, order};
use crate::format::tree as text;
pub use crate::format::tree::Format;

/// The types of operations that [`compare`] counts, with Siltaneva and Mäkinen's weights.
///
/// ```
/// assert!(genfun::tree::OPERATIONS.iter().any(|(name, _)| *name == "RAN"));
/// ```
pub const OPERATIONS: &[(&str, f64)] = &experiment::OPERATIONS;

/// Up to this many bytes, the memory limit is not looked up for one tree.
const UNCHECKED_BYTES: f64 = 1e7;

/// A binary tree, in two bits a node. It displays and parses as [`Format::Parens`]. Nothing on it recurses.
///
/// ```
/// # use genfun::tree::Tree;
/// let tree: Tree = "(()())".parse()?;
/// assert_eq!((tree.len(), tree.height(), tree.leaves()), (3, 3, 1));
/// let root = tree.root().unwrap();
/// assert!(root.right().is_none() && root.left().unwrap().right().is_some());
/// assert_eq!(tree.nodes().map(|node| node.children().count()).collect::<Vec<_>>(), [1, 1, 0]);
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Tree(Parens);

/// A node of a [`Tree`].
///
/// ```
/// # use genfun::{Options, tree::{self, Method, Tree}};
/// let tree: Tree = "(())()".parse()?;
/// assert_eq!(tree.root().unwrap().children().count(), 2);
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    tree: &'a Tree,
    position: usize,
}

fn reserve(bytes: f64, options: &Options) -> Result<()> {
    let room = job::control(options)?.0.reserve(bytes, "a tree of this size");
    room.map_err(|error| error.with_hint("ask for fewer nodes, or raise --max-memory"))
}

/// Trees of one size without end. A seed gives the same trees on every machine and in every release. Without one, a
/// fresh one is drawn, and explained.
///
/// ```
/// # use genfun::{Options, tree::{self, Method, Tree}};
/// let draw = || tree::random(50, Method::Remy, Some(7), &Options::new());
/// assert!(draw()?.take(3).eq(draw()?.take(3)));
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn random(
    nodes: usize,
    method: Method,
    seed: Option<u64>,
    options: &Options,
) -> Result<impl Iterator<Item = Tree> + Send + use<>> {
    let seed = seed.map_or_else(draws::fresh_seed, Ok)?;
    reserve(method.bytes() * nodes as f64, options)?;
    options.monitor.iter().for_each(|monitor| monitor.event(crate::Event::Explain(&format!("seed: {seed}"))));
    let mut source = Drawing(draws::seeded(seed), 0);
    Ok(std::iter::repeat_with(move || Tree(method.draw(nodes, &mut source, &mut [(); 2]))))
}

/// The number of trees of one size.
///
/// ```
/// # use genfun::{Options, tree::{self, Method, Tree}};
/// assert_eq!(tree::count(10, &Options::new())?, 16796.into());
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn count(nodes: usize, options: &Options) -> Result<Number> {
    job::run(options, |control| Ok(Number(order::count(nodes, control)?.into())))
}

/// The trees of one size, in the lexicographic order of their parentheses, with `(` first.
///
/// ```
/// # use genfun::{Options, tree::{self, Method, Tree}};
/// assert_eq!(tree::list(4, &Options::new())?.count(), 14);
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn list(nodes: usize, options: &Options) -> Result<impl Iterator<Item = Tree> + Send + use<>> {
    reserve(nodes as f64, options)?;
    Ok(std::iter::successors(Some(order::first(nodes)), order::next).map(Tree))
}

/// Every tree in some text, or in packed bytes. The span of an error is in those bytes.
///
/// ```
/// # use genfun::tree::{self, Format};
/// assert_eq!(tree::read(b"((a,b),c); (a,(b,c));", Format::Newick)?, ["(())".parse()?, "()()".parse()?]);
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn read(input: &[u8], format: Format) -> Result<Vec<Tree>> {
    Ok(text::read(input, format)?.into_iter().map(Tree).collect())
}

/// Runs each generator on `trees` trees, with the default random numbers or with Park and Miller's. The last row is
/// Martin and Orr's procedure as printed, in floating point.
///
/// ```
/// # use genfun::{Options, tree};
/// let rows = tree::compare(1000, 10, 1, false, &Options::new())?;
/// assert!(rows[0].method == "auto" && rows[0].random_bits < 8.0);
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn compare(nodes: usize, trees: u64, seed: u64, park_miller: bool, options: &Options) -> Result<Vec<Costs>> {
    if nodes == 0 || trees == 0 {
        return Err(Error::invalid("costs for each node need a node and a tree"));
    }
    job::run(options, |control| experiment::compare(nodes, trees, seed, park_miller, control))
}

impl Tree {
    /// An exactly uniform tree from any generator.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// use genfun::tree::rand_core::SeedableRng;
    ///
    /// let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(1);
    /// assert_eq!(Tree::random(10, Method::Auto, &mut rng)?.len(), 10);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn random(nodes: usize, method: Method, rng: &mut (impl rand_core::Rng + ?Sized)) -> Result<Self> {
        if method.bytes() * nodes as f64 > UNCHECKED_BYTES {
            reserve(method.bytes() * nodes as f64, &Options::new())?;
        }
        Ok(Self(method.draw(nodes, &mut Drawing(rng, 0), &mut [(); 2])))
    }

    /// The tree at a position of [`list`], from 0.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// assert_eq!(Tree::unrank(3, 0, &Options::new())?.to_string(), "((()))");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn unrank(nodes: usize, rank: impl Into<Number>, options: &Options) -> Result<Self> {
        let rank = Natural::try_from(rank.into().integer("a rank")?)
            .map_err(|_| Error::invalid("a rank cannot be negative"))?;
        job::run(options, |control| order::unrank(nodes, rank, control).map(Self))
    }

    /// The position in [`list`], from 0.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert_eq!(tree.rank(&Options::new())?, 2.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn rank(&self, options: &Options) -> Result<Number> {
        job::run(options, |control| Ok(Number(order::rank(&self.0, control)?.into())))
    }

    /// The number of nodes.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert_eq!(tree.len(), 3);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn len(&self) -> usize {
        self.0.len() / 2
    }

    /// Whether there is no node.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert!(!tree.is_empty() && Tree::default().is_empty());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The root, unless the tree is empty.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert!(tree.root().is_some() && Tree::default().root().is_none());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn root(&self) -> Option<Node<'_>> {
        self.node(0)
    }

    fn node(&self, position: usize) -> Option<Node<'_>> {
        self.0.get(position).then_some(Node { tree: self, position })
    }

    /// The nodes, in preorder.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert_eq!(tree.nodes().count(), 3);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.0.len()).filter_map(|position| self.node(position))
    }

    /// The depth of each node in preorder, from 0 at the root.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert!(tree.depths().eq([0, 1, 1]));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn depths(&self) -> impl Iterator<Item = usize> {
        let (mut above, mut next) = (vec![], 0);
        self.0.bits().filter_map(move |is_open| {
            let depth = if is_open { next } else { above.pop()? };
            above.extend(is_open.then_some(depth));
            next = depth + 1;
            is_open.then_some(depth)
        })
    }

    /// The most nodes on a path down from the root.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert_eq!(tree.height(), 2);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn height(&self) -> usize {
        self.depths().max().map_or(0, |depth| depth + 1)
    }

    /// The number of nodes without a child.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert_eq!(tree.leaves(), 2);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn leaves(&self) -> usize {
        self.nodes().filter(|node| !self.0.get(node.position + 1) && !self.0.get(node.position + 2)).count()
    }

    /// Writes the tree in small pieces, so `output` should be buffered. Text ends with a line feed.
    ///
    /// ```
    /// # use genfun::tree::{Format, Tree};
    /// let mut text = Vec::new();
    /// "()()".parse::<Tree>()?.write(&genfun::Options::new(), Format::LevelOrder, &mut text)?;
    /// assert_eq!(text, b"[1,null,2]\n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn write(&self, options: &Options, format: Format, mut output: impl Write) -> Result<()> {
        if format.bytes() * self.len() as f64 > UNCHECKED_BYTES {
            reserve(format.bytes() * self.len() as f64, options)?;
        }
        text::write(&mut output, &self.0, format)
    }
}

impl Node<'_> {
    /// The left child.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert!(tree.root().unwrap().left().unwrap().left().is_none());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn left(self) -> Option<Self> {
        self.tree.node(self.position + 1)
    }

    /// The right child. Finding it passes over the left subtree.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert_eq!(tree.nodes().filter_map(|node| node.right()).count(), 1);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn right(self) -> Option<Self> {
        self.tree.node(self.tree.0.closing(self.position) + 1)
    }

    /// The children that there are, the left one first.
    ///
    /// ```
    /// # use genfun::{Options, tree::{self, Method, Tree}};
    /// let tree: Tree = "(())()".parse()?;
    /// assert!(tree.nodes().map(|node| node.children().count()).eq([2, 0, 0]));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.left().into_iter().chain(self.right())
    }
}

impl FromStr for Tree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        <[Self; 1]>::try_from(read(text.as_bytes(), Format::Parens)?)
            .map(|[tree]| tree)
            .map_err(|_| Error::syntax("this is more than one tree"))
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.bits().try_for_each(|is_open| f.write_str(if is_open { "(" } else { ")" }))
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tree(\"{self}\")")
    }
}
