//! Binary trees as text, bits and pictures.

mod pictures;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// A way to write a tree. The examples are a root with a left child.
///
/// ```
/// # use genfun::tree::{self, Format};
/// assert_eq!(tree::read(b"10 00", Format::Korsh)?, tree::read(b"[1,2]", Format::LevelOrder)?);
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `(` left `)` right: `(())`.
    #[default]
    Parens,
    /// For each node in preorder, whether it has a left and a right child: `10 00`.
    Korsh,
    /// For each node in preorder, the left edges above it: `0 1`.
    Inversion,
    /// The full tree, with its n + 1 leaves numbered: `((1,2),3);`.
    Newick,
    /// `{"left":{"left":null,"right":null},"right":null}`.
    Json,
    /// The array of programming exercises, without its last nulls: `[1,2]`.
    LevelOrder,
    /// One bit a parenthesis, `(` as 1, from the top bit of each byte; then a 0, and more to fill the byte.
    Packed,
    /// For Graphviz. It is not read back.
    Dot,
    /// A picture. It is not read back.
    Svg,
    /// A picture in text. It is not read back.
    Ascii,
}

impl Format {
    /// Every format, with its name on the command line. The first seven are read back.
    pub const NAMES: &[(&str, Self)] = &[
        ("parens", Self::Parens),
        ("korsh", Self::Korsh),
        ("inversion", Self::Inversion),
        ("newick", Self::Newick),
        ("json", Self::Json),
        ("level-order", Self::LevelOrder),
        ("packed", Self::Packed),
        ("dot", Self::Dot),
        ("svg", Self::Svg),
        ("ascii", Self::Ascii),
    ];

    /// The memory that writing takes for each node.
    pub(crate) fn bytes(self) -> f64 {
        match self {
            Self::Parens | Self::Inversion | Self::Packed => 0.0,
            Self::Newick | Self::Json => 2.0,
            Self::Korsh | Self::LevelOrder | Self::Dot | Self::Svg | Self::Ascii => 64.0,
        }
    }
}
