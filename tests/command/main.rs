//! The command, run as a user runs it.

#![cfg(feature = "cli")]

mod arguments;
#[cfg(unix)]
mod files;
mod manual;
mod streams;

use std::io::Write;
use std::process::{Command, Stdio};

/// Arguments whose output is several megabytes, and quick to compute.
const LONG_RUN: [&str; 8] = ["terms", "1/(1-3*x)", "-n", "300000", "--mod", "998244353", "--format", "bfile"];

fn genfun(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_genfun"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[derive(Debug)]
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Run {
    fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// Checks for success, and returns standard output.
    #[track_caller]
    fn answer(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Checks for this status with no output, and returns the message.
    #[track_caller]
    fn refusal(self, status: i32) -> String {
        assert!(self.status == Some(status) && self.stdout.is_empty() && !self.stderr.is_empty(), "{self:?}");
        self.stderr
    }
}

fn run(arguments: &[&str]) -> Run {
    Run::of(&mut genfun(arguments), b"")
}
