//! The pen, dragging, the camera, saving, and input at random.

use std::path::Path;

use glam::{DVec2, DVec3, UVec2, dvec2};

use super::session;
use crate::design::Place;
use crate::draw::scene_options::Role;
use crate::geometry::{Continuity, RegionKind};
use crate::viewer::editor::pointer::Button;
use crate::viewer::session::action::Action;
use crate::viewer::session::dialog::Dialog;
use crate::viewer::session::menus::menu_items;
use crate::viewer::session::state::Session;
use crate::viewer::tools::toolbox::Tool;
use crate::viewer::window::foreground;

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
    assert!(path.closed && session.tools.current == Tool::Select);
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
    session.editor.pointer.alt = true;
    session.stroke(dvec2(380.0, 150.0), dvec2(380.0, 100.0));
    assert_eq!(session.joints()[0], Continuity::G0);
}

#[test]
fn a_point_keeps_its_depth_or_its_axis() {
    let mut session = session("example:fig2");
    let (start, forward) = (session.point(0, 2), session.editor.lens().unwrap().forward);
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
    session.edit(|editor| editor.insert_anchor(Place::default(), 0.5));
    (session.editor.view.all_points, session.editor.view.options.link) =
        (false, crate::design::edit::Link::Handles);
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
        assert_eq!(is_inside, session.editor.findings.unfair().count() == 0);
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
            session.editor.under_pointer(session.editor.view.camera.target).unwrap(),
            session.editor.view.camera.height(),
        );
        session.editor.wheel(3.0);
        assert!(session.editor.view.camera.height() < 0.7 * height);
        session.act(Action::ToggleProjection);
        assert!(session.pixel(point).distance(dvec2(200.0, 100.0)) < 1e-9);
    }
}

#[test]
fn a_saved_file_reopens_bit_for_bit_with_its_view() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = drawn();
    first.act(Action::Finish);
    first.editor.orbit(dvec2(31.0, 17.0));
    first.edit(|editor| editor.set_weight(1, 1.0 / 3.0));
    [Action::CycleShow, Action::CycleRegion, Action::ToggleMethod]
        .into_iter()
        .for_each(|action| first.act(action));
    first.editor.view.options.colours.set("anchor", [1, 2, 3]);
    first.save_as(&folder.path().join("a"));
    assert_eq!(first.title(), "a.json - Fairway");
    let second = session(folder.path().join("a.json").to_str().unwrap());
    assert_eq!((second.document(), &second.editor.view), (first.document(), &first.editor.view));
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
fn a_save_loses_neither_to_reopening_the_file_nor_to_another_program() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut session) = (folder.path().join("a.json"), drawn());
    session.save_as(&file);
    session.edit(|editor| editor.set_weight(1, 2.0));
    let edited = session.document().clone();
    session.open(&file);
    let Some(Dialog::Unsaved(step)) = session.dialog.take() else { panic!("no question") };
    session.save_then(Some(step));
    assert!(session.document() == &edited && !session.is_dirty());

    let theirs = r#"{"points": [[0, 0], [1, 1]]}"#;
    std::fs::write(&file, theirs).unwrap();
    session.act(Action::Save);
    assert!(
        matches!(&session.dialog, Some(Dialog::Browse(browser)) if browser.problem.contains("Another program"))
    );
    assert_eq!(std::fs::read_to_string(&file).unwrap(), theirs);
}

#[test]
fn no_sequence_of_input_panics_and_undo_returns_to_the_start() {
    let mut sampler = crate::geometry::random::Sampler::new(3);
    // Smoothing ends at a time of its own, which no seed would repeat.
    let is_left_out = |action: &Action| {
        matches!(action, Action::New | Action::Save | Action::Quit | Action::Smooth)
    };
    let actions: Vec<Action> =
        menu_items().map(|item| item.action).filter(|action| !is_left_out(action)).collect();
    for file in ["", "example:fig2", "example:arrow", "example:arc"].repeat(6) {
        let mut session = session(file);
        let start = session.document().clone();
        for _ in 0..400 {
            let control_points = session.editor.control_points();
            let pixel = control_points
                .get(sampler.index(2 * control_points.len()))
                .and_then(|point| session.editor.lens()?.project(point.position));
            match sampler.index(7) {
                0 | 1 => session.act(actions[sampler.index(actions.len())]),
                2 => session.press(Button::Left),
                3 => session.release(Button::Left),
                4 => {
                    (session.editor.pointer.alt, session.editor.pointer.shift) =
                        (sampler.index(2) == 0, sampler.index(3) == 0)
                }
                _ => session.move_pointer(
                    pixel
                        .unwrap_or(dvec2(sampler.between(0.0, 900.0), sampler.between(0.0, 600.0))),
                ),
            }
            session.catch_up();
            foreground::draw(&session, &session.scene().0, &|_| true);
        }
        session.release(Button::Left);
        while session.editor.history.next_steps()[0].is_some() {
            session.act(Action::Undo);
        }
        assert_eq!(session.document(), &start);
    }
}
