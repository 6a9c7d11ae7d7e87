//! `fairway devices`.

use clap::Args;

use super::failure::Outcome;
use super::output;
use crate::render::{DeviceInfo, Renderer};

/// List the Vulkan devices.
#[derive(Args)]
#[command(after_help = "Example:\n  fairway devices --json")]
pub struct Arguments {
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let devices = Renderer::devices()?;
    if arguments.json {
        return output::json(&serde_json::json!({ "devices": devices }));
    }
    let default = devices
        .iter()
        .filter(|device| device.usable)
        .min_by_key(|device| device.kind)
        .map(|device| device.index);
    let row = |device: &DeviceInfo| {
        let remark = if Some(device.index) == default {
            "default"
        } else if device.usable {
            ""
        } else {
            "not usable"
        };
        [
            device.index.to_string(),
            device.name.clone(),
            device.kind.to_string(),
            format!("Vulkan {}", device.vulkan),
            device.driver.clone(),
            remark.into(),
        ]
    };
    output::print(output::table(&devices.iter().map(row).collect::<Vec<_>>()))
}
