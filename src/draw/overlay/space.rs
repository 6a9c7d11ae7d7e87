//! Things in space, drawn on a canvas through a lens.

use glam::{DVec2, DVec3};

use super::comb::Comb;
use super::flatten::flatten;
use super::scan::scan;
use crate::design::report::{Fault, Flaw, JointKind};
use crate::draw::camera::Lens;
use crate::draw::canvas::Canvas;
use crate::draw::colour::{self, Colour};
use crate::draw::scene_options::LabelledRegion;
use crate::draw::words::subscript;
use crate::geometry::{Bezier, Bounds, Verdict};

pub struct SpaceCanvas<'a> {
    pub canvas: &'a mut Canvas,
    pub lens: &'a Lens,
}

impl SpaceCanvas<'_> {
    pub fn line(&mut self, from: DVec3, to: DVec3, width: f64, colour: Colour) {
        if let Some([from, to]) = self.lens.project_line(from, to) {
            self.canvas.line(from, to, width, colour);
        }
    }

    pub fn polyline(&mut self, points: &[DVec3], width: f64, colour: Colour) {
        points.windows(2).for_each(|pair| self.line(pair[0], pair[1], width, colour));
    }

    /// The curve, halved until each part is flat to a fraction of a pixel or is out of sight.
    pub fn curve(&mut self, curve: &Bezier, width: f64, colour: Colour) {
        let flatness = self.canvas.flatness;
        flatten(curve, self.lens, flatness, &mut |from, to| {
            self.canvas.line(from, to, width, colour)
        });
    }

    /// Teeth that point away from the centre of curvature, and a line through their tips.
    pub fn comb(&mut self, curve: &Bezier, comb: Comb) {
        const BETWEEN_TEETH: usize = 3;
        let count = comb.teeth.max(1) * BETWEEN_TEETH;
        let tips = (0..=count).map(|i| {
            let t = i as f64 / count as f64;
            let root = curve.position(t);
            let tip = root + comb.tooth(curve.frame(t).1);
            if i % BETWEEN_TEETH == 0 {
                self.line(root, tip, 0.9, colour::COMB.with_opacity(0.5));
            }
            tip
        });
        let tips: Vec<DVec3> = tips.collect();
        self.polyline(&tips, 1.1, colour::COMB);
    }

    pub fn dot(&mut self, place: DVec3, radius: f64, colour: Colour) {
        self.line(place, place, 2.0 * radius, colour);
    }

    /// A square with a dark rim.
    pub fn square(&mut self, place: DVec3, radius: f64, colour: Colour) {
        let Some(pixel) = self.lens.project(place).map(DVec2::round) else { return };
        for (radius, colour) in [(radius + 1.2, colour::INK), (radius, colour)] {
            let reach = (radius * self.canvas.scale).round();
            self.canvas.rectangle(pixel - reach, pixel + reach, 0.5, colour);
        }
    }

    /// A dot with a white rim, which stands out from any region.
    pub fn point(&mut self, place: DVec3, radius: f64, colour: Colour) {
        if let Some(pixel) = self.lens.project(place) {
            self.canvas.dot(pixel, radius + 2.4, colour::INK);
            self.canvas.dot(pixel, radius + 1.5, colour::WHITE);
            self.canvas.dot(pixel, radius, colour);
        }
    }

    /// Each control point's number, on the outer side of the control polygon.
    pub fn numbers(&mut self, points: &[DVec3]) {
        let pixels: Vec<Option<DVec2>> =
            points.iter().map(|point| self.lens.project(*point)).collect();
        let mut taken: Vec<DVec2> = Vec::new();
        let reach = 21.0 * self.canvas.scale;
        for (index, pixel) in pixels.iter().enumerate() {
            let Some(pixel) = *pixel else { continue };
            let neighbours =
                [index.wrapping_sub(1), index + 1].into_iter().filter_map(|i| *pixels.get(i)?);
            let away = neighbours
                .map(|other| (pixel - other).normalize_or_zero())
                .sum::<DVec2>()
                .normalize_or(DVec2::Y);
            let mut places = [0.0, 1.2, -1.2, 2.4, -2.4]
                .into_iter()
                .map(|turn| pixel + DVec2::from_angle(turn).rotate(away) * reach);
            let Some(place) =
                places.find(|place| taken.iter().all(|other| other.distance(*place) > reach))
            else {
                continue;
            };
            taken.push(place);
            self.canvas.label(place, &format!("p{}", subscript(index)), 17.0, colour::INK);
        }
    }

    /// A cross at each turn that makes the curve unfair, and a ring at each inflection.
    pub fn marks(&mut self, curve: &Bezier, verdict: &Verdict) {
        for pixel in
            verdict.inflections.iter().filter_map(|t| self.lens.project(curve.position(*t)))
        {
            self.canvas.dot(pixel, 4.6, colour::INK);
            self.canvas.dot(pixel, 3.0, colour::WHITE);
        }
        verdict.unfair_turns().iter().for_each(|t| self.cross(curve.position(*t)));
    }

    /// The stretches that handles which can only slide may reach.
    pub fn reaches(&mut self, regions: &[LabelledRegion]) {
        for labelled in regions {
            for &[from, to] in labelled.reach.iter().flatten() {
                self.line(from, to, 7.0, labelled.marker.with_opacity(0.55));
            }
        }
    }

    /// The mark of a turn or of a bad joint.
    pub fn flaw(&mut self, flaw: &Flaw) {
        match flaw.fault {
            Fault::Turn(_) => self.cross(flaw.position),
            Fault::Joint(joint) => self.bad_joint(flaw.position, joint.kind == JointKind::Kink),
        }
    }

    /// The mark of a turn.
    pub fn cross(&mut self, place: DVec3) {
        let Some(pixel) = self.lens.project(place) else { return };
        for (width, colour) in [(4.4, colour::WHITE), (2.0, colour::UNFAIR)] {
            for arm in
                [DVec2::new(4.5, 4.5), DVec2::new(4.5, -4.5)].map(|arm| arm * self.canvas.scale)
            {
                self.canvas.line(pixel - arm, pixel + arm, width, colour);
            }
        }
    }

    /// The mark of a joint that is not G2: a ring, or with a kink, a full disc.
    pub fn bad_joint(&mut self, place: DVec3, is_kink: bool) {
        self.dot(place, 5.6, colour::WHITE);
        self.dot(place, 4.6, colour::BAD_JOINT);
        if !is_kink {
            self.dot(place, 2.6, colour::WHITE);
        }
    }

    /// The part of a plane where `contains` holds, in rows of pixels.
    pub fn shade(
        &mut self,
        point: DVec3,
        normal: DVec3,
        contains: &dyn Fn(DVec3) -> bool,
        colour: Colour,
    ) {
        let (lens, height) = (self.lens, (1.5 * self.canvas.scale).ceil());
        let is_inside = |x: f64, row: usize| {
            let pixel = DVec2::new(x, (row as f64 + 0.5) * height);
            lens.unproject(pixel, point, normal).is_some_and(contains)
        };
        let count = (lens.size.y / height).ceil() as usize;
        for (row, edges) in scan(count, lens.size.x, 4.0 * height, &is_inside).iter().enumerate() {
            for run in edges.chunks_exact(2) {
                let [top, bottom] = [row, row + 1].map(|row| row as f64 * height);
                self.canvas.rectangle(
                    DVec2::new(run[0], top),
                    DVec2::new(run[1], bottom),
                    0.0,
                    colour,
                );
            }
        }
    }

    /// The axes, from the origin.
    pub fn axes(&mut self, length: f64) {
        let Some(origin) = self.lens.project(DVec3::ZERO) else { return };
        for (axis, name) in DVec3::AXES.into_iter().zip(["x", "y", "z"]) {
            let Some(tip) = self.lens.project(axis * length) else { continue };
            if tip.distance(origin) > 16.0 * self.canvas.scale {
                self.canvas.line(origin, tip, 1.0, colour::MUTED.with_opacity(0.6));
                let label = tip + (tip - origin).normalize() * 10.0 * self.canvas.scale;
                self.canvas.text(label, 0.5, name, 15.0, colour::MUTED);
            }
        }
    }

    /// Small axes at a fixed place in the picture, for when the origin is out of sight.
    pub fn compass(&mut self, centre: DVec2) {
        for (axis, name) in DVec3::AXES.into_iter().zip(["x", "y", "z"]) {
            let arm = self.lens.turn(axis).truncate() * DVec2::new(1.0, -1.0) * self.canvas.scale;
            if arm.length() > 0.2 * self.canvas.scale {
                self.canvas.line(centre, centre + 30.0 * arm, 1.4, colour::MUTED);
                self.canvas.text(
                    centre + 30.0 * arm + 9.0 * self.canvas.scale * arm.normalize(),
                    0.5,
                    name,
                    14.0,
                    colour::MUTED,
                );
            }
        }
    }

    /// The edges of a box, or three great circles of a sphere.
    pub fn bounds(&mut self, bounds: Bounds) {
        let colour = colour::MUTED.with_opacity(0.3);
        match bounds {
            Bounds::Box(aabb) => {
                let corners = aabb.corners();
                for (corner, bit) in (0..8).flat_map(|corner| [1, 2, 4].map(|bit| (corner, bit))) {
                    if corner & bit == 0 {
                        self.line(corners[corner], corners[corner | bit], 1.0, colour);
                    }
                }
            }
            Bounds::Sphere { centre, radius } => {
                for axis in 0..3 {
                    let on_circle = |i: u32| {
                        let turn =
                            DVec2::from_angle(f64::from(i) * std::f64::consts::TAU / 96.0) * radius;
                        centre + DVec3::AXES[axis] * turn.x + DVec3::AXES[(axis + 1) % 3] * turn.y
                    };
                    self.polyline(&(0..=96).map(on_circle).collect::<Vec<_>>(), 1.0, colour::FAINT);
                }
            }
        }
    }
}
