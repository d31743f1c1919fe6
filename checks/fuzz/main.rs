//! A seeded mutation fuzzer for everything that genfun reads.
//!
//! `cargo run --example fuzz -- SECONDS [FIRST_SEED] [FILE]` tries one input for each seed. `FILE` has more formulas
//! to start from, one a line. The inputs run in a child process, so that an abort or a hang is reported too.

mod inputs;
mod targets;

use std::io::{BufRead, BufReader};
use std::process::{Command, ExitCode, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use inputs::Corpus;

/// An input that takes this long has not heeded its cancellation.
const HANG: Duration = Duration::from_secs(10);
/// A process that has held this many kB has not heeded its memory limit.
const RUNAWAY_KB: u64 = 400_000;
/// Set for the child process.
const CHILD: &str = "GENFUN_FUZZ_CHILD";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |position: usize| arguments.get(position).map(|text| text.parse::<u64>().expect("a whole number"));
    let (seconds, first, file) = (number(0).unwrap_or(60), number(1).unwrap_or(0), arguments.get(2));
    let corpus = Corpus::new(&file.map_or(String::new(), |path| std::fs::read_to_string(path).expect("the file")));
    if std::env::var_os(CHILD).is_some() {
        return try_inputs(&corpus, first);
    }
    let (end, mut seed, mut faults) = (Instant::now() + Duration::from_secs(seconds), first, 0);
    while Instant::now() < end {
        if let Some(fault) = supervise(&mut seed, file, end) {
            let (target, input) = corpus.input(seed);
            let shown: String = String::from_utf8_lossy(&input).chars().take(400).collect();
            println!("seed {seed}, {target:?}: {shown:?}\n  {fault}");
            faults += 1;
        }
        seed += 1;
    }
    println!("{} inputs, {faults} faults", seed - first);
    ExitCode::from(u8::from(faults > 0))
}

/// Runs a child from `seed` until `end` or a fault, and leaves in `seed` the last one that it began.
fn supervise(seed: &mut u64, file: Option<&String>, end: Instant) -> Option<String> {
    let mut command = Command::new(std::env::current_exe().expect("this program"));
    command.args(["0", &seed.to_string()]).args(file).env(CHILD, "1").stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("a child process");
    let (lines, (sender, begun)) = (BufReader::new(child.stdout.take().expect("a pipe")).lines(), mpsc::channel());
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let stop = loop {
        match begun.recv_timeout(HANG) {
            Ok(line) => *seed = line.parse().expect("a seed"),
            Err(stop) => break Some(stop),
        }
        if Instant::now() >= end {
            break None;
        }
    };
    child.kill().expect("a child process");
    let errors = child.wait_with_output().expect("a child process").stderr;
    stop.map(|stop| match stop {
        RecvTimeoutError::Timeout => format!("no answer in {HANG:?}"),
        RecvTimeoutError::Disconnected => String::from_utf8_lossy(&errors).trim().chars().take(600).collect(),
    })
}

fn try_inputs(corpus: &Corpus, first: u64) -> ExitCode {
    for seed in first.. {
        println!("{seed}");
        let (target, input) = corpus.input(seed);
        target.run(&input);
        let peak = peak_kb().unwrap_or(0);
        assert!(peak < RUNAWAY_KB, "it took {peak} kB");
    }
    ExitCode::SUCCESS
}

/// Known on Linux alone.
fn peak_kb() -> Option<u64> {
    std::fs::read_to_string("/proc/self/status").ok()?.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
