//! `fairway completions`.

use clap::{Args, Command};
use clap_complete::Shell;

use super::failure::Outcome;
use super::output;

/// Print a script that completes Fairway's commands and flags in a shell.
#[derive(Args)]
#[command(after_help = "Example:\n  source <(fairway completions bash)")]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut command: Command) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "fairway", &mut script);
    output::print(String::from_utf8_lossy(&script).trim_end())
}
