//! Runs every example in the README and in docs/.
//!
//! In a `console` block, a line that starts with `$ ` is a shell command, and the lines below it are what it prints,
//! standard error included. `...` stands for any text within a line, or alone on a line for any number of lines.
//! A page's commands run in order, in an empty folder of their own.

#![cfg(all(unix, feature = "cli"))]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

struct Example<'a> {
    line: usize,
    command: &'a str,
    output: Vec<&'a str>,
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let (mut examples, mut in_block) = (Vec::new(), false);
    for (index, line) in page.lines().enumerate() {
        match line.strip_prefix("$ ") {
            _ if line.starts_with("```") => in_block = line == "```console",
            _ if !in_block => {}
            Some(command) => examples.push(Example { line: index + 1, command, output: Vec::new() }),
            None => examples.last_mut().expect("a console block starts with a command").output.push(line),
        }
    }
    examples
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, pattern)) = pattern.split_once("...") else { return pattern.trim_end() == line.trim_end() };
    let Some(rest) = line.strip_prefix(start) else { return false };
    (0..=rest.len()).filter_map(|skipped| rest.get(skipped..)).any(|rest| line_matches(pattern, rest))
}

fn output_matches(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        (["...", patterns @ ..], _) => (0..=lines.len()).any(|skipped| output_matches(patterns, &lines[skipped..])),
        ([pattern, patterns @ ..], [line, lines @ ..]) => {
            line_matches(pattern, line) && output_matches(patterns, lines)
        }
        _ => patterns.is_empty() && lines.is_empty(),
    }
}

fn run(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_genfun")).parent().unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", format!("{}:{}", binaries.display(), env::var("PATH").unwrap()))
        .current_dir(folder)
        .stdin(Stdio::null())
        .output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md")).chain([root.join("README.md")]).collect()
}

#[test]
fn every_example_prints_what_its_page_says() {
    let (mut count, mut mismatches) = (0, Vec::new());
    for path in pages() {
        let (page, folder) = (fs::read_to_string(&path).unwrap(), tempfile::tempdir().unwrap());
        for Example { line, command, output } in examples(&page) {
            count += 1;
            let printed = run(command, folder.path());
            if !output_matches(&output, &printed.lines().collect::<Vec<_>>()) {
                let expected = output.join("\n");
                mismatches.push(format!(
                    "{}:{line}\n$ {command}\n{printed}-- but the page says:\n{expected}",
                    path.display()
                ));
            }
        }
    }
    assert!(count > 0, "no example was found");
    assert!(mismatches.is_empty(), "{}", mismatches.join("\n\n"));
}

#[test]
fn an_ellipsis_is_the_only_latitude() {
    assert!(output_matches(&["a ... d", "...", "z"], &["a b c d", "x", "y", "z"]));
    assert!(!output_matches(&["a ... d"], &["a b c"]));
    assert!(!output_matches(&["a"], &["a", "b"]));
    assert!(!output_matches(&["a", "b"], &["a"]));
}
