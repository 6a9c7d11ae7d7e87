//! Finding the fault: the list, and what is drawn before and after a point is chosen.

use super::{OVAL, opened};
use crate::design::Place;
use crate::design::report::Fault;
use crate::geometry::RegionKind;
use crate::viewer::session::action::Action;

#[test]
fn n_frames_each_fault_from_the_worst_and_goes_on_after_an_edit() {
    let mut session = opened(OVAL);
    session.rest();
    let flaws = session.editor.faults.survey.flaws.clone();
    assert_eq!(flaws.iter().filter(|own| matches!(own.1.fault, Fault::Joint(_))).count(), 4);
    assert!(flaws.is_sorted_by(|a, b| a.1.prominence >= b.1.prominence));
    for (_, flaw) in flaws.iter().chain(&flaws[..2]) {
        session.act(Action::NextFault);
        assert!(session.pixel(flaw.position).distance([450.0, 300.0].into()) < 1e-6);
    }
    session.act(Action::PreviousFault);
    assert_eq!(session.editor.faults.shown, Some(0));
    session.edit(|editor| editor.rename_path("oval".into()));
    session.act(Action::NextFault);
    assert_eq!(session.editor.faults.shown, Some(1));
}

#[test]
fn a_wobble_before_a_high_peak_is_listed_last() {
    let mut session =
        opened("M130 -334C190 -362 232 -376 279.3648478076925 -376C330 -376 364 -360 370 -324");
    session.rest();
    let flaws = &session.editor.faults.survey.flaws;
    let largest = flaws.iter().map(|(_, flaw)| flaw).max_by(|a, b| a.size.total_cmp(&b.size));
    assert!(largest.is_some_and(|dip| dip.size > 3.0 && dip.prominence < 0.06), "{flaws:?}");
    assert!(flaws[flaws.len() - 2..].iter().any(|(_, flaw)| Some(flaw) == largest), "{flaws:?}");
}

#[test]
fn a_large_drawing_is_surveyed_on_another_thread() {
    let mut session = opened(&OVAL.repeat(50));
    session.catch_up();
    assert!(session.is_working());
    session.rest();
    assert_eq!(session.editor.faults.survey.joints_not_g2, 200);
}

#[test]
fn regions_wait_for_a_point_and_a_sliding_handle_shows_its_reach() {
    let mut session = opened("M5 0 H15 C45 0 55 10 65 50");
    let place = Place { path: 0, segment: 1 };
    assert!(session.scene().0.is_empty() && session.editor.selected().is_empty());
    session.editor.select(place, None);
    assert!(session.scene().0.is_empty());
    session.editor.select(place, Some(1));
    let shown = session.scene().0.pop().unwrap();
    let reach = shown.reach.unwrap();
    assert!(!reach.is_empty());
    for [from, to] in reach {
        let holds =
            |share: f64| shown.region.motion.contains(from.lerp(to, share), RegionKind::Signed);
        assert!(
            from.y == 0.0 && to.y == 0.0 && holds(0.0) && holds(0.5) && holds(1.0) && !holds(1.05)
        );
    }
}
