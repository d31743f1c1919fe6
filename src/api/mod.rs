//! The public types. They check arguments, run a job and convert its results; they hold no mathematics.

mod formula;
mod job;
mod memory;
mod number;
mod options;
mod terms;
mod writer;

pub use formula::{Formula, ParseOptions};
pub use number::Number;
pub use options::Options;
pub use terms::Terms;
pub use writer::TermWriter;
