//! Where a smooth function is zero within a block, as a parabola for each tile.

use glam::{DVec2, DVec3};

use crate::render::fast::TILE;
use crate::render::fast::net::Net;

/// How far each of the two approximations may move the boundary, in pixels.
const TOLERANCE: f64 = 0.01;
/// The most that a parabola may leave its tangent within a tile, in pixels.
const MAX_SAG: f64 = 0.5;
/// The most that the gradient may differ from the centre's, as a share of it.
const MAX_CHANGE: f64 = 0.25;
/// The distance from a tile's centre to its corners, in pixels.
const RADIUS: f64 = TILE as f64 * std::f64::consts::FRAC_1_SQRT_2;

/// A biquadratic in the pixel, from the block's centre.
pub struct Contour {
    /// For each power of y, the coefficients of 1, x and x².
    rows: [DVec3; 3],
    /// The length of its gradient at the centre.
    slope: f64,
}

impl Contour {
    /// Of a function sampled `reach` pixels each way. `None` unless it is smooth, and rises one way.
    pub fn new(function: Net, reach: f64) -> Option<Self> {
        let scales = DVec3::new(1.0, 1.0 / reach, 1.0 / (reach * reach));
        let along_x = |row: usize| {
            let [a, b, c] = [0, 1, 2].map(|i| function.0[3 * row + i]);
            DVec3::new(b, 0.5 * (c - a), 0.5 * (a + c) - b) * scales
        };
        let [a, b, c] = [0, 1, 2].map(along_x);
        let rows = [b, 0.5 * (c - a) * scales.y, (0.5 * (a + c) - b) * scales.z];
        let gradient = DVec2::new(rows[0].y, rows[1].x);
        let own = Self { rows, slope: gradient.length() };
        let is_alike = |corner: DVec2| {
            own.at(corner * reach).1.distance_squared(gradient) < (MAX_CHANGE * own.slope).powi(2)
        };
        let corners = [DVec2::ONE, DVec2::ONE.perp(), -DVec2::ONE, -DVec2::ONE.perp()];
        let allowed = TOLERANCE * (1.0 - MAX_CHANGE) * own.slope;
        (corners.into_iter().all(is_alike)
            && (function.interpolated() - function).is_within(allowed))
        .then_some(own)
    }

    /// The value and the gradient.
    fn at(&self, DVec2 { x, y }: DVec2) -> (f64, DVec2) {
        let ([a, b, c], powers) = (self.rows, DVec3::new(1.0, x, x * x));
        let (row, by_y) = (a + (b + c * y) * y, b + c * (2.0 * y));
        (row.dot(powers), DVec2::new(row.y + 2.0 * x * row.z, by_y.dot(powers)))
    }

    /// The parabola of `edge.vert` for the tile with this centre, where a line reaches `line_reach`
    /// pixels. `None` if no pixel is inside, and an error if no parabola is near enough.
    pub fn parabola(&self, centre: DVec2, line_reach: f64) -> Result<Option<DVec3>, ()> {
        let (value, clear) = (self.at(centre).0, RADIUS + line_reach);
        if value.abs() > (1.0 + MAX_CHANGE) * self.slope * clear {
            return Ok((value > 0.0).then_some(DVec3::new(0.0, 2.0 * clear, 0.0)));
        }
        let mut foot = centre;
        for _ in 0..3 {
            let (value, gradient) = self.at(foot);
            foot = centre
                + gradient * (gradient.dot(foot - centre) - value) / gradient.length_squared();
        }
        let (left, gradient) = self.at(foot);
        let normal = gradient.normalize();
        let [before, after] = [-RADIUS, RADIUS].map(|along| {
            let (value, gradient) = self.at(foot + normal.perp() * along);
            value / gradient.dot(normal)
        });
        let (distance, sag) = (normal.dot(centre - foot), 0.5 * (before + after));
        let error = (left / gradient.length()).abs()
            + 0.5 * (after - before).abs()
            + (2.0 * sag / RADIUS * normal.perp_dot(centre - foot)).abs();
        if !(error < TOLERANCE && sag.abs() < MAX_SAG && distance * value >= 0.0) {
            return Err(());
        }
        let highest = distance + 0.5 * f64::from(TILE) * normal.abs().element_sum() + sag.max(0.0);
        Ok((highest > 0.0).then(|| DVec3::new(bearing(normal), distance, sag / (RADIUS * RADIUS))))
    }
}

/// How far round the square |x| + |y| = 1 a direction is, from −2 to 2. An angle would need a sine, and
/// a device's may be off by 1/2000.
fn bearing(direction: DVec2) -> f64 {
    (1.0 - direction.x / direction.abs().element_sum()).copysign(direction.y)
}
