//! A drawing: paths of Bézier segments.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::geometry::{Aabb, Bezier, Continuity, Spline};

/// The unit of a document's coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Units {
    /// No unit was given.
    #[default]
    None,
    /// Millimetres.
    Mm,
    /// Centimetres.
    Cm,
    /// Metres.
    M,
    /// Inches.
    In,
    /// Feet.
    Ft,
    /// Pixels, 96 to the inch.
    Px,
}

impl Units {
    const ALL: [Self; 7] = [Self::None, Self::Mm, Self::Cm, Self::M, Self::In, Self::Ft, Self::Px];

    /// The unit's size. With no unit, a length counts as millimetres.
    pub fn millimetres(self) -> f64 {
        [1.0, 1.0, 10.0, 1000.0, 25.4, 304.8, 25.4 / 96.0][self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|units| units.to_string() == name)
    }

    /// The unit of this many millimetres, or else millimetres, and the factor that converts to it.
    pub(crate) fn for_size(millimetres: f64) -> (Self, f64) {
        let own = Self::ALL[1..]
            .iter()
            .find(|units| (units.millimetres() / millimetres - 1.0).abs() < 1e-12);
        own.map_or((Self::Mm, millimetres), |units| (*units, 1.0))
    }
}

impl fmt::Display for Units {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Segments that follow one another.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// What the designer calls it. May be empty.
    pub name: String,
    /// Whether the last segment runs on into the first.
    pub closed: bool,
    /// The segments, in order.
    pub segments: Vec<Bezier>,
    /// What the segments are the spans of. This crate's edits keep the two in step.
    pub(crate) spline: Option<Spline>,
}

impl Path {
    /// An open path with no name.
    pub fn new(segments: Vec<Bezier>) -> Self {
        Self { segments, ..Self::default() }
    }

    /// The index of the segment that follows segment `index`.
    pub fn next(&self, index: usize) -> Option<usize> {
        if index + 1 < self.segments.len() { Some(index + 1) } else { self.closed.then_some(0) }
    }

    /// The index of the segment that segment `index` follows.
    pub fn previous(&self, index: usize) -> Option<usize> {
        index.checked_sub(1).or(self.segments.len().checked_sub(1).filter(|_| self.closed))
    }
}

/// A segment of a document, by its path and its index there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place {
    /// The index of the path.
    pub path: usize,
    /// The index of the segment within the path.
    pub segment: usize,
}

/// The place where one segment of a path meets the next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Joint {
    /// The two segments, numbered through the whole document.
    pub between: [usize; 2],
    /// How smoothly they meet.
    pub continuity: Continuity,
}

/// Everything that a curve file holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The unit of the coordinates.
    pub units: Units,
    /// The paths, in order.
    pub paths: Vec<Path>,
    /// The viewer's saved view, which the other modules only carry.
    pub(crate) view: Option<serde_json::Value>,
}

impl Document {
    /// A document of these paths.
    pub fn new(units: Units, paths: Vec<Path>) -> Self {
        Self { units, paths, view: None }
    }

    /// All segments, in the order in which commands number them.
    pub fn segments(&self) -> impl Iterator<Item = &Bezier> {
        self.paths.iter().flat_map(|path| &path.segments)
    }

    /// The place of each of [`Document::segments`].
    pub fn places(&self) -> impl Iterator<Item = Place> {
        let of_path = |(path, own): (usize, &Path)| {
            (0..own.segments.len()).map(move |segment| Place { path, segment })
        };
        self.paths.iter().enumerate().flat_map(of_path)
    }

    /// The segment at a place, if there is one.
    pub fn curve(&self, place: Place) -> Option<&Bezier> {
        self.paths.get(place.path)?.segments.get(place.segment)
    }

    /// The number by which commands know the segment at a place.
    pub fn number(&self, place: Place) -> usize {
        self.paths.iter().take(place.path).map(|path| path.segments.len()).sum::<usize>()
            + place.segment
    }

    /// `stem` with a number that makes it no path's name.
    #[cfg(feature = "gpu")]
    pub(crate) fn fresh_name(&self, stem: &str) -> String {
        let mut names = (self.paths.len() + 1..).map(|number| format!("{stem} {number}"));
        names.find(|name| self.paths.iter().all(|path| path.name != *name)).unwrap_or_default()
    }

    /// The box around all control points, if there are any.
    pub fn aabb(&self) -> Option<Aabb> {
        self.segments().map(Bezier::aabb).reduce(Aabb::union)
    }

    /// Every joint, with its continuity under `tolerance`.
    pub fn joints(&self, tolerance: f64) -> Vec<Joint> {
        let (mut joints, mut first) = (Vec::new(), 0);
        for path in &self.paths {
            for (index, segment) in path.segments.iter().enumerate() {
                joints.extend(path.next(index).map(|next| Joint {
                    between: [first + index, first + next],
                    continuity: Continuity::between(segment, &path.segments[next], tolerance),
                }));
            }
            first += path.segments.len();
        }
        joints
    }
}

impl From<Bezier> for Document {
    fn from(curve: Bezier) -> Self {
        Self::new(Units::None, vec![Path::new(vec![curve])])
    }
}
