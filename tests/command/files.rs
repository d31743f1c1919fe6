//! `--file` and `-o`.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use tempfile::{TempDir, tempdir};

use super::*;

fn run_in(folder: &TempDir, arguments: &[&str]) -> Run {
    Run::of(genfun(arguments).current_dir(folder), b"")
}

fn folder_with_old_file() -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("b.txt"), "old").unwrap();
    folder
}

#[track_caller]
fn assert_holds_only(folder: &TempDir, text: &str) {
    assert_eq!(fs::read_to_string(folder.path().join("b.txt")).unwrap(), text);
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

#[test]
fn a_formula_is_read_from_a_file() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("f.txt"), "\u{feff}1/(1-2*x)\r\n").unwrap();
    assert_eq!(run_in(&folder, &["terms", "--file", "f.txt", "-n", "3"]).answer(), "1, 2, 4\n");
    assert_eq!(run_in(&folder, &["coeff", "5", "--file", "f.txt"]).answer(), "32\n");
    assert!(run_in(&folder, &["terms", "--file", "none.txt"]).refusal(2).contains("none.txt"));
    run_in(&folder, &["terms", "--file", "."]).refusal(2);
}

#[test]
fn a_file_is_replaced_only_on_success_and_keeps_its_permissions() {
    let folder = folder_with_old_file();
    let path = folder.path().join("b.txt");
    fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
    run_in(&folder, &["terms", "1/(x-x)", "-o", "b.txt"]).refusal(1);
    run_in(&folder, &["terms", "1/(x", "-o", "new.txt"]).refusal(2);
    assert_holds_only(&folder, "old");
    assert_eq!(run_in(&folder, &["terms", "x", "-n", "2", "-ob.txt"]).answer(), "");
    assert_holds_only(&folder, "0, 1\n");
    assert_eq!(mode(&path), 0o640);
}

#[test]
fn a_new_file_has_the_usual_permissions() {
    let folder = folder_with_old_file();
    run_in(&folder, &["terms", "x", "-o", "new.txt"]).answer();
    assert_eq!(mode(&folder.path().join("new.txt")), mode(&folder.path().join("b.txt")));
}

#[test]
fn a_link_is_followed_even_if_it_dangles() {
    let (links, folder) = (tempdir().unwrap(), tempdir().unwrap());
    symlink(folder.path().join("b.txt"), links.path().join("link")).unwrap();
    for (formula, text) in [("1", "1\n"), ("2", "2\n")] {
        run_in(&links, &["coeff", formula, "0", "-o", "link"]).answer();
        assert_holds_only(&folder, text);
        assert!(links.path().join("link").is_symlink());
    }
}

#[test]
fn devices_are_written_in_place() {
    assert_eq!(run(&["coeff", "7", "0", "-o", "/dev/null"]).answer(), "");
    assert_eq!(run(&["coeff", "7", "0", "-o", "/dev/stdout"]).answer(), "7\n");
    assert_eq!(fs::read("/dev/null").unwrap(), b"");
}

#[test]
fn a_path_that_cannot_be_written_is_an_invalid_argument() {
    let folder = folder_with_old_file();
    for path in ["none/b.txt", "none/", ".", "b.txt/c"] {
        assert!(run_in(&folder, &["terms", "x", "-o", path]).refusal(2).contains("cannot write"));
    }
    assert_holds_only(&folder, "old");
}

#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let folder = folder_with_old_file();
    let mut shell = Command::new("sh");
    shell.args(["-c", "trap '' XFSZ; ulimit -f 100; exec \"$@\" -o b.txt", "sh", env!("CARGO_BIN_EXE_genfun")]);
    shell.args(LONG_RUN).current_dir(&folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    assert!(Run::of(&mut shell, b"").refusal(1).contains("cannot write to b.txt"));
    assert_holds_only(&folder, "old");
}

#[test]
fn a_run_that_is_stopped_leaves_the_old_file() {
    use std::io::Read;

    let folder = folder_with_old_file();
    let arguments = ["terms", "exp(exp(x)-1)", "-n", "5*10^6", "--mod", "2^61-1", "--explain", "-o", "b.txt"];
    let mut child = genfun(&arguments).current_dir(&folder).spawn().unwrap();
    // The explanation starts once the output is open.
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_holds_only(&folder, "old");
}
