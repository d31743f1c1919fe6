//! Which vector instructions the kernels use.

use std::sync::OnceLock;

use crate::error::{Error, Result};

/// The environment variable that forces an instruction set.
const VARIABLE: &str = "GENFUN_SIMD";

/// An instruction set. Take one only from [`Simd::selected`] or [`Simd::available`]: kernels trust it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Simd {
    Portable,
    Avx2,
    Avx512,
}

impl Simd {
    /// The one that `GENFUN_SIMD` names, or else the best. Fails if the variable names none that the processor has.
    pub(crate) fn selected() -> Result<Self> {
        static SELECTED: OnceLock<Result<Simd>> = OnceLock::new();
        SELECTED.get_or_init(|| Self::named(&std::env::var_os(VARIABLE).unwrap_or_default().to_string_lossy())).clone()
    }

    fn named(name: &str) -> Result<Self> {
        let available = Self::available();
        available.iter().copied().find(|simd| name.is_empty() || simd.name() == name).ok_or_else(|| {
            let names: Vec<_> = available.iter().map(|simd| simd.name()).collect();
            Error::invalid(format!("{VARIABLE} is {name:?}, which is not an instruction set of this CPU"))
                .with_hint(format!("unset it, or set it to one of: {}", names.join(", ")))
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    /// All that the processor has, the best first.
    pub(crate) fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let (avx512, avx2) = (is_x86_feature_detected!("avx512f"), is_x86_feature_detected!("avx2"));
        #[cfg(not(target_arch = "x86_64"))]
        let (avx512, avx2) = (false, false);
        [avx512.then_some(Self::Avx512), avx2.then_some(Self::Avx2), Some(Self::Portable)]
            .into_iter()
            .flatten()
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Simd;

    #[test]
    fn a_name_picks_its_instruction_set() {
        assert_eq!(Simd::named("portable").unwrap(), Simd::Portable);
        assert_eq!(Simd::named("").unwrap(), Simd::available()[0]);
        assert!(Simd::named("mmx").unwrap_err().hint().unwrap().contains("portable"));
    }
}
