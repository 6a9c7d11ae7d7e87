//! Profiles in the trace format of Chrome and Perfetto.

use serde_json::{Value, json};

use super::profile::Profile;

/// Named frames, one after another, with a track each for the frames, the host and the device.
pub fn chrome<'a>(frames: impl Iterator<Item = (&'a str, &'a Profile)>) -> String {
    let track = |(name, id): (&str, u32)| json!({"ph": "M", "name": "thread_name", "pid": 1, "tid": id, "args": {"name": name}});
    let mut events: Vec<Value> =
        ["frame", "host", "device"].into_iter().zip(0..).map(track).collect();
    let mut began = 0.0;
    for (name, profile) in frames {
        let event = |name: &str, track: u32, start_s: f64, duration_s: f64| json!({"ph": "X", "name": name, "pid": 1, "tid": track, "ts": 1e6 * (began + start_s), "dur": 1e6 * duration_s});
        events.push(event(name, 0, 0.0, profile.wall_s));
        for (stages, track) in [(&profile.host, 1), (&profile.device, 2)] {
            events.extend(
                stages
                    .iter()
                    .map(|stage| event(stage.name, track, stage.start_s, stage.duration_s)),
            );
        }
        began += profile.wall_s;
    }
    json!({"traceEvents": events, "displayTimeUnit": "ms"}).to_string()
}
