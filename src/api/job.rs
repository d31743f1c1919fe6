//! Runs a job on threads of its own.
//!
//! Rayon's global pool is never used: its threads do not survive a `fork`, so a child that used it would hang.

use std::{panic, thread};

use super::{Options, memory};
use crate::control::Control;
use crate::error::{Error, Result};

const STACK_BYTES: usize = 16 << 20;
const MAX_THREADS: usize = 1024;

/// The address space that a thread takes without using it: its stack, and the C allocator's arena of 64 MiB.
const THREAD_ADDRESS_BYTES: u64 = STACK_BYTES as u64 + (64 << 20);

/// Runs `work` in a new pool, under the limits and the monitor of `options`.
pub(super) fn run<T: Send>(options: &Options, work: impl FnOnce(&Control) -> Result<T> + Send) -> Result<T> {
    let (control, threads) = control(options)?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    pool.map_err(no_thread)?.install(|| work(&control))
}

/// A job's limits and monitor, and its number of threads.
pub(super) fn control(options: &Options) -> Result<(Control, usize)> {
    crate::arith::Simd::selected()?;
    let address_space = memory::address_space();
    let threads = match options.threads {
        Some(threads @ 1..=MAX_THREADS) => threads,
        Some(_) => return Err(Error::invalid(format!("the number of threads must be from 1 to {MAX_THREADS}"))),
        None => default_threads(address_space),
    };
    let for_data =
        address_space.map(|bytes| bytes.saturating_sub(threads as u64 * THREAD_ADDRESS_BYTES).max(bytes / 8));
    let control = Control::new(options.monitor.clone(), options.max_memory.unwrap_or_else(|| memory::budget(for_data)));
    control.check().map(|()| (control, threads))
}

/// One for each core, unless they would take more than a quarter of a limited address space.
fn default_threads(address_space: Option<u64>) -> usize {
    let cores = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
    address_space.map_or(cores, |bytes| (bytes / 4 / THREAD_ADDRESS_BYTES).clamp(1, cores as u64) as usize)
}

/// Runs recursive work on a job's size of stack, so that the limits on nesting hold on any caller's thread.
pub(super) fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).map_err(no_thread)?;
        thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}

fn no_thread(cause: impl std::fmt::Display) -> Error {
    Error::limit(format!("cannot start a thread: {cause}"))
        .with_hint("lower --threads, or raise the system's limits on processes and memory")
}
