//! The painter's newest picture, and whether it is fit to be shown.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::mailbox::Painting;
use super::painter::Painter;
use crate::draw::RenderError;
use crate::render::{Preview, Profile};
use crate::viewer::editor::state::Editor;
use crate::vulkan::Target;

/// A picture that is further behind the curves than this would mislead, and is hidden.
const MAX_LAG: Duration = Duration::from_millis(400);

pub struct Regions {
    pub painter: Painter,
    /// On the window's device.
    pub image: Option<Arc<Target>>,
    pub profile: Option<Profile>,
    pub sampling: f64,
    pub is_draft: bool,
    pub problem: Option<RenderError>,
    pub shader_error: Option<String>,
    answered: u64,
    /// Since when there has been no answer, while the newest scene has none.
    waiting: Option<Instant>,
}

impl Regions {
    pub fn new(painter: Painter) -> Self {
        Self {
            painter,
            image: None,
            profile: None,
            sampling: 0.0,
            is_draft: false,
            problem: None,
            shader_error: None,
            answered: 0,
            waiting: None,
        }
    }

    /// Takes what the painter has finished within `patience`.
    pub fn update(&mut self, patience: Duration, editor: &mut Editor) {
        let wanted = self.painter.wait(patience);
        let (painting, reports) = self.painter.take_news();
        if let Some(Painting { serial, sampling, outcome, shader_error }) = painting {
            self.shader_error = shader_error;
            (self.answered, self.sampling, self.waiting) = (serial, sampling, None);
            self.is_draft = outcome.as_ref().is_ok_and(|preview| preview.is_draft);
            self.problem = outcome
                .map(|Preview { image, profile, .. }| {
                    (self.image, self.profile) = (Some(image), Some(profile))
                })
                .err();
        }
        if self.answered != wanted {
            self.waiting.get_or_insert_with(Instant::now);
        }
        for report in reports {
            match report {
                Ok(path) => editor.say(format!("Saved {}.", path.display())),
                Err(reason) => editor.complain(format!("The picture was not saved: {reason}.")),
            }
        }
    }

    /// When the picture will be too old to show, unless a newer one comes.
    pub fn expiry(&self) -> Option<Instant> {
        self.waiting.map(|since| since + MAX_LAG)
    }

    pub fn is_late(&self) -> bool {
        self.expiry().is_some_and(|expiry| Instant::now() >= expiry)
    }

    pub fn is_showable(&self) -> bool {
        self.problem.is_none() && !self.is_late()
    }
}
