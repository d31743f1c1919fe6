//! Standard input, output and error.

use std::io::Read;

use super::*;

#[test]
fn standard_input_may_be_utf16() {
    let input: Vec<u8> = "\u{feff}1/(1-2*x)\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(Run::of(&mut genfun(&["coeff", "-", "10"]), &input).answer(), "1024\n");
}

#[test]
fn long_output_is_whole_and_in_order() {
    let powers = std::iter::successors(Some(1u64), |power| Some(power * 3 % 998_244_353));
    let expected: String = (0..300_000).zip(powers).map(|(index, power)| format!("{index} {power}\n")).collect();
    assert!(run(&LONG_RUN).answer() == expected);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = genfun(&LONG_RUN).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn a_late_failure_prints_nothing_or_names_the_last_index() {
    let run = run(&["terms", "1/(1-3*x) + x^299999/7", "-n", "300000", "--mod", "7", "--format", "bfile"]);
    assert_eq!(run.status, Some(1), "{}", run.stderr);
    if let Some((index, _)) = run.stdout.lines().last().and_then(|line| line.split_once(' ')) {
        assert!(run.stderr.contains(&format!("the last index printed is {index}\n")), "{}", run.stderr);
    }
}

#[test]
fn standard_error_is_silent_unless_asked() {
    assert_eq!(run(&["terms", "1/(1-x)"]).stderr, "");
    let explained = run(&["terms", "1/(1-x)", "-n", "2", "--explain"]);
    assert!(explained.stderr.starts_with("formula: ") && explained.stderr.ends_with(" s in all\n"), "{explained:?}");
    assert_eq!(explained.answer(), "1, 1\n");
}
