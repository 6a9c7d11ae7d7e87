//! A drawing: paths of Bézier segments.

use serde::{Deserialize, Serialize};

use crate::geometry::{Aabb, Bezier, Continuity};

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
}

impl Document {
    /// A document of these paths.
    pub fn new(units: Units, paths: Vec<Path>) -> Self {
        Self { units, paths }
    }

    /// All segments, in the order in which commands number them.
    pub fn segments(&self) -> impl Iterator<Item = &Bezier> {
        self.paths.iter().flat_map(|path| &path.segments)
    }

    /// The box around all control points, if there are any.
    pub fn aabb(&self) -> Option<Aabb> {
        self.segments().map(Bezier::aabb).reduce(Aabb::union)
    }

    /// Every joint, with its continuity under `tolerance`.
    pub fn joints(&self, tolerance: f64) -> Vec<Joint> {
        let mut joints = Vec::new();
        let mut first = 0;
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
