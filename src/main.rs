//! The `fairway` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    // Mesa's device-select layer prints errors when there is no desktop to ask. Fairway chooses
    // its own device, so it loses nothing without the layer.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has started, so none can be reading the environment.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    fairway::run()
}
