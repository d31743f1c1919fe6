//! Truncated power series.
