//! `fairway bench --viewer`.

use std::path::Path;

use crate::cli::failure::Outcome;
use crate::cli::output;
use crate::cli::reading::ReadFlags;
use crate::render::Options;
use crate::viewer::{self, Launch, Loaded, benchmark};

pub fn run(file: &Path, read: &ReadFlags, options: Options, json: bool) -> Outcome {
    let mut timings = Vec::new();
    viewer::run(Launch {
        file: Loaded::read_with(file, &read.options())?,
        options,
        script: Some(&mut |viewer| benchmark::drag(viewer).map(|timing| timings.push(timing))),
    })?;
    timings.iter().try_for_each(|timing| {
        if json {
            return output::json(timing);
        }
        output::print(format_args!(
            "{}, {}x{}: dragging with {} in a drawing of {}\n\
             {:.1} frames a second; median {:.1} ms, slowest {:.1} ms; {} of {} frames at full resolution; {} bytes read back\n\
             A solid then showed after {:.2} s, and was exact after {:.2} s",
            timing.device,
            timing.window.x,
            timing.window.y,
            output::count(timing.slices, "slice"),
            output::count(timing.segments, "segment"),
            timing.frames_per_second,
            1e3 * timing.median_frame_s,
            1e3 * timing.slowest_frame_s,
            timing.full_resolution_frames,
            timing.frames,
            timing.bytes_read_back,
            timing.first_solid_s,
            timing.exact_solid_s,
        ))
    })
}
