//! Runs the library's work on a thread of its own, while Python's thread waits without the GIL and looks for signals.
//!
//! The work owns its inputs and never touches Python. So on Ctrl-C it is told to stop and is left behind: the call
//! returns at once, even from the middle of one huge product.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{mem, panic, process};

use genfun::{Event, Formula, Method, Monitor, Options, ParseOptions};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::error::{exception, named, raise};
use crate::number::{Exact, List};

/// How often the waiting thread looks for signals and remarks.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Work of fewer steps takes about a millisecond at most, and runs in place.
const QUICK_STEPS: usize = 20_000;

/// A stream hands its items over once they take this many bytes, or the first of them is this old.
const BATCH_BYTES: usize = 1 << 16;
const BATCH_AGE: Duration = Duration::from_millis(10);

/// An integer takes a word in Rust's list, a pointer in Python's, and an object.
const LISTED_INTEGER_BYTES: f64 = 48.0;

/// What a call asks for, and where its remarks go. It can be run many times.
#[pyclass(frozen, module = "genfun._core")]
pub struct Request {
    options: Options,
    text: Arc<str>,
    reading: ParseOptions,
    /// Called with whether a remark is a note, and its text.
    report: Option<Py<PyAny>>,
}

/// One run of a [`Request`], as its work sees it.
pub struct Job {
    /// With a monitor that Ctrl-C cancels.
    pub options: Options,
    /// The formula or other input, which the spans of errors point into.
    pub text: Arc<str>,
    reading: ParseOptions,
    watch: Arc<Watch>,
}

#[derive(Default)]
struct Watch {
    is_cancelled: AtomicBool,
    remarks: Mutex<Vec<(bool, String)>>,
}

impl Monitor for Watch {
    fn event(&self, event: Event<'_>) {
        if let Event::Note(text) | Event::Explain(text) = event {
            let remark = (matches!(event, Event::Note(_)), text.to_string());
            self.remarks.lock().unwrap_or_else(PoisonError::into_inner).push(remark);
        }
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

impl Job {
    pub fn formula(&self) -> genfun::Result<Formula> {
        Formula::parse_with(&self.text, &self.reading)
    }

    /// Fails if a list of so many small integers would not fit in memory.
    pub fn reserve_list(&self, length: u64) -> genfun::Result<()> {
        let bytes = length as f64 * LISTED_INTEGER_BYTES;
        if length < QUICK_STEPS as u64 { Ok(()) } else { self.options.reserve(bytes, "this list") }
    }

    /// Whether nobody waits for the result any more.
    pub fn is_cancelled(&self) -> bool {
        self.watch.is_cancelled()
    }
}

#[pymethods]
impl Request {
    /// Fails if `what`, which Python is about to build, would not fit in memory.
    fn reserve(this: &Bound<'_, Self>, bytes: f64, what: &str) -> PyResult<()> {
        this.get().options.reserve(bytes, what).map_err(|error| exception(this.py(), &error, ""))
    }

    #[new]
    #[pyo3(signature = (
        text="", *, vars=vec![], unknown=None, initial=None, count=None, start=None, modulus=None, egf=None,
        method="auto", threads=None, max_memory=None, report=None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new(
        py: Python<'_>,
        text: &str,
        vars: Vec<String>,
        unknown: Option<String>,
        initial: Option<String>,
        count: Option<u64>,
        start: Option<Exact>,
        modulus: Option<Exact>,
        egf: Option<bool>,
        method: &str,
        threads: Option<usize>,
        max_memory: Option<u64>,
        report: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let reading = ParseOptions::new().vars(vars);
        let reading = unknown.into_iter().fold(reading, ParseOptions::unknown);
        let reading = initial.into_iter().fold(reading, ParseOptions::initial);
        let options = Options::new().method(named(py, "method", Method::NAMES, method)?);
        let options = count.into_iter().fold(options, Options::count);
        let options = start.into_iter().fold(options, |options, start| options.from(start.0));
        let options = modulus.into_iter().fold(options, |options, modulus| options.modulus(modulus.0));
        let options = egf.into_iter().fold(options, Options::egf);
        let options = threads.into_iter().fold(options, Options::threads);
        let options = max_memory.into_iter().fold(options, Options::max_memory);
        Ok(Self { options, text: text.into(), reading, report })
    }
}

impl Request {
    pub fn text_length(&self) -> usize {
        self.text.len()
    }

    fn job(&self) -> Job {
        let watch = Arc::new(Watch::default());
        let options = self.options.clone().monitor(watch.clone());
        Job { options, text: self.text.clone(), reading: self.reading.clone(), watch }
    }

    fn report(&self, py: Python<'_>, watch: &Watch) -> PyResult<()> {
        let remarks = mem::take(&mut *watch.remarks.lock().unwrap_or_else(PoisonError::into_inner));
        let Some(report) = &self.report else { return Ok(()) };
        remarks.into_iter().try_for_each(|remark| report.call1(py, remark).map(drop))
    }
}

/// A job's thread, and what it sends. Dropping it cancels the job.
struct Worker<T> {
    request: Py<Request>,
    watch: Arc<Watch>,
    results: Mutex<Receiver<genfun::Result<T>>>,
    thread: Option<JoinHandle<()>>,
}

impl<T: Send + 'static> Worker<T> {
    fn start(
        request: &Bound<'_, Request>,
        work: impl FnOnce(&Job, &SyncSender<genfun::Result<T>>) + Send + 'static,
    ) -> PyResult<Self> {
        let (job, (sender, results)) = (request.get().job(), mpsc::sync_channel(1));
        let watch = job.watch.clone();
        let thread = thread::Builder::new()
            .spawn(move || work(&job, &sender))
            .map_err(|cause| raise(request.py(), "LimitError", (format!("cannot start a thread: {cause}"),)))?;
        Ok(Self { request: request.clone().unbind(), watch, results: Mutex::new(results), thread: Some(thread) })
    }

    /// The next result, or `None` once the work has ended.
    fn next(&mut self, py: Python<'_>) -> PyResult<Option<T>> {
        let (request, results) = (self.request.get(), self.results.get_mut().unwrap_or_else(PoisonError::into_inner));
        loop {
            py.check_signals()?;
            let results = &mut *results;
            let received = py.detach(move || results.recv_timeout(POLL_INTERVAL));
            request.report(py, &self.watch)?;
            match received {
                Ok(result) => return result.map(Some).map_err(|error| exception(py, &error, &request.text)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        match self.thread.take().map(JoinHandle::join) {
            Some(Err(cause)) => panic::resume_unwind(cause),
            _ => Ok(None),
        }
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.watch.is_cancelled.store(true, Ordering::Relaxed);
    }
}

type Work<T> = Box<dyn FnOnce(&Job) -> genfun::Result<T> + Send>;

/// Runs `work`, and raises its error or `KeyboardInterrupt`.
pub fn run<T: Send + 'static>(
    request: &Bound<'_, Request>,
    work: impl FnOnce(&Job) -> genfun::Result<T> + Send + 'static,
) -> PyResult<T> {
    // Boxed, so that the thread's machinery is compiled once for each type of result.
    run_boxed(request, Box::new(work))
}

fn run_boxed<T: Send + 'static>(request: &Bound<'_, Request>, work: Work<T>) -> PyResult<T> {
    // Sending fails only if nobody waits any more.
    let mut worker = Worker::start(request, |job, results| drop(results.send(work(job))))?;
    Ok(worker.next(request.py())?.expect("the work sends its result, or panics"))
}

/// As [`run`], for work of about so many simple steps. If they are few, no thread is started.
pub fn run_sized<T: Send + 'static>(
    request: &Bound<'_, Request>,
    steps: usize,
    work: impl FnOnce(&Job) -> genfun::Result<T> + Send + 'static,
) -> PyResult<T> {
    if steps >= QUICK_STEPS {
        return run(request, work);
    }
    let (py, job) = (request.py(), request.get().job());
    let result = work(&job);
    request.get().report(py, &job.watch)?;
    result.map_err(|error| exception(py, &error, &job.text))
}

/// Items that become a list once Python asks for them.
type Batch = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

/// An iterator over lists of items, whose job runs at most two lists ahead.
#[pyclass(module = "genfun._core")]
pub struct Stream {
    worker: Option<Worker<Batch>>,
    process: u32,
}

/// Takes an item and its size in bytes, and breaks once nobody reads on.
pub type Emit<'a, T> = &'a mut (dyn FnMut(T, usize) -> ControlFlow<()> + Send);

impl Stream {
    pub fn start<T>(
        request: &Bound<'_, Request>,
        work: impl FnOnce(&Job, Emit<'_, T>) -> genfun::Result<()> + Send + 'static,
    ) -> PyResult<Self>
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        let worker = Worker::start(request, |job, results| {
            let send = |items: Vec<T>| {
                results.send(Ok(Box::new(|py: Python<'_>| List(items).into_py_any(py)) as Batch)).is_ok()
            };
            let (mut items, mut bytes, mut sent_at) = (Vec::new(), 0, Instant::now());
            let outcome = work(job, &mut |item, size| {
                items.push(item);
                bytes += size;
                if bytes >= BATCH_BYTES || sent_at.elapsed() >= BATCH_AGE {
                    if !send(mem::take(&mut items)) {
                        return ControlFlow::Break(());
                    }
                    (bytes, sent_at) = (0, Instant::now());
                }
                ControlFlow::Continue(())
            });
            if let (true, Err(error)) = (send(items), outcome) {
                drop(results.send(Err(error)));
            }
        })?;
        Ok(Self { worker: Some(worker), process: process::id() })
    }
}

/// Emits each item with the same size, until nobody reads on.
pub fn emit_all<T>(emit: Emit<'_, T>, size: usize, mut items: impl Iterator<Item = T>) {
    let _ = items.try_for_each(|item| emit(item, size));
}

#[pymethods]
impl Stream {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        if self.process != process::id() {
            let hint = "start it again in this process";
            return Err(raise(py, "UnsupportedError", ("an iterator does not survive a fork", hint)));
        }
        let Some(mut worker) = self.worker.take() else { return Ok(None) };
        let items = worker.next(py)?.map(|batch| batch(py)).transpose()?;
        self.worker = Some(worker);
        Ok(items)
    }
}

impl Drop for Stream {
    /// A forked process has not got the thread, which may have held the channel's lock.
    fn drop(&mut self) {
        if self.process != process::id() {
            mem::forget(self.worker.take());
        }
    }
}
