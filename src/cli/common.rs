//! The options that every subcommand takes, and the run that they set up.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use super::failure::Outcome;
use super::output::Output;
use super::reporter::Reporter;
use super::values;
use crate::Options;

#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub(super) struct Common {
    /// Write to a file, which is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Say what was recognised, which method ran and how long it took
    #[arg(long)]
    explain: bool,

    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<String>,

    /// Refuse work that needs more memory, such as 500M or 4G [default: what is available]
    #[arg(long, value_name = "SIZE")]
    max_memory: Option<String>,
}

impl Common {
    /// Runs `work` with the output open, and with these options added to `options`. It returns when its first
    /// result was ready, if it knows. The output is committed only if it succeeds.
    pub(super) fn run(
        &self,
        mut options: Options,
        work: impl FnOnce(&Options, &mut Output) -> Outcome<Option<Instant>>,
    ) -> Outcome {
        if let Some(text) = &self.threads {
            let threads = values::whole_number("--threads", text)?;
            options = options.threads(usize::try_from(threads).unwrap_or(usize::MAX));
        }
        if let Some(text) = &self.max_memory {
            options = options.max_memory(values::size("--max-memory", text)?);
        }
        let reporter = Reporter::start(self.explain);
        let outcome = self.write(&reporter, &options.monitor(reporter.clone()), work);
        reporter.end_progress();
        outcome.map(|computed_at| reporter.explain_time(computed_at))
    }

    fn write<T>(
        &self,
        reporter: &Arc<Reporter>,
        options: &Options,
        work: impl FnOnce(&Options, &mut Output) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut output = Output::open(self.output.as_deref(), reporter)?;
        let result = work(options, &mut output)?;
        reporter.end_progress();
        output.commit().map(|()| result)
    }
}
