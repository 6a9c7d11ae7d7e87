//! The benchmark's results.

use glam::UVec2;
use serde::Serialize;

use super::measure::Cell;
use super::scenes::{PUBLISHED_ON, STEPS};
use crate::cli::output;
use crate::render::DeviceInfo;

#[derive(Serialize)]
pub struct Report {
    device: String,
    driver: String,
    size: UVec2,
    steps: u32,
    runs: u32,
    geomean_ratio: f64,
    cells: Vec<Cell>,
}

impl Report {
    pub fn new(device: &DeviceInfo, size: UVec2, runs: u32, cells: Vec<Cell>) -> Self {
        let geomean_ratio =
            (cells.iter().map(|cell| cell.ratio.ln()).sum::<f64>() / cells.len() as f64).exp();
        Self {
            device: device.name.clone(),
            driver: device.driver.clone(),
            size,
            steps: STEPS,
            runs,
            geomean_ratio,
            cells,
        }
    }

    pub fn text(&self) -> String {
        let heading = ["curve", "point", "published s", "paper s", "fast ms", "ratio", "agreement"]
            .map(String::from);
        let row = |cell: &Cell| {
            [
                cell.curve.clone(),
                format!("p{}", cell.point),
                cell.published_s.map_or("-".into(), |seconds| format!("{seconds:.2}")),
                format!("{:.3}", cell.paper_s),
                format!("{:.1}", 1e3 * cell.fast_s),
                format!("{:.0}", cell.ratio),
                format!("{:.5}", cell.agreement),
            ]
        };
        let rows: Vec<_> = [heading].into_iter().chain(self.cells.iter().map(row)).collect();
        format!(
            "{} ({}), {}x{}, {} steps\nPublished: {PUBLISHED_ON}\n\n{}\n\nGeometric mean of the ratios: {:.0}",
            self.device,
            self.driver,
            self.size.x,
            self.size.y,
            self.steps,
            output::table(&rows),
            self.geomean_ratio
        )
    }
}
