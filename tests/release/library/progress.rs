//! `Progress` and `Cancelled`, at the root of `fairway`.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::ops::ControlFlow;

use fairway::{Cancelled, Progress};

use super::Auto;

implements!(Cancelled: Clone, Copy, Debug, PartialEq, Eq, Display, Error, Auto);
const _: Cancelled = Cancelled;

implements!(Progress<'static>: Clone, Debug, Default, Auto);
fn _progress_new<'a>() -> Progress<'a> {
    Progress::new()
}
fn _progress_with_listener<'a>(
    listener: impl FnMut(f64) -> ControlFlow<()> + Send + 'a,
) -> Progress<'a> {
    Progress::with_listener(listener)
}
fn _progress_share(this: &Progress<'_>) -> f64 {
    Progress::share(this)
}
fn _progress_cancel(this: &Progress<'_>) {
    Progress::cancel(this)
}
fn _progress_is_cancelled(this: &Progress<'_>) -> bool {
    Progress::is_cancelled(this)
}
fn _progress_part<'a>(this: &Progress<'a>, from: f64, to: f64) -> Progress<'a> {
    Progress::part(this, from, to)
}
fn _progress_report(this: &Progress<'_>, share: f64) -> Result<(), Cancelled> {
    Progress::report(this, share)
}
