//! The command line: one module for each command.

#![forbid(unsafe_code)]

mod analyze;
mod arguments;
#[cfg(feature = "gpu")]
mod bench;
mod check;
mod class_a;
mod completions;
mod convert;
#[cfg(feature = "gpu")]
mod device_flags;
#[cfg(feature = "gpu")]
mod devices;
mod examples;
mod failure;
mod fair;
#[cfg(feature = "gpu")]
mod figure_flags;
mod fit;
mod inputs;
mod lift;
mod mesh;
mod outline;
mod output;
mod progress;
mod reading;
#[cfg(feature = "gpu")]
mod render;
#[cfg(feature = "gpu")]
mod scene_flags;
#[cfg(feature = "gpu")]
mod shader;
mod smooth;
#[cfg(feature = "gpu")]
mod view;
#[cfg(not(feature = "gpu"))]
mod without_gpu;
mod writing;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use failure::Failure;
#[cfg(not(feature = "gpu"))]
use without_gpu::{bench, devices, render, shader, view};

/// Draws where each control point of a Bézier curve may go and keep its curvature monotone.
#[derive(Parser)]
#[command(name = "fairway", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Arguments,
}

const EXAMPLES: &str = "\
Examples:
  fairway hood.json                                       edit it in the window
  fairway check hood.json                                 where is it not fair?
  fairway smooth logo.svg -o smooth.svg                   the same shape, fairer
  fairway render hood.json -o hood.png                    where may each point go?
  fairway fair hood.json -o fair.json                     make each segment fair
  fairway render example:fig2 --view solid -o solid.png   the last point's 3D region

Exit status: 0 done, 1 a requirement was not met, 2 bad input, 3 no Vulkan device or display.";

#[derive(Subcommand)]
enum Command {
    View(view::Arguments),
    Check(check::Arguments),
    Render(Box<render::Arguments>),
    Smooth(smooth::Arguments),
    Fit(fit::Arguments),
    Fair(fair::Arguments),
    Mesh(mesh::Arguments),
    Outline(Box<outline::Arguments>),
    Analyze(analyze::Arguments),
    ClassA(Box<class_a::Arguments>),
    Lift(lift::Arguments),
    Convert(convert::Arguments),
    Bench(Box<bench::Arguments>),
    Shader(shader::Arguments),
    Devices(devices::Arguments),
    Examples(examples::Arguments),
    Completions(completions::Arguments),
}

/// Runs the command that this process was started with.
pub fn run() -> ExitCode {
    let outcome = Cli::try_parse().map_err(Failure::from).and_then(|cli| match cli.command {
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Render(arguments)) => render::run(&arguments),
        Some(Command::Bench(arguments)) => bench::run(&arguments),
        Some(Command::Shader(arguments)) => shader::run(&arguments),
        Some(Command::Analyze(arguments)) => analyze::run(&arguments),
        Some(Command::ClassA(arguments)) => class_a::run(&arguments),
        Some(Command::Lift(arguments)) => lift::run(&arguments),
        Some(Command::Convert(arguments)) => convert::run(&arguments),
        Some(Command::Fair(arguments)) => fair::run(&arguments),
        Some(Command::Smooth(arguments)) => smooth::run(&arguments),
        Some(Command::Fit(arguments)) => fit::run(&arguments),
        Some(Command::Mesh(arguments)) => mesh::run(&arguments),
        Some(Command::Outline(arguments)) => outline::run(&arguments),
        Some(Command::Completions(arguments)) => completions::run(&arguments, Cli::command()),
        Some(Command::Devices(arguments)) => devices::run(&arguments),
        Some(Command::Examples(arguments)) => examples::run(&arguments),
        Some(Command::View(arguments)) => view::run(&arguments),
        #[cfg(feature = "gpu")]
        None if cli.view.file.is_none() && !crate::viewer::has_display() => render::first_picture(),
        #[cfg(not(feature = "gpu"))]
        None if !cli.view.rest.is_empty() => arguments::expect_file_name(cli.view.rest[0].as_ref())
            .and_then(|()| view::run(&cli.view)),
        None => view::run(&cli.view),
    });
    #[cfg(feature = "gpu")]
    let outcome = outcome.and(device_flags::validation());
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
