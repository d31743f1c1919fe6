//! Formats: terms out as text, and text in as people save it.

mod chunk;
mod counter;
mod input;
mod layout;
mod printer;
#[cfg(test)]
mod tests;

pub use input::read_text;
pub use layout::Format;
pub(crate) use printer::Printer;
