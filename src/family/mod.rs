//! The families of objects that have methods of their own.

pub(crate) mod bivariate;
pub(crate) mod huffman;
pub(crate) mod knapsack;
pub(crate) mod tree;
