//! Which shaders there are, and the constants that specialise each.

use super::culling::{CullPass, SCOUTED_VECTORS, WORKGROUP};
use super::generate;
use super::specialisation::{Condition, Specialisation};
use super::template::Unit;
use crate::draw::canvas::Primitive;

/// The `vec4` in a deep zoom's table: the 16 KiB of uniforms that every device has.
pub const ZOOM_TABLE: usize = 1024;
/// As many patches as fit there after a curve.
pub const PATCHES: usize = 160;
/// How far the biquadratic through a patch's hits may be from the surface, in units of a hit's accuracy.
pub const PATCH_STEP: usize = 2;

/// What a region's shader writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Output {
    Colour,
    /// The displacement and what was found there.
    Raw,
    /// A heat map of the tests made.
    Work,
}

/// A vertex and a fragment shader, or a compute shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Program {
    FastSlice(Specialisation, Output),
    /// Tiles of a slice that are proved inside.
    Fill(Output),
    /// Tiles of a slice in which a parabola is the boundary.
    Edge(Output),
    /// `leave` adds the search for rays that start inside. `scouted` tiles come from [`Program::Scout`].
    FastSolid {
        curves: Specialisation,
        leave: bool,
        scouted: bool,
        output: Output,
    },
    Scout {
        curves: Specialisation,
        leave: bool,
    },
    Cull(CullPass),
    /// Blocks of a solid that need no search.
    Patch(Specialisation, Output),
    /// A block of a deep zoom, for curves of any degree.
    ZoomSlice(Condition, Output),
    ZoomSolid(Condition, Output),
    PaperSlice(Specialisation, Output),
    PaperMarch(Specialisation, Output),
    PaperShade,
    /// Shades raw samples, as a measure of the least that a frame could take.
    Floor {
        slice: bool,
    },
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
            Self::Edge(_) => "slice edges",
            Self::FastSolid { leave: false, .. } => "solid",
            Self::FastSolid { leave: true, .. } => "solid from inside",
            Self::Scout { .. } => "scout",
            Self::Cull(_) => "cull",
            Self::Patch(..) => "solid patches",
            Self::ZoomSlice(..) => "zoomed slice",
            Self::ZoomSolid(..) => "zoomed solid",
            Self::PaperSlice(..) => "paper slice",
            Self::PaperMarch(..) => "paper march",
            Self::PaperShade => "paper normals",
            Self::Floor { .. } => "floor",
            Self::Backdrop => "backdrop",
            Self::Overlay { .. } => "overlay",
        }
    }

    /// How many `vec4` each instance has.
    pub fn attributes(self) -> u32 {
        match self {
            Self::Overlay { .. } => 3,
            Self::FastSolid { scouted: true, .. } => SCOUTED_VECTORS,
            _ => 2,
        }
    }

    pub fn is_compute(self) -> bool {
        matches!(self, Self::Scout { .. } | Self::Cull(_))
    }

    /// The compute shader that must scout this program's tiles, if one must.
    pub fn scout(self) -> Option<Self> {
        let Self::FastSolid { curves, leave, scouted: true, .. } = self else { return None };
        Some(Self::Scout { curves, leave })
    }

    /// Whether each instance is a point, and not a quad.
    pub fn draws_points(self) -> bool {
        matches!(
            self,
            Self::FastSlice(..) | Self::Edge(_) | Self::FastSolid { .. } | Self::Floor { .. }
        )
    }

    pub(super) fn vertex(self) -> Unit {
        match self {
            Self::Overlay { .. } => Unit::new("overlay.vert").with(SHAPES),
            Self::FastSolid { scouted: true, .. } => Unit::new("scouted.vert"),
            Self::FastSolid { curves, leave, .. } => scouting("scout.vert", curves, leave),
            Self::FastSlice(..) | Self::Floor { .. } => Unit::new("point.vert"),
            Self::Edge(_) => Unit::new("edge.vert"),
            Self::Patch(curves, _) => patch("patch.vert", curves, Output::Colour),
            _ => Unit::new("tile.vert").with([("FILL", matches!(self, Self::Fill(_)).into())]),
        }
    }

    /// The fragment or the compute shader.
    pub(super) fn main(self) -> Unit {
        match self {
            Self::Scout { curves, leave } => scouting("scout.comp", curves, leave).with([
                ("WORKGROUP", WORKGROUP as usize),
                ("TILE_VECTORS", SCOUTED_VECTORS as usize),
            ]),
            Self::Cull(pass) => pass.unit(),
            Self::FastSlice(curves, output) => fast("fast_slice.frag", curves, output),
            Self::Fill(output) => painting("fill.frag", output),
            Self::Edge(output) => painting("edge.frag", output),
            Self::FastSolid { curves, leave, output, .. } => {
                fast("fast_solid.frag", curves, output)
                    .with([("LEAVE", leave.into()), ("SCOUT", 0)])
            }
            Self::Patch(curves, output) => patch("patch.frag", curves, output),
            Self::ZoomSlice(condition, output) => zoom("zoom_slice.frag", condition, output),
            Self::ZoomSolid(condition, output) => zoom("zoom_solid.frag", condition, output),
            Self::PaperSlice(curves, output) => paper("paper_slice.frag", curves, output),
            Self::PaperMarch(curves, output) => paper("paper_march.frag", curves, output),
            Self::PaperShade => painting("paper_shade.frag", Output::Colour),
            Self::Floor { slice } => {
                painting("floor.frag", Output::Colour).with([("SLICE", slice.into())])
            }
            Self::Backdrop => Unit::new("backdrop.frag"),
            Self::Overlay { glyphs } => {
                Unit::new("overlay.frag").with(SHAPES).with([("GLYPHS", glyphs.into())])
            }
        }
    }
}

const SHAPES: [(&str, usize); 2] =
    [("SHAPE_LINE", Primitive::Line as usize), ("SHAPE_BOX", Primitive::Box as usize)];

fn painting(file: &'static str, output: Output) -> Unit {
    Unit::new(file).with([
        ("OUTPUT_COLOUR", Output::Colour as usize),
        ("OUTPUT_RAW", Output::Raw as usize),
        ("OUTPUT_WORK", Output::Work as usize),
        ("OUTPUT", output as usize),
    ])
}

fn region(file: &'static str, curves: Specialisation, output: Output) -> Unit {
    painting(file, output).with([
        ("DEGREE", curves.degree),
        ("RATIONAL", curves.rational.into()),
        ("SPANS", curves.spans),
        ("SIGNED", (curves.condition == Condition::Signed).into()),
        ("ONE_SIDED", (curves.condition == Condition::OneCoefficient).into()),
    ])
}

fn fast(file: &'static str, curves: Specialisation, output: Output) -> Unit {
    region(file, curves, output)
        .with([("ROWS", curves.rows()), ("KNOTS", curves.knots())])
        .with([("ORDER", curves.order()), ("UNEVEN", curves.uneven.into())])
        .with([("HELD", curves.is_held().into()), ("TABULATED", curves.is_tabulated().into())])
        .generating("generated/binomials.glsl", generate::binomials(curves.order()))
        .generating("generated/horner.glsl", generate::horner())
}

fn scouting(file: &'static str, curves: Specialisation, leave: bool) -> Unit {
    fast(file, curves, Output::Colour).with([("LEAVE", leave.into()), ("SCOUT", 1)])
}

fn patch(file: &'static str, curves: Specialisation, output: Output) -> Unit {
    fast(file, curves, output).with([("PATCHES", PATCHES), ("PATCH_STEP", PATCH_STEP)])
}

fn zoom(file: &'static str, condition: Condition, output: Output) -> Unit {
    painting(file, output)
        .with([("ZOOM_TABLE", ZOOM_TABLE), ("EXACT", condition.is_exact().into())])
        .with([("ONE_SIDED", (condition == Condition::OneCoefficient).into())])
        .generating("generated/horner.glsl", generate::horner())
}

fn paper(file: &'static str, curves: Specialisation, output: Output) -> Unit {
    region(file, curves, output)
        .with([("XI", curves.coefficients()), ("SUBDIVIDE", curves.condition.is_exact().into())])
        .generating("generated/xi.glsl", generate::coefficients(curves))
}
