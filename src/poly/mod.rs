//! Transforms and products.
