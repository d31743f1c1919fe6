//! Notes, explanations and progress, on standard error.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::say;
use crate::{Event, Monitor};

/// A run that ends sooner shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

pub(super) struct Reporter {
    explain: bool,
    started: Instant,
    /// `None` if there is no terminal, and once progress has ended.
    progress: Mutex<Option<Progress>>,
}

#[derive(Default)]
struct Progress {
    stage: String,
    done: u64,
    total: u64,
    bar: Option<ProgressBar>,
}

impl Reporter {
    pub(super) fn start(explain: bool) -> Arc<Self> {
        let on_terminal = io::stderr().is_terminal();
        let progress = Mutex::new(on_terminal.then(Progress::default));
        let reporter = Arc::new(Self { explain, started: Instant::now(), progress });
        if on_terminal {
            let reporter = Arc::downgrade(&reporter);
            // Without the thread there is no bar, and nothing else is lost.
            let _ = thread::Builder::new().spawn(move || keep_drawing(&reporter));
        }
        reporter
    }

    /// Clears the bar for good.
    pub(super) fn end_progress(&self) {
        let mut progress = self.progress();
        if let Some(bar) = progress.take().and_then(|progress| progress.bar) {
            bar.finish_and_clear();
        }
    }

    /// Ends an explanation with the time until the first result was ready, and until now.
    pub(super) fn explain_time(&self, computed_at: Option<Instant>) {
        let computing = computed_at.unwrap_or_else(Instant::now).duration_since(self.started).as_secs_f64();
        let total = self.started.elapsed().as_secs_f64();
        self.event(Event::Explain(&format!("time: {computing:.4} s computing, {total:.4} s in all")));
    }

    fn progress(&self) -> MutexGuard<'_, Option<Progress>> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn say(&self, line: &str) {
        match self.progress().as_ref().and_then(|progress| progress.bar.as_ref()) {
            Some(bar) => bar.suspend(|| say(line)),
            None => say(line),
        }
    }
}

impl Monitor for Reporter {
    fn event(&self, event: Event<'_>) {
        match event {
            Event::Note(text) => self.say(&format!("note: {text}")),
            Event::Explain(text) if self.explain => self.say(text),
            Event::Explain(_) => {}
            Event::Progress { stage, done, total } => {
                if let Some(progress) = self.progress().as_mut() {
                    stage.clone_into(&mut progress.stage);
                    (progress.done, progress.total) = (done, total);
                }
            }
        }
    }
}

fn keep_drawing(reporter: &Weak<Reporter>) {
    thread::sleep(PROGRESS_DELAY);
    let draw = |reporter: Arc<Reporter>| reporter.progress().as_mut().map(Progress::draw);
    while reporter.upgrade().and_then(draw).is_some() {
        thread::sleep(REDRAW_INTERVAL);
    }
}

impl Progress {
    fn draw(&mut self) {
        let template = match self.total {
            0 => "{spinner} computing {elapsed}",
            _ => "{spinner} {msg} [{bar:30}] {percent}% {elapsed}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ");
        let bar = self.bar.get_or_insert_with(|| ProgressBar::no_length().with_elapsed(PROGRESS_DELAY));
        bar.set_style(style);
        bar.update(|state| {
            state.set_len(self.total);
            state.set_pos(self.done);
        });
        bar.set_message(self.stage.clone());
    }
}
