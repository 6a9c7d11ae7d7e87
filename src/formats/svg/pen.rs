//! Curves as path data. Lines, quadratics, cubics and elliptical arcs are exact.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec2, DVec3, dvec3};

use crate::design::{CurveKinds, Path};
use crate::formats::SaveOptions;
use crate::formats::cubics::Cubics;
use crate::formats::error::Problem;
use crate::geometry::curve::ellipse::Ellipse;
use crate::geometry::{Aabb, Bezier};

/// The rounding that a transform and its inverse leave in a coordinate, as a share of the largest.
const NOISE: f64 = 16.0 * f64::EPSILON;
/// A number is round if it has no digits within this factor of the noise.
const ROUND_MARGIN: f64 = 100.0;

/// The coordinates that data is written in.
#[derive(Clone, Copy)]
pub enum Space {
    /// A new page with its top left corner here, with y down.
    Page(DVec2),
    /// An element of an opened file. `inverse` leads to its coordinates, but with y up.
    Element { inverse: DAffine3, noise: f64 },
}

impl Space {
    /// That of an element with this transform, for curves as large as `path`.
    pub fn element(transform: DAffine3, path: &Path) -> Self {
        let inverse = DAffine3::from_scale(dvec3(1.0, -1.0, 1.0)) * transform.inverse();
        let points = path.segments.iter().flat_map(Bezier::points);
        let largest = points.fold(transform.translation.abs(), |most, point| most.max(point.abs()));
        let noise = NOISE * (inverse.matrix3.abs() * largest).truncate().max_element();
        Self::Element { inverse, noise }
    }

    fn with_noise_times(self, factor: f64) -> Self {
        match self {
            Self::Page(_) => self,
            Self::Element { inverse, noise } => Self::Element { inverse, noise: noise * factor },
        }
    }

    fn number(self, value: f64) -> String {
        let Self::Element { noise, .. } = self else { return format!("{value:?}") };
        let scale = 10f64.powi(-(ROUND_MARGIN * noise).log10().ceil() as i32);
        let round = (value * scale).round() / scale;
        plain(if (round - value).abs() <= noise { round } else { value })
    }

    /// A command, with a space before it.
    pub fn command(self, name: &str, points: &[DVec3]) -> String {
        let point = |point: &DVec3| {
            let (point, origin) = match self {
                Self::Page(origin) => (*point, origin),
                Self::Element { inverse, .. } => (inverse.transform_point3(*point), DVec2::ZERO),
            };
            format!(
                " {} {}",
                self.number(point.x - origin.x),
                self.number(0.0 - point.y - origin.y)
            )
        };
        format!(" {name}{}", points.iter().map(point).collect::<String>())
    }

    fn arc(self, curve: &Bezier) -> Option<String> {
        let mut ellipse = Ellipse::of(curve)?;
        let mut chord = curve.end() - curve.start();
        if let Self::Element { inverse, .. } = self {
            (ellipse, chord) = (ellipse.transformed(inverse), inverse.matrix3 * chord);
        }
        let (u, v, chord) = (ellipse.u.with_z(0.0), ellipse.v.with_z(0.0), chord.length());
        let vertex = Ellipse { u, v, ..ellipse }.vertex();
        let arms = [vertex, vertex + FRAC_PI_2]
            .map(|angle| (u * angle.cos() + v * angle.sin()).truncate());
        let [longer, shorter] = arms.map(DVec2::length);
        // From its ends and radii, a reader cannot find a very thin, very large or nearly half ellipse well.
        let is_sound =
            shorter > 1e-4 * longer && longer < 1e4 * chord && chord < 1.999 * v.length();
        // A flat arc's points tell its radii less well than they tell their own places.
        let radii = self.with_noise_times((longer / chord).powi(2).max(1.0));
        let is_circle = matches!(radii, Self::Element { noise, .. } if longer - shorter <= noise);
        let degrees = if is_circle { 0.0 } else { -arms[0].to_angle().to_degrees() };
        let turn = radii
            .with_noise_times((longer - shorter).recip().to_degrees().min(1e4 / longer))
            .number(degrees);
        let sweep = u8::from(u.cross(v).z < 0.0);
        let flags =
            format!("A {} {} {turn} 0 {sweep}", radii.number(longer), radii.number(shorter));
        is_sound.then(|| self.command(&flags, &[curve.end()]))
    }
}

/// The shortest text that reads back as this very number.
pub fn plain(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    text.strip_suffix(".0").unwrap_or(&text).into()
}

pub fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub struct Pen {
    pub cubics: Cubics,
}

impl Pen {
    /// For curves within `aabb`. It refuses them if they are not flat, and may not be flattened.
    pub fn new(
        aabb: Aabb,
        options: &SaveOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        Ok(Self { cubics: Cubics::new("SVG", aabb, options, warnings)? })
    }

    /// The width of a line that has none of its own.
    pub fn hairline(&self) -> f64 {
        self.cubics.size / 500.0
    }

    /// A whole path, with a space before each command.
    pub fn path(&mut self, path: &Path, space: Space) -> Result<String, Problem> {
        let mut data = String::new();
        for chain in chains(path) {
            data += &space.command("M", &[chain[0].start()]);
            for curve in chain {
                data += &self.segment(curve, space)?;
            }
            data += if path.closed && chain[0].start() == chain[chain.len() - 1].end() {
                " Z"
            } else {
                ""
            };
        }
        Ok(data)
    }

    pub fn segment(&mut self, curve: &Bezier, space: Space) -> Result<String, Problem> {
        let plain =
            |own: &Bezier| space.command(["L", "Q", "C"][own.degree() - 1], &own.points()[1..]);
        if CurveKinds::Cubics.holds(curve) {
            Ok(plain(curve))
        } else if let Some(arc) = space.arc(curve) {
            Ok(arc)
        } else {
            Ok(self.cubics.approximate(curve)?.iter().map(plain).collect())
        }
    }
}

/// The runs of a path's segments that have no gap. Each is a subpath.
pub fn chains(path: &Path) -> impl Iterator<Item = &[Bezier]> {
    path.segments.chunk_by(|a, b| a.end() == b.start())
}
