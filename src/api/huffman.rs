//! Compact Huffman codes: their numbers, the codes themselves, and their growth.
//!
//! A code over t letters is compact if no word can be added to it. Codes with the same lengths count as one.
//!
//! ```
//! use genfun::Options;
//! use genfun::huffman::{Codes, Form, Size};
//!
//! let binary = Codes::new(2)?;
//! assert_eq!(binary.count(Size::Nodes(11), &Options::new())?, 159.into());
//! let all: Vec<_> = binary.list(Size::Leaves(5))?.map(|code| code.display(Form::Lengths).to_string()).collect();
//! assert_eq!(all, ["1 2 3 4 4", "1 3 3 3 3", "2 2 2 3 3"]);
//! # Ok::<(), genfun::Error>(())
//! ```

use std::fmt;
use std::io::Write;

use malachite_base::num::arithmetic::traits::UnsignedAbs;

use super::terms::Gatherer;
use super::{Number, Options, TermWriter, Terms, job};
use crate::arith::{Integer, Natural, random};
use crate::error::{Error, Result};
use crate::family::huffman::growth;
use crate::family::huffman::order::{Completions, advance};
use crate::family::huffman::random::{MAX_SIZE, Sampler};
pub use crate::format::codes::Form;
use crate::format::{Format, codes};
use crate::plan::huffman as plan;
pub use crate::plan::huffman::Method;

/// The most words in a code that is listed or unranked.
const MAX_LEAVES: u64 = 1 << 28;

/// The size of a code. With n inner nodes it has 1 + n (t - 1) leaves, which are its words.
///
/// ```
/// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
/// let (ternary, options) = (Codes::new(3)?, Options::new());
/// assert_eq!(ternary.count(Size::Nodes(4), &options)?, ternary.count(Size::Leaves(9), &options)?);
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Size {
    /// By inner nodes.
    Nodes(u64),
    /// By leaves.
    Leaves(u64),
}

/// The compact codes over a number of letters.
///
/// ```
/// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
/// assert_eq!(Codes::new(2)?.count(Size::Leaves(5), &Options::new())?, 3.into());
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Codes {
    arity: u64,
    method: Method,
}

/// One compact code. It displays as its lengths.
///
/// ```
/// # use genfun::huffman::{Codes, Form};
/// let code = Codes::new(2)?.parse("11 0 10", Form::Codewords)?;
/// assert_eq!((code.degrees(), code.to_string().as_str()), (&[1, 1][..], "1 2 2"));
/// assert_eq!(code.display(Form::Tree).to_string(), "(.(..))");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Code {
    arity: u64,
    degrees: Vec<u64>,
}

/// The constants of g(n) = R rho^n + R_2 rho_2^n + ..., as decimals that are cut off, not rounded.
///
/// ```
/// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
/// assert_eq!(Codes::new(2)?.growth(4, &Options::new())?.rho, "1.7941");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Growth {
    /// rho.
    pub rho: String,
    /// R.
    pub r: String,
    /// rho_2.
    pub rho_2: String,
    /// R_2.
    pub r_2: String,
}

impl Codes {
    /// The codes over `arity` letters, which is at least 2.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// assert!(Codes::new(2).is_ok() && Codes::new(1).is_err());
    /// ```
    pub fn new(arity: u64) -> Result<Self> {
        if arity < 2 {
            Err(Error::invalid("the arity must be at least 2"))
        } else {
            Ok(Self { arity, method: Method::Auto })
        }
    }

    /// Forces the method that counts.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// assert_eq!(Codes::new(2)?.method(Method::Additive).count(Size::Nodes(6), &Options::new())?, 9.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The inner nodes, if a code can have this size.
    fn inner(self, size: Size) -> Option<u64> {
        match size {
            Size::Nodes(nodes) => Some(nodes),
            Size::Leaves(leaves) => {
                leaves.checked_sub(1).filter(|rest| rest % (self.arity - 1) == 0).map(|rest| rest / (self.arity - 1))
            }
        }
    }

    fn require(self, size: Size, most_leaves: u64) -> Result<u64> {
        let nodes = self.inner(size).ok_or_else(|| {
            Error::no_answer("no compact code has this many leaves")
                .with_hint(format!("their number is 1 more than a multiple of {}", self.arity - 1))
        })?;
        if nodes.saturating_mul(self.arity - 1) >= most_leaves {
            return Err(Error::limit(format!("a code that is written out may have at most {most_leaves} words")));
        }
        Ok(nodes)
    }

    /// The numbers of codes by inner nodes, as [`Formula::terms`](crate::Formula::terms) gives a formula's terms.
    ///
    /// ```
    /// # use genfun::{Number, Options, huffman::Codes};
    /// assert_eq!(*Codes::new(3)?.terms(&Options::new().count(6))?, [1, 1, 1, 2, 4, 7].map(Number::from));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn terms(self, options: &Options) -> Result<Terms> {
        let request = options.request()?;
        job::run(options, |control| {
            let mut gatherer = Gatherer::new(request.count, control)?;
            plan::terms(self.arity, self.method, &request, control, &mut gatherer).map(|()| gatherer.into_terms())
        })
    }

    /// Writes those numbers as text, as they are found.
    ///
    /// ```
    /// # use genfun::{Format, Options, huffman::Codes};
    /// let mut text = Vec::new();
    /// Codes::new(2)?.write_terms(&Options::new().count(6), Format::List, &mut text)?;
    /// assert_eq!(text, b"1, 1, 1, 2, 3, 5\n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn write_terms(self, options: &Options, format: Format, output: impl Write + Send) -> Result<()> {
        self.write_to(options, &mut TermWriter::new(format, output))
    }

    pub(crate) fn write_to(self, options: &Options, writer: &mut TermWriter<impl Write + Send>) -> Result<()> {
        let request = options.request()?;
        job::run(options, |control| {
            writer.print(control, |sink| plan::terms(self.arity, self.method, &request, control, sink))
        })
    }

    /// The number of codes of one size, which is 0 for an impossible number of leaves.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// assert_eq!(Codes::new(3)?.count(Size::Leaves(4), &Options::new())?, 0.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn count(self, size: Size, options: &Options) -> Result<Number> {
        options.request()?;
        let Some(nodes) = self.inner(size) else { return Ok(0.into()) };
        Ok(self.terms(&options.clone().from(nodes).count(1))?.into_vec().pop().unwrap_or_default())
    }

    /// The codes of one size, in lexicographic order of their lengths.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// assert_eq!(Codes::new(2)?.list(Size::Leaves(4))?.last().unwrap().to_string(), "2 2 2 2");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn list(self, size: Size) -> Result<impl Iterator<Item = Code> + Send + use<>> {
        let first =
            self.inner(size).map(|_| self.require(size, MAX_LEAVES)).transpose()?.map(|nodes| vec![1; nodes as usize]);
        let next = move |code: &Vec<u64>| {
            Some(code.clone()).and_then(|mut next| advance(self.arity, &mut next).then_some(next))
        };
        Ok(std::iter::successors(first, next).map(move |degrees| Code { arity: self.arity, degrees }))
    }

    /// Codes of one size without end, each exactly uniform. Without a seed a fresh one is drawn, and explained.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Size}};
    /// let code = Codes::new(2)?.random(Size::Leaves(1000), Some(1), &Options::new())?.next().unwrap();
    /// assert_eq!(code.lengths().count(), 1000);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn random(
        self,
        size: Size,
        seed: Option<u64>,
        options: &Options,
    ) -> Result<impl Iterator<Item = Code> + Send + use<>> {
        let (nodes, seed) = (self.require(size, MAX_SIZE)?, seed.map_or_else(random::fresh_seed, Ok)?);
        let sampler = job::run(options, |control| {
            control.explain(&format!("seed: {seed}"));
            control.reserve(16.0 * nodes as f64, "a code of this size").map(|()| Sampler::new(self.arity, nodes))
        })?;
        let mut rng = random::seeded(seed);
        Ok(std::iter::repeat_with(move || Code { arity: self.arity, degrees: sampler.draw(&mut rng) }))
    }

    /// The code at a position of [`Self::list`], from 0.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Size}};
    /// let code = Codes::new(2)?.unrank(Size::Leaves(5), 2, &Options::new())?;
    /// assert_eq!((code.to_string().as_str(), code.rank(&Options::new())?), ("2 2 2 3 3", 2.into()));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn unrank(self, size: Size, rank: impl Into<Number>, options: &Options) -> Result<Code> {
        let nodes = self.require(size, MAX_LEAVES)?;
        let rank = Natural::try_from(rank.into().integer("a rank")?)
            .map_err(|_| Error::invalid("a rank cannot be negative"))?;
        job::run(options, |control| {
            let table = Completions::new(self.arity, nodes, control)?;
            if rank >= *table.total() {
                return Err(Error::no_answer(format!(
                    "ranks count from 0, and there are only {} codes of this size",
                    table.total()
                )));
            }
            Ok(Code { arity: self.arity, degrees: if nodes == 0 { vec![] } else { table.unrank(rank) } })
        })
    }

    /// Reads a code. Any words or tree will do: they stand for the canonical code with the same lengths.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// assert_eq!(Codes::new(2)?.parse("((..).)", Form::Tree)?.to_string(), "1 2 2");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parse(self, text: &str, form: Form) -> Result<Code> {
        codes::read(text, self.arity, form).map(|degrees| Code { arity: self.arity, degrees })
    }

    /// The constants of the growth, to a number of decimal places.
    ///
    /// ```
    /// # use genfun::{Options, huffman::Codes};
    /// assert_eq!(Codes::new(2)?.growth(10, &Options::new())?.r, "0.2545055235");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn growth(self, digits: u64, options: &Options) -> Result<Growth> {
        let decimal = |scaled: Integer| {
            let (sign, mut text) = (if scaled < 0 { "-" } else { "" }, scaled.unsigned_abs().to_string());
            text.insert_str(0, &"0".repeat((digits as usize + 1).saturating_sub(text.len())));
            let (whole, places) = text.split_at(text.len() - digits as usize);
            format!("{sign}{whole}{}{places}", if digits == 0 { "" } else { "." })
        };
        let [rho, r, rho_2, r_2] =
            job::run(options, |control| growth::constants(self.arity, digits, control))?.map(decimal);
        Ok(Growth { rho, r, rho_2, r_2 })
    }
}

impl Code {
    /// The number of letters.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// let code = Codes::new(2)?.parse("1 3 3 3 3", Form::Lengths)?;
    /// assert_eq!(code.arity(), 2);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn arity(&self) -> u64 {
        self.arity
    }

    /// The inner nodes on each level, from the root down.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// let code = Codes::new(2)?.parse("1 3 3 3 3", Form::Lengths)?;
    /// assert_eq!(code.degrees(), [1, 1, 2]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn degrees(&self) -> &[u64] {
        &self.degrees
    }

    /// The lengths of the words, rising.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// let code = Codes::new(2)?.parse("1 3 3 3 3", Form::Lengths)?;
    /// assert_eq!(code.lengths().sum::<u64>(), 13);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn lengths(&self) -> impl Iterator<Item = u64> {
        codes::lengths(self.arity, &self.degrees)
    }

    /// The code in any form, written piece by piece.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// let code = Codes::new(2)?.parse("1 3 3 3 3", Form::Lengths)?;
    /// assert_eq!(code.display(Form::Codewords).to_string(), "0 100 101 110 111");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn display(&self, form: Form) -> impl fmt::Display {
        InForm(self, form)
    }

    /// The position in [`Codes::list`], from 0.
    ///
    /// ```
    /// # use genfun::{Options, huffman::{Codes, Form, Method, Size}};
    /// let code = Codes::new(2)?.parse("1 3 3 3 3", Form::Lengths)?;
    /// assert_eq!(code.rank(&Options::new())?, 1.into());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn rank(&self, options: &Options) -> Result<Number> {
        let size = self.degrees.iter().sum();
        job::run(options, |control| Ok(Number(Completions::new(self.arity, size, control)?.rank(&self.degrees).into())))
    }
}

struct InForm<'a>(&'a Code, Form);

impl fmt::Display for InForm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        codes::write(f, self.0.arity, &self.0.degrees, self.1)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(Form::Lengths).fmt(f)
    }
}
