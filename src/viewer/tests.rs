//! The editing logic, driven with no window.

use std::path::Path;

use glam::{DVec2, DVec3, UVec2, dvec2};

use super::action::{Action, entries};
use super::dialog::Dialog;
use super::pointer::Button;
use super::session::{Session, Tool};
use crate::design::Place;
use crate::geometry::{Continuity, RegionKind};
use crate::render::look::Role;

pub fn session(file: &str) -> Session {
    let mut session = Session::new(UVec2::new(900, 600), 1.0);
    if !file.is_empty() {
        session.open(Path::new(file));
    }
    session
}

impl Session {
    pub fn stroke(&mut self, from: DVec2, to: DVec2) {
        self.move_pointer(from);
        self.press(Button::Left);
        (1..=4).for_each(|step| self.move_pointer(from.lerp(to, f64::from(step) / 4.0)));
        self.release(Button::Left);
    }

    pub fn pixel(&self, position: DVec3) -> DVec2 {
        self.lens().unwrap().project(position).unwrap()
    }

    pub fn point(&self, segment: usize, point: usize) -> DVec3 {
        self.document().paths[0].segments[segment].points()[point]
    }

    fn joints(&self) -> Vec<Continuity> {
        self.document().joints(1e-9).iter().map(|joint| joint.continuity).collect()
    }

    fn save_as(&mut self, path: &Path) {
        self.act(Action::SaveAs);
        let Some(Dialog::Browse(mut browser)) = self.dialog.take() else { panic!("no browser") };
        browser.name = path.to_str().unwrap().into();
        self.confirm(browser);
    }
}

/// A corner, a smooth anchor and two corners.
fn drawn() -> Session {
    let mut session = session("");
    for (from, to) in [
        ([100, 400], [100, 400]),
        ([300, 200], [380, 190]),
        ([600, 300], [600, 300]),
        ([500, 500], [500, 500]),
    ] {
        session.stroke(UVec2::from(from).as_dvec2(), UVec2::from(to).as_dvec2());
    }
    session
}

#[test]
fn the_pen_makes_corners_and_smooth_anchors_and_closes_at_the_start() {
    let mut session = drawn();
    session.act(Action::Undo);
    session.stroke(dvec2(400.0, 500.0), dvec2(400.0, 500.0));
    session.stroke(dvec2(103.0, 402.0), dvec2(103.0, 402.0));
    let path = &session.document().paths[0];
    assert!(path.closed && session.tool == Tool::Select);
    assert_eq!(path.segments.iter().map(|curve| curve.degree()).collect::<Vec<_>>(), [3, 3, 1, 1]);
    assert_eq!(session.joints(), [Continuity::G1, Continuity::G0, Continuity::G0, Continuity::G0]);
    assert!(session.pixel(session.point(3, 0)).distance(dvec2(400.0, 500.0)) < 1e-9);
    assert!(
        session.document().segments().flat_map(|curve| curve.points()).all(|point| point.z == 0.0)
    );
}

#[test]
fn a_drag_is_one_step_and_escape_takes_it_back() {
    let mut session = drawn();
    session.act(Action::Finish);
    let before = session.document().clone();
    session.stroke(dvec2(302.0, 201.0), dvec2(332.0, 251.0));
    let after = session.document().clone();
    assert!(session.pixel(session.point(1, 1)).distance(dvec2(410.0, 240.0)) < 1e-9);
    session.act(Action::Undo);
    assert_eq!(session.document(), &before);
    session.act(Action::Redo);
    session.press(Button::Left);
    session.move_pointer(dvec2(10.0, 10.0));
    assert_ne!(session.document(), &after);
    session.act(Action::Cancel);
    session.release(Button::Left);
    assert_eq!(session.document(), &after);
}

#[test]
fn alt_breaks_a_handle() {
    let mut session = drawn();
    session.act(Action::Finish);
    session.stroke(dvec2(380.0, 190.0), dvec2(380.0, 150.0));
    assert_eq!(session.joints()[0], Continuity::G1);
    session.pointer.alt = true;
    session.stroke(dvec2(380.0, 150.0), dvec2(380.0, 100.0));
    assert_eq!(session.joints()[0], Continuity::G0);
}

#[test]
fn a_point_keeps_its_depth_or_its_axis() {
    let mut session = session("example:fig2");
    let (start, forward) = (session.point(0, 2), session.lens().unwrap().forward);
    session.stroke(session.pixel(start), session.pixel(start) + 40.0);
    assert!(session.pixel(session.point(0, 2)).distance(session.pixel(start) + 40.0) < 1e-9);
    assert!((session.point(0, 2) - start).dot(forward).abs() < 1e-14);
    session.act(Action::Undo);
    session.act(Action::Lock(1));
    session.stroke(session.pixel(start), session.pixel(start + 0.2 * DVec3::Y));
    let moved = session.point(0, 2) - start;
    assert!(moved.x == 0.0 && moved.z == 0.0 && (moved.y - 0.2).abs() < 1e-12, "{moved}");
}

#[test]
fn an_anchor_shows_its_region_with_its_handles_and_each_side() {
    let mut session = session("example:fig4");
    assert!(session.scene().0.iter().all(|shown| shown.region.kind == RegionKind::Signed));
    session.insert_anchor(Place::default(), 0.5);
    (session.view.all_points, session.view.look.link) = (false, crate::design::grip::Link::Handles);
    let shown = session.scene().0;
    let found: Vec<_> =
        shown.iter().map(|shown| (shown.role, shown.region.motion.spans().len())).collect();
    assert_eq!(
        found,
        [
            (Role::Before, 1),
            (Role::After, 1),
            (Role::Incoming, 2),
            (Role::Outgoing, 2),
            (Role::Anchor, 2)
        ]
    );

    // The region is where a real drag leaves both segments fair.
    let (anchor, mut inside) = (session.pixel(session.point(1, 0)), 0);
    for turn in 0..60 {
        session.stroke(
            anchor,
            anchor + DVec2::from_angle(turn.into()) * (3.5 + 0.1 * f64::from(turn)),
        );
        let is_inside = shown[4].region.motion.contains(session.point(1, 0), RegionKind::Signed);
        assert_eq!(is_inside, session.findings.unfair().count() == 0);
        inside += u32::from(is_inside);
        session.act(Action::Undo);
    }
    assert!((1..60).contains(&inside), "{inside}");
}

#[test]
fn zooming_keeps_the_point_under_the_pointer() {
    let mut session = session("example:fig2");
    for _ in 0..2 {
        session.move_pointer(dvec2(200.0, 100.0));
        let (point, height) = (
            session.under_pointer(session.view.camera.target).unwrap(),
            session.view.camera.height(),
        );
        session.wheel(3.0);
        assert!(session.view.camera.height() < 0.7 * height);
        session.act(Action::ToggleProjection);
        assert!(session.pixel(point).distance(dvec2(200.0, 100.0)) < 1e-9);
    }
}

#[test]
fn a_saved_file_reopens_bit_for_bit_with_its_view() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = drawn();
    first.act(Action::Finish);
    first.orbit(dvec2(31.0, 17.0));
    first.set_weight(1, 1.0 / 3.0);
    [Action::CycleShow, Action::CycleRegion, Action::ToggleMethod]
        .into_iter()
        .for_each(|action| first.act(action));
    first.view.look.colours.set("anchor", [1, 2, 3]);
    first.save_as(&folder.path().join("a"));
    assert_eq!(first.title(), "a.json - Fairway");
    let second = session(folder.path().join("a.json").to_str().unwrap());
    assert_eq!((second.document(), &second.view), (first.document(), &first.view));
}

#[test]
fn nothing_replaces_unsaved_work_or_another_file_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.json");
    std::fs::write(&other, "{\"points\": [[0,0],").unwrap();
    let mut session = drawn();
    let work = session.document().clone();
    session.open(&other);
    assert!(
        matches!(session.dialog.take(), Some(Dialog::Notice { lines, .. }) if lines[0].contains("line 1"))
    );
    for action in [Action::New, Action::Quit] {
        session.act(action);
        assert!(matches!(session.dialog.take(), Some(Dialog::Unsaved(_))));
    }
    session.open(Path::new("example:fig2"));
    assert!(matches!(session.dialog.take(), Some(Dialog::Unsaved(_))));
    session.save_as(&other);
    assert_eq!(std::fs::read_to_string(&other).unwrap(), "{\"points\": [[0,0],");
    assert!(session.document() == &work && session.requests.is_empty() && session.is_dirty());
}

#[test]
fn no_sequence_of_input_panics_and_undo_returns_to_the_start() {
    let mut sampler = crate::geometry::random::Sampler::new(3);
    let leaves = |action: &Action| matches!(action, Action::New | Action::Save | Action::Quit);
    let actions: Vec<Action> =
        entries().map(|entry| entry.0).filter(|action| !leaves(action)).collect();
    for file in ["", "example:fig2", "example:arrow", "example:arc"].repeat(6) {
        let mut session = session(file);
        let start = session.document().clone();
        for _ in 0..400 {
            let knobs = session.knobs();
            let knob = knobs
                .get(sampler.index(2 * knobs.len()))
                .and_then(|knob| session.lens()?.project(knob.position));
            match sampler.index(7) {
                0 | 1 => session.act(actions[sampler.index(actions.len())]),
                2 => session.press(Button::Left),
                3 => session.release(Button::Left),
                4 => session.pointer.alt ^= true,
                _ => session.move_pointer(
                    knob.unwrap_or(dvec2(sampler.between(0.0, 900.0), sampler.between(0.0, 600.0))),
                ),
            }
            super::stage::draw(&session, &session.scene().0);
        }
        session.release(Button::Left);
        while session.history.next_steps()[0].is_some() {
            session.act(Action::Undo);
        }
        assert_eq!(session.document(), &start);
    }
}

#[test]
fn a_class_a_curve_follows_its_points_and_each_drag_is_a_step() {
    let mut session = session("");
    session.act(Action::Take(Tool::ClassA));
    for pixel in [dvec2(200.0, 400.0), dvec2(700.0, 400.0), dvec2(300.0, 280.0)] {
        session.stroke(pixel, pixel);
    }
    let first = session.document().clone();
    assert!(first.paths[0].segments[0].degree() == 5 && session.findings.unfair().count() == 0);
    assert!(session.construction.region().unwrap()(session.construction.points[2]));

    session.stroke(dvec2(300.0, 280.0), dvec2(450.0, 200.0));
    assert!(!session.construction.region().unwrap()(session.construction.points[2]));
    assert!(
        session.document().paths.is_empty()
            && session.message.as_ref().unwrap().text.contains("drawable")
    );
    session.act(Action::Undo);
    assert_eq!(session.document(), &first);
    session.act(Action::Undo);
    assert!(session.document().paths.is_empty());
}

#[test]
fn a_stroke_is_lifted_under_the_pointer_and_between_its_depths() {
    let mut session = session("example:fig2");
    session.act(Action::Take(Tool::Sketch));
    session.lifting.depths = [-0.25, 0.5];
    let pixels: Vec<DVec2> = (0..=60)
        .map(|i| dvec2(f64::from(100 + 8 * i), 300.0 + 90.0 * (f64::from(i) / 9.0).sin()))
        .collect();
    session.move_pointer(pixels[0]);
    session.press(Button::Left);
    pixels.iter().for_each(|pixel| session.move_pointer(*pixel));
    session.release(Button::Left);
    let (segments, camera) = (&session.document().paths[1].segments, session.view.camera);
    let ends = [segments[0].start(), segments[segments.len() - 1].end()];
    for ((end, pixel), depth) in ends.into_iter().zip([pixels[0], pixels[60]]).zip([-0.25, 0.5]) {
        assert!(session.pixel(end).distance(pixel) < 1e-9);
        assert!(
            ((end - camera.target).dot((camera.eye - camera.target).normalize()) - depth).abs()
                < 1e-12
        );
    }
    session.act(Action::Undo);
    assert_eq!(session.document().paths.len(), 1);
}

#[test]
fn a_splines_own_point_is_dragged_within_its_region_and_it_stays_a_spline() {
    let folder = tempfile::tempdir().unwrap();
    let mut session = session("example:spline");
    let before = session.document().paths[0].spline().unwrap().clone();
    session.select(Place { path: 0, segment: 1 }, Some(2));
    let (start, region) = (session.pixel(before.points()[3]), session.scene().0.pop().unwrap().region);
    assert_eq!((region.motion.origin(), region.motion.spans().len()), (before.points()[3], 4));
    let mut inside = 0;
    for turn in 0..60 {
        session.move_pointer(start);
        session.press(Button::Left);
        session.move_pointer(start + 9.0);
        session.move_pointer(start + DVec2::from_angle(turn.into()) * 0.03 * 1.1f64.powi(turn));
        session.release(Button::Left);
        let is_inside = region.motion.contains(session.document().paths[0].spline().unwrap().points()[3], region.kind);
        assert_eq!(is_inside, session.findings.unfair().count() == 0);
        inside += u32::from(is_inside);
        session.act(Action::Undo);
    }
    assert!((1..60).contains(&inside), "{inside}");

    session.set_weight(1, 1.5);
    [Action::InsertAnchor, Action::RaiseDegree, Action::Export].into_iter().for_each(|action| session.act(action));
    let Some(Dialog::Browse(mut browser)) = session.dialog.take() else { panic!("no browser") };
    browser.name = folder.path().join("a").to_str().unwrap().into();
    session.confirm(browser);
    let saved = crate::formats::open(folder.path().join("a.dxf")).unwrap().document;
    assert_eq!((&saved, saved.paths[0].spline().unwrap().points().len()), (session.document(), before.points().len() + 1));
}

#[test]
fn a_guarded_drag_slides_along_the_boundary_and_a_weight_stops_at_it() {
    for (file, point) in [("example:fig2", 2), ("example:fig4", 3), ("example:spline", 3)] {
        let mut session = session(file);
        session.act(Action::ToggleGuard);
        let start = session.pixel(session.control().0[point]);
        session.move_pointer(start);
        session.press(Button::Left);
        let mut places: Vec<DVec2> = Vec::new();
        for step in 0..40 {
            session.move_pointer(start + DVec2::from_angle(0.16 * f64::from(step)) * 110.0);
            assert!(session.document().segments().all(|curve| curve.verdict(0.0).is_fair()), "{file}");
            places.push(session.pixel(session.selected_point().unwrap()));
        }
        places.dedup_by(|a, b| a.distance(*b) < 0.01);
        assert!(places.len() > 10, "{file}: {places:?}");
        session.release(Button::Left);
        [Action::Undo, Action::ToggleWeights].into_iter().for_each(|action| session.act(action));
        session.slide_weight(point, 19.0);
        let weight = session.control().1[point];
        assert!(weight > 1.0 && session.findings.unfair().count() == 0);
        session.set_weight(point, 1.02 * weight);
        assert!(session.findings.unfair().count() > 0);
    }
}

#[test]
fn snap_goes_where_its_preview_showed_and_fair_is_one_step() {
    let mut session = session("example:fig2e");
    let start = session.document().clone();
    for point in [Some(2), None] {
        session.select(Place::default(), point);
        session.advise();
        let jump = session.advice.jump.clone().unwrap();
        session.act(Action::Snap { in_space: false });
        assert!(session.point(0, jump.point) == jump.to && session.findings.unfair().count() == 0);
        assert_eq!((jump.to - jump.grip.motion.origin()).dot(session.lens().unwrap().forward).abs() < 1e-12, point.is_some());
        session.act(Action::Undo);
    }
    session.act(Action::FairAll);
    assert_eq!(session.findings.unfair().count(), 0);
    session.act(Action::Undo);
    assert_eq!(session.document(), &start);
}
