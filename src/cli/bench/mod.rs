//! `fairway bench`: Table 1 of Yoshida and Saito (2026), by both methods.

mod measure;
mod report;
mod scenes;
mod window;

use clap::Args;

use super::arguments::{self, DeviceFlags};
use super::failure::Outcome;
use super::output;
use crate::render::Renderer;
use report::Report;

/// Time the paper's method and the fast one on the scenes of the paper's Table 1.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  fairway bench --curve cubic\n  fairway bench --scale 0.25 --runs 1 --json"
)]
pub struct Arguments {
    /// Only this row of the table; may be repeated
    #[arg(long, value_name = "NAME", value_parser = scenes::ROWS.map(|row| row.0))]
    curve: Vec<String>,
    /// Multiply both sides of the image by this
    #[arg(long, value_name = "F", default_value_t = 1.0, value_parser = arguments::positive, allow_hyphen_values = true)]
    scale: f64,
    /// Timed runs of each cell, after a warm-up
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..=1000))]
    runs: u32,
    /// Time the window while a point of this file is dragged; needs a display
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "example:fig2")]
    viewer: Option<std::path::PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    device: DeviceFlags,
}

pub fn run(arguments: &Arguments) -> Outcome {
    if let Some(file) = &arguments.viewer {
        return window::run(file, arguments.device.options()?, arguments.json);
    }
    let size = scenes::size(arguments.scale);
    let cases = scenes::table(&arguments.curve, size);
    cases.iter().try_for_each(|case| case.scene.validate())?;
    let mut renderer = Renderer::new(&arguments.device.options()?)?;
    let cells = measure::all(&mut renderer, &cases, arguments.runs)?;
    let report = Report::new(renderer.device(), size, arguments.runs, cells);
    if arguments.json { output::json(&report) } else { output::print(report.text()) }
}
