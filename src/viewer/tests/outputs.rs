//! No output replaces a file that the document came from.

use std::fs;
use std::path::{Path, PathBuf};

use super::session;
use crate::formats;
use crate::render::Profile;
use crate::viewer::files::autosave::Autosave;
use crate::viewer::files::browser::Browser;
use crate::viewer::files::purpose::{Pending, Purpose};
use crate::viewer::session::action::Action;
use crate::viewer::session::dialog::Dialog;
use crate::viewer::session::state::{Request, Session};

const EXPORT: Purpose = Purpose::Export { flatten: false };
const SAVE_AS: Purpose = Purpose::Save(None);
const PICTURE: Purpose = Purpose::Picture([8, 8]);
/// Another program's JSON: a path of the 2D curve tool.
const FOREIGN_JSON: &str = r#"[{"pt": [{"x": -1, "y": 0}, {"x": 0, "y": 0}, {"x": 1, "y": 0},
    {"x": 2, "y": 1}, {"x": 2, "y": 2}, {"x": 2, "y": 3}]}]"#;
/// It opens with a warning.
const DAMAGED_JSON: &str = r#"{"points": [[0, 0], [1, 1]], "view": {"camera": 3}}"#;

fn trace() -> Purpose {
    Purpose::Profile(Box::new(Profile::start()))
}

/// Writes a planar curve, in the format of the name.
fn drawing(file: PathBuf) -> PathBuf {
    formats::save(&file, &formats::open("example:fig4").unwrap().document).unwrap();
    file
}

/// A session with `file` open and changed, so that any output would differ from the file.
fn edited(file: &Path) -> Session {
    let mut session = session(file.to_str().unwrap());
    session.editor.select(Default::default(), None);
    session.edit(|editor| editor.set_point(1, glam::DVec3::X * 7.0));
    session.settle();
    assert!(session.origin.path.is_some() && session.is_dirty(), "{}", file.display());
    session
}

fn browser(session: &mut Session, purpose: Purpose) -> Browser {
    session.browse(purpose);
    let Some(Dialog::Browse(browser)) = session.dialog.take() else { panic!("no browser") };
    browser
}

/// Chooses `file`, and agrees to replace it. An error is what the dialog then says.
fn write(session: &mut Session, purpose: Purpose, file: &Path) -> Result<(), String> {
    let mut browser = browser(session, purpose);
    browser.name = file.to_str().unwrap().into();
    for _ in 0..3 {
        session.confirm(browser);
        let Some(Dialog::Browse(again)) = session.dialog.take() else { return Ok(()) };
        browser = again;
    }
    Err(browser.problem)
}

/// Other names of `file` that end in `extension`.
fn aliases(file: &Path, extension: &str) -> Vec<PathBuf> {
    let folder = tempfile::tempdir_in(file.parent().unwrap()).unwrap().keep();
    let mut names = vec![folder.join("hard").with_extension(extension)];
    fs::hard_link(file, &names[0]).unwrap();
    #[cfg(unix)]
    {
        names.push(folder.join("symbolic").with_extension(extension));
        std::os::unix::fs::symlink(file, &names[1]).unwrap();
    }
    if formats::extension(file) == extension {
        names.extend([file.into(), folder.join("..").join(file.file_name().unwrap())]);
    }
    names
}

fn assert_refused(session: &mut Session, purpose: fn() -> Purpose, file: &Path, extension: &str) {
    let bytes = fs::read(file).unwrap();
    for name in aliases(file, extension) {
        let outcome = write(session, purpose(), &name);
        assert!(outcome.is_err_and(|problem| problem.contains("another name")), "{name:?}");
        assert!(fs::read(&name).unwrap() == bytes && fs::read(file).unwrap() == bytes, "{name:?}");
    }
    assert!(!session.requests.iter().any(|request| matches!(request, Request::Picture { .. })));
}

/// Nothing but a save may replace `file`.
fn assert_kept_from_copies(session: &mut Session, file: &Path) {
    assert_refused(session, || EXPORT, file, &formats::extension(file));
    assert_refused(session, || EXPORT, file, "obj");
    assert_refused(session, || PICTURE, file, "png");
    assert_refused(session, || PICTURE, file, "svg");
    assert_refused(session, trace, file, "json");
}

fn assert_kept(session: &mut Session, file: &Path) {
    assert_kept_from_copies(session, file);
    assert_refused(session, || SAVE_AS, file, "json");
}

/// The next start's session, after `crashed` left an autosave in `folder`.
fn recovered(crashed: &Session, folder: &Path) -> Session {
    assert!(Autosave::in_folder(folder.into()).flush(&crashed.editor, &crashed.origin));
    let mut session = session("");
    session.recover(Autosave::in_folder(folder.into()).orphan().unwrap());
    assert_eq!(session.document(), crashed.document());
    session
}

#[test]
fn another_programs_file_is_kept_before_and_after_save_as_and_recovery() {
    for extension in ["dxf", "svg", "step", "csv"] {
        let folder = tempfile::tempdir().unwrap();
        let file = drawing(folder.path().join("hood").with_extension(extension));
        let mut session = edited(&file);
        assert_kept(&mut session, &file);
        assert_kept(&mut recovered(&session, &folder.path().join("first")), &file);

        let own = folder.path().join("own.json");
        write(&mut session, SAVE_AS, &own).unwrap();
        assert_kept(&mut session, &file);
        assert_kept_from_copies(&mut session, &own);

        session.edit(|editor| editor.set_point(1, glam::DVec3::Y));
        let mut session = recovered(&session, &folder.path().join("second"));
        assert_kept(&mut session, &file);
        assert_kept_from_copies(&mut session, &own);
        write(&mut session, SAVE_AS, &own).unwrap();
        assert_eq!(formats::open(&own).unwrap().document.paths, session.document().paths);
    }
}

#[test]
fn json_that_would_lose_something_is_not_saved_over() {
    for text in [FOREIGN_JSON, DAMAGED_JSON] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("hood.json");
        fs::write(&file, text).unwrap();
        let mut session = edited(&file);
        session.act(Action::Save);
        let Some(Dialog::Browse(browser)) = session.dialog.take() else { panic!("no browser") };
        assert_eq!(browser.name, "hood-copy.json");
        assert_kept(&mut session, &file);
        assert_kept(&mut recovered(&session, &folder.path().join("state")), &file);
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
}

#[test]
fn a_native_file_is_replaced_only_by_a_save() {
    let folder = tempfile::tempdir().unwrap();
    let file = drawing(folder.path().join("hood.json"));
    let mut session = edited(&file);
    assert_kept_from_copies(&mut session, &file);
    assert_eq!(browser(&mut session, SAVE_AS).name, "hood.json");
    session.act(Action::Save);
    assert!(session.dialog.is_none() && !session.is_dirty());
    assert_eq!(formats::open(&file).unwrap().document.paths, session.document().paths);
    write(&mut session, SAVE_AS, &file).unwrap();
    assert_kept_from_copies(&mut session, &file);
}

#[test]
fn save_edits_an_svg_in_place_and_undo_goes_past_it() {
    const LOGO: &str = r#"<svg xmlns="http://www.w3.org/2000/svg"><!-- mine -->
        <path fill="red" d="M0 0C1 0 2 1 2 3z"/><text>Fairway</text></svg>"#;
    let folder = tempfile::tempdir().unwrap();
    let [file, copy, bare] =
        ["logo.svg", "copy.svg", "bare.svg"].map(|own| folder.path().join(own));
    let text = |file: &Path| fs::read_to_string(file).unwrap();
    fs::write(&file, LOGO).unwrap();
    let mut session = edited(&file);
    assert_eq!(browser(&mut session, SAVE_AS).name, "logo.svg");
    session.act(Action::Save);
    assert!(session.dialog.is_none() && !session.is_dirty());
    assert_eq!(text(&file), LOGO.replace("C1 0 2 1 2 3", "C 7 0 2 1 2 3"));

    write(&mut session, EXPORT, &copy).unwrap();
    assert_eq!(text(&copy), text(&file));
    let mut export = browser(&mut session, EXPORT);
    (export.name, export.is_bare) = ("bare.svg".into(), true);
    session.confirm(export);
    assert!(text(&bare).contains("C 7.0") && !text(&bare).contains("mine"));
    assert!(write(&mut session, SAVE_AS, &folder.path().join("logo.dxf")).is_err());

    session.undo();
    session.act(Action::Save);
    assert_eq!(text(&file), LOGO);
    // Recovered work has lost the file's text.
    session.redo();
    assert_refused(&mut recovered(&session, &folder.path().join("state")), || EXPORT, &file, "svg");
    assert!(write(&mut recovered(&session, &folder.path().join("again")), SAVE_AS, &file).is_err());
    assert_eq!(text(&file), LOGO);
}

#[test]
fn a_save_before_quitting_shows_its_warnings() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.svg");
    let star = r#"<path sodipodi:type="star" d="M0 0C1 0 2 1 2 3z"/>"#;
    let names = r#"xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd""#;
    fs::write(&file, format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {names}>{star}</svg>"#))
        .unwrap();
    let mut session = edited(&file);
    session.save_then(Some(Pending::Quit));
    assert!(matches!(session.dialog.take(), Some(Dialog::Notice { .. })));
    assert!(!session.is_dirty() && session.requests.is_empty());
    session.act(Action::Quit);
    assert!(matches!(session.requests[..], [Request::Quit]));
}

#[test]
fn the_proposed_name_is_never_a_protected_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = drawing(folder.path().join("hood.dxf"));
    let mut session = edited(&file);
    assert_eq!(browser(&mut session, EXPORT).name, "hood-export.dxf");
    fs::hard_link(&file, folder.path().join("hood-export.dxf")).unwrap();
    assert_eq!(browser(&mut session, EXPORT).name, "hood-export-2.dxf");

    let mut session = edited(&drawing(folder.path().join("logo.svg")));
    let mut export = browser(&mut session, EXPORT);
    assert_eq!(export.name, "logo.dxf");
    export.propose("svg", &session.origin);
    assert_eq!(export.name, "logo-export.svg");

    let mut session = edited(&drawing(folder.path().join("trace.json")));
    assert_eq!(browser(&mut session, trace()).name, "trace-copy.json");
}

#[test]
fn other_files_are_written_and_an_export_can_be_repeated() {
    let folder = tempfile::tempdir().unwrap();
    let mut session = edited(&drawing(folder.path().join("hood.dxf")));
    let [copy, times, png] =
        ["copy.dxf", "times.json", "a.png"].map(|name| folder.path().join(name));
    for _ in 0..2 {
        write(&mut session, EXPORT, &copy).unwrap();
        write(&mut session, trace(), &times).unwrap();
    }
    assert!(copy.is_file() && times.is_file());
    write(&mut session, PICTURE, &png).unwrap();
    assert!(matches!(&session.requests[..], [Request::Picture { file, .. }] if file.path() == png));
}
