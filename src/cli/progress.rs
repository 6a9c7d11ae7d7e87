//! Progress on standard error.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::output;
use crate::Progress;

/// A bar on a terminal, until the token is dropped, and an occasional line in a log. Short work
/// shows nothing.
pub fn shown(label: impl Into<String>) -> Progress<'static> {
    let (label, is_terminal) = (label.into(), io::stderr().is_terminal());
    let (mut bar, mut last_shown) = (None, Instant::now());
    Progress::with_listener(move |share| {
        let quiet_for = last_shown.elapsed();
        if is_terminal && quiet_for > Duration::from_millis(300) {
            bar.get_or_insert_with(|| new_bar(&label)).set_position((1000.0 * share) as u64);
        } else if quiet_for > Duration::from_secs(3) {
            output::note(format_args!("{label}: {:.0}%", 100.0 * share));
            last_shown = Instant::now();
        }
        ControlFlow::Continue(())
    })
}

fn new_bar(label: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta}");
    output::BARS
        .add(ProgressBar::new(1000))
        .with_style(style.unwrap_or(ProgressStyle::default_bar()))
        .with_message(label.to_owned())
        .with_finish(ProgressFinish::AndClear)
}
