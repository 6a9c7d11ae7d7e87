//! The class A, sketch and fairing tools, splines, and the saved view.

use glam::{DVec2, dvec2};

use super::session;
use crate::design::Place;
use crate::viewer::editor::pointer::Button;
use crate::viewer::session::action::Action;
use crate::viewer::session::dialog::Dialog;
use crate::viewer::tools::toolbox::Tool;

#[test]
fn a_class_a_curve_follows_its_points_and_each_drag_is_a_step() {
    let mut session = session("");
    session.act(Action::Take(Tool::ClassA));
    for pixel in [dvec2(200.0, 400.0), dvec2(700.0, 400.0), dvec2(300.0, 280.0)] {
        session.stroke(pixel, pixel);
    }
    let first = session.document().clone();
    assert!(
        first.paths[0].segments[0].degree() == 5 && session.editor.findings.unfair().count() == 0
    );
    assert!(session.tools.class_a.region().unwrap()(session.tools.class_a.points[2]));

    session.stroke(dvec2(300.0, 280.0), dvec2(450.0, 200.0));
    assert!(!session.tools.class_a.region().unwrap()(session.tools.class_a.points[2]));
    assert!(
        session.document().paths.is_empty()
            && session.editor.message.as_ref().unwrap().text.contains("drawable")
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
    session.tools.sketch.depths = [-0.25, 0.5];
    let pixels: Vec<DVec2> = (0..=60)
        .map(|i| dvec2(f64::from(100 + 8 * i), 300.0 + 90.0 * (f64::from(i) / 9.0).sin()))
        .collect();
    session.move_pointer(pixels[0]);
    session.press(Button::Left);
    pixels.iter().for_each(|pixel| session.move_pointer(*pixel));
    session.release(Button::Left);
    let (segments, camera) = (&session.document().paths[1].segments, session.editor.view.camera);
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
    session.editor.select(Place { path: 0, segment: 1 }, Some(2));
    let (start, region) =
        (session.pixel(before.points()[3]), session.scene().0.pop().unwrap().region);
    assert_eq!((region.motion.origin(), region.motion.spans().len()), (before.points()[3], 4));
    let mut inside = 0;
    for turn in 0..60 {
        session.move_pointer(start);
        session.press(Button::Left);
        session.move_pointer(start + 9.0);
        session.move_pointer(start + DVec2::from_angle(turn.into()) * 0.03 * 1.1f64.powi(turn));
        session.release(Button::Left);
        let is_inside = region
            .motion
            .contains(session.document().paths[0].spline().unwrap().points()[3], region.kind);
        assert_eq!(is_inside, session.editor.findings.unfair().count() == 0);
        inside += u32::from(is_inside);
        session.act(Action::Undo);
    }
    assert!((1..60).contains(&inside), "{inside}");

    session.edit(|editor| editor.set_weight(1, 1.5));
    [Action::InsertAnchor, Action::RaiseDegree, Action::Export]
        .into_iter()
        .for_each(|action| session.act(action));
    let Some(Dialog::Browse(mut browser)) = session.dialog.take() else { panic!("no browser") };
    browser.name = folder.path().join("a").to_str().unwrap().into();
    session.confirm(browser);
    let saved = crate::formats::open(folder.path().join("a.dxf")).unwrap().document;
    assert_eq!(
        (&saved, saved.paths[0].spline().unwrap().points().len()),
        (session.document(), before.points().len() + 1)
    );
}

#[test]
fn a_guarded_drag_slides_along_the_boundary_and_a_weight_stops_at_it() {
    for (file, point) in [("example:fig2", 2), ("example:fig4", 3), ("example:spline", 3)] {
        let mut session = session(file);
        session.editor.select(Place::default(), None);
        session.act(Action::ToggleGuard);
        let start = session.pixel(session.editor.control().points[point]);
        session.move_pointer(start);
        session.press(Button::Left);
        let mut places: Vec<DVec2> = Vec::new();
        for step in 0..40 {
            session.move_pointer(start + DVec2::from_angle(0.16 * f64::from(step)) * 110.0);
            assert!(
                session.document().segments().all(|curve| curve.verdict(0.0).is_fair()),
                "{file}"
            );
            places.push(session.pixel(session.editor.selected_point().unwrap()));
        }
        places.dedup_by(|a, b| a.distance(*b) < 0.01);
        assert!(places.len() > 10, "{file}: {places:?}");
        session.release(Button::Left);
        [Action::Undo, Action::ToggleWeights].into_iter().for_each(|action| session.act(action));
        session.slide_weight(point, 19.0);
        let weight = session.editor.control().weights[point];
        assert!(weight > 1.0 && session.editor.findings.unfair().count() == 0);
        session.edit(|editor| editor.set_weight(point, 1.02 * weight));
        assert!(session.editor.findings.unfair().count() > 0);
    }
}

#[test]
fn snap_goes_where_its_preview_showed_and_fair_is_one_step() {
    let mut session = session("example:fig2e");
    let start = session.document().clone();
    for point in [Some(2), None] {
        session.editor.select(Place::default(), point);
        session.advise();
        let jump = session.tools.fair.advice.jump.clone().unwrap();
        session.act(Action::Snap { in_space: false });
        assert!(
            session.point(0, jump.fix.point) == jump.fix.to
                && session.editor.findings.unfair().count() == 0
        );
        assert_eq!(
            (jump.fix.to - jump.grip.motion.origin())
                .dot(session.editor.lens().unwrap().forward)
                .abs()
                < 1e-12,
            point.is_some()
        );
        session.act(Action::Undo);
    }
    session.act(Action::FairAll);
    assert_eq!(session.editor.findings.unfair().count(), 0);
    session.act(Action::Undo);
    assert_eq!(session.document(), &start);
}

#[test]
fn the_views_that_releases_saved_open_whole() {
    for name in ["format-1.json", "release-0.2.json"] {
        let file = format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
        let saved: serde_json::Value =
            serde_json::from_str(&std::fs::read_to_string(&file).unwrap()).unwrap();
        let view = serde_json::to_value(session(&file).editor.view).unwrap();
        assert!(holds(&view, &saved["view"]), "{view}");
    }
}

/// Whether `now` has every key of `saved`, at any depth, with the same value.
fn holds(now: &serde_json::Value, saved: &serde_json::Value) -> bool {
    let keys = saved.as_object().filter(|keys| !keys.is_empty());
    keys.map_or(now == saved, |keys| keys.iter().all(|(key, value)| holds(&now[key], value)))
}

#[test]
fn long_fairing_runs_behind_a_dialog_and_can_be_cancelled() {
    let mut session = session("example:fig2e");
    session.editor.edit("copy", |document| {
        document.paths = vec![document.paths[0].clone(); 12];
        Ok(())
    });
    session.act(Action::FairAll);
    assert!(matches!(session.dialog.take(), Some(Dialog::Fairing(_))));
    assert_eq!(session.editor.findings.unfair().count(), 12);

    session.act(Action::FairAll);
    while let Some(Dialog::Fairing(job)) = session.dialog.take() {
        std::thread::yield_now();
        session.poll_fairing(job);
    }
    assert_eq!(session.editor.findings.unfair().count(), 0);
    session.act(Action::Undo);
    assert_eq!(session.editor.findings.unfair().count(), 12);
}

#[test]
fn beside_a_line_dragging_and_snapping_keep_the_joint_smooth() {
    use crate::design::{Path, Place, fair::best_fix};
    use crate::geometry::Bezier;

    for is_one_path in [true, false] {
        let line = Bezier::new([[5.0, 0.0, 0.0], [15.0, 0.0, 0.0]]).unwrap();
        let bend =
            Bezier::new([[15., 0., 0.], [45., 0., 0.], [55., 10., 0.], [65., 50., 0.]]).unwrap();
        let mut session = session("");
        session.editor.edit("draw", |document| {
            document.paths = if is_one_path {
                vec![Path::new(vec![bend.reversed(), line.reversed()])]
            } else {
                vec![Path::new(vec![bend.reversed()]), Path::new(vec![line])]
            };
            Ok(())
        });
        session.act(Action::Finish);
        session.act(Action::NextFault);
        let fix = best_fix(session.document(), Place::default()).unwrap();
        assert!(fix.point == 2 && fix.to.y == 0.0, "{fix:?}");
        session.act(Action::Snap { in_space: false });
        assert!(session.point(0, 2).y == 0.0 && session.editor.findings.unfair().count() == 0);
        let (before, pixel) = (session.point(0, 2), session.pixel(session.point(0, 2)));
        session.stroke(pixel, pixel + 30.0);
        assert!(session.point(0, 2).y == 0.0 && session.point(0, 2).x > before.x);
    }
}

#[test]
fn undo_and_redo_take_the_class_a_points_along() {
    let mut session = session("");
    session.act(Action::Take(Tool::ClassA));
    let pixels = [[290.0, 380.0], [680.0, 380.0], [370.0, 200.0]].map(glam::DVec2::from);
    pixels.iter().for_each(|pixel| session.stroke(*pixel, *pixel));
    let first = session.tools.class_a.points.clone();
    session.stroke(pixels[2], pixels[2] - 40.0);
    let second = session.tools.class_a.points.clone();
    session.act(Action::Undo);
    assert!(session.tools.class_a.points == first && first != second);
    session.act(Action::Redo);
    assert_eq!(session.tools.class_a.points, second);
    [Action::Undo; 2].into_iter().for_each(|action| session.act(action));
    assert!(session.tools.class_a.points.is_empty() && session.document().paths.is_empty());
}
