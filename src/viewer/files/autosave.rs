//! Copies of unsaved work, which outlive a crash.
//!
//! Each viewer keeps a copy `NAME.json` and holds a lock on `NAME.lock`. That names the work's own
//! file and then, each after a NUL, the files that are protected from its outputs. A copy whose lock
//! is free belongs to no running viewer, and is offered at the next start.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use super::origin::Origin;
use crate::formats;
use crate::viewer::editor::state::Editor;

/// A change is copied within this time.
const DELAY: Duration = Duration::from_secs(1);
/// How soon a write is asked how it went, and a failed one is tried again.
const POLL: Duration = Duration::from_millis(100);
const RETRY: Duration = Duration::from_secs(10);

/// The folder `fairway` of `XDG_STATE_HOME`, or of the platform's like of it.
pub fn state_folder() -> PathBuf {
    dirs::state_dir().or(dirs::data_local_dir()).unwrap_or_else(std::env::temp_dir).join("fairway")
}

/// A copy of unsaved work, with its lock: this viewer's own, or one that an earlier viewer left.
pub struct Backup {
    pub file: PathBuf,
    pub origin: Option<PathBuf>,
    pub protected: Vec<PathBuf>,
    pub age: Duration,
    lock: File,
}

impl Backup {
    pub fn discard(self) {
        let _ = fs::remove_file(&self.file);
        drop(self.lock);
        let _ = fs::remove_file(self.file.with_extension("lock"));
    }
}

pub struct Autosave {
    folder: PathBuf,
    own: Option<Backup>,
    /// The revision that was last dealt with, and whether it was unsaved.
    handled: (u64, bool),
    due: Option<Instant>,
    writer: Option<JoinHandle<Result<(), String>>>,
}

impl Autosave {
    pub fn in_folder(folder: PathBuf) -> Self {
        Self { folder, own: None, handled: (0, false), due: None, writer: None }
    }

    /// The newest work that no running viewer holds.
    pub fn orphan(&self) -> Option<Backup> {
        let files = fs::read_dir(&self.folder).ok()?.flatten().map(|entry| entry.path());
        let claim = |file: PathBuf| {
            let age = fs::metadata(&file)
                .and_then(|metadata| metadata.modified())
                .ok()?
                .elapsed()
                .unwrap_or_default();
            let (mut lock, mut names) = (locked(&file).ok()?, Vec::new());
            let _ = lock.read_to_end(&mut names);
            let mut paths = names.split(|byte| *byte == 0).map(path_of);
            let origin = paths.next().filter(|path| !path.as_os_str().is_empty());
            Some(Backup { file, origin, protected: paths.collect(), age, lock })
        };
        files
            .filter(|file| formats::extension(file) == "json")
            .filter_map(claim)
            .min_by_key(|orphan| orphan.age)
    }

    /// Goes on with the copy of recovered work, so that there is no moment without one.
    pub fn adopt(&mut self, orphan: Backup) {
        self.clear();
        self.own = Some(orphan);
    }

    /// When [`Autosave::update`] next has something to do.
    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    /// Keeps the copy in step with the document. An error says why there is none.
    pub fn update(&mut self, editor: &Editor, origin: &Origin) -> Result<(), String> {
        let state = (editor.history.revision(), origin.is_dirty(editor.history.document()));
        if !state.1 {
            self.handled = state;
            self.clear();
        } else if self.writer.as_ref().is_some_and(|writer| !writer.is_finished()) {
            self.due = Some(Instant::now() + POLL);
        } else if self.writer.is_some() {
            self.due = (state != self.handled).then(|| Instant::now() + DELAY);
            return self.join().inspect_err(|_| self.retry());
        } else if state != self.handled
            && Instant::now() >= *self.due.get_or_insert_with(|| Instant::now() + DELAY)
        {
            (self.handled, self.due) = (state, Some(Instant::now() + POLL));
            return self.start(editor, origin).inspect_err(|_| self.retry());
        }
        Ok(())
    }

    fn retry(&mut self) {
        (self.handled.1, self.due) = (false, Some(Instant::now() + RETRY));
    }

    /// Copies unsaved work now. Says whether there is a copy.
    pub fn flush(&mut self, editor: &Editor, origin: &Origin) -> bool {
        let _ = self.join();
        origin.is_dirty(editor.history.document())
            && self.start(editor, origin).and_then(|()| self.join()).is_ok()
    }

    /// Removes this viewer's copy.
    pub fn clear(&mut self) {
        let _ = self.join();
        self.due = None;
        if let Some(own) = self.own.take() {
            own.discard();
        }
    }

    fn start(&mut self, editor: &Editor, origin: &Origin) -> Result<(), String> {
        let file =
            self.claim(origin).map_err(|error| format!("{}: {error}", self.folder.display()))?;
        let document = editor.with_view();
        self.writer = Some(std::thread::spawn(move || {
            formats::save(file, &document).map(drop).map_err(|error| error.to_string())
        }));
        Ok(())
    }

    fn claim(&mut self, origin: &Origin) -> io::Result<PathBuf> {
        let own = match &mut self.own {
            Some(own) => own,
            none => {
                fs::create_dir_all(&self.folder)?;
                let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
                let file = self.folder.join(format!("unsaved-{now}-{}.json", std::process::id()));
                none.insert(Backup {
                    lock: locked(&file)?,
                    file,
                    origin: None,
                    protected: Vec::new(),
                    age: Duration::ZERO,
                })
            }
        };
        let path = origin
            .path
            .as_ref()
            .map(|path| path.canonicalize().unwrap_or(path.into()))
            .unwrap_or_default();
        let names: Vec<&[u8]> = std::iter::once(&path)
            .chain(origin.protected())
            .map(|path| path.as_os_str().as_encoded_bytes())
            .collect();
        own.lock.set_len(0)?;
        own.lock.rewind()?;
        own.lock.write_all(&names.join(&0))?;
        Ok(own.file.clone())
    }

    fn join(&mut self) -> Result<(), String> {
        self.writer.take().map_or(Ok(()), |writer| {
            writer.join().unwrap_or_else(|_| Err("the writer stopped".into()))
        })
    }
}

#[cfg(unix)]
fn path_of(name: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
fn path_of(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}

fn locked(copy: &Path) -> io::Result<File> {
    let lock = File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(copy.with_extension("lock"))?;
    lock.try_lock()?;
    Ok(lock)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_is_reported_without_another_edit_and_is_tried_again() {
        let folder = tempfile::tempdir().unwrap();
        let mut autosave = Autosave::in_folder(folder.path().into());
        let mut editor = Editor::new(glam::UVec2::ONE, 1.0);
        let origin = Origin::untitled(editor.history.document());
        *editor.history.draft() = formats::open("example:fig2").unwrap().document;
        let copy = autosave.claim(&origin).unwrap();
        let run_down = |autosave: &mut Autosave| loop {
            autosave.due = Some(Instant::now());
            autosave.update(&editor, &origin)?;
            if autosave.due().is_none() {
                return Ok::<(), String>(());
            }
        };
        fs::create_dir(&copy).unwrap();
        assert!(run_down(&mut autosave).is_err() && autosave.due().is_some());
        fs::remove_dir(&copy).unwrap();
        assert!(run_down(&mut autosave).is_ok() && formats::open(&copy).is_ok());
    }
}
