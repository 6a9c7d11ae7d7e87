//! The clipboard, paths, joints, smoothing and sketching.

use glam::{DVec2, dvec2, dvec3};

use super::{OVAL, opened, session};
use crate::design::smooth::Tally;
use crate::design::{Place, Smoothness, Units};
use crate::geometry::{Continuity, DEFAULT_TOLERANCE};
use crate::viewer::editor::pointer::Button;
use crate::viewer::session::action::Action;
use crate::viewer::session::dialog::Dialog;
use crate::viewer::session::state::{Request, Session};
use crate::viewer::tools::toolbox::Tool;

fn at(path: usize, segment: usize) -> Place {
    Place { path, segment }
}

fn is_g2(session: &Session) -> bool {
    session
        .document()
        .joints(DEFAULT_TOLERANCE)
        .iter()
        .all(|joint| joint.continuity >= Continuity::G2)
}

#[test]
fn copies_pass_through_the_clipboard_as_svg_and_keep_their_paint() {
    let mut session = opened(&format!("{OVAL} M40 0 h9 v9Z"));
    [Action::SelectAll, Action::Copy].into_iter().for_each(|action| session.act(action));
    let Some(Request::Copy(text)) = session.requests.pop() else { panic!("nothing was copied") };
    session.step(|session| session.paste(&text));
    session.act_as_step(Action::Duplicate);
    let paths = session.document().paths.clone();
    assert!(paths.len() == 6 && paths[2] == paths[0] && paths[4] != paths[0]);
    assert!(paths.iter().all(|path| path.style.fill == Some([255, 0, 0])));
    let shapes: Vec<_> = paths.iter().map(|path| path.style.compound.unwrap()).collect();
    assert_eq!(shapes.chunk_by(|a, b| a == b).map(<[_]>::len).collect::<Vec<_>>(), [2, 2, 2]);
    session.act_as_step(Action::Cut);
    assert_eq!(session.document().paths, paths[..4]);

    // Another viewer has only the text, and here other units.
    let mut other = opened("M0 0 L9 9");
    other.editor.history.draft().units = Units::In;
    other.editor.history.commit("change units");
    other.step(|other| other.paste(&text));
    let width = |path: &crate::design::Path| path.segments[1].end().x - path.segments[0].start().x;
    assert!((96.0 * width(&other.document().paths[1]) - width(&paths[0])).abs() < 1e-6);
    other.paste("a shopping list");
    assert!(other.counts().len() == 3 && other.editor.message.unwrap().is_problem);
}

#[test]
fn paths_are_parted_split_joined_reversed_and_closed() {
    let mut session = opened(OVAL);
    session.editor.select(at(0, 1), None);
    session.act_as_step(Action::Delete);
    assert_eq!(session.counts(), [(3, false)]);
    session.editor.select(at(0, 1), Some(0));
    session.act_as_step(Action::Split);
    assert_eq!(session.counts(), [(1, false), (2, false)]);
    session.editor.select(at(1, 0), None);
    session.act_as_step(Action::Reverse);
    session.act(Action::SelectAll);
    session.act_as_step(Action::Join);
    assert_eq!(session.counts(), [(3, false)]);
    session.act(Action::SelectAll);
    session.act_as_step(Action::Close);
    let (path, original) = (&session.document().paths[0], opened(OVAL).document().paths[0].clone());
    assert!(
        session.counts() == [(4, true)] && path.style == original.style && path.origin.is_some()
    );
}

#[test]
fn the_pen_joins_the_paths_whose_ends_it_leaves_and_reaches() {
    let mut session = opened("M0 0 H30 M60 -30 H90");
    session.act(Action::Take(Tool::Pen));
    session.click(session.pixel(dvec3(60.0, 30.0, 0.0)) + 2.0);
    session.step(|session| session.click(session.pixel(dvec3(30.0, 0.0, 0.0)) + 2.0));
    let ends: Vec<f64> = session.document().segments().map(|curve| curve.end().x).collect();
    assert!(session.counts() == [(3, false)] && session.tools.current == Tool::Select);
    assert_eq!(ends, [30.0, 60.0, 90.0]);
}

#[test]
fn a_path_that_the_pen_closes_from_its_start_keeps_its_direction() {
    let mut session = opened("M0 0 H30 V-30");
    session.act(Action::Take(Tool::Pen));
    for [x, y] in [[0.0, 0.0], [0.0, 30.0], [30.0, 30.0]] {
        session.click(session.pixel(dvec3(x, y, 0.0)));
    }
    let square = opened("M30 -30 H0 V0 H30Z").document().paths[0].clone();
    let mut pairs = session.document().segments().zip(&square.segments);
    assert!(
        session.counts() == [(4, true)] && pairs.all(|(a, b)| a.start().distance(b.start()) < 1e-9)
    );
}

#[test]
fn g2_outlasts_drags_nudges_and_typing_and_spares_corners() {
    let mut session = opened(OVAL);
    session.act(Action::SelectAll);
    session.act_as_step(Action::SetJoints(Smoothness::G2));
    for point in [0, 1] {
        session.editor.select(at(0, 1), Some(point));
        let pixel = session.pixel(session.point(1, point));
        let motion = session.scene().0.pop().unwrap().region.motion;
        session.step(|session| session.stroke(pixel, pixel + 12.0));
        // The region is that of all four segments, as they follow the point.
        let foreseen = motion.curves_at(session.point(1, point)).unwrap();
        assert!(session.document().segments().all(|curve| foreseen.contains(curve)));
        session.act_as_step(Action::Nudge(10, 0));
        let to = session.point(1, point) + dvec3(1.0, 2.0, 0.0);
        session.step(|session| {
            [0.1 * to, to]
                .into_iter()
                .for_each(|to| session.edit(|editor| editor.set_point(point, to)));
        });
        assert!(is_g2(&session) && session.point(1, point) == to);
    }

    let mut session = opened("M0 0 L80 0 C91 0 100 9 100 20 L100 90Z");
    session.act(Action::SelectAll);
    session.act_as_step(Action::SetJoints(Smoothness::G2));
    let is_eased: Vec<bool> = session
        .document()
        .joints(DEFAULT_TOLERANCE)
        .iter()
        .map(|joint| joint.continuity >= Continuity::G2)
        .collect();
    assert_eq!(is_eased, [true, true, true, false, false]);
    assert_eq!(session.editor.many.segments.len(), 5);
}

#[test]
fn smoothing_is_previewed_follows_its_tolerance_and_is_one_step() {
    let mut session = opened(&format!("{OVAL} M200 0 Q220 0 230 10 T245 40"));
    let before = session.document().clone();
    session.editor.select(at(0, 1), None);
    session.act(Action::Smooth);
    session.rest();
    assert!(session.document() != &before && session.document().paths[1] == before.paths[1]);
    session.act(Action::Cancel);
    assert!(session.document() == &before && session.editor.history.next_steps() == [None; 2]);

    session.act(Action::Deselect);
    session.step(|session| {
        session.act(Action::Smooth);
        let outcomes = [1e-4, 2e-2].map(|share| {
            session.tools.smooth.choices.share = share;
            session.rest();
            let preview = session.tools.smooth.preview.as_ref().unwrap();
            let report = &preview.outcome.as_ref().unwrap().report;
            assert!(report.max_deviation <= share * preview.diagonal);
            report.max_deviation
        });
        assert!(outcomes[0] < outcomes[1]);
        session.act(Action::Finish);
    });
    assert!(is_g2(&session) && session.document().paths[0].style == before.paths[0].style);
    assert_eq!(session.document().paths[0].smoothness(1), Some(Smoothness::G2));
}

#[test]
fn smoothing_says_when_it_has_changed_nothing() {
    let mut session = opened("M15 55 C45 55 55 45 65 5");
    session.act(Action::Smooth);
    session.rest();
    assert!(!session.is_dirty());
    assert!(session.editor.message.unwrap().text.starts_with("No fairer curve"));
}

#[test]
fn fairing_makes_only_curves_that_the_opened_file_can_hold() {
    let degrees = |mut session: Session| {
        session.act(Action::FairAll);
        while let Some(Dialog::Fairing(job)) = session.dialog.take() {
            session.poll_fairing(job);
        }
        session.document().segments().map(|curve| curve.degree()).max()
    };
    // Keeping these G2 joints takes a higher degree.
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/field/fair-breaks-g2.dxf");
    let folder = tempfile::tempdir().unwrap();
    let svg = folder.path().join("a.svg");
    crate::formats::save(&svg, session(file).document()).unwrap();
    assert!(degrees(session(file)) > Some(3));
    assert_eq!(degrees(session(svg.to_str().unwrap())), Some(3));
}

#[test]
fn a_key_that_follows_smoothing_at_once_waits_for_it() {
    let mut session = opened(OVAL);
    [Action::SelectAll, Action::Smooth, Action::Duplicate]
        .into_iter()
        .for_each(|action| session.act(action));
    session.rest();
    assert!(session.counts().len() == 2 && is_g2(&session));
}

#[test]
fn a_shaky_stroke_gives_a_fair_flat_curve() {
    let mut session = session("");
    session.act(Action::Take(Tool::Sketch));
    let shaky = |i: u32| {
        let (along, shake) =
            (f64::from(i), 2.0 * (0.9 * f64::from(i)).sin() + (2.3 * f64::from(i)).cos());
        (dvec2(450.0, 400.0) - DVec2::from_angle(0.03 * along) * (300.0 - 2.0 * along + shake))
            .round()
    };
    session.step(|session| {
        session.move_pointer(shaky(0));
        session.press(Button::Left);
        (1..90).for_each(|i| session.move_pointer(shaky(i)));
        session.release(Button::Left);
    });
    let tally = Tally::of(&session.document().paths[0].segments, false);
    assert!((tally.turns, tally.joints_not_g2) == (0, 0) && session.editor.is_flat(), "{tally:?}");
}
