//! `genfun completions` and `genfun man`: what a shell and `man` need to know, made from the command's own definition.

use std::io::{self, Write};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use super::failure::{Failure, Outcome};

const COMPLETION_EXAMPLES: &str = "\
Examples:
  genfun completions bash > ~/.local/share/bash-completion/completions/genfun
  genfun completions zsh > ~/.zfunc/_genfun
  genfun completions fish > ~/.config/fish/completions/genfun.fish";

const PAGE_EXAMPLES: &str = "\
Examples:
  genfun man | man -l -
  genfun man > ~/.local/share/man/man1/genfun.1";

/// Print the script that completes genfun's arguments in a shell
#[derive(clap::Args)]
#[command(after_help = COMPLETION_EXAMPLES)]
pub(super) struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

/// Print the man page
#[derive(clap::Args)]
#[command(after_help = PAGE_EXAMPLES)]
pub(super) struct Page {}

impl Completions {
    pub(super) fn run(&self, mut command: Command) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "genfun", &mut script);
        print(Ok(script))
    }
}

impl Page {
    pub(super) fn run(&self, command: Command) -> Outcome {
        print(page(command))
    }
}

fn print(text: io::Result<Vec<u8>>) -> Outcome {
    let written = text.and_then(|text| io::stdout().write_all(&text)).and_then(|()| io::stdout().flush());
    written.map_err(|cause| Failure::from(crate::Error::from(cause)).about("cannot write to standard output"))
}

/// One page for the whole command, with a section for each subcommand.
fn page(command: Command) -> io::Result<Vec<u8>> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let (man, mut text) = (Man::new(command.clone()), Vec::new());
    man.render_title(&mut text)?;
    man.render_name_section(&mut text)?;
    man.render_synopsis_section(&mut text)?;
    writeln!(text, ".SH DESCRIPTION")?;
    describe(&command, &mut text)?;
    command.get_subcommands().try_for_each(|subcommand| sections(subcommand, &mut text))?;
    Ok(text)
}

fn sections(command: &Command, text: &mut Vec<u8>) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|subcommand| sections(subcommand, text));
    }
    let name = command.get_bin_name().unwrap_or(command.get_name());
    writeln!(text, ".SH \"{}\"", name.to_uppercase())?;
    describe(command, text)?;
    let (man, mut options) = (Man::new(command.clone()), Vec::new());
    man.render_synopsis_section(&mut options)?;
    man.render_options_section(&mut options)?;
    text.write_all(String::from_utf8_lossy(&options).replace("\n.SH ", "\n.SS ").as_bytes())
}

/// The command's summary, and its examples with their lines kept.
fn describe(command: &Command, text: &mut Vec<u8>) -> io::Result<()> {
    let escaped =
        |line: &str| line.replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq").replace('^', r"\(ha");
    if let Some(summary) = command.get_about() {
        writeln!(text, "\\&{}.", escaped(&summary.to_string()))?;
    }
    if let Some(examples) = command.get_after_help() {
        writeln!(text, ".PP\n.nf")?;
        examples.to_string().lines().try_for_each(|line| writeln!(text, "\\&{}", escaped(line)))?;
        writeln!(text, ".fi")?;
    }
    Ok(())
}
