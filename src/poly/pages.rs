//! Long vectors in huge pages. Faulting in small pages takes as long as a fifth of an exponential.

use crate::arith::Ring;

pub(super) const HUGE_PAGE_BYTES: usize = 2 << 20;

/// `n` zeros, most of which will be overwritten.
pub(crate) fn zeros<R: Ring>(r: &R, n: usize) -> Vec<R::Elem> {
    let mut zeros = vec![r.zero(); n];
    prefer_huge_pages(&mut zeros);
    zeros
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn prefer_huge_pages<E>(elements: &mut [E]) {
    let start = elements.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE_BYTES;
    let bytes = size_of_val(elements).saturating_sub(skipped) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES;
    if bytes > 0 {
        let advice = rustix::mm::Advice::LinuxHugepage;
        // SAFETY: the pages lie inside the slice, and this advice changes neither their contents nor their address.
        // Small pages serve as well where the system declines.
        unsafe { rustix::mm::madvise(start.wrapping_add(skipped).cast(), bytes, advice) }.ok();
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages<E>(_: &mut [E]) {}
