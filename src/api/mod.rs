//! The public types. They check arguments, run a job and convert its results; they hold no mathematics.

mod bivariate;
mod formula;
mod guess;
pub mod huffman;
mod job;
pub mod knapsack;
mod memory;
mod number;
mod options;
mod recurrence;
pub mod split;
pub mod stored;
mod terms;
pub mod tree;
mod writer;

pub use bivariate::{Recurrences, Table};
pub use formula::{Formula, ParseOptions};
pub use guess::{Guess, GuessOptions, guess, parse_terms};
pub use number::Number;
pub use options::Options;
pub use recurrence::{Form, Recurrence};
pub use terms::Terms;
pub(crate) use writer::TermWriter;
