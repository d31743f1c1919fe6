//! The completion scripts and the man page.

use crate::run;

#[test]
fn each_shell_is_told_the_subcommands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&["completions", shell]).answer();
        assert!(["knapsack", "frobenius", "max-memory"].iter().all(|word| script.contains(word)), "{shell}");
    }
    assert!(run(&["completions", "csh"]).refusal(2).contains("zsh"));
}

#[test]
fn the_man_page_has_a_section_for_each_subcommand() {
    let page = run(&["man"]).answer();
    assert_eq!(page.matches(".TH ").count(), 1);
    for section in ["GENFUN TERMS", "GENFUN HUFFMAN COUNT", "GENFUN KNAPSACK FORMULA", "GENFUN TREE RANDOM"] {
        assert!(page.contains(&format!(".SH \"{section}\"")), "{section}");
    }
    assert!(page.contains(r"\-\-max\-memory") && !page.contains(".SH OPTIONS"));
}
