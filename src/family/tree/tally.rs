//! Counts of operations, by the types and conventions of Siltaneva and Mäkinen, "A comparison of random binary tree
//! generators": each use of a variable or constant is a load, and a bit in an array is an array reference.

/// The types, in the order of the paper's Table 10, with their weights there.
pub(crate) const OPERATIONS: [(&str, f64); 11] = [
    ("LOA", 1.0),
    ("STO", 1.0),
    ("CMP", 1.5),
    ("ADD", 1.5),
    ("MUL", 2.0),
    ("DIV", 2.0),
    ("ARR", 4.5),
    ("PTR", 2.0),
    ("REC", 10.0),
    ("RAN", 32.0),
    ("OTH", 2.0),
];

/// The positions of the types that occur here: nothing follows a pointer or recurses.
pub(crate) mod kinds {
    pub(crate) const LOA: usize = 0;
    pub(crate) const STO: usize = 1;
    pub(crate) const CMP: usize = 2;
    pub(crate) const ADD: usize = 3;
    pub(crate) const MUL: usize = 4;
    pub(crate) const DIV: usize = 5;
    pub(crate) const ARR: usize = 6;
    pub(crate) const RAN: usize = 9;
    pub(crate) const OTH: usize = 10;
}

pub(crate) trait Tally {
    fn add(&mut self, kind: usize, count: usize);
}

/// Counts nothing, and compiles to nothing.
impl Tally for () {
    #[inline(always)]
    fn add(&mut self, _: usize, _: usize) {}
}

impl Tally for [u64; OPERATIONS.len()] {
    fn add(&mut self, kind: usize, count: usize) {
        self[kind] += count as u64;
    }
}

macro_rules! count {
    ($tally:expr, $($kind:ident $count:expr),+) => {{
        $($tally.add($crate::family::tree::tally::kinds::$kind, $count);)+
    }};
}
pub(super) use count;
