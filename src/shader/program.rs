//! Which shaders there are, and the constants that specialise each.

use super::generate;
use super::template::Unit;
use crate::geometry::RegionKind;
use crate::geometry::lambda::lambda_degree;

/// What a region's shader writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Output {
    Colour,
    /// The displacement and what was found there.
    Raw,
    /// A heat map of the tests made.
    Work,
}

/// A [`RegionKind`], without the index that a shader has no need of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Exact,
    Signed,
    Sufficient,
    OneCoefficient,
}

impl From<RegionKind> for Condition {
    fn from(kind: RegionKind) -> Self {
        match kind {
            RegionKind::Exact => Self::Exact,
            RegionKind::Signed => Self::Signed,
            RegionKind::Sufficient => Self::Sufficient,
            RegionKind::Xi(_) => Self::OneCoefficient,
        }
    }
}

impl Condition {
    /// Whether λ itself is tested, and not only its coefficients.
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Exact | Self::Signed)
    }
}

/// The curves that a shader is generated for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Curves {
    pub degree: usize,
    pub rational: bool,
    /// The weights differ so much that the curve's features crowd at its ends.
    pub uneven: bool,
    /// λ is zero at an end of a span, wherever the point goes.
    pub flat_end: bool,
    pub spans: usize,
    pub condition: Condition,
}

impl Curves {
    /// The number of Bernstein coefficients of λ.
    pub fn coefficients(self) -> usize {
        match (self.condition, self.rational) {
            (Condition::Signed, false) => 4 * self.degree - 6,
            (Condition::Signed, true) => 8 * self.degree - 11,
            _ => lambda_degree(self.degree, self.rational) + 1,
        }
    }

    /// The number of coefficients that the fast method holds as quartics.
    pub fn rows(self) -> usize {
        match self.condition {
            Condition::Exact | Condition::Signed => 2 * usize::from(self.flat_end),
            Condition::Sufficient => self.coefficients(),
            Condition::OneCoefficient => 1,
        }
    }

    /// The number of values of t at which the fast method samples λ: at most 64, a bit for each.
    pub fn knots(self) -> usize {
        match self.condition.is_exact() {
            false => 0,
            true if self.uneven => 64,
            true => (2 * self.degree + if self.rational { 14 } else { 12 }).min(64),
        }
    }

    /// The degree of the velocity's numerator.
    pub fn order(self) -> usize {
        if self.rational { 2 * self.degree - 2 } else { self.degree - 1 }
    }

    /// The t of a knot, as `knot` of `field.glsl` has it.
    pub fn knot(self, index: usize) -> f64 {
        let x = index as f64 / (self.knots() - 1) as f64;
        if self.uneven {
            x.powi(3) * (10.0 + x * (6.0 * x - 15.0))
        } else {
            x * x * (3.0 - 2.0 * x)
        }
    }
}

/// The kinds of shape that the overlay draws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Line,
    Box,
    Glyph,
}

/// A vertex and a fragment shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Program {
    FastSlice(Curves, Output),
    /// Tiles of a slice that are proved inside.
    Fill(Output),
    /// `leave` adds the search for rays that start inside.
    FastSolid {
        curves: Curves,
        leave: bool,
        output: Output,
    },
    PaperSlice(Curves, Output),
    PaperMarch(Curves, Output),
    PaperShade,
    Backdrop,
    Overlay {
        glyphs: bool,
    },
}

impl Program {
    /// The pass's name in profiles and debuggers.
    pub fn name(self) -> &'static str {
        match self {
            Self::FastSlice(..) => "slice boundary",
            Self::Fill(_) => "slice fill",
            Self::FastSolid { leave: false, .. } => "solid",
            Self::FastSolid { leave: true, .. } => "solid from inside",
            Self::PaperSlice(..) => "paper slice",
            Self::PaperMarch(..) => "paper march",
            Self::PaperShade => "paper normals",
            Self::Backdrop => "backdrop",
            Self::Overlay { .. } => "overlay",
        }
    }

    /// How many `vec4` each instance has.
    pub fn attributes(self) -> u32 {
        if matches!(self, Self::Overlay { .. }) { 3 } else { 2 }
    }

    /// Whether each instance is a point, and not a quad.
    pub fn draws_points(self) -> bool {
        matches!(self, Self::FastSlice(..) | Self::FastSolid { .. })
    }

    pub(super) fn vertex(self) -> Unit {
        match self {
            Self::Overlay { .. } => Unit::new("overlay.vert").with(SHAPES),
            Self::FastSolid { curves, leave, .. } => fast("scout.vert", curves, Output::Colour)
                .with([("LEAVE", leave.into()), ("SCOUT", 1)]),
            Self::FastSlice(..) => Unit::new("point.vert"),
            _ => Unit::new("tile.vert").with([("PAYLOAD", matches!(self, Self::Fill(_)).into())]),
        }
    }

    pub(super) fn fragment(self) -> Unit {
        match self {
            Self::FastSlice(curves, output) => fast("fast_slice.frag", curves, output),
            Self::Fill(output) => painting("fill.frag", output),
            Self::FastSolid { curves, leave, output } => fast("fast_solid.frag", curves, output)
                .with([("LEAVE", leave.into()), ("SCOUT", 0)]),
            Self::PaperSlice(curves, output) => paper("paper_slice.frag", curves, output),
            Self::PaperMarch(curves, output) => paper("paper_march.frag", curves, output),
            Self::PaperShade => painting("paper_shade.frag", Output::Colour),
            Self::Backdrop => Unit::new("backdrop.frag"),
            Self::Overlay { glyphs } => {
                Unit::new("overlay.frag").with(SHAPES).with([("GLYPHS", glyphs.into())])
            }
        }
    }
}

const SHAPES: [(&str, usize); 2] =
    [("SHAPE_LINE", Shape::Line as usize), ("SHAPE_BOX", Shape::Box as usize)];

fn painting(file: &'static str, output: Output) -> Unit {
    Unit::new(file).with([
        ("OUTPUT_COLOUR", Output::Colour as usize),
        ("OUTPUT_RAW", Output::Raw as usize),
        ("OUTPUT_WORK", Output::Work as usize),
        ("OUTPUT", output as usize),
    ])
}

fn region(file: &'static str, curves: Curves, output: Output) -> Unit {
    painting(file, output).with([
        ("DEGREE", curves.degree),
        ("RATIONAL", curves.rational.into()),
        ("SPANS", curves.spans),
        ("SIGNED", (curves.condition == Condition::Signed).into()),
        ("ONE_SIDED", (curves.condition == Condition::OneCoefficient).into()),
    ])
}

fn fast(file: &'static str, curves: Curves, output: Output) -> Unit {
    region(file, curves, output)
        .with([("ROWS", curves.rows()), ("KNOTS", curves.knots())])
        .with([("ORDER", curves.order()), ("UNEVEN", curves.uneven.into())])
        .generating("generated/binomials.glsl", generate::binomials(curves.order()))
        .generating("generated/horner.glsl", generate::horner())
}

fn paper(file: &'static str, curves: Curves, output: Output) -> Unit {
    region(file, curves, output)
        .with([("XI", curves.coefficients()), ("SUBDIVIDE", curves.condition.is_exact().into())])
        .generating("generated/xi.glsl", generate::coefficients(curves))
}
