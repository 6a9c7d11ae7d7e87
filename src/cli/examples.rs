//! `fairway examples`.

use clap::Args;
use serde_json::json;

use super::failure::Outcome;
use super::output;
use crate::design::examples;

/// List the built-in curves. Any command takes example:NAME for a file.
#[derive(Args)]
#[command(after_help = "Example:\n  fairway check example:fig2")]
pub struct Arguments {
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let all = examples::all().iter();
    if arguments.json {
        let all: Vec<_> = all
            .map(|example| json!({ "name": example.name(), "description": example.description() }))
            .collect();
        return output::json(&json!({ "examples": all }));
    }
    output::print(output::table(
        &all.map(|example| [example.name().into(), example.description().into()])
            .collect::<Vec<_>>(),
    ))
}
