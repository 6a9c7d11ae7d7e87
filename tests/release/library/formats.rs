//! `fairway::formats`.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::Path;

use fairway::design::edit::Joined;
use fairway::design::{Document, Units};
use fairway::formats::{
    Destination, FileError, FileErrorKind, Guard, MAX_FILE_BYTES, MAX_SEGMENTS, MAX_UNPACKED_BYTES,
    OpenOptions, Opened, PointList, SaveOptions, from_bytes, from_bytes_with, open, open_points,
    open_stroke, open_with, save, save_mesh, save_outline, save_points, save_with, to_bytes,
};
use fairway::geometry::{Mesh, Outline};
use fairway::glam::{DVec2, DVec3};

use super::Auto;

const _: u64 = MAX_FILE_BYTES;
const _: usize = MAX_SEGMENTS;
const _: u64 = MAX_UNPACKED_BYTES;

fn _from_bytes(name: impl AsRef<Path>, bytes: &[u8]) -> Result<Opened, FileError> {
    from_bytes(name, bytes)
}
fn _open(path: impl AsRef<Path>) -> Result<Opened, FileError> {
    open(path)
}
fn _open_stroke(path: impl AsRef<Path>) -> Result<(Vec<DVec2>, Vec<String>), FileError> {
    open_stroke(path)
}
fn _save(path: impl AsRef<Path>, document: &Document) -> Result<Vec<String>, FileError> {
    save(path, document)
}
fn _save_with(
    path: impl AsRef<Path>,
    document: &Document,
    options: &SaveOptions,
) -> Result<Vec<String>, FileError> {
    save_with(path, document, options)
}
fn _from_bytes_with(
    name: impl AsRef<Path>,
    bytes: &[u8],
    options: &OpenOptions,
) -> Result<Opened, FileError> {
    from_bytes_with(name, bytes, options)
}
fn _open_points(path: impl AsRef<Path>) -> Result<PointList, FileError> {
    open_points(path)
}
fn _open_with(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Opened, FileError> {
    open_with(path, options)
}
fn _save_mesh(path: impl AsRef<Path>, mesh: &Mesh) -> Result<(), FileError> {
    save_mesh(path, mesh)
}
fn _save_outline(path: impl AsRef<Path>, outline: &Outline, units: Units) -> Result<(), FileError> {
    save_outline(path, outline, units)
}
fn _save_points(
    path: impl AsRef<Path>,
    points: impl IntoIterator<Item = DVec3>,
) -> Result<(), FileError> {
    save_points(path, points)
}
fn _to_bytes(
    name: impl AsRef<Path>,
    document: &Document,
    options: &SaveOptions,
) -> Result<(Vec<u8>, Vec<String>), FileError> {
    to_bytes(name, document, options)
}

implements!(Destination: Clone, Debug, PartialEq, AsRef<Path>, Auto);
const _: fn(&Destination) -> &Path = Destination::path;
fn _destination_write(this: &Destination, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
    Destination::write(this, bytes)
}

implements!(FileError: Debug, Display, Error, Auto);
fn _file_error_new(path: impl AsRef<Path>, cause: impl Display) -> FileError {
    FileError::new(path, cause)
}
const _: fn(&FileError) -> &Path = FileError::path;
const _: fn(&FileError) -> FileErrorKind = FileError::kind;

implements!(FileErrorKind: Clone, Copy, Debug, PartialEq, Eq, Hash, Auto);
variants! { FileErrorKind {
    NotFound, PermissionDenied, Io, UnknownFormat, Invalid, TooLarge, Unsupported, WouldOverwrite,
} }

implements!(Guard: Clone, Debug, Default, Auto);
fn _guard_open(this: &mut Guard, path: impl AsRef<Path>) -> Result<Opened, FileError> {
    Guard::open(this, path)
}
fn _guard_open_with(
    this: &mut Guard,
    path: impl AsRef<Path>,
    options: &OpenOptions,
) -> Result<Opened, FileError> {
    Guard::open_with(this, path, options)
}
fn _guard_protect(this: &mut Guard, path: impl AsRef<Path>) {
    Guard::protect(this, path)
}
fn _guard_protect_rewritable(this: &mut Guard, path: impl AsRef<Path>) {
    Guard::protect_rewritable(this, path)
}
fn _guard_output(this: &mut Guard, path: impl AsRef<Path>) -> Result<Destination, FileError> {
    Guard::output(this, path)
}
fn _guard_rewrite(this: &mut Guard, path: impl AsRef<Path>) -> Result<Destination, FileError> {
    Guard::rewrite(this, path)
}
fn _guard_edit(this: &mut Guard, path: impl AsRef<Path>) -> Result<Destination, FileError> {
    Guard::edit(this, path)
}

implements!(Opened: Clone, Debug, Auto);
fields! { Opened { document: Document, warnings: Vec<String>, is_native: bool } }
fields! { Opened { joined: Option<Joined> } }
fn _opened_edits_in_place(this: &Opened, name: impl AsRef<Path>) -> bool {
    Opened::edits_in_place(this, name)
}
fn _opened_to_bytes(
    this: &Opened,
    name: impl AsRef<Path>,
    document: &Document,
    options: &SaveOptions,
) -> Result<(Vec<u8>, Vec<String>), FileError> {
    Opened::to_bytes(this, name, document, options)
}
const _: fn(&Opened, &Destination, &Document, &SaveOptions) -> Result<Vec<String>, FileError> =
    Opened::save;

implements!(OpenOptions: Clone, Debug, Default, Auto);
fields! { OpenOptions { glyph: Option<String>, join: bool, join_within: Option<f64> } }

implements!(PointList: Clone, Debug, PartialEq, Auto);
fields! { PointList { points: Vec<DVec3>, units: Units, name: String, warnings: Vec<String> } }

implements!(SaveOptions: Clone, Debug, Default, Auto);
fields! { SaveOptions { tolerance: Option<f64>, flatten: bool } }
fields! { SaveOptions { step: Option<f64> } }
