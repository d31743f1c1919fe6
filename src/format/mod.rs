//! Formats: terms out as text, and text in as people save it.

mod chunk;
pub(crate) mod codes;
mod counter;
pub(crate) mod grid;
mod input;
pub(crate) mod knapsack;
mod layout;
mod list;
mod notation;
mod printer;
mod relation;
#[cfg(test)]
mod tests;
pub(crate) mod tree;

pub use grid::Order;
pub use input::read_text;
pub use layout::Format;
pub(crate) use list::read_list;
pub use notation::Syntax;
pub(crate) use printer::Printer;
