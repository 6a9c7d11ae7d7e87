//! What `smooth` promises.

use std::ops::ControlFlow;

use fairway::Progress;
use fairway::design::smooth::{
    Error, Keep, Limit, Options, Smoothed, Status, Tally, smooth, smooth_with,
};
use fairway::design::{Document, Path, Place, Units};
use fairway::geometry::Bezier;
use glam::{DQuat, DVec3};

use crate::{OVAL, apart, drawing, file, open, peak, runs, samples, smoothed};

/// Checks the report against the two documents, by other means.
fn assert_sound(before: &Document, after: &Document, report: &Smoothed) {
    assert_eq!(runs(after).joints_not_g2(), report.after.joints_not_g2);
    assert_eq!(
        [before, after].map(|own| runs(own).turns()),
        [report.before.turns, report.after.turns]
    );
    assert!(apart(before, after) <= report.max_deviation * 1.001 + 1e-6 * report.within);
    assert!(report.max_deviation <= report.within);
    for run in &report.runs {
        assert!(run.after.turns <= run.before.turns || run.before.joints_not_g2 > 0);
        assert_eq!(run.after.joints_not_g2 > 0, run.status == Status::Failed);
    }
}

#[test]
fn a_pen_drawn_oval_becomes_g2_with_four_turns_in_its_own_plane() {
    let (mut before, tilt) = (drawing(OVAL), DQuat::from_scaled_axis(DVec3::new(0.4, 0.7, 0.1)));
    for curve in &mut before.paths[0].segments {
        *curve = curve.map_points(|_, point| tilt * point).unwrap();
    }
    let (after, report) = smoothed(&before, |options| options.within = Some(1.0));
    assert_sound(&before, &after, &report);
    assert_eq!((report.before.joints_not_g2, report.after.joints_not_g2), (4, 0));
    assert_eq!(report.after.turns, 4);
    assert!(after.paths[0].closed && peak(&after) < 3.0 * peak(&before));
    let height = |point: &DVec3| point.dot(tilt * DVec3::Z).abs();
    assert!(after.segments().flat_map(Bezier::points).all(|point| height(point) < 1e-9));
}

#[test]
fn corners_lines_ends_and_their_tangents_stay() {
    let before = drawing("M0 0Q20 0 30 10T45 40L60 40C70 60 80 70 90 72C97 73.4 120 70 130 50");
    let (after, report) = smoothed(&before, |_| {});
    assert_sound(&before, &after, &report);
    assert_eq!(report.count(Status::Smoothed), 2);
    let ends = |document: &Document| -> Vec<(DVec3, DVec3)> {
        let curves: Vec<&Bezier> = document.segments().collect();
        let end = |curve: &Bezier, t: f64| (curve.position(t), curve.frame(t).0);
        let both = |own: &[usize]| [end(curves[own[0]], 0.0), end(curves[own[own.len() - 1]], 1.0)];
        runs(document).runs.iter().flat_map(|run| both(&run.segments)).collect()
    };
    for (old, new) in ends(&before).into_iter().zip(ends(&after)) {
        assert!(old.0 == new.0 && old.1.distance(new.1) < 1e-9);
    }
    assert!(after.segments().any(|curve| *curve == before.paths[0].segments[2]));
}

#[test]
fn what_cannot_be_bettered_stays_bit_for_bit() {
    let before = drawing("M0 0A50 20 0 0 1 100 0A50 20 0 0 1 0 0Z M0 50Q50 150 100 50 M0 200H9V9Z");
    let (after, report) = smoothed(&before, |_| {});
    assert_eq!((after, report.count(Status::Unchanged)), (before, 2));
}

#[test]
fn cubics_that_stand_for_a_circle_become_it_unless_a_degree_is_asked() {
    let before = open("tests/field/fair-cubic-circle.svg");
    let (after, report) = smoothed(&before, |_| {});
    assert_eq!((report.count(Status::Arc), report.after.turns), (1, 0));
    assert!(after.segments().all(|curve| (curve.curvature(0.3) * 33.0 - 1.0).abs() < 1e-9));
    for degree in [2, 3, 5] {
        let (after, report) = smoothed(&before, |options| options.degree = Some(degree));
        assert_sound(&before, &after, &report);
        assert_eq!(report.after.joints_not_g2, 0);
        let is_asked = |curve: &Bezier| curve.degree() == degree && !curve.is_rational();
        assert!(after.segments().all(is_asked) || report.runs[0].reason.is_some());
    }
}

#[test]
fn a_tiny_closing_line_is_absorbed() {
    let before = drawing(&OVAL.replace("0 44 0 30Z", "0 44 0.01 30.02Z"));
    assert_eq!(before.segments().count(), 5);
    let (after, report) = smoothed(&before, |_| {});
    assert_eq!(report.absorbed, 1);
    assert!(runs(&after).runs[0].closed && runs(&after).joints_not_g2() == 0);
    assert!(apart(&before, &after) <= report.within);
}

#[test]
fn contours_that_pass_close_do_not_come_to_cross() {
    let wave = "c10 0 10 1 20 1s10 -1 20 -1s10 1 20 1s10 -1 20 -1";
    let pegs: String = [20, 60].map(|x| format!("M{x} -5V0.8")).concat();
    let alone =
        smoothed(&drawing(&format!("M0 0{wave}")), |o| (o.within, o.free) = (Some(1.0), true)).0;
    let before = drawing(&format!("M0 0{wave}{pegs}"));
    let mut careless = before.clone();
    careless.paths[0] = alone.paths[0].clone();
    assert!(!careless.new_crossings(&before, 1.0).is_empty());
    for free in [true, false] {
        let (after, report) = smoothed(&before, |o| (o.within, o.free) = (Some(1.0), free));
        assert!(after.new_crossings(&before, 1.0).is_empty());
        assert_eq!(report.after.joints_not_g2, 0);
    }
}

#[test]
fn keeping_the_structure_keeps_segments_and_level_tangents() {
    let before = drawing(OVAL);
    let (after, report) = smoothed(&before, |o| (o.keep, o.within) = (Keep::Structure, Some(2.0)));
    assert_sound(&before, &after, &report);
    assert_eq!((report.after.segments, report.after.joints_not_g2), (4, 0));
    for (old, new) in before.segments().zip(after.segments()) {
        for [anchor, handle] in [[0, 1], [3, 2]] {
            let is_level = |c: &Bezier| c.points()[anchor].cmpeq(c.points()[handle]);
            assert_eq!(is_level(old), is_level(new));
        }
    }
}

#[test]
fn disturbed_splines_lose_their_turns_on_their_own_knots() {
    let restored = |free: bool| {
        (0..20)
            .filter(|seed| {
                let (spline, size) = samples::disturbed_spline(*seed);
                let before = Document::new(Units::Mm, vec![spline.clone().into()]);
                let (after, report) = smoothed(&before, |o| {
                    (o.keep, o.within, o.free) = (Keep::Structure, Some(1.5 * size), free)
                });
                assert_sound(&before, &after, &report);
                let own = after.paths[0].spline().unwrap();
                assert_eq!((own.knots(), own.weights()), (spline.knots(), spline.weights()));
                report.after.turns == 0
            })
            .count()
    };
    assert!(restored(true) >= 18);
    // Three of the fair curves lie beyond the bounds of their disturbed ones, and those must not grow.
    assert!(restored(false) >= 17);
}

#[test]
fn a_run_that_cannot_be_mended_is_left_and_named() {
    let before = drawing("M0 0Q10 10 20 0T40 0");
    let (after, report) = smoothed(&before, |options| options.keep = Keep::Structure);
    assert_eq!((&after, report.runs[0].status), (&before, Status::Failed));
    assert!(report.runs[0].reason.as_ref().unwrap().contains("inflection"));
}

#[test]
fn only_the_chosen_runs_change() {
    let before = drawing(&format!("{OVAL}M0 100Q20 100 30 110T45 140"));
    let (after, _) = smoothed(&before, |o| o.only = Some(vec![Place { path: 1, segment: 1 }]));
    assert!(after.paths[0] == before.paths[0] && after.paths[1] != before.paths[1]);
}

#[test]
fn bad_choices_and_cancelling_leave_the_document() {
    let (before, mut options) = (drawing(OVAL), Options::default());
    let mut after = before.clone();
    let stop = |share| if share > 0.2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let result = smooth_with(&mut after, &options, &Progress::with_listener(stop));
    assert!(matches!(result, Err(Error::Cancelled(_))));
    for within in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        options.within = Some(within);
        assert!(matches!(smooth(&mut after, &options), Err(Error::Within(_))));
    }
    assert_eq!(after, before);
}

fn shared(folder: &str) -> Vec<Document> {
    let files = std::fs::read_dir(file("../shared").join(folder)).unwrap();
    let names = files.map(|entry| entry.unwrap().path());
    names.filter_map(|name| Some(fairway::formats::open(name).ok()?.document)).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn glyphs_become_g2_cubics_with_few_turns_if_they_are_free() {
    let glyphs = shared("outlines");
    assert_eq!(glyphs.len(), 20);
    let tally = |before: &Document| {
        let (after, report) = smoothed(before, |o| (o.degree, o.free) = (Some(3), true));
        assert_sound(before, &after, &report);
        report.after
    };
    let after: Tally = glyphs.iter().map(tally).sum();
    assert!(after.joints_not_g2 == 0 && after.turns <= 265 && after.segments <= 611, "{after:?}");
}

#[test]
#[ignore = "needs ../shared"]
fn cubic_glyphs_lose_turns_and_keep_their_extremes() {
    let mut glyphs = shared("outlines");
    glyphs.retain(|glyph| glyph.segments().any(|curve| curve.degree() == 3));
    for (keep, most_turns, most_segments) in [(Keep::Shape, 292, 356), (Keep::Structure, 357, 274)]
    {
        let tally = |before: &Document| {
            let (after, report) = smoothed(before, |options| options.keep = keep);
            assert_sound(before, &after, &report);
            assert!(
                report.runs.iter().flat_map(|run| &run.gave_way).all(|by| by.limit == Limit::Width)
            );
            report.after
        };
        let after: Tally = glyphs.iter().map(tally).sum();
        assert!(
            after.joints_not_g2 == 0
                && after.turns <= most_turns
                && after.segments <= most_segments,
            "{after:?}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn real_drawings_become_g2_and_no_worse() {
    let drawings = shared("corpus");
    assert!(drawings.len() >= 16);
    for before in drawings {
        let (after, report) = smoothed(&before, |_| {});
        assert_sound(&before, &after, &report);
        // Where outlines lie on one another, any change makes them cross.
        let mut reasons = report.runs.iter().filter_map(|run| run.reason.as_ref());
        assert!(report.count(Status::Failed) <= 2 && reasons.all(|own| own.contains("crosses")));
        let order = |path: &Path| (path.name.clone(), path.closed);
        assert!(before.paths.iter().map(order).eq(after.paths.iter().map(order)));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn a_g2_spline_does_not_swell_to_lose_a_turn_or_two() {
    let before = open("../shared/corpus/mikedh_spline.DXF");
    let (_, report) = smoothed(&before, |options| options.within = Some(0.05));
    let saved = report.before.turns - report.after.turns;
    assert!(report.after.segments <= report.before.segments + 16 * saved, "{report:?}");
}
