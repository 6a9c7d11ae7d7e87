//! What the window draws over the regions: curves, handles, combs and the tools' feedback.

use glam::{DVec2, DVec3};

use super::{beneath, combs, guides, selection};
use crate::design::Place;
use crate::design::edit::Anchor;
use crate::draw::canvas::Canvas;
use crate::draw::colour::{self, Colour};
use crate::draw::overlay::{self, SpaceCanvas};
use crate::draw::scene_options::{LabelledRegion, Role};
use crate::draw::{Lens, View, words};
use crate::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE};
use crate::viewer::session::gesture::Gesture;
use crate::viewer::session::state::Session;
use crate::viewer::tools::toolbox::Tool;

/// More marks than this would hide the drawing, so only the worst in view are drawn.
const MOST_MARKS: usize = 150;
/// Nor is a mark drawn on a segment of fewer points than this, or within half as many of a worse one.
const MARK_ROOM: f64 = 16.0;
/// A larger drawing is drawn more coarsely while something moves.
pub const ROUGH_SEGMENTS: usize = 3000;

/// A choice among the segments.
type Choice<'a> = &'a dyn Fn(Place) -> bool;

/// Only these segments, and nothing else.
pub fn curves_alone(session: &Session, chosen: Choice) -> Canvas {
    let mut canvas = Canvas::new(session.editor.size, session.editor.scale);
    if let Some(lens) = &session.editor.lens() {
        Foreground { session, space: SpaceCanvas { canvas: &mut canvas, lens } }.segments(chosen);
    }
    canvas
}

/// Everything, but of the segments only those that are `live`.
pub fn draw(session: &Session, regions: &[LabelledRegion], live: Choice) -> Canvas {
    let mut canvas = Canvas::new(session.editor.size, session.editor.scale);
    let Some(lens) = session.editor.lens() else { return canvas };
    let mut foreground =
        Foreground { session, space: SpaceCanvas { canvas: &mut canvas, lens: &lens } };
    beneath::grid(&mut foreground.space, &session.editor);
    foreground.ground(regions);
    guides::region(&mut foreground.space, &session.tools.class_a);
    combs::draw(&mut foreground.space, session);
    selection::under_curves(&mut foreground.space, session);
    foreground.space.reaches(regions);
    foreground.polygons();
    foreground.curves(live);
    foreground.control_points();
    foreground.marks(&lens);
    foreground.chosen_points(regions);
    selection::over_curves(&mut foreground.space, session);
    foreground.joints(&lens);
    foreground.pen();
    guides::points(&mut foreground.space, &session.tools.class_a);
    foreground.pointer(&lens);
    overlay::legend(&mut canvas, regions, &session.editor.view.options);
    beneath::underlay(&mut canvas, session);
    canvas
}

struct Foreground<'a> {
    session: &'a Session,
    space: SpaceCanvas<'a>,
}

impl Foreground<'_> {
    fn ground(&mut self, regions: &[LabelledRegion]) {
        let session = self.session;
        for labelled in regions {
            if let View::Solid(bounds) = labelled.region.view {
                self.space.bounds(bounds);
            }
        }
        if !session.editor.is_flat() {
            self.space.compass(DVec2::new(54.0, 80.0) * session.editor.scale);
        }
        if let Some((axis, through)) =
            session.tools.select.axis.zip(session.editor.selected_point())
        {
            let reach = DVec3::AXES[axis] * 4.0 * session.editor.view.camera.height();
            self.space.line(
                through - reach,
                through + reach,
                1.2,
                colour::ACCENT.with_opacity(0.7),
            );
        }
    }

    fn polygons(&mut self) {
        let editor = &self.session.editor;
        let active = editor.active().map(|(place, _)| place.segment);
        for (path, segments) in editor.detailed() {
            let controls = editor.document().paths[path].controls();
            for segment in segments {
                let points = controls(segment).points;
                for (leg, ends) in points.windows(2).enumerate().filter(|_| points.len() > 2) {
                    let is_arm = leg == 0 || leg + 2 == points.len();
                    if is_arm || Some(segment) == active || points.len() > 4 {
                        self.space.line(
                            ends[0],
                            ends[1],
                            1.1,
                            colour::MUTED.with_opacity(if is_arm { 0.95 } else { 0.45 }),
                        );
                    }
                }
            }
        }
    }

    fn curve(&mut self, place: Place, curve: &Bezier, width: f64) {
        let trend = words::tightening(curve, self.session.editor.findings.at(place));
        self.space.curve(curve, width, Colour::of_trend(trend));
    }

    fn segments(&mut self, chosen: Choice) {
        let document = self.session.document();
        for (place, curve) in document.places().zip(document.segments()).filter(|own| chosen(own.0))
        {
            self.curve(place, curve, 1.8);
        }
    }

    fn curves(&mut self, live: Choice) {
        let (session, document) = (self.session, self.session.document());
        let is_rough =
            session.gesture.is_some() && document.segments().nth(ROUGH_SEGMENTS).is_some();
        let fine = self.space.canvas.flatness;
        self.space.canvas.flatness = if is_rough { 2.5 * session.editor.scale } else { fine };
        self.segments(live);
        self.space.canvas.flatness = fine;
        if let Some((place, curve)) = session.editor.active() {
            self.space.curve(curve, 5.4, colour::BACKGROUND);
            self.curve(place, curve, 3.2);
        }
    }

    /// The faults of the whole drawing, once they are known, and until then those near the selection.
    fn marks(&mut self, lens: &Lens) {
        let (editor, faults) = (&self.session.editor, &self.session.editor.faults);
        if let Some((path, segments)) = editor.neighbourhood() {
            for place in segments.into_iter().map(|segment| Place { path, segment }) {
                self.space.marks(
                    &editor.document().paths[path].segments[place.segment],
                    editor.findings.at(place),
                );
            }
        }
        if !faults.is_current(&editor.history) {
            return;
        }
        let flaws = &faults.survey.flaws;
        if let Some((_, flaw)) =
            faults.shown.and_then(|index| flaws.get(index)).filter(|_| editor.active().is_some())
        {
            self.space.dot(flaw.position, 15.0, colour::UNFAIR.with_opacity(0.22));
        }
        let (room, mut taken) = (MARK_ROOM * editor.scale, Vec::<DVec2>::new());
        for (place, flaw) in flaws {
            let pixel = lens.pixel_in_view(flaw.position);
            let Some((pixel, curve)) = pixel.zip(editor.document().curve(*place)) else { continue };
            let has_room = curve.aabb().diagonal() >= MARK_ROOM * editor.point_size()
                && taken.iter().all(|other| other.distance(pixel) >= 0.5 * room);
            if has_room {
                self.space.flaw(flaw);
                taken.push(pixel);
            }
            if taken.len() == MOST_MARKS {
                break;
            }
        }
    }

    fn control_points(&mut self) {
        for point in self.session.editor.control_points() {
            if point.is_anchor {
                self.space.square(point.position, 3.2, colour::WHITE);
            } else {
                self.space.dot(point.position, 3.0, colour::MUTED);
            }
        }
    }

    fn chosen_points(&mut self, regions: &[LabelledRegion]) {
        if let Some(point) = self.session.editor.selected_point() {
            self.space.dot(point, 12.0, colour::ACCENT.with_opacity(0.3));
        }
        for labelled in regions.iter().filter(|labelled| !labelled.role.is_side()) {
            self.space.point(labelled.region.motion.origin(), 4.4, labelled.marker);
        }
        if regions.iter().any(|labelled| matches!(labelled.role, Role::Point(_))) {
            self.space.numbers(self.session.editor.control().points);
        }
    }

    /// The continuity of the joints around the selected segment, each beside its anchor and clear of the handles.
    fn joints(&mut self, lens: &Lens) {
        let Some((place, _)) = self.session.editor.active() else { return };
        let (path, scale) = (&self.session.document().paths[place.path], self.session.editor.scale);
        let mut taken: Vec<DVec2> = Vec::new();
        for (before, after) in
            path.segments_around(place.segment, 2).into_iter().filter_map(|segment| {
                Some((&path.segments[segment], &path.segments[path.next(segment)?]))
            })
        {
            let [Some(back), Some(pixel), Some(ahead)] =
                [before.position(0.9), before.end(), after.position(0.1)].map(|p| lens.project(p))
            else {
                continue;
            };
            // The inner side, since the comb and the point's number take the outer.
            let (back, ahead) =
                ((back - pixel).normalize_or_zero(), (ahead - pixel).normalize_or_zero());
            let side = (back + ahead).normalize_or(ahead.perp());
            let place = pixel + side * (if back.dot(ahead) > 0.3 { 40.0 } else { 21.0 }) * scale;
            if taken.iter().all(|other| other.distance(place) > 26.0 * scale) {
                let continuity = Continuity::between(before, after, DEFAULT_TOLERANCE);
                let colour =
                    if continuity == Continuity::Gap { colour::UNFAIR } else { colour::MUTED };
                self.space.canvas.label(place, &continuity.to_string(), 13.0, colour);
                taken.push(place);
            }
        }
    }

    /// The newest anchor with its handles, and the segment that a click would add.
    fn pen(&mut self) {
        let session = self.session;
        let Some((pen, last)) = session
            .tools
            .pen
            .drawing
            .as_ref()
            .and_then(|(_, pen)| Some((pen, *pen.anchors.last()?)))
        else {
            return;
        };
        if let Some(arm) = last.outgoing {
            self.space.line(last.position, last.position + arm, 1.1, colour::ACCENT);
            self.space.dot(last.position + arm, 3.2, colour::ACCENT);
        }
        if pen.anchors.len() == 1 {
            self.space.square(last.position, 3.2, colour::ACCENT);
        }
        let next = session.tools.pen.final_anchor(&session.editor).inspect(|anchor| {
            self.space.dot(anchor.position, 11.0, colour::ACCENT.with_opacity(0.35))
        });
        let next = next
            .or(session.tools.pen.position(&session.editor).map(Anchor::corner))
            .filter(|_| session.gesture.is_none() && session.editor.pointer.is_over_scene);
        if let Some(Ok(curve)) = next.map(|next| pen.segment(last, next)) {
            self.space.curve(&curve, 1.3, colour::ACCENT);
        }
    }

    fn pointer(&mut self, lens: &Lens) {
        let session = self.session;
        if let Some((curve, t)) =
            session.probe.and_then(|(place, t)| Some((session.document().curve(place)?, t)))
        {
            self.space.point(curve.position(t), 3.6, colour::ACCENT);
        }
        if let Some(jump) = &session.tools.fair.advice.jump {
            jump.grip
                .motion
                .curves_at(jump.fix.to)
                .iter()
                .flatten()
                .for_each(|curve| self.space.curve(curve, 1.2, colour::ACCENT));
            self.space.line(jump.grip.motion.origin(), jump.fix.to, 1.2, colour::ACCENT);
            self.space.point(jump.fix.to, 2.2, colour::ACCENT);
        }
        let is_idle = session.gesture.is_none()
            && session.tools.current == Tool::Select
            && session.editor.pointer.is_over_scene;
        if let Some(point) = is_idle.then(|| session.editor.point_under_pointer()).flatten() {
            self.space.dot(point.position, 10.0, colour::INK.with_opacity(0.16));
        }
        if let Some(Gesture::Stroke(pixels)) = &session.gesture {
            self.space.canvas.polyline(pixels, 2.0, colour::ACCENT);
        }
        if let Some(Gesture::Orbit) = session.gesture {
            self.space.canvas.dot(0.5 * lens.size, 2.5, colour::MUTED.with_opacity(0.6));
        }
    }
}
