//! Compiles shaders so that a window does not wait for them.

use std::collections::HashSet;
use std::slice;
use std::thread::JoinHandle;

use glam::UVec2;

use super::Renderer;
use crate::Progress;
use crate::draw::RenderError;
use crate::draw::colour::BACKGROUND;
use crate::render::batch::{Batch, Onto};
use crate::render::options::Options;
use crate::render::pace::{Pacer, Urgency};
use crate::render::pipelines::{Key, Made};
use crate::render::profile::Profile;
use crate::shader::{Output, Program};

/// The thread that compiles while drafts are drawn.
#[derive(Default)]
pub struct Compiling {
    thread: Option<JoinHandle<Vec<Made>>>,
    /// What it has been given. Whatever failed there fails again, and is reported, when it is drawn.
    given: HashSet<Key>,
}

impl Drop for Compiling {
    /// A driver must not be at work while the program ends.
    fn drop(&mut self) {
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Renderer {
    /// Whether a draft is still the best that can be drawn at once.
    pub(crate) fn is_compiling(&self) -> bool {
        self.compiling.thread.as_ref().is_some_and(|thread| !thread.is_finished())
    }

    /// Whether these batches need a shader that takes seconds to compile, and is not ready.
    pub(super) fn must_wait_for(&mut self, batches: &[Batch]) -> bool {
        if let Some(thread) = self.compiling.thread.take_if(|thread| thread.is_finished()) {
            thread.join().into_iter().flatten().for_each(|made| self.store.adopt(made));
        }
        let Compiling { thread, given } = &self.compiling;
        let is_slow = |batch: &&Batch| matches!(batch.program, Program::FastSolid { curves, .. } if curves.condition.is_exact());
        let mut missing =
            batches.iter().filter(is_slow).filter(|batch| !self.store.has(batch.key()));
        missing.any(|batch| thread.is_some() || !given.contains(&batch.key()))
    }

    /// Starts on the shaders of these batches, unless it is busy with others.
    pub(super) fn compile_meanwhile(
        &mut self,
        mut batches: Vec<Batch>,
        size: UVec2,
        output: Output,
    ) {
        if self.compiling.thread.is_some() {
            return;
        }
        batches.retain(|batch| self.is_new(batch) && batch.onto != Onto::Samples);
        let scouts = batches.iter().filter_map(|batch| Some((batch.program.scout()?, false)));
        let keys: HashSet<Key> = batches.iter().map(Batch::key).chain(scouts).collect();
        self.compiling.given.extend(&keys);
        let (maker, pass, twin) =
            (self.store.maker(), self.passes[0].clone(), self.rehearsal.clone());
        self.compiling.thread = Some(std::thread::spawn(move || {
            if let Some(twin) = twin {
                rehearse(&twin, batches.iter(), size, output);
            }
            keys.into_iter().filter_map(|key| maker.make(key, &pass).ok()).collect()
        }));
    }

    fn is_new(&self, batch: &Batch) -> bool {
        // This one cannot draw without the batch before it, and is quick to compile.
        batch.program != Program::PaperShade && !self.store.has(batch.key())
    }

    /// Makes the new pipelines of these batches, while they are rehearsed if they need that.
    pub(super) fn rehearse(
        &mut self,
        batches: &[Batch],
        size: UVec2,
        output: Output,
    ) -> Result<(), RenderError> {
        let new: Vec<&Batch> = batches.iter().filter(|batch| self.is_new(batch)).collect();
        let Some(twin) = self.rehearsal.clone().filter(|_| !new.is_empty()) else { return Ok(()) };
        std::thread::scope(|scope| {
            scope.spawn(|| rehearse(&twin, new.iter().copied(), size, output));
            new.iter().try_for_each(|batch| self.pipeline(batch).map(drop))
        })
    }
}

/// Lavapipe compiles a shader at its first draw, for seconds, on the one queue that the window needs
/// too. So each new shader first draws a few pixels on a device that is then thrown away, which leaves
/// the machine code in Mesa's cache on disk.
fn rehearse<'a>(
    twin: &Options,
    batches: impl Iterator<Item = &'a Batch>,
    size: UVec2,
    output: Output,
) {
    // Whatever fails here fails again, and is reported, when it is drawn in earnest.
    let Ok(mut twin) = Renderer::new(twin) else { return };
    twin.pacer = Pacer::new(twin.device().kind, Urgency::Interactive);
    let (one_submission, mut seen) = (Progress::new(), HashSet::new());
    one_submission.cancel();
    for batch in batches.filter(|batch| seen.insert(batch.key())).map(slice::from_ref) {
        let _ = twin.execute(batch, size, output, BACKGROUND, Profile::start(), &one_submission);
    }
}
