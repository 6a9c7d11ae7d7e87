//! The copies that are smoothed as one, and the report on those that only follow.

use std::collections::BTreeSet;

use super::options::Options;
use super::report::{Change, Tally};
use crate::design::document::copies::Copies;
use crate::design::{Document, Place};
use crate::geometry::Bezier;

/// A transform keeps a run G2, so a copy that is stretched follows as well.
pub fn find(document: &Document, options: &Options, only: Option<&BTreeSet<Place>>) -> Copies {
    if !options.in_place {
        return Copies::default();
    }
    let is_wanted = |path: usize| {
        let mut places =
            (0..document.paths[path].segments.len()).map(|segment| Place { path, segment });
        only.is_none_or(|only| places.all(|place| only.contains(&place)))
    };
    Copies::of(document, is_wanted, |_| true)
}

/// Adds the followers' runs to `changes`, which has the others in the order of their paths. `curves`
/// gives those of a change before and after, and `firsts` has the number of each path's first segment.
pub fn report(
    copies: &Copies,
    curves: impl Fn(usize) -> [Vec<Bezier>; 2],
    firsts: &[usize],
    changes: &mut Vec<Change>,
) {
    let count = changes.len();
    for (path, follower) in copies.followers() {
        let first = changes[..count].partition_point(|change| change.path < follower.leader);
        for number in
            first..changes[..count].partition_point(|change| change.path <= follower.leader)
        {
            let mut change = changes[number].clone();
            change.path = path;
            change
                .segments
                .iter_mut()
                .for_each(|segment| *segment = *segment - firsts[follower.leader] + firsts[path]);
            change.deviation *= follower.stretch;
            if !follower.is_similar {
                [change.before, change.after] =
                    curves(number).map(|curves| Tally::of(&follower.shown(&curves), change.closed));
            }
            changes.push(change);
        }
    }
    changes.sort_by_key(|change| change.path);
}
