//! Making whole runs fair, by the least change that takes out their jumps and wobbles.
//!
//! `division` finds the runs, and `intent` what each must keep. `job` has `mend` find new curves for
//! each class of equal runs, and puts them in place.
//!
//! ```
//! use fairway::design::smooth::{Options, smooth};
//!
//! let svg = r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0 Q4 0 6 2 T9 8"/></svg>"#;
//! let mut document = fairway::formats::from_bytes("s.svg", svg.as_bytes())?.document;
//! let report = smooth(&mut document, &Options::default())?;
//! assert_eq!((report.before.joints_not_g2, report.after.joints_not_g2), (1, 0));
//! assert!(report.max_deviation <= report.within);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arcs;
mod assemble;
mod class;
mod closing;
mod copies;
mod digits;
mod division;
mod fallback;
mod grid;
mod intent;
mod job;
mod lattice;
mod mend;
mod mender;
mod options;
mod placing;
mod polylines;
mod refit;
mod report;
mod rounding;
mod second_tries;
mod structure;
mod summary;
mod task;

use job::Job;
pub(crate) use options::validate;
pub use options::{Arcs, DEFAULT_SHARE, Error, Keep, MAX_SMOOTH_DEGREE, Options};
pub use report::{Change, Concession, Limit, Smoothed, Status, Tally};
use task::Mended;

use super::edit::{self, Grid, RoundError};
use super::report::RoundingCost;
use super::{CurveKinds, Document, Place};
use crate::Progress;

/// Makes each run G2, and takes out its wobbles, by the least movement.
///
/// Corners, straight segments, open ends and end tangents stay. So do extremes, symmetries, widths,
/// arcs, shared borders and contacts, unless G2 needs more, which the report then says. No run gains
/// turns unless that is the price of G2, no run's greatest curvature grows more than threefold, and
/// no contours cross that did not. A run that cannot be mended or bettered stays bit for bit.
pub fn smooth(document: &mut Document, options: &Options) -> Result<Smoothed, Error> {
    smooth_with(document, options, &Progress::new())
}

/// [`smooth`], with progress. Once cancelled, or after an error, it leaves the document as it was.
pub fn smooth_with(
    document: &mut Document,
    options: &Options,
    progress: &Progress,
) -> Result<Smoothed, Error> {
    validate(options.within, options.degree, options.corner)?;
    if options.keep == Keep::Structure && options.degree.is_some() {
        return Err(Error::DegreeOfStructure);
    } else if options.keep == Keep::Structure && options.polylines {
        return Err(Error::PolylinesOfStructure);
    } else if let Some(step) = options.step.filter(|step| Grid::new(*step).is_none()) {
        return Err(RoundError::Step(step).into());
    }
    let mut warnings = Vec::new();
    let too_high = options.degree.filter(|degree| *degree > 3 && options.kinds != CurveKinds::All);
    warnings.extend(too_high.map(|degree| {
        format!("the file holds no curves of degree {degree}, so they were smoothed as cubics")
    }));
    let options =
        &Options { degree: too_high.map_or(options.degree, |_| Some(3)), ..options.clone() };

    let mut job = Job::new(document, options);
    if document.is_crowded(|path| job.may_change(path), options::MAX_OVERLAPS) {
        return Err(Error::Crowded);
    }
    let outcomes = job.run(progress)?;
    let (mut after, owners) = job.assemble(&outcomes, Mended::written);
    let rounding = options.step.map(|step| {
        let unrounded = job.assemble(&outcomes, |mended| &mended.candidate).0;
        round(&mut after, &unrounded, step, options, &mut warnings)
    });
    let rounding = rounding.transpose()?;
    let mut report = Smoothed { rounding, ..job.report(&outcomes, &after, &owners) };
    warnings.extend(job.warnings(&outcomes));
    report.warnings = warnings;
    *document = after;
    Ok(report)
}

/// Puts on the grid all that the runs' own searches have not.
fn round(
    document: &mut Document,
    unrounded: &Document,
    step: f64,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<RoundingCost, RoundError> {
    let tied = if options.in_place { document.tied_paths() } else { Default::default() };
    let is_wanted = |place: Place| !tied.contains(&place.path);
    let round = if options.kinds == CurveKinds::Cubics { edit::round_glyph } else { edit::round };
    let mut rounded = round(document, step, is_wanted)?;
    warnings.extend(rounded.warning());
    let points = |document: &Document| -> Vec<_> {
        document.segments().flat_map(|curve| curve.points().iter().copied()).collect()
    };
    let moves = points(unrounded).into_iter().zip(points(document)).filter(|(old, new)| old != new);
    let moves: std::collections::HashMap<_, f64> =
        moves.map(|(old, new)| (crate::geometry::vector::bits(old), old.distance(new))).collect();
    (rounded.moved, rounded.greatest_movement) =
        (moves.len(), moves.into_values().fold(0.0, f64::max));
    Ok(RoundingCost::of([unrounded, document], step, rounded, options.corner))
}
