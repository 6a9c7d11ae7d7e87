//! Dividing a path into the tasks of smoothing.

use std::collections::BTreeSet;
use std::ops::Range;

use super::options::{Arcs, Keep, Options};
use super::task::Task;
use super::{closing, polylines};
use crate::design::implied::is_implied;
use crate::design::{Animation, CurveKinds, Path, Place};
use crate::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE, Run};

const ANIMATED: &str =
    "it is animated, and a change would give it other commands than its key frames";
/// A corner is plainly one if it bends by this many degrees more than it must.
const PLAINLY: f64 = 1.0;

/// A path's runs. Each is one task, or several if it keeps jumps beside arcs.
#[derive(Default)]
pub struct Division<'a> {
    pub runs: Vec<(Run, Vec<Task<'a>>)>,
    /// The lines that seem to stand for curves.
    pub polyline_segments: usize,
}

/// What a path is taken to mean: each curve, with the drawn segments that it stands for. Of several
/// curves that stand for some segments together, the first has them all.
type Meant = Vec<(Bezier, Range<usize>)>;

/// `tolerances` are the one that is asked for, and the usual one.
pub fn divide<'a>(
    (index, path): (usize, &'a Path),
    options: &Options,
    only: Option<&BTreeSet<Place>>,
    tolerances: [f64; 2],
) -> Division<'a> {
    let markup = path.markup.as_deref().filter(|_| options.in_place);
    let animation = markup.and_then(|markup| markup.animation);
    let keep = if animation.is_some() { Keep::Structure } else { options.keep };
    let chains = polylines::chains(path, options.corner, tolerances[0]);
    let polyline_segments = chains.iter().map(|chain| chain.segments.len()).sum();
    let chains = if options.polylines && keep == Keep::Shape { chains } else { Vec::new() };
    let (meant, ranges): (Vec<Bezier>, Vec<Range<usize>>) =
        meant(path, keep, &chains, tolerances, options.corner).into_iter().unzip();

    let (spline, count) = (path.spline(), path.segments.len());
    let drawn = |run: &Run| Run {
        segments: run.segments.iter().flat_map(|i| ranges[*i].clone()).map(|i| i % count).collect(),
        closed: run.closed,
    };
    let task = |part: &Run| {
        let run = drawn(part);
        let mut task = Task::new(
            index,
            run.clone(),
            run.curves(&path.segments),
            part.curves(&meant),
            options.corner,
        );
        let is_held = task.curves.iter().all(|curve| options.kinds.holds(curve));
        // A file that cannot hold the curves cannot keep their structure.
        task.keep = if is_held { keep } else { Keep::Shape };
        task.spline = spline.filter(|_| !task.must_change);
        task.from_file = markup.map_or(task.from_file, |markup| markup.transform);
        task.held = (animation == Some(Animation::OfShorthand)).then_some(ANIMATED);
        let (first, last) = (run.segments[0], run.segments[run.segments.len() - 1]);
        let [before, after] =
            [path.previous(first), path.next(last)].map(|i| i.map(|i| &path.segments[i]));
        let sides = [before].into_iter().chain(task.drawn.iter().map(Some));
        let joints = sides.zip(task.drawn.iter().map(Some).chain([after])).map(|(a, b)| a.zip(b));
        let joints: Vec<Option<(&Bezier, &Bezier)>> = joints.collect();
        let is_corner = |joint: Option<(&Bezier, &Bezier)>| {
            joint
                .and_then(|(a, b)| a.angle_to(b))
                .is_some_and(|angle| angle.to_degrees() > options.corner + PLAINLY)
        };
        // A polyline's free end has no tangent to keep.
        let is_polyline = task.before.segments == 0;
        task.corners = [joints[0], joints[joints.len() - 1]]
            .map(|joint| is_corner(joint) || (is_polyline && joint.is_none()));
        task.is_whole_path = run.segments.len() == count;
        if task.keep == Keep::Structure && options.kinds == CurveKinds::Cubics {
            task.midway =
                joints.iter().map(|joint| joint.is_some_and(|(a, b)| is_implied(a, b))).collect();
        }
        if options.arcs == Arcs::Keep {
            task.frozen = task.curves.iter().map(|curve| curve.circle_radius().is_some()).collect();
        }
        task
    };
    let is_wanted = |run: &Run| {
        only.is_none_or(|only| {
            run.segments.iter().any(|&segment| only.contains(&Place { path: index, segment }))
        })
    };
    let of_run = |run: Run| {
        let whole = Some(drawn(&run)).filter(is_wanted)?;
        let parts = if options.arcs == Arcs::Keep { between_arcs(run, &meant) } else { vec![run] };
        let is_sound = parts.iter().all(|part| !drawn(part).segments.is_empty());
        is_sound.then(|| (whole, parts.iter().map(task).collect()))
    };
    let runs =
        Run::split(&meant, path.closed, options.corner).into_iter().filter_map(of_run).collect();
    Division { runs, polyline_segments }
}

fn meant(path: &Path, keep: Keep, chains: &[Run], tolerances: [f64; 2], corner: f64) -> Meant {
    let count = path.segments.len();
    let mut slots: Vec<Meant> =
        path.segments.iter().zip(0..).map(|(curve, i)| vec![(curve.clone(), i..i + 1)]).collect();
    for chain in chains {
        let Some(curves) = polylines::curves(path, chain, tolerances) else { continue };
        chain.segments.iter().for_each(|index| slots[*index].clear());
        let first = chain.segments[0];
        let range =
            |number: usize| first..first + if number == 0 { chain.segments.len() } else { 0 };
        slots[first] = curves.into_iter().zip((0..).map(range)).collect();
    }
    let is_plain = |index: &usize| matches!(&slots[*index][..], [(curve, _)] if *curve == path.segments[*index]);
    if keep == Keep::Shape
        && let Some((curve, index)) = closing::absorbed(path, tolerances[0], corner)
        && [index, count - 1].iter().all(is_plain)
    {
        let first = if index + 2 == count && curve.end() != path.segments[index].end() {
            index
        } else {
            count - 1
        };
        slots[count - 1].clear();
        slots[index] = vec![(curve, first..first + 2)];
    }
    slots.concat()
}

/// A run, cut at each joint beside a true arc that is not G2.
fn between_arcs(run: Run, curves: &[Bezier]) -> Vec<Run> {
    let goes_on = |&before: &usize, &after: &usize| {
        let [before, after] = [before, after].map(|index| &curves[index]);
        before.circle_radius().or(after.circle_radius()).is_none()
            || Continuity::between(before, after, DEFAULT_TOLERANCE) >= Continuity::G2
    };
    let mut parts: Vec<Vec<usize>> = run.segments.chunk_by(goes_on).map(Vec::from).collect();
    if run.closed && goes_on(&run.segments[run.segments.len() - 1], &run.segments[0]) {
        if parts.len() == 1 {
            return vec![run];
        }
        let first = parts.remove(0);
        parts.last_mut().into_iter().for_each(|last| last.extend(&first));
    }
    parts.into_iter().map(|segments| Run { segments, closed: false }).collect()
}
