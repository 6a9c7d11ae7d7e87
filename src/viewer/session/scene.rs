//! Which regions are shown, and the camera that takes them in.

use glam::{DVec3, UVec2};

use super::gesture::Gesture;
use super::state::Session;
use crate::design::edit::{Link, Selection};
use crate::draw::camera::{WHOLE_FILL, framing_points};
use crate::draw::overlay::Figure;
use crate::draw::scene_options::{LabelledRegion, SceneOptions, ViewMode};
use crate::draw::{Camera, RenderError, Scene, View};
use crate::formats::Destination;
use crate::geometry::{Bezier, Bounds};
use crate::viewer::regions::mailbox::PictureJob;
use crate::viewer::tools::toolbox::Tool;

/// The share of the view that a segment's control points are framed to fill. Their regions need the rest.
const DETAIL_FILL: f64 = 0.56;
/// The same for a solid's bounds, beyond which nothing is drawn.
const SOLID_FILL: f64 = 0.92;

impl Session {
    /// How much follows the point that is being dragged, or would follow one.
    fn link(&self) -> Link {
        if let Some(Gesture::Drag(drag)) = &self.gesture { drag.link } else { self.editor.link() }
    }

    /// The segment or the point whose regions are shown. Slices wait until a point is chosen, or
    /// those of all points are asked for.
    pub fn region_selection(&self) -> Option<Selection> {
        let is_slice = self.editor.view.options.show == ViewMode::Slice;
        let all = self.editor.view.all_points && is_slice;
        // The class A tool draws a region of its own.
        let is_busy = self.tools.current == Tool::ClassA || self.tools.smooth.preview.is_some();
        let selection = self.editor.view.selection.filter(|_| !is_busy)?;
        let is_chosen = selection.point.is_some() || all || !is_slice;
        is_chosen.then(|| Selection::new(selection.place, selection.point.filter(|_| !all)))
    }

    /// The regions, and the scene of them.
    pub fn scene(&self) -> (Vec<LabelledRegion>, Scene) {
        let options = SceneOptions { link: self.link(), ..self.editor.view.options.clone() };
        // A point's solid stays the same while that point moves, so its bounds can stay too.
        let is_held =
            options.show == ViewMode::Solid && matches!(self.gesture, Some(Gesture::Drag(_)));
        let document =
            if is_held { self.editor.history.committed() } else { self.editor.history.document() };
        let regions = self.region_selection().map_or(Vec::new(), |selection| {
            options.shown(document, selection, &self.editor.view.camera)
        });
        let scene = options.scene(&regions, self.editor.view.camera, self.editor.size);
        (regions, scene)
    }

    /// The view as `fairway render` would draw it.
    pub fn picture_job(&self, file: Destination, size: UVec2) -> Result<PictureJob, RenderError> {
        let (regions, scene) = self.scene();
        let scene = self.editor.view.options.figure.styled(Scene { size, ..scene });
        scene.validate()?;
        let figure = Figure {
            document: self.document(),
            place: self.editor.active().map(|(place, _)| place),
            shown: &regions,
            look: &self.editor.view.options,
        };
        Ok(PictureJob { canvas: figure.draw(&scene)?, scene, file })
    }

    pub fn frame_all(&mut self) {
        let document = self.document();
        if document.segments().nth(1).is_none() {
            return self.frame(
                document.segments().flat_map(Bezier::points).copied().collect(),
                DETAIL_FILL,
            );
        }
        self.frame(framing_points(document.segments()), WHOLE_FILL);
    }

    pub fn frame_selection(&mut self) {
        match self.editor.active() {
            Some(_) => self.frame(self.editor.control().points.to_vec(), DETAIL_FILL),
            None if self.editor.many.items.is_empty() => self.frame_all(),
            None => self.frame(self.editor.selected_places(), WHOLE_FILL),
        }
    }

    /// Frames `points`, and a solid's bounds if one is shown.
    pub(super) fn frame(&mut self, mut points: Vec<DVec3>, mut fill: f64) {
        if self.editor.view.options.show != ViewMode::Slice
            && let Some(View::Solid(bounds)) = self.scene().0.last().map(|last| last.region.view)
        {
            points.extend(Bounds::aabb(bounds).corners());
            fill = SOLID_FILL;
        }
        self.editor.view.camera = self.editor.view.camera.framing(&points, self.editor.size, fill);
    }

    /// A first view of the document: face on if it is planar.
    pub fn look_afresh(&mut self) {
        self.editor.view.camera =
            Camera::for_curves(&self.document().segments().collect::<Vec<_>>());
        self.frame_all();
    }
}
