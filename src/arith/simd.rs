//! Which vector instructions the kernels use.

use std::sync::OnceLock;

/// An instruction set. Take one only from [`Simd::detect`] or [`Simd::available`]: kernels trust it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Simd {
    Portable,
    Avx2,
    Avx512,
}

impl Simd {
    /// The best that the processor has, up to the one named by `GENFUN_SIMD`.
    pub(crate) fn detect() -> Self {
        static CHOSEN: OnceLock<Simd> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let most = match std::env::var("GENFUN_SIMD").as_deref() {
                Ok("portable") => Self::Portable,
                Ok("avx2") => Self::Avx2,
                _ => Self::Avx512,
            };
            Self::available().into_iter().find(|&simd| simd <= most).unwrap_or(Self::Portable)
        })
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
