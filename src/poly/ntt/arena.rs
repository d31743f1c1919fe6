//! Aligned scratch memory. Faulting in small pages costs as much as transforming them, so large arenas ask for huge
//! pages, and each thread keeps a few arenas for its next products.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;

use crate::error::{Error, Result};
use crate::poly::pages::HUGE_PAGE_BYTES;

/// A cache line, in lanes.
const LINE: usize = 16;
/// Arenas from this size on are mapped in huge pages.
const MAP_MIN_BYTES: usize = 1 << 19;
/// What a thread keeps, in arenas and in bytes.
const MAX_SPARES: usize = 4;
const MAX_SPARE_BYTES: usize = 8 << 20;

thread_local! {
    static SPARES: RefCell<Vec<Memory>> = const { RefCell::new(Vec::new()) };
}

enum Memory {
    Heap(Vec<u32>),
    Mapped(MmapMut),
}

impl Memory {
    fn new(len: usize) -> Result<Self> {
        if 4 * len < MAP_MIN_BYTES {
            return Ok(Self::Heap(vec![0; len + LINE]));
        }
        let map = MmapMut::map_anon((4 * len).next_multiple_of(HUGE_PAGE_BYTES)).map_err(|cause| {
            Error::limit(format!("the system refused memory for a transform: {cause}")).with_hint("ask for less")
        })?;
        // Small pages serve as well where the system declines.
        #[cfg(target_os = "linux")]
        map.advise(memmap2::Advice::HugePage).ok();
        Ok(Self::Mapped(map))
    }

    fn capacity(&self) -> usize {
        match self {
            Self::Heap(lanes) => lanes.len().saturating_sub(LINE),
            Self::Mapped(map) => map.len() / 4,
        }
    }
}

/// Lanes with arbitrary contents that start at a cache line.
pub(super) struct Arena {
    memory: Memory,
    len: usize,
}

impl Arena {
    pub(super) fn new(len: usize) -> Result<Self> {
        let spare = SPARES.with_borrow_mut(|spares| {
            // Beside an arena too large to keep, spares save little time and raise the peak.
            if 4 * len > MAX_SPARE_BYTES {
                spares.clear();
            }
            let index = spares.iter().position(|spare| (len..=8 * len).contains(&spare.capacity()))?;
            Some(spares.remove(index))
        });
        Ok(Self { memory: spare.map_or_else(|| Memory::new(len), Ok)?, len })
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        if 4 * self.memory.capacity() > MAX_SPARE_BYTES {
            return;
        }
        let memory = std::mem::replace(&mut self.memory, Memory::Heap(Vec::new()));
        // A thread that is ending has no list any more, and the memory is freed.
        let _ = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            spares.insert(0, memory);
            while spares.len() > MAX_SPARES || 4 * spares.iter().map(Memory::capacity).sum::<usize>() > MAX_SPARE_BYTES
            {
                spares.pop();
            }
        });
    }
}

/// The index of the first lane that starts a cache line.
fn aligned_start(lanes: &[u32]) -> usize {
    (lanes.as_ptr().addr() / 4).wrapping_neg() % LINE
}

impl Deref for Arena {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        match &self.memory {
            Memory::Heap(lanes) => &lanes[aligned_start(lanes)..][..self.len],
            Memory::Mapped(map) => bytemuck::cast_slice(&map[..4 * self.len]),
        }
    }
}

impl DerefMut for Arena {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        match &mut self.memory {
            Memory::Heap(lanes) => {
                let start = aligned_start(lanes);
                &mut lanes[start..][..self.len]
            }
            Memory::Mapped(map) => bytemuck::cast_slice_mut(&mut map[..4 * self.len]),
        }
    }
}
