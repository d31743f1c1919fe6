//! Vectors of 32-bit lanes, for the instruction set chosen at run time.

mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::OnceLock;

use crate::error::{Error, Result};
pub(super) use portable::Portable;
#[cfg(target_arch = "x86_64")]
use x86::{Avx2, Avx512};

/// The environment variable that forces an instruction set.
const VARIABLE: &str = "GENFUN_SIMD";
/// The lanes of the widest vector.
pub(super) const MAX_LANES: usize = 16;

/// Operations on vectors. A value of the type proves that the CPU has them. Arithmetic wraps, and memory is accessed
/// from the start of a slice.
pub(super) trait Lanes: Copy {
    type Vector: Copy;
    const LANES: usize;

    fn splat(self, value: u32) -> Self::Vector;
    fn load(self, source: &[u32]) -> Self::Vector;
    /// Repeats the first `COUNT` values, a power of two up to `LANES`.
    fn load_repeated<const COUNT: usize>(self, source: &[u32]) -> Self::Vector;
    /// The low and the high halves of `LANES` words.
    fn load_words(self, source: &[u64]) -> [Self::Vector; 2];
    fn store(self, target: &mut [u32], a: Self::Vector);

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The 64-bit products of the even lanes.
    fn mul_even(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Adds 64-bit lanes.
    fn add_wide(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Moves odd lanes to the even places. The odd places are left unspecified.
    fn odd(self, a: Self::Vector) -> Self::Vector;
    /// The high halves of 64-bit lanes, those of `even` in the even places and those of `odd` in the odd ones.
    fn high_halves(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector;

    /// The perfect shuffle a0 b0 a1 b1 ...
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// The inverse of [`Lanes::zip`].
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    fn reverse(self, a: Self::Vector) -> Self::Vector;
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Simd(pub(super) Token);

#[derive(Clone, Copy, Debug)]
pub(super) enum Token {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Simd {
    /// Every instruction set of this CPU, the fastest first.
    pub(super) fn available() -> Vec<Self> {
        let tokens = [
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Token::Avx512),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Token::Avx2),
            Some(Token::Portable),
        ];
        tokens.into_iter().flatten().map(Self).collect()
    }

    /// The one that `GENFUN_SIMD` names, or else the fastest. Fails if the variable names none that this CPU has.
    pub(crate) fn selected() -> Result<Self> {
        static SELECTED: OnceLock<Result<Simd>> = OnceLock::new();
        SELECTED.get_or_init(|| Self::named(&std::env::var_os(VARIABLE).unwrap_or_default().to_string_lossy())).clone()
    }

    pub(super) fn named(name: &str) -> Result<Self> {
        let available = Self::available();
        let found = available.iter().find(|simd| name.is_empty() || simd.name() == name);
        found.copied().ok_or_else(|| {
            let names: Vec<_> = available.iter().map(|simd| simd.name()).collect();
            Error::invalid(format!("{VARIABLE} is {name:?}, which is not an instruction set of this CPU"))
                .with_hint(format!("unset it, or set it to one of: {}", names.join(", ")))
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            Token::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(_) => "avx512",
        }
    }
}

/// Compiles an expression once for each instruction set and runs it with the [`Lanes`] of `$simd`. Whatever it calls
/// must be `#[inline(always)]`, or it is compiled without the instructions.
macro_rules! with_lanes {
    ($simd:expr, |$lanes:ident| $body:expr) => {
        match $simd.0 {
            $crate::poly::ntt::simd::Token::Portable => {
                let $lanes = $crate::poly::ntt::simd::Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::poly::ntt::simd::Token::Avx2($lanes) => $lanes.enable(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::poly::ntt::simd::Token::Avx512($lanes) => $lanes.enable(
                #[inline(always)]
                || $body,
            ),
        }
    };
}
pub(super) use with_lanes;
