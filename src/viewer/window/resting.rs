//! While a few curves of a large drawing move, the rest are drawn once, to an image.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::UVec2;

use super::foreground::{self, ROUGH_SEGMENTS};
use crate::design::{Document, Place};
use crate::draw::{Camera, RenderError};
use crate::render::compose::Composition;
use crate::render::pipelines::PipelineStore;
use crate::viewer::session::state::Session;
use crate::vulkan::{Screen, Target};

#[derive(Default)]
pub struct Resting {
    /// The last frame's view and the drawing before the gesture, if there is one in a large drawing.
    basis: Option<((Camera, UVec2, f64), Arc<Document>)>,
    /// The segments that have moved since then. `None` while all are drawn in each frame.
    moving: Option<BTreeSet<Place>>,
    /// Of all the others. It must be on the window's device.
    image: Option<Arc<Target>>,
}

impl Resting {
    /// Finds what has moved. The view must have stood still for a frame, or the image is wasted.
    pub fn update(&mut self, session: &Session) {
        let editor = &session.editor;
        let (view, before) =
            ((editor.view.camera, editor.size, editor.scale), editor.history.committed());
        let is_large = session.gesture.is_some() && before.segments().nth(ROUGH_SEGMENTS).is_some();
        let is_still =
            |(old, drawing): &(_, Arc<Document>)| *old == view && Arc::ptr_eq(drawing, before);
        let moved = (is_large && self.basis.as_ref().is_some_and(is_still))
            .then(|| moved(before, editor.document()))
            .flatten()
            .filter(|moved| moved.len() < ROUGH_SEGMENTS);
        match (moved, &mut self.moving) {
            (Some(moved), Some(known)) if moved.is_subset(known) => {}
            (Some(moved), known) => {
                known.get_or_insert_default().extend(moved);
                self.image = None;
            }
            (None, _) => (self.moving, self.image) = (None, None),
        }
        self.basis = is_large.then(|| (view, before.clone()));
    }

    /// Whether this segment is left for each frame to draw.
    pub fn is_live(&self, place: Place) -> bool {
        self.moving.as_ref().is_none_or(|moving| moving.contains(&place))
    }

    /// The image of the other segments, if there are any. A frame must have been acquired.
    pub fn image(
        &mut self,
        session: &Session,
        screen: &mut Screen,
        pipelines: &mut PipelineStore,
    ) -> Result<Option<&Arc<Target>>, RenderError> {
        if self.moving.is_some() && self.image.is_none() {
            let canvas = foreground::curves_alone(session, &|place| !self.is_live(place));
            let (image, recorder) =
                (screen.image("resting curves", canvas.size)?, screen.recorder());
            let curves = Composition::new(None, false, &canvas, &image, pipelines, recorder)?;
            recorder.pass("resting curves", &image, Some([0.0; 4]), &curves.draws())?;
            self.image = Some(image);
        }
        Ok(self.image.as_ref())
    }
}

/// The segments that differ. `None` if any have come or gone.
fn moved(before: &Document, now: &Document) -> Option<BTreeSet<Place>> {
    let curves = now.places().zip(before.segments().zip(now.segments()));
    let moved = curves.filter(|(_, (old, new))| old != new).map(|(place, _)| place);
    before.places().eq(now.places()).then(|| moved.collect())
}

#[cfg(test)]
mod tests {
    use glam::{DVec3, dvec3};

    use super::*;
    use crate::design::{Path, Units};
    use crate::geometry::Bezier;
    use crate::viewer::session::gesture::Gesture;

    #[test]
    fn a_segment_rests_only_while_it_and_the_view_are_as_they_were() {
        let line = |x: usize| Bezier::new([DVec3::ZERO, dvec3(x as f64, 1.0, 0.0)]).unwrap();
        let path = Path::new((0..=ROUGH_SEGMENTS).map(line).collect());
        let mut session = Session::new(UVec2::splat(100), 1.0);
        *session.editor.history.draft() = Document::new(Units::Mm, vec![path]);
        session.editor.history.commit("open");
        let mut resting = Resting::default();
        let mut live = |session: &Session| {
            resting.update(session);
            [0, 1].map(|segment| resting.is_live(Place { path: 0, segment }))
        };
        assert_eq!([live(&session), live(&session)], [[true; 2]; 2]);
        session.gesture = Some(Gesture::Orbit);
        assert_eq!([live(&session), live(&session)], [[true; 2], [false; 2]]);
        for x in [7, 1] {
            session.editor.history.draft().paths[0].segments[1] = line(x);
            assert_eq!(live(&session), [false, true]);
        }
        session.editor.view.camera.eye.x += 1.0;
        assert_eq!([live(&session), live(&session)], [[true; 2], [false; 2]]);
        session.editor.history.draft().paths[0].segments.pop();
        assert_eq!(live(&session), [true; 2]);
    }
}
