//! The curvature combs of all the paths in view, on one scale.

use glam::DVec2;

use crate::design::{Document, Place};
use crate::draw::Lens;
use crate::draw::overlay::{Comb, SpaceCanvas};
use crate::draw::scene_options::SceneOptions;
use crate::geometry::{Bezier, Trend};
use crate::viewer::session::state::Session;

/// The usual tooth's length and the room between teeth, in points, at the default scale and density.
const TOOTH: f64 = 22.0;
const SPACING: f64 = 8.0;
/// If teeth must be under so many points not to tangle, the drawing is too small to read, and only
/// the selection has combs.
const SHORTEST_TOOTH: f64 = 8.0;
/// A segment that spans fewer points than this has no comb.
const SMALLEST: f64 = 5.0;
/// With more curves than this in view, only those near the selection have combs.
const MOST_CURVES: usize = 600;
/// Teeth are spread more thinly rather than number more than this.
const MOST_TEETH: f64 = 1500.0;

/// The length in pixels of the control polygon, if any of its box is in view.
fn span(curve: &Bezier, lens: &Lens) -> Option<f64> {
    let mut pixels = curve.points().iter().filter_map(|point| lens.project(*point));
    let first = pixels.next()?;
    let grown = |(min, max, last, length): (DVec2, DVec2, DVec2, f64), own: DVec2| {
        (min.min(own), max.max(own), own, length + last.distance(own))
    };
    let (min, max, _, length) = pixels.fold((first, first, first, 0.0), grown);
    (max.cmpge(DVec2::ZERO).all() && min.cmple(lens.size).all()).then_some(length)
}

/// The curved segments in view, with their spans. `None` if they are too many.
fn in_view(document: &Document, lens: &Lens) -> Option<Vec<(Place, f64)>> {
    let curved = document.places().zip(document.segments()).filter(|(_, curve)| curve.degree() > 1);
    let found: Vec<_> = curved
        .filter_map(|(place, curve)| Some((place, span(curve, lens)?)))
        .take(MOST_CURVES + 1)
        .collect();
    (found.len() <= MOST_CURVES).then_some(found)
}

pub fn draw(space: &mut SpaceCanvas, session: &Session) {
    let (editor, document, lens) = (&session.editor, session.document(), *space.lens);
    let options = &editor.view.options;
    if options.comb_scale <= 0.0 {
        return;
    }
    // The scale is that of the curves at rest, so that a drag or a preview shows curvature changing.
    let resting = editor.history.committed();
    let resting = if resting.paths.is_empty() { document } else { resting };
    if let (Some(curve), None, Some(rest)) =
        (document.segments().next(), document.segments().nth(1), resting.segments().next())
    {
        return space.comb(curve, Comb::for_segment(rest, options));
    }
    let near = || {
        let places = editor
            .neighbourhood()
            .into_iter()
            .flat_map(|(path, own)| own.into_iter().map(move |segment| Place { path, segment }));
        places.filter_map(|place| Some((place, span(document.curve(place)?, &lens)?))).collect()
    };
    let mut shown: Vec<(Place, f64)> = in_view(document, &lens).unwrap_or_else(near);
    let selected = editor.selected().paths();
    // The comb of a path of circular arcs and lines would say nothing that its shape does not.
    let is_telling = |path: usize| {
        editor
            .findings
            .of_path(path)
            .iter()
            .any(|own| !matches!(own.curvature, Trend::Constant | Trend::Straight))
    };
    let has_comb = |own: &&[(Place, f64)]| {
        selected.contains(&own[0].0.path) || (editor.view.all_combs && is_telling(own[0].0.path))
    };
    shown =
        shown.chunk_by(|a, b| a.0.path == b.0.path).filter(has_comb).flatten().copied().collect();

    let mut measured: Vec<&Bezier> = shown.iter().filter_map(|own| resting.curve(own.0)).collect();
    if measured.iter().all(|curve| curve.degree() == 1) {
        measured = shown.iter().filter_map(|own| document.curve(own.0)).collect();
    }
    let point = editor.point_size();
    let tooth = Comb::untangled(measured.iter().copied(), TOOTH * point) / point;
    shown.retain(|(place, span)| {
        *span >= SMALLEST * editor.scale
            && (tooth >= SHORTEST_TOOTH || selected.contains(&place.path))
    });
    let comb = Comb::for_drawing(measured.into_iter(), tooth * options.comb_scale * point);
    let whole: f64 = shown.iter().map(|own| own.1).sum();
    let spacing = (SPACING * editor.scale * f64::from(SceneOptions::USUAL_TEETH)
        / f64::from(options.comb_teeth.max(1)))
    .max(whole / MOST_TEETH);
    for (place, span) in shown {
        let curve = &document.paths[place.path].segments[place.segment];
        if curve.degree() > 1 {
            space.comb(curve, Comb { teeth: ((span / spacing) as usize).max(2), ..comb });
        }
    }
}
