//! `fairway::design::edit`.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::{Debug, Display};
use std::sync::Arc;

use fairway::design::edit::{
    Anchor, Grip, Group, History, Joined, Link, PathEnd, Pen, RoundError, Rounded, Selected,
    Selection, join, join_among, loose_ends, round, round_glyph,
};
use fairway::design::{Control, Document, Path, Place};
use fairway::geometry::{Bezier, CurveError, Motion, RegionKind};
use fairway::glam::{DAffine3, DVec3};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Auto;

const _: fn(&mut Document, Option<f64>) -> Joined = join;
fn _join_among(
    document: &mut Document,
    wanted: impl Fn(usize) -> bool,
    within: Option<f64>,
) -> Joined {
    join_among(document, wanted, within)
}
const _: fn(&Document, Option<f64>) -> usize = loose_ends;
fn _round(
    document: &mut Document,
    step: f64,
    is_wanted: impl Fn(Place) -> bool,
) -> Result<Rounded, RoundError> {
    round(document, step, is_wanted)
}
fn _round_glyph(
    document: &mut Document,
    step: f64,
    is_wanted: impl Fn(Place) -> bool,
) -> Result<Rounded, RoundError> {
    round_glyph(document, step, is_wanted)
}

implements!(Anchor: Clone, Copy, Debug, Auto);
literal! { Anchor { position: DVec3, incoming: Option<DVec3>, outgoing: Option<DVec3> } }
const _: fn(DVec3) -> Anchor = Anchor::corner;

implements!(Grip: Clone, Debug, PartialEq, Auto);
fields! { Grip { motion: Motion, segments: Vec<usize> } }
const _: fn(&Document, Place, usize, Link) -> Option<Grip> = Grip::new;
const _: fn(&Grip) -> Option<DVec3> = Grip::rail;
const _: fn(&Grip, &Path, (usize, usize), f64) -> Result<Vec<Bezier>, CurveError> = Grip::weighed;
const _: fn(&Grip, &mut Path, (usize, usize), f64) -> Result<(), CurveError> = Grip::weigh;
const _: fn(&Grip, &mut Document, DVec3) -> Result<(), CurveError> = Grip::place;
const _: fn(&Grip, RegionKind) -> Option<Vec<[DVec3; 2]>> = Grip::reach;

implements!(Group: Clone, Debug, Auto);
const _: fn(&Document, &Selected, Link) -> Group = Group::new;
const _: fn(&Group) -> usize = Group::segment_count;
const _: fn(&Group, &mut Document, DAffine3) -> Result<(), CurveError> = Group::place;

implements!(History: Auto);
const _: fn(Document) -> History = History::new;
const _: fn(&mut History, Document) = History::reset;
const _: fn(&History) -> &Arc<Document> = History::document;
const _: fn(&History) -> &Arc<Document> = History::committed;
const _: fn(&History) -> u64 = History::revision;
const _: fn(&mut History) -> &mut Document = History::draft;
const _: fn(&mut History, &'static str) -> bool = History::commit;
const _: fn(&mut History) = History::cancel;
const _: fn(&History) -> [Option<&'static str>; 2] = History::next_steps;
const _: fn(&mut History) = History::undo;
const _: fn(&mut History) = History::redo;

implements!(Joined: Clone, Copy, Debug, Default, PartialEq, Auto);
fields! { Joined { joins: usize, greatest_gap: f64 } }

implements!(Link: Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Auto);
variants! { Link { None, Joint, Handles } }
#[cfg(feature = "cli")]
implements!(Link: clap::ValueEnum);

implements!(PathEnd: Clone, Copy, Debug, PartialEq, Eq, Auto);
literal! { PathEnd { path: usize, is_last: bool } }

implements!(Pen: Clone, Debug, Auto);
fields! { Pen { anchors: Vec<Anchor>, degree: usize } }
const _: fn(Path, usize) -> Pen = Pen::new;
const _: fn(&Pen) -> Option<Anchor> = Pen::closing_anchor;
const _: fn(&Pen) -> Result<Path, CurveError> = Pen::path;
const _: fn(&Pen, Anchor, Anchor) -> Result<Bezier, CurveError> = Pen::segment;

implements!(Rounded: Clone, Copy, Debug, Default, PartialEq, Auto);
fields! { Rounded { moved: usize, greatest_movement: f64 } }

implements!(RoundError: Clone, Debug, PartialEq, Display, Error, From<CurveError>, Auto);
variants! { RoundError { Step(f64), Collapse(usize), Curve(CurveError) } }

implements!(Selected: Clone, Debug, Default, PartialEq, Serialize, DeserializeOwned);
implements!(Selected: FromIterator<Selection>, Extend<Selection>, Auto);
fn _selected_of_paths(document: &Document, paths: impl IntoIterator<Item = usize>) -> Selected {
    Selected::of_paths(document, paths)
}
fn _selected_of_points(document: &Document, is_wanted: impl Fn(DVec3) -> bool) -> Selected {
    Selected::of_points(document, is_wanted)
}
fn _selected_iter(this: &Selected) -> impl ExactSizeIterator<Item = Selection> + '_ {
    Selected::iter(this)
}
const _: fn(&Selected, &Document) -> Vec<(Selection, DVec3)> = Selected::points;
const _: fn(&Selected) -> bool = Selected::is_empty;
const _: fn(&Selected) -> BTreeSet<usize> = Selected::paths;
const _: fn(&mut Selected, &Document) = Selected::keep_within;
const _: fn(&Selected, &Document, Selection) -> bool = Selected::contains;
const _: fn(&mut Selected, &Document, Selection) = Selected::toggle;
const _: fn(&Selected, &Document) -> Vec<Place> = Selected::segments;
const _: fn(&Selected, &Document) -> BTreeMap<usize, Vec<usize>> = Selected::joints;
const _: fn(&Selected, &Document) -> Vec<Path> = Selected::copied;
const _: fn(&Selected, &mut Document) = Selected::cut;
const _: fn(&Selected, &mut Document) -> usize = Selected::split;
const _: fn(&Selected, &mut Document) -> Result<(), CurveError> = Selected::delete;

implements!(Selection: Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize);
implements!(Selection: DeserializeOwned, Auto);
fields! { Selection { place: Place, point: Option<usize> } }
const _: fn(Place, Option<usize>) -> Selection = Selection::new;
const _: fn(Selection, &Document) -> Option<Selection> = Selection::within;
const _: fn(Selection, &Document) -> Option<Control<'_>> = Selection::control;
const _: fn(Selection, &Document) -> Option<DVec3> = Selection::position;
