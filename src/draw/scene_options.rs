//! The choices that turn a document into a scene. The command line and the viewer share them, so
//! that a view can be written as a command.

use clap::ValueEnum;
use glam::{DVec2, DVec3, UVec2};
use serde::{Deserialize, Serialize};

use super::camera::Camera;
use super::colour::{Colour, Palette};
use super::figure_options::FigureOptions;
use super::scene::{Method, Region, Scene, View};
use super::words::subscript;
use crate::design::edit::{Grip, Link, Selection};
use crate::design::{Document, Place};
use crate::geometry::vector::is_parallel;
use crate::geometry::{Bounds, Motion, RegionKind, Span};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum ViewMode {
    Slice,
    Solid,
    /// The slice within its translucent solid
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum MethodName {
    Fast,
    Paper,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SceneOptions {
    pub show: ViewMode,
    /// By default, signed for a planar curve sliced face on, and else exact.
    pub region: Option<RegionKind>,
    pub method: MethodName,
    pub steps: u32,
    /// By default, around the curve.
    pub bounds: Option<Bounds>,
    pub stripes: bool,
    pub heat_map: bool,
    pub link: Link,
    /// Whether an anchor's slice comes with those of its handles.
    pub handles: bool,
    /// Whether a slice over two segments comes with each one's own.
    pub sides: bool,
    pub colours: Palette,
    pub comb_scale: f64,
    pub comb_teeth: u32,
    /// For saved pictures only.
    pub figure: FigureOptions,
}

impl Default for SceneOptions {
    fn default() -> Self {
        Self {
            show: ViewMode::Slice,
            region: None,
            method: MethodName::Fast,
            steps: 300,
            bounds: None,
            stripes: true,
            heat_map: false,
            link: Link::Handles,
            handles: true,
            sides: true,
            colours: Palette::default(),
            comb_scale: 1.0,
            comb_teeth: Self::USUAL_TEETH,
            figure: FigureOptions::default(),
        }
    }
}

/// What a region stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Point(usize),
    Anchor,
    Incoming,
    Outgoing,
    /// The earlier of two segments alone, and the later.
    Before,
    After,
}

impl Role {
    /// Its name in a [`Palette`].
    fn key(self) -> String {
        match self {
            Self::Point(index) => format!("p{}", index % Palette::POINTS),
            other => format!("{other:?}").to_lowercase(),
        }
    }

    pub fn label(self) -> String {
        match self {
            Self::Point(index) => format!("p{}", subscript(index)),
            Self::Anchor => "anchor".into(),
            Self::Incoming => "handle in".into(),
            Self::Outgoing => "handle out".into(),
            Self::Before => "side before".into(),
            Self::After => "side after".into(),
        }
    }

    pub fn is_side(self) -> bool {
        matches!(self, Self::Before | Self::After)
    }
}

#[derive(Clone, Debug)]
pub struct LabelledRegion {
    pub region: Region,
    pub role: Role,
    /// The colour of the point itself.
    pub marker: Colour,
    /// For a handle that can only slide, the stretches of its line that lie in the region.
    pub reach: Option<Vec<[DVec3; 2]>>,
}

/// In a drawing, a slice that is unbounded or out of its handle's reach is this much paler.
const FADE: f32 = 0.68;
/// Above this degree, finding that out would slow a drag.
const MAX_FADED_DEGREE: usize = 5;

/// Whether a slice on the plane with this normal reaches a ring around all the curves that move.
fn is_unbounded(motion: &Motion, kind: RegionKind, normal: DVec3) -> bool {
    const SPOKES: u32 = 36;
    let ((right, up), radius) = (normal.any_orthonormal_pair(), 2.0 * motion.aabb().diagonal());
    (0..SPOKES).any(|spoke| {
        let out = DVec2::from_angle(std::f64::consts::TAU * f64::from(spoke) / f64::from(SPOKES))
            * radius;
        motion.contains(motion.origin() + right * out.x + up * out.y, kind)
    })
}

impl SceneOptions {
    pub const USUAL_TEETH: u32 = 40;
    pub const MAX_TEETH: u32 = 2000;

    /// The regions of a selected point. With only a segment selected, they are the slices of all its
    /// points, or the solid of its last. Points that bend nothing have none, unless no point does.
    pub fn shown(
        &self,
        document: &Document,
        selection: Selection,
        camera: &Camera,
    ) -> Vec<LabelledRegion> {
        let mut motions = self.motions(document, selection);
        let bends = |(_, grip): &(Role, Grip)| {
            grip.motion.spans().iter().any(|span| span.curve().degree() > 1)
        };
        if motions.iter().any(bends) {
            motions.retain(bends);
        }
        let is_face_on = |(_, grip): &(Role, Grip)| {
            let facing = grip.motion.plane_normal().zip(camera.axes());
            facing.is_some_and(|(normal, [.., forward])| is_parallel(forward, normal))
        };
        let is_signed = self.show == ViewMode::Slice && motions.iter().all(is_face_on);
        let kind =
            self.region.unwrap_or(if is_signed { RegionKind::Signed } else { RegionKind::Exact });

        let mut shown = Vec::new();
        let is_drawing = document.segments().nth(1).is_some() && self.show == ViewMode::Slice;
        let forward = camera.axes().map_or(DVec3::Z, |[.., forward]| forward);
        for (role, grip) in motions {
            let may_fade = is_drawing
                && grip.motion.spans().iter().all(|span| span.curve().degree() <= MAX_FADED_DEGREE);
            let reach = (may_fade && !role.is_side()).then(|| grip.reach(kind)).flatten();
            let motion = grip.motion;
            let marker = self.colours.get(&role.key());
            if self.show != ViewMode::Solid {
                let tint =
                    if self.show == ViewMode::Both { self.colours.get("slice") } else { marker };
                let mut region = Region::new(motion.clone(), kind, View::Slice).tinted(tint);
                if role.is_side() {
                    region.colour = marker.with_opacity(0.05);
                }
                let normal =
                    motion.plane_normal().filter(|_| kind == RegionKind::Signed).unwrap_or(forward);
                if may_fade && (reach.is_some() || is_unbounded(&motion, kind, normal)) {
                    region.colour = region.colour.paler(FADE);
                }
                shown.push(LabelledRegion { region, role, marker, reach });
            }
            if self.show != ViewMode::Slice {
                let bounds = self.bounds.unwrap_or(Bounds::around(motion.aabb()));
                let [colour, rising_colour] =
                    ["decreasing", "increasing"].map(|name| self.colours.get(name));
                let region = Region {
                    colour,
                    rising_colour,
                    ..Region::new(motion, kind, View::Solid(bounds))
                };
                shown.push(LabelledRegion {
                    region: if self.show == ViewMode::Both { region.translucent() } else { region },
                    role,
                    marker,
                    reach: None,
                });
            }
        }
        shown
    }

    pub fn scene(&self, shown: &[LabelledRegion], camera: Camera, size: UVec2) -> Scene {
        let is_fast = self.method == MethodName::Fast;
        Scene {
            method: if is_fast { Method::Fast } else { Method::Paper { steps: self.steps } },
            stripes: self.stripes,
            heat_map: self.heat_map,
            sampling: if is_fast && !self.heat_map { 2.0 } else { 1.0 },
            ..Scene::new(camera, size, shown.iter().map(|shown| shown.region.clone()).collect())
        }
    }

    fn motions(
        &self,
        document: &Document,
        Selection { place, point }: Selection,
    ) -> Vec<(Role, Grip)> {
        let Some(degree) = document.curve(place).map(|curve| curve.degree()) else {
            return Vec::new();
        };
        let held = |role: Role, segment: usize, point: usize| {
            Some((role, Grip::new(document, Place { segment, ..place }, point, self.link)?))
        };
        let Some(point) = point.or((self.show != ViewMode::Slice).then_some(degree)) else {
            return (0..=degree)
                .filter_map(|point| held(Role::Point(point), place.segment, point))
                .collect();
        };
        let (is_alone, is_spline) = (
            document.paths[place.path].segments.len() == 1,
            document.paths[place.path].spline().is_some(),
        );
        let role = match point {
            _ if self.link == Link::None || is_spline || (self.link == Link::Joint && is_alone) => {
                Role::Point(point)
            }
            _ if point == 0 || point == degree => Role::Anchor,
            1 => Role::Outgoing,
            _ if point + 1 == degree => Role::Incoming,
            _ => Role::Point(point),
        };
        let Some((role, grip)) = held(role, place.segment, point) else { return Vec::new() };
        let mut motions = Vec::new();
        if let [before, after] = grip.motion.spans()
            && self.show == ViewMode::Slice
            && self.sides
            && before.curve().degree().min(after.curve().degree()) > 1
        {
            let alone = |span: &Span| {
                let mut side = grip.clone();
                side.motion = Motion::new(grip.motion.origin(), vec![span.clone()]);
                side
            };
            motions.extend([(Role::Before, alone(before)), (Role::After, alone(after))]);
        }
        if role == Role::Anchor && self.show == ViewMode::Slice && self.handles {
            let node = document.paths[place.path].node(place.segment, point != 0);
            let handles = [(Role::Incoming, node.before), (Role::Outgoing, node.after)];
            motions.extend(
                handles
                    .into_iter()
                    .filter_map(|(role, end)| held(role, end?.segment, end?.handle?)),
            );
        }
        motions.push((role, grip));
        motions
    }
}
