//! Lets an operand begin with a minus sign, anywhere among the options.
//!
//! `-x/(1-x)` and `-3` are operands, `-n5` is an option, and `--formt` is a mistake that deserves a suggestion.
//! The arguments are sorted here, and the parser sees the options, then `--`, then the operands.

use std::ffi::OsString;

use clap::{Arg, Command};

enum Role {
    Operand,
    /// An option that is complete in itself.
    Option,
    /// An option whose value is the next argument.
    OptionBeforeValue,
}

pub(super) fn separate(mut command: &Command, arguments: Vec<OsString>) -> Vec<OsString> {
    let mut arguments = arguments.into_iter().peekable();
    let mut sorted: Vec<OsString> = arguments.next().into_iter().collect();
    while let Some(subcommand) = arguments.peek().and_then(|name| command.find_subcommand(name)) {
        command = subcommand;
        sorted.extend(arguments.next());
    }
    if command.has_subcommands() {
        sorted.extend(arguments);
        return sorted;
    }
    let mut operands = Vec::new();
    while let Some(mut argument) = arguments.next().filter(|argument| argument != "--") {
        match role(command, &argument.to_string_lossy()) {
            Role::Operand => operands.push(argument),
            Role::Option => sorted.push(argument),
            Role::OptionBeforeValue => {
                if let Some(value) = arguments.next_if(|value| !is_long_option(&value.to_string_lossy())) {
                    argument.extend(["=".into(), value]);
                }
                sorted.push(argument);
            }
        }
    }
    sorted.push("--".into());
    sorted.extend(operands.into_iter().chain(arguments));
    sorted
}

/// Whether the argument looks like `--name` or `--name=value`, known or not.
fn is_long_option(argument: &str) -> bool {
    let name = argument.strip_prefix("--").and_then(|rest| rest.split('=').next()).unwrap_or_default();
    name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic() || b"-_".contains(&byte))
}

fn role(command: &Command, argument: &str) -> Role {
    let takes_value = |option: &Arg| option.get_action().takes_values();
    if is_long_option(argument) {
        let names = |option: &Arg, name| {
            option.get_long() == Some(name) || option.get_all_aliases().is_some_and(|aliases| aliases.contains(&name))
        };
        let awaits_value = command.get_arguments().any(|option| names(option, &argument[2..]) && takes_value(option));
        return if awaits_value { Role::OptionBeforeValue } else { Role::Option };
    }
    let mut letters = argument.strip_prefix('-').unwrap_or_default().chars();
    let Some(letter) = letters.next() else { return Role::Operand };
    match (command.get_arguments().find(|option| option.get_short() == Some(letter)), letters.as_str()) {
        (Some(option), "") if takes_value(option) => Role::OptionBeforeValue,
        (Some(_), "") => Role::Option,
        (None, "") if letter == 'h' => Role::Option,
        (Some(option), rest) if takes_value(option) && is_attached_value(option, rest) => Role::Option,
        _ => Role::Operand,
    }
}

/// Tells `-n5`, `-n=5` and `-o./b.txt` from `-n^2` and `-omega(n)`.
fn is_attached_value(option: &Arg, rest: &str) -> bool {
    let is_path = option.get_value_hint() == clap::ValueHint::AnyPath;
    rest.starts_with(|letter: char| letter == '=' || letter.is_ascii_digit())
        || is_path && !rest.contains(['(', '^', '*', '+'])
}
