//! What every long computation carries: the user's hook and the memory limit.

use std::fmt;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Result};

/// Something that a computation has to say while it runs. See [`Monitor`] for an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A remark that the user should see: how an ellipsis was read, which solution was taken.
    Note(&'a str),
    /// What was recognised and which method ran.
    Explain(&'a str),
    /// `done` of `total` steps of a stage are finished.
    Progress {
        /// A few words on the work under way.
        stage: &'a str,
        /// Steps finished.
        done: u64,
        /// Steps in all, as far as known.
        total: u64,
    },
}

/// The one hook for notes, progress and cancellation. It may be called from any thread.
///
/// ```
/// use std::sync::{Arc, Mutex};
/// use genfun::{Event, Formula, Monitor, Options};
///
/// struct Notes(Mutex<Vec<String>>);
/// impl Monitor for Notes {
///     fn event(&self, event: Event<'_>) {
///         if let Event::Note(text) = event {
///             self.0.lock().unwrap().push(text.to_string());
///         }
///     }
/// }
/// let notes = Arc::new(Notes(Mutex::default()));
/// Formula::parse("1/2x")?.terms(&Options::new().monitor(notes.clone()))?;
/// assert_eq!(notes.0.lock().unwrap().len(), 1);
/// # Ok::<(), genfun::Error>(())
/// ```
pub trait Monitor: Send + Sync {
    /// Receives an event.
    fn event(&self, _event: Event<'_>) {}

    /// Polled often: once it returns true, the computation fails with [`ErrorKind::Cancelled`].
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// A job's monitor and memory limit. Cheap to clone; every ring holds one.
#[derive(Clone)]
pub(crate) struct Control {
    monitor: Option<Arc<dyn Monitor>>,
    memory: u64,
    /// The part of `memory` that callers already hold.
    held: u64,
    quiet: bool,
}

impl Control {
    pub(crate) fn new(monitor: Option<Arc<dyn Monitor>>, memory: u64) -> Self {
        Self { monitor, memory, held: 0, quiet: false }
    }

    /// The same limits and cancellation without events, for probes and repeated runs.
    pub(crate) fn quiet(&self) -> Self {
        Self { quiet: true, ..self.clone() }
    }

    /// The same job with another memory limit, for one of several parts that run side by side.
    pub(crate) fn with_memory(&self, memory: u64) -> Self {
        Self { memory, held: 0, ..self.clone() }
    }

    /// The same job, with `bytes` more counted in every later estimate.
    pub(crate) fn holding(&self, bytes: f64) -> Self {
        Self { held: self.held.saturating_add(bytes as u64), ..self.clone() }
    }

    /// The bytes that are left under the limit.
    pub(crate) fn memory(&self) -> u64 {
        self.memory.saturating_sub(self.held)
    }

    /// Fails if the user has cancelled. Call it at least every tenth of a second of work.
    pub(crate) fn check(&self) -> Result<()> {
        match &self.monitor {
            Some(monitor) if monitor.is_cancelled() => Err(Error::new(ErrorKind::Cancelled, "cancelled")),
            _ => Ok(()),
        }
    }

    /// Fails if `what`, estimated to peak at `bytes`, does not fit. Call it before allocating.
    pub(crate) fn reserve(&self, bytes: f64, what: &str) -> Result<()> {
        let bytes = bytes + self.held as f64;
        if bytes <= self.memory as f64 {
            return Ok(());
        }
        let (needed, limit) = (describe_bytes(bytes), describe_bytes(self.memory as f64));
        Err(Error::limit(format!("{what} would need about {needed} of memory, and the limit is {limit}"))
            .with_hint("ask for less, work modulo a large prime with --mod, or raise --max-memory"))
    }

    pub(crate) fn note(&self, text: &str) {
        self.send(Event::Note(text));
    }

    pub(crate) fn explain(&self, text: &str) {
        self.send(Event::Explain(text));
    }

    /// Reports progress and checks for cancellation.
    pub(crate) fn progress(&self, stage: &str, done: u64, total: u64) -> Result<()> {
        self.send(Event::Progress { stage, done, total });
        self.check()
    }

    fn send(&self, event: Event<'_>) {
        if let Some(monitor) = self.monitor.as_ref().filter(|_| !self.quiet) {
            monitor.event(event);
        }
    }
}

impl Default for Control {
    /// No monitor, and 4 GiB.
    fn default() -> Self {
        Self::new(None, 4 << 30)
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("memory", &self.memory).finish_non_exhaustive()
    }
}

fn describe_bytes(bytes: f64) -> String {
    const UNITS: [&str; 6] = ["bytes", "kB", "MB", "GB", "TB", "PB"];
    let unit = (bytes.max(1.0).log10() / 3.0) as usize;
    match UNITS.get(unit) {
        Some(name) => format!("{:.1} {name}", bytes / 1000f64.powi(unit as i32)),
        None => "a thousand PB or more".to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::Control;

    #[test]
    fn held_memory_counts_against_the_limit() {
        let control = Control::new(None, 1000).holding(300.0).holding(100.0);
        assert_eq!(control.memory(), 600);
        assert!(control.reserve(600.0, "it").is_ok());
        let refusal = control.reserve(700.0, "it").unwrap_err().to_string();
        assert!(refusal.contains("about 1.1 kB of memory, and the limit is 1.0 kB"), "{refusal}");
    }
}
