//! Gives any bytes to the reader that `FAIRWAY_FUZZ` names by its extension. `tools/fuzz` runs it.

#![no_main]

use std::sync::LazyLock;

static NAME: LazyLock<String> =
    LazyLock::new(|| format!("a.{}", std::env::var("FAIRWAY_FUZZ").expect("it is set")));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(opened) = fairway::formats::from_bytes(&*NAME, bytes) {
        let curves = opened.document.segments().take(2).filter(|curve| curve.degree() < 4);
        curves.for_each(|curve| drop(curve.verdict(1e-6)));
    }
});
